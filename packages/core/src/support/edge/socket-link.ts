import type { EventEmitter } from 'node:events';
import type { Principal } from '../../contract/access.js';
import { LONGEST_TIMER_MS } from '../async.js';
import type { SocketLimits } from './socket-settings.js';

/** As much of a `WebSocket` of ws as is used. Core depends on no library, so each package brings its own. */
export interface WsSocket extends Pick<EventEmitter, 'on'> {
  readonly protocol: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  readonly isPaused: boolean;
  send(data: string | Uint8Array, options: { binary: boolean }): void;
  ping(): void;
  pause(): void;
  resume(): void;
  close(code: number, reason: string): void;
  terminate(): void;
}

/** The connection beneath it. */
export interface Wire {
  readonly bytesRead: number;
  readonly writableNeedDrain: boolean;
  on(event: 'drain', listener: () => void): unknown;
}

/** Why a connection ended. It is a metric's label, so the list is short. */
export type CloseCause = 'client' | 'handler' | 'stop' | 'expired' | 'invalid' | 'failed' | 'slow' | 'dead';

export interface Closing {
  readonly code: number;
  readonly reason: string;
  readonly cause: CloseCause;
}

const OPEN = 1;
const TEXT = { binary: false };
const BINARY = { binary: true };
const MAX_REASON_BYTES = 123;

/** An open WebSocket within its limits: it is closed if it reads too slowly, falls silent, or outlives its token. */
export class SocketLink {
  /** Resolves once the connection has ended, with what the side that ended it said. */
  readonly closed: Promise<Closing>;
  readonly #socket: WsSocket;
  readonly #wire: Wire;
  readonly #limits: SocketLimits;
  #closing: Closing | undefined;
  #hasEnded = false;
  /** How much had been read at the last ping. Whatever comes after shows that the peer lives. */
  #readAtPing = -1;
  #expiry: NodeJS.Timeout | undefined;
  #cutOff: NodeJS.Timeout | undefined;
  #drain: { readonly done: Promise<void>; readonly resolve: () => void } | undefined;

  constructor(socket: WsSocket, wire: Wire, limits: SocketLimits) {
    this.#socket = socket;
    this.#wire = wire;
    this.#limits = limits;
    // Timers run before sockets are read, so after a pause of the process an answer may be there but unseen.
    const pings = setInterval(() => setImmediate(() => this.#ping()), limits.pingInterval).unref();
    wire.on('drain', () => this.#endDrain());
    socket.on('error', (error: Error & { code?: string }) => {
      // ws has sent its own close frame by now.
      const code = { WS_ERR_UNSUPPORTED_MESSAGE_LENGTH: 1009, WS_ERR_INVALID_UTF8: 1007 }[error.code ?? ''];
      this.#begin({ code: code ?? 1002, reason: error.message, cause: 'invalid' });
    });
    this.closed = new Promise((resolve) => {
      socket.on('close', (code: number, reason: Buffer) => {
        this.#hasEnded = true;
        clearInterval(pings);
        clearTimeout(this.#expiry);
        clearTimeout(this.#cutOff);
        this.#endDrain();
        resolve(this.#closing ?? { code, reason: reason.toString(), cause: 'client' });
      });
    });
  }

  /** The subprotocol that was agreed on, or an empty text. */
  get protocol(): string {
    return this.#socket.protocol;
  }

  get isOpen(): boolean {
    return this.#socket.readyState === OPEN;
  }

  /** Why this side has closed it, if it has. */
  get cause(): CloseCause | undefined {
    return this.#closing?.cause;
  }

  get bufferedAmount(): number {
    return this.#socket.bufferedAmount;
  }

  onMessage(listener: (data: Buffer, isBinary: boolean) => void): void {
    this.#socket.on('message', listener);
  }

  /** Tells whether the message was taken. Text may be given as its bytes. */
  send(data: string | Uint8Array, isBinary = false): boolean {
    if (!this.isOpen) return false;
    if (this.#socket.bufferedAmount > this.#limits.maxSendBuffer) {
      this.close(1013, 'The client reads too slowly.', 'slow');
      return false;
    }
    this.#socket.send(data, isBinary ? BINARY : TEXT);
    return true;
  }

  /** If the client is behind, a promise that resolves once it has caught up or the connection closes. */
  drained(): Promise<void> | undefined {
    if (!this.isOpen || !this.#wire.writableNeedDrain) return undefined;
    if (!this.#drain) {
      let resolve = (): void => {};
      const done = new Promise<void>((settle) => {
        resolve = settle;
      });
      this.#drain = { done, resolve };
    }
    return this.#drain.done;
  }

  /** Stops reading, so that TCP holds the client back. */
  pause(): void {
    this.#socket.pause();
  }

  resume(): void {
    if (!this.#socket.isPaused) return;
    this.#readAtPing = -1;
    this.#socket.resume();
  }

  /** Closes with `code` at the time of the caller's `exp` claim, if there is one. */
  expireWith(principal: Principal | undefined, code: number): void {
    const exp = principal?.claims.exp;
    if (typeof exp !== 'number' || this.#hasEnded) return;
    const left = exp * 1000 - Date.now();
    if (left <= 0) this.close(code, 'The token has expired.', 'expired');
    else this.#expiry = setTimeout(() => this.expireWith(principal, code), Math.min(left, LONGEST_TIMER_MS)).unref();
  }

  /** A reason that is too long for the frame is shortened. A client that does not answer in time is cut. */
  close(code: number, reason: string, cause: CloseCause): void {
    if (this.isOpen) {
      const short = shortened(reason);
      this.#socket.close(code, short);
      this.#begin({ code, reason: short, cause });
    } else {
      // A client can begin to close, and then keep the connection.
      this.#begin(undefined);
    }
  }

  #begin(closing: Closing | undefined): void {
    if (this.#hasEnded) return;
    this.#closing ??= closing;
    this.#cutOff ??= setTimeout(() => this.#socket.terminate(), this.#limits.closeTimeout);
    this.#endDrain();
  }

  #ping(): void {
    if (!this.isOpen) return;
    // While nothing is read, no answer can be.
    if (this.#wire.bytesRead === this.#readAtPing && !this.#socket.isPaused) {
      this.#closing = { code: 1006, reason: 'The client did not answer a ping.', cause: 'dead' };
      this.#socket.terminate();
      return;
    }
    this.#readAtPing = this.#wire.bytesRead;
    this.#socket.ping();
  }

  #endDrain(): void {
    this.#drain?.resolve();
    this.#drain = undefined;
  }
}

function shortened(reason: string): string {
  return reason.slice(0, new TextEncoder().encodeInto(reason, new Uint8Array(MAX_REASON_BYTES)).read);
}

// An alias, since the built declarations would offer a re-exported class as a value, which the build does not have.
/** One accepted WebSocket, with its bounds on sending and its pings. */
export type OpenLink = SocketLink;
