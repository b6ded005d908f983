import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { LONGEST_TIMER_MS } from '@tenon/core/support';

/** What the global `fetch` publishes on undici's diagnostics channels. */
interface Message {
  readonly request: object;
  readonly socket?: Socket & { readonly alpnProtocol?: unknown };
}

/**
 * Runs a download that calls `fetch` before its first `await`, and lets the process exit while the server is silent.
 * `fetch` has no option for that, and any other client would miss the dispatcher that the user has set, as for a proxy.
 */
export function withoutHoldingProcess<T>(download: () => Promise<T>): Promise<T> {
  let ours: object | undefined;
  let released: Socket | undefined;
  const listen = (name: string, hear: (message: Message) => void): (() => void) => {
    const listener = (message: unknown): void => hear(message as Message);
    subscribe(`undici:${name}`, listener);
    return () => void unsubscribe(`undici:${name}`, listener);
  };
  const stopCreate = listen('request:create', ({ request }) => {
    ours ??= request;
  });
  const stopSend = listen('client:sendHeaders', ({ request, socket }) => {
    // Under HTTP/2, others' requests share the socket.
    if (request === ours && socket?.alpnProtocol !== 'h2') released = socket?.unref();
  });
  // The pool gets its socket back as it gave it.
  const stopEnd = listen('request:trailers', ({ request }) => request === ours && released?.ref());
  const result = download();
  stopCreate();
  return result.finally(() => {
    stopSend();
    stopEnd();
  });
}

/** For a caller who waits for such a download, and must not be left by an exit. */
export function holdingProcess<T>(work: Promise<T>): Promise<T> {
  const timer = setTimeout(() => {}, LONGEST_TIMER_MS);
  return work.finally(() => clearTimeout(timer));
}
