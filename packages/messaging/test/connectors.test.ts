import { inspect } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import {
  backoff,
  type Connector,
  type ConnectorChannel,
  createConnection,
  type Delivery,
  encodePayload,
  type Link,
} from '../src/connector.js';
import { channelEmitter, consumer, inMemory, Messaging, processor } from '../src/index.js';
import { gate, healthOf, ledger, manual, never, outcomes, problemsOf, quiet, start, withCode } from './support.js';

const Out = channelEmitter('out');
const boom = new Error('boom');
const refusingTwo = consumer('in', (n) => n === 2 && Promise.reject(boom));

it('MSG-28 confirms only after the ack', async () => {
  const broker = manual({ name: 'any name' });
  const { open, opened } = gate();
  await start([consumer('in', () => opened)], broker.use(['in']));
  broker.deliver('in', 1);
  await quiet();
  expect(broker.events).toEqual(['open in']);
  open();
  await expect.poll(() => broker.events).toEqual(['open in', 'confirm 1']);
});

it.each([
  ['fail', ['confirm 1', 'close in'], 'DOWN'],
  ['ignore', ['confirm 1', 'confirm 2', 'confirm 3'], 'UP'],
])('MSG-28 applies "%s" to a nack, and to what a connector could not decode', async (strategy, events, status) => {
  for (const [endpoint, error] of [[refusingTwo], [consumer('in', () => {}), boom]] as const) {
    const broker = manual();
    const settings = { 'mp.messaging.incoming.in.failure-strategy': strategy };
    const { app, logged } = await start([endpoint], broker.use(['in'], [], settings));
    for (const n of [1, 2, 3]) broker.deliver('in', n, { error: n === 2 ? error : undefined });
    await quiet();
    expect([broker.events.slice(1), healthOf(app, 'liveness').status, logged.at(-1)!.err]).toEqual([
      events,
      status,
      boom,
    ]);
  }
});

it.each([
  ['its connector', '{"n":2}', { error: boom }, boom],
  ['the channel', '{', {}, withCode('TENON_MESSAGING_BAD_PAYLOAD')],
])('MSG-28 nacks what %s cannot decode, calls no method for it, and goes on', async (_, bad, more, reason) => {
  const [broker, seen] = [manual(), [] as unknown[]];
  const { channel, logged } = await start(
    [consumer('in', (payload) => seen.push(payload), { format: 'json' })],
    broker.use(['in'], [], { 'mp.messaging.incoming.in.failure-strategy': 'ignore' }),
  );
  broker.deliver('in', '1');
  broker.deliver('in', bad, more);
  broker.deliver('in', '3');
  await quiet();
  expect([seen, channel('in').state]).toEqual([[1, 3], 'running']);
  expect(logged.at(-1)).toMatchObject({ message: 'A message was nacked, and is ignored', err: reason });
});

it("MSG-28 runs a connector's own strategy, and fails the channel if that throws", async () => {
  const broker = manual();
  const parked: unknown[] = [];
  async function park(delivery: Delivery, reason: unknown) {
    if (parked.push([delivery.payload, reason]) > 1) throw new Error('No room');
    await delivery.confirm();
  }
  const connector: Connector = {
    name: 'manual',
    incoming: async (channel) => {
      const source = await broker.connector.incoming!(channel);
      return { ...source, failureStrategies: { park }, defaultFailureStrategy: 'park' };
    },
  };
  const { channel } = await start([refusingTwo], { ...broker.use(['in']), connectors: [connector] });
  for (const n of [2, 3, 2, 4]) broker.deliver('in', n);
  await expect.poll(() => broker.events.slice(1)).toEqual(['confirm 2', 'confirm 3', 'close in']);
  expect([parked[0], channel('in').reason]).toEqual([[2, boom], 'No room']);
});

it('lets confirmations under way finish before a failed channel closes, and logs one that fails', async () => {
  const broker = manual();
  const { fail, opened } = gate();
  const { logged } = await start([refusingTwo], broker.use(['in']));
  broker.deliver('in', 1, { confirm: () => opened });
  broker.deliver('in', 2);
  await quiet();
  expect(broker.events).toEqual(['open in']);
  fail('lost');
  await expect.poll(() => broker.events).toEqual(['open in', 'close in']);
  expect(logged.at(-1)).toMatchObject({ message: 'A message could not be confirmed', err: 'lost' });
});

