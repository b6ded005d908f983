import { createRequire } from 'node:module';
import { CompressionTypes, logLevel, Partitioners } from 'kafkajs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { channelEmitter, consumer, createMessage, type Message } from '../src/index.js';
import { type KafkaOptions, kafka, OutgoingKafkaMetadata } from '../src/kafka.js';
import { never, problemsOf, quiet, type Settings, start } from './support.js';

const ENDPOINTS = { incoming: consumer('c', () => {}), outgoing: channelEmitter('c') };
type Direction = keyof typeof ENDPOINTS;

const keysOf = (direction: Direction, attributes: Settings) =>
  Object.fromEntries(
    Object.entries({ connector: 'kafka', ...attributes }).map(([name, value]) => [
      name.startsWith('kafka.') ? name : `mp.messaging.${direction}.c.${name}`,
      value,
    ]),
  );

/** What kafkajs would be given. Nothing connects. */
async function given(direction: Direction, attributes: Settings = {}, refusal?: Error, options?: KafkaOptions) {
  const seen: { client?: any; group?: any; subscription?: any } = {};
  const connect = async () => refusal && Promise.reject(refusal);
  class Kafka {
    constructor(config: any) {
      seen.client = { ...config, brokers: config.brokers() };
    }
    admin() {}
    producer = () => ({ connect: never });
    consumer(group: unknown) {
      seen.group = group;
      const subscribe = (subscription: unknown) => Object.assign(seen, { subscription }) && never();
      return { events: {}, on() {}, connect, subscribe };
    }
  }
  const connectors = [kafka({ driver: { Kafka, Partitioners, CompressionTypes, logLevel }, ...options })];
  const started = await start([ENDPOINTS[direction]], { settings: keysOf(direction, attributes), connectors });
  await quiet();
  return { ...seen, ...started };
}

async function refused(direction: Direction, attributes: Settings) {
  const problems = await problemsOf([ENDPOINTS[direction]], { settings: keysOf(direction, attributes) });
  return problems.map((problem) => problem.replace(`mp.messaging.${direction}.c.`, ''));
}

it('KFK-1 takes its servers from the channel, then from kafka.bootstrap.servers, then localhost', async () => {
  const wide = { 'kafka.bootstrap.servers': 'a:1, b:2' };
  expect((await given('outgoing', { ...wide, 'bootstrap.servers': 'own:3' })).client.brokers).toEqual(['own:3']);
  expect((await given('outgoing', wide)).client.brokers).toEqual(['a:1', 'b:2']);
  const { client, subscription } = await given('incoming');
  expect([client.brokers, subscription.topics]).toEqual([['localhost:9092'], ['c']]);
});

it('KFK-1 refuses topics and servers that cannot be', async () => {
  expect(await refused('incoming', { topic: 'a', topics: 'b', 'bootstrap.servers': 'kafka' })).toEqual([
    'topics: It cannot go with "topic" or "pattern". Remove one of them.',
    'bootstrap.servers: Write host:port, with commas between several.',
  ]);
  expect(await refused('incoming', { topic: 'a)(', pattern: true })).toEqual([
    'topic: With pattern=true it must be a regular expression.',
  ]);
  expect(await refused('outgoing', { topic: 'a/b' })).toEqual([expect.stringContaining('topic: A topic has 1 to 249')]);
});

it('KFK-2 makes a group of its own, with a warning, unless it is given one', async () => {
  const [first, second, named] = [
    await given('incoming'),
    await given('incoming'),
    await given('incoming', { 'group.id': 'g' }),
  ];
  expect(first.group.groupId).not.toBe(second.group.groupId);
  expect(first.logged).toMatchObject([{ channel: 'c', message: expect.stringContaining('no group.id') }]);
  expect([named.group.groupId, named.logged]).toEqual(['g', []]);
});

it('KFK-3 refuses an unknown serializer, and a key that does not fit its own', async () => {
  const integers = 'org.apache.kafka.common.serialization.IntegerSerializer';
  expect(
    await refused('outgoing', { 'value.serializer': 'com.acme.Own', 'key.serializer': integers, key: 'a' }),
  ).toEqual([
    expect.stringMatching(/^value.serializer: Use one of: .*StringSerializer.*kafka\(\{ codecs \}\)/),
    'key: It does not fit key.serializer.',
  ]);
  expect(await refused('incoming', { 'value.deserializer': integers })).toHaveLength(1);
});

it('KFK-5 KFK-7 KFK-10 refuses attributes that would lose records or bounds', async () => {
  const attributes = {
    'enable.auto.commit': true,
    'commit-strategy': 'latest',
    'pause-if-no-requests': false,
    'heartbeat.interval.ms': 45_000,
    'failure-strategy': 'dead-letter-queue',
    pattern: true,
    topic: '.*',
  };
  expect((await refused('incoming', attributes)).map((problem) => problem.split(':')[0])).toEqual([
    'commit-strategy',
    'pause-if-no-requests',
    'heartbeat.interval.ms',
    'dead-letter-queue.topic',
  ]);
});

