import { LONGEST_TIMER_MS, onAbort, untilAborted } from '@tenon/core/support';
import { asBytes, type Bytes } from '../../bytes.js';
import { badRedirect, noAnswer, operationOf, tooLarge } from '../../errors.js';
import type { ClientSettings } from '../../options.js';
import { isStream } from '../../request/body.js';
import type { OpenResponse, Transport } from '../transport.js';
import { fetchRequestOf } from './request.js';

/** The global `fetch`, or anything else that answers a `Request`, such as `http.fetch` of `@tenon/rest`. */
export type Fetch = (request: Request) => Response | Promise<Response>;

export function fetchTransport(fetch: Fetch, { readTimeout, followRedirects }: ClientSettings): Transport {
  return {
    requestOf: (endpoint, method, origin, target, headers) => ({
      endpoint,
      method,
      origin,
      headers,
      url: new URL(origin + target),
      body: undefined,
    }),
    async send(outgoing, body, limit, kind) {
      limit.signal?.throwIfAborted();
      const operation = operationOf(outgoing.endpoint);
      const controller = new AbortController();
      const { signal } = controller;
      const request = fetchRequestOf(outgoing, body, { signal, redirect: followRedirects ? 'follow' : 'manual' });
      const abort = (reason?: unknown): void => controller.abort(reason);
      const unfollow = limit.signal && onAbort(limit.signal, abort);

      /** Waits for the headers or for a piece of the body, also if this `fetch` does not heed the signal. */
      async function wait<T>(work: Promise<T>, ms: number): Promise<T> {
        const fault = `${outgoing.origin} was silent for ${ms} ms`;
        const expire = (): void =>
          abort(noAnswer('TENON_CLIENT_READ_TIMEOUT', operation, fault, 'or raise readTimeout'));
        const timer = ms > 0 && ms <= LONGEST_TIMER_MS ? setTimeout(expire, ms) : undefined;
        try {
          // The request's own signal, since Node stops following ours once nothing holds the request.
          return await untilAborted(work, request.signal);
        } catch (cause) {
          const fix = isStream(body)
            ? 'and that it has HTTP/2, which a browser needs to send a stream'
            : 'its URL and CORS';
          abort(
            noAnswer('TENON_CLIENT_TRANSPORT', operation, `${outgoing.origin} gave no complete answer`, fix, cause),
          );
          unfollow?.();
          throw signal.reason;
        } finally {
          clearTimeout(timer);
        }
      }

      const response = await wait((async () => fetch(request))(), readTimeout);
      const { status } = response;
      const headers = headersOf(response);
      const reader = response.body?.getReader();
      onAbort(signal, () => {
        unfollow?.();
        reader?.cancel().catch(() => {});
      });
      const isHidden = response.type === 'opaqueredirect';
      if (isHidden || (followRedirects && headers.location && /30[12378]/.test(`${status}`))) {
        abort();
        throw badRedirect(
          operation,
          isHidden ? 'a browser hides it. Set followRedirects' : 'this fetch ignores followRedirects',
        );
      }

      async function* chunks(): AsyncGenerator<Bytes> {
        while (reader) {
          const { done, value } = await wait(reader.read(), kind === 'events' && status < 300 ? 0 : readTimeout);
          // Cancelling ends the body as if it were whole.
          signal.throwIfAborted();
          if (done) break;
          yield asBytes(value);
        }
        unfollow?.();
      }

      async function readAll(maxSize: number): Promise<Bytes> {
        let all = new Uint8Array();
        let size = 0;
        for await (const chunk of chunks()) {
          const end = size + chunk.length;
          if (end > maxSize) {
            abort();
            throw tooLarge(`${operation} got a response`, maxSize);
          }
          // One growing array, since a list of tiny chunks takes many times their size.
          if (end > all.length) {
            const larger = new Uint8Array(Math.max(end, size * 2));
            larger.set(all);
            all = larger;
          }
          all.set(chunk, size);
          size = end;
        }
        return asBytes(all.slice(0, size));
      }

      return { status, headers, chunks, readAll, cancel: abort };
    },
  };
}

/** `Headers` joins repeated lines with commas. For these two, the lines matter. */
function headersOf({ headers }: Response): OpenResponse['headers'] {
  const all: OpenResponse['headers'] = Object.fromEntries(headers);
  const types = headers.get('content-type')?.match(/(?:"[^"]*"|[^,])+/g);
  if (types?.[1]) all['content-type'] = types.map((type) => type.trim());
  const cookies = headers.getSetCookie?.();
  if (cookies?.[1]) all['set-cookie'] = cookies;
  return all;
}
