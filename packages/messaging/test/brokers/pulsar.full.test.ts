import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, it, type TestContext, vi } from 'vitest';
import { type Attributes, prefixed } from './channels.js';
import { nativeClients } from './native-clients.js';
import { pulsarStub } from './pulsar-stub.js';

vi.setConfig({ maxConcurrency: 4 });

type Stub = Awaited<ReturnType<typeof pulsarStub>>;

/** Runs pulsar-app.mjs, with one channel. */
async function startApp(test: TestContext, channel: string, attributes: Attributes) {
  const folder = nativeClients(test);
  const env = {
    LD_PRELOAD: join(folder, 'conda/lib/libstdc++.so.6'),
    DRIVER: join(folder, 'node_modules/pulsar-client'),
    SETTINGS: JSON.stringify({ ...prefixed(channel, attributes), 'tenon.messaging.shutdown-timeout': 100 }),
  };
  const child = spawn(process.execPath, [join(import.meta.dirname, 'pulsar-app.mjs')], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  test.onTestFinished(() => void child.kill('SIGKILL'));
  const events: any[] = [];
  createInterface({ input: child.stdout }).on('line', (line) => events.push(JSON.parse(line)));
  const all = (kind: string) => events.flatMap((event) => (kind in event ? [event[kind]] : []));
  const app = {
    got: () => all('got'),
    channel: () => all('channel').at(-1),
    reaches: (state: string) => test.expect.poll(() => app.channel()?.state).toBe(state),
    async send(...messages: (string | [payload: string, key: string])[]) {
      const { length } = all('sent');
      child.stdin.write(`${JSON.stringify(messages.map((message) => [message].flat()))}\n`);
      await test.expect.poll(() => all('sent')).toHaveLength(length + 1);
      return all('sent')[length];
    },
    /** @returns its exit code. */
    async stop() {
      child.stdin.end();
      return (await ended)[0];
    },
  };
  await app.reaches('running');
  return app;
}

const writer = (test: TestContext, stub: Stub, attributes: Attributes = {}) =>
  startApp(test, 'outgoing.out', { ...stub.address, topic: 't', ...attributes });

const reader = (test: TestContext, stub: Stub, attributes: Attributes = {}) =>
  startApp(test, 'incoming.in', {
    ...stub.address,
    topic: 't',
    subscriptionName: 's',
    subscriptionType: 'Shared',
    subscriptionInitialPosition: 'Earliest',
    negativeAckRedeliveryDelayMicros: 300_000,
    ...attributes,
  });

async function writeBatch(test: TestContext, stub: Stub, texts: string[]) {
  const app = await writer(test, stub, { batchingMaxMessages: texts.length, batchingMaxPublishDelayMicros: 60e6 });
  await app.send(...texts);
  test.expect(stub.stored('t')).toHaveLength(1);
  test.expect(await app.stop()).toBe(0);
}

const textsIn = (stub: Stub, topic: string) => stub.stored(topic).flatMap((entry) => entry.map(({ text }) => text));
/** What Java's `hashCode` and Guava's `murmur3_32` give. */
const HASHES = {
  JavaStringHash: {
    '': 0,
    'customer-7': -1581185528,
    Müller: -1854470916,
    Zürich: -1482116162,
    東京: 841051,
    ключ: 33309882,
    '😀': 1772899,
  },
  Murmur3_32Hash: {
    '': 0,
    'customer-7': 1913901718,
    Müller: -685855518,
    Zürich: 694770001,
    東京: -1765863102,
    ключ: -1705435070,
    '😀': -1095487750,
  },
};
const TWICE = { 'deadLetterPolicy.maxRedeliverCount': 2 };

describe.concurrent('pulsar-client, on a stub of the broker', () => {
  it.for([false, true])(
    'PLS-10 PLS-12 dead-letters only the bad members of a batch (the broker tracks members: %s)',
    async (tracksMembers, test) => {
      const stub = await pulsarStub(test, { tracksMembers });
      await writeBatch(test, stub, ['a', 'bad', 'b', 'c']);
      const app = await reader(test, stub, { ...TWICE, 'deadLetterPolicy.initialSubscriptionName': 'keep' });
      await test.expect.poll(() => stub.backlog('t', 's')).toBe(0);
      test.expect(await app.stop()).toBe(0);
      test.expect(app.got().sort()).toEqual(['a', 'b', 'bad', 'bad', 'bad', 'c']);
      const properties = { REAL_TOPIC: 'persistent://public/default/t', ORIGIN_MESSAGE_ID: '(1,0,-1,1)' };
      test.expect(stub.stored('t-s-DLQ')).toEqual([[{ text: 'bad', properties }]]);
      test.expect(stub.backlog('t-s-DLQ', 'keep')).toBe(1);
    },
  );

  it('PLS-12 dead-letters no member that succeeds on a later try', async (test) => {
    const stub = await pulsarStub(test);
    await writeBatch(test, stub, ['bad', 'flaky', 'a', 'bad too']);
    await reader(test, stub, TWICE);
    await test.expect.poll(() => stub.backlog('t', 's')).toBe(0);
    test.expect(new Set(textsIn(stub, 't-s-DLQ'))).toEqual(new Set(['bad', 'bad too']));
  });

  it('PLS-12 dead-letters only the member whose acknowledgement times out', async (test) => {
    const stub = await pulsarStub(test);
    await writeBatch(test, stub, ['a', 'stuck', 'b']);
    const app = await reader(test, stub, { 'deadLetterPolicy.maxRedeliverCount': 1, ackTimeoutMillis: 10_000 });
    await test.expect.poll(() => stub.backlog('t', 's')).toBe(0);
    await test.expect.poll(app.got).toEqual(['a', 'stuck', 'b', 'stuck']);
    test.expect(textsIn(stub, 't-s-DLQ')).toEqual(['stuck']);
  });

  it('PLS-12 spares another consumer the members that are done, if the broker tracks them', async (test) => {
    const stub = await pulsarStub(test, { tracksMembers: true });
    await writeBatch(test, stub, ['a', 'stuck', 'b']);
    const first = await reader(test, stub);
    await test.expect.poll(() => first.channel().counts.acked).toBe(2);
    await first.stop();
    await test.expect.poll((await reader(test, stub)).got).toEqual(['stuck']);
  });

  it('PLS-12 runs good members once on an exclusive subscription, and again after a reset', async (test) => {
    const stub = await pulsarStub(test);
    await writeBatch(test, stub, ['flaky', 'a', 'b']);
    const app = await reader(test, stub, { subscriptionType: 'Exclusive' });
    await test.expect.poll(() => stub.backlog('t', 's')).toBe(0);
    await test.expect.poll(app.got).toEqual(['flaky', 'a', 'b', 'flaky']);
    stub.rewind('t', 's');
    await test.expect.poll(() => app.got().slice(4)).toEqual(['flaky', 'a', 'b']);
  });

  it.for([
    ['a topic', 0, 't'],
    ['all partitions', 3, 't'],
    ['one partition', 3, 't-partition-0'],
  ] as const)('PLS-13 fails an idle producer that is fenced out of %s', async ([, count, taken], test) => {
    const stub = await pulsarStub(test, { partitions: { t: count } });
    const old = await writer(test, stub, { accessMode: 'Exclusive' });
    test.expect(await old.send('a')).toEqual(['ok']);
    await writer(test, stub, { accessMode: 'ExclusiveWithFencing', topic: taken });
    await old.reaches('failed');
    test.expect(old.channel().reason).toMatch(/fenced/);
    test.expect(await old.send('b')).toEqual([test.expect.stringMatching(/has failed/)]);
    test.expect(await old.stop()).toBe(0);
  });

  it('PLS-13 does not take an outage for being fenced', async (test) => {
    const stub = await pulsarStub(test);
    const app = await writer(test, stub, { accessMode: 'Exclusive' });
    stub.stop();
    await app.reaches('connecting');
    const sent = app.send('a');
    await stub.start();
    test.expect(await sent).toEqual(['ok']);
    test.expect(textsIn(stub, 't')).toEqual(['a']);
  });

  it.for([
    ['JavaStringHash', 'Shared'],
    ['JavaStringHash', 'Exclusive'],
    ['Murmur3_32Hash', 'Shared'],
  ] as const)(
    'PLS-14 places keys as Java does, by %s with the access %s',
    async ([hashingScheme, accessMode], test) => {
      const stub = await pulsarStub(test, { partitions: { t: 7 } });
      const app = await writer(test, stub, { hashingScheme, accessMode });
      const hashes = Object.entries(HASHES[hashingScheme]);
      await app.send(...hashes.map(([key]): [string, string] => [`to ${key}`, key]));
      for (const [key, hash] of hashes) {
        test.expect(textsIn(stub, `t-partition-${(hash & 0x7fffffff) % 7}`)).toContain(`to ${key}`);
      }
    },
  );

  it.for([
    ['RoundRobinPartition', [2, 2, 2]],
    ['SinglePartition', [0, 0, 6]],
  ] as const)('PLS-14 spreads messages without a key by %s', async ([messageRoutingMode, counts], test) => {
    const stub = await pulsarStub(test, { partitions: { t: 3 } });
    await (await writer(test, stub, { messageRoutingMode, batchingEnabled: false })).send(...'abcdef');
    test.expect([0, 1, 2].map((index) => textsIn(stub, `t-partition-${index}`).length).sort()).toEqual(counts);
  });
});
