import type { SpanParent, Token } from '@tenon/core';
import { type Acknowledger, Settlement } from './flow/settlement.js';

/**
 * A payload with its metadata and its acknowledgement. It is immutable. Its copies share one acknowledgement, and only
 * the first `ack` or `nack` counts.
 */
export interface Message<T = unknown> {
  readonly payload: T;
  /** Returns the metadata that is stored under a token, such as `IncomingKafkaMetadata`. */
  metadata<M>(key: Token<M>): M | undefined;
  /** Returns a copy with another payload. Acknowledging the copy acknowledges this message. */
  withPayload<U>(payload: U): Message<U>;
  /** Returns a copy that has `value` under the token `key`. */
  withMetadata<M>(key: Token<M>, value: NoInfer<M>): Message<T>;
  /** Reports that the message has been handled, so that its broker can forget it. */
  ack(): Promise<void>;
  /** Reports that handling has failed. The sender's promise rejects, or the channel's failure strategy applies. */
  nack(reason: unknown): Promise<void>;
}

/** Callbacks by which the creator of a message learns its outcome. At most one is called, once. */
export interface MessageOptions {
  /** Called when the message has been handled. */
  ack?(): unknown;
  /** Called with the error when handling the message has failed. */
  nack?(reason: unknown): unknown;
}

/**
 * Wraps a payload in a `Message`, so that you can add metadata or learn its outcome. An emitter takes either.
 *
 * @example
 * await orders.send(createMessage(order).withMetadata(OrderKey, order.customer));
 */
export function createMessage<T>(payload: T, options: MessageOptions = {}): Message<T> {
  const acknowledger: Acknowledger = {
    async ack() {
      await options.ack?.();
    },
    async nack(reason) {
      await options.nack?.(reason);
    },
  };
  return new Envelope(payload, new Settlement(acknowledger));
}

/** A list that copies share, newest first. */
export interface Metadata {
  readonly key: Token<unknown>;
  readonly value: unknown;
  readonly older?: Metadata | undefined;
}

/** A message, with what only the channels see of it. */
export class Envelope<T = unknown> implements Message<T> {
  readonly payload: T;
  readonly #settlement: Acknowledger;
  readonly #entries: Metadata | undefined;
  readonly #trace: SpanParent | undefined;

  constructor(payload: T, settlement: Acknowledger, entries?: Metadata, trace?: SpanParent) {
    this.payload = payload;
    this.#settlement = settlement;
    this.#entries = entries;
    this.#trace = trace;
    Object.freeze(this);
  }

  get settlement(): Acknowledger {
    return this.#settlement;
  }

  get entries(): Metadata | undefined {
    return this.#entries;
  }

  /** The span under which it was sent. */
  get trace(): SpanParent | undefined {
    return this.#trace;
  }

  metadata<M>(key: Token<M>): M | undefined {
    let entry = this.#entries;
    while (entry && entry.key !== key) entry = entry.older;
    return entry?.value as M | undefined;
  }

  withPayload<U>(payload: U): Envelope<U> {
    return new Envelope(payload, this.#settlement, this.#entries, this.#trace);
  }

  withMetadata<M>(key: Token<M>, value: M): Envelope<T> {
    return new Envelope(this.payload, this.#settlement, { key, value, older: this.#entries }, this.#trace);
  }

  withSettlement(settlement: Acknowledger): Envelope<T> {
    return new Envelope(this.payload, settlement, this.#entries, this.#trace);
  }

  async ack(): Promise<void> {
    await this.#settlement.ack();
  }

  async nack(reason: unknown): Promise<void> {
    await this.#settlement.nack(reason);
  }
}
