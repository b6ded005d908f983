import { currentContext, decorate, type Schema, token, withContext } from '@tenon/core';
import { expect, it } from 'vitest';
import {
  channelEmitter,
  channelStream,
  consumer,
  createMessage,
  createMessaging,
  Incoming,
  type Message,
  Outgoing,
  processor,
  producer,
} from '../src/index.js';
import { gate, healthOf, ledger, manual, never, outcomes, quiet, start, withCode } from './support.js';

const In = channelEmitter<any>('in');
const Tenant = token<string>('Tenant');

it('MSG-1 is immutable, and its copies share one acknowledgement', async () => {
  const { events, message } = ledger();
  const first = message('a');
  const copy = first.withPayload(2).withMetadata(Tenant, 'x');
  expect([first.payload, first.metadata(Tenant)]).toEqual(['a', undefined]);
  expect([copy.payload, copy.metadata(Tenant), copy.withPayload(3).metadata(Tenant)]).toEqual([2, 'x', 'x']);
  expect(copy.withMetadata(Tenant, 'y').metadata(Tenant)).toBe('y');
  expect(() => Object.assign(first, { payload: 'b' })).toThrow(TypeError);
  await Promise.all([copy.ack(), first.ack(), first.nack('late')]);
  const second = message('b');
  await Promise.all([second.withPayload(0).nack('why'), second.ack()]);
  expect(events).toEqual(['ack a', ['nack b', 'why']]);
  await expect(Promise.all([createMessage(1).ack(), createMessage(1).nack('x')])).resolves.toHaveLength(2);
});

it('MSG-2 joins by exact name, keeps order and references, and leaves direct calls alone', async () => {
  const seen: Record<string, unknown[]> = { in: [], IN: [], out: [] };
  class Shop {
    @Incoming('in')
    @Outgoing('out')
    pass(item: object) {
      seen.in!.push(item);
      return item;
    }
  }
  const shop = new Shop();
  const Upper = channelEmitter('IN');
  const noting = (name: string) => consumer(name, (item) => seen[name]!.push(item));
  const { app, channel } = await start([shop, In, Upper, noting('IN'), noting('out')]);
  const items = [{ n: 1 }, { n: 2 }, { n: 3 }];
  await Promise.all(items.map((item) => app.get(In).send(item)));
  expect(seen).toEqual({ in: items, IN: [], out: items });
  expect(seen.out![1]).toBe(items[1]);

  expect(shop.pass({ n: 4 })).toEqual({ n: 4 });
  await quiet();
  expect(channel('out').counts).toEqual({ passed: 3, acked: 3, nacked: 0 });
});

it('runs alone, from plain JavaScript classes', async () => {
  const seen: unknown[] = [];
  class Log {
    write(text: string) {
      seen.push(text);
    }
  }
  const bus = await createMessaging({ endpoints: [In, decorate(Log, [], { write: [Incoming('in')] })] });
  await bus.get(In).send('a');
  await bus.close();
  expect([seen, bus.channels()[0]!.state]).toEqual([['a'], 'stopped']);
});

it('MSG-3 gives payloads, messages or the stream, one call at a time and each in a fresh context', async () => {
  const seen: unknown[] = [];
  const gates = [gate(), gate()];
  const Out = channelEmitter<number>('in', { broadcast: true });
  const { app } = await start([
    Out,
    consumer('in', (n: number) => {
      seen.push(['payload', n, currentContext()]);
      return gates[n]!.opened;
    }),
    consumer('in', (message) => seen.push(['message', message.payload, currentContext()]), { message: true }),
    consumer(
      'in',
      async (items) => {
        seen.push('called');
        for await (const n of items) seen.push(['stream', n, currentContext()]);
      },
      { stream: true },
    ),
  ]);
  await quiet();
  withContext({ principal: { name: 'sender', groups: [], claims: {} } }, () => [0, 1].map((n) => app.get(Out).send(n)));
  expect(seen).toEqual(['called']);
  await quiet();
  const calls = (n: number) => ['payload', 'message', 'stream'].map((kind) => [kind, n, {}]);
  expect(seen).toEqual(['called', ...calls(0)]);
  gates[0]!.open();
  await quiet();
  expect(seen).toEqual(['called', ...calls(0), ...calls(1)]);
});

