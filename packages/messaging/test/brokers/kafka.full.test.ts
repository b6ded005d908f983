import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Message, processor } from '@tenon/messaging';
import { IncomingKafkaMetadata } from '@tenon/messaging/kafka';
import { requireProgram } from 'test-support/installed';
import { describe, it, vi } from 'vitest';
import { gate } from '../support.js';
import { GROUP, mockCluster, reader, startApp, under, writer } from './kafka.js';
import { driverFor } from './kafka-driver.js';

// Most of the time goes on waiting for the mock to form a group.
vi.setConfig({ maxConcurrency: 8 });

const NEVER = 3_600_000;
const java = (name: string) => `org.apache.kafka.common.serialization.${name}`;
const metadataOf = (message: Message) => message.metadata(IncomingKafkaMetadata)!;
const numbers = (count: number) => Array.from({ length: count }, (_, index) => String(index));
const lines = (count: number) => `${numbers(count).join('\n')}\n`;
const ack = (message: Message) => message.ack();
const failOn = (text: string, reason: unknown) => (message: Message) =>
  String(message.payload) === text ? message.nack(reason) : message.ack();

/** Whether a request commits this offset for partition 0. */
const commits = (offset: number) => (frame: Buffer) => {
  const entry = Buffer.alloc(12);
  entry.writeBigInt64BE(BigInt(offset), 4);
  return frame.includes(entry);
};

