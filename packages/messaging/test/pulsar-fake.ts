import type * as Pulsar from 'pulsar-client';

export interface Stored extends Pulsar.ProducerMessage {
  readonly topic: string;
  readonly id: number;
  readonly publishTime: number;
}

interface Subscription {
  /** With the number of redeliveries so far. */
  readonly unacked: Map<Stored, number>;
  readonly consumers: Set<{ given: Set<Stored>; serve(): void }>;
}

const fail = (what: string, result: string) => Promise.reject(new Error(`Failed to ${what}: ${result}`));

/**
 * A broker in this process, behind the part of pulsar-client that the connector uses. The compiler holds it to the
 * client's declarations, and its errors are spelled as in the client's source. It is no proof of what a broker does.
 */
export function fakePulsar() {
  const topics = new Map<string, { log: Stored[]; subscriptions: Map<string, Subscription> }>();
  const topicOf = (name: string) =>
    topics.get(name) ?? topics.set(name, { log: [], subscriptions: new Map() }).get(name)!;
  const sources = new WeakMap<Pulsar.Message, Stored>();
  const fake = {
    clients: [] as Pulsar.ClientConfig[],
    producers: [] as Pulsar.ProducerConfig[],
    consumers: [] as Pulsar.ConsumerConfig[],
    /** What consumers said, such as `ack 0`. */
    calls: [] as string[],
    /** Sends that wait for an answer, which comes at once unless `answers` is off. */
    pending: [] as { answer(): void; refuse(result: string): void }[],
    answers: true,
    partitions: 0,
    /** The result with which producers and consumers are refused. */
    refusal: undefined as string | undefined,
    isUp: true,
    openClients: 0,
    stored: (topic: string) => topicOf(topic).log,
    publish(topic: string, message: Pulsar.ProducerMessage) {
      const { log, subscriptions } = topicOf(topic);
      const stored = { ...message, topic, id: log.length, publishTime: Date.now() };
      log.push(stored);
      for (const { unacked } of subscriptions.values()) unacked.set(stored, 0);
      serve();
      return stored;
    },
    async stop() {
      fake.isUp = false;
    },
    async start() {
      fake.isUp = true;
      for (const { consumers } of subscriptions()) for (const { given } of consumers) given.clear();
      for (const { answer } of [...fake.pending]) answer();
      serve();
    },
  };
  const subscriptions = () => [...topics.values()].flatMap((topic) => [...topic.subscriptions.values()]);
  function serve() {
    for (const { consumers } of subscriptions()) for (const consumer of consumers) consumer.serve();
  }

  const idOf = ({ id }: Stored): Pulsar.MessageId => ({
    toString: () => `(1,${id},-1,-1)`,
    serialize: () => Buffer.of(id),
  });

  function messageOf(stored: Stored, redeliveries: number) {
    const message: Pulsar.Message = {
      getTopicName: () => `persistent://public/default/${stored.topic}`,
      // The client sets them on an array, whatever its declarations say.
      getProperties: () => Object.assign([], stored.properties),
      getData: () => stored.data,
      getMessageId: () => idOf(stored),
      getPublishTimestamp: () => stored.publishTime,
      getEventTimestamp: () => stored.eventTimestamp ?? 0,
      getRedeliveryCount: () => redeliveries,
      getPartitionKey: () => stored.partitionKey ?? '',
      getOrderingKey: () => stored.orderingKey ?? '',
      getProducerName: () => 'fake',
      isReplicated: () => false,
      getReplicatedFrom: () => '',
      getEncryptionContext: () => null,
    };
    sources.set(message, stored);
    return message;
  }

  function producerOf(config: Pulsar.ProducerConfig): Pulsar.Producer {
    const own = new Set<(typeof fake.pending)[number]>();
    return {
      send: (message) =>
        new Promise((resolve, reject) => {
          const settle = (outcome: () => void) => {
            if (!own.delete(send)) return;
            clearTimeout(timer);
            fake.pending.splice(fake.pending.indexOf(send), 1);
            outcome();
          };
          const send = {
            answer: () => settle(() => resolve(idOf(fake.publish(config.topic, message)))),
            refuse: (result: string) => settle(() => fail('send message', result).catch(reject)),
          };
          const timer = setTimeout(send.refuse, config.sendTimeoutMs ?? 30_000, 'TimeOut').unref();
          own.add(send);
          fake.pending.push(send);
          if (fake.answers && fake.isUp) setImmediate(send.answer);
        }),
      flush: async () => null,
      async close() {
        for (const send of own) send.refuse('AlreadyClosed');
        return null;
      },
      getProducerName: () => config.producerName ?? 'fake',
      getTopic: () => config.topic,
      isConnected: () => fake.isUp,
    };
  }

  type Used = 'receive' | 'acknowledge' | 'acknowledgeCumulative' | 'negativeAcknowledge' | 'isConnected' | 'close';

  function consumerOf(config: Pulsar.ConsumerConfig): Pick<Pulsar.Consumer, Used> {
    const own = (config.topics ?? [config.topic!]).map((name) => {
      const { log, subscriptions } = topicOf(name);
      const backlog = config.subscriptionInitialPosition === 'Earliest' ? log : [];
      const fresh: Subscription = { unacked: new Map(backlog.map((stored) => [stored, 0])), consumers: new Set() };
      return (
        subscriptions.get(config.subscription) ??
        subscriptions.set(config.subscription, fresh).get(config.subscription)!
      );
    });
    let waiting: { resolve(message: Pulsar.Message): void; reject(error: unknown): void } | undefined;
    const member = {
      given: new Set<Stored>(),
      serve() {
        for (const { unacked, consumers } of own) {
          for (const [stored, redeliveries] of unacked) {
            if (!waiting || !fake.isUp) return;
            if ([...consumers].some(({ given }) => given.has(stored))) continue;
            member.given.add(stored);
            setImmediate(waiting.resolve, messageOf(stored, redeliveries));
            waiting = undefined;
          }
        }
      },
    };
    for (const { consumers } of own) consumers.add(member);
    function note(call: string, message: Pulsar.Message) {
      const stored = sources.get(message)!;
      fake.calls.push(`${call} ${stored.data}`);
      return { stored, unacked: topicOf(stored.topic).subscriptions.get(config.subscription)!.unacked };
    }
    return {
      receive: () =>
        new Promise((resolve, reject) => {
          waiting = { resolve, reject };
          member.serve();
        }),
      async acknowledge(message) {
        const { stored, unacked } = note('ack', message);
        unacked.delete(stored);
        return null;
      },
      async acknowledgeCumulative(message) {
        const { stored, unacked } = note('cumulative', message);
        for (const other of unacked.keys()) if (other.id <= stored.id) unacked.delete(other);
        return null;
      },
      negativeAcknowledge(message) {
        const { stored, unacked } = note('nack', message);
        setTimeout(() => {
          const redeliveries = unacked.get(stored)! + 1;
          unacked.set(stored, redeliveries);
          member.given.delete(stored);
          serve();
        }, config.nAckRedeliverTimeoutMs).unref();
      },
      isConnected: () => fake.isUp,
      async close() {
        for (const { consumers } of own) consumers.delete(member);
        if (waiting) fail('receive message', 'AlreadyClosed').catch(waiting.reject);
        serve();
        return null;
      },
    };
  }

  const refusal = () => (fake.isUp ? fake.refusal : 'ConnectError');

  class Client implements Pick<Pulsar.Client, 'createProducer' | 'subscribe' | 'getPartitionsForTopic' | 'close'> {
    constructor(config: Pulsar.ClientConfig) {
      fake.clients.push(config);
      fake.openClients++;
    }

    async createProducer(config: Pulsar.ProducerConfig) {
      fake.producers.push(config);
      return refusal() ? fail('create producer', refusal()!) : producerOf(config);
    }

    async subscribe(config: Pulsar.ConsumerConfig) {
      fake.consumers.push(config);
      return refusal() ? fail('create consumer', refusal()!) : (consumerOf(config) as Pulsar.Consumer);
    }

    async getPartitionsForTopic(topic: string) {
      const names = Array.from({ length: fake.partitions }, (_, index) => `${topic}-partition-${index}`);
      return names.length > 0 ? names : [topic];
    }

    async close() {
      fake.openClients--;
      return null;
    }
  }

  class AuthenticationToken {
    constructor(readonly params: ConstructorParameters<typeof Pulsar.AuthenticationToken>[0]) {}
  }

  class AuthenticationTls {
    constructor(readonly params: ConstructorParameters<typeof Pulsar.AuthenticationTls>[0]) {}
  }

  return Object.assign(fake, { driver: { Client, AuthenticationToken, AuthenticationTls } });
}
