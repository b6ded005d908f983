import { type Token, token } from '@tenon/core';

/** The position, key and headers of a received record. */
export interface IncomingKafkaMetadata {
  readonly topic: string;
  readonly partition: number;
  readonly offset: number;
  /** As `key.deserializer` gives it: a string by default, and `null` if the record has none. */
  readonly key: unknown;
  /** In milliseconds since 1970. */
  readonly timestamp: number;
  /** The last value of each header, as text. */
  readonly headers: Readonly<Record<string, string>>;
  /** All values of each header, unchanged. */
  readonly rawHeaders: Readonly<Record<string, readonly Buffer[]>>;
}

/** Overrides the channel's attributes for one record, and gives its headers. */
export interface OutgoingKafkaMetadata {
  readonly topic?: string | undefined;
  /** `null` sends the record without a key, whatever the channel's attributes say. */
  readonly key?: unknown;
  /** -1 leaves the choice to the key. */
  readonly partition?: number | undefined;
  /** In milliseconds since 1970. */
  readonly timestamp?: number | undefined;
  readonly headers?: Readonly<Record<string, string | Uint8Array | readonly (string | Uint8Array)[]>> | undefined;
}

/** Where a received record came from. */
export const IncomingKafkaMetadata: Token<IncomingKafkaMetadata> = token('IncomingKafkaMetadata');

/** Where and how to send one record. */
export const OutgoingKafkaMetadata: Token<OutgoingKafkaMetadata> = token('OutgoingKafkaMetadata');
