import { type App, type Schema, Settings, type Token, token } from '@tenon/core';
import { loggerOf } from '@tenon/core/support';
import { type ConfigType, converterOf } from './converter.js';
import { atStart } from './errors.js';
import type { Explanation } from './explain.js';
import { Config } from './module.js';
import { AppUsage } from './usage.js';

/**
 * Creates a token for one config value. If a bean injects the token, a bad value fails the start, and so does a missing
 * key unless there is a `fallback`. Each new instance of a bean reads the value anew, while `app.get` keeps the first.
 *
 * @example
 * const PageSize = property('page.size', types.int, 20);
 *
 * \@Inject(PageSize)
 * class Catalog {
 *   constructor(private pageSize: number) {}
 * }
 */
export function property<T>(key: string, type: ConfigType<T>, fallback?: NoInfer<T> | string): Token<T> {
  const read = readerOf(key, type, fallback);
  return renewing(`property(${key})`, asHolders(read), read);
}

/** As `property`, but `undefined` if the key is missing. A bad value still fails the start. */
export function optionalProperty<T>(key: string, type: ConfigType<T>): Token<T | undefined> {
  const convert = converterOf(type);
  const read = (app: App): T | undefined => atStart(() => app.get(Config).getOptional(key, convert));
  return renewing(`optionalProperty(${key})`, asHolders(read), read);
}

/** Where a key's value came from, read as `property` is. It never fails the start. */
export function explainedProperty(key: string, fallback?: string): Token<Explanation> {
  return renewing(`explainedProperty(${key})`, (app) => app.get(Config).explain(key, fallback));
}

/**
 * Creates a token for a function that gives a key's current value. If a change makes the key missing or bad, the
 * function keeps giving the last good value, and the cause is logged once.
 *
 * @example
 * const Discount = liveProperty('shop.discount', types.number, 0);
 * const currentDiscount = app.get(Discount);
 */
export function liveProperty<T>(key: string, type: ConfigType<T>, fallback?: NoInfer<T> | string): Token<() => T> {
  const read = readerOf(key, type, fallback);

  function create(app: App): () => T {
    const config = app.get(Config);
    const lookUp = asReader(() => config.get(key, type, fallback));
    const current = keepingLastGood(
      atStart(() => lookUp(app)),
      () => lookUp(app),
      (err) => loggerOf(app, 'config').warn({ key, err }, 'A live property keeps its last good value'),
    );
    // So that a good value counts even if nobody asked for it, and a bad one is logged when it arrives.
    app.get(Settings).onChange(current);
    return current;
  }

  return token(`liveProperty(${key})`, { create, check: asCheck(read) });
}

/**
 * The keys under a prefix as one validated object, read anew after a change. The member `maxIdleTime` reads `max-idle-time`.
 *
 * @example
 * const Db = section('db', z.object({ url: z.url(), poolSize: z.int().default(10) }));
 */
export function section<T>(prefix: string, schema: Schema<unknown, T>): Token<T> {
  const read = (app: App): T => app.get(Config).section(prefix, schema);
  const bind = asHolders(read);
  const Kept = token(`section(${prefix})`, {
    // Binding a section lists all keys, which is too slow to repeat for each request.
    create(app) {
      const kept: { bound?: { value: T } } = {};
      app.get(Settings).onChange(() => delete kept.bound);
      return kept;
    },
  });
  const readIfChanged = (app: App): T => {
    const kept = app.get(Kept);
    kept.bound ??= { value: bind(app) };
    return kept.bound.value;
  };
  return renewing(`section(${prefix})`, readIfChanged, read);
}

/** A token that `app.get` reads once, and a container anew for each instance that it makes. */
function renewing<T>(name: string, read: (app: App) => T, check?: (app: App) => T): Token<T> {
  const readers = new WeakMap<App, () => T>();
  const self: Token<T> = token(name, {
    check: check && asCheck(check),
    create(app) {
      const first = read(app);
      const warn = (err: unknown): void => loggerOf(app, 'config').warn({ err }, `${name} keeps its last good value`);
      readers.set(
        app,
        keepingLastGood(first, () => read(app), warn),
      );
      return first;
    },
    renew(app) {
      const isFirst = !readers.has(app);
      const value = app.get(self);
      // There is no reader if a module provides the token.
      const reader = readers.get(app);
      return reader && !isFirst ? reader() : value;
    },
  });
  return self;
}

/** A console can then tell that this token holds a value which others have read anew. */
function asReader<T>(read: (app: App) => T): (app: App) => T {
  return (app) => {
    const usage = app.get(AppUsage);
    return usage ? usage.as(read, () => read(app)) : read(app);
  };
}

/** What was made at start keeps its value, however often later instances read the token anew. */
function asHolders<T>(read: (app: App) => T): (app: App) => T {
  const [early, late] = [asReader(read), asReader((app) => read(app))];
  return (app) => (app.state === 'starting' ? early(app) : late(app));
}

/** A check keeps nothing, so it does not make a key one that is read at start. */
function asCheck<T>(read: (app: App) => T): (app: App) => T {
  return (app) => {
    const usage = app.get(AppUsage);
    return usage ? usage.as(null, () => read(app)) : read(app);
  };
}

function keepingLastGood<T>(first: T, read: () => T, warn: (error: unknown) => void): () => T {
  let value = first;
  let logged: string | undefined;
  return () => {
    try {
      value = read();
      logged = undefined;
    } catch (error) {
      if (logged !== String(error)) warn(error);
      logged = String(error);
    }
    return value;
  };
}

function readerOf<T>(key: string, type: ConfigType<T>, fallback: T | string | undefined): (app: App) => T {
  const convert = converterOf(type);
  return (app) => atStart(() => app.get(Config).get(key, convert, fallback));
}
