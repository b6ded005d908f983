import type { Endpoint } from '@tenon/core';
import { operationOf } from '../errors.js';
import type { Call, CallInput } from '../types.js';
import { entriesOf, itemsOf, randomText } from './text.js';

export const IDEMPOTENCY_KEY = 'idempotency-key';

/** The header is a string of RFC 9651, hence the quotes. */
export const newKey = (): string => `"${randomText()}"`;

/** Gives a call without a key one of its own. It goes around the interceptors, so that all attempts carry the same. */
export function withIdempotencyKey(endpoint: Endpoint, call: Call, keyOf: (input: CallInput) => string = newKey): Call {
  if (!endpoint.idempotent) return call;
  return (input = {}) => {
    const hasOwn = entriesOf(input.headers ?? {}, `${operationOf(endpoint)}: the header`).some(
      ([name, value]) => name.toLowerCase() === IDEMPOTENCY_KEY && itemsOf(value).length > 0,
    );
    return call(hasOwn ? input : { ...input, headers: { ...input.headers, [IDEMPOTENCY_KEY]: keyOf(input) } });
  };
}
