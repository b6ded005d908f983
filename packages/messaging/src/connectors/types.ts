import type { Logger, Settings, Token } from '@tenon/core';
import type { Message } from '../message.js';
import type { Attributes } from './attributes.js';

/**
 * Joins channels to a transport. `incoming` and `outgoing` run while the app plans: they read attributes and load a
 * driver, but open nothing. What they throw joins the start-up report.
 */
export interface Connector {
  /** What a channel's `connector` attribute says. It also answers to `smallrye-<name>`. */
  readonly name: string;
  /**
   * The attributes that it reads, besides those that every connector takes. Any other that is set gets a warning.
   * Without this, only one that looks like a slip for an attribute that was read gets one.
   */
  readonly attributeNames?:
    | {
        /** The attributes of an incoming channel. */
        readonly incoming?: readonly string[];
        /** The attributes of an outgoing channel. */
        readonly outgoing?: readonly string[];
      }
    | undefined;
  /** Prepares a channel that reads from the broker. Leave it out if the connector only sends. */
  incoming?(channel: ConnectorChannel): Source | Promise<Source>;
  /** Prepares a channel that writes to the broker. Leave it out if the connector only receives. */
  outgoing?(channel: ConnectorChannel): Sink | Promise<Sink>;
}

/** What a connector is told about the channel that it is to serve. */
export interface ConnectorChannel {
  readonly name: string;
  readonly attributes: Attributes;
  /** For keys outside the channel's own, such as `kafka.bootstrap.servers`. */
  readonly settings: Settings;
  /** It adds the channel's name, and masks the channel's secrets. */
  readonly logger: Logger;
  /**
   * Set on an outgoing channel that an outbox feeds. Its sink then uses the broker's confirmed delivery, refuses an attribute
   * that asks for less, and reconnects without limit, from the first attempt on.
   */
  readonly isOutbox?: boolean | undefined;
  /** One value for all of this connector's channels in this app that give the same key, in either direction. */
  shared<T>(key: string, create: () => T): T;
}

/** How a channel reports on its transport. Health follows it. Secrets in a reason are masked. */
export interface Link {
  connected(): void;
  /** It is trying again. Readiness is down, and an outgoing channel has no demand. */
  disconnected(reason: unknown): void;
  /** It has given up. The channel fails, liveness turns down, and `close` is called. */
  failed(reason: unknown): void;
}

/** One message from a broker. */
export interface Delivery {
  /** A `Message` here keeps its own metadata, and hears of the ack or nack too. */
  readonly payload: unknown;
  /** Found on the message under the source's `metadataKey`. */
  readonly metadata?: unknown;
  /** Where `traceparent`, `x-request-id`, `tenon-message-id` and `tenon-order-key` are looked for, if they are wanted. It may be a getter. */
  readonly headers?: Readonly<Record<string, string | undefined>> | undefined;
  /** An id that the sender put in a field of the broker's. It counts if it is a UUID and the headers have none. */
  readonly id?: string | undefined;
  /** The broker's own key, such as that of a Kafka record. It keeps the order of messages whose headers have no key. */
  readonly orderKey?: string | undefined;
  /** Set if it could not be decoded. It is then nacked in its turn, and reaches no consumer. */
  readonly error?: unknown;
  /** `false` if the broker does not deliver it again after a stop. A stop then ends its retries with a dead letter. */
  readonly isKept?: boolean | undefined;
  /** Whether the broker has taken it back and delivers it again, so that it need not be begun or retried. It must not throw. */
  isStale?(): boolean;
  /** Says that it waits for its turn or a retry, or is at work again, for a source that limits a call's time. It must not throw. */
  setWaiting?(isWaiting: boolean): void;
  /** Tells the broker that it is done with: once at most, in any order, and never after `close`. A failure is logged. */
  confirm(): unknown;
}

