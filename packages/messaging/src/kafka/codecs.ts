import { type Attributes, readerOf } from '../connectors/attributes.js';
import { type Codec, guarded, WIRE_TYPES } from '../connectors/wire-types.js';
import { KAFKA_INCOMING, KAFKA_OUTGOING } from './attributes.js';
import type { KafkaOptions } from './options.js';

const JAVA_PACKAGE = 'org.apache.kafka.common.serialization';
const JAVA_TYPES = {
  String: WIRE_TYPES.string,
  ByteArray: WIRE_TYPES.bytes,
  Integer: WIRE_TYPES.int32,
  Long: WIRE_TYPES.int64,
  Double: WIRE_TYPES.double,
};

type CodecAttribute = `${'key' | 'value'}.${'serializer' | 'deserializer'}`;

export function readCodec(attributes: Attributes, attribute: CodecAttribute, { codecs = {} }: KafkaOptions): Codec {
  const [suffix, method] = attribute.endsWith('.serializer')
    ? (['Serializer', 'encode'] as const)
    : (['Deserializer', 'decode'] as const);
  const known = new Map(Object.entries(JAVA_TYPES).map(([type, codec]) => [`${JAVA_PACKAGE}.${type}${suffix}`, codec]));
  for (const [name, own] of Object.entries(codecs)) if (own[method]) known.set(name, guarded(name, own));

  const name = readerOf(attributes, KAFKA_INCOMING, KAFKA_OUTGOING)(attribute);
  const codec = name === undefined ? undefined : known.get(name);
  if (name !== undefined && !codec) {
    const fix = `or add a codec with "${method}" under that name to kafka({ codecs })`;
    attributes.refuse(attribute, `Use one of: ${[...known.keys()].join(', ')}; ${fix}.`);
  }
  return codec ?? (attribute === 'key.deserializer' ? WIRE_TYPES.string : WIRE_TYPES.any);
}
