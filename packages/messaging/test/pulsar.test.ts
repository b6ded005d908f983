import { describe, expect, it } from 'vitest';
import { channelEmitter, consumer, createMessage, type Message } from '../src/index.js';
import { IncomingPulsarMetadata, OutgoingPulsarMetadata, type PulsarOptions, pulsar } from '../src/pulsar.js';
import { fakePulsar } from './pulsar-fake.js';
import { healthOf, outcomes, problemsOf, quiet, type Settings, start, withCode } from './support.js';

const Out = channelEmitter<unknown>('out');
const OFF = 2 ** 31 - 1;
const SHARED = { subscriptionName: 's', subscriptionType: 'Shared' };
const BAD_PAYLOAD = withCode('TENON_MESSAGING_BAD_PAYLOAD');

type Fake = ReturnType<typeof fakePulsar>;

function extras(fake: Fake, prefix: string, attributes: Settings, options?: PulsarOptions) {
  const entries = Object.entries({ connector: 'pulsar', ...attributes });
  const settings = Object.fromEntries(entries.map(([name, value]) => [`mp.messaging.${prefix}.${name}`, value]));
  return { settings, connectors: [pulsar({ driver: fake.driver, ...options })] };
}

async function reader(attributes: Settings = {}, options?: PulsarOptions, fake = fakePulsar()) {
  const messages: Message[] = [];
  const endpoints = [consumer('in', (message) => void messages.push(message), { message: true })];
  const started = await start(endpoints, extras(fake, 'incoming.in', attributes, options));
  await quiet();
  async function next(count = messages.length + 1) {
    await expect.poll(() => messages.length, { interval: 2 }).toBe(count);
    return messages.at(-1)!;
  }
  function receive(data: string | Buffer, more = {}) {
    fake.publish('in', { data: Buffer.from(data), ...more });
    return next();
  }
  return { ...started, fake, messages, next, receive };
}

async function writer(attributes: Settings = {}, options?: PulsarOptions, fake = fakePulsar()) {
  const started = await start([Out], extras(fake, 'outgoing.out', attributes, options));
  await quiet();
  const emitter = started.app.get(Out);
  const send = (payload: unknown, metadata: OutgoingPulsarMetadata = {}) =>
    emitter.send(createMessage(payload).withMetadata(OutgoingPulsarMetadata, metadata));
  return { ...started, fake, emitter, send };
}

async function refused(direction: 'incoming' | 'outgoing', attributes: Settings, options?: PulsarOptions) {
  const [name, endpoint] = direction === 'incoming' ? ['in', consumer('in', () => {})] : ['out', Out];
  const fake = fakePulsar();
  const problems = await problemsOf([endpoint], extras(fake, `${direction}.${name}`, attributes, options));
  expect(fake.clients).toEqual([]);
  return problems.map((problem) => problem.replace(`mp.messaging.${direction}.${name}.`, ''));
}

