import type { AppState } from './stages.js';

/**
 * Every event, by name. A package adds its own through `declare module '@tenon/core'`. Keep a payload flat, with an
 * error under `error`, and free of secrets: it goes to logs and spans.
 */
export interface AppEvents {
  'app.state': { state: AppState };
}

/** An app's own events, for logs, spans and tools. Events do not leave the process. */
export interface EventBus {
  /** Calls the listeners before it returns, in the caller's context. One that fails is logged, and the rest run. */
  emit<Name extends keyof AppEvents>(name: Name, event: AppEvents[Name]): void;
  /** @returns a function that removes the listener. */
  on<Name extends keyof AppEvents>(name: Name, listener: (event: AppEvents[Name]) => unknown): () => void;
  /** Hears every event, those of packages that the listener does not know included. */
  onAny(listener: (name: string, event: Readonly<Record<string, unknown>>) => unknown): () => void;
}
