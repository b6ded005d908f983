import type { Logger } from '@tenon/core';
import type * as KafkaJs from 'kafkajs';
import { settlesWithin } from '../connectors/waiting.js';
import { type Driver, FAREWELL_MS } from './client.js';
import type { Cluster } from './cluster.js';
import { consumerOf } from './kafkajs-consumer.js';
import { producerOf } from './kafkajs-producer.js';
import { Sockets } from './kafkajs-sockets.js';

export type KafkaJsModule = typeof KafkaJs;

export interface KafkaJsClient {
  readonly module: KafkaJsModule;
  readonly kafka: KafkaJs.Kafka;
  readonly sockets: Sockets;
  /** Gives `farewell` a while, and then cuts the sockets. */
  close(farewell?: Promise<unknown>): Promise<void>;
}

export function kafkaJsDriver(module: KafkaJsModule, cluster: Cluster, own: object, logger: Logger): Driver {
  const { common, tls } = cluster;
  let hasWarned = false;

  function client(): KafkaJsClient {
    const sockets = new Sockets();
    const kafka = new module.Kafka({
      ...(common as KafkaJs.KafkaConfig),
      // An empty list is the one fault that kafkajs does not retry.
      brokers: () => (sockets.isClosed ? [] : common.brokers),
      ssl: tls,
      socketFactory: sockets.factory,
      // Enough for a change of leader, and to try each server. A longer outage is the channel's to report and retry.
      retry: { retries: Math.max(5, common.brokers.length), initialRetryTime: 100, maxRetryTime: 1000 },
      logLevel: module.logLevel.WARN,
      logCreator: () => (entry) => logger.debug({ reason: entry.log.error }, `kafkajs: ${entry.log.message}`),
      ...own,
    });
    async function close(farewell?: Promise<unknown>): Promise<void> {
      if (farewell) await settlesWithin(FAREWELL_MS, farewell);
      sockets.close();
    }
    return { module, kafka, sockets, close };
  }

  return {
    consumer(settings, events, lost) {
      if (settings.protocol === 'consumer' && !hasWarned) {
        logger.warn(
          "group.protocol=consumer has no effect, since kafkajs has only classic. Install Confluent's client",
        );
        hasWarned = true;
      }
      return consumerOf(client(), settings, events, lost);
    },
    producer: (settings, onDoubt) => producerOf(client(), settings, onDoubt),
  };
}
