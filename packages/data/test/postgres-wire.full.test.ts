import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import { sql } from '@tenon/data';
import { poolOf, withConnection } from '@tenon/data/postgres';
import pg from 'pg';
import { expect, it, onTestFinished, vi } from 'vitest';
import { open, sharedServer } from './postgres.js';
import { failureOf } from './support.js';

const server = sharedServer();

async function plainClient(url: string) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

/** The URL of a proxy that hands the server's bytes on in pieces of that size, each in a turn of its own. */
async function inPieces(url: string, size: number) {
  const target = new URL(url);
  const port = Number(target.port);
  const proxy = createServer({ noDelay: true }, async (client) => {
    const upstream = connect(port, '127.0.0.1');
    client.on('error', () => {}).on('close', () => upstream.end());
    client.pipe(upstream);
    for await (const bytes of upstream.on('error', () => {})) {
      for (let at = 0; at < bytes.length; at += size) {
        client.write(bytes.subarray(at, at + size));
        await turn();
      }
    }
    client.end();
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  target.port = String((proxy.address() as AddressInfo).port);
  return target.href;
}

const rowsOf = (count: number) => `
  select n, repeat('x', n % 300) as ascii, left('aé€😀bcdefghijklmn', n % 18) as mixed, nullif(n % 3, 0) as maybe,
    n % 2 = 0 as even, '' as "é", 'D' as a_name_that_is_long, decode(repeat('ff00', n % 5), 'hex') as bytes,
    json_build_object('é', n) as object, array[n, null] as list, noisy(n)
  from generate_series(1, ${count}) n`;
const NOISY = `create function noisy(n int) returns int language plpgsql as
  'begin if n % 7 = 0 then raise notice ''Row %'', n; end if; return n; end'`;

it.for([1, 3, 7, 100, 1000, 1e6])('DAT-92 reads the rows that pg reads, in pieces of %i bytes', async (size, test) => {
  const url = await (await server(test)).createDatabase();
  const plain = await plainClient(url);
  await plain.query(NOISY);
  const { db, source, transaction } = await open(await inPieces(url, size), { poolSize: 1 });
  const text = rowsOf(Math.min(20 + size, 3000));
  const expected = (await plain.query(text)).rows;
  const read = async () => (await sql`${sql.raw(text)} where n > ${0}`.execute(db)).rows;

  expect(await read()).toEqual(expected);
  expect(await transaction(read)).toEqual(expected);
  expect((await sql.raw(`select 1 as other; ${text}; `).execute(db)).rows).toEqual(expected);
  expect((await failureOf(sql`select 1 / (9 - n) from generate_series(1, 9) n`.execute(db))).code).toBe('22012');
  expect((await withConnection(source, (client) => client.query(text))).rows).toEqual(expected);
  expect((await sql`select from generate_series(1, 2)`.execute(db)).rows).toEqual([{}, {}]);
});

it('DAT-92 sends each kind of value as pg does, whatever its size', async (test) => {
  const { url } = await server(test);
  const [plain, { db, transaction }] = [await plainClient(url), await open(url)];
  const texts = ['', 'é€😀', "'; --", '\ud800', 'é'.repeat(255), 'x'.repeat(3e6)];
  const others = [0, -0, 1.5e300, Number.NaN, 2n ** 70n, true, null, undefined, new Date(0), [1, 'a'], { a: 1 }];
  const bytes = [Buffer.alloc(0), Buffer.from([0, 255]), new Uint8Array([1, 2]), Buffer.alloc(1e6, 7)];

  for (const value of [...texts, ...others, ...bytes]) {
    const type = value instanceof Uint8Array ? 'bytea' : 'text';
    const { rows } = await plain.query(`select md5($1::${type}) as hash, $2::text as next`, [value, 'é']);
    const ask = () => sql`select md5(${value}::${sql.raw(type)}) as hash, ${'é'}::text as next`.execute(db);
    expect([(await ask()).rows, (await transaction(ask)).rows]).toEqual([rows, rows]);
  }
  const most = Array.from({ length: 65_535 }, (_, index) => sql`${index}::int`);
  const { rows } = await sql`select sum(n)::text from unnest(array[${sql.join(most)}]) n`.execute(db);
  expect(rows).toEqual([{ sum: String((65_534 * 65_535) / 2) }]);
});

it('DAT-93 gives a waiting query no connection that is in a transaction, broken or too old', async (test) => {
  const { url } = await server(test);
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const { db, transaction, value } = await open(url, { poolSize: 1, maxLifetime: 5000 });
  const id = () => value('pg_backend_pid()');
  const isKeptAfter = async (use: () => Promise<unknown>) => {
    const [before, , after] = await Promise.all([id(), use().catch(() => {}), id()]);
    return before === after;
  };

  expect(await isKeptAfter(() => value('1'))).toBe(true);
  expect(await isKeptAfter(() => value('1 / 0'))).toBe(true);
  expect(await isKeptAfter(() => sql`begin`.execute(db))).toBe(false);
  expect(await isKeptAfter(() => sql`begin; select 1 / 0`.execute(db))).toBe(false);
  expect(await isKeptAfter(() => value('pg_terminate_backend(pg_backend_pid())'))).toBe(false);
  expect(await isKeptAfter(() => transaction(() => id().then(() => vi.advanceTimersByTime(4000))))).toBe(true);
  expect(await isKeptAfter(() => transaction(() => id().then(() => vi.advanceTimersByTime(1001))))).toBe(false);
});

it('DAT-93 lets the pool hear of every use once another library has it', async (test) => {
  const { source, value } = await open((await server(test)).url, { poolSize: 1 });
  const [onAcquire, onRelease] = [vi.fn(), vi.fn()];
  poolOf(source).on('acquire', onAcquire).on('release', onRelease);

  await Promise.all([value('1'), value('2'), value('3')]);

  expect([onAcquire.mock.calls.length, onRelease.mock.calls.length]).toEqual([3, 3]);
});

it('DAT-93 DAT-94 gives each query on a connection its whole time limit, also after a migration', async (test) => {
  const url = await (await server(test)).createDatabase();
  const locker = await plainClient(url);
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const migrations = { 1: (db: any) => sql`create table t (n int)`.execute(db) };
  const { value } = await open(url, { poolSize: 1, queryTimeout: 1000, migrations });
  const untilWaiting = async (lock: number) => {
    while (!(await locker.query(`select from pg_locks where objid = ${lock} and not granted`)).rowCount);
  };
  await locker.query('select pg_advisory_lock(1), pg_advisory_lock(2)');
  const first = value('pg_advisory_xact_lock(1)');
  let failure: { code: string } | undefined;
  const second = value('pg_advisory_xact_lock(2)').catch((error) => (failure = error));

  await untilWaiting(1);
  vi.advanceTimersByTime(900);
  await locker.query('select pg_advisory_unlock(1)');
  await first;
  await untilWaiting(2);
  vi.advanceTimersByTime(999);
  await untilWaiting(2);
  expect(failure).toBeUndefined();
  vi.advanceTimersByTime(1);

  expect((await second).code).toBe('TENON_DATA_TIMEOUT');
});
