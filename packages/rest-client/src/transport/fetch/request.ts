import { utf8Of } from '../../bytes.js';
import { badArgument, operationOf } from '../../errors.js';
import { type Body, isStream } from '../../request/body.js';
import type { Request as Outgoing } from '../../request/request.js';

/** Node's `fetch` takes these into a `Request`, and then replaces them or fails. */
const OF_FETCH =
  /^(host|connection|keep-alive|upgrade|expect|(transfer|accept)-encoding|content-length|sec-fetch-mode)$/;

/** @throws for whatever `fetch` would leave out, or send as something else. */
export function fetchRequestOf(outgoing: Outgoing, body: Body | undefined, init: RequestInit): Request {
  const { method, headers } = outgoing;
  const refuse = (what: string, cause?: unknown): Error =>
    badArgument(`${operationOf(outgoing.endpoint)}: fetch cannot send ${what}.`, cause);
  let takesStreams = false;
  let request: Request;
  try {
    request = new Request(outgoing.url, {
      ...init,
      method,
      headers: Object.entries(headers).map(([name, value]) => [name, [value].flat().join(', ')]),
      body: isStream(body) ? webStreamOf(body) : body,
      // A browser that does not ask for this would send the text "[object ReadableStream]".
      get duplex() {
        takesStreams = true;
        return 'half' as const;
      },
    });
  } catch (cause) {
    throw refuse(`this ${method} request (${Object(cause).message})`, cause);
  }
  if (isStream(body) && !takesStreams) throw refuse('a stream here. Pass bytes or a Blob');
  // A browser drops the headers that it forbids without a word.
  const lost = Object.keys(headers).find((name) => OF_FETCH.test(name) || !request.headers.has(name));
  if (lost) throw refuse(`${lost === 'cookie' ? '"cookies" or ' : ''}the header "${lost}", which it sets itself`);
  return request;
}

function webStreamOf(source: AsyncIterable<unknown>): ReadableStream {
  if (source instanceof ReadableStream) return source;
  const chunks = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === 'string' ? utf8Of(value) : value);
    },
    cancel: () => void chunks.return?.(),
  });
}
