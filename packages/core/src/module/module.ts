import type { EventBus } from './events.js';
import type { AppState, Stage } from './stages.js';

// Apps, tokens and modules each refer to the others, so their types stand together.

export interface App {
  readonly name: string | undefined;
  readonly state: AppState;
  readonly events: EventBus;
  /** The settings given in code, which every config source outranks. */
  readonly defaults: Readonly<Record<string, string>>;
  /**
   * Gives a token's value, which is made on first use, or the app's instance of a class.
   *
   * Ask for a class once the app has started. With `injection()` it must be a bean, and without that module it must
   * have no dependencies. Each call gives the same instance, unless the bean has request scope or a custom one.
   *
   * @example
   * await app.start();
   * const orders = app.get(OrderService);
   */
  // A class fits `Token` by its name, and `prototype` gives its type. A union would break fakes that read `create`.
  get<T>(key: Token<T> & { readonly prototype?: T }): T;
  /** Whether a module provides the token, or it provides itself. Nothing is made. */
  has(token: Token<unknown>): boolean;
  /** What the modules added to a point, in the order of their names. */
  all<T>(point: Point<T>): readonly T[];
  /** @throws {StartupError} with every problem, once all that had started is undone. */
  start(): Promise<void>;
  /** Drains, then closes in reverse order. Safe to call twice, and during a start. */
  stop(): Promise<void>;
}

declare const valueType: unique symbol;

export interface TokenOptions<T> {
  /** Makes the value on first use, once for each app, unless a module provides it. */
  create?(app: App): T;
  /** Throws if `create` would fail, without making anything. It runs at start for each token that is injected. */
  check?(app: App): void;
  /** What `injection()` gives each new instance of a bean, in place of the one value that `create` made. */
  renew?(app: App): T;
  /** Releases what `create` made, after the app's services have stopped. */
  close?(value: T): unknown;
}

/** A typed key, compared by identity. */
export interface Token<T> extends TokenOptions<T> {
  readonly name: string;
  readonly [valueType]?: T;
}

/** A list that many modules add to. */
export interface Point<T> {
  readonly point: string;
  readonly [valueType]?: T;
}

/** What a module declares itself through. Factories run on first use, so they may read settings and other tokens. */
export interface ModuleSetup {
  readonly app: App;
  /** Supplies a token's value. Two modules that provide one token are a start-up problem. */
  provide<const T>(token: Token<T>, create: () => NoInfer<T>): void;
  add<const T>(point: Point<T>, items: () => readonly NoInfer<T>[]): void;
  onStart(stage: Stage, start: () => unknown): void;
  /** Stops taking work, and waits for work in progress. All modules drain together, before anything closes. */
  onDrain(drain: () => unknown): void;
  /**
   * Undoes a start. Call it as soon as there is something to undo, so that a failed start undoes it too.
   * With `last`, it runs after all the others, as it must to export what they record and log.
   */
  onStop(close: () => unknown, options?: { readonly last?: boolean }): void;
}

export interface Module {
  readonly name: string;
  /** Runs once for each app. Keep state in its closure, so that two apps can share the module. */
  declare(setup: ModuleSetup): void;
}