describe.concurrent('incoming channels', () => {
  it('KFK-1 reads a list of topics, from the first of its servers that answers', async (test) => {
    const cluster = await mockCluster(test);
    const { proxy: gone } = await mockCluster(test);
    await gone.stop();
    await Promise.all(['a', 'b', 'c'].map((topic) => cluster.write(topic, `${topic}\n`)));
    const servers = `127.0.0.1:${gone.port}, PLAINTEXT://${cluster.address['bootstrap.servers']}`;
    const { gets, texts } = await reader(test, cluster, { topics: 'a, c', 'bootstrap.servers': servers });
    await gets(2);
    test.expect(texts().sort()).toEqual(['a', 'c']);
  });

  it('KFK-1 KFK-16 reads the topics whose whole name matches a pattern, also those that come later', async (test) => {
    const cluster = await mockCluster(test);
    await Promise.all(['eu-1', 'eu-1-old', 'x-eu-1'].map((topic) => cluster.write(topic, `${topic}\n`)));
    const attributes = { topic: String.raw`eu-\d+|(?:us)-\p{Digit}`, pattern: true, 'metadata.max.age.ms': 500 };
    const { texts } = await reader(test, cluster, attributes, { handle: ack });
    await test.expect.poll(texts).toEqual(['eu-1']);
    await cluster.write('us-2', 'us-2\n');
    await test.expect.poll(() => new Set(texts())).toEqual(new Set(['eu-1', 'us-2']));
  });

  it('KFK-2 gives the records of a partition in order, with their metadata', async (test) => {
    const cluster = await mockCluster(test);
    const before = Date.now();
    await cluster.write('in', 'k:a\nb\n', '-p', '2', '-K', ':', '-H', 'n=1', '-H', 'n=2', '-H', 'constructor=é');
    const { gets, messages } = await reader(test, cluster);
    await gets(2);
    test.expect(messages.map(({ payload }) => payload)).toEqual([Buffer.from('a'), Buffer.from('b')]);
    test.expect(metadataOf(messages[0]!)).toEqual({
      topic: 'in',
      partition: 2,
      offset: 0,
      key: 'k',
      timestamp: test.expect.toSatisfy((time) => time >= before && time <= Date.now()),
      headers: { n: '2', constructor: 'é' },
      rawHeaders: { n: [Buffer.from('1'), Buffer.from('2')], constructor: [Buffer.from('é')] },
    });
    test.expect(metadataOf(messages[1]!)).toMatchObject({ offset: 1, key: null });
  });

  it('KFK-2 begins at the end by default, and a restart does not skip the first record', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'old\n');
    const { texts, gets, reaches } = await reader(test, cluster, { 'auto.offset.reset': undefined });
    await reaches('running');
    await test.expect.poll(() => cluster.proxy.requests('Fetch').length).toBeGreaterThan(1);
    await cluster.write('in', 'new\n');
    await gets(1);
    test.expect(texts()).toEqual(['new']);
    await test.expect.poll(cluster.committed).toBe(1);
  });

  it('KFK-2 fails under "none" for each partition that has no offset', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a\n');
    const first = await reader(test, cluster);
    await first.gets(1);
    await first.app.stop();
    const { reaches, channel, messages } = await reader(test, cluster, { 'auto.offset.reset': 'none' });
    await reaches('failed');
    test
      .expect(channel().reason)
      .toBe('auto.offset.reset is "none", and the group has no offset for in/1, in/2, in/3.');
    test.expect(messages).toEqual([]);
  });

  it('KFK-3 nacks a record that cannot be decoded, which by default fails the channel', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', Buffer.from('\0\0\x01\x02\nabc\n\0\0\0\x03\n'));
    const attributes = { 'value.deserializer': java('IntegerDeserializer') };
    const { reaches, channel, messages, app } = await reader(test, cluster, attributes, { handle: ack });
    await reaches('failed');
    test.expect(channel().reason).toBe('This channel reads a 32-bit integer of 4 bytes, and got 3.');
    test.expect(messages.map(({ payload }) => payload)).toEqual([258]);
    await app.stop();
    test.expect(await cluster.committed()).toBe(1);
  });

  it('KFK-3 delivers null for a record without a value, and if asked for an undecodable one', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a:\nb:{\nc:{"n":1}\n', '-Z', '-K', ':');
    const attributes = {
      'key.deserializer': java('ByteArrayDeserializer'),
      'value.deserializer': 'json',
      'fail-on-deserialization-failure': false,
    };
    const codecs = { json: { decode: (bytes: Buffer) => JSON.parse(String(bytes)) } };
    const { gets, messages, logged } = await reader(test, cluster, attributes, { codecs });
    await gets(3);
    test.expect(messages.map(({ payload }) => payload)).toEqual([null, null, { n: 1 }]);
    test.expect(metadataOf(messages[0]!).key).toEqual(Buffer.from('a'));
    test.expect(logged.filter((line) => line.includes('delivered as null'))).toHaveLength(1);
  });

  it('KFK-3 reads Long and Double as Java writes them', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', Buffer.from('7fffffffffffffff3a3ff80000000000000a', 'hex'), '-K', ':');
    const attributes = {
      'key.deserializer': java('LongDeserializer'),
      'value.deserializer': java('DoubleDeserializer'),
    };
    const { gets, messages } = await reader(test, cluster, attributes);
    await gets(1);
    test.expect([metadataOf(messages[0]!).key, messages[0]!.payload]).toEqual([2n ** 63n - 1n, 1.5]);
  });

  it('KFK-4 commits the unbroken run of acks at each interval, over offsets that were never delivered', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', lines(8));
    // The mock does not compact, so the driver is made to leave out the offsets 1 and 2.
    const compact = (fetched: any) => {
      fetched.batch.messages = fetched.batch.messages.filter(({ offset }: any) => !['1', '2'].includes(offset));
      return fetched;
    };
    const driver: any = driverFor(test);
    class Kafka extends (driver.KafkaJS ?? driver).Kafka {
      consumer(config: unknown) {
        const made = super.consumer(config);
        const run = made.run.bind(made);
        made.run = (options: any) => run({ ...options, eachBatch: (one: any) => options.eachBatch(compact(one)) });
        return made;
      }
    }
    const compacting = driver.KafkaJS ? { ...driver, KafkaJS: { ...driver.KafkaJS, Kafka } } : { ...driver, Kafka };
    const { gets, messages } = await reader(test, cluster, { 'auto.commit.interval.ms': 20 }, { driver: compacting });
    await gets(6);
    for (const index of [3, 4, 1, 0]) await messages[index]!.ack();
    await test.expect.poll(cluster.committed).toBe(4);
    await messages[2]!.ack();
    await test.expect.poll(cluster.committed).toBe(7);
  });

  it('KFK-4 KFK-5 commits on losing a partition and on a stop, but not for an ack that comes after the loss', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', lines(300));
    const first = await reader(test, cluster, { 'auto.commit.interval.ms': NEVER });
    await first.gets(300);
    for (const message of first.messages.slice(0, 257)) await message.ack();
    test.expect(cluster.proxy.requests('OffsetCommit').filter(commits(257))).toEqual([]);

    // Unlike Kafka, the mock refuses a commit during a rebalance, so the request itself is looked for.
    const second = await reader(test, cluster, { 'auto.commit.interval.ms': NEVER });
    await test.expect.poll(() => cluster.proxy.requests('OffsetCommit').some(commits(257))).toBe(true);
    for (const message of first.messages.slice(257, 300)) await message.ack();
    const again = () => [...first.messages.slice(300), ...second.messages];
    await test.expect.poll(() => again().map(({ payload }) => String(payload))).toContain('299');
    for (const message of again().slice(0, -1)) await message.ack();
    const [owner, other] = second.messages.length > 0 ? [second, first] : [first, second];
    await owner.app.stop();
    await other.app.stop();
    test.expect(await cluster.committed()).toBe(299);
    test.expect(cluster.proxy.requests('OffsetCommit').filter(commits(300))).toEqual([]);
  });

  it('KFK-4 turns liveness down when a record stays unacknowledged for too long', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', lines(2));
    const handle = (message: Message) => String(message.payload) === '0' && message.ack();
    const limited = await reader(test, cluster, { 'throttled.unprocessed-record-max-age.ms': 500 }, { handle });
    const free = await reader(test, cluster, { 'throttled.unprocessed-record-max-age.ms': 0, 'group.id': 'h' });
    await free.gets(2);
    await limited.reaches('failed');
    test.expect(await limited.liveness()).toEqual({
      status: 'DOWN',
      data: { in: test.expect.stringContaining('The record at offset 1 of in/0 is unacknowledged after 500 ms') },
    });
    test.expect(await free.liveness()).toMatchObject({ status: 'UP' });
  });

  it('KFK-5 commits under "latest" on each ack that is beyond the last commit', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', lines(4));
    const { gets, messages, app } = await reader(test, cluster, {
      'commit-strategy': 'latest',
      'auto.commit.interval.ms': NEVER,
    });
    await gets(4);
    await messages[2]!.ack();
    await test.expect.poll(cluster.committed).toBe(3);
    await messages[0]!.ack();
    await app.stop();
    test.expect(await cluster.committed()).toBe(3);
  });

  it('KFK-5 commits nothing under "ignore", unless enable.auto.commit commits what was handed over', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', lines(5));
    const ignoring = await reader(test, cluster, { 'commit-strategy': 'ignore' }, { handle: ack });
    const stallOnThird = (message: Message) => metadataOf(message).offset === 2 && new Promise(() => {});
    const automatic = await reader(
      test,
      cluster,
      { 'enable.auto.commit': true, 'group.id': 'h' },
      { handle: stallOnThird },
    );
    await Promise.all([ignoring.gets(5), automatic.gets(3)]);
    await Promise.all([ignoring.app.stop(), automatic.app.stop()]);
    test.expect([await cluster.committed('in', 'g'), await cluster.committed('in', 'h')]).toEqual([-1, 3]);
  });

  it('KFK-6 stops before a failed record by default, and commits past it under "ignore"', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', lines(3));
    const handle = failOn('1', new Error('No'));
    const failing = await reader(test, cluster, {}, { handle });
    const ignoring = await reader(test, cluster, { 'failure-strategy': 'ignore', 'group.id': 'h' }, { handle });
    await Promise.all([failing.reaches('failed'), ignoring.gets(3)]);
    await Promise.all([failing.app.stop(), ignoring.app.stop()]);
    test.expect(failing.texts()).toEqual(['0', '1']);
    test.expect(ignoring.logged).toContain('A message was nacked, and is ignored No');
    test.expect([await cluster.committed('in', 'g'), await cluster.committed('in', 'h')]).toEqual([1, 3]);
  });

  it('KFK-7 writes a failed record to the dead-letter topic, and then commits past it', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a:good\nb:bad\n', '-K', ':', '-H', 'own=1');
    class OutOfStock extends Error {}
    const reason = new OutOfStock('None left', { cause: new RangeError('Below zero') });
    const attributes = { 'failure-strategy': 'dead-letter-queue', 'auto.commit.interval.ms': 20 };
    const named = { ...attributes, 'group.id': 'h', 'dead-letter-queue.topic': 'morgue' };
    await reader(test, cluster, attributes, { handle: failOn('bad', reason) });
    await reader(test, cluster, named, { handle: failOn('good', new Error('No')) });
    await test.expect.poll(async () => [await cluster.committed(), await cluster.committed('in', 'h')]).toEqual([2, 2]);

    const origin = 'dead-letter-topic=in,dead-letter-partition=0,dead-letter-offset';
    const cause = 'dead-letter-cause=Below zero,dead-letter-cause-class-name=RangeError';
    test
      .expect(await cluster.read('dead-letter-topic-in', '%k %s %h'))
      .toEqual([
        `b bad own=1,dead-letter-reason=None left,dead-letter-exception-class-name=OutOfStock,${cause},${origin}=1`,
      ]);
    test
      .expect(await cluster.read('morgue', '%k %s %h'))
      .toEqual([`a good own=1,dead-letter-reason=No,dead-letter-exception-class-name=Error,${origin}=0`]);
  });

  it('KFK-7 does not commit a record whose dead letter is cut off by an outage, and tries it again', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'bad\n');
    const attributes = { 'failure-strategy': 'dead-letter-queue', 'auto.commit.interval.ms': 20 };
    const { gets, messages, reaches } = await reader(test, cluster, attributes);
    await gets(1);
    await test.expect.poll(cluster.committed).toBe(0);
    await cluster.proxy.stop();
    const nacked = messages[0]!.nack(new Error('No'));
    await reaches('connecting');
    await nacked;
    test.expect(await cluster.committed()).toBe(0);
    await cluster.proxy.start();
    await gets(2);
    await messages[1]!.nack(new Error('No'));
    await test.expect.poll(cluster.committed).toBe(1);
    // Confluent's client may still get the first one through as it closes.
    test.expect(new Set(await cluster.read('dead-letter-topic-in'))).toEqual(new Set(['bad']));
  });

  it('KFK-10 stops fetching for a stalled consumer, which stays in its group beyond the session timeout', async (test) => {
    const cluster = await mockCluster(test);
    await Promise.all(['0', '1'].map((partition) => cluster.write('in', lines(100), '-p', partition)));
    const { open, opened } = gate();
    const { gets, messages } = await reader(test, cluster, {}, { handle: (one) => opened.then(() => one.ack()) });
    await gets(1);
    const heartbeats = async (more: number) => {
      const enough = cluster.proxy.requests('Heartbeat').length + more;
      await test.expect.poll(() => cluster.proxy.requests('Heartbeat').length).toBeGreaterThan(enough);
    };
    await heartbeats(GROUP['session.timeout.ms'] / GROUP['heartbeat.interval.ms']);
    await cluster.write('in', 'overdue\n', '-p', String(metadataOf(messages[0]!).partition));
    await heartbeats(3);
    test.expect(cluster.proxy.hasServed('overdue')).toBe(false);
    open();
    await gets(201);
    test.expect(cluster.proxy.hasServed('overdue')).toBe(true);
    for (const partition of [0, 1]) {
      const own = messages.filter((message) => metadataOf(message).partition === partition);
      test.expect(own.slice(0, 100).map(({ payload }) => String(payload))).toEqual(numbers(100));
    }
  });

  it('KFK-10 lets a group rebalance while one of its consumers is stalled', async (test) => {
    const cluster = await mockCluster(test);
    await Promise.all(numbers(4).map((partition) => cluster.write('in', lines(50), '-p', partition)));
    const { open, opened } = gate();
    const stalled = await reader(test, cluster, {}, { handle: (one) => opened.then(() => one.ack()) });
    await stalled.gets(1);
    const other = await reader(test, cluster, {}, { handle: ack });
    await other.gets(100);
    open();
    const places = () =>
      [...stalled.messages, ...other.messages].map(metadataOf).map((at) => `${at.partition}/${at.offset}`);
    await test.expect.poll(() => new Set(places()).size).toBe(200);
    test.expect(places().length).toBeLessThanOrEqual(201);
  });

  it('KFK-10 fails when its retries run out, or at once without them', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a\n');
    const once = await reader(test, cluster, { retry: false });
    const twice = await reader(test, cluster, { 'retry-attempts': 1, 'group.id': 'h' });
    await Promise.all([once.reaches('running'), twice.reaches('running')]);
    await cluster.proxy.stop();
    await Promise.all([once.reaches('failed'), twice.reaches('failed')]);
    test.expect(twice.channel().reason).toContain('ECONNREFUSED');
  });

  it('KFK-9 passes on the key and the listed headers only when asked', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'k:v\n', '-K', ':', '-H', 'a=1', '-H', 'b=2', '-H', 'c=3');
    const relay = (group: string, attributes: object) =>
      startApp(test, [processor('in', 'out', (payload) => payload)], {
        ...under('incoming.in', { ...cluster.address, ...GROUP, 'group.id': group }),
        ...under('outgoing.out', { ...cluster.address, topic: group, ...attributes }),
      });
    await relay('plain', {});
    await relay('asked', { 'propagate-record-key': true, 'propagate-headers': 'a, c', key: 'fixed' });
    await Promise.all(['plain', 'asked'].map((topic) => cluster.write(topic, '')));
    await test.expect.poll(() => cluster.read('plain', '%K %s [%h]')).toEqual(['-1 v []']);
    await test.expect.poll(() => cluster.read('asked', '%k %s [%h]')).toEqual(['k v [a=1,c=3]']);
  });
});