it('MSG-4 pulls an iterable on demand, and completes with it', async () => {
  const pulled: unknown[] = [];
  const seen: unknown[] = [];
  const { open, opened } = gate();
  async function* source() {
    pulled.push('called');
    for (const n of [1, 2, 3]) yield pulled.push(n) && n;
  }
  const { channel } = await start([producer('in', source), consumer('in', (n) => seen.push(n) && opened)]);
  await quiet();
  expect(pulled).toEqual(['called', 1]);
  open();
  await expect.poll(() => channel('in').state).toBe('completed');
  expect([pulled, seen]).toEqual([
    ['called', 1, 2, 3],
    [1, 2, 3],
  ]);
});

it('MSG-4 calls a source of single values once for each unit of demand, never concurrently', async () => {
  const broker = manual();
  const calls: ReturnType<typeof gate<number>>[] = [];
  const next = () => calls[calls.push(gate<number>()) - 1]!.opened;
  await start([producer('out', next)], broker.use([], ['out']));
  for (const n of [0, 1]) {
    await quiet();
    expect(calls).toHaveLength(n + 1);
    calls[n]!.open(n);
  }
  await quiet();
  expect([calls.length, broker.payloads()]).toEqual([2, [0, 1]]);
  broker.sent[0]!.ok();
  await quiet();
  expect(calls).toHaveLength(3);
});

async function* endless() {
  for (;;) yield 1;
}

it.each([
  ['values', [producer('out', () => 1)]],
  ['nothing', [producer('out', () => undefined)]],
  ['an iterable', [producer('out', endless)]],
  ["a processor's iterable", [producer('in', () => 1), processor('in', 'out', endless)]],
])('MSG-4 lets timers run beside a source that always has %s', async (_, endpoints) => {
  const { channel } = await start([...endpoints, consumer('out', () => {})]);
  await new Promise((resolve) => setTimeout(resolve, 5));
  expect(channel('out').state).toBe('running');
});

it('MSG-5 forwards one result, an array whole, an iterable in order and nothing for null, with metadata', async () => {
  const seen: unknown[] = [];
  async function* parts() {
    yield 'p1';
    await quiet();
    yield 'p2';
  }
  const results: Record<string, unknown> = { one: 1, array: [1, 2], parts: parts(), null: null, last: 'end' };
  const note = (message: Message) => seen.push([message.payload, message.metadata(Tenant)]) && message.ack();
  const { app } = await start([
    In,
    processor('in', 'out', (key: string) => results[key]),
    consumer('out', note, { message: true }),
  ]);
  const keys = ['one', 'array', 'parts', 'null', 'undefined', 'last'];
  await Promise.all(keys.map((key) => app.get(In).send(createMessage(key).withMetadata(Tenant, key))));
  expect(seen).toEqual([
    [1, 'one'],
    [[1, 2], 'array'],
    ['p1', 'parts'],
    ['p2', 'parts'],
    ['end', 'last'],
  ]);
});

it('MSG-6 pauses a source along a whole chain, and resumes it slot by slot', async () => {
  const broker = manual();
  let made = 0;
  await start([producer('in', () => ++made), processor('in', 'out', (n) => n)], broker.use([], ['out']));
  await expect.poll(() => made).toBe(3);
  await quiet();
  // Two are in flight, and the processor holds one.
  expect([made, broker.payloads()]).toEqual([3, [1, 2]]);
  broker.sent[1]!.ok();
  await quiet();
  expect([made, broker.payloads()]).toEqual([4, [1, 2, 3]]);
});

