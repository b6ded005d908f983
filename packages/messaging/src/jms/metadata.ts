import { type Token, token } from '@tenon/core';

/** A queue or topic, by its name without a prefix such as `/queue/`. */
export interface JmsDestination {
  readonly name: string;
  /** A temporary one is made by a Java client, which names it as its `replyTo`. */
  readonly type: 'queue' | 'topic' | 'temporary-queue' | 'temporary-topic';
}

/** The JMS headers and properties of a received message. */
export interface IncomingJmsMetadata {
  readonly messageId: string;
  readonly correlationId: string | undefined;
  readonly replyTo: JmsDestination | undefined;
  readonly destination: JmsDestination;
  readonly type: string | undefined;
  readonly priority: number;
  /** In milliseconds since 1970, or 0 if there is none. */
  readonly timestamp: number;
  /** In milliseconds since 1970, or 0 for never. */
  readonly expiration: number;
  readonly deliveryMode: 'persistent' | 'non_persistent';
  readonly redelivered: boolean;
  /** STOMP carries every property as text. */
  readonly properties: Readonly<Record<string, string>>;
}

/** The token under which a message from JMS has its headers and properties. */
export const IncomingJmsMetadata: Token<IncomingJmsMetadata> = token('IncomingJmsMetadata');

/** Overrides the channel's attributes for one message. */
export interface OutgoingJmsMetadata {
  readonly destination?: JmsDestination | undefined;
  readonly correlationId?: string | undefined;
  readonly replyTo?: JmsDestination | undefined;
  readonly type?: string | undefined;
  /** From 0 to 9. */
  readonly priority?: number | undefined;
  /** In milliseconds, or 0 for no limit. */
  readonly ttl?: number | undefined;
  /** In milliseconds. */
  readonly deliveryDelay?: number | undefined;
  readonly deliveryMode?: 'persistent' | 'non_persistent' | undefined;
  readonly disableMessageTimestamp?: boolean | undefined;
  readonly properties?: Readonly<Record<string, string | number | bigint | boolean | undefined>> | undefined;
}

/** The token for `withMetadata` that sets the destination, headers and properties of one JMS message. */
export const OutgoingJmsMetadata: Token<OutgoingJmsMetadata> = token('OutgoingJmsMetadata');
