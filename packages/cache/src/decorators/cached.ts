import {
  type Around,
  type Interceptor,
  InterceptorPriorities,
  type InterceptorUse,
  interceptor,
  Resources,
  type Site,
  TenonError,
} from '@tenon/core';
import { isThenable, requireKnownOptions } from '@tenon/core/support';
import { cachesOf } from '../app/app-caches.js';
import { createCache } from '../create-cache.js';
import type { Engine } from '../engine.js';
import { badKey, badOption, requireFunction } from '../errors.js';
import { CACHE } from '../settings.js';
import type { Cache, CacheSettings } from '../types.js';
import { callerText, ownerTexts } from './owners.js';
import { addressAt, type CacheReference, engineAt, idle, moduleFor, requireMethod, requireOptions } from './sites.js';

/** The settings of a cache are for a method without `cache`, which gets one of its own. */
export interface CachedOptions<Args extends unknown[] = never[]> extends CacheSettings {
  /** The name or token of one of the app's caches, or a cache itself. Only such a cache can be invalidated. */
  cache?: CacheReference | undefined;
  /** Makes the key from the arguments. By default it is the only argument, or else the list of them. */
  key?: ((...args: Args) => unknown) | undefined;
  /** Declares that all callers get the same result, so that they share it. The method's access rule still holds. */
  public?: boolean | undefined;
  /** Gives what tells the objects of the class apart. By default, each object has values of its own. */
  instance?: ((self: never) => unknown) | undefined;
  /** Keeps a result out of the cache if it gives true. */
  unless?: ((result: never) => boolean) | undefined;
}

/**
 * Caches the results of an async method, by its arguments and its caller. Failures and fallbacks are not cached. In
 * memory, all who get a value get the same object.
 *
 * @example
 * class Catalog {
 *   @Cached({ cache: 'books', public: true })
 *   async find(isbn: string) {}
 * }
 * const rateOf = intercept(fetchRate, Cached({ ttl: '1m' }));
 */
export function Cached<Args extends unknown[] = never[]>(
  options: CachedOptions<Args> = {},
): Interceptor<(...args: [...Args, ...never[]]) => PromiseLike<unknown>> {
  requireOptions(options, "@Cached(), or @Cached({ cache: 'name' })");
  return interceptor({
    name: 'Cached',
    priority: InterceptorPriorities.cache,
    options,
    module: moduleFor(options.cache),
    bind: (site, use) => bind(site, use, options as CachedOptions),
  });
}

function bind(site: Site, use: InterceptorUse, options: CachedOptions): Around {
  requireMethod('@Cached', use);
  requireKnownOptions(options, ['cache', 'key', 'public', 'instance', 'unless', ...CACHE.options], badOption);
  const { cache, key, public: isPublic = false, instance, unless, ...settings } = options;
  for (const [name, given] of Object.entries({ key, instance, unless })) requireFunction(name, given);
  if (typeof isPublic !== 'boolean') throw badOption('"public" must be true or false.');
  const isHandler = isRestHandler(site);
  if (isHandler && !key) {
    throw badOption('The input of a REST handler is no key. Pick what matters, as in key: ({ params }) => params.id.');
  }
  const engine = cache === undefined ? ownEngine(site, settings) : namedEngine(site, cache, settings);
  if (!engine) return idle('@Cached', site);
  const ownerText = ownerTexts(engine, site, use, instance);
  const readOptions = {
    unless: (result: unknown) => (isHandler && isUnfitResponse(result)) || Boolean(unless?.(result as never)),
  };

  return (call) => {
    try {
      // The count tells find([1, 2]) from find(1, 2).
      const variant = `${ownerText(call.target)}\n${key ? '' : call.args.length}\n${isPublic ? '' : callerText()}`;
      const address = addressAt(site, key, call.args, variant);
      const load = (): unknown => {
        // A load may begin later than the call, and would then store another key's result under this one.
        if (!key && addressAt(site, key, call.args, variant).entry !== address.entry) {
          throw badKey(`An argument of ${site.name} was changed before the method ran. Pass a copy.`);
        }
        return requirePromise(site, call.proceed());
      };
      return engine.read(address, load, readOptions);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

function ownEngine({ app, name }: Site, settings: CacheSettings): Engine {
  if (app) return cachesOf(app).own(name, settings);
  // A function is bound to no app before a module binds it to one, so what needs an app cannot be refused here.
  const store = settings.store === 'shared' ? 'local' : settings.store;
  const cache: Cache = createCache({ ...settings, store, name: name.replace(/[^\w.-]/g, '_').slice(0, 100) });
  return cache as Engine;
}

function namedEngine(site: Site, cache: unknown, settings: CacheSettings): Engine | undefined {
  const [setting] = Object.keys(settings);
  if (setting) throw badOption(`"${setting}" has no effect beside "cache". Set it where that cache is declared.`);
  return engineAt(site, cache);
}

function isRestHandler({ app, type, name, method }: Site): boolean {
  return (app?.all(Resources) ?? []).some(
    ({ contract, handlers }) =>
      Object.hasOwn(contract.endpoints, method) && (type ? handlers === type : name === `${contract.name}.${method}`),
  );
}

/** A failure that was returned rather than thrown, or an answer that sets a cookie. A plain object is only data. */
function isUnfitResponse(result: unknown): boolean {
  const { status, headers, withHeaders } = Object(result);
  if (typeof withHeaders !== 'function') return false;
  return status >= 400 || Object.keys(headers).some((name) => name.toLowerCase() === 'set-cookie');
}

function requirePromise(site: Site, result: unknown): unknown {
  if (isThenable(result)) return result;
  throw new TenonError('TENON_BAD_DECORATOR', `${site.name} gives no promise, which @Cached needs. Declare it async.`);
}
