import { type IncomingMessage, type OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { detached, TenonError } from '@tenon/core';
import { linesOf, setOwn } from './incoming.js';

/** As much as a socket would take before it made the writer wait. */
const BUFFERED_BYTES = 65_536;
const OF_THE_CONNECTION = ['connection', 'keep-alive', 'transfer-encoding'];
const WITHOUT_BODY = [204, 205, 304];

const FRESH = {
  headersSent: false,
  finished: false,
  writableEnded: false,
  writableFinished: false,
  writableNeedDrain: false,
  destroyed: false,
  closed: false,
};

interface Receiver {
  resolve(response: Response): void;
  reject(reason: unknown): void;
}

const cutShort = (why: string): TenonError => new TenonError('TENON_REST_RESPONSE_CUT', `The response ${why}.`);

/** What is written to `response` becomes a Fetch `Response`. Node's class keeps the headers, and does nothing else. */
export class Outgoing {
  readonly response: ServerResponse;
  /** It gets the `Response` once. Without one, what is written is dropped. */
  receiver: Receiver | undefined;
  readonly #request: IncomingMessage;
  readonly #socket: Duplex;
  #body: ReadableStreamDefaultController<Uint8Array> | undefined;
  #written = 0;
  /** The callbacks of the writes that found no room. */
  readonly #waiting: ((error?: Error) => void)[] = [];

  constructor(request: IncomingMessage, socket: Duplex) {
    this.#request = request;
    this.#socket = socket;
    // Its own members, since Express gives a response another prototype.
    this.response = setOwn(setOwn(new ServerResponse(request), FRESH), {
      socket,
      writeHead: (status: number, ...more: unknown[]) => this.#writeHead(status, more.at(-1)),
      _implicitHeader: () => this.#implyHead(),
      flushHeaders: () => this.#openBody(),
      writeContinue: () => {},
      write: (...args: unknown[]) => this.#write(args),
      end: (...args: unknown[]) => this.#end(args),
      destroy: (error?: unknown) => this.cut(error ?? cutShort('was cut off')),
    });
  }

  /** Breaks the response off, unless it is complete. */
  cut(reason: unknown): ServerResponse {
    if (this.response.destroyed || this.response.writableEnded) return this.response;
    Object.assign(this.response, { destroyed: true });
    this.#takeReceiver()?.reject(reason);
    // Bun's server cancels the body just after it has fired the signal, and ends the process if that has failed by then.
    if (process.versions.bun) setTimeout(() => this.#body?.error(reason));
    else this.#body?.error(reason);
    // As from a socket, those who hear of it must not find themselves in the call of whoever gave up.
    detached(() => queueMicrotask(() => this.#close()));
    return this.response;
  }

  #writeHead(status: number, headers: unknown): ServerResponse {
    const { response } = this;
    if (response.headersSent) throw cutShort('has its head already');
    if (Array.isArray(headers)) {
      const flat: string[] = Array.isArray(headers[0]) ? headers.flat() : headers;
      for (let at = 0; at < flat.length; at += 2) response.appendHeader(flat[at] as string, flat[at + 1] as string);
    } else if (typeof headers === 'object') {
      for (const [name, value] of Object.entries((headers ?? {}) as OutgoingHttpHeaders)) {
        if (value !== undefined) response.setHeader(name, value);
      }
    }
    return Object.assign(response, { statusCode: status, headersSent: true });
  }

  /** Through the response, so that middleware that waits for the head hears of it. */
  #implyHead(): void {
    if (!this.response.headersSent) this.response.writeHead(this.response.statusCode);
  }

  get #hasBody(): boolean {
    return this.#request.method !== 'HEAD' && !WITHOUT_BODY.includes(this.response.statusCode);
  }

  #takeReceiver(): Receiver | undefined {
    const { receiver } = this;
    this.receiver = undefined;
    return receiver;
  }

  #deliver(receiver: Receiver | undefined, body: Uint8Array | ReadableStream | undefined): void {
    const headers = linesOf(this.response.getHeaders()).filter(([name]) => !OF_THE_CONNECTION.includes(name));
    try {
      receiver?.resolve(new Response(this.#hasBody ? body : null, { status: this.response.statusCode, headers }));
    } catch (error) {
      receiver?.reject(error);
    }
  }

  #openBody(): void {
    this.#implyHead();
    if (!this.receiver || !this.#hasBody) return;
    const source = {
      start: (controller: ReadableStreamDefaultController<Uint8Array>): void => {
        this.#body = controller;
      },
      pull: (): void => {
        if (this.response.writableNeedDrain) detached(() => this.#drain());
      },
      cancel: (reason: unknown): void => {
        this.#body = undefined;
        this.cut(reason);
      },
    };
    const room = new ByteLengthQueuingStrategy({ highWaterMark: BUFFERED_BYTES });
    this.#deliver(this.#takeReceiver(), new ReadableStream<Uint8Array>(source, room));
  }

  #drain(): void {
    Object.assign(this.response, { writableNeedDrain: false });
    this.#callBack();
    if (!this.response.writableEnded) this.response.emit('drain');
  }

  #callBack(error?: Error): void {
    for (const done of this.#waiting.splice(0)) process.nextTick(done, error);
  }

  #bytesOf([chunk, encoding]: unknown[], isLast: boolean): Uint8Array | undefined {
    const charset = typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8';
    const bytes =
      typeof chunk === 'string' ? Buffer.from(chunk, charset) : chunk instanceof Uint8Array ? chunk : undefined;
    this.#written += bytes?.length ?? 0;
    const stated = this.response.strictContentLength && this.#hasBody && this.response.getHeader('content-length');
    if (stated && (isLast ? this.#written !== Number(stated) : this.#written > Number(stated))) {
      throw cutShort(`has ${this.#written} bytes, but its Content-Length is ${stated}`);
    }
    return bytes?.length ? bytes : undefined;
  }

  /** A copy, since the writer may use its buffer again, and the reader may transfer what it gets. */
  #enqueue(bytes: Uint8Array | undefined): void {
    if (bytes) this.#body?.enqueue(new Uint8Array(bytes));
  }

  #write(args: unknown[]): boolean {
    const { response } = this;
    const done = args.at(-1);
    if (typeof done === 'function') this.#waiting.push(done as () => void);
    if (response.destroyed || response.writableEnded) {
      this.#callBack(cutShort('is over'));
      return false;
    }
    this.#openBody();
    this.#enqueue(this.#bytesOf(args, false));
    const isFull = (this.#body?.desiredSize ?? 1) <= 0;
    if (isFull) Object.assign(response, { writableNeedDrain: true });
    else this.#callBack();
    return !isFull;
  }

  #end(args: unknown[]): ServerResponse {
    const { response } = this;
    if (response.destroyed || response.writableEnded) return response;
    this.#implyHead();
    const bytes = this.#bytesOf(args, true);
    const done = args.at(-1);
    if (typeof done === 'function') response.once('finish', done as () => void);
    Object.assign(response, { finished: true, writableEnded: true });
    queueMicrotask(() => {
      // Spans and metrics are recorded first, so that whoever has the whole answer can flush or read them.
      Object.assign(response, { writableFinished: true }).emit('finish');
      this.#close();
      this.#enqueue(bytes);
      this.#body?.close();
      if (this.receiver) this.#deliver(this.#takeReceiver(), bytes);
    });
    return response;
  }

  #close(): void {
    this.#callBack(this.response.writableFinished ? undefined : cutShort('was cut off'));
    Object.assign(this.response, { destroyed: true, closed: true }).emit('close');
    this.#request.destroy();
    this.#socket.destroy();
  }
}
