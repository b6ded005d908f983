import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Arrival } from './arrival.js';
import { closeIfLast, lingerOnClose } from './last-answer.js';
import type { Pipeline } from './pipeline.js';
import { afterDelay, afterReading } from './real-timers.js';

/** A client that always has a request under way could otherwise put its last answer off for good. */
const LONGEST_PUT_OFF_MS = 1000;
/** What a handshake gets once its connection is to close, however busily the client sends. */
const LAST_HANDSHAKE = { steps: 20, ms: 50 };

/** One client's connection, and the ways to end it that lose no request. */
export class Connection {
  /** The TCP socket. */
  readonly transport: Socket;
  /** The one that requests have. Under TLS, it differs from `transport` once the handshake is done. */
  socket: Socket;
  readonly openedAt: number = performance.now();
  /** Made when the client first sends a request ahead of an answer. */
  pipeline: Pipeline | undefined;
  #state: 'handshake' | 'http' | 'upgraded';
  #latest: ServerResponse | undefined;
  #retiredAt: number | undefined;
  #hasSaidClose = false;
  /** When it last fell idle, or was retired if that is later. It is kept up only from then on. */
  #idleSince = 0;
  #onIdle: (() => void) | undefined;

  constructor(socket: Socket, isTls: boolean) {
    this.transport = socket;
    this.socket = socket;
    this.#state = isTls ? 'handshake' : 'http';
  }

  get isIdle(): boolean {
    return this.#state !== 'upgraded' && (this.#latest?.writableFinished ?? true);
  }

  /** Whether no answer is under way, and none has said that it was the last. */
  get canUpgrade(): boolean {
    const isAssigned = this.#latest?.socket ?? Reflect.get(this.socket, '_httpMessage');
    return this.isIdle && !isAssigned && !this.#hasSaidClose;
  }

  noteSecured(socket: Socket): void {
    this.socket = socket;
    this.#state = 'http';
    this.#idleSince = performance.now();
    this.#onIdle?.();
  }

  noteUpgraded(): void {
    this.#state = 'upgraded';
    this.#latest = undefined;
  }

  /** @returns false if the connection ends before it could carry the answer. */
  take({ response, at }: Arrival): boolean {
    if (this.#retiredAt !== undefined) {
      const isPutOffEnough = at - this.#retiredAt > LONGEST_PUT_OFF_MS && this.#latest?.headersSent === false;
      if (this.#hasSaidClose || isPutOffEnough) return false;
      this.#closeAfter(response);
    }
    this.#latest = response;
    return true;
  }

  /** An idle connection would otherwise keep its last request and answer in memory, with their bodies. */
  forgetWhenSent(response: ServerResponse): void {
    if (response !== this.#latest) return;
    if (response.writableFinished) this.#latest = undefined;
    else response.once('finish', () => this.forgetWhenSent(response));
  }

  /** Makes its next answer the last, or with pipelining the answer to the last request that was read. */
  retire(): void {
    if (this.#retiredAt !== undefined) return;
    this.#retiredAt = performance.now();
    this.#idleSince = this.#retiredAt;
    const latest = this.#latest;
    if (!latest || this.isIdle) return;
    if (!latest.headersSent) return void this.#closeAfter(latest);
    latest.once('finish', () => {
      this.#idleSince = performance.now();
      this.#onIdle?.();
    });
  }

  /** Closes a retired connection once it has been idle for `grace` ms, since a request may be on its way until then. */
  closeWhenIdle(grace: number): void {
    const wait = (ms: number): void => {
      const { socket } = this;
      const { bytesRead } = socket;
      const close = (): void => {
        if (!this.isIdle || this.#hasSaidClose) return;
        if (socket.bytesRead === bytesRead) socket.destroy();
        else wait(grace);
      };
      // A request may have come while the process was too busy to read it.
      afterDelay(() => afterReading(close), ms).unref();
    };
    this.#onIdle = () => wait(Math.max(0, this.#idleSince + grace - performance.now()));
    if (this.#state === 'handshake') this.#cutHandshakeAfter(LAST_HANDSHAKE.steps);
    else if (this.isIdle) this.#onIdle();
  }

  /** In steps, so that a pause of this process is not blamed on the client. */
  #cutHandshakeAfter(steps: number): void {
    if (this.#state !== 'handshake' || this.transport.destroyed) return;
    if (steps === 0) this.transport.destroy();
    else afterDelay(() => this.#cutHandshakeAfter(steps - 1), LAST_HANDSHAKE.ms).unref();
  }

  #closeAfter(response: ServerResponse): void {
    closeIfLast(response, () => {
      if (response !== this.#latest) return false;
      this.#hasSaidClose = true;
      lingerOnClose(this.socket);
      return true;
    });
  }
}
