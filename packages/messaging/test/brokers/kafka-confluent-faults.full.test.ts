import { once } from 'node:events';
import { createServer } from 'node:net';
import type { Message } from '@tenon/messaging';
import { IncomingKafkaMetadata } from '@tenon/messaging/kafka';
import { requireProgram } from 'test-support/installed';
import { describe, it, vi } from 'vitest';
import { mockCluster, reader, writer } from './kafka.js';
import { driverFor } from './kafka-driver.js';

vi.mock('./kafka-driver.js', () => import('./kafka-confluent-driver.js'));
vi.setConfig({ maxConcurrency: 4 });

const [PRODUCE, FETCH, OFFSET_COMMIT, JOIN_GROUP, CONSUMER_GROUP_HEARTBEAT] = [0, 1, 8, 11, 68];
const [TOPIC_DENIED, GROUP_DENIED] = [29, 30];
const ack = (message: Message) => message.ack();

describe.concurrent("Confluent's client", () => {
  it('KFK-13 keeps an empty key, value or header apart from a missing one', async (test) => {
    const cluster = await mockCluster(test);
    const { send } = await writer(test, cluster, { topic: 'in', partition: 0 });
    await send('', { key: '', headers: { note: '' } });
    await send(Buffer.alloc(0), { key: new Uint8Array() });
    await send(null);
    test.expect(await cluster.read('in', '%K %S %h')).toEqual(['0 0 note=', '0 0 ', '-1 -1 ']);

    const refuse = (message: Message) => message.nack(new Error('No'));
    const { messages } = await reader(test, cluster, { 'failure-strategy': 'dead-letter-queue' }, { handle: refuse });
    const letters = async () => (await cluster.read('dead-letter-topic-in', '%K %S')).sort();
    await test.expect.poll(letters).toEqual(['-1 -1', '0 0', '0 0']);
    const empty = ['', Buffer.alloc(0)];
    const seen = messages.map((message) => [message.metadata(IncomingKafkaMetadata)?.key, message.payload]);
    test.expect(seen).toEqual([empty, empty, [null, null]]);
  });

  it('KFK-18 makes one admin for a consumer, before that fetches', async (test) => {
    const real: any = driverFor(test);
    const calls: string[] = [];
    class Kafka extends real.KafkaJS.Kafka {
      consumer(config: object) {
        const client = super.consumer(config);
        for (const name of ['dependentAdmin', 'subscribe', 'run']) {
          const original = client[name].bind(client);
          client[name] = (...args: unknown[]) => calls.push(name) && original(...args);
        }
        return client;
      }
    }
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a\n');
    const driver = { ...real, KafkaJS: { ...real.KafkaJS, Kafka } };
    const attributes = { 'auto.commit.interval.ms': 200, 'session.timeout.ms': 120_000 };
    await reader(test, cluster, attributes, { driver, handle: ack });
    await test.expect.poll(cluster.committed).toBe(1);
    test.expect(calls).toEqual(['dependentAdmin', 'subscribe', 'run']);
  });

  it('KFK-14 reports a commit that the broker refuses, also of the offset 0, and tries it again', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a\nb\n');
    await cluster.order(`refuse ${OFFSET_COMMIT} ${GROUP_DENIED} 1000`);
    // After a rebalance, the acknowledgements below would not count.
    const attributes = { 'auto.commit.interval.ms': 200, 'session.timeout.ms': 120_000 };
    const { gets, messages, logged } = await reader(test, cluster, attributes);
    await gets(2);
    for (const [before, after] of [
      [-1, 0],
      [0, 2],
    ]) {
      await test.expect.poll(() => logged.join()).toMatch(/not committed.*has not taken the commit for in\/0/);
      test.expect(await cluster.committed()).toBe(before);
      await cluster.order(`allow ${OFFSET_COMMIT}`);
      await test.expect.poll(cluster.committed).toBe(after);
      await cluster.order(`refuse ${OFFSET_COMMIT} ${GROUP_DENIED} 1000`);
      logged.length = 0;
      await Promise.all(messages.map(ack));
    }
  });

  it.for([
    ['its group', `refuse ${JOIN_GROUP} ${GROUP_DENIED} 1000`, `allow ${JOIN_GROUP}`],
    ['its topic', `topic in ${TOPIC_DENIED}`, 'topic in 0'],
    ['its fetches', `refuse ${FETCH} ${TOPIC_DENIED} 1000`, `allow ${FETCH}`],
  ] as const)('KFK-15 is not ready while the broker denies a consumer %s', async ([, deny, allow], test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a\n');
    await cluster.order(deny);
    const { readiness, reaches, gets } = await reader(test, cluster);
    await test.expect.poll(async () => (await readiness()).data.in).toMatch(/KO.*authorization failed/);
    await cluster.order(allow);
    await reaches('running');
    await gets(1);
  });

  it('KFK-15 is not ready while the broker denies a producer its topic', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('chosen', 'first\n');
    await cluster.order(`topic chosen ${TOPIC_DENIED}`);
    const { readiness, send } = await writer(test, cluster, { topic: 'chosen', partition: 0 });
    await test.expect.poll(async () => (await readiness()).data.out).toMatch(/KO.*may not write "chosen"/);
    const sent = send('waited');
    await cluster.order('topic chosen 0');
    await sent;
    test.expect(await cluster.read('chosen')).toEqual(['first', 'waited']);
  });

  it("KFK-15 needs no right to the topic of a channel's name until a record goes there", async (test) => {
    const cluster = await mockCluster(test);
    await cluster.order(`topic out ${TOPIC_DENIED}`);
    const { readiness, send } = await writer(test, cluster);
    await send('a', { topic: 'other' });
    await cluster.order(`refuse ${PRODUCE} ${TOPIC_DENIED} 1`);
    await test.expect(send('b', { topic: 'other' })).rejects.toThrow(/authorization failed/);
    test.expect((await readiness()).status).toBe('UP');
    await test.expect(send('c')).rejects.toThrow(/authorization failed/);
    await test.expect.poll(async () => (await readiness()).data.out).toMatch(/KO.*may not write "out"/);
  });

  it('KFK-15 is not ready again after an outage while its port only accepts connections', async (test) => {
    const cluster = await mockCluster(test);
    const { reaches, readiness, send } = await writer(test, cluster);
    await send('a');
    await cluster.proxy.stop();
    await reaches('connecting');
    const mute = createServer((socket) => socket.on('error', () => {}).end());
    await once(mute.listen(cluster.proxy.port, '127.0.0.1'), 'listening');
    test.onTestFinished(() => void mute.close());
    await test.expect.poll(async () => (await readiness()).data.out).toMatch(/KO.*(timed out|transport)/i);
    mute.close();
    await cluster.proxy.start();
    await reaches('running');
    await send('b');
  });

  it.for([
    ['an attribute', { 'group.protocol': 'consumer' }, {}],
    ['driverOptions', {}, { 'group.protocol': 'consumer' }],
  ] as const)(
    'KFK-17 reads and commits under group.protocol=consumer from %s',
    async ([, own, driverOptions], test) => {
      const cluster = await mockCluster(test);
      await cluster.write('in', 'a\nb\n');
      const { app, gets, reaches } = await reader(test, cluster, own, { handle: ack, driverOptions });
      await reaches('running');
      await gets(2);
      await app.stop();
      test.expect(await cluster.committed()).toBe(2);
      test.expect(cluster.proxy.apiKeys()).toContain(CONSUMER_GROUP_HEARTBEAT);
      test.expect(cluster.proxy.apiKeys()).not.toContain(JOIN_GROUP);
    },
  );

  it('KFK-17 says so if the broker lacks that protocol', async (test) => {
    const driverOptions = { 'statistics.interval.ms': 100, stats_cb: vi.fn() };
    const { readiness } = await reader(
      test,
      await mockCluster(test, undefined, requireProgram(test, 'kcat', 'kcat')),
      { 'group.protocol': 'consumer' },
      { driverOptions },
    );
    await test.expect.poll(async () => (await readiness()).data.in).toMatch(/KO.*needs Kafka 4/);
    test.expect(driverOptions.stats_cb).toHaveBeenCalled();
  });

  it('KFK-17 is ready also as a member that gets no partition', async (test) => {
    const cluster = await mockCluster(test);
    await cluster.write('in', 'a\n');
    for (let count = 0; count < 5; count++) {
      await (await reader(test, cluster, { 'group.protocol': 'consumer' }, { handle: ack })).reaches('running');
    }
  });
});
