import { withContext } from '@tenon/core';
import { dataSource } from '@tenon/data';
import { withConnection } from '@tenon/data/postgres';
import { gate } from 'test-support/gate';
import { behindPgBouncer } from 'test-support/pgbouncer';
import { describe, expect, it, type TestContext } from 'vitest';
import { sharedServer } from '../../../../packages/data/test/postgres.js';
import { outboxSuite } from './suite.js';
import { away, numbers, scripted, startReplica } from './support.js';

const server = sharedServer();
const create = async (test: TestContext) => (await server(test)).createDatabase();

async function payloadsIn(query: (text: string) => Promise<{ body: Buffer }[]>) {
  const rows = await query('select body from tenon_outbox order by position');
  return rows.map(({ body }) => JSON.parse(String(body)).payload);
}

describe('an outbox on PostgreSQL', () => {
  outboxSuite({
    dialect: 'postgres',
    create,
    run: async (test, url, script) => (await server(test)).psql(script, url),
  });

  it('DAT-74 sends up to 16 messages with the commit, and keeps their order', async (test) => {
    const url = await create(test);
    const { psql } = await server(test);
    const { orders, transaction, query } = await startReplica(url, away());
    // A sequence shows what has reached the server, committed or not.
    const arrived = async () => Number(await psql("select pg_sequence_last_value('tenon_outbox_position_seq')", url));
    const arrivals: number[] = [];

    await transaction(async () => {
      await query('select 1');
      for (const number of numbers(18)) {
        await orders.send(number);
        arrivals.push(await arrived());
      }
    });

    expect(arrivals).toEqual([...Array(16).fill(0), 17, 17]);
    expect(await payloadsIn(query)).toEqual(numbers(18));
  });

  it('DAT-74 keeps a message in its place among savepoints, also those of another library', async (test) => {
    const { app, orders, transaction, query } = await startReplica(await create(test), away());
    const source = app.get(dataSource());
    async function sendAround(run: (text: string) => Promise<unknown>, name: string) {
      await run('select 1');
      await orders.send(`${name} before`);
      await run('savepoint here');
      await orders.send(`${name} undone`);
      await run('rollback to here');
      await orders.send(`${name} after`);
    }

    await transaction(() => sendAround(query, 'own'));
    await withConnection(source, (client) => sendAround((text) => client.query(text), 'lent'));

    expect(await payloadsIn(query)).toEqual(['own before', 'own after', 'lent before', 'lent after']);
  });

  it('MSG-50 DAT-15 commits nothing if a message that waits for the commit is refused or given up', async (test) => {
    const { orders, transaction, query } = await startReplica(await create(test), away());
    await query('create table orders (id integer); create unique index one_message on tenon_outbox (channel)');
    await orders.send('first');
    const place = (rest: () => Promise<unknown>) =>
      transaction(() => query('insert into orders values (1)').then(rest)).catch((error) => error.code);
    const givenUp = () => withContext({ limit: { signal: AbortSignal.abort() } }, () => orders.send('late'));
    const queryAfter = () => orders.send('second').then(() => query('select 1'));

    expect(await place(() => orders.send('second'))).toBe('23505');
    expect(await place(() => queryAfter().catch(() => {}))).toBe('TENON_DATA_ROLLED_BACK');
    expect(await place(() => givenUp().catch(() => {}))).toBe('TENON_DATA_ROLLED_BACK');
    expect(await query('select * from orders')).toEqual([]);
    const reading = () => query('select 1').then(() => orders.send('read only'));
    const refused = transaction(() => reading().catch(() => {}), { readOnly: true });
    await expect(refused).rejects.toMatchObject({ cause: { code: '25006' } });
  });

  it('DAT-71 orders a key by its commits, and misses no row that commits late', async (test) => {
    const url = await create(test);
    const { orders, transaction } = await startReplica(url, away());
    const [inserted, overtaken, sent] = [gate(), gate(), gate()];
    const slowly = (text: string, until: Promise<unknown>) =>
      transaction(() => orders.send(text, { key: 'k' }).then(() => inserted.open() ?? until));
    const slow = slowly('second', overtaken.opened);
    await inserted.opened;
    const slowest = slowly('third', sent.opened);
    await transaction(() => orders.send('first', { key: 'k' }));
    overtaken.open();
    await slow;
    const seen: unknown[] = [];
    await startReplica(url, { handle: (order) => seen.push(order), outbox: { 'poll-interval': '20ms' } });
    await expect.poll(() => seen).toHaveLength(2);
    sent.open();
    await slowest;
    await expect.poll(() => seen).toEqual(['first', 'second', 'third']);
  });

  it('DAT-71 makes no serializable transactions conflict', async (test) => {
    const url = await create(test);
    const { psql } = await server(test);
    await psql(`alter database ${new URL(url).pathname.slice(1)} set default_transaction_isolation = serializable`);
    const seen = new Set();
    const replica = () =>
      startReplica(
        url,
        scripted(({ payload }) => seen.add(payload)),
      );
    const replicas = await Promise.all([replica(), replica()]);
    await replicas[0].query('analyze tenon_outbox');
    await Promise.all(
      numbers(300).map((n) => {
        const { transaction, orders } = replicas[n % 2]!;
        return transaction(() => orders.send(n, { key: `k${n % 7}` }));
      }),
    );
    await expect.poll(() => seen.size).toBe(300);
    expect(replicas.flatMap(({ logged }) => logged)).toEqual([]);
  });

  it('DAT-72 needs only the rights to read and write rows once its table is there', async (test) => {
    const url = new URL(await create(test));
    await startReplica(url.href, away());
    const grant = 'grant select, insert, update, delete on tenon_outbox, tenon_versions to clerk';
    await (await server(test)).psql(`create role clerk login password 'clerk'; ${grant}`, url.href);
    const seen: unknown[] = [];
    Object.assign(url, { username: 'clerk', password: 'clerk' });
    const { orders, emptied } = await startReplica(url.href, { handle: (order) => seen.push(order) });
    await orders.send(1, { key: 'k' });
    await emptied();
    expect(seen).toEqual([1]);
  });

  it('MSG-68 claims and deletes a backlog in batches', async (test) => {
    const { broker, ...connector } = scripted(() => {}, { connects: false });
    const { orders, query, emptied } = await startReplica(await create(test), connector);
    await Promise.all(numbers(1000).map((n) => orders.send(n, { key: `k${n % 50}` })));
    await query(`create table statements (kind text);
      create function note() returns trigger language plpgsql as 'begin insert into statements values (tg_op); return null; end';
      create trigger note after update or delete on tenon_outbox execute function note()`);
    broker.link.connected();
    await emptied();
    expect((await query('select * from statements')).length).toBeLessThan(50);
  });

  it('MSG-67 goes on after a crash of the database, and logs that once', async (test) => {
    const [postgres, answered] = [await server(test), gate()];
    const seen: unknown[] = [];
    const { orders, emptied, logged, status } = await startReplica(await create(test), {
      ...scripted(({ payload }) => seen.push(payload) && answered.opened),
      outbox: { lease: '300ms', 'max-attempts': 1 },
    });
    await Promise.all(numbers(3).map((n) => orders.send(n, { key: 'k' })));
    await expect.poll(() => seen).toEqual([0]);
    await postgres.kill();
    const complaints = () => logged.filter((line) => line === 'The outbox cannot be read or updated');
    await expect.poll(complaints).toHaveLength(1);
    answered.open();
    await postgres.restart();
    await emptied();
    expect([...new Set(seen)]).toEqual([0, 1, 2]);
    expect([complaints().length, status('liveness'), await orders.listSetAside()]).toEqual([1, 'UP', []]);
  });
});

describe('DAT-73 an outbox behind PgBouncer', () => {
  outboxSuite({
    dialect: 'postgres',
    create: async (test) => behindPgBouncer(test, await create(test), { default_pool_size: '3' }),
    run: async (test, url, script) => (await server(test)).psql(script, url),
  });
});
