import type { IncomingMessage, ServerResponse } from 'node:http';
import { Duplex } from 'node:stream';
import { onAbort } from '@tenon/core/support';
import { incomingOf, type RequestParts } from './incoming.js';
import { Outgoing } from './outgoing.js';

/** It carries no bytes. It is there for those who ask a request's socket for its address, or whether it is open. */
class StandInSocket extends Duplex {
  readonly remoteAddress: string | undefined;

  constructor(remoteAddress: string | undefined, isEncrypted: boolean) {
    super();
    this.remoteAddress = remoteAddress;
    if (isEncrypted) Object.assign(this, { encrypted: true });
  }

  override _read(): void {}

  setTimeout(): this {
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }
}

/** Node's request and response for a Fetch `Request`. No HTTP text is written or parsed between them. */
export class Bridge {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Kept, since the signal of a `Request` that is collected no longer follows the one it was given. */
  readonly #source: RequestParts;
  readonly #outgoing: Outgoing;

  constructor(source: RequestParts, remoteAddress: string | undefined) {
    const url = new URL(source.url);
    const socket = new StandInSocket(remoteAddress, url.protocol === 'https:');
    this.#source = source;
    this.request = incomingOf(source, url, socket, (error) => this.#outgoing.cut(error));
    this.#outgoing = new Outgoing(this.request, socket);
    this.response = this.#outgoing.response;
    // Deno's server runs no `nextTick` callback, which streams live on, until something else wakes the event loop.
    if (process.versions.deno) setTimeout(() => {});
    socket.on('error', () => {}).once('close', () => this.response.destroyed || this.response.destroy());
  }

  /** From now on, the response breaks off when the request's signal fires. */
  followSignal(): void {
    const { signal } = this.#source;
    const forget = onAbort(signal, (reason) => this.#outgoing.cut(reason));
    this.response.once('close', () => forget?.());
  }

  /** Resolves once the head is written, and rejects if the response breaks off before that. Ask before writing. */
  answer(): Promise<Response> {
    return new Promise((resolve, reject) => {
      this.#outgoing.receiver = { resolve, reject };
    });
  }

  /** Leaves the last `answer()` unsettled, since someone else will give the `Response`. */
  dropAnswer(): void {
    this.#outgoing.receiver = undefined;
  }
}