it('MSG-6 tells a connector to stop reading, and when to go on', async () => {
  const broker = manual();
  const gates = Array.from({ length: 5 }, () => gate());
  await start([consumer('in', (n: number) => gates[n]!.opened)], broker.use(['in']));
  expect([0, 1, 2, 3, 4].map((n) => broker.deliver('in', n))).toEqual([true, true, true, true, false]);
  const ready = broker.inlets.in!.ready();
  gates[0]!.open();
  expect(await outcomes([ready])).toEqual(['pending']);
  gates[1]!.open();
  await ready;
});

it('MSG-7 acknowledges payloads as it hands them over, and has one reader at a time', async () => {
  const Items = channelStream<number>('in');
  const { app } = await start([In, Items]);
  const sends = [1, 2, 3].map((n) => app.get(In).send(n));
  for await (const n of app.get(Items)) {
    expect([n, await outcomes(sends)]).toEqual([1, ['acked', 'pending', 'pending']]);
    expect(() => app.get(Items)[Symbol.asyncIterator]()).toThrow(withCode('TENON_MESSAGING_SECOND_READER'));
    break;
  }
  app.get(In).complete();
  const rest: number[] = [];
  for (const _again of [1, 2]) for await (const n of app.get(Items)) rest.push(n);
  expect(rest).toEqual([2, 3]);
});

it('MSG-7 leaves messages to their readers, of which a broadcast has many', async () => {
  const Out = channelEmitter('in', { broadcast: true });
  const Items = channelStream('in', { message: true });
  const { app } = await start([Out, Items]);
  const readers = [1, 2, 3].map(() => app.get(Items)[Symbol.asyncIterator]());
  const reads = readers.map((reader) => reader.next());
  await readers[2]!.return!();
  const sent = app.get(Out).send('a');
  const [first, second, third] = await Promise.all(reads);
  await first!.value.ack();
  expect([third!.done, await outcomes([sent])]).toEqual([true, ['pending']]);
  await second!.value.ack();
  await sent;
});

const positive: Schema<unknown, { n: number }> = {
  '~standard': {
    version: 1,
    vendor: 'test',
    validate: async (value: any) =>
      value.n > 0 ? { value: { n: value.n } } : { issues: [{ message: 'Too small', path: [{ key: 'n' }] }] },
  },
};

it('MSG-8 parses and validates, and nacks what does not fit without calling the method', async () => {
  const seen: unknown[] = [];
  const { app, logged } = await start([In, consumer('in', ({ n }) => seen.push(n), { schema: positive })]);
  const items = ['{"n":1}', '{hunter2', Buffer.from('{"n":2}'), Buffer.from([0x22, 0xff, 0x22]), { n: 0 }, { n: 3 }];
  const bad = 'TENON_MESSAGING_BAD_PAYLOAD';
  expect(await outcomes(items.map((item) => app.get(In).send(item)))).toEqual([
    'acked',
    bad,
    'acked',
    bad,
    bad,
    'acked',
  ]);
  expect(seen).toEqual([1, 2, 3]);
  expect(logged.map(({ err }) => err.message.replace(/.*"in" /, ''))).toEqual([
    'is not JSON.',
    'is not JSON.',
    'does not fit its schema: n: Too small',
  ]);
});

it.each([
  [{ format: 'text' }, Buffer.from('{"ü":1}'), '{"ü":1}'],
  [{ format: 'bytes' }, 'ü', Buffer.from('ü')],
  [{ format: 'json' }, 'null', null],
  [{}, '{}', '{}'],
] as const)('MSG-8 hands over what %j asks for', async (options, sent, expected) => {
  const seen: unknown[] = [];
  const { app } = await start([In, consumer('in', (item) => seen.push(item), options)]);
  await app.get(In).send(sent);
  expect(seen).toEqual([expected]);
});

