import { connect, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import type { ISocketFactory } from 'kafkajs';
import { serverNameOf } from '../connectors/sockets.js';

const KEEP_ALIVE_MS = 60_000;

/** One kafkajs client's sockets. kafkajs cannot cancel a request or a retry, and does not say when a socket closes. */
export class Sockets {
  isClosed = false;
  onLastClosed: (() => void) | undefined;
  readonly #open = new Set<Socket>();

  readonly factory: ISocketFactory = ({ host, port, ssl, onConnect }) => {
    if (this.isClosed) throw new Error('The client has closed');
    const socket = ssl
      ? connectTls({ host, port, ...serverNameOf(host), ...Object(ssl) }, onConnect)
      : connect({ host, port }, onConnect);
    this.#open.add(socket);
    socket.once('close', () => {
      this.#open.delete(socket);
      if (this.#open.size === 0 && !this.isClosed) this.onLastClosed?.();
    });
    return socket.setKeepAlive(true, KEEP_ALIVE_MS).setNoDelay();
  };

  close(): void {
    this.isClosed = true;
    // Only an error makes kafkajs reject its requests and clear its timers.
    for (const socket of this.#open) socket.destroy(new Error('The client has closed'));
  }
}