describe('the client', () => {
  it('PLS-1 defaults to a local broker and to the name of the channel, and lets the broker name a producer', async () => {
    const [{ fake: reading }, { fake: writing }] = [await reader(), await writer()];
    expect(reading.clients).toMatchObject([{ serviceUrl: 'pulsar://localhost:6650' }]);
    expect(reading.consumers).toMatchObject([{ topic: 'in', consumerName: 'in' }]);
    expect(writing.producers).toMatchObject([{ topic: 'out', producerName: undefined }]);
  });

  it('PLS-1 takes defaults from named sets, which the channel overrides', async () => {
    const configurations = {
      cluster: { serviceUrl: 'pulsar://a:1,b:2', operationTimeoutMs: 1500 },
      bulk: { topic: 'theirs', producerName: 'bulk', 'max-inflight-messages': 1 },
      careful: { subscriptionName: 'audit', 'failure-strategy': 'ignore' },
    };
    const named = { 'client-configuration': 'cluster', topic: 'ours' };
    const { fake } = await writer({ ...named, 'producer-configuration': 'bulk' }, { configurations });
    expect(fake.clients).toMatchObject([{ serviceUrl: 'pulsar://a:1,b:2', operationTimeoutSeconds: 2 }]);
    expect(fake.producers).toMatchObject([{ topic: 'ours', producerName: 'bulk' }]);

    const reading = await reader({ 'consumer-configuration': 'careful' }, { configurations });
    await (await reading.receive('a')).nack(new Error('No'));
    expect(reading.fake.consumers).toMatchObject([{ subscription: 'audit' }]);
    expect(reading.fake.calls).toEqual(['ack a']);
    expect(
      await refused('outgoing', { 'client-configuration': 'toString', serviceUrl: 'a:1' }, { configurations }),
    ).toEqual([
      'client-configuration: There is no such set in pulsar({ configurations }), which has: cluster, bulk, careful.',
      expect.stringContaining('serviceUrl: Write pulsar://host:port'),
    ]);
  });

  it('PLS-11 logs in by token or certificate, and verifies the host', async () => {
    const { fake } = await writer({ token: 't0ken' }, { driverOptions: { ioThreads: 2 } });
    expect(fake.clients).toMatchObject([
      {
        authentication: { params: { token: 't0ken' } },
        tlsValidateHostname: true,
        tlsAllowInsecureConnection: false,
        ioThreads: 2,
      },
    ]);
    const file = import.meta.filename;
    const certified = await writer({ tlsCertificateFilePath: file, tlsKeyFilePath: file, tlsTrustCertsFilePath: file });
    expect(certified.fake.clients).toMatchObject([
      { authentication: { params: { certificatePath: file, privateKeyPath: file } }, tlsTrustCertsFilePath: file },
    ]);
    expect(await refused('outgoing', { tlsKeyFilePath: `${file}.gone`, authPluginClassName: 'x' })).toEqual([
      expect.stringContaining('tlsKeyFilePath: ENOENT'),
      'tlsCertificateFilePath: It must be set.',
      expect.stringContaining('authPluginClassName: It names a Java class.'),
    ]);
  });

  it('PLS-11 retries a refusal that may pass, fails on one that cannot, and closes each client', async () => {
    const busy = Object.assign(fakePulsar(), { refusal: 'ConsumerBusy' });
    const waiting = await reader({}, {}, busy);
    expect(waiting.channel('in')).toMatchObject({
      state: 'connecting',
      reason: expect.stringContaining('ConsumerBusy'),
    });
    busy.refusal = undefined;
    await expect.poll(() => waiting.channel('in').state).toBe('running');
    await waiting.app.stop();
    expect(busy.openClients).toBe(0);

    const { app } = await writer({}, {}, Object.assign(fakePulsar(), { refusal: 'IncompatibleSchema' }));
    expect(healthOf(app, 'liveness').data).toEqual({ out: '[KO] - Failed to create producer: IncompatibleSchema' });

    const fenced = await writer({}, {}, Object.assign(fakePulsar(), { answers: false }));
    const sent = fenced.send('a');
    fenced.fake.pending[0]!.refuse('ResultProducerFenced');
    await expect(sent).rejects.toThrow('ResultProducerFenced');
    await expect.poll(() => fenced.channel('out').state).toBe('failed');
  });

  it('says how to get a driver that does not load', async () => {
    // The workspace has the package, but not its binary.
    const problems = await problemsOf([Out], {
      settings: {
        'mp.messaging.outgoing.out.connector': 'smallrye-pulsar',
        'mp.messaging.outgoing.out.serviceUrl': 'none',
      },
    });
    expect(problems).toContainEqual(expect.stringMatching(/npm install pulsar-client/));
  });
});

describe('schemas', () => {
  it.each<[string, unknown, string, unknown]>([
    ['BYTES', Buffer.of(0, 255), '00ff', 'text'],
    ['STRING', 'é', 'c3a9', 1],
    ['BOOLEAN', true, '01', 'true'],
    ['INT32', -2, 'fffffffe', 2 ** 31],
    ['INT64', 2n ** 62n, '4000000000000000', 2n ** 63n],
    ['FLOAT', 1.5, '3fc00000', 1e39],
    ['DOUBLE', 1.5, '3ff8000000000000', 1n],
    ['JSON', { a: 1 }, '7b2261223a317d', 1n],
    ['JSON', 'a', '226122', Buffer.of(1)],
  ])('PLS-2 writes and reads %s, and nacks a payload that does not fit', async (schema, value, hex, misfit) => {
    const { send, fake } = await writer({ schema });
    await expect(send(misfit)).rejects.toEqual(BAD_PAYLOAD);
    await send(value);
    expect(fake.stored('out').map(({ data }) => data.toString('hex'))).toEqual([hex]);
    expect(fake.producers[0]!.schema).toEqual(schema === 'STRING' ? { schemaType: 'String' } : undefined);
    expect((await (await reader({ schema })).receive(Buffer.from(hex, 'hex'))).payload).toEqual(value);
  });

  it.each(['INT32', 'JSON'])('PLS-2 nacks what is not %s, and goes on', async (schema) => {
    const { fake, receive, messages } = await reader({ schema });
    fake.publish('in', { data: Buffer.from('{') });
    await receive('1234');
    expect(messages.map(({ payload }) => payload)).toEqual([schema === 'JSON' ? 1234 : 0x31323334]);
    expect(fake.calls).toEqual(['nack {']);
  });

  it('PLS-2 uses the schema that is registered for the channel, or else bytes', async () => {
    const info = { schemaType: 'Json', schema: '{"type":"record","name":"A","fields":[]}' };
    const schemas = { in: { info }, out: { encode: (payload: unknown) => `<${payload}>` } };
    const reading = await reader({}, { schemas });
    expect((await reading.receive('{"a":1}')).payload).toEqual({ a: 1 });
    expect(reading.fake.consumers[0]!.schema).toEqual(info);
    const [own, overridden] = [await writer({}, { schemas }), await writer({ schema: 'string' }, { schemas })];
    await Promise.all([own.send('a'), overridden.send('a')]);
    expect([own, overridden].map(({ fake }) => String(fake.stored('out')[0]!.data))).toEqual(['<a>', 'a']);
    expect((await (await reader()).receive('a')).payload).toEqual(Buffer.from('a'));
    expect(await refused('incoming', { schema: 'AVRO' })).toEqual([
      'schema: The value must be one of: BYTES, STRING, BOOLEAN, INT32, INT64, FLOAT, DOUBLE, JSON.',
    ]);
  });
});

