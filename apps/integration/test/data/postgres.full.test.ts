import { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { inspect } from 'node:util';
import { withContext } from '@tenon/core';
import { createDataSource, data, database, dataSource, sql } from '@tenon/data';
import { poolOf, withConnection } from '@tenon/data/postgres';
import { health } from '@tenon/health';
import { HttpServer, rest } from '@tenon/rest';
import { startApp } from 'test-support/apps';
import { gate } from 'test-support/gate';
import { requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { type Postgres, postgresFor } from 'test-support/postgres';
import { expect, it, vi } from 'vitest';
import { add, failureOf, logger, migrations, namesIn, openShop, patient, sharedServer, type Tables } from './shop.js';

const { server, emptyDatabase } = sharedServer();
const UNAVAILABLE = { code: 'TENON_DATA_UNAVAILABLE' };
const sleepers = (postgres: Postgres) =>
  postgres.psql(`select count(*) from pg_stat_activity where wait_event = 'PgSleep'`);

it('DAT-1 DAT-2 takes a JDBC URL, and credentials beside it that outrank its own', async (test) => {
  const { port, psql } = await server(test);
  const password = `a b+c/@#?&%2F`;
  await psql(`create user "sh@p" password '${password}'; create schema "sh@p" authorization "sh@p"`);
  const app = await startApp([data({ migrations, ...patient })], {
    'datasource.url': `jdbc:postgresql://nobody:wrong@127.0.0.1:${port}/postgres?user=other&application_name=till`,
    'datasource.username': 'sh@p',
    'datasource.password': password,
  });

  const { rows } = await sql`select current_user as name, current_setting('application_name') as app`.execute(
    app.get(database()),
  );

  expect(rows).toEqual([{ name: 'sh@p', app: 'till' }]);
});

it('DAT-6 keeps the migrations of services in different schemas apart', async (test) => {
  const url = await emptyDatabase(test);
  await (await server(test)).psql('create schema one; create schema two', url);
  const one = await openShop(`${url}?currentSchema=one`);
  const two = await openShop(`${url}?currentSchema=two`);
  await add(one.db, 'a');
  expect([await namesIn(one.db), await namesIn(two.db)]).toEqual([['a'], []]);
});

it('DAT-4 lends the pool, and the client of the current transaction', async (test) => {
  const source = await openShop(await emptyDatabase(test), { poolSize: 2 });
  const insert = (name: string) =>
    withConnection(source, (client) => client.query('insert into item (name) values ($1)', [name]));

  await insert('kept');
  await failureOf(source.transaction(() => insert('undone').then(() => Promise.reject(new Error('boom')))));
  const swallowed = withConnection(source, (client) => client.query('nonsense').catch(() => {}));

  await expect(swallowed).rejects.toMatchObject({ code: 'TENON_DATA_ROLLED_BACK' });
  expect((await poolOf(source).query('select name from item')).rows).toEqual([{ name: 'kept' }]);
  expect(poolOf(source).options.max).toBe(2);
});

it('applies the isolation, and passes on the refusal of a commit', async (test) => {
  const { db, transaction } = await openShop(await emptyDatabase(test), { poolSize: 1 });
  await sql`create table late (id int unique deferrable initially deferred)`.execute(db);

  const shown = await transaction(() => sql`show transaction_isolation`.execute(db), { isolation: 'serializable' });
  const refused = await failureOf(transaction(() => sql`insert into late values (1), (1)`.execute(db)));

  expect(shown.rows).toEqual([{ transaction_isolation: 'serializable' }]);
  expect(refused.code).toBe('23505');
  expect((await sql`select * from late`.execute(db)).rows).toEqual([]);
});

it("DAT-9 makes a transaction's deadline its statement timeout, but never raises one", async (test) => {
  const url = await emptyDatabase(test);
  const { db, transaction } = await openShop(`${url}?statement_timeout=600000`, { poolSize: 1 });
  const timeout = async () => {
    const { rows } = await sql<{
      ms: number;
    }>`select setting::int as ms from pg_settings where name = 'statement_timeout'`.execute(db);
    return rows[0]!.ms;
  };
  const within = <T>(ms: number, work: () => T) =>
    withContext({ limit: { deadline: performance.now() + ms } }, () => transaction(work));

  await within(300_000, async () => {
    const first = await timeout();
    expect(first).toBeGreaterThan(200_000);
    expect(first).toBeLessThanOrEqual(300_000);
    await expect.poll(timeout).toBeLessThan(first);
  });
  expect([await within(1e12, timeout), await timeout()]).toEqual([600_000, 600_000]);

  // A slow machine may pass the deadline before the statement is sent.
  const { code } = await failureOf(within(300, () => sql`select pg_sleep(500)`.execute(db)));
  expect(['57014', 'TENON_DATA_TIMEOUT']).toContain(code);
  expect(await failureOf(within(-1, () => add(db, 'late')))).toMatchObject({ code: 'TENON_DATA_TIMEOUT' });
});

it('DAT-5 cancels the running query of an aborted transaction, which frees its locks', async (test) => {
  const { db, transaction } = await openShop(await emptyDatabase(test), { poolSize: 1 });
  const [postgres, controller] = [await server(test), new AbortController()];
  const work = () => add(db, 'locked').then(() => sql`select pg_sleep(500)`.execute(db));
  const failure = failureOf(transaction(work, { signal: controller.signal }));
  await expect.poll(() => sleepers(postgres)).toBe('1');

  controller.abort();

  expect((await failure).name).toBe('AbortError');
  await add(db, 'locked');
  expect(await sleepers(postgres)).toBe('0');
});

it('DAT-2 DAT-5 speaks TLS as the URL says, and cancels a query there too', async (test) => {
  const postgres = await server(test);
  const certificate = await postgres.offerTls(requireProgram(test, 'openssl', 'openssl'));
  const url = `${(await emptyDatabase(test)).replace('127.0.0.1', 'localhost')}?sslmode=verify-full`;
  const { db, transaction } = await openShop(`${url}&sslrootcert=${encodeURIComponent(certificate)}`, { poolSize: 1 });
  const controller = new AbortController();
  const failure = failureOf(transaction(() => sql`select pg_sleep(500)`.execute(db), { signal: controller.signal }));
  await expect.poll(() => sleepers(postgres)).toBe('1');

  controller.abort();

  await failure;
  await expect.poll(() => sleepers(postgres)).toBe('0');
  expect((await sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`.execute(db)).rows).toEqual([
    { ssl: true },
  ]);
  await expect(openShop(url, { startTimeout: 0 })).rejects.toThrow(/self.signed certificate/);
});

it('DAT-7 stays ready while all connections are in use', async (test) => {
  const { db, transaction, ping } = await openShop(await emptyDatabase(test), { poolSize: 1 });
  await expect(transaction(() => add(db, 'a').then(ping))).resolves.toBeUndefined();
});

it('DAT-8 gives up a start after the stated time, naming host and port but no password', async () => {
  const port = await freePortPair();
  const warnings: unknown[] = [];
  const warn = (...args: unknown[]) => warnings.push(args);
  const url = `postgres://shop:hush-hush@127.0.0.1:${port}/shop`;
  const began = performance.now();

  const error = await failureOf(createDataSource({ url, startTimeout: 600, logger: { ...logger, warn } }));

  expect(performance.now() - began).toBeGreaterThanOrEqual(600);
  expect(error).toMatchObject({
    ...UNAVAILABLE,
    message: expect.stringContaining(`127.0.0.1:${port} could not be reached within 600 ms`),
  });
  expect(inspect([error, warnings], { depth: 10, showHidden: true })).not.toContain('hush');
});

it('DAT-8 does not wait if the password or the database is wrong', async (test) => {
  const { url } = await server(test);
  const forever = { ...patient, startTimeout: 1e9 };
  const refused = await failureOf(createDataSource({ url, password: 'hush-hush', ...forever }));

  expect(refused.message).toContain('password authentication failed');
  expect(inspect(refused, { depth: 10, showHidden: true })).not.toMatch(/hush|sesame/);
  await expect(createDataSource({ url: `${url}x`, ...forever })).rejects.toThrow('"postgresx" does not exist');
});

it('DAT-8 does not wait if there is no password, and leaves no login half done', async (test) => {
  const { port } = await server(test);
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const connecting = vi.spyOn(Socket.prototype, 'connect');
  test.onTestFinished(() => connecting.mockRestore());

  const { message } = await failureOf(createDataSource({ url, ...patient, startTimeout: 1000, logger }));

  const sockets = connecting.mock.contexts as Socket[];
  expect(sockets.map(({ destroyed }) => destroyed)).toEqual([true]);
  expect(message).toMatch(/is not available: .*password/);
});

it.for(['commit', 'rollback'])('DAT-10 fails a transaction that its own "%s" has ended', async (statement, test) => {
  const source = await openShop(await emptyDatabase(test), { poolSize: 1 });
  const { db, transaction } = source;
  const end = () => withConnection(source, (client) => client.query(statement));

  const failures = [await failureOf(transaction(() => end().then(() => add(db, 'alone')))), await failureOf(end())];

  expect(failures).toMatchObject(Array(2).fill({ code: 'TENON_DATA_TRANSACTION_ENDED' }));
  await add(db, 'later');
  expect(await namesIn(db)).toEqual(['later']);
});

it('DAT-8 starts once a late database is there', async (test) => {
  const postgres = await postgresFor(test);
  await postgres.kill();
  const waiting = gate();
  const opening = openShop(postgres.url, { logger: { ...logger, warn: () => waiting.open() } });
  await waiting.opened;
  await postgres.restart();
  expect(await namesIn((await opening).db)).toEqual([]);
});

it('DAT-8 survives two kills under load: readiness follows, nothing committed is lost, nothing is half done', async (test) => {
  const postgres = await postgresFor(test);
  const app = await startApp([
    data({ url: postgres.url, migrations, ...patient }),
    rest({ resources: [] }),
    health({ timeout: 100_000 }),
  ]);
  const { db, transaction } = app.get(dataSource<Tables>());
  const readiness = async () => (await fetch(`${app.get(HttpServer).url}/health/ready`)).status;
  const outcomes = new Map<string, string>();
  const count = (outcome: string) => [...outcomes.values()].filter((each) => each === outcome).length;
  let isLoading = true;
  const workers = [...Array(20).keys()].map(async (worker) => {
    for (let turn = 0; isLoading; turn++) {
      const name = `${worker}-${turn}`;
      const pair = transaction(() => add(db, `${name}a`).then(() => add(db, `${name}b`)));
      outcomes.set(
        name,
        await pair.then(
          () => 'committed',
          (error) => error.code,
        ),
      );
      if (outcomes.get(name) !== 'committed') await delay(20);
    }
  });
  const until = async (outcome: string, more: number) => {
    const target = count(outcome) + more;
    await expect.poll(() => count(outcome)).toBeGreaterThan(target);
  };

  for (const _ of [1, 2]) {
    await until('committed', 200);
    await postgres.kill();
    await until(UNAVAILABLE.code, 40);
    expect(await readiness()).toBe(503);
    await postgres.restart();
    await expect.poll(readiness).toBe(200);
  }
  await until('committed', 200);
  isLoading = false;
  await Promise.all(workers);

  const stored = new Set(await namesIn(db));
  const allowed: Record<string, number[]> = {
    committed: [2],
    [UNAVAILABLE.code]: [0],
    TENON_DATA_COMMIT_UNKNOWN: [0, 2],
  };
  const rowsOf = (name: string) => Number(stored.has(`${name}a`)) + Number(stored.has(`${name}b`));
  expect([...outcomes].filter(([name, outcome]) => !allowed[outcome]?.includes(rowsOf(name)))).toEqual([]);
  expect(poolOf(app.get(dataSource())).idleCount).toBe(poolOf(app.get(dataSource())).totalCount);
});

it('DAT-8 DAT-12 gives up on a database that stops answering, and resumes with it', async (test) => {
  const postgres = await postgresFor(test);
  const { db, transaction, ping } = await openShop(postgres.url);
  const [written, frozen] = [gate(), gate()];
  const committing = failureOf(
    transaction(() =>
      add(db, 'unsure')
        .then(() => written.open())
        .then(() => frozen.opened),
    ),
  );
  await written.opened;
  await namesIn(db);

  postgres.freeze();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  test.onTestFinished(() => void vi.useRealTimers());
  frozen.open();
  const failures = Promise.all([committing, failureOf(namesIn(db)), failureOf(namesIn(db)), failureOf(ping())]);
  await new Promise(setImmediate);
  await vi.advanceTimersByTimeAsync(100_000);
  const codes = (await failures).map(({ code }) => code);
  vi.useRealTimers();
  postgres.thaw();

  expect(codes).toEqual(['TENON_DATA_COMMIT_UNKNOWN', 'TENON_DATA_TIMEOUT', UNAVAILABLE.code, UNAVAILABLE.code]);
  await ping();
  await add(db, 'again');
  expect(await namesIn(db)).toContain('again');
});

it('DAT-8 survives the end of a connection that a transaction holds between two queries', async (test) => {
  const { db, transaction } = await openShop(await emptyDatabase(test), { poolSize: 1 });
  const { psql } = await server(test);
  const running = transaction(async () => {
    const { rows } = await sql<{ pid: number }>`select pg_backend_pid() as pid`.execute(db);
    await psql(`select pg_terminate_backend(${rows[0]!.pid}, 60000)`);
    await add(db, 'lost');
  });

  await expect(running).rejects.toMatchObject(UNAVAILABLE);
  expect(await namesIn(db)).toEqual([]);
});
