import { connect, type Socket } from 'node:net';

export const PATIENCE_MS = 1000;

export interface Outcome {
  readonly sentAt: number;
  readonly took: number;
  /** 0 if the client gave up, or the connection broke. */
  readonly status: number;
}

/**
 * Clients that hang up after a second. A request takes an idle connection, or else opens one. They use plain sockets,
 * so that ten times a server's capacity leaves them time to spare.
 */
export class Clients {
  readonly #idle: Socket[] = [];
  readonly #port: number;

  constructor(url: string) {
    this.#port = Number(new URL(url).port);
  }

  get(path: string): Promise<Outcome> {
    const sentAt = performance.now();
    const socket = this.#idle.pop() ?? this.#connect();
    return new Promise((resolve) => {
      let text = '';
      const end = (status: number): void => {
        clearTimeout(timer);
        socket.off('data', read).off('close', giveUp);
        if (status === 0 || /^connection: close/im.test(text)) socket.destroy();
        else this.#idle.push(socket);
        resolve({ sentAt, took: performance.now() - sentAt, status });
      };
      const read = (chunk: string): void => {
        text += chunk;
        const [head, length] = /^.*?content-length: (\d+).*?\r\n\r\n/is.exec(text) ?? [];
        if (head && text.length >= head.length + Number(length)) end(Number(text.slice(9, 12)));
      };
      const giveUp = (): void => end(0);
      const timer = setTimeout(giveUp, PATIENCE_MS);
      socket.on('data', read).on('close', giveUp).write(`GET ${path} HTTP/1.1\r\nhost: bench\r\n\r\n`);
    });
  }

  close(): void {
    for (const socket of this.#idle.splice(0)) socket.destroy();
  }

  #connect(): Socket {
    return connect({ port: this.#port, host: '127.0.0.1', noDelay: true })
      .setEncoding('latin1')
      .on('error', () => {});
  }
}
