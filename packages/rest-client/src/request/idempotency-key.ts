import type { Endpoint } from '@tenon/core';
import { currentRequestWatcher } from '@tenon/core/support';
import { operationOf } from '../errors.js';
import type { Call } from '../types.js';
import { entriesOf, itemsOf, randomText } from './text.js';

export const IDEMPOTENCY_KEY = 'idempotency-key';

/** Gives a call without a key one of its own. It goes around the interceptors, so that all attempts carry the same. */
export function withIdempotencyKey(endpoint: Endpoint, call: Call): Call {
  if (!endpoint.idempotent) return call;
  const operation = operationOf(endpoint);
  return (input = {}) => {
    const hasOwn = entriesOf(input.headers ?? {}, `${operation}: the header`).some(
      ([name, value]) => name.toLowerCase() === IDEMPOTENCY_KEY && itemsOf(value).length > 0,
    );
    if (hasOwn) return call(input);
    // The header is a string of RFC 9651, hence the quotes.
    const fresh = `"${randomText()}"`;
    // A policy further out repeats the whole call, and knows which key it had before.
    const key = currentRequestWatcher()?.keyFor(operation, [input.params, input.query, input.body], fresh) ?? fresh;
    return call({ ...input, headers: { ...input.headers, [IDEMPOTENCY_KEY]: key } });
  };
}
