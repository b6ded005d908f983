import { beforeEach, expect, it, vi } from 'vitest';
import { channelEmitter, consumer, type Message, processor } from '../src/index.js';
import { IncomingJmsMetadata, OutgoingJmsMetadata } from '../src/jms.js';
import { artemisStub } from './artemis-stub.js';
import { channelsOf, fakeConnect, sockets } from './mqtt-jms-sockets.js';
import { healthOf, start } from './support.js';

vi.mock('node:net', async (real) => ({
  ...(await real<object>()),
  connect: (options: object) => fakeConnect(options, false),
}));
beforeEach(() => void sockets.splice(0));

const channels = channelsOf({ connector: 'jms' });
const Out = channelEmitter<unknown>('out');
const collect = (channel: string, seen: unknown[]) => consumer(channel, (payload) => seen.push(payload));
/** What Artemis makes of a MapMessage with several entries. */
const MAP = '\0\n\u0500';

it.each(['fail', 'dead-letter-queue'])(
  'JMS-11 leaves Artemis a message without a body under %s, and goes on',
  async (strategy) => {
    const [broker, seen] = [artemisStub(), []];
    for (const body of ['', MAP, 'next']) broker.store('in', body);
    const { app, logged } = await start(
      [collect('in', seen)],
      channels({ 'incoming.in': { 'failure-strategy': strategy } }),
    );
    await broker.serve();
    expect(seen).toEqual(['next']);
    expect(broker.stored('in').map(({ body }) => body)).toEqual(['', MAP]);
    expect(logged.map(({ message }) => message)).toEqual(
      Array(2).fill(expect.stringContaining('stays unacknowledged')),
    );
    expect(healthOf(app, 'readiness').status).toBe('UP');
  },
);

it('JMS-11 sends no NACK to a broker that hides its name', async () => {
  const broker = artemisStub({ greeting: '' });
  broker.store('/queue/in', '');
  await start([collect('in', [])], channels({ 'incoming.in': { 'failure-strategy': 'dead-letter-queue' } }));
  await broker.serve();
  expect(broker.stored('/queue/in')).toHaveLength(1);
});

it('JMS-11 fails rather than stall when such messages fill its buffer', async () => {
  const broker = artemisStub();
  const { app, logged } = await start([collect('in', [])], channels({ 'incoming.in': { 'buffer-size': 3 } }));
  for (const status of ['UP', 'UP', 'DOWN']) {
    broker.store('in', '');
    await broker.serve();
    expect(healthOf(app, 'liveness').status).toBe(status);
  }
  expect(logged.at(-1)?.err.message).toMatch(/set aside.*empty-body=text/);
  expect(broker.stored('in')).toHaveLength(3);
});

it('JMS-11 takes a text type as proof of empty text', async () => {
  const [broker, seen] = [artemisStub(), []];
  broker.store('in', '', { 'content-type': 'text/plain' });
  await start([collect('in', seen)], channels({ 'incoming.in': {} }));
  await broker.serve();
  expect([seen, broker.stored('in')]).toEqual([[''], []]);
});

it.each([
  ['queue://x', 'queue', 'ANYCAST'],
  ['topic://x', 'topic', 'MULTICAST'],
  ['temp-queue://x', 'temporary-queue', 'ANYCAST'],
  ['temp-topic://x', 'temporary-topic', 'MULTICAST'],
  ['x', 'queue', 'ANYCAST'],
])('JMS-12 replies to the address that %s names', async (written, type, routing) => {
  const broker = artemisStub();
  const seen: unknown[] = [];
  function reply(request: Message) {
    const { replyTo } = request.metadata(IncomingJmsMetadata)!;
    seen.push(replyTo);
    return request.withMetadata(OutgoingJmsMetadata, { destination: replyTo });
  }
  broker.store('in', 'ask', { 'reply-to': written });
  await start([processor('in', 'out', reply, { message: true })], channels({ 'incoming.in': {}, 'outgoing.out': {} }));
  await broker.serve();
  expect(seen).toEqual([{ name: 'x', type }]);
  expect(broker.stored('x')).toMatchObject([{ body: 'ask', headers: { 'destination-type': routing } }]);
});

it.each(['queue', 'topic'])('JMS-12 names a %s for replies as a Java client reads it', async (type) => {
  const broker = artemisStub();
  const { app } = await start(
    [Out],
    channels({ 'outgoing.out': { 'reply-to': 'x', 'reply-to-destination-type': type } }),
  );
  app.get(Out).send('ask');
  await broker.serve();
  expect(broker.stored('out')).toMatchObject([{ headers: { 'reply-to': `${type}://x` } }]);
});

it('JMS-13 fails only the channels whose subscriptions are refused', async () => {
  const [broker, seen] = [artemisStub(), []];
  const BAD = { selector: 'a = = 1' };
  const { app } = await start(
    [Out, ...['bad', 'good', 'worse'].map((name) => collect(name, seen))],
    channels({
      'incoming.bad': BAD,
      'incoming.good': {},
      'incoming.worse': BAD,
      'outgoing.out': { destination: 'good' },
    }),
  );
  app.get(Out).send('hello');
  await broker.serve();
  const refused = expect.stringMatching(/KO.*Invalid selector/);
  expect(healthOf(app, 'readiness').data).toEqual({ bad: refused, good: '[OK]', worse: refused, out: '[OK]' });
  expect([seen, sockets.length]).toEqual([['hello'], 1]);
});

it('JMS-13 takes any other error without a receipt for a lost connection', async () => {
  const broker = artemisStub();
  const { app } = await start([collect('in', [])], channels({ 'incoming.in': {} }));
  await broker.serve();
  await sockets[0]!.feed('ERROR\nmessage:Going down\n\n\0\n');
  expect([healthOf(app, 'liveness').status, healthOf(app, 'readiness').status]).toEqual(['UP', 'DOWN']);
});
