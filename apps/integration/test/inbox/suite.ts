import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { intercept } from '@tenon/core';
import { Transactional } from '@tenon/data';
import { faultTolerance, Retry } from '@tenon/fault-tolerance';
import { injection, RequestScoped } from '@tenon/inject';
import { channelEmitter, consumer, Incoming, type Message } from '@tenon/messaging';
import { gate } from 'test-support/gate';
import { expect, it, type TestContext } from 'vitest';
import { startReplica, type Write } from './support.js';

const plain = (write: Write) => [consumer('orders', write, { inbox: true })];
const [ONE, OTHER] = [randomUUID(), randomUUID()];

/** @param create gives the URL of an empty database, which several apps may open. */
export function inboxSuite(create: (test: TestContext) => string | Promise<string>): void {
  it('MSG-70 acknowledges and drops an id that any replica has committed', async (test) => {
    const url = await create(test);
    const first = await startReplica(url, plain);
    await first.deliver('a', ONE);
    await first.deliver('a again', ONE);
    await first.deliver('b', OTHER);
    expect(first.consumers()[0]!.inbox).toEqual({ handled: 2, duplicates: 1, withoutId: 0 });
    await first.app.stop();
    const second = await startReplica(url, plain);
    await second.deliver('a once more', ONE);
    expect([await second.effects(), first.logged, second.logged]).toEqual([['a', 'b'], [], []]);
  });

  it('MSG-71 writes a record as version 1 did, and so knows those of version 1', async (test) => {
    // It stands for what users have stored. Never change the file.
    const { messageId, row } = JSON.parse(readFileSync(new URL('fixtures/inbox-1.json', import.meta.url), 'utf8'));
    const { deliver, query } = await startReplica(await create(test), plain);
    await deliver('a', messageId);
    const rows = await query('select id, owner, content from tenon_receipts');
    expect(rows.map((one) => ({ ...one, id: Buffer.from(one.id).toString('hex') }))).toEqual([row]);
  });

  it('MSG-70 rolls the writes and the id back on a throw', async (test) => {
    const { deliver, effects } = await startReplica(await create(test), (write) => {
      const handle = (text: string) => write(text).then(() => text === 'bad' && Promise.reject(new Error('No')));
      return [consumer('orders', handle, { inbox: true })];
    });
    await expect(deliver('bad', ONE)).rejects.toThrow('No');
    await deliver('good', ONE);
    expect(await effects()).toEqual(['good']);
  });

  it('MSG-71 keeps apps, channels and named consumers apart', async (test) => {
    const url = await create(test);
    const settings = {
      'mp.messaging.incoming.orders.broadcast': true,
      'mp.messaging.incoming.refunds.connector': 'in-memory',
    };
    const endpoints = (write: Write) => [
      consumer('orders', () => write('mail'), { inbox: { name: 'mail' } }),
      consumer('orders', () => write('audit'), { inbox: { name: 'audit' } }),
      consumer('refunds', () => write('refund'), { inbox: { name: 'mail' } }),
    ];
    const billing = await startReplica(url, endpoints, { settings });
    const shipping = await startReplica(url, endpoints, { settings, name: 'shipping' });
    for (const _ of ['first', 'again']) {
      await billing.deliver('a', ONE);
      await billing.deliver('a', ONE, 'refunds');
      await shipping.deliver('a', ONE, 'refunds');
    }
    expect(await billing.effects()).toEqual(['audit', 'mail', 'refund', 'refund']);
  });

  it.for([
    [true, {}, 7 * 24],
    [true, { 'tenon.messaging.inbox.ttl': '2h' }, 2],
    [{ ttl: '30d' }, { 'tenon.messaging.inbox.ttl': '2h' }, 30 * 24],
  ] as const)('MSG-72 remembers an id for its time, and no longer (%#)', async ([inbox, settings, hours], test) => {
    const endpoints = (write: Write) => [consumer('orders', write, { inbox })];
    const { deliver, effects, query } = await startReplica(await create(test), endpoints, { settings });
    await deliver('a', ONE);
    await query(`update tenon_receipts set expires_at = expires_at - ${hours * 3_600_000 - 600_000}`);
    await deliver('b', ONE);
    await query('update tenon_receipts set expires_at = expires_at - 600000');
    await deliver('c', ONE);
    expect(await effects()).toEqual(['a', 'c']);
  });

  it('MSG-73 handles a message without an id each time, in a transaction, and warns once', async (test) => {
    const { deliver, effects, consumers, logged } = await startReplica(await create(test), (write) => {
      const handle = (text: string) => write(text).then(() => text === 'bad' && Promise.reject(new Error('No')));
      return [consumer('orders', handle, { inbox: true })];
    });
    await deliver('a');
    await deliver('a');
    await expect(deliver('bad')).rejects.toThrow('No');
    expect([await effects(), consumers()[0]!.inbox?.withoutId]).toEqual([['a', 'a'], 2]);
    expect(logged.filter((line) => line.startsWith('A message has no id'))).toHaveLength(1);
  });

  it.for([
    ['commits', ['first']],
    ['rolls back', ['second']],
  ] as const)('MSG-74 waits for a call with the same id, which then %s', async ([fate, expected], test) => {
    const [written, ended] = [gate(), gate()];
    const endpoints = (write: Write) => {
      async function handle(text: string) {
        await write(text);
        if (text !== 'first') return;
        written.open();
        await ended.opened;
        if (fate === 'rolls back') throw new Error('No');
      }
      return [consumer('orders', handle, { inbox: true, concurrency: 2 })];
    };
    const { deliver, effects, consumers } = await startReplica(await create(test), endpoints);
    const first = deliver('first', ONE).catch(() => {});
    await written.opened;
    const second = deliver('second', ONE);
    // Longer than the inbox waits in one go.
    const early = await Promise.race([second, new Promise((resolve) => setTimeout(resolve, 1200, 'waits'))]);
    expect([early, consumers()[0]!.running]).toEqual(['waits', 2]);
    ended.open();
    await Promise.all([first, second]);
    expect(await effects()).toEqual(expected);
  });

  it("MSG-76 holds a method's own ack back until the commit, and rolls back on its nack", async (test) => {
    const { deliver, effects } = await startReplica(await create(test), (write) => {
      async function handle(message: Message<string>) {
        await write(message.payload);
        if (message.payload === 'nacks') await message.nack(new Error('Nacked'));
        if (message.payload !== 'acks') return;
        await message.ack();
        throw new Error('Thrown');
      }
      return [consumer('orders', handle, { inbox: true, message: true })];
    });
    await expect(deliver('acks', ONE)).rejects.toThrow('Thrown');
    await expect(deliver('nacks', ONE)).rejects.toThrow('Nacked');
    await deliver('returns', ONE);
    expect(await effects()).toEqual(['returns']);
  });

  it("MSG-77 gives each attempt of a bean's @Retry a transaction of its own", async (test) => {
    let [attempts, write] = [0, undefined as unknown as Write];
    @RequestScoped()
    class Billing {
      @Incoming('orders', { inbox: true })
      @Retry({ delay: 0, jitter: 0 })
      @Transactional()
      async bill(text: string) {
        await write(`${text} ${++attempts}`);
        if (attempts < 3) throw new Error('Not yet');
      }
    }
    const keep = (given: Write) => {
      write = given;
      return [];
    };
    const modules = [injection({ beans: [Billing] }), faultTolerance()];
    const { deliver, effects } = await startReplica(await create(test), keep, { modules });
    await deliver('a', ONE);
    await deliver('a', ONE);
    expect(await effects()).toEqual(['a 3']);
  });

  it('MSG-77 records the id in the data source of its @Transactional', async (test) => {
    const [url, other] = [await create(test), await create(test)];
    const handle = intercept(async () => {}, Transactional({ source: 'ledger' }));
    const settings = { 'datasource.ledger.url': other };
    const { deliver, query } = await startReplica(url, () => [consumer('orders', handle, { inbox: true })], {
      settings,
    });
    await deliver('a', ONE);
    await expect(query('select * from tenon_receipts')).rejects.toThrow(/tenon_receipts/);
    expect(await (await startReplica(other, plain)).query('select owner from tenon_receipts')).toEqual([
      { owner: '["billing","inbox","orders",""]' },
    ]);
  });

  it('MSG-70 sends on through an outbox once, to a further inbox', async (test) => {
    const Bills = channelEmitter<string>('bills', { outbox: true });
    const { app, deliver, effects } = await startReplica(await create(test), (write) => [
      Bills,
      consumer('orders', (text: string): unknown => app.get(Bills).send(`bill ${text}`), { inbox: true }),
      consumer('bills', write, { inbox: true }),
    ]);
    await Promise.all([deliver('a', ONE), deliver('a', ONE), deliver('b', OTHER)]);
    await expect.poll(() => app.get(Bills).backlog()).toMatchObject({ waiting: 0, setAside: 0 });
    expect(await effects()).toEqual(['bill a', 'bill b']);
  });
}
