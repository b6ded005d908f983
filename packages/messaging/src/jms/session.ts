import { connect, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { serverNameOf, writeWithOthers } from '../connectors/sockets.js';
import { badPayload, brokerError } from '../errors.js';
import { ACTIVEMQ, ARTEMIS, type Dialect } from './dialects.js';
import { type Body, encodeFrame, type Frame, FrameReader, type Headers } from './frames.js';
import type { SessionOptions } from './options.js';

interface Request {
  /** Artemis refuses a subscription without naming its receipt. */
  readonly mayBeRefusedUnnamed: boolean;
  resolve(): void;
  reject(reason: unknown): void;
}

const MISSED_HEARTBEATS = 3;
const GOODBYE_MS = 5000;

/** One STOMP connection. */
export class Session {
  dialect: Dialect = ACTIVEMQ;
  /** Whether a NACK moves a message to the broker's dead letters. Artemis takes it for an ACK. */
  keepsNacked = false;
  readonly #options: SessionOptions;
  readonly #signal: AbortSignal;
  readonly #lost: (reason: unknown) => void;
  readonly #socket: Socket;
  readonly #closed: Promise<unknown>;
  readonly #receipts = new Map<string, Request>();
  readonly #subscribers = new Map<string, (frame: Frame) => void>();
  #onConnected: (() => void) | undefined;
  /** First for the connect timeout, and then for the heartbeat. */
  #timer: NodeJS.Timeout | undefined;
  #silentMs = 0;
  #count = 0;
  /** A refused acknowledgement names no receipt either. */
  #hasAcknowledged = false;

  constructor(options: SessionOptions, signal: AbortSignal, lost: (reason: unknown) => void) {
    const { host, port, tls } = options;
    this.#options = options;
    this.#signal = signal;
    this.#lost = lost;
    this.#socket = tls ? connectSecurely({ host, port, ...serverNameOf(host), ...tls }) : connect({ host, port });
    this.#socket.setNoDelay().on('error', lost).on('data', this.#reader());
    this.#closed = new Promise((resolve) => this.#socket.once('close', resolve)).then(() => {
      clearTimeout(this.#timer);
      lost(brokerError('The broker closed the connection.'));
      const error = brokerError('The connection ended before the broker had answered.');
      for (const { reject } of this.#receipts.values()) reject(error);
    });
  }

  /** Once it is over, the broker takes back all that was not acknowledged. */
  get isOver(): boolean {
    return this.#signal.aborted;
  }

  async open(): Promise<this> {
    const { host, username, password, clientId, heartbeatMs, connectTimeoutMs } = this.#options;
    const silent = (): void => this.#lost(brokerError(`No STOMP broker answered within ${connectTimeoutMs} ms.`));
    this.#timer = setTimeout(silent, connectTimeoutMs);
    // It promises fewer heartbeats than it sends, since ActiveMQ forgives no late one.
    const beats = `${heartbeatMs * MISSED_HEARTBEATS},${heartbeatMs}`;
    const identity = { login: username, passcode: password, 'client-id': clientId };
    try {
      await new Promise<void>((resolve, reject) => {
        this.#onConnected = resolve;
        this.#signal.addEventListener('abort', () => reject(this.#signal.reason));
        this.#write('CONNECT', { 'accept-version': '1.2', host, 'heart-beat': beats, ...identity });
      });
      return this;
    } catch (error) {
      await this.close(false);
      throw error;
    }
  }

  /** The broker's receipt for the goodbye shows that it has read every acknowledgement. */
  async close(isOrderly: boolean): Promise<void> {
    const end = (): void => void this.#socket.destroy();
    const timer = setTimeout(end, GOODBYE_MS);
    if (isOrderly) this.request('DISCONNECT', {}).then(end, end);
    else end();
    await this.#closed;
    clearTimeout(timer);
  }

  /** `id` is for unsubscribing. */
  subscribe(headers: Headers, onMessage: (frame: Frame) => void): { id: string; subscribed: Promise<void> } {
    const id = `${++this.#count}`;
    this.#subscribers.set(id, onMessage);
    const subscribed = this.request('SUBSCRIBE', { ...headers, id, ack: 'client-individual' });
    return { id, subscribed };
  }

  /** Resolves on the broker's receipt. */
  request(command: string, headers: Headers, body?: Body): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.#socket.writable) throw brokerError('The connection has ended.');
      const receipt = `${++this.#count}`;
      this.#write(command, { ...headers, receipt }, body);
      const mayBeRefusedUnnamed = command === 'SUBSCRIBE' && this.dialect === ARTEMIS && !this.#hasAcknowledged;
      this.#receipts.set(receipt, { resolve, reject, mayBeRefusedUnnamed });
    });
  }

  answer(command: 'ACK' | 'NACK', id: string): void {
    this.#hasAcknowledged = true;
    if (!this.isOver) this.#write(command, { id });
  }

  #write(command: string, headers: Headers, body?: Body): void {
    const bytes = encodeFrame(command, headers, body);
    const limit = this.#options.maxFrameSize;
    if (bytes.length > limit)
      throw badPayload(`The message has ${bytes.length} bytes, and "max-frame-size" is ${limit}.`);
    if (this.#socket.writable) writeWithOthers(this.#socket, bytes);
  }

  #reader(): (chunk: Buffer) => void {
    const reader = new FrameReader(this.#options.maxFrameSize);
    return (chunk) => {
      this.#silentMs = 0;
      try {
        for (const frame of reader.read(chunk)) this.#receive(frame);
      } catch (error) {
        this.#lost(error);
        this.#socket.destroy();
      }
    };
  }

  #receive(frame: Frame): void {
    const { command, headers } = frame;
    if (command === 'CONNECTED') this.#connected(headers);
    else if (command === 'RECEIPT') this.#answered(headers)?.resolve();
    else if (command !== 'MESSAGE') this.#refused(frame);
    else if (!this.isOver) this.#subscribers.get(headers.subscription ?? '')?.(frame);
  }

  #answered(headers: Headers): Request | undefined {
    // The broker answers in order.
    const [oldestId, oldest] = this.#receipts.entries().next().value ?? [];
    const id = headers['receipt-id'] ?? (oldest?.mayBeRefusedUnnamed ? oldestId : undefined) ?? '';
    const request = this.#receipts.get(id);
    this.#receipts.delete(id);
    return request;
  }

  #refused({ headers, body }: Frame): void {
    const request = this.#answered(headers);
    const error = brokerError(`The broker refuses: ${(headers.message ?? body.toString()).slice(0, 1000)}`);
    // A broker that is shutting down refuses everything, which is no fault of the request.
    if (!request || /^\S*(BrokerStopped|TransportDisposed)/.test(body.toString('utf8', 0, 200))) this.#lost(error);
    request?.reject(error);
  }

  #connected({ version, server = '', 'heart-beat': beats = '0' }: Headers): void {
    if (version !== '1.2') this.#lost(brokerError('The broker does not speak STOMP 1.2.'));
    if (server.startsWith('ActiveMQ-Artemis')) this.dialect = ARTEMIS;
    this.keepsNacked = server.startsWith('ActiveMQ/');
    const { heartbeatMs } = this.#options;
    const promised = Number.parseInt(beats, 10);
    const patience = promised > 0 ? Math.max(promised, heartbeatMs) * MISSED_HEARTBEATS : Infinity;
    clearTimeout(this.#timer);
    this.#timer = setInterval(() => {
      this.#silentMs += heartbeatMs;
      if (this.#silentMs > patience) this.#lost(brokerError(`The broker has sent no heartbeat for ${patience} ms.`));
      else if (this.#socket.writable) this.#socket.write('\n');
    }, heartbeatMs);
    this.#onConnected?.();
  }
}
