import { currentContext, token } from '@tenon/core';
import { channelEmitter, createMessage, MessageId } from '@tenon/messaging';
import { gate } from 'test-support/gate';
import { expect, it } from 'vitest';
import { sharingSuite } from './sharing-suite.js';
import { away, type Database, numbers, often, scripted, startReplica } from './support.js';

/** What an outbox does on every database. */
export function outboxSuite(database: Database): void {
  const { create } = database;

  it('MSG-50 MSG-51 DAT-73 delivers at the commit, and never what was rolled back', async (test) => {
    const seen: unknown[] = [];
    const { orders, transaction, emptied, logged } = await startReplica(await create(test), {
      handle: (order) => seen.push([order, currentContext().transaction]),
    });
    const failing = transaction(async () => {
      await orders.send('awaited, rolled back');
      orders.send('not awaited, rolled back');
      throw new Error('Out of stock');
    });
    await expect(failing).rejects.toThrow('Out of stock');
    await transaction(async () => {
      await orders.send('awaited');
      expect(await orders.backlog()).toMatchObject({ waiting: 1 });
      orders.send('not awaited');
      expect(seen).toEqual([]);
    });
    await expect.poll(() => seen, often).toHaveLength(2);
    await orders.send('alone');
    await emptied();
    expect(seen).toEqual(['awaited', 'not awaited', 'alone'].map((order) => [order, undefined]));
    expect(logged.filter((line) => !line.includes('not stored'))).toEqual([]);
  });

  it('MSG-50 fails the commit if an insert fails that nobody awaited', async (test) => {
    const { orders, transaction, query, logged } = await startReplica(await create(test), away());
    await query('create table orders (id integer)');
    await query('create unique index one_message on tenon_outbox (channel)');
    await orders.send('first');
    const placing = transaction(async () => {
      await query('insert into orders values (1)');
      orders.send('second');
    });
    await expect(placing).rejects.toSatisfy((error) => /unique/i.test((error.cause ?? error).message));
    expect(await query('select * from orders')).toEqual([]);
    await expect(orders.send('alone')).rejects.toThrow(/unique/i);
    expect(logged).toContain('A message was not stored in the outbox');
  });

  it('MSG-51 finds by polling what another replica has left', async (test) => {
    const url = await create(test);
    const seen: unknown[] = [];
    await startReplica(url, { handle: (order) => seen.push(order), outbox: { 'poll-interval': '20ms' } });
    await (await startReplica(url, away())).orders.send('left');
    await expect.poll(() => seen, often).toEqual(['left']);
  });

  it('MSG-52 gives a consumer the parsed JSON, or the text or bytes, with the metadata that is listed', async (test) => {
    const Tenant = token<object>('Tenant');
    const seen: unknown[] = [];
    const { orders, emptied } = await startReplica(await create(test), {
      emitter: channelEmitter('orders', { outbox: { metadata: [Tenant] } }),
      handle: (order, message) => seen.push(message.metadata(Tenant) ?? order),
    });
    const same = [
      '{"a":1}',
      'nul \0, half \ud800, $1',
      '',
      1.5,
      false,
      2n ** 70n,
      Buffer.from([0, 255]),
      [{ a: null }],
    ];
    const tenant = { name: 'acme', keys: [Buffer.from('k'), 7n] };
    const order = new (class Order {
      at = new Date(0);
      none = undefined;
      lines = ['a'];
      tags = new Map([['b', new Set([1])]]);
    })();
    for (const payload of [...same, createMessage(null), order, createMessage(1).withMetadata(Tenant, tenant)]) {
      orders.send(payload);
    }
    order.lines.push('added later');
    await expect.poll(() => seen, often).toHaveLength(same.length + 3);
    await emptied();
    expect(seen).toStrictEqual([
      ...same,
      null,
      { at: '1970-01-01T00:00:00.000Z', lines: ['a'], tags: { b: [1] } },
      tenant,
    ]);
  });

  it('MSG-53 MSG-58 DAT-73 keeps the order of each key through failures, while replicas share the rows', async (test) => {
    const url = await create(test);
    const seen: Record<string, number[]> = { a: [], b: [], c: [], d: [], e: [] };
    const [failed, atWork, workers, overlaps] = [new Set(), new Set(), new Set(), [] as string[]];
    const bothAtWork = gate();
    const replica = (name: string) =>
      scripted(
        async ({ payload }) => {
          const { key, n } = payload as { key: string; n: number };
          if (atWork.has(key)) overlaps.push(key);
          atWork.add(key);
          if (workers.add(name).size === 2) bothAtWork.open();
          await bothAtWork.opened;
          await new Promise(setImmediate);
          atWork.delete(key);
          if (n % 17 === 3 && failed.size < failed.add(`${key}${n}`).size) throw new Error('Not now');
          seen[key]!.push(n);
        },
        { sink: { blame: () => 'message' } },
      );
    const { orders, emptied } = await startReplica(url, away());
    await Promise.all(Object.keys(seen).flatMap((key) => numbers(40).map((n) => orders.send({ key, n }, { key }))));
    const outbox = { 'batch-size': 15, 'poll-interval': '10ms' };
    await Promise.all(['one', 'two'].map((name) => startReplica(url, { ...replica(name), outbox })));
    await emptied();
    expect(Object.values(seen)).toEqual(Array(5).fill(numbers(40)));
    expect([failed.size, overlaps]).toEqual([15, []]);
  });

  it('MSG-53 holds a key while its first row waits for a retry, and no other', async (test) => {
    const seen: unknown[] = [];
    const { orders, query } = await startReplica(await create(test), {
      handle(order) {
        seen.push(order);
        if (order === 'a1') throw new Error('Not now');
      },
      outbox: { 'retry-delay': '1h', 'max-retry-delay': '1h' },
    });
    await Promise.all(['a1', 'a2', 'b1'].map((order) => orders.send(order, { key: order[0]! })));
    await expect.poll(() => query('select id from tenon_outbox where failures = 1'), often).toHaveLength(1);
    await Promise.all(['a3', 'b2'].map((order) => orders.send(order, { key: order[0]! })));
    await expect.poll(() => orders.backlog(), often).toMatchObject({ waiting: 3 });
    expect(seen).toEqual(['a1', 'b1', 'b2']);
  });

  it('MSG-54 sets a row aside that keeps failing, goes on with its key, and retries or discards it when told', async (test) => {
    const seen: [string, string][] = [];
    let isMended = false;
    const { orders, emptied, logged } = await startReplica(await create(test), {
      handle(order, message) {
        seen.push([order, message.metadata(MessageId)!]);
        if (order !== 'good' && !isMended) throw new Error('["No\0such" \\ud800 \ud800 article]');
      },
      outbox: { 'max-attempts': 3 },
    });
    await Promise.all(['x', 'y', 'z', 'good'].map((order) => orders.send(order, { key: 'k' })));
    await emptied();
    expect(seen.map(([order]) => order).join('')).toBe('xxxyyyzzzgood');
    const [x, y, z] = [...new Set(seen.map(([, id]) => id))] as [string, string, string];
    const common = {
      key: 'k',
      createdAt: expect.any(Date),
      failures: 3,
      error: expect.stringMatching(/No such.*article/),
    };
    expect(await orders.listSetAside()).toEqual([x, y, z].map((id) => ({ id, ...common })));
    expect(await orders.listSetAside({ limit: 1 })).toHaveLength(1);
    expect(logged).toContain('A message of the outbox is set aside');

    isMended = true;
    seen.length = 0;
    expect([await orders.retry(y), await orders.discard(x), await orders.retry(x)]).toEqual([true, true, false]);
    await emptied();
    expect(await orders.retryAll()).toBe(1);
    await emptied();
    expect(seen).toEqual([
      ['y', y],
      ['z', z],
    ]);
    expect(await orders.backlog()).toEqual({ waiting: 0, delayed: 0, setAside: 0, age: 0 });
    await expect(orders.retry(undefined as never)).rejects.toMatchObject({ code: 'TENON_MESSAGING_BAD_OPTION' });
  });

  it('MSG-55 sends nothing before its time, also after a restart, and lets the rest of its key pass', async (test) => {
    const url = await create(test);
    const seen = new Map<string, number>();
    const first = await startReplica(url, away());
    const times = { restarted: Date.now() + 150, soon: 0 };
    await first.orders.send('tomorrow', { key: 'k', notBefore: new Date(Date.now() + 86_400_000) });
    await first.orders.send('restarted', { notBefore: times.restarted });
    await first.app.stop();
    const { orders, emptied } = await startReplica(url, { handle: (order) => seen.set(order, Date.now()) });
    await orders.send('past', { key: 'k', notBefore: new Date(-1) });
    await expect.poll(() => seen.size, often).toBe(2);
    times.soon = Date.now() + 100;
    await orders.send('soon', { key: 'k', notBefore: times.soon });
    await expect.poll(() => [...seen.keys()].sort(), often).toEqual(['past', 'restarted', 'soon']);
    // SQLite rounds its clock to the nearest millisecond.
    for (const [order, time] of Object.entries(times)) expect(seen.get(order)).toBeGreaterThanOrEqual(time - 1);
    await emptied();
    expect(await orders.backlog()).toMatchObject({ delayed: 1 });
  });

  it('MSG-56 starts and stays ready while the broker is away, and counts no outage against a row', async (test) => {
    const seen: unknown[] = [];
    const { broker, ...connector } = scripted(
      ({ payload }) => {
        if (seen.push(payload) > 3) return;
        // Some clients tell of the outage only after they have failed the send.
        const outage = () => {
          broker.link.disconnected(new Error('Gone'));
          setImmediate(() => broker.link.connected());
        };
        if (seen.length === 2) setImmediate(outage);
        else outage();
        throw new Error('The connection has ended.');
      },
      { connects: false },
    );
    const { orders, emptied, status } = await startReplica(await create(test), {
      ...connector,
      outbox: { 'max-attempts': 1 },
    });
    await Promise.all([1, 2].map((order) => orders.send(order, { key: 'k' })));
    expect([status('startup'), status('readiness'), status('liveness')]).toEqual(['UP', 'UP', 'UP']);
    expect(await orders.backlog()).toMatchObject({ waiting: 2 });
    broker.link.connected();
    await emptied();
    expect(seen).toEqual([1, 1, 1, 1, 2]);

    broker.link.failed(new Error('Fenced'));
    await orders.send(3);
    expect([status('readiness'), status('liveness')]).toEqual(['UP', 'DOWN']);
    expect(await orders.backlog()).toMatchObject({ waiting: 1, setAside: 0 });
  });

  sharingSuite(database);
}
