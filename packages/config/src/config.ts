import { type Logger, type Schema, TenonError } from '@tenon/core';
import { Changes, type ConfigChange } from './changes.js';
import type { ConfigType } from './converter.js';
import { Disclosure } from './disclosure.js';
import { Edits } from './edits.js';
import type { Explanation } from './explain.js';
import { Lookup } from './lookup.js';
import type { Resolver } from './resolver.js';
import { bindSection } from './section/bind.js';
import { Usage } from './usage.js';

/** Typed lookups over a fixed stack of sources. */
export interface Config {
  /** The active profiles. A later one beats an earlier one. */
  readonly profiles: readonly string[];
  /** In lookup order. */
  readonly sources: readonly { readonly name: string; readonly ordinal: number }[];
  /**
   * Gives a key's value as text.
   * @throws {ConfigError} if the key is missing or its expression is invalid.
   */
  get(key: string): string;
  /**
   * Gives a key's value, converted to the type.
   * @param fallback is used only if no source has the key. If it is text, it is converted like a value.
   * @throws {ConfigError} if the key is missing, does not fit the type, or its expression is invalid.
   */
  get<T>(key: string, type: ConfigType<T>, fallback?: NoInfer<T> | string): T;
  /** Gives `undefined` for a missing key. A bad value still throws. */
  getOptional(key: string): string | undefined;
  getOptional<T>(key: string, type: ConfigType<T>): T | undefined;
  /**
   * The keys under a prefix as one validated object. The member `maxIdleTime` reads `max-idle-time`.
   * @throws {StartupError} with every member's problem, each under its full key.
   */
  section<T>(prefix: string, schema: Schema<unknown, T>): T;
  /** The keys that the sources list. A variable such as `POOL_SIZE` is there as `pool.size` too. */
  keys(): string[];
  /**
   * Tells which source a key's value came from, and which entries it overrides. Secrets are masked.
   * @param fallback is reported as the value if no source has the key.
   */
  explain(key: string, fallback?: string): Explanation;
  /**
   * Hears when the effective value of a key changes. `db.*` stands for all keys under `db.`, and `*` for all.
   * @returns a function that removes the listener.
   */
  onChange(key: string, listener: (change: ConfigChange) => unknown): () => void;
  /** Removes all listeners and closes the sources. Safe to call twice. */
  close(): Promise<void>;
}

export class LayeredConfig extends Lookup implements Config {
  readonly profiles: Config['profiles'];
  /** Without those that only a key of Spring's or Quarkus's has chosen. */
  readonly ownProfiles: Config['profiles'];
  readonly #resolver: Resolver;
  readonly #disclosure: Disclosure;
  readonly #changes: Changes;
  readonly #logger: Logger;
  readonly #warnedOf = new Set<string>();
  readonly #stopWatching: (() => void) | undefined;
  #loadingKeys: readonly string[] = [];
  #usage: Usage | undefined;
  #closed: Promise<void> | undefined;

  constructor(resolver: Resolver, logger: Logger, stopWatching?: () => void, ownProfiles = resolver.profiles) {
    const disclosure = new Disclosure(resolver);
    super(resolver, (key, found) => {
      disclosure.noteRead(key, found);
      this.#usage?.noteRead(key, found);
    });
    this.#disclosure = disclosure;
    this.profiles = resolver.profiles;
    this.ownProfiles = ownProfiles;
    this.#resolver = resolver;
    this.#logger = logger;
    this.#stopWatching = stopWatching;
    this.#changes = new Changes(resolver, logger);
  }

  get sources(): Config['sources'] {
    return this.#resolver.layers.map(({ source, ordinal }) => ({ name: source.name, ordinal }));
  }

  get disclosure(): Disclosure {
    return this.#disclosure;
  }

  /** Notes the keys that steered the loading, and so were read before this object was there. */
  noteLoading(keys: Iterable<string>): void {
    this.#loadingKeys = [...keys];
    for (const key of this.#loadingKeys) this.#disclosure.noteRead(key, this.#resolver.resolve(key));
  }

  /** For a console: from now on, each read is noted. Ask once, and keep the result. */
  trackUsage(isStarting: () => boolean): Usage {
    const usage = new Usage(this.#resolver, isStarting);
    for (const key of this.#loadingKeys) usage.as('loading', () => usage.noteRead(key, this.#resolver.resolve(key)));
    this.#usage = usage;
    return usage;
  }

  /** For a console. Ask once, and keep the result. */
  openEdits(usage: Usage): Edits {
    return new Edits(this.#resolver, usage, () => this.#changes.notify());
  }

  override get<T = string>(key: string, type?: ConfigType<T>, fallback?: T | string): T {
    if (!this.#usage) return super.get(key, type, fallback);
    return this.#usage.lookUp(key, () => super.get(key, type, fallback));
  }

  override getOptional<T = string>(key: string, type?: ConfigType<T>): T | undefined {
    if (!this.#usage || !type) return super.getOptional(key, type);
    return this.#usage.lookUp(key, () => super.getOptional(key, type));
  }

  section<T>(prefix: string, schema: Schema<unknown, T>): T {
    const bind = (): T =>
      bindSection({ lookup: this, resolver: this.#resolver }, prefix, schema, (key, nearest) => {
        if (!this.#warnedOf.has(key)) this.#logger.warn({ key, nearest }, 'A key matches no member of its section');
        this.#warnedOf.add(key);
      });
    return this.#usage ? this.#usage.lookUp(`${prefix}.*`, bind) : bind();
  }

  keys(): string[] {
    return this.#resolver.index.all();
  }

  explain(key: string, fallback?: string): Explanation {
    return this.#disclosure.explain(key, fallback);
  }

  onChange(key: string, listener: (change: ConfigChange) => unknown): () => void {
    return this.#changes.on(key, (change) => {
      // To be told of a value is to read it, but who listens to all keys is not likely to put any to work.
      if (key !== '*') this.#usage?.noteRead(change.key, this.#resolver.resolve(change.key));
      return listener(change);
    });
  }

  onAnyChange(listener: () => unknown): () => void {
    return this.#changes.onAny(listener);
  }

  close(): Promise<void> {
    this.#closed ??= this.#close();
    return this.#closed;
  }

  async #close(): Promise<void> {
    this.#stopWatching?.();
    this.#changes.close();
    const sources = [...new Set(this.#resolver.layers.map(({ source }) => source))];
    const results = await Promise.allSettled(sources.map(async (source) => source.close?.()));
    const failed = sources.filter((_, index) => results[index]?.status === 'rejected').map(({ name }) => name);
    if (failed.length === 0) return;
    const cause = new AggregateError(results.flatMap((result) => (result.status === 'rejected' ? result.reason : [])));
    throw new TenonError('TENON_CONFIG_CLOSE_FAILED', `Closing failed for: ${failed.join(', ')}.`, { cause });
  }
}
