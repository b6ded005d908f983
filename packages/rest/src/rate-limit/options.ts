import { parse, TenonError } from '@tenon/core';
import { keyTable, settingsTable } from '@tenon/core/support';
import type { FilterRequest } from '../filters.js';
import { parseCount, refuse, wholeNumber } from '../settings/values.js';
import type { Awaitable } from '../steps.js';

/**
 * How many requests each client may make in a window, which begins with its first request. Further ones get 429.
 *
 * @example
 * login: { method: 'POST', server: { rateLimit: { value: 5, window: '1m', by: 'address' } } }
 */
export interface RateLimitOptions {
  /** How many requests a window admits. */
  readonly value: number;
  /** In milliseconds, or text such as `1m`. */
  readonly window: number | string;
  /**
   * Who counts as one client. The default is `caller`, which falls back on the address where there is no caller.
   * A function gives a key, `undefined` to count by address, or `false` to leave the request uncounted.
   */
  readonly by?: 'address' | 'caller' | KeyFunction;
}

export type KeyFunction = (
  request: FilterRequest,
) => Awaitable<string | readonly string[] | number | false | undefined>;

export const badLimit = (message: string): TenonError => new TenonError('TENON_REST_BAD_RATE_LIMIT', message);

function parseWindow(text: string): number {
  const window = Math.ceil(parse.duration(text));
  // The headers count in seconds, and a bare 60 is more likely meant as those than as milliseconds.
  return window >= 1000 ? window : refuse('a second or more, such as 1s or 15m');
}

function parseBy(text: string): 'address' | 'caller' {
  const by = text.trim();
  return by === 'address' || by === 'caller' ? by : refuse('address or caller; in code it may also be a function');
}

export const RATE_LIMIT = settingsTable('server.rate-limit.', {
  value: {
    type: parseCount,
    shownDefault: 'No limit',
    about: 'How many requests each client may make in one window, counted over all endpoints together.',
  },
  window: {
    type: parseWindow,
    about:
      "The length of the rate limit's window, which starts with a client's first request. It must be at least a second.",
  },
  by: {
    type: parseBy,
    default: 'caller',
    option: (given) => (typeof given === 'function' ? (given as KeyFunction) : parseBy(String(given))),
    about:
      'How the rate limit tells clients apart: by IP `address`, or by authenticated `caller`, which falls back on the address for anonymous requests.',
  },
});

export const NAMED_RATE_LIMIT = keyTable('server.rate-limit.', {
  value: {
    key: '<limit>.value',
    type: parseCount,
    shownDefault: 'As in the contract',
    about:
      'Overrides the `value` of a rate limit that is declared in code. `<limit>` names a contract, such as `users`, or an endpoint, such as `users.login`.',
  },
  window: {
    key: '<limit>.window',
    type: parseWindow,
    shownDefault: 'As in the contract',
    about: 'Overrides the `window` of the rate limit on the contract or endpoint that `<limit>` names.',
  },
});

export const ALL_RATE_LIMITS = keyTable('server.rate-limit.', {
  enabled: {
    type: parse.boolean,
    default: true,
    about: 'Whether rate limits apply. Set it to `false` to turn all of them off, for example in a load test.',
  },
  ipv6Prefix: {
    key: 'ipv6-prefix',
    type: wholeNumber(1, 128, 'from 1 to 128'),
    default: 56,
    about:
      'IPv6 addresses that share this many leading bits count as one client, because one customer is usually given a whole range.',
  },
});