it('MSG-8 nacks a bad payload under every strategy, and for streams too', async () => {
  const Other = channelEmitter('other');
  const Items = channelStream('other', { schema: positive });
  const { app } = await start([In, Other, Items, consumer('in', never, { schema: positive, message: true })]);
  await expect(app.get(In).send({})).rejects.toThrow('Too small');
  const sends = [{}, { n: 1 }].map((item) => app.get(Other).send(item));
  expect(await app.get(Items)[Symbol.asyncIterator]().next()).toEqual({ done: false, value: { n: 1 } });
  expect(await outcomes(sends)).toEqual(['TENON_MESSAGING_BAD_PAYLOAD', 'acked']);
});

it('MSG-9 merges in turn, keeps the order of each, and completes with the last', async () => {
  const seen: unknown[] = [];
  const broker = manual();
  const settings = { 'mp.messaging.incoming.in.merge': true };
  const { app, channel } = await start([In, consumer('in', (n) => seen.push(n))], broker.use(['in'], [], settings));
  for (const n of [1, 2, 3]) broker.deliver('in', n);
  const sends = ['a', 'b', 'c'].map((text) => app.get(In).send(text));
  broker.inlets.in!.complete();
  await Promise.all(sends);
  expect([seen, channel('in').state]).toEqual([[1, 'a', 2, 'b', 3, 'c'], 'running']);
  app.get(In).complete();
  expect(channel('in').state).toBe('completed');
});

it('MSG-9 broadcasts at the pace of the slowest, acks when all have, and nacks on the first nack', async () => {
  const broker = manual();
  const fast: unknown[] = [];
  const { events, message } = ledger();
  const settings = { 'mp.messaging.outgoing.in.broadcast': true };
  const { app } = await start(
    [In, producer('in', never), consumer('in', (n) => fast.push(n), { merge: true })],
    broker.use([], ['in'], settings),
  );
  for (const n of [1, 2, 3]) app.get(In).send(message(n));
  await quiet();
  expect([fast, events]).toEqual([[1, 2], []]);
  broker.sent[0]!.ok();
  broker.sent[1]!.fail('refused');
  await quiet();
  expect([fast, events]).toEqual([
    [1, 2, 3],
    ['ack 1', ['nack 2', 'refused']],
  ]);
});

it('goes on broadcasting to the others when a stream method returns, and cancels the source with the last', async () => {
  const seen: unknown[] = [];
  const ended = gate();
  async function* source() {
    try {
      for (let n = 1; ; n++) yield n;
    } finally {
      ended.open();
    }
  }
  const until = (last: number) => async (items: AsyncIterable<number>) => {
    for await (const n of items) if (seen.push(`${last}:${n}`) && n === last) return;
  };
  const { app, channel } = await start([
    producer('in', source, { broadcast: true }),
    consumer('in', until(1), { stream: true }),
    consumer('in', until(3), { stream: true }),
  ]);
  await ended.opened;
  expect(seen).toEqual(['1:1', '3:1', '3:2', '3:3']);
  expect([channel('in').state, healthOf(app, 'liveness').status]).toEqual(['completed', 'UP']);
});

it('MSG-4 MSG-5 drains a synchronous generator too', async () => {
  const seen: unknown[] = [];
  function* source() {
    yield* [1, 2];
  }
  function* twice(n: number) {
    yield* [n, n];
  }
  const endpoints = [producer('a', source), processor('a', 'b', twice), consumer('b', (n) => seen.push(n))];
  const { channel } = await start(endpoints);
  await expect.poll(() => channel('b').state).toBe('completed');
  expect(seen).toEqual([1, 1, 2, 2]);
});

it('MSG-8 waits for an asynchronous schema', async () => {
  const validate = async (value: unknown) => (value === 1 ? { value: 'one' } : { issues: [{ message: 'Not one' }] });
  const schema = { '~standard': { version: 1, vendor: 'test', validate } } as Schema;
  const seen: unknown[] = [];
  const Texts = channelEmitter('texts');
  const { app } = await start([Texts, consumer('texts', (value) => seen.push(value), { schema })]);
  await expect(app.get(Texts).send('2')).rejects.toThrow('Not one');
  await app.get(Texts).send('1');
  expect(seen).toEqual(['one']);
});