describe.concurrent('outgoing channels', () => {
  it('KFK-3 writes the bytes that the serializers of Java write, and nacks what does not fit', async (test) => {
    const cluster = await mockCluster(test);
    const cases: [string, unknown, string, unknown][] = [
      [java('StringSerializer'), 'é', 'c3a9', 1],
      [java('ByteArraySerializer'), Uint8Array.of(0, 255), '00ff', 'text'],
      [java('IntegerSerializer'), -2, 'fffffffe', 2 ** 31],
      [java('LongSerializer'), 2n ** 40n, '0000010000000000', 1.5],
      [java('DoubleSerializer'), 1.5, '3ff8000000000000', '1.5'],
      ['upper', 'a', '41', 7],
    ];
    const codecs = { upper: { encode: (value: unknown) => (value as string).toUpperCase() } };
    for (const [index, [name, value, hex, misfit]] of cases.entries()) {
      const attributes = { topic: `t${index}`, 'key.serializer': name, 'value.serializer': name };
      const { send } = await writer(test, cluster, attributes, { codecs });
      await test.expect(send(misfit)).rejects.toMatchObject({ code: 'TENON_MESSAGING_BAD_PAYLOAD' });
      await send(value, { key: value });
      test.expect((await cluster.bytes(`t${index}`, '%k%s')).toString('hex')).toBe(hex + hex);
    }
  });

  it('KFK-9 lets metadata override the attributes, and writes a null payload as a tombstone', async (test) => {
    const cluster = await mockCluster(test);
    const { send } = await writer(test, cluster, { key: 'fixed', partition: 1 });
    await send('plain');
    await send(null, { key: null });
    const headers = { a: 'x', b: [Buffer.from('y'), 'z'] };
    await send({ n: 1 }, { topic: 'other', key: 'own', partition: 3, timestamp: 1_700_000_000_000, headers });
    test.expect(await cluster.read('out', '%p %K %S')).toEqual(['1 5 5', '1 -1 -1']);
    test.expect(await cluster.read('other', '%p %k %T %h %s')).toEqual(['3 own 1700000000000 a=x,b=y,b=z {"n":1}']);
  });

  it("KFK-9 places keys where librdkafka's copy of Java's murmur2 does", async (test) => {
    const cluster = await mockCluster(test);
    const keys = numbers(60).map((index) => `${'ü'.repeat(Number(index) % 7)}key${index}`);
    await cluster.write('theirs', keys.map((key) => `${key}:x\n`).join(''), '-K', ':', '-X', 'partitioner=murmur2');
    const { send } = await writer(test, cluster);
    await Promise.all(keys.map((key) => send('x', { key })));
    const placed = (await cluster.read('out', '%p %k')).sort();
    test.expect(placed).toEqual((await cluster.read('theirs', '%p %k')).sort());
    test.expect(new Set(placed.map((line) => line[0])).size).toBe(4);
  });

  it('KFK-9 nacks only the record that cannot be written', async (test) => {
    const cluster = await mockCluster(test);
    const { send, reaches } = await writer(test, cluster, { partition: 0, 'max.request.size': 2000 });
    await reaches('running');
    const sends = [
      send('first'),
      send('x', { partition: 9 }),
      send('x', { partition: 1.5 }),
      send('x', { topic: 'a b' }),
      send('x', { timestamp: Number.NaN }),
      send('x'.repeat(2000)),
      send('last'),
    ];
    const outcomes = (await Promise.allSettled(sends)).map((one) =>
      one.status === 'rejected' ? one.reason.message : 'sent',
    );
    const expected = [
      /sent/,
      /no partition 9|Unknown partition/,
      /whole number/,
      /A topic has/,
      /A timestamp/,
      /max.request.size/,
      /sent/,
    ];
    test.expect(outcomes).toEqual(expected.map((pattern) => test.expect.stringMatching(pattern)));
    test.expect(await cluster.read('out')).toEqual(['first', 'last']);
  });

  it('KFK-8 asks for one ack by default, and acknowledges on the answer', async (test) => {
    const cluster = await mockCluster(test);
    const acksOf = (frame: Buffer) => frame.readInt16BE(14 + frame.readInt16BE(12) + 2);
    for (const attributes of [{ acks: 'all', 'compression.type': 'gzip' }, { acks: 0 }]) {
      const { send, app } = await writer(test, cluster, { partition: 0, ...attributes });
      await send('x'.repeat(500));
      await app.stop();
    }
    const { send, channel } = await writer(test, cluster, { partition: 0 });
    await send('y');
    const release = cluster.proxy.hold();
    const sent = send('z');
    await test.expect.poll(() => cluster.proxy.requests('Produce').map(acksOf)).toEqual([-1, 0, 1, 1]);
    test.expect(channel().counts.acked).toBe(1);
    test.expect(cluster.proxy.requests('Produce')[0]!.length).toBeLessThan(500);
    release();
    await sent;
    test.expect(await cluster.read('out', '%S')).toEqual(['500', '500', '1', '1']);
  });

  it('KFK-8 has a demand of 1024 by default, and without a limit under 0', async (test) => {
    const cluster = await mockCluster(test);
    const taken: number[] = [];
    for (const attributes of [{}, { 'max-inflight-messages': 0 }]) {
      const { emitter, reaches } = await writer(test, cluster, attributes);
      await reaches('running');
      const sends: Promise<void>[] = [];
      while (emitter.hasRequests && sends.length < 3000) sends.push(emitter.send('x'));
      taken.push((await Promise.all(sends)).length);
    }
    test.expect(taken).toEqual([1024 + 128, 3000]);
  });

  it('KFK-8 KFK-10 acknowledges on hand-over if asked, within the limit, and flushes on a stop', async (test) => {
    const cluster = await mockCluster(test);
    const attributes = {
      partition: 0,
      waitForWriteCompletion: false,
      'max-inflight-messages': 3,
      'close-timeout': 60_000,
    };
    const { send, channel, reaches, app } = await writer(test, cluster, attributes);
    await reaches('running');
    let release = cluster.proxy.hold();
    const sends = numbers(10).map((text) => send(text));
    await sends[2];
    await cluster.write('out', '');
    test.expect(channel().counts.acked).toBe(3);
    release();
    await Promise.all(sends);
    await test.expect.poll(() => cluster.read('out')).toEqual(numbers(10));

    release = cluster.proxy.hold();
    await send('10');
    await send('11');
    const stopped = app.stop();
    test.expect(await cluster.read('out')).toEqual(numbers(10));
    release();
    await stopped;
    test.expect(await cluster.read('out')).toEqual(numbers(12));
  });

  it('KFK-10 gives up flushing after close-timeout, and leaves no connection', async (test) => {
    const cluster = await mockCluster(test);
    const { send, app } = await writer(test, cluster, { 'close-timeout': 20, 'request.timeout.ms': 300_000 });
    await send('first');
    cluster.proxy.hold();
    const sent = send('stuck');
    await app.stop();
    await test.expect(sent).rejects.toThrow();
    await test.expect.poll(cluster.proxy.connections).toBe(0);
  });

  it('KFK-8 keeps records in order through an outage, and nacks them after delivery.timeout.ms', async (test) => {
    const cluster = await mockCluster(test);
    const patient = await writer(test, cluster, { partition: 0 });
    const hasty = await writer(test, cluster, { topic: 'hasty', 'delivery.timeout.ms': 100 });
    await Promise.all([patient.send('0'), hasty.reaches('running')]);
    await cluster.proxy.stop();
    const sends = [patient.send('1'), patient.send('2')];
    await test.expect(hasty.send('x')).rejects.toThrow();
    await patient.reaches('connecting');
    sends.push(patient.send('3'));
    await cluster.proxy.start();
    await Promise.all(sends);
    test.expect(await cluster.read('out')).toEqual(numbers(4));
  });

  it('MSG-32 stays ready when the broker only closes an idle connection', async (test) => {
    const cluster = await mockCluster(test);
    const { send, logged } = await writer(test, cluster);
    await send('first');
    cluster.proxy.hangUp();
    await cluster.read('out');
    await send('second');
    test.expect(logged.filter((line) => line.includes('not connected'))).toEqual([]);
  });

  it('KFK-11 connects by TLS with a certificate of its own, and only to a broker that it trusts', async (test) => {
    const openssl = requireProgram(test, 'openssl', 'openssl');
    const folder = mkdtempSync(join(tmpdir(), 'tenon-'));
    test.onTestFinished(() => rmSync(folder, { recursive: true }));
    const pem = (name: string) => readFileSync(join(folder, name), 'utf8');
    for (const name of ['broker', 'client']) {
      const kind = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -addext subjectAltName=IP:127.0.0.1';
      const line = `${kind} -passout pass:s3cret -subj /CN=${name} -keyout ${name}.key -out ${name}.pem`;
      execFileSync(openssl, line.split(' '), { cwd: folder, stdio: 'pipe' });
    }
    writeFileSync(join(folder, 'store.pem'), pem('client.key') + pem('client.pem'));
    const own = { key: pem('broker.key'), cert: pem('broker.pem'), passphrase: 's3cret' };
    const cluster = await mockCluster(test, { ...own, ca: pem('client.pem'), requestCert: true });
    const trusting = (name: string) => ({
      'security.protocol': 'SSL',
      'ssl.truststore.location': join(folder, name),
      'ssl.keystore.location': join(folder, 'store.pem'),
      'ssl.key.password': 's3cret',
      'socket.connection.setup.timeout.ms': 5000,
    });
    await (await writer(test, cluster, trusting('broker.pem'))).send('secure');
    test.expect(await cluster.read('out')).toEqual(['secure']);
    const { channel, logged } = await writer(test, cluster, trusting('client.pem'));
    await test.expect.poll(() => String(logged)).toMatch(/self.signed certificate|certificate verify failed/);
    test.expect(channel().state).toBe('connecting');
  });
});
