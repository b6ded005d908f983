import { expect, it } from 'vitest';
import {
  type ChannelEndpoint,
  channelEmitter,
  channelStream,
  consumer,
  createMessage,
  type Message,
  Outgoing,
  processor,
  producer,
} from '../src/index.js';
import { gate, healthOf, ledger, manual, never, outcomes, problemsOf, quiet, start, withCode } from './support.js';

const In = channelEmitter<any>('in');
const Unread = channelStream('out');
const boom = new Error('boom');
const fail = () => {
  throw boom;
};

async function* twice(item: unknown) {
  yield* [item, item];
}

async function* same(items: AsyncIterable<unknown>) {
  yield* items;
}

it.each<[string, ChannelEndpoint[], string]>([
  ['a payload consumer that has returned', [consumer('in', () => {})], 'acked'],
  ['a payload consumer at work', [consumer('in', never)], 'pending'],
  ['a processor whose result waits', [processor('in', 'out', (n) => n), Unread], 'pending'],
  ['a message consumer', [consumer('in', () => {}, { message: true })], 'pending'],
  ['a message processor', [processor('in', 'out', () => 1, { message: true }), consumer('out', () => {})], 'pending'],
  ['a processor that gives a stream', [processor('in', 'out', twice), Unread], 'acked'],
  ['a processor of a stream', [processor('in', 'out', same, { stream: true }), consumer('out', never)], 'acked'],
])('MSG-10 has a default for %s', async (_, endpoints, outcome) => {
  const { app } = await start([In, ...endpoints]);
  expect(await outcomes([app.get(In).send(1)])).toEqual([outcome]);
});

it('MSG-10 acknowledges an item of a stream when the next is asked for, or the method returns', async () => {
  const gates = [gate(), gate()];
  async function read(items: AsyncIterable<number>) {
    for await (const n of items) {
      await gates[n]!.opened;
      if (n === 1) return;
    }
  }
  const { app } = await start([In, consumer('in', read, { stream: true })]);
  const sends = [0, 1].map((n) => app.get(In).send(n));
  expect(await outcomes(sends)).toEqual(['pending', 'pending']);
  gates[0]!.open();
  expect(await outcomes(sends)).toEqual(['acked', 'pending']);
  gates[1]!.open();
  expect(await outcomes(sends)).toEqual(['acked', 'acked']);
});

it('MSG-11 passes acks and nacks back along a whole chain', async () => {
  const { events, message } = ledger();
  const gates = [gate(), gate()];
  const { app } = await start([
    In,
    processor('in', 'a', (n: number) => message(n + 10)),
    processor('a', 'b', (input) => input.withPayload(Number(input.payload) - 10), { message: true }),
    consumer('b', (n: number) => gates[n]!.opened),
  ]);
  for (const n of [0, 1]) app.get(In).send(message(n));
  await quiet();
  expect(events).toEqual([]);
  gates[0]!.open();
  await quiet();
  gates[1]!.fail(boom);
  await quiet();
  expect(events).toEqual(['ack 10', 'ack 0', ['nack 11', boom], ['nack 1', boom]]);
});

it('MSG-11 waits for every item of an iterable that an ordinary function returns', async () => {
  const held: Message[] = [];
  const { app } = await start([
    In,
    processor('in', 'out', (n) => twice(n)),
    consumer('out', (message) => held.push(message), { message: true }),
  ]);
  const sent = app.get(In).send(1);
  await expect.poll(() => held.length).toBe(2);
  await held[1]!.ack();
  expect(await outcomes([sent])).toEqual(['pending']);
  await held[0]!.ack();
  await sent;
});

it.each([
  ['throws', fail],
  ['rejects', async () => fail()],
])('MSG-12 nacks the second of three when a method %s, and goes on', async (_, failing) => {
  const seen: unknown[] = [];
  const { events, message } = ledger();
  const Direct = channelEmitter('direct');
  const handle = (n: unknown) => (n === 2 ? failing() : n);
  const { app } = await start([
    ...[In, processor('in', 'out', handle), consumer('out', (n) => seen.push(n))],
    ...[Direct, consumer('direct', handle)],
  ]);
  for (const emitter of [app.get(In), app.get(Direct)]) {
    for (const n of [1, 2, 3]) await emitter.send(message(n)).catch((error) => expect(error).toBe(boom));
    expect(events.splice(0)).toEqual(['ack 1', ['nack 2', boom], 'ack 3']);
  }
  expect([seen, healthOf(app, 'liveness').status]).toEqual([[1, 3], 'UP']);
});