/** A kafkajs whose consumer is the test, on a clock that the test moves. */
async function onFakeClock(attributes: Settings, isUp = true) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const attempts: number[] = [];
  const commits: string[] = [];
  const listeners: Record<string, (event: unknown) => void> = {};
  const messages = ['0', '1'].map((offset) => ({ offset, key: null, value: Buffer.from(offset), timestamp: '1' }));
  const stub = {
    events: { GROUP_JOIN: 'join', FETCH: 'fetch' },
    on: (event: string, listener: () => void) => Object.assign(listeners, { [event]: listener }),
    connect: async () => attempts.push(performance.now()) && (isUp || Promise.reject(new Error('Refused'))),
    subscribe() {},
    async run({ eachBatch }: any) {
      listeners.join!({ payload: { memberAssignment: { c: [0] } } });
      listeners.fetch!({});
      const batch = { topic: 'c', partition: 0, messages };
      eachBatch({ batch, resolveOffset() {}, heartbeat() {}, isRunning: () => true, isStale: () => false });
    },
    commitOffsets: async ([{ offset }]: any) => commits.push(offset),
    async disconnect() {},
  };
  class Kafka {
    admin() {}
    consumer = () => stub;
    producer = () => ({ connect() {}, send: () => Promise.reject(new Error('Not authorized')), async disconnect() {} });
  }
  const held: Message[] = [];
  const acksFirst = (message: Message) => (String(message.payload) === '0' ? message.ack() : held.push(message));
  const connectors = [kafka({ driver: { Kafka, Partitioners, CompressionTypes, logLevel } })];
  const { channel } = await start([consumer('c', acksFirst, { message: true })], {
    settings: keysOf('incoming', attributes),
    connectors,
  });
  await quiet();
  return { attempts, commits, held, state: () => channel('c').state };
}

it('KFK-4 commits every 5 s by default, and bears an unacknowledged record for 60 s', async () => {
  const { commits, state } = await onFakeClock({});
  await vi.advanceTimersByTimeAsync(4999);
  expect(commits).toEqual(['0']);
  await vi.advanceTimersByTimeAsync(1);
  expect(commits).toEqual(['0', '1']);
  await vi.advanceTimersByTimeAsync(55_000);
  expect(state()).toBe('running');
  await vi.advanceTimersByTimeAsync(1000);
  expect([state(), commits]).toEqual(['failed', ['0', '1']]);
});

it('KFK-7 fails, and does not commit the record, if its dead letter is refused', async () => {
  const { commits, held, state } = await onFakeClock({ 'failure-strategy': 'dead-letter-queue' });
  await held[0]!.nack(new Error('No'));
  await quiet();
  expect([state(), commits]).toEqual(['failed', ['0', '1']]);
});

/** kafkajs's own producer on two simulated brokers, each of which leads one partition at first. */
async function onTwoBrokers(refusalOf: (nodeId: number, values: string[], leaders: number[]) => string | undefined) {
  const require = createRequire(import.meta.url);
  const { errorCodes, createErrorFromCode } = require('kafkajs/src/protocol/error');
  const leaders = [0, 1];
  const logs: string[][] = [[], []];
  const brokers = [0, 1].map((nodeId) => ({
    nodeId,
    async produce({ topicData }: any) {
      await quiet();
      for (const { partition, messages } of topicData.flatMap(({ partitions }: any) => partitions)) {
        const values = messages.map(({ value }: any) => String(value));
        const refusal = refusalOf(nodeId, values, leaders);
        if (refusal) throw createErrorFromCode(errorCodes.find(({ type }: any) => type === refusal).code);
        logs[partition]!.push(...values);
      }
      return { topics: [] };
    },
  }));
  const nothing = async () => {};
  const cluster = {
    ...{ connect: nothing, disconnect: nothing, addMultipleTargetTopics: nothing, isConnected: () => true },
    ...{ refreshMetadata: nothing, refreshMetadataIfNecessary: nothing },
    findBroker: async ({ nodeId }: any) => brokers[nodeId],
    findTopicPartitionMetadata: () => leaders.map((leader, partitionId) => ({ partitionId, leader })),
    findLeaderForPartitions: require('kafkajs/src/cluster').prototype.findLeaderForPartitions,
  };
  const logger = { namespace: () => logger, debug() {}, error() {} };
  class Kafka {
    constructor(private config: any) {}
    producer = ({ retry, ...others }: any) =>
      require('kafkajs/src/producer')({ ...others, cluster, logger, retry: { ...this.config.retry, ...retry } });
  }
  const connectors = [kafka({ driver: { Kafka, Partitioners, CompressionTypes, logLevel } })];
  const { app } = await start([ENDPOINTS.outgoing], { settings: keysOf('outgoing', {}), connectors });
  await quiet();
  const send = (value: string, partition = -1) =>
    app.get(ENDPOINTS.outgoing).send(createMessage(value).withMetadata(OutgoingKafkaMetadata, { partition }));
  return { logs, send };
}

