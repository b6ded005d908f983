import { parse } from '@tenon/core';
import { LONGEST_TIMER_MS, settingsTable } from '@tenon/core/support';
import { badOption } from './errors.js';
import type { CacheSettings } from './types.js';

const YEAR_MS = 365 * 86_400_000;
/** lru-cache sets aside room for all entries at once. */
const MOST_ENTRIES = 10_000_000;
const STORES = ['memory', 'local', 'shared'] as const;

function within(read: (text: string) => number, least: number, most: number, expected: string) {
  return (text: string): number => {
    const value = read(text);
    if (value >= least && value <= most) return Math.ceil(value);
    throw badOption(`The value must be ${expected}.`);
  };
}

function storeOf(text: string): NonNullable<CacheSettings['store']> {
  const store = STORES.find((one) => one === text.trim());
  if (store) return store;
  throw badOption(`The value must be one of: ${STORES.join(', ')}.`);
}

const keysOf = (ending: string): string[] => [`<name>.${ending}`, ending];

export const CACHE = settingsTable('cache.', {
  ttl: {
    key: keysOf('ttl'),
    type: within(parse.duration, 1, YEAR_MS, 'from 1 ms to 365 days'),
    default: '5m',
    about: 'How long a cached value stays fresh, counted from the end of its load.',
  },
  maxEntries: {
    key: keysOf('max-entries'),
    type: within(parse.int, 1, MOST_ENTRIES, 'from 1 to 10,000,000'),
    default: 10_000,
    about:
      'How many values each replica keeps in the cache. Beyond that number, the least recently used value is dropped.',
  },
  staleWhileRevalidate: {
    key: keysOf('stale-while-revalidate'),
    type: within(parse.duration, 0, YEAR_MS, 'from 0 to 365 days'),
    default: 0,
    about: 'How long an expired value is still served while a load in the background replaces it.',
  },
  loadTimeout: {
    key: keysOf('load-timeout'),
    type: within(parse.duration, 1, LONGEST_TIMER_MS, 'from 1 ms to 24 days'),
    default: '30s',
    about: 'How long the function that loads a value may take before the cache gives up on it.',
  },
  store: {
    key: keysOf('store'),
    type: storeOf,
    default: 'memory',
    about:
      'Where the values are kept. `memory` keeps them in each replica and sends invalidations to the others, `local` sends none, and `shared` keeps them [in Redis or the database](docs/replicas.md).',
  },
  maxValueSize: {
    key: keysOf('max-value-size'),
    type: within(parse.size, 1, 2 ** 28, 'from 1 byte to 256 MiB'),
    default: '1MiB',
    about: 'The size of the largest value that the `shared` store keeps. A larger value is loaded on every call.',
  },
  enabled: {
    key: keysOf('enabled'),
    type: parse.boolean,
    default: true,
    about: 'With `false`, the cache stores nothing and every call loads its value.',
  },
});

export type Tuning = Readonly<ReturnType<typeof CACHE.read>>;

/** A name is part of config keys, metrics and keys in the shared state. */
export function requireName(name: unknown): asserts name is string {
  if (typeof name === 'string' && /^[\w.-]{1,100}$/.test(name)) return;
  throw badOption('The name of a cache is up to 100 letters, digits, dots, hyphens and underscores.');
}
