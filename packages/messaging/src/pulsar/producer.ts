import type { Client, Producer, ProducerConfig, ProducerMessage } from 'pulsar-client';
import { routeOf } from './routing.js';

/** As often as the client looks itself. */
const PARTITION_POLL_MS = 60_000;
const PARTITION = /-partition-\d+$/;

export interface TopicProducer extends Pick<Producer, 'send' | 'isConnected'> {
  readonly isPartitioned: boolean;
  /** Rejects if the client has given up on the topic, as it does when it is fenced. */
  flush(): Promise<unknown>;
  close(): Promise<unknown>;
}

export async function createProducer(client: Client, config: ProducerConfig): Promise<TopicProducer> {
  const partitions = await client.getPartitionsForTopic(config.topic);
  // A topic that names one partition is listed as itself.
  const isPartitioned = PARTITION.test(partitions[0] ?? '') && !PARTITION.test(config.topic);
  if (!isPartitioned) return { ...methodsOf(await client.createProducer(config)), isPartitioned };
  const isShared = (config.accessMode ?? 'Shared') === 'Shared';
  return isShared ? routedProducer(client, config) : producerForEach(client, config, partitions);
}

const methodsOf = (producer: Producer): Omit<TopicProducer, 'isPartitioned'> => ({
  send: (message) => producer.send(message),
  isConnected: () => producer.isConnected(),
  flush: () => producer.flush(),
  close: () => producer.close(),
});

async function routedProducer(client: Client, config: ProducerConfig): Promise<TopicProducer> {
  const route = routeOf(config);
  let sending: ProducerMessage | undefined;
  const producer = await client.createProducer({
    ...config,
    messageRoutingMode: 'CustomPartition',
    // It is called within `send`, with a message that does not tell an empty key from none.
    messageRouter: (message, { numPartitions }) =>
      route(message.getPartitionKey() || sending?.partitionKey, numPartitions),
  });
  return {
    ...methodsOf(producer),
    isPartitioned: true,
    send(message) {
      sending = message;
      return producer.send(message);
    },
  };
}

/** Each partition is fenced by itself, and the client's producer for all of them would tell only of the last. */
async function producerForEach(client: Client, config: ProducerConfig, partitions: string[]): Promise<TopicProducer> {
  const route = routeOf(config);
  const create = (topic: string): Promise<Producer> => client.createProducer({ ...config, topic });
  const producers = await Promise.all(partitions.map(create));
  let timer: NodeJS.Timeout | undefined;

  async function grow(): Promise<void> {
    const added = (await client.getPartitionsForTopic(config.topic)).slice(producers.length);
    for (const topic of added) producers.push(await create(topic));
  }
  function growLater(): void {
    // What fails is tried again the next time.
    timer = setTimeout(
      () =>
        grow()
          .catch(() => {})
          .then(() => timer && growLater()),
      PARTITION_POLL_MS,
    ).unref();
  }
  growLater();

  return {
    isPartitioned: true,
    send: (message) => (producers[route(message.partitionKey, producers.length)] as Producer).send(message),
    isConnected: () => producers.every((producer) => producer.isConnected()),
    flush: () => Promise.all(producers.map((producer) => producer.flush())),
    close() {
      clearTimeout(timer);
      timer = undefined;
      return Promise.allSettled(producers.map((producer) => producer.close()));
    },
  };
}
