import { backoff, createConnection } from '../connectors/connection.js';
import { SendWindow } from '../connectors/send-window.js';
import type { ConnectorChannel, Link, Sink } from '../connectors/types.js';
import { settlesWithin } from '../connectors/waiting.js';
import { notTaken } from '../errors.js';
import type { Producer, ProducerSettings } from './client.js';
import { milliseconds } from './cluster.js';
import { driverOf, started } from './driver.js';
import type { KafkaOptions } from './options.js';
import { outageWatch } from './outage-watch.js';
import { readRecordOf } from './outgoing-record.js';
import { checkSize, isTopic, TOPIC_RULE } from './records.js';

export async function sinkOf(channel: ConnectorChannel, options: KafkaOptions): Promise<Sink> {
  const { name, attributes, logger } = channel;
  const topic = attributes.get('topic')?.trim() ?? name;
  if (!isTopic(topic)) attributes.refuse('topic', TOPIC_RULE);
  const recordOf = readRecordOf(attributes, topic, options);
  const settings: ProducerSettings = {
    acks: Number(attributes.oneOf('acks', ['0', '1', '-1', 'all'], '1').replace('all', '-1')),
    isCompressed: attributes.oneOf('compression.type', ['none', 'gzip'], 'none') === 'gzip',
    maxRequestSize: attributes.int('max.request.size', 1_048_576, { min: 1, max: 1e9 }),
    deliveryTimeoutMs: milliseconds(attributes, 'delivery.timeout.ms', 120_000, 10),
  };
  const maxInflight = attributes.int('max-inflight-messages', 1024) || Infinity;
  const window = new SendWindow(maxInflight, attributes.boolean('waitForWriteCompletion', true), logger);
  const closeTimeout = milliseconds(attributes, 'close-timeout', 10_000, 0);
  const driver = await driverOf(channel, options);

  let opened: Link;
  const connection = createConnection({
    connect({ signal }) {
      const producer: Producer = driver.producer(
        settings,
        outageWatch(() => producer.check(), opened, signal),
      );
      return started(producer, signal);
    },
    disconnect: (producer) => producer.close(),
    retryDelay: backoff({ delay: 500, maxDelay: 10_000, jitter: 0.2 }),
  });

  return {
    destination: topic,
    maxInflight,
    open(link) {
      opened = link;
      connection.attach(link);
    },
    send(message, trace) {
      const record = checkSize(recordOf(message, trace), settings.maxRequestSize);
      return window.pass(() => {
        if (!connection.client) throw notTaken(name);
        return connection.client.send(record);
      });
    },
    async close() {
      await settlesWithin(closeTimeout, window.flushed());
      await connection.detach(opened);
    },
  };
}
