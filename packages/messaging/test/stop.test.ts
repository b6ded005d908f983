import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { channelEmitter, channelStream, consumer, createMessaging, processor, producer } from '../src/index.js';
import { appOf, gate, manual, never, outcomes, quiet, start } from './support.js';

const Out = channelEmitter('out');
const patient = { 'tenon.messaging.shutdown-timeout': '1h' };

it('MSG-24 ends intake, lets running calls and buffered sends finish, and then closes', async () => {
  const broker = manual();
  const seen: unknown[] = [];
  const { open, opened } = gate();
  const handle = (n: unknown) => seen.push(n) && opened.then(() => app.get(Out).send('reply'));
  const { app } = await start([Out, consumer('in', handle)], broker.use(['in'], ['out'], patient));
  for (const n of [1, 2]) broker.deliver('in', n);
  const sends = ['a', 'b', 'c'].map((text) => app.get(Out).send(text));
  const stopped = app.stop();
  await quiet();
  expect([broker.inlets.in!.signal.aborted, broker.deliver('in', 3)]).toEqual([true, false]);
  open();
  for (const index of [0, 1, 2, 3]) {
    await expect.poll(() => broker.sent[index]).toBeDefined();
    expect(broker.events.toSorted()).toEqual(['open in', 'open out']);
    broker.sent[index]!.ok();
  }
  await Promise.all([stopped, ...sends]);
  expect([seen, broker.events.slice(2)]).toEqual([[1], ['confirm 1', 'close out', 'close in']]);
});

it('MSG-24 gives up after 10 seconds, nacks sends, leaves deliveries alone, and keeps no timer', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const broker = manual();
  const Local = channelEmitter('local');
  const Held = channelEmitter('held');
  const settings = { 'tenon.messaging.shutdown-timeout': '', 'mp.messaging.incoming.in.failure-strategy': 'ignore' };
  const { app } = await start(
    [
      processor('in', 'out', (n) => n),
      Local,
      consumer('local', never),
      Held,
      consumer('held', () => {}, { message: true }),
    ],
    broker.use(['in'], ['out'], settings),
  );
  for (const n of [1, 2, 3]) broker.deliver('in', n);
  const sends = [app.get(Local).send(1), app.get(Local).send(2), app.get(Held).send(3)];
  await quiet();
  const stopped = app.stop();
  await vi.advanceTimersByTimeAsync(9999);
  expect(await outcomes([stopped, ...sends])).toEqual(Array(4).fill('pending'));
  await vi.advanceTimersByTimeAsync(1);
  await stopped;
  expect(await outcomes(sends)).toEqual(Array(3).fill('TENON_MESSAGING_CLOSED'));
  broker.sent[0]!.ok();
  await quiet();
  expect([broker.events.slice(2), vi.getTimerCount()]).toEqual([['close out', 'close in'], 0]);
});

it('MSG-24 ends the loops of stream methods in order, so that a last batch arrives', async () => {
  const In = channelEmitter('in');
  const seen: unknown[] = [];
  async function* batch(items: AsyncIterable<unknown>) {
    const all = [];
    for await (const item of items) all.push(item);
    await sleep(10);
    yield all;
  }
  const { app } = await start(
    [
      consumer('out', (all) => seen.push(all)),
      processor('b', 'out', batch, { stream: true }),
      processor('in', 'b', batch, { stream: true }),
      In,
    ],
    { settings: patient },
  );
  for (const n of [1, 2]) app.get(In).send(n);
  await app.stop();
  expect(seen).toEqual([[[1, 2]]]);
});

it("MSG-24 aborts a source's signal, and ends a reader's loop", async () => {
  const ended: string[] = [];
  async function* ticks({ signal }: { signal: AbortSignal }) {
    try {
      yield await sleep(3_600_000, 1, { signal });
    } finally {
      ended.push('source');
    }
  }
  const Ticks = channelStream('ticks');
  const { app, logged } = await start([producer('ticks', ticks), Ticks], { settings: patient });
  const read = app.get(Ticks)[Symbol.asyncIterator]().next();
  await quiet();
  await app.stop();
  expect([ended, (await read).done, logged]).toEqual([['source'], true, []]);
});

it('closes what it had opened when a later module fails the start', async () => {
  const broker = manual();
  const failing = { name: 'z', declare: ({ onStart }: any) => onStart('services', () => Promise.reject('no')) };
  const { app } = appOf([consumer('in', never)], { ...broker.use(['in'], [], patient), modules: [failing] });
  await expect(app.start()).rejects.toThrow('no');
  expect(broker.events).toEqual(['open in', 'close in']);
});

it('MSG-49 closes at the end of an await using block', async () => {
  const made = await createMessaging({ endpoints: [Out, consumer('out', () => {})] });
  const out = made.get(Out);
  {
    await using _bus = made;
    await out.send('in time');
  }
  expect(() => out.send('late')).toThrow('has stopped');
});
