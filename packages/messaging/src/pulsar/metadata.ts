import { type Token, token } from '@tenon/core';

/** The origin, key and properties of a received message. Times are milliseconds since 1970. */
export interface IncomingPulsarMetadata {
  /** In full, with the partition if there is one. */
  readonly topic: string;
  readonly messageId: string;
  readonly key: string | undefined;
  readonly properties: Readonly<Record<string, string>>;
  readonly publishTime: number;
  readonly eventTime: number | undefined;
  readonly redeliveryCount: number;
}

/** The key, properties and delay of one message that is sent. Times are milliseconds since 1970. */
export interface OutgoingPulsarMetadata {
  readonly key?: string | undefined;
  readonly properties?: Readonly<Record<string, string>> | undefined;
  readonly eventTime?: number | undefined;
  /** A delay in milliseconds. Like `deliverAt`, it holds only for `Shared` and `Key_Shared` subscriptions. */
  readonly deliverAfter?: number | undefined;
  readonly deliverAt?: number | undefined;
}

/** Where a received message came from. */
export const IncomingPulsarMetadata: Token<IncomingPulsarMetadata> = token('IncomingPulsarMetadata');

/** How to send one message. */
export const OutgoingPulsarMetadata: Token<OutgoingPulsarMetadata> = token('OutgoingPulsarMetadata');
