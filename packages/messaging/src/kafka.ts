import { namesIn } from './connectors/attributes.js';
import type { Connector } from './connectors/types.js';
import { KAFKA_CHANNEL, KAFKA_CLUSTER, KAFKA_INCOMING, KAFKA_OUTGOING } from './kafka/attributes.js';
import type { KafkaOptions } from './kafka/options.js';
import { sinkOf } from './kafka/sink.js';
import { sourceOf } from './kafka/source.js';
import { object, requireOptions } from './wiring/options.js';

export { IncomingKafkaMetadata, OutgoingKafkaMetadata } from './kafka/metadata.js';
export type { KafkaCodec, KafkaOptions } from './kafka/options.js';

/**
 * The connector `kafka`. It needs the package `@confluentinc/kafka-javascript` or `kafkajs`, and has to be listed
 * only to be given options.
 */
export function kafka(options: KafkaOptions = {}): Connector {
  requireOptions(options, { codecs: object, driver: object, driverOptions: object });
  return {
    name: 'kafka',
    attributeNames: {
      incoming: namesIn(KAFKA_CLUSTER, KAFKA_CHANNEL, KAFKA_INCOMING),
      outgoing: namesIn(KAFKA_CLUSTER, KAFKA_CHANNEL, KAFKA_OUTGOING),
    },
    incoming: (channel) => sourceOf(channel, options),
    outgoing: (channel) => sinkOf(channel, options),
  };
}
