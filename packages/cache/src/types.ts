/** How a cache behaves. A time is in milliseconds, or is text such as `30s`. */
export interface CacheSettings {
  /** How long a value is fresh, from the end of its load. Default `5m`. */
  ttl?: number | string | undefined;
  /** How many values this replica keeps. Beyond that, the least recently used goes. Default 10,000. */
  maxEntries?: number | undefined;
  /** For how long after `ttl` a value is still served while a load in the background replaces it. Default 0. */
  staleWhileRevalidate?: number | string | undefined;
  /** How long a load may take before it is given up. Default `30s`. */
  loadTimeout?: number | string | undefined;
  /**
   * Where the values are. `memory`, the default, keeps them in each replica and sends invalidations to the others.
   * `local` sends none. `shared` keeps the values in the shared state.
   */
  store?: 'memory' | 'local' | 'shared' | undefined;
  /** The largest value that the `shared` store takes, in bytes or as text. Default `1MiB`. */
  maxValueSize?: number | string | undefined;
  /** If false, every call loads. Default true. */
  enabled?: boolean | undefined;
}

/** What a load is given. */
export interface LoadInput {
  /** Aborts when nobody waits for the value any more, or after `loadTimeout`. The call context has it too. */
  readonly signal: AbortSignal;
}

/** Options for one call of `Cache.get`. */
export interface GetOptions<Value> {
  /** Ends this caller's wait, as does the signal of the call context. The load goes on for any others. */
  signal?: AbortSignal | undefined;
  /** If this returns true for a loaded value, the callers get the value but the cache does not store it. */
  unless?: ((value: Value) => boolean) | undefined;
}

/** What a cache has done on this replica. */
export interface CacheStats {
  /** The values that it holds. For the `shared` store, those that this replica has put there. */
  readonly size: number;
  /** Calls that got a stored value, a stale one included. */
  readonly hits: number;
  /** Calls that got none. */
  readonly misses: number;
  /** Fewer than the misses, where those were concurrent. */
  readonly loads: number;
  /** Values that were dropped to keep within `maxEntries`. */
  readonly evictions: number;
}

/** Keeps the results of slow work for a time. */
export interface Cache<Value = unknown> {
  /** The name of the cache in config keys, logs and metrics. */
  readonly name: string;
  /**
   * Gives the stored value of `key`, or else loads and stores it. Concurrent calls share one load. In memory, all
   * callers get the same object, so do not change it.
   *
   * @param key is text, a number, or plain data such as `[tenant, id]`. It must hold all that the value depends on.
   * @example
   * const book = await books.get(id, ({ signal }) => catalog.find({ params: { id }, signal }));
   */
  get<T extends Value>(
    key: unknown,
    load: (input: LoadInput) => T | PromiseLike<T>,
    options?: GetOptions<NoInfer<T>>,
  ): Promise<T>;
  /**
   * Removes the value of `key` on all replicas, and keeps loads in flight from storing theirs. Inside a transaction,
   * that happens at the commit. It does not fail if the server is away, but is made good later.
   */
  invalidate(key: unknown): Promise<void>;
  /** Removes all values on all replicas, in the way that `invalidate` removes one. */
  invalidateAll(): Promise<void>;
  /** Returns the size of the cache and its counts of hits and misses on this replica. */
  stats(): CacheStats;
}