it('with a buffer of one, gives true only for a delivery taken at once, and is ready once it is gone', async () => {
  const broker = manual();
  const incoming = async (channel: ConnectorChannel) => ({
    ...(await broker.connector.incoming!(channel)),
    bufferSize: 1,
  });
  const { open, opened } = gate();
  const endpoints = [consumer('in', (n) => (n === 1 ? opened : never()))];
  await start(endpoints, { ...broker.use(['in']), connectors: [{ name: 'manual', incoming }] });
  const inlet = broker.inlets.in!;
  for (const [payloads, taken, release] of [
    [[1, 2], [true, false], () => open()],
    [[3], [false], () => inlet.discard()],
  ] as const) {
    expect(payloads.map((n) => broker.deliver('in', n))).toEqual(taken);
    const ready = inlet.ready();
    expect(await outcomes([ready])).toEqual(['pending']);
    release();
    await ready;
  }
});

it('forgets the deliveries that a connector discards', async () => {
  const broker = manual();
  await start([consumer('in', () => {})], broker.use(['in']));
  for (const n of [1, 2, 3]) broker.deliver('in', n);
  broker.inlets.in!.discard(({ payload }) => payload !== 3);
  await quiet();
  expect(broker.events.slice(1)).toEqual(['confirm 1', 'confirm 3']);
});

it('MSG-28 acks what the broker took, nacks what it did not, and goes on', async () => {
  const broker = manual();
  const { app } = await start([Out], broker.use([], ['out']));
  const sends = [1, 2, 3].map((n) => app.get(Out).send(n));
  broker.sent[0]!.fail(boom);
  expect(await outcomes(sends)).toEqual(['boom', 'pending', 'pending']);
  broker.sent[2]!.ok();
  expect(await outcomes(sends)).toEqual(['boom', 'pending', 'acked']);
});

it.each(['jms', 'kafka', 'mqtt', 'pulsar'])('MSG-28 knows %s by both its names', async (name) => {
  for (const connector of [name, `smallrye-${name}`]) {
    // The second consumer is the only fault that must be reported, and it keeps the connector from opening.
    const settings = { 'mp.messaging.outgoing.out.connector': connector };
    const problems = await problemsOf([Out, consumer('out', never)], { settings });
    expect(problems.join('\n')).toContain(`consumer(out), connector ${name}.`);
    expect(problems.join('\n')).not.toMatch(/no connector|no outgoing/);
  }
});

it('MSG-29 sends bytes as they are, simple values as text and all else as JSON', () => {
  const bytes = new Uint8Array([0, 255, 7, 9]);
  const texts = ['ü', 1.5, 2n ** 70n, false, { a: 'ü' }, [1], null].map(encodePayload);
  expect(texts).toEqual(['ü', '1.5', '1180591620717411303424', 'false', '{"a":"ü"}', '[1]', 'null']);
  expect([bytes.subarray(1, 3), bytes.buffer].map(encodePayload)).toEqual([Buffer.from([255, 7]), Buffer.from(bytes)]);
  for (const payload of [{ n: 1n }, () => {}, Symbol()]) {
    expect(() => encodePayload(payload)).toThrow(withCode('TENON_MESSAGING_BAD_PAYLOAD'));
  }
});

it('MSG-29 keeps passwords out of logs, errors and health', async () => {
  const broker = manual();
  const password = "it's\\hunter2";
  const { app, logged } = await start(
    [Out],
    broker.use([], ['out'], { 'mp.messaging.connector.manual.password': password }),
  );
  const shown: unknown[] = [];
  const sent = app.get(Out).send(1);
  broker.sent[0]!.fail(Object.assign(new Error('Refused'), { options: { password } }));
  shown.push(await sent.catch((error) => error));
  broker.planned.out!.logger.warn({ err: new Error(password), frame: { password } }, `Bad ${password}`);
  broker.links.out!.disconnected(new Error('No way to amqp://me:hunter2x@host'));
  shown.push(healthOf(app, 'readiness'));
  broker.links.out!.failed(new Error(`Bad login ${password}`));
  shown.push(healthOf(app, 'liveness'), app.get(Messaging).channels(), logged);
  await (async () => app.get(Out).send(2))().catch((error) => shown.push(error));
  const text = inspect(shown, { depth: 9 });
  expect(text).toContain('[KO] - Bad login ***');
  expect(text).toContain('amqp://me:***@host');
  expect(text).not.toContain('hunter2');
});

