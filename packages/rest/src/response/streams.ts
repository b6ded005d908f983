import { AsyncResource } from 'node:async_hooks';
import { Readable } from 'node:stream';
import type { Exchange } from '../exchange.js';

/** A generator cannot be closed while it waits. One that ignores its signal must not hold the request for good. */
const CLOSING_GRACE_MS = 1000;

/** The sources that `pump` has begun to read, and will close itself. */
const pumped = new WeakSet<object>();

export function isStream(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

async function release(source: object): Promise<void> {
  const { destroy, cancel, return: close } = source as Record<string, (() => unknown) | undefined>;
  await (destroy ?? cancel ?? close)?.call(source);
}

/** Frees a streamed body when the response is over, for the times when it is not sent: HEAD, 304, or an error. */
export function releaseOnClose(exchange: Exchange, body: unknown): void {
  if (!isStream(body)) return;
  // A stream may fail before it is read. Reading it then fails too.
  if (body instanceof Readable) body.on('error', () => {});
  exchange.onClose(AsyncResource.bind(() => pumped.has(body) || release(body).catch(() => {})));
}

/**
 * Hands each item to `take`, and pulls the next only when the client has caught up. It stops, and closes the source,
 * as soon as the request's signal fires. `take` passes on what `write` gave: `fastify.inject` takes all that is
 * written, yet says that it needs a drain, which never comes.
 *
 * @returns whether the source came to its end.
 */
export async function pump(
  exchange: Exchange,
  body: AsyncIterable<unknown>,
  take: (item: unknown) => unknown,
): Promise<boolean> {
  const { signal, response } = exchange;
  pumped.add(body);
  const reader = body instanceof ReadableStream ? body.getReader() : undefined;
  const iterator = reader ? { next: () => reader.read(), return: () => reader.cancel() } : body[Symbol.asyncIterator]();
  // Not Promise.race, which would keep every item for as long as the signal lives.
  let interrupt: (() => void) | undefined;
  const onAbort = (): void => interrupt?.();
  const unlessAborted = <T>(work: Promise<T>): Promise<T | undefined> =>
    new Promise((resolve, reject) => {
      interrupt = () => resolve(undefined);
      Promise.resolve(work).then(resolve, reject);
    });

  let isDone = false;
  signal.addEventListener('abort', onAbort);
  try {
    for (let count = 1; !signal.aborted; count++) {
      const result = await unlessAborted<{ done?: boolean; value?: unknown }>(iterator.next());
      isDone = result?.done === true;
      if (!result || isDone) break;
      const hasRoom = (await take(result.value)) === true;
      if (signal.aborted) break;
      if (!hasRoom && response.writableNeedDrain)
        await unlessAborted(new Promise((resolve) => response.once('drain', resolve)));
      // A source that never waits would otherwise keep every other request waiting.
      if (count % 64 === 0) await new Promise(setImmediate);
    }
  } finally {
    signal.removeEventListener('abort', onAbort);
    if (!isDone) await withinGrace(release(body instanceof Readable ? body : iterator));
  }
  return isDone;
}

function withinGrace(closing: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, CLOSING_GRACE_MS).unref();
    closing.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
