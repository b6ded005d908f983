import type { Socket } from 'node:net';
import type { Connection } from './connection.js';

const LONGEST_INTERVAL_MS = 5000;

/** Nothing public shows the progress within one large write. Node's own socket timeout reads the same handle. */
interface Handle {
  readonly bytesWritten: number;
  readonly writeQueueSize: number;
}

/**
 * Cuts the connections that have bytes to send and have sent none for `timeout` ms. A socket's own timeout would not
 * do, since a client puts it off by sending. @returns a function that ends the watch.
 */
export function watchStalls(connections: () => Iterable<Connection>, timeout: number): () => void {
  if (timeout === 0) return () => {};
  const interval = Math.ceil(Math.min(timeout / 4, LONGEST_INTERVAL_MS));
  const stalls = new WeakMap<Socket, { readonly sent: number; waited: number }>();

  function check({ socket, transport }: Connection): void {
    const handle: Handle | null | undefined = Reflect.get(transport, '_handle');
    if (!handle?.writeQueueSize) return;
    const sent = handle.bytesWritten - handle.writeQueueSize;
    const stall = stalls.get(socket);
    if (stall?.sent !== sent) return void stalls.set(socket, { sent, waited: 0 });
    // Not by the clock, so that a pause of this process is not blamed on the client.
    stall.waited += interval;
    if (stall.waited < timeout) return;
    // A reset also frees what the system has buffered. It cannot follow an end().
    if (!socket.writableEnded) transport.resetAndDestroy();
    socket.destroy();
  }

  const timer = setInterval(() => {
    for (const connection of connections()) check(connection);
  }, interval).unref();
  return () => clearInterval(timer);
}
