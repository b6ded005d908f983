import type { SchemaInfo } from 'pulsar-client';
import { type Attributes, readerOf } from '../connectors/attributes.js';
import { bytesOf, type Codec, guarded, WIRE_TYPES } from '../connectors/wire-types.js';
import { badOption, badPayload } from '../errors.js';
import { PULSAR_CHANNEL } from './attributes.js';
import type { PulsarOptions } from './options.js';

export interface Schema extends Codec {
  readonly info?: SchemaInfo | undefined;
}

const JSON_TEXT: Codec = {
  // Text and bytes would otherwise go out as they are, which is not JSON.
  encode(payload) {
    if (payload instanceof Uint8Array || typeof payload === 'bigint') throw badPayload('The payload has no JSON form.');
    return bytesOf(typeof payload === 'string' || typeof payload === 'number' ? JSON.stringify(payload) : payload);
  },
  decode(bytes) {
    try {
      return JSON.parse(bytes.toString());
    } catch {
      // The parser's error quotes the payload, which may hold a secret.
      throw badPayload('The payload is not JSON.');
    }
  },
};

/** The client declares no schema for numbers and booleans, and that of JSON would need the record's definition. */
const SCHEMAS = {
  BYTES: WIRE_TYPES.bytes,
  STRING: { ...WIRE_TYPES.string, info: { schemaType: 'String' } },
  BOOLEAN: WIRE_TYPES.boolean,
  INT32: WIRE_TYPES.int32,
  INT64: WIRE_TYPES.int64,
  FLOAT: WIRE_TYPES.float,
  DOUBLE: WIRE_TYPES.double,
  JSON: JSON_TEXT,
} satisfies Record<string, Schema>;

const DECLARABLE = ['Bytes', 'String', 'Json', 'Avro', 'Protobuf', 'ProtobufNative', 'KeyValue'];

export function readSchema(channel: string, attributes: Attributes, { schemas = {} }: PulsarOptions): Schema {
  if (attributes.get('schema') !== undefined) {
    return SCHEMAS[readerOf(attributes, PULSAR_CHANNEL)('schema') ?? 'BYTES'];
  }
  const own = Object.hasOwn(schemas, channel) ? schemas[channel] : undefined;
  if (!own) return WIRE_TYPES.any;
  if (own.info && !DECLARABLE.includes(own.info.schemaType)) {
    throw badOption(`The schemaType of "${channel}" must be one of: ${DECLARABLE.join(', ')}.`);
  }
  const plain = own.info?.schemaType === 'Json' ? JSON_TEXT : WIRE_TYPES.any;
  const { encode, decode } = guarded(`The schema of ${channel}`, own);
  return {
    info: own.info as SchemaInfo | undefined,
    encode: own.encode ? encode : plain.encode,
    decode: own.decode ? decode : plain.decode,
  };
}
