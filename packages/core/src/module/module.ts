import type { EventBus } from './events.js';
import type { AppState, Stage } from './stages.js';

// Apps, tokens and modules each refer to the others, so their types stand together.

/** A set of modules that start and stop together, and the values that they share. `createApp` makes one. */
export interface App {
  /** The name that was given to `createApp`. */
  readonly name: string | undefined;
  /** Where the app is between its creation and its stop. Each change is also the event `app.state`. */
  readonly state: AppState;
  /** The bus on which modules announce what happens, such as a retry or a changed setting. */
  readonly events: EventBus;
  /** The `defaults` that were given to `createApp`, as text. Read settings through `Settings` or `Config`. */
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
  /** Whether a module provides the token, or the token has a `create` function. The value is not made. */
  has(token: Token<unknown>): boolean;
  /** What the modules added to an extension point, in the order of their names. */
  all<T>(point: Point<T>): readonly T[];
  /**
   * Checks the whole setup, and then opens ports and connections. A second call gives the outcome of the first.
   * @throws {StartupError} that lists every problem, after closing whatever had been opened.
   */
  start(): Promise<void>;
  /**
   * Waits for work in progress, and then closes everything in reverse order. It is safe to call twice, and during a
   * start. A stopped app cannot start again.
   * @throws {TenonError} `TENON_STOP_FAILED`, at the end, if something failed to close.
   */
  stop(): Promise<void>;
}

declare const valueType: unique symbol;

/** How a token makes and releases its own value. Without `create`, a module or a bean must provide the value. */
export interface TokenOptions<T> {
  /** Makes the value on first use, once for each app, unless a module provides it. */
  create?(app: App): T;
  /** Throws if `create` would fail, without making anything. It runs at start for each token that is injected. */
  check?(app: App): void;
  /** Makes a fresh value for each new instance of a bean. Without it, all beans share the value from `create`. */
  renew?(app: App): T;
  /** Releases what `create` made, after the app's services have stopped. */
  close?(value: T): unknown;
}

/** A typed key for a value that is not a class of your own. Tokens are compared by identity. `token` makes one. */
export interface Token<T> extends TokenOptions<T> {
  /** Names the token in error messages. It need not be unique. */
  readonly name: string;
  readonly [valueType]?: T;
}

/** An extension point: a list that any module can add to, and that `app.all` reads. `point` makes one. */
export interface Point<T> {
  readonly point: string;
  readonly [valueType]?: T;
}

/** What a module registers its parts with. Factories run on first use, so they may read settings and other tokens. */
export interface ModuleSetup {
  readonly app: App;
  /** Supplies a token's value. Two modules that provide one token are a start-up problem. */
  provide<const T>(token: Token<T>, create: () => NoInfer<T>): void;
  /** Adds items to an extension point. `items` is called when the point is first read. */
  add<const T>(point: Point<T>, items: () => readonly NoInfer<T>[]): void;
  /** Runs `start` in that stage of the start, and awaits it. What it throws becomes a start-up problem. */
  onStart(stage: Stage, start: () => unknown): void;
  /** Registers what stops taking work and waits for work in progress. All modules drain before anything closes. */
  onDrain(drain: () => unknown): void;
  /**
   * Registers what undoes a start. Call it as soon as there is something to undo, so that a failed start undoes it too.
   */
  onStop(
    close: () => unknown,
    options?: {
      /** Runs after all other closers, as an exporter must in order to send what they record and log. */
      readonly last?: boolean;
    },
  ): void;
}

/**
 * A part of an app, such as what `rest()` or `health()` returns. You can write your own.
 *
 * @example
 * const pool: Module = {
 *   name: 'pool',
 *   declare({ onStart, onStop }) {
 *     onStart('connections', async () => {
 *       const connection = await connect();
 *       onStop(() => connection.close());
 *     });
 *   },
 * };
 */
export interface Module {
  /** Names the module in start-up problems. Two modules of an app cannot have the same name. */
  readonly name: string;
  /** Runs once for each app. Keep state in its closure, so that two apps can share the module. */
  declare(setup: ModuleSetup): void;
}