/** Where a source puts what it receives. */
export interface Inlet<D extends Delivery = Delivery> extends Link {
  /** Aborted when intake ends, on a stop or a failure. Acknowledgements may still come until `close`. */
  readonly signal: AbortSignal;
  /**
   * Queues a delivery, and never throws. Once intake has ended, deliveries are ignored and stay unconfirmed.
   * @returns false if the buffer is full or intake has ended: stop reading, and wait for `ready`.
   */
  deliver(delivery: D): boolean;
  /** Resolves when the buffer is no more than half full, or intake has ended. */
  ready(): Promise<void>;
  /** Forgets deliveries that still wait in the buffer, since the broker will send them again. */
  discard(isStale?: (delivery: D) => boolean): void;
  /** Nothing more will come. The channel completes once the buffer is empty. */
  complete(): void;
}

interface Transport {
  /** The topic or queue, for spans. */
  readonly destination?: string | undefined;
  /** `false` if the protocol has no headers, so that a message's id, key and trace do not travel. */
  readonly hasHeaders?: boolean | undefined;
  /** Further attributes for the span of one message, by OpenTelemetry's conventions. It must not throw. */
  spanAttributes?(message: Message<unknown>): Readonly<Record<string, string | number | boolean | undefined>>;
  /** Runs once, after `open`, on a stop or when the channel fails. It must end in bounded time, and leave nothing open. */
  close(): unknown;
}

/** A connector's end of an incoming channel. It reads from the broker, and passes each message to its `Inlet`. */
export interface Source<D extends Delivery = Delivery> extends Transport {
  readonly metadataKey?: Token<unknown> | undefined;
  /** How many deliveries wait for the consumer before `deliver` gives false. The default is 128. */
  readonly bufferSize?: number | undefined;
  /**
   * What `failure-strategy` may name besides `fail`, `ignore` and `retry`. Each confirms the delivery itself if it should be
   * confirmed. If it throws, the channel fails. The one named `dead-letter-queue` also follows the last retry.
   */
  readonly failureStrategies?: Readonly<Record<string, FailureStrategy<D>>> | undefined;
  /** After how many milliseconds the broker takes back a delivery, or 0, and the attribute for that. Retries must fit in it. */
  readonly ackTimeout?: { readonly ms: number; readonly setting: string } | undefined;
  /** The setting, if one is on, by which unfinished deliveries may be confirmed. It rules out `concurrency` and `retry`. */
  readonly confirmsAhead?: string | undefined;
  /** The default is `fail`. */
  readonly defaultFailureStrategy?: string | undefined;
  /** Begins to connect. The start does not wait for it. If it throws or rejects, the channel fails. */
  open(inlet: Inlet<D>): unknown;
}

// A method's parameters are bivariant, which lets a source of its own kind of delivery pass as a `Source`.
/** Deals with a delivery whose consumer has failed, for example by writing a dead letter and then confirming. */
export type FailureStrategy<D extends Delivery = Delivery> = { apply(delivery: D, reason: unknown): unknown }['apply'];

/** A connector's end of an outgoing channel. It writes each message to the broker. */
export interface Sink extends Transport {
  /** How many sends may be unsettled at a time, which may be `Infinity`. It is read anew for each message. */
  readonly maxInflight: number;
  /** Whether `send` resolves only once the broker has stored the message. An outbox refuses `false`, and warns if it is not set. */
  readonly confirmsDelivery?: boolean | undefined;
  /**
   * Says why `send` failed, if the error tells. An outbox counts only a fault of the message against its row. Where this gives
   * nothing, it is an outage if the link was told of one. It must not throw.
   */
  blame?(error: unknown): 'message' | 'outage' | undefined;
  /** The metadata that `send` reads. An outbox stores it with the message, under each token's name. */
  readonly metadataKeys?: readonly Token<unknown>[] | undefined;
  /** Begins to connect. The start does not wait for it. If it throws or rejects, the channel fails. */
  open(link: Link): unknown;
  /**
   * Called in order, and only while connected. The message is acknowledged when it returns or resolves, and nacked
   * when it throws or rejects.
   * @param headers the trace context, the request id, and the message's id and key to send along, if there are any.
   */
  send(message: Message, headers: Readonly<Record<string, string>> | undefined): unknown;
}
