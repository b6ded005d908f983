import type { App, Point, Token } from './app.js';
import type { Stage } from './stages.js';

/** What a module declares itself through. Factories run on first use, so they may read settings and other tokens. */
export interface ModuleSetup {
  readonly app: App;
  /** Supplies a token's value. Two modules that provide one token are a start-up problem. */
  provide<const T>(token: Token<T>, create: () => NoInfer<T>): void;
  add<const T>(point: Point<T>, items: () => readonly NoInfer<T>[]): void;
  onStart(stage: Stage, start: () => unknown): void;
  /** Stops taking work, and waits for work in progress. All modules drain together, before anything closes. */
  onDrain(drain: () => unknown): void;
  /** Undoes a start. Call it as soon as there is something to undo, so that a failed start undoes it too. */
  onStop(close: () => unknown): void;
}

export interface Module {
  readonly name: string;
  /** Runs once for each app. Keep state in its closure, so that two apps can share the module. */
  declare(setup: ModuleSetup): void;
}