it('KFK-8 writes every record when a partition moves to a broker that has answered already', async () => {
  const { logs, send } = await onTwoBrokers((nodeId, _, leaders) => {
    if (nodeId === 0) return undefined;
    leaders[1] = 0;
    return 'NOT_LEADER_FOR_PARTITION';
  });
  await Promise.all([send('a', 0), send('b', 1), send('c', 1)]);
  expect([new Set(logs[0]), logs[1]]).toEqual([new Set(['a']), ['b', 'c']]);
});

it('KFK-8 writes every record without a key while one broker fails, and at most twice to the other', async () => {
  let failures = 3;
  const { logs, send } = await onTwoBrokers((nodeId) =>
    nodeId === 1 && failures-- > 0 ? 'NOT_ENOUGH_REPLICAS' : undefined,
  );
  await Promise.all(['a', 'b', 'c'].map((value) => send(value)));
  expect(new Set(logs.flat())).toEqual(new Set(['a', 'b', 'c']));
  expect(logs[0]!.length).toBeLessThanOrEqual(2 * new Set(logs[0]).size);
});

it('KFK-9 splits a batch that is too large for its topic, and nacks only a record that is', async () => {
  const { logs, send } = await onTwoBrokers((_, values) =>
    values.join('').length > 2 ? 'MESSAGE_TOO_LARGE' : undefined,
  );
  const outcomes = await Promise.allSettled(['a', 'b', 'large', 'c', 'd'].map((value) => send(value, 0)));
  expect(outcomes.map(({ status }) => status === 'fulfilled')).toEqual([true, true, false, true, true]);
  expect(logs[0]).toEqual(['a', 'b', 'c', 'd']);
});

it("gives max.partition.fetch.bytes to Confluent's client under both of its names for it", async () => {
  let group: unknown;
  class Kafka {
    consumer({ kafkaJS }: any) {
      group = kafkaJS;
      throw new Error('This is far enough');
    }
  }
  const settings = keysOf('incoming', { 'max.partition.fetch.bytes': 2000 });
  await start([ENDPOINTS.incoming], { settings, connectors: [kafka({ driver: { KafkaJS: { Kafka } } })] });
  await quiet();
  expect(group).toMatchObject({ maxBytesPerPartition: 2000, maxBytes: 2000 });
});

it.each<[Settings, number[], string]>([
  [{}, [1, 2, 4, 8, 16, 30, 30], 'connecting'],
  [{ 'retry-attempts': 3, 'retry-max-wait': 3 }, [1, 2, 3], 'failed'],
  [{ retry: false }, [], 'failed'],
])('KFK-10 with %o retries after the seconds %o', async (attributes, seconds, end) => {
  const { attempts, state } = await onFakeClock(attributes, false);
  await vi.advanceTimersByTimeAsync(100_000);
  expect(attempts.slice(1).map((time, index) => (time - attempts[index]!) / 1000)).toEqual(seconds);
  expect(state()).toBe(end);
});

it('KFK-11 logs in by SASL, from plain attributes or a JAAS line, and masks the password', async () => {
  const plain = { 'security.protocol': 'SASL_PLAINTEXT', 'sasl.username': 'u', 'sasl.password': 'p' };
  expect((await given('outgoing', plain, undefined, { driverOptions: { rackId: 'r' } })).client).toMatchObject({
    ssl: undefined,
    sasl: { mechanism: 'plain', username: 'u', password: 'p' },
    rackId: 'r',
  });
  const jaas = {
    'kafka.security.protocol': 'SASL_SSL',
    'kafka.sasl.mechanism': 'SCRAM-SHA-512',
    'kafka.sasl.jaas.config': String.raw`org.example.Login required username='ann' password="s3\"cret";`,
  };
  const { client, channel } = await given('incoming', jaas, new Error('Wrong: s3"cret'));
  expect(client).toMatchObject({ ssl: {}, sasl: { mechanism: 'scram-sha-512', username: 'ann', password: 's3"cret' } });
  expect(channel('c').reason).toBe('Wrong: ***');
});