describe('outgoing channels', () => {
  const silent = (more = {}) => Object.assign(fakePulsar(), { answers: false, ...more });

  it('PLS-3 acknowledges on the id, or on hand-over if asked, and nacks after sendTimeoutMs', async () => {
    const { send, fake } = await writer({}, {}, silent());
    const sent = send('a');
    expect(await outcomes([sent])).toEqual(['pending']);
    fake.pending[0]!.answer();
    await sent;
    expect(fake.producers).toMatchObject([{ sendTimeoutMs: 30_000 }]);

    const hasty = await writer({ waitForWriteCompletion: false }, {}, silent());
    await hasty.send('a');
    hasty.fake.pending[0]!.refuse('TimeOut');
    await expect.poll(() => hasty.logged).toMatchObject([{ message: 'An acknowledged message was not sent' }]);

    await expect((await writer({ sendTimeoutMs: 5 }, {}, silent())).send('a')).rejects.toThrow('TimeOut');
  });

  it.each([true, false])('PLS-4 keeps 1000 in flight when waitForWriteCompletion is %s', async (waits) => {
    const { emitter, fake } = await writer({ waitForWriteCompletion: waits }, {}, silent());
    const sends = Array.from({ length: 1100 }, (_, index) => emitter.sendWhenReady(index));
    await quiet();
    expect(fake.pending).toHaveLength(1000);
    fake.pending[0]!.answer();
    await quiet();
    expect(fake.pending).toHaveLength(1000);
    expect(fake.producers).toMatchObject([{ maxPendingMessages: OFF, maxPendingMessagesAcrossPartitions: OFF }]);
    fake.answers = true;
    await fake.start();
    await Promise.all(sends);
    await expect.poll(() => fake.stored('out').map(({ data }) => Number(String(data)))).toEqual([...sends.keys()]);
  });

  it.each([
    [0, 5],
    [2, 3],
  ])('PLS-4 with %i partitions takes %i at a time', async (partitions, limit) => {
    const attributes = { 'max-inflight-messages': 5, maxPendingMessagesAcrossPartitions: 3, maxPendingMessages: 7 };
    const { emitter, fake } = await writer(attributes, {}, silent({ partitions }));
    for (let count = 0; count < 10; count++) emitter.send('x');
    expect(fake.pending).toHaveLength(limit);
    expect(fake.producers).toMatchObject([{ maxPendingMessages: 7 }]);
    fake.answers = true;
    await fake.start();
  });

  it("PLS-5 has Java's defaults, and translates Java's names", async () => {
    expect((await writer()).fake.producers).toMatchObject([
      {
        batchingEnabled: true,
        batchingMaxMessages: 1000,
        batchingMaxAllowedSizeInBytes: 131_072,
        batchingMaxPublishDelayMs: 1,
        compressionType: 'None',
        chunkingEnabled: false,
        accessMode: 'Shared',
        hashingScheme: 'JavaStringHash',
        blockIfQueueFull: false,
      },
    ]);
    for (const [compressionType, own] of Object.entries({ LZ4: 'LZ4', ZLIB: 'Zlib', ZSTD: 'ZSTD', SNAPPY: 'SNAPPY' })) {
      const { fake } = await writer({ compressionType, batchingMaxPublishDelayMicros: 2500 });
      expect(fake.producers).toMatchObject([{ compressionType: own, batchingMaxPublishDelayMs: 3 }]);
    }
  });

  it('PLS-5 refuses what would make the client end the process', async () => {
    expect(await refused('outgoing', { batchingMaxMessages: 1, chunkingEnabled: true })).toEqual([
      `batchingMaxMessages: The value must be from 2 to ${OFF}.`,
      'chunkingEnabled: It needs batchingEnabled=false.',
    ]);
  });

  it('PLS-6 sends the key, properties, event time and delay of the metadata, and nacks bad ones', async () => {
    const { send, fake } = await writer();
    await send('a', { key: 'k', properties: { p: '1' }, eventTime: 5, deliverAfter: 100 });
    await send('b', { deliverAt: 200 });
    const bad = [
      { key: 1 },
      { properties: { p: 'a\0b' } },
      { eventTime: new Date() },
      { deliverAt: 1, deliverAfter: 1 },
    ];
    for (const metadata of bad) await expect(send('x', metadata as never)).rejects.toEqual(BAD_PAYLOAD);
    expect(fake.stored('out')).toMatchObject([
      { partitionKey: 'k', properties: { p: '1' }, eventTimestamp: 5, deliverAfter: 100 },
      { partitionKey: undefined, deliverAt: 200 },
    ]);
  });
});

