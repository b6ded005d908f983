// What a client tells an `HttpPolicy` around it. A browser has no policies, so its build leaves this file out.
import type { Endpoint } from '@tenon/core';
import { currentRequestWatcher } from '@tenon/core/support';
import { delayOf, operationOf } from './errors.js';
import { outcomeOfError } from './failure-kinds.js';
import { isStream } from './request/body.js';
import { IDEMPOTENCY_KEY, newKey, withIdempotencyKey } from './request/idempotency-key.js';
import type { Scope } from './scope.js';
import type { Call } from './types.js';

export const watch: Scope['watch'] = (request, { followRedirects }) => {
  const watcher = currentRequestWatcher();
  if (!watcher) return undefined;
  const hasUpload = isStream(request.body);
  const end = watcher.begin({
    operation: operationOf(request.endpoint),
    method: request.method,
    idempotencyKey: request.headers[IDEMPOTENCY_KEY]?.toString() || undefined,
    isStream: hasUpload,
  });
  return (error, response) => {
    if (response)
      return end(error, { status: response.status, retryAfterMs: delayOf(response.headers['retry-after']) });
    const outcome = outcomeOfError(error, hasUpload);
    // An earlier hop may have reached a server.
    end(error, followRedirects ? { ...outcome, isUnsent: false } : outcome);
  };
};

/** A policy further out repeats the whole call, and knows which key that had before. */
export function withLastingKey(endpoint: Endpoint, call: Call): Call {
  return withIdempotencyKey(endpoint, call, ({ params, query, body }) => {
    const fresh = newKey();
    return currentRequestWatcher()?.keyFor(operationOf(endpoint), [params, query, body], fresh) ?? fresh;
  });
}

/** For the fetch client, which does not follow the call context: an attempt that was given up sends nothing more. */
export function withPolicySignal(call: Call): Call {
  return (input = {}) => {
    const signal = currentRequestWatcher()?.signal;
    return call(signal ? { ...input, signal: input.signal ? AbortSignal.any([signal, input.signal]) : signal } : input);
  };
}
