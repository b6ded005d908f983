import { type Interceptor, InterceptorPriorities, interceptor } from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
import { ALL } from '../address.js';
import { badOption, requireFunction } from '../errors.js';
import {
  addressAt,
  type CacheReference,
  engineAt,
  idle,
  type KeyFunction,
  moduleFor,
  requireMethod,
  requireOptions,
} from './sites.js';

/** Says what `@CacheInvalidate` removes: one key of a cache, or with `all` every key. */
export type CacheInvalidateOptions<Args extends unknown[] = never[]> = {
  /** The name or token of one of the app's caches, or a cache itself. */
  cache: CacheReference;
} & (
  | {
      /** Makes the key from the arguments. It must equal the key that was read, in type too: `7` is not `'7'`. */
      key: (...args: Args) => unknown;
      /** Leave it out when you give `key`. */
      all?: undefined;
    }
  | {
      /** Empties the cache. */
      all: true;
      /** Leave it out when you give `all`. */
      key?: undefined;
    }
);

/**
 * Invalidates a key for all callers when an async method ends, even with a failure. In a transaction, that waits for
 * the commit. A method may have several.
 *
 * @example
 * class Catalog {
 *   @CacheInvalidate({ cache: 'books', key: (book: Book) => book.isbn })
 *   async save(book: Book) {}
 * }
 */
export function CacheInvalidate<Args extends unknown[] = never[]>(
  options: CacheInvalidateOptions<Args>,
): Interceptor<(...args: [...Args, ...never[]]) => PromiseLike<unknown>> {
  requireOptions(options, "@CacheInvalidate({ cache: 'name', key: (id) => id })");
  return interceptor({
    name: 'CacheInvalidate',
    priority: InterceptorPriorities.cacheInvalidation,
    options,
    module: moduleFor(options.cache),
    bind(site, use) {
      requireMethod('@CacheInvalidate', use);
      requireKnownOptions(options, ['cache', 'key', 'all'], badOption);
      const key = options.key as KeyFunction | undefined;
      requireFunction('key', key);
      if (key ? options.all !== undefined : options.all !== true) {
        throw badOption('It needs either "key", which makes the key from the arguments, or "all: true".');
      }
      const engine = engineAt(site, options.cache);
      if (!engine) return idle('@CacheInvalidate', site);
      // The key is made first, so that a bad one stops the call before it changes anything.
      return async (call) => engine.changing(key ? addressAt(site, key, call.args).key : ALL, () => call.proceed());
    },
  });
}
