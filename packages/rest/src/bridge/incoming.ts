import { type IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';

/** What the bridge needs of a `Request`. The body and the signal are read late, since some hosts make them on demand. */
export type RequestParts = Pick<Request, 'url' | 'method' | 'headers' | 'body' | 'signal'>;

function headersOf(source: RequestParts, url: URL): IncomingHttpHeaders {
  const headers: IncomingHttpHeaders = Object.fromEntries(source.headers);
  headers.host ??= url.host;
  if (headers['set-cookie']) headers['set-cookie'] = source.headers.getSetCookie();
  // A Request that was made in this process says nothing of its body's framing, which is how Node's readers know of one.
  const isFramed = headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
  if (!isFramed && source.method !== 'GET' && source.method !== 'HEAD' && source.body) {
    headers['transfer-encoding'] = 'chunked';
  }
  return headers;
}

/** The body is pulled only as it is read. `onBroken` hears of one that fails. */
export function incomingOf(
  source: RequestParts,
  url: URL,
  socket: Duplex,
  onBroken: (error: unknown) => void,
): IncomingMessage {
  const request = new IncomingMessage(socket as Socket);
  const headers = headersOf(source, url);
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let count = 0;

  async function pull(): Promise<void> {
    let chunk: Uint8Array | undefined;
    do {
      // A body that never waits would otherwise keep timers and every other request waiting.
      if (++count % 64 === 0) await new Promise(setImmediate);
      if (request.destroyed) return;
      reader ??= source.body?.getReader();
      chunk = (await reader?.read())?.value;
      // An empty chunk would not make the stream ask again.
    } while (chunk?.length === 0);
    if (!chunk) request.complete = true;
    request.push(chunk ?? null);
  }

  // A request is made not to ask for more by itself, until the `_read` that is replaced here says otherwise.
  Reflect.get(request, '_readableState').readingMore = false;

  // Its own members, since Express gives a request another prototype.
  setOwn(request, {
    socket,
    method: source.method,
    url: url.pathname + url.search,
    headers,
    httpVersion: '1.1',
    httpVersionMajor: 1,
    httpVersionMinor: 1,
    complete: false,
    _read: () => void pull().catch((error: unknown) => request.destroyed || onBroken(error)),
    _destroy(_error: unknown, done: () => void): void {
      // Not cancelled: a host would take that for a reason to cut the connection, and the answer with it.
      reader?.releaseLock();
      if (!request.readableEnded) socket.destroy();
      done();
    },
  });
  return Object.defineProperties(request, {
    rawHeaders: { configurable: true, get: () => linesOf(headers).flat() },
    headersDistinct: {
      configurable: true,
      get: () => Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat()])),
    },
  });
}

/** A pair for each line, so several for `Set-Cookie`. */
export function linesOf(headers: Readonly<Record<string, unknown>>): [string, string][] {
  const lines: [string, string][] = [];
  for (const [name, value] of Object.entries(headers)) {
    if (Array.isArray(value)) for (const line of value) lines.push([name, String(line)]);
    else if (value !== undefined) lines.push([name, String(value)]);
  }
  return lines;
}

const PLAIN = Object.create(null);

/** Like `Object.assign`, but past the accessors of the target's class. It is much cheaper than `defineProperties`. */
export function setOwn<Target extends object>(target: Target, members: Record<string, unknown>): Target {
  for (const name in members) {
    const value = members[name];
    if (!Reflect.set(PLAIN, name, value, target)) Object.defineProperty(target, name, { value, writable: true });
  }
  return target;
}
