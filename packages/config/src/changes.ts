import type { Logger } from '@tenon/core';
import { isThenable } from '@tenon/core/support';
import type { Resolver } from './resolver.js';
import { variableOf } from './sources/environment.js';

/** A change of a key's effective value. The values are the real ones, also those of secrets. */
export interface ConfigChange {
  readonly key: string;
  readonly type: 'added' | 'updated' | 'removed';
  readonly oldValue: string | undefined;
  readonly value: string | undefined;
  /** The source of the new value, or of the old one if no source has the key any more. */
  readonly source: string | undefined;
}

type Snapshot = Map<string, { value: string | undefined; source: string | undefined; isVariable: boolean }>;

const MAX_ROUNDS = 100;

/** Turns the sources' "something changed" into calls of listeners. */
export class Changes {
  readonly #resolver: Resolver;
  readonly #logger: Logger;
  readonly #listeners = new Set<() => void>();
  readonly #detachers: (() => void)[];
  #notifying = false;
  #pending = false;

  constructor(resolver: Resolver, logger: Logger) {
    this.#resolver = resolver;
    this.#logger = logger;
    this.#detachers = resolver.layers.flatMap(({ source }) => source.onChange?.(() => this.notify()) ?? []);
  }

  /** Hears of every change in a source, whatever its effect. */
  onAny(listener: () => unknown): () => void {
    const guarded = (): void => this.#guard(listener);
    this.#listeners.add(guarded);
    return () => void this.#listeners.delete(guarded);
  }

  /** Hears of one key, or with a final `*` of all keys that start with the rest. */
  on(pattern: string, listener: (change: ConfigChange) => unknown): () => void {
    let known = this.#snapshot(pattern, []);
    return this.onAny(() => {
      const before = known;
      const wasSet = [...before].flatMap(([key, { value }]) => (value === undefined ? [] : key));
      const variables = new Map([...before].flatMap(([key, old]) => (old.isVariable ? [[variableOf(key), old]] : [])));
      known = this.#snapshot(pattern, wasSet);
      for (const [key, { value, source }] of known) {
        // A source may bring a new spelling of a key that was known only from a variable.
        const old = before.get(key) ?? variables.get(variableOf(key));
        if (value === old?.value) continue;
        const type = value === undefined ? 'removed' : old?.value === undefined ? 'added' : 'updated';
        this.#guard(() => listener({ key, type, oldValue: old?.value, value, source: source ?? old?.source }));
      }
    });
  }

  close(): void {
    for (const detach of this.#detachers.splice(0)) detach();
    this.#listeners.clear();
  }

  #snapshot(pattern: string, earlierKeys: readonly string[]): Snapshot {
    const prefix = pattern.endsWith('*') ? pattern.slice(0, -1) : undefined;
    const keys = prefix === undefined ? [pattern] : this.#resolver.index.startingWith(prefix).keys();
    return new Map(
      Array.from(new Set([...keys, ...earlierKeys]), (key) => {
        const { value, entry } = this.#resolver.resolve(key);
        return [key, { value, source: entry?.layer.source.name, isVariable: entry?.layer.hasVariables === true }];
      }),
    );
  }

  /** A change that a listener makes waits for the next round, so that everyone hears of changes in order. */
  notify(): void {
    this.#resolver.index.refresh();
    this.#pending = true;
    if (this.#notifying) return;
    this.#notifying = true;
    for (let round = 0; this.#pending && round < MAX_ROUNDS; round++) {
      this.#pending = false;
      for (const listener of [...this.#listeners]) if (this.#listeners.has(listener)) listener();
    }
    this.#notifying = false;
    if (this.#pending) this.#logger.error({ rounds: MAX_ROUNDS }, 'Config listeners keep changing the config');
  }

  #guard(listener: () => unknown): void {
    const logFailure = (err: unknown): void => this.#logger.error({ err }, 'A config listener failed');
    try {
      const result = listener();
      if (isThenable(result)) result.then(undefined, logFailure);
    } catch (error) {
      logFailure(error);
    }
  }
}