describe('incoming channels', () => {
  it('PLS-6 nacks a message whose properties the client cannot give, and goes on', async () => {
    const { fake, receive, messages } = await reader();
    fake.publish('in', { data: Buffer.from('a'), properties: { length: 'long' } });
    await receive('b');
    expect([messages.map(({ payload }) => String(payload)), fake.calls]).toEqual([['b'], ['nack a']]);
  });

  it('PLS-6 gives the metadata of a message', async () => {
    const { receive, fake } = await reader();
    const message = await receive('a', { partitionKey: 'k', properties: { p: '1' }, eventTimestamp: 5 });
    expect(message.metadata(IncomingPulsarMetadata)).toEqual({
      topic: 'persistent://public/default/in',
      messageId: '(1,0,-1,-1)',
      key: 'k',
      properties: { p: '1' },
      publishTime: fake.stored('in')[0]!.publishTime,
      eventTime: 5,
      redeliveryCount: 0,
    });
    expect((await receive('b')).metadata(IncomingPulsarMetadata)).toMatchObject({
      key: undefined,
      eventTime: undefined,
    });
  });

  it('PLS-7 makes an exclusive subscription of its own from the latest message, unless told otherwise', async () => {
    const [first, second] = [await reader(), await reader()];
    const defaults = { subscriptionType: 'Exclusive', subscriptionInitialPosition: 'Latest', receiverQueueSize: 1000 };
    expect(first.fake.consumers).toMatchObject([defaults]);
    expect(first.fake.consumers[0]!.subscription).not.toBe(second.fake.consumers[0]!.subscription);
    expect(first.logged).toMatchObject([{ message: expect.stringContaining('no subscriptionName') }]);
    for (const [subscriptionType, own] of Object.entries({
      Failover: 'Failover',
      Shared: 'Shared',
      Key_Shared: 'KeyShared',
    })) {
      const attributes = { subscriptionInitialPosition: 'Earliest', receiverQueueSize: 5 };
      const { fake } = await reader({ subscriptionName: 's', subscriptionType, ...attributes });
      expect(fake.consumers).toMatchObject([{ subscription: 's', subscriptionType: own, ...attributes }]);
    }
  });

  it('PLS-8 acknowledges singly or cumulatively, and never lets a cumulative ack cover a nack', async () => {
    const [single, cumulative] = [await reader(), await reader({ 'ack-strategy': 'cumulative' })];
    for (const { receive } of [single, cumulative]) await (await receive('a')).ack();
    await (await cumulative.receive('b')).nack(new Error('No'));
    expect([single.fake.calls, cumulative.fake.calls]).toEqual([['ack a'], ['cumulative a']]);
    expect(cumulative.channel('in').state).toBe('failed');
    for (const [subscriptionType, strategy] of [
      ['Shared', 'nack'],
      ['Key_Shared', 'continue'],
    ] as const) {
      expect(
        await refused('incoming', { 'ack-strategy': 'cumulative', subscriptionType, 'failure-strategy': strategy }),
      ).toEqual([
        'ack-strategy: It needs subscriptionType Exclusive or Failover.',
        expect.stringContaining('failure-strategy: The next cumulative ack would cover'),
      ]);
    }
  });

  it.each([
    [undefined, ['nack a'], 'running'],
    ['fail', [], 'failed'],
    ['ignore', ['ack a'], 'running'],
    ['continue', [], 'running'],
  ])('PLS-9 answers a nack under the strategy %s', async (strategy, calls, state) => {
    const chosen = strategy ? { 'failure-strategy': strategy } : undefined;
    const { receive, fake, channel, logged } = await reader({ ...SHARED, ackTimeoutMillis: 10_000, ...chosen });
    const reason = new Error('No');
    await (await receive('a')).nack(reason);
    expect([fake.calls, channel('in').state]).toEqual([calls, state]);
    expect(logged).toMatchObject([{ err: reason }]);
    expect(fake.consumers).toMatchObject([{ nAckRedeliverTimeoutMs: 60_000, ackTimeoutMs: 10_000 }]);
  });

  const RECONSUMING = { ...SHARED, 'failure-strategy': 'reconsume-later', retryEnable: true };

  it('PLS-9 PLS-10 sends a message through the retry topic, and at last to the dead-letter topic', async () => {
    const { receive, next, fake } = await reader({ ...RECONSUMING, 'deadLetterPolicy.maxRedeliverCount': 2 });
    await (await receive('a', { partitionKey: 'k', properties: { own: '1' } })).nack(new Error('No'));
    await (await next(2)).nack(new Error('No'));
    await (await next(3)).nack(new Error('No'));
    const origin = { own: '1', REAL_TOPIC: 'persistent://public/default/in', ORIGIN_MESSAGE_ID: '(1,0,-1,-1)' };
    const copy = (count: string, deliverAfter?: number) => ({
      data: Buffer.from('a'),
      partitionKey: 'k',
      deliverAfter,
      properties: { ...origin, RECONSUMETIMES: count },
    });
    expect(fake.stored('in-s-RETRY')).toMatchObject([copy('1', 3000), copy('2', 3000)]);
    expect(fake.stored('in-s-DLQ')).toMatchObject([copy('3')]);
    expect(fake.calls).toEqual(['ack a', 'ack a', 'ack a']);
  });

  it('PLS-9 leaves a message with the broker if its copy cannot be sent', async () => {
    const named = { 'deadLetterPolicy.retryLetterTopic': 'later', 'reconsumeLater.delay': 1 };
    const { receive, fake } = await reader({ ...RECONSUMING, ...named });
    fake.refusal = 'AuthorizationError';
    await (await receive('a')).nack(new Error('No'));
    fake.refusal = undefined;
    await (await receive('b')).nack(new Error('No'));
    expect(fake.calls).toEqual(['nack a', 'ack b']);
    expect(fake.stored('later')).toMatchObject([{ data: Buffer.from('b'), deliverAfter: 1000 }]);
  });

  it('PLS-9 PLS-10 refuses retries and dead letters that could not work', async () => {
    const attributes = {
      'failure-strategy': 'reconsume-later',
      'deadLetterPolicy.maxRedeliverCount': 1,
      ackTimeoutMillis: 5,
    };
    expect(await refused('incoming', attributes)).toEqual([
      'deadLetterPolicy.maxRedeliverCount: It needs subscriptionType Shared or Key_Shared.',
      'failure-strategy: It needs retryEnable=true.',
      'failure-strategy: It needs subscriptionType Shared or Key_Shared.',
      'ackTimeoutMillis: It must be 0, or 10000 or more.',
    ]);
  });

  it('PLS-10 moves a message after so many redeliveries, and only then', async () => {
    const policy = { 'deadLetterPolicy.maxRedeliverCount': 1, negativeAckRedeliveryDelayMicros: 1000 };
    const { receive, next, fake } = await reader({ ...SHARED, ...policy });
    await (await receive('a')).nack(new Error('No'));
    const again = await next(2);
    expect(again.metadata(IncomingPulsarMetadata)!.redeliveryCount).toBe(1);
    await again.nack(new Error('No'));
    await expect.poll(() => fake.stored('in-s-DLQ')).toHaveLength(1);

    const named = await reader({ ...SHARED, ...policy, 'deadLetterPolicy.deadLetterTopic': 'morgue' });
    await (await named.receive('a')).nack(new Error('No'));
    await (await named.next(2)).nack(new Error('No'));
    expect(named.fake.stored('morgue')).toMatchObject([{ data: Buffer.from('a') }]);

    const endless = await reader({ ...SHARED, negativeAckRedeliveryDelayMicros: 1000 });
    await endless.receive('a');
    for (let count = 1; count < 20; count++) await (await endless.next(count)).nack(new Error('No'));
    expect(endless.fake.stored('in-s-DLQ')).toEqual([]);
  });
});

it('refuses an option that it does not know', () => {
  expect(() => pulsar({ schema: {} } as PulsarOptions)).toThrow('"schema" is not an option');
});