it('MSG-13 awaits the ack before the call under PRE_PROCESSING', async () => {
  const seen: unknown[] = [];
  const { open, opened } = gate();
  const { app } = await start([In, consumer('in', (n) => seen.push(n), { acknowledgment: 'PRE_PROCESSING' })]);
  app.get(In).send(createMessage(1, { ack: () => seen.push('ack') && opened }));
  await quiet();
  expect(seen).toEqual(['ack']);
  open();
  await expect.poll(() => seen).toEqual(['ack', 1]);
});

it.each([
  ['PRE_PROCESSING', ['ack 1', 'ack 2']],
  ['MANUAL', []],
  ['NONE', []],
] as const)('MSG-13 logs a throw under %s, does not nack, and delivers the next', async (acknowledgment, expected) => {
  const seen: unknown[] = [];
  const { events, message } = ledger();
  const handle = ({ payload }: Message) => seen.push(payload) === 1 && fail();
  const { app, logged } = await start([In, consumer('in', handle, { message: true, acknowledgment })]);
  for (const n of [1, 2]) app.get(In).send(message(n));
  await quiet();
  expect([seen, events, logged.map(({ err }) => err)]).toEqual([[1, 2], expected, [boom]]);
});

it('MSG-14 refuses strategies that cannot work', async () => {
  class Source {
    @Outgoing('e', { acknowledgment: 'NONE' } as object)
    make() {}
  }
  const post = { acknowledgment: 'POST_PROCESSING' } as const;
  const problems = await problemsOf([
    Source,
    processor('e', 'a', (n) => n, { acknowledgment: 'MANUAL' }),
    processor('a', 'b', (n) => n, { ...post, message: true }),
    processor('b', 'c', (n) => n, { ...post, stream: true }),
    processor('c', 'd', twice, post),
    consumer('d', () => {}, { ...post, message: true }),
    channelEmitter('f'),
    consumer('f', twice),
  ]);
  expect(problems).toEqual([
    expect.stringMatching(/^Source.make: "acknowledgment" is not an option/),
    expect.stringMatching(/^processor\(e, a\): .*MANUAL/),
    ...['a, b', 'b, c', 'c, d'].map((ends) => expect.stringContaining(`processor(${ends}): POST_PROCESSING`)),
    expect.stringMatching(/^consumer\(f\): It is a generator/),
  ]);
});

it('MSG-15 fails the channel of a source that throws, and no other', async () => {
  async function* source() {
    yield 1;
    fail();
  }
  const Items = channelStream('bad');
  const { app, logged } = await start([producer('bad', source), Items, In, consumer('in', () => {})]);
  const reader = app.get(Items)[Symbol.asyncIterator]();
  expect((await reader.next()).value).toBe(1);
  await expect(reader.next()).rejects.toMatchObject({ code: 'TENON_MESSAGING_CLOSED', cause: boom });
  expect(logged).toEqual([{ message: 'A channel failed', channel: 'bad', err: boom }]);
  expect(healthOf(app, 'liveness')).toEqual({ status: 'DOWN', data: { bad: '[KO] - failed with Error', in: '[OK]' } });
  await app.get(In).send(1);
});

it('MSG-15 cancels all that is upstream of a stream method that throws', async () => {
  async function read(items: AsyncIterable<unknown>) {
    for await (const _ of items) fail();
  }
  const { app, channel, logged } = await start([
    In,
    processor('in', 'out', (n) => n),
    consumer('out', read, { stream: true }),
  ]);
  const closed = 'TENON_MESSAGING_CLOSED';
  expect(await outcomes([1, 2, 3].map((n) => app.get(In).send(n)))).toEqual(['boom', closed, closed]);
  expect([channel('in').state, channel('out').state, logged.length]).toEqual(['failed', 'failed', 1]);
  expect(() => app.get(In).send(4)).toThrow(withCode(closed));
});

it.each([
  ['a source of single values', [producer('out', fail)]],
  ['a processor of a stream', [producer('in', () => 1), processor('in', 'out', fail, { stream: true })]],
  ['a source before a processor', [producer('in', fail), processor('in', 'out', (n) => n)]],
])('MSG-15 closes the connector behind %s that throws', async (_, endpoints) => {
  const broker = manual();
  const { channel, logged } = await start(endpoints, broker.use([], ['out']));
  await expect.poll(() => broker.events).toEqual(['open out', 'close out']);
  expect([channel('out').state, channel('out').reason, logged.length]).toEqual(['failed', 'boom', 1]);
});

it("logs a failure of the sender's own callback, and goes on", async () => {
  const { app, logged } = await start([In, consumer('in', () => {})]);
  app.get(In).send(createMessage(1, { ack: fail }));
  await app.get(In).send(2);
  await expect.poll(() => logged).toMatchObject([{ err: boom }]);
});
