/** A serializer, a deserializer or both. Neither may be asynchronous, and neither is given `null`. */
export interface KafkaCodec {
  /** Turns a key or value into the bytes that are sent. It is needed where the codec is named as a serializer. */
  encode?(value: unknown): Uint8Array | string;
  /** Turns received bytes into a key or value. It is needed where the codec is named as a deserializer. */
  decode?(bytes: Buffer): unknown;
}

/** What the Kafka connector takes in code. All other settings are attributes of a channel. */
export interface KafkaOptions {
  /** Your own codecs, by the name that an attribute such as `key.serializer` or `value.deserializer` gives. */
  codecs?: Readonly<Record<string, KafkaCodec>> | undefined;
  /** The module `@confluentinc/kafka-javascript` or `kafkajs`. By default, the first of these that loads. */
  driver?: object | undefined;
  /** Added to what the driver's `new Kafka()` is given, for what no attribute covers, such as OAuth. */
  driverOptions?: Readonly<Record<string, unknown>> | undefined;
}
