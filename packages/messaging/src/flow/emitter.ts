import { badPayload, closed, dropped, OverflowError } from '../errors.js';
import { entering } from '../identity.js';
import { Envelope, type Message } from '../message.js';
import type { Channel, Stage, Upstream } from './channel.js';
import { Queue } from './queue.js';
import { sentNow } from './request-ids.js';
import type { Acknowledger } from './settlement.js';
import { WaitingLine } from './waiting-line.js';

export const OVERFLOWS = ['BUFFER', 'UNBOUNDED_BUFFER', 'THROW_EXCEPTION', 'FAIL', 'DROP', 'LATEST', 'NONE'] as const;
export type Overflow = (typeof OVERFLOWS)[number];

/** Sends to a channel from ordinary code. */
export interface ChannelEmitter<T = unknown> {
  /** Whether there is room for a `send` right now. The answer holds only until your next `await`. */
  readonly hasRequests: boolean;
  /**
   * Resolves when the message is acknowledged, and rejects when it is nacked. The promise may be ignored.
   * @throws {OverflowError} at once, if there is no capacity.
   * @throws `TENON_MESSAGING_CLOSED` at once, if the channel does not run.
   */
  send(item: T | Message<T>): Promise<void>;
  /** Like `send`, but waits for room instead of throwing. Await it, since each waiting call holds its message. */
  sendWhenReady(
    item: T | Message<T>,
    options?: {
      /** Cancels the wait for room, and nothing after that. */
      signal?: AbortSignal | undefined;
    },
  ): Promise<void>;
  /** Delivers what is buffered, then ends the channel. */
  complete(): void;
  /** Fails the channel, and nacks what is buffered. */
  fail(reason: unknown): void;
}

/** A consumer that never acknowledges must not make the list of unsettled sends grow for ever. */
const MOST_UNSETTLED = 10_000;

/** The promise of one send, and the acknowledgement that its message came with. */
class Receipt implements Acknowledger {
  readonly #unsettled: Set<Receipt>;
  readonly #own: Acknowledger | undefined;
  #resolve!: () => void;
  #reject!: (reason: unknown) => void;
  readonly promise = new Promise<void>((resolve, reject) => {
    this.#resolve = resolve;
    this.#reject = reject;
  });

  constructor(unsettled: Set<Receipt>, item: unknown) {
    this.#unsettled = unsettled;
    this.#own = item instanceof Envelope ? item.settlement : undefined;
  }

  ack(): Promise<void> | undefined {
    this.#unsettled.delete(this);
    this.#resolve();
    return this.#own?.ack();
  }

  nack(reason: unknown): Promise<void> | undefined {
    this.reject(reason);
    return this.#own?.nack(reason);
  }

  reject(reason: unknown): void {
    this.#unsettled.delete(this);
    this.promise.catch(() => {});
    this.#reject(reason);
  }
}

