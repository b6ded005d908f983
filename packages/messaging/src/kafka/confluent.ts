import type * as Confluent from '@confluentinc/kafka-javascript';
import type { Logger } from '@tenon/core';
import type { Driver } from './client.js';
import type { Cluster } from './cluster.js';
import { confluentConsumers } from './confluent-consumer.js';
import { confluentProducer } from './confluent-producer.js';

export type ConfluentModule = Pick<typeof Confluent, 'KafkaJS' | 'CODES'>;

export interface ConfluentSetup {
  readonly module: ConfluentModule;
  readonly cluster: Cluster;
  /** The user's `driverOptions`. */
  readonly own: Confluent.KafkaJS.CommonConstructorConfig;
  readonly logger: Logger;
}

export function confluentDriver(module: ConfluentModule, cluster: Cluster, own: object, logger: Logger): Driver {
  const setup: ConfluentSetup = { module, cluster, own, logger };
  return {
    producer: (settings, onDoubt) => confluentProducer(setup, settings, onDoubt),
    consumer: confluentConsumers(setup),
  };
}