it('KFK-11 refuses credentials that would go unused, and stores that are not PEM', async () => {
  expect(await refused('outgoing', { 'sasl.username': 'u', 'ssl.truststore.location': 'ca.pem' })).toEqual([
    'sasl.username: It has no effect unless security.protocol has SASL in it.',
    'ssl.truststore.location: It has no effect unless security.protocol has SSL in it.',
  ]);
  expect(
    await refused('outgoing', { 'security.protocol': 'SASL_SSL', 'ssl.keystore.location': import.meta.filename }),
  ).toEqual([
    'sasl.username: It must be set.',
    'sasl.password: It must be set.',
    'ssl.keystore.location: The file has no CERTIFICATE in PEM. Convert a JKS or PKCS #12 store to PEM.',
  ]);
});

it('KFK-12 falls back to kafka.<attribute>, which the channel and the connector outrank', async () => {
  const wide = {
    'kafka.auto.offset.reset': 'earliest',
    'kafka.group.id': 'wide',
    'kafka.client.id': 'wide',
    'kafka.request.timeout.ms': 7,
    'kafka.session.timeout.ms': 2000,
    'kafka.heartbeat.interval.ms': 500,
    'kafka.acks': 'all',
  };
  const { client, group, subscription, logged } = await given('incoming', { ...wide, 'client.id': 'own' });
  expect(subscription.fromBeginning).toBe(true);
  expect(group).toMatchObject({ groupId: 'wide', sessionTimeout: 2000, heartbeatInterval: 500 });
  expect(client).toMatchObject({ clientId: 'own', requestTimeout: 7 });
  expect(logged).toEqual([]);

  const { app } = await given(
    'outgoing',
    { 'kafka.max.request.size': 100, 'kafka.bootstrap.servers': 'a:1' },
    undefined,
    {
      driver: {
        Kafka: class {
          producer = () => ({ connect() {}, disconnect() {} });
        },
        Partitioners,
        CompressionTypes,
        logLevel,
      },
    },
  );
  await expect(app.get(ENDPOINTS.outgoing).send('x'.repeat(100))).rejects.toThrow('max.request.size is 100');
});

it.each<[Direction, Settings, RegExp]>([
  ['incoming', { 'kafka.auto.ofset.reset': 'earliest' }, /"kafka.auto.ofset.reset".*mean "kafka.auto.offset.reset"/],
  ['outgoing', { 'kafka.linger.ms': 5 }, /"kafka.linger.ms".*driverOptions/],
  ['outgoing', { 'kafka.topic': 'mine' }, /"kafka.topic".*for each channel/],
  ['outgoing', { 'kafka.compression.type': 'snappy' }, /"kafka.compression.type".*none, gzip/],
  ['outgoing', { 'kafka.value.serializer': 'io.example.Avro' }, /"kafka.value.serializer".*add a codec/],
  ['incoming', { 'kafka.failure-strategy': 'delayed-retry-topic' }, /"kafka.failure-strategy".*one of/],
  ['incoming', { 'kafka.enable.auto.commit': true, 'commit-strategy': 'latest' }, /"kafka.enable.auto.commit".*ahead/],
  ['incoming', { 'group.protocol': 'consumer' }, /kafkajs has only classic/],
])('KFK-12 KFK-17 starts an %s channel with %o, and warns that it has no effect', async (direction, keys, warning) => {
  const { logged } = await given(direction, { ...keys, 'kafka.group.id': 'g' });
  expect(logged).toMatchObject([{ message: expect.stringMatching(warning) }]);
});

it.each([
  [String.raw`orders-\d+`, ['orders-12']],
  [String.raw`orders-\p{Digit}+`, ['orders-12']],
  ['orders-[[:digit:]x]+', ['orders-12', 'orders-x']],
  [String.raw`orders-[^\p{Digit}]`, ['orders-x']],
  [String.raw`\A\Qa.b\E\z`, ['a.b']],
  ['(?i)ORDERS-X', ['orders-x']],
  ['(?!orders).*', ['a-b', 'a.b']],
])('KFK-16 reads the pattern %s as Java does', async (topic, topics) => {
  const subscribe = vi.fn(never);
  class Kafka {
    admin = () => ({ connect() {}, listTopics: () => ['orders-12', 'orders-x', 'a.b', 'a-b', '__consumer_offsets'] });
    consumer = () => ({ events: {}, on() {}, connect() {}, subscribe });
  }
  await given('incoming', { topic, pattern: true }, undefined, { driver: { Kafka, Partitioners, logLevel } });
  expect(subscribe).toHaveBeenCalledWith({ topics, fromBeginning: false });
});

it('refuses a driver that is neither of the two', async () => {
  const extras = { settings: keysOf('outgoing', {}), connectors: [kafka({ driver: {} })] };
  expect(await problemsOf([ENDPOINTS.outgoing], extras)).toEqual([
    expect.stringContaining('"driver" must be the module'),
  ]);
});

it('refuses an option that it does not know', () => {
  expect(() => kafka({ codec: {} } as KafkaOptions)).toThrow('"codec" is not an option');
});