export class Emitter implements ChannelEmitter, Upstream, Stage {
  readonly channel: Channel;
  readonly #overflow: Overflow;
  readonly #size: number;
  readonly #buffer = new Queue<Envelope>();
  /** Sends that wait for capacity. */
  readonly #waiting = new WaitingLine<Envelope>(({ settlement }, reason) => {
    (settlement as Receipt).reject(reason);
    this.#endIfDone();
  });
  readonly #unsettled = new Set<Receipt>();
  #state: 'new' | 'open' | 'completed' = 'new';

  constructor(channel: Channel, overflow: Overflow, bufferSize: number) {
    const sizes: Partial<Record<Overflow, number>> = {
      BUFFER: bufferSize,
      LATEST: 1,
      UNBOUNDED_BUFFER: Infinity,
      NONE: Infinity,
    };
    this.channel = channel;
    this.#overflow = overflow;
    this.#size = sizes[overflow] ?? 0;
    channel.addUpstream(this);
  }

  get isBusy(): boolean {
    // With nobody reading, waiting would not empty the buffer.
    return this.#held > 0 && this.channel.receivers.length > 0;
  }

  get hasRequests(): boolean {
    return this.#state === 'open' && !this.channel.ending && this.#hasCapacity;
  }

  get #held(): number {
    return this.#buffer.length + this.#waiting.length;
  }

  get #hasCapacity(): boolean {
    return this.#waiting.length === 0 && this.#buffer.length < this.#size + this.channel.demand;
  }

  start(): void {
    if (this.#state === 'new') this.#state = 'open';
  }

  send(item: unknown): Promise<void> {
    const receipt = new Receipt(this.#unsettled, item);
    const envelope = this.#wrap(item, receipt);
    if (this.#hasCapacity) this.#accept(envelope);
    else this.#overflowWith(envelope);
    return receipt.promise;
  }

  sendWhenReady(item: unknown, options?: { signal?: AbortSignal | undefined }): Promise<void> {
    const signal = options?.signal;
    const receipt = new Receipt(this.#unsettled, item);
    const envelope = this.#wrap(item, receipt);
    if (signal?.aborted) receipt.reject(signal.reason);
    else if (this.#hasCapacity) this.#accept(envelope);
    else this.#waiting.push(envelope, signal);
    return receipt.promise;
  }

  complete(): void {
    this.#state = 'completed';
    this.#endIfDone();
  }

  fail(reason: unknown): void {
    this.channel.fail(reason);
  }

  take(): Envelope | undefined {
    const admitted = this.#waiting.shift();
    if (admitted) this.#buffer.push(admitted);
    const envelope = this.#buffer.shift();
    if (envelope) this.#track(envelope);
    // Later, since the message must pass before the channel ends.
    if (this.#state === 'completed' && this.#held === 0) queueMicrotask(() => this.#endIfDone());
    return envelope;
  }

  cancel(reason: unknown): void {
    const held = [...this.#buffer.clear(), ...this.#waiting.clear()];
    for (const envelope of held) this.channel.nack(envelope, reason);
  }

  abandon(): void {
    const error = closed(this.channel.name, 'has stopped');
    for (const settlement of this.#unsettled) this.channel.nack({ settlement }, error);
  }

  #track({ settlement }: Envelope): void {
    if (this.#unsettled.size < MOST_UNSETTLED) this.#unsettled.add(settlement as Receipt);
  }

  #wrap(item: unknown, receipt: Receipt): Envelope {
    const { name, ending, spans } = this.channel;
    if (item === null || item === undefined) throw badPayload(`${item} cannot be sent to the channel "${name}".`);
    if (ending) throw ending.error;
    if (this.#state !== 'open') throw closed(name, this.#state === 'new' ? 'has not started' : 'has completed');
    if (!(item instanceof Envelope)) return new Envelope(item, receipt, sentNow(), spans?.current());
    return new Envelope(item.payload, receipt, sentNow(entering(item.entries)), spans?.current());
  }

  #accept(envelope: Envelope): void {
    const channel = this.channel;
    if (this.#overflow === 'NONE' && this.#held === 0 && channel.receivers.length > 0) {
      this.#track(envelope);
      channel.pass(envelope);
    } else {
      this.#buffer.push(envelope);
      channel.flow();
    }
  }

  #overflowWith(envelope: Envelope): void {
    const channel = this.channel;
    if (this.#overflow === 'DROP' || this.#overflow === 'LATEST') {
      const older = this.#overflow === 'LATEST' ? this.#buffer.shift() : undefined;
      if (older) this.#buffer.push(envelope);
      channel.nack(older ?? envelope, dropped(channel.name, 'had no demand'));
      return;
    }
    const error = new OverflowError(channel.name, this.#size, channel.limit);
    if (this.#overflow !== 'FAIL') throw error;
    channel.fail(error);
    channel.nack(envelope, error);
  }

  #endIfDone(): void {
    if (this.#state === 'completed' && this.#held === 0) this.channel.removeUpstream(this);
  }
}
