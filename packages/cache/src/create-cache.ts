import { type Logger, Problems, type SharedState, type WithAsyncDispose } from '@tenon/core';
import { adaptLogger, requireKnownOptions, withAsyncDispose } from '@tenon/core/support';
import { Engine } from './engine.js';
import { badOption } from './errors.js';
import { CACHE, requireName } from './settings.js';
import type { Cache, CacheSettings } from './types.js';

/** What `createCache` takes. With no options, a cache keeps up to 10,000 values in memory for five minutes each. */
export interface CacheOptions extends CacheSettings {
  /**
   * The name of the cache in logs. It is required with `sharedState`, since replicas find each other's cache by its
   * name.
   */
  name?: string | undefined;
  /** Joins it to other replicas: the `sharedState` of `createRedis()` or of a data source. */
  sharedState?: SharedState | undefined;
  /** Receives failures that no caller sees, such as that of a refresh in the background. */
  logger?: Logger | undefined;
}

/** A cache that no app owns. */
export interface ClosableCache<Value = unknown> extends Cache<Value> {
  /**
   * Aborts refreshes and stops listening to the shared state, which must still be open. Later calls load their value
   * and store nothing.
   */
  close(): Promise<void>;
}

/**
 * Makes a bounded cache. It needs closing only if it has a `sharedState`.
 *
 * @throws {StartupError} with every bad setting.
 * @example
 * const tags = createCache({ ttl: '1m', maxEntries: 1000 });
 * await tags.get('all', () => listTags());
 * await tags.invalidate('all');
 */
export function createCache<Value = unknown>(options: CacheOptions = {}): WithAsyncDispose<ClosableCache<Value>> {
  requireKnownOptions(options, [...CACHE.options, 'name', 'sharedState', 'logger'], badOption);
  const { name = 'cache', sharedState, logger } = options;
  requireName(name);
  const problems = new Problems();
  const tuning = CACHE.read({ options, problems });
  problems.throwIfAny(`the cache ${name}`);
  if (sharedState === undefined) {
    if (tuning.store === 'shared') throw badOption('The store "shared" needs the option "sharedState".');
  } else if (typeof sharedState?.swap !== 'function') {
    throw badOption('"sharedState" must be a shared state, such as (await createRedis()).sharedState.');
  } else if (options.name === undefined) {
    throw badOption('A cache with a "sharedState" needs a "name", by which the replicas know it.');
  }
  const state = tuning.store === 'local' ? undefined : sharedState;
  return withAsyncDispose<ClosableCache<Value>>(new Engine(name, tuning, state, { logger: adaptLogger(logger) }));
}
