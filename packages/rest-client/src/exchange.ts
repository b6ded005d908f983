import type { Endpoint } from '@tenon/core';
import { currentRequestWatcher } from '@tenon/core/support';
import { utf8Of } from './bytes.js';
import { delayOf, operationOf } from './errors.js';
import { isStream, writeBody } from './request/body.js';
import { inputEncoder } from './request/encode.js';
import { IDEMPOTENCY_KEY } from './request/idempotency-key.js';
import { requestWriter } from './request/request.js';
import { eventsOf } from './response/events.js';
import { httpErrorOf, resultOf, unexpected } from './response/result.js';
import type { Scope } from './scope.js';
import type { StreamKind } from './stream-kind.js';
import type { Limit, OpenResponse } from './transport/transport.js';
import type { CallInput } from './types.js';

/** From a call's argument to its result, once. For a stream, the result is what iterates over the open body. */
export type Exchange = (input: CallInput, limit: Limit) => Promise<unknown>;

export function exchangeOf(endpoint: Endpoint, kind: StreamKind | undefined, scope: Scope): Exchange {
  const { transport, settings, validate } = scope;
  const operation = operationOf(endpoint);
  const writeRequest = requestWriter(endpoint, kind, scope);
  const encode = inputEncoder(endpoint);

  return async (input, limit) => {
    const hooks = scope.hooks();
    const encoding = encode(input);
    const written = writeRequest(encoding ? await encoding : input, hooks.toText);
    const request = written instanceof Promise ? await written : written;
    let response = hooks.filterRequest && (await hooks.filterRequest(request));

    const end = currentRequestWatcher()?.begin({
      operation,
      method: request.method,
      idempotencyKey: request.headers[IDEMPOTENCY_KEY]?.toString() || undefined,
      isStream: isStream(request.body),
      followsRedirects: settings.followRedirects,
    });

    let open: OpenResponse | undefined;
    try {
      if (!response) {
        const body = request.body === undefined ? undefined : await writeBody(request, hooks);
        const sent = await transport.send(request, body, limit, kind);
        if (kind && sent.status < 300) open = sent;
        const bytes = open ? utf8Of() : await sent.readAll(settings.maxResponseSize);
        response = { status: sent.status, headers: sent.headers, bytes };
      }

      const decoding = hooks.receive(response, request);
      const decoded = decoding instanceof Promise ? await decoding : decoding;
      if (decoded.response.status >= 400 && !settings.disableDefaultMapper)
        throw await httpErrorOf(endpoint, decoded, validate);
      if (!kind) return await resultOf(endpoint, decoded, validate);

      if (response.status >= 300) throw unexpected(operation, decoded.response);
      limit.signal?.throwIfAborted();
      // A filter that supplies bytes replaces what the service would have sent.
      const isSupplied = response.bytes.length > 0;
      if (isSupplied) open?.cancel();
      // The signal closes the connection, whether or not anybody is reading.
      else input.signal?.addEventListener('abort', () => open?.cancel());
      const chunks = isSupplied ? [response.bytes] : (open?.chunks() ?? []);
      return kind === 'bytes' ? chunks : eventsOf(endpoint, decoded.response, chunks, scope);
    } catch (error) {
      open?.cancel();
      end?.(error, response && { status: response.status, retryAfterMs: delayOf(response.headers['retry-after']) });
      throw error;
    }
  };
}
