import { setTimeout as sleep } from 'node:timers/promises';
import type { ICustomPartitioner } from 'kafkajs';
import { backoff } from '../connectors/connection.js';
import { brokerError } from '../errors.js';
import type { OutgoingRecord, Producer, ProducerSettings } from './client.js';
import type { KafkaJsClient } from './kafkajs.js';
import { sizeOf } from './records.js';

/** Half of what a broker takes in a batch by default. */
const BATCH_BYTES = 500_000;
const BATCH_RECORDS = 1000;
const retryDelay = backoff({ delay: 100, maxDelay: 1000 });

interface Pending extends OutgoingRecord {
  /** Set by the first attempt at the latest. */
  partition: number | undefined;
  readonly deadline: number;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** kafkajs makes a request of each call, and its retries overtake each other. So records go in batches, one at a time. */
export function producerOf(client: KafkaJsClient, settings: ProducerSettings, onDoubt: () => void): Producer {
  const { acks, isCompressed, deliveryTimeoutMs } = settings;
  const { Partitioners, CompressionTypes } = client.module;
  const producer = client.kafka.producer({
    createPartitioner: checked(Partitioners.DefaultPartitioner),
    // Its own retry chooses partitions and leaders anew, skips each broker that has answered, and reports success.
    retry: { retries: 0 },
  });
  const compression = isCompressed ? CompressionTypes.GZIP : CompressionTypes.None;
  /** By topic, so that one that is refused neither fails nor delays the others. */
  const queues = new Map<string, Pending[]>();
  let hasStarted = false;

  async function drain(topic: string, queue: Pending[]): Promise<void> {
    while (queue.length > 0) await write(topic, queue.splice(0, batchLength(queue)));
    queues.delete(topic);
  }

  /** Settles each record, and never rejects. */
  async function write(topic: string, batch: Pending[]): Promise<void> {
    for (let retry = 1, messages = batch; messages.length > 0; retry++) {
      try {
        await producer.send({ topic, messages, acks, compression });
        for (const { resolve } of messages) resolve(undefined);
        return;
      } catch (error) {
        const mustSplit = messages.length > 1 && Object(error).type === 'MESSAGE_TOO_LARGE';
        const mayPass = !client.sockets.isClosed && (mustSplit || isPassing(error));
        const isDue = ({ deadline }: Pending): boolean => mayPass && performance.now() < deadline;
        messages = messages.filter((record) => isDue(record) || record.reject(error));
        const parts = byPartition(messages);
        // The error does not say which partitions were written. Apart, those are repeated only this once.
        if (parts.length > 1) return void (await Promise.all(parts.map((part) => write(topic, part))));
        if (mustSplit) await write(topic, messages.splice(0, messages.length >> 1));
        else if (messages.length > 0) await sleep(retryDelay(retry, error), undefined, { ref: false });
      }
    }
  }

  return {
    async start() {
      await producer.connect();
      hasStarted = true;
      client.sockets.onLastClosed = onDoubt;
    },
    check: () => producer.connect(),
    send: (record) =>
      new Promise((resolve, reject) => {
        const queue = queues.get(record.topic) ?? [];
        queue.push({ ...record, deadline: performance.now() + deliveryTimeoutMs, resolve, reject });
        if (queues.has(record.topic)) return;
        queues.set(record.topic, queue);
        setImmediate(drain, record.topic, queue);
      }),
    close() {
      client.sockets.onLastClosed = undefined;
      // With acks=0, what is still in a socket's buffer goes out only if the socket is ended in good order.
      return client.close(hasStarted && queues.size === 0 ? producer.disconnect() : undefined);
    },
  };
}

/** When its retries run out, kafkajs wraps the fault in one that it calls final. */
function isPassing(error: unknown): boolean {
  const { retriable, cause } = Object(error);
  return retriable === true || (cause !== undefined && isPassing(cause));
}

function byPartition(records: readonly Pending[]): Pending[][] {
  const partitions = new Set(records.map(({ partition }) => partition));
  return [...partitions].map((one) => records.filter(({ partition }) => partition === one));
}

function batchLength(queue: readonly Pending[]): number {
  let bytes = 0;
  const beyond = queue.findIndex((record, index) => {
    bytes += sizeOf(record);
    return bytes > BATCH_BYTES || index === BATCH_RECORDS;
  });
  return beyond === -1 ? queue.length : Math.max(beyond, 1);
}

/** Notes each choice. kafkajs drops a record for a partition that does not exist, and reports success. */
function checked(createPartitioner: ICustomPartitioner): ICustomPartitioner {
  return () => {
    const choose = createPartitioner();
    return (choice) => {
      const record = choice.message as Pending;
      const partition = choose(choice);
      record.partition = partition;
      if (!choice.partitionMetadata.some(({ partitionId }) => partitionId === partition)) {
        const message = `The topic "${choice.topic}" has no partition ${partition}.`;
        record.reject(brokerError(message));
      }
      return partition;
    };
  };
}
