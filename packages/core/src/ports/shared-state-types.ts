/** Receives the messages of one topic of the shared state. */
export interface StateSubscriber {
  /** Gets what any replica has published, this one included, in the order in which each published it. */
  onMessage(text: string): void;
  /** Messages may be missed from now on, as when the link to the server is lost. */
  onInterrupted?(): void;
  /** Messages arrive again. Those published since `onInterrupted` may never come. */
  onResumed?(): void;
}

/**
 * What the replicas of a service agree on. Keys, topics and values are any text, and each `ttl` is in milliseconds
 * on the provider's own clock. An operation is atomic, and joins no transaction. If the server does not answer in time,
 * it rejects with `TENON_STATE_UNAVAILABLE`, and may still have taken effect.
 *
 * @example
 * // A claim with a lease: take it, renew it and give it back.
 * await state.swap('import', { from: undefined, to: owner, ttl: 30_000 });
 * await state.swap('import', { from: owner, to: owner, ttl: 30_000 });
 * await state.swap('import', { from: owner, to: undefined });
 */
export interface SharedState {
  /** False for the default, which is the memory of one app. */
  readonly isShared: boolean;
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string, ttl: number): Promise<void>;
  delete(key: string): Promise<void>;
  /** Changes a value only if it is `from`, and tells whether it did. `undefined` stands for no value. */
  swap(
    key: string,
    change: { readonly from: string | undefined } & (
      | { readonly to: string; readonly ttl: number }
      | { readonly to: undefined }
    ),
  ): Promise<boolean>;
  /** Adds one to a counter, which expires `ttl` after its first count. Counters have keys of their own. */
  count(key: string, ttl: number): Promise<{ readonly value: number; readonly expiresIn: number }>;
  publish(topic: string, text: string): Promise<void>;
  /**
   * Resolves once messages arrive, or else once `onInterrupted` has been called: a server that is away is no failure.
   * @returns a function that ends the subscription.
   */
  subscribe(topic: string, subscriber: StateSubscriber): Promise<() => void>;
}
