import type { Logger } from '../context/logger.js';
import { adaptLogger } from '../context/other-loggers.js';
import { TenonError } from '../errors.js';
import { requireKnownOptions } from '../options.js';
import {
  checkedSubscriber,
  checkedText,
  checkedTtl,
  stateUnavailable,
  storedKey,
  tellSubscriber,
} from './shared-state-rules.js';
import type { SharedState, StateSubscriber } from './shared-state-types.js';

const MAX_ENTRIES = 100_000;
/** Dropped together, so that the cost of looking for them is spread over as many new counters. */
const COUNTERS_DROPPED = MAX_ENTRIES / 10;
const SWEEP_PAUSE_MS = 1000;

interface Entry<T> {
  value: T;
  /** On the clock of `performance.now()`, which nobody sets. */
  readonly expiresAt: number;
}

class Entries<T> extends Map<string, Entry<T>> {
  #sweptAt = -Infinity;
  #sweepAtSize = 1000;

  live(key: string): Entry<T> | undefined {
    const entry = this.get(key);
    if (!entry || entry.expiresAt > performance.now()) return entry;
    this.delete(key);
    return undefined;
  }

  add(key: string, value: T, ttl: number): Entry<T> {
    const entry = { value, expiresAt: performance.now() + ttl };
    this.set(key, entry);
    return entry;
  }

  /** Looks for expired entries once there are twice as many as the last look left, and at most once a second. */
  hasRoom(): boolean {
    const now = performance.now();
    if (this.size >= this.#sweepAtSize && now - this.#sweptAt >= SWEEP_PAUSE_MS) this.sweep(now);
    return this.size < MAX_ENTRIES;
  }

  sweep(now = performance.now()): void {
    for (const [key, { expiresAt }] of this) if (expiresAt <= now) this.delete(key);
    this.#sweptAt = now;
    this.#sweepAtSize = Math.min(2 * this.size + 1000, MAX_ENTRIES);
  }
}

/** Those that have counted least go first, so that a flood of new keys does not free a caller who is at a limit. */
function dropCounters(counters: Entries<number>): void {
  counters.sweep();
  const kept = MAX_ENTRIES - COUNTERS_DROPPED;
  for (let most = 1; counters.size > kept; most *= 2) {
    for (const [key, { value }] of counters) {
      if (value <= most) counters.delete(key);
      if (counters.size <= kept) return;
    }
  }
}

/**
 * Creates shared state in the memory of this process. Give one to several apps or caches, and they act as replicas in a
 * test.
 *
 * @example
 * const state = createMemoryState();
 * const shared: Module = { name: 'shared', declare: ({ provide }) => provide(SharedState, () => state) };
 * const replicas = [createApp({ modules: [shared] }), createApp({ modules: [shared] })];
 */
export function createMemoryState(
  options: {
    /** Gets the error of a subscriber that throws. By default it goes to standard error. */
    logger?: Logger | undefined;
  } = {},
): SharedState {
  requireKnownOptions(options, ['logger'], (message) => new TenonError('TENON_BAD_OPTION', message));
  const logger = adaptLogger(options.logger);
  const values = new Entries<string>();
  const counters = new Entries<number>();
  const topics = new Map<string, Set<{ subscriber: StateSubscriber }>>();

  function put(key: string, value: string, ttl: number): void {
    // To drop a value that has not expired could end a claim.
    if (!values.has(key) && !values.hasRoom()) {
      throw stateUnavailable(`The shared state is in memory, and already holds ${MAX_ENTRIES} values.`);
    }
    values.add(key, value, ttl);
  }

  return {
    isShared: false,
    get: async (key) => values.live(storedKey(key))?.value,
    set: async (key, value, ttl) => put(storedKey(key), checkedText(value, 'a value'), checkedTtl(ttl)),
    delete: async (key) => void values.delete(storedKey(key)),
    async swap(key, change) {
      const stored = storedKey(key);
      if (change.from !== undefined) checkedText(change.from, '"from"');
      const next = change.to !== undefined && { value: checkedText(change.to, '"to"'), ttl: checkedTtl(change.ttl) };
      if (values.live(stored)?.value !== change.from) return false;
      if (next) put(stored, next.value, next.ttl);
      else values.delete(stored);
      return true;
    },
    async count(key, ttl) {
      const [stored, lifetime] = [storedKey(key), checkedTtl(ttl)];
      let entry = counters.live(stored);
      if (!entry && !counters.hasRoom()) dropCounters(counters);
      entry ??= counters.add(stored, 0, lifetime);
      return { value: ++entry.value, expiresIn: Math.max(1, Math.round(entry.expiresAt - performance.now())) };
    },
    async publish(topic, text) {
      checkedText(text, 'a message');
      const subscriptions = topics.get(checkedText(topic, 'a topic'));
      const present = [...(subscriptions ?? [])];
      // Else what a subscriber publishes in answer would reach the next subscriber before this message does.
      await undefined;
      for (const it of present) if (subscriptions?.has(it)) tellSubscriber(logger, () => it.subscriber.onMessage(text));
    },
    async subscribe(topic, subscriber) {
      const subscription = { subscriber: checkedSubscriber(subscriber) };
      const subscriptions = topics.get(checkedText(topic, 'a topic')) ?? new Set();
      topics.set(topic, subscriptions.add(subscription));
      return () => {
        if (subscriptions.delete(subscription) && subscriptions.size === 0) topics.delete(topic);
      };
    },
  };
}
