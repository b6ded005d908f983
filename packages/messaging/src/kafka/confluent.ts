import { setMaxListeners } from 'node:events';
import type * as Confluent from '@confluentinc/kafka-javascript';
import type { Logger } from '@tenon/core';
import { settlesWithin } from '../connectors/waiting.js';
import { brokerError } from '../errors.js';
import { type Client, type Driver, FAREWELL_MS, type TopicPartition } from './client.js';
import type { Cluster } from './cluster.js';
import { reach } from './reachable.js';

export type ConfluentModule = Pick<typeof Confluent, 'KafkaJS' | 'CODES'>;

/** It takes part in a rebalance, and counts as alive, only between batches. */
const PATIENCE_MS = 5000;

export function confluentDriver(module: ConfluentModule, cluster: Cluster, own: object, logger: Logger): Driver {
  const { KafkaJS, CODES } = module;

  /** librdkafka reconnects in silence, but for its log. So each error there is a reason to look for the brokers. */
  function session(onError: () => void) {
    const closing = new AbortController();
    setMaxListeners(0, closing.signal);
    const check = (): Promise<void> => reach(cluster, closing.signal);
    const debug = (message: string): void => logger.debug(`librdkafka: ${message}`);
    const log: Confluent.KafkaJS.Logger = {
      debug() {},
      info: debug,
      warn: debug,
      error(message) {
        if (closing.signal.aborted) return;
        // A missing topic or right shows nowhere else.
        logger.warn(`librdkafka: ${message}`);
        onError();
      },
      namespace: () => log,
      setLogLevel() {},
    };
    const lifeOf = (client: { connect(): Promise<void>; disconnect(): Promise<void> }): Client => ({
      async start() {
        // Its own attempt holds a thread of Node's pool until it times out.
        await check();
        await client.connect();
      },
      async close() {
        closing.abort();
        await settlesWithin(FAREWELL_MS, client.disconnect());
      },
    });
    return { kafka: new KafkaJS.Kafka(configOf(cluster, log, own)), lifeOf, check };
  }

  return {
    producer({ acks, isCompressed, maxRequestSize, deliveryTimeoutMs }, onDoubt) {
      const { kafka, lifeOf, check } = session(onDoubt);
      const producer = kafka.producer({
        // With more requests at a time, a retry could overtake.
        kafkaJS: { acks, maxInFlightRequests: 1 },
        retries: 2 ** 31 - 1,
        'message.timeout.ms': deliveryTimeoutMs,
        'compression.codec': isCompressed ? 'gzip' : 'none',
        'message.max.bytes': Math.max(maxRequestSize, 1000),
      });
      const life = lifeOf(producer);
      // It never settles the sends that it holds when it is closed.
      const unanswered = new Set<(error: unknown) => void>();
      return {
        start: life.start,
        check,
        send: ({ topic, partition = -1, ...record }) =>
          new Promise((resolve, reject) => {
            unanswered.add(reject);
            const answer = producer.send({ topic, messages: [{ ...record, partition }] });
            answer.then(resolve, reject).then(() => unanswered.delete(reject));
          }),
        async close() {
          await life.close();
          const error = brokerError('The connection ended before the broker answered.');
          for (const reject of unanswered) reject(error);
        },
      };
    },

    consumer({ topics, group, fromBeginning }, events, lost) {
      let isChecking = false;
      const { kafka, lifeOf, check } = session(async () => {
        if (isChecking) return;
        isChecking = true;
        await check().catch(lost);
        isChecking = false;
      });
      let joined = (): void => {};
      const consumer = kafka.consumer({
        // It gives `maxBytes`, 10 MiB by default, to librdkafka as another name of the limit for a partition.
        kafkaJS: { ...group, maxBytes: group.maxBytesPerPartition, fromBeginning, autoCommit: false },
        async rebalance_cb({ code }: { code: number }, changed: TopicPartition[], { assignmentLost }: Rebalance) {
          const partitions = changed.map(({ topic, partition }) => ({ topic, partition }));
          if (code === CODES.ERRORS.ERR__ASSIGN_PARTITIONS) {
            events.assigned(partitions);
            joined();
          } else if (assignmentLost()) events.forfeited(partitions);
          else await events.revoking(partitions);
        },
      });
      const life = lifeOf(consumer);
      return {
        patienceMs: PATIENCE_MS,
        close: life.close,
        async start() {
          await life.start();
          await consumer.subscribe({ topics: topics instanceof RegExp ? [topics] : [...topics] });
          await new Promise<void>((resolve, reject) => {
            joined = resolve;
            consumer.run({ eachBatchAutoResolve: false, eachBatch: events.fetched }).catch(reject);
          });
        },
        commit: (positions) => consumer.commitOffsets(positions),
        // The consumer's own `committed` gives null both for the offset 0 and for none.
        async offsets(partitions) {
          const admin = consumer.dependentAdmin();
          await admin.connect();
          const wanted = partitions.map(({ topic, partition }) => ({ topic, partitions: [partition] }));
          return admin.fetchOffsets({ groupId: group.groupId, topics: wanted }).finally(() => admin.disconnect());
        },
      };
    },
  };
}

interface Rebalance {
  assignmentLost(): boolean;
}

function configOf(
  { common, tls }: Cluster,
  logger: Confluent.KafkaJS.Logger,
  own: Confluent.KafkaJS.CommonConstructorConfig,
): Confluent.KafkaJS.CommonConstructorConfig {
  const pem = { 'ssl.ca.pem': tls?.ca, 'ssl.certificate.pem': tls?.cert, 'ssl.key.pem': tls?.key };
  const files = Object.entries({ ...pem, 'ssl.key.password': tls?.passphrase }).filter(([, value]) => value);
  const retry = { initialRetryTime: 100, maxRetryTime: 1000 };
  return {
    ...Object.fromEntries(files),
    ...own,
    kafkaJS: { ...(common as Confluent.KafkaJS.KafkaConfig), ssl: tls !== undefined, retry, logger, ...own.kafkaJS },
  };
}