it('MSG-30 stands in for any channel', async () => {
  const memory = inMemory();
  const { events, message } = ledger();
  const settings = {
    'mp.messaging.incoming.in.connector': 'smallrye-in-memory',
    'mp.messaging.incoming.other.connector': 'in-memory',
    'mp.messaging.outgoing.out.connector': 'smallrye-in-memory',
  };
  const double = processor('in', 'out', (n: number) => (n === 2 ? Promise.reject(boom) : n * 2));
  const { channel } = await start([double, consumer('other', never)], { settings, connectors: [memory] });
  const [source, sink] = [memory.source('in'), memory.sink('out')];
  for (const item of [1, message(2), message(3)]) source.send(item);
  source.complete();
  expect(() => source.send(4)).toThrow(withCode('TENON_MESSAGING_CLOSED'));
  await quiet();
  expect(sink.received.map(({ payload }) => payload)).toEqual([2, 6]);
  expect([events, channel('out').state]).toEqual([[['nack 2', boom], 'ack 3'], 'completed']);
  sink.clear();
  memory.source('other').fail(boom);
  expect([sink.received, channel('other').state]).toEqual([[], 'failed']);
  expect(() => memory.sink('in')).toThrow(withCode('TENON_MESSAGING_UNKNOWN_CHANNEL'));
});

it('MSG-32 is started once all have connected, ready while they are, and alive until one gives up', async () => {
  const broker = manual({ connects: false });
  const { app, logged } = await start([processor('in', 'out', never)], broker.use(['in'], ['out']));
  const statuses = () => (['startup', 'readiness', 'liveness'] as const).map((kind) => healthOf(app, kind).status);
  broker.inlets.in!.connected();
  expect(statuses()).toEqual(['DOWN', 'DOWN', 'UP']);
  broker.links.out!.connected();
  expect(statuses()).toEqual(['UP', 'UP', 'UP']);
  for (const _attempt of [1, 2]) broker.inlets.in!.disconnected('away');
  expect([statuses(), logged.length]).toEqual([['UP', 'DOWN', 'UP'], 1]);
  broker.inlets.in!.failed('for good');
  expect(statuses()).toEqual(['UP', 'DOWN', 'DOWN']);
});

it('backs off within its limits, however many retries', () => {
  expect([1, 2, 3, 4].map(backoff({ delay: 10, maxDelay: 30, maxRetries: 3 }))).toEqual([10, 20, 30, undefined]);
  const delays = Array.from({ length: 200 }, () => backoff({ delay: 1, maxDelay: 100, jitter: 0.5 })(2000, '')!);
  expect(delays.every((delay) => delay >= 50 && delay <= 150) && new Set(delays).size > 1).toBe(true);
});

function connecting(maxRetries: number) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const events: string[] = [];
  const broker = { isUp: true, lose: (_reason: unknown) => {}, clients: 0 };
  const connection = createConnection({
    async connect({ lost }) {
      broker.lose = lost;
      return broker.isUp ? ++broker.clients : Promise.reject('refused');
    },
    disconnect: (client, wasLost) => events.push(`disconnect ${client} ${wasLost}`),
    retryDelay: backoff({ delay: 100, maxRetries }),
  });
  const linkOf = (name: string): Link => ({
    connected: () => events.push(`${name} connected`),
    disconnected: (reason) => events.push(`${name} ${reason}`),
    failed: (reason) => events.push(`${name} failed: ${reason}`),
  });
  const after = (ms: number) => vi.advanceTimersByTimeAsync(ms).then(() => [...new Set(events.splice(0))]);
  return { broker, connection, linkOf, after, events };
}

it('shares a connection, restores it, and closes it with its last channel', async () => {
  const { broker, connection, linkOf, after, events } = connecting(1);
  const [a, b] = [linkOf('a'), linkOf('b')];
  connection.attach(a, { up: (client) => events.push(`up ${client}`), down: () => events.push('down') });
  connection.attach(b, { up: () => Promise.reject('denied') });
  expect(await after(0)).toEqual(['up 1', 'a connected', 'b failed: denied']);
  await connection.detach(b);
  for (const client of [1, 2]) {
    broker.lose('lost');
    expect([connection.client, await after(99)]).toEqual([undefined, ['a lost', 'down', `disconnect ${client} true`]]);
    expect(await after(1)).toEqual([`up ${client + 1}`, 'a connected']);
  }
  await connection.detach(a);
  expect([events, vi.getTimerCount()]).toEqual([['disconnect 3 false'], 0]);
});

it('gives up when its retries run out, and stops waiting when it is detached', async () => {
  const { broker, connection, linkOf, after } = connecting(2);
  broker.isUp = false;
  const [a, b] = [linkOf('a'), linkOf('b')];
  connection.attach(a);
  expect([await after(199), await after(1)]).toEqual([['a refused'], ['a failed: refused']]);
  await connection.detach(a);
  connection.attach(b);
  expect(await after(0)).toEqual(['b refused']);
  await connection.detach(b);
  expect(vi.getTimerCount()).toBe(0);
});
