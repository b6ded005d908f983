/** How a channel's payloads become bytes and back. Neither method may be asynchronous. */
export interface PulsarSchema {
  /** What is declared to the broker, as pulsar-client's `SchemaInfo`. Without it, the topic carries plain bytes. */
  readonly info?: {
    /** One of `Bytes`, `String`, `Json`, `Avro`, `Protobuf`, `ProtobufNative` and `KeyValue`. */
    schemaType: string;
    /** The name under which the broker lists the schema. */
    name?: string;
    /** The definition as text, such as the JSON of an Avro record. */
    schema?: string;
    /** Further properties that the broker stores with the schema. */
    properties?: Record<string, string>;
  };
  /** Turns a payload into the bytes that are sent. It is needed for a format other than JSON. */
  encode?(payload: unknown): Uint8Array | string;
  /** Turns received bytes into a payload. It is needed for a format other than JSON. */
  decode?(bytes: Buffer): unknown;
}

/** What the Pulsar connector takes in code. All other settings are attributes of a channel. */
export interface PulsarOptions {
  /** Sets of attributes, by the names that `client-configuration` and its like may give. */
  configurations?: Readonly<Record<string, Readonly<Record<string, string | number | boolean>>>> | undefined;
  /** Schemas by the name of the channel, for topics that enforce a schema or hold a format of your own. */
  schemas?: Readonly<Record<string, PulsarSchema>> | undefined;
  /** The module `pulsar-client`, which is imported by default. */
  driver?: object | undefined;
  /** Added to what the driver's `new Client()` is given, for what no attribute covers, such as OAuth. */
  driverOptions?: Readonly<Record<string, unknown>> | undefined;
}
