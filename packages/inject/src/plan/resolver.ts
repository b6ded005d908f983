import type { App, Key } from '@tenon/core';
import { Any, areSame, Default, hasAll, hashOf, type Qualifier } from '../api/qualifiers.js';
import { type Bean, givenBean } from '../model/bean.js';
import type { Override } from './listing.js';

/** The beans with one key and one qualifier, and the last answer that they gave. */
interface Bucket {
  readonly beans: Bean[];
  last?: { readonly wanted: readonly Qualifier[]; readonly winners: readonly Bean[] } | undefined;
}

const UNQUALIFIED: readonly Qualifier[] = [Default, Any];

/** Finds the beans for a key and qualifiers, by an index, so that the cost does not grow with the container. */
export class Resolver {
  readonly #index = new Map<Key, Map<string, Bucket>>();
  readonly #tokens = new WeakMap<Key, Bean>();
  readonly #app: App;
  readonly #overrides: ReadonlyMap<Key, readonly Override[]>;

  constructor(app: App, overrides: ReadonlyMap<Key, readonly Override[]>) {
    this.#app = app;
    this.#overrides = overrides;
  }

  add(bean: Bean): void {
    for (const key of bean.keys) {
      const buckets = this.#index.get(key) ?? new Map<string, Bucket>();
      this.#index.set(key, buckets);
      for (const hash of new Set(bean.qualifiers.map(hashOf))) {
        const bucket = buckets.get(hash) ?? { beans: [] };
        buckets.set(hash, bucket);
        bucket.beans.push(bean);
        bucket.last = undefined;
      }
    }
  }

  /** Every enabled bean with this key, whatever its qualifiers and rank. */
  withKey(key: Key): readonly Bean[] {
    return this.#index.get(key)?.get(hashOf(Any))?.beans ?? [];
  }

  /** What is left of the matching beans after overrides, alternatives and reserves have had their say. */
  resolve(key: Key, wanted: readonly Qualifier[]): readonly Bean[] {
    const override = this.#overrides
      .get(key)
      ?.findLast(({ qualifiers, bean }) => hasAll(wanted, qualifiers) && hasAll(bean.qualifiers, wanted));
    if (override) return [override.bean];
    const bucket = this.#smallestBucket(key, wanted);
    if (bucket && !(bucket.last && areSame(bucket.last.wanted, wanted))) {
      bucket.last = { wanted, winners: eliminate(bucket.beans.filter((bean) => hasAll(bean.qualifiers, wanted))) };
    }
    const winners = bucket?.last?.winners ?? [];
    return winners.length > 0 ? winners : this.#fromApp(key, wanted);
  }

  #smallestBucket(key: Key, wanted: readonly Qualifier[]): Bucket | undefined {
    const buckets = this.#index.get(key);
    let smallest: Bucket | undefined;
    for (const qualifier of wanted) {
      const bucket = buckets?.get(hashOf(qualifier));
      if (!bucket) return undefined;
      if (!smallest || bucket.beans.length < smallest.beans.length) smallest = bucket;
    }
    return smallest;
  }

  #fromApp(key: Key, wanted: readonly Qualifier[]): Bean[] {
    if (typeof key === 'function' || !hasAll(UNQUALIFIED, wanted) || !this.#app.has(key)) return [];
    const bean = this.#tokens.get(key) ?? givenBean('token', key, Number.MAX_SAFE_INTEGER, () => this.#app.get(key));
    bean.qualifiers = UNQUALIFIED;
    bean.renew = key.renew && (() => key.renew?.(this.#app));
    this.#tokens.set(key, bean);
    return [bean];
  }
}

function eliminate(matching: readonly Bean[]): readonly Bean[] {
  if (matching.length < 2) return matching;
  for (const role of ['alternative', 'ordinary', 'reserve']) {
    const rivals = matching.filter(({ rank }) => rank.role === role);
    if (rivals.length === 0) continue;
    if (rivals.some(({ rank }) => rank.priority === undefined)) return rivals;
    const top = rivals.reduce((highest, { rank }) => Math.max(highest, rank.priority as number), -Infinity);
    return rivals.filter(({ rank }) => rank.priority === top);
  }
  return matching;
}
