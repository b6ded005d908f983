import {
  type App,
  ContextDemand,
  Meter,
  Problems,
  Settings,
  type SharedState,
  SpanFactory,
  TenonError,
  type Token,
  token,
} from '@tenon/core';
import { loggerOf, requireKnownOptions, sharedStateFor } from '@tenon/core/support';
import { Engine } from '../engine.js';
import { badOption } from '../errors.js';
import { CACHE, requireName, type Tuning } from '../settings.js';
import type { Cache, CacheSettings } from '../types.js';

/** What `cache()` takes: the caches of the app, and default settings for all of them. Config keys override both. */
export interface CacheModuleOptions extends CacheSettings {
  /** The app's caches by name. The settings beside this are the defaults of them all. */
  caches?: Readonly<Record<string, CacheSettings>> | undefined;
}

/** A cache's own option outranks the key for all caches, so the two kinds of key are read apart. */
function someKeys(app: App, counts: (key: string) => boolean): Pick<Settings, 'get'> {
  return { get: (key) => (counts(key) ? app.get(Settings).get(key) : undefined) };
}

/** The caches of one app. */
export class AppCaches {
  /** What is wrong with the module's options and keys. The module reports it, whoever asked first. */
  readonly problems = new Problems();
  readonly #app: App;
  readonly #defaults: Tuning;
  readonly #all = new Map<string, Engine>();
  readonly #declared = new Map<string, Engine>();
  #state: SharedState | undefined;

  constructor(app: App, options: CacheModuleOptions) {
    const { problems } = this;
    const { caches = {} } = Object(options) as CacheModuleOptions;
    this.#app = app;
    problems.attempt('cache()', () => requireKnownOptions(options, [...CACHE.options, 'caches'], badOption));
    this.#defaults = CACHE.read({ settings: someKeys(app, (key) => !key.includes('<name>')), options, problems });
    if (typeof caches !== 'object' || caches === null || Array.isArray(caches)) {
      problems.addError('cache()', badOption(`"caches" holds settings by name, as in { tags: { ttl: '1m' } }.`));
      return;
    }
    for (const [name, settings] of Object.entries(caches)) {
      const sound = problems.attempt(`caches.${name}`, () => {
        requireName(name);
        if (settings instanceof Engine) throw badOption('Give its settings here, not a cache: the app makes it.');
        requireKnownOptions(settings, CACHE.options, badOption);
        return settings;
      });
      this.#declared.set(name, this.#add(name, this.#tuningOf(name, sound ?? {}, `caches.${name}.`, problems)));
    }
  }

  get all(): Engine[] {
    return [...this.#all.values()];
  }

  /** Whether any cache depends on a server. */
  get isLinked(): boolean {
    return this.#state?.isShared === true;
  }

  named(name: string): Engine {
    const engine = this.#declared.get(name);
    if (engine) return engine;
    const known = this.#declared.size > 0 ? `The caches are: ${[...this.#declared.keys()].join(', ')}.` : '';
    const fix = `Declare it: cache({ caches: { ${JSON.stringify(name)}: {} } }).`;
    throw new TenonError('TENON_CACHE_UNKNOWN', `The app has no cache of that name. ${fix} ${known}`.trim());
  }

  /** A cache for one method. Nothing can name it to invalidate, so in memory it has nothing to tell other replicas. */
  own(method: string, settings: CacheSettings): Engine {
    const problems = new Problems();
    const tuning = this.#tuningOf(method, settings, `${method}: `, problems);
    problems.throwIfAny();
    if (tuning.store === 'shared' && this.#all.has(method)) throw namesakes(method);
    let name = method;
    for (let count = 2; this.#all.has(name); count++) name = `${method}#${count}`;
    return this.#add(name, tuning.store === 'memory' ? { ...tuning, store: 'local' } : tuning);
  }

  #tuningOf(name: string, options: CacheSettings, where: string, problems: Problems): Tuning {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    return CACHE.read({
      settings: someKeys(this.#app, (key) => key.startsWith(`cache.${name}.`)),
      options: { ...this.#defaults, ...Object.fromEntries(given) },
      names: { name },
      optionName: (option) => where + option,
      problems,
    });
  }

  #add(name: string, tuning: Tuning): Engine {
    const app = this.#app;
    // So that a load hears when its clients have left.
    app.get(ContextDemand).wanted = true;
    const isLinked = tuning.store !== 'local';
    if (isLinked) this.#state ??= sharedStateFor(app, 'cache', 'The invalidation of a cache');
    const engine = new Engine(name, tuning, isLinked ? this.#state : undefined, {
      logger: loggerOf(app, 'cache'),
      meter: app.get(Meter),
      spans: app.get(SpanFactory),
      events: app.events,
    });
    this.#all.set(name, engine);
    return engine;
  }
}

export function namesakes(name: string): TenonError {
  const fix = 'Rename one, give its class a static tenonName, or tell functions apart by "instance".';
  return new TenonError('TENON_CACHE_AMBIGUOUS', `A shared cache cannot tell two things named ${name} apart. ${fix}`);
}

export const Caches: Token<AppCaches> = token('Caches');

export function cachesOf(app: App): AppCaches {
  if (app.has(Caches)) return app.get(Caches);
  throw new TenonError('TENON_CACHE_UNKNOWN', 'The app has no caches. Add cache() to the modules.');
}

/**
 * The token of a cache that `cache({ caches })` declares.
 *
 * @example
 * const Tags = namedCache<string[]>('tags');
 * await app.get(Tags).get('all', () => listTags());
 */
export function namedCache<Value = unknown>(name: string): Token<Cache<Value>> {
  requireName(name);
  const create = (app: App): Cache<Value> => cachesOf(app).named(name);
  return token(`namedCache(${name})`, { create, check: (app) => void create(app) });
}
