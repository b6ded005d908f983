import { setTimeout as delay } from 'node:timers/promises';
import { intercept } from '@tenon/core';
import { CommitUnknownError, createDataSource, sql, Transactional } from '@tenon/data';
import { poolOf } from '@tenon/data/postgres';
import { Fallback, Retry, Timeout } from '@tenon/fault-tolerance';
import { gate } from 'test-support/gate';
import { behindPgBouncer } from 'test-support/pgbouncer';
import { describe, expect, it, type TestContext, vi } from 'vitest';
import { linkTo } from './link.js';
import { checkModel } from './model-suite.js';
import { add, failureOf, logger, namesIn, openShop, patient, sharedServer } from './shop.js';

const { server, emptyDatabase } = sharedServer();

describe.each(['directly', 'behind PgBouncer'])('PostgreSQL, %s', (way) => {
  const reach = async (test: TestContext, url: string) => (way === 'directly' ? url : behindPgBouncer(test, url));

  /** The link that goes wrong is the last before the database. */
  async function shopOverLink(test: TestContext) {
    const url = await emptyDatabase(test);
    const [direct, link] = [await openShop(url), await linkTo(url)];
    return { direct, link, source: await openShop(await reach(test, link.url), { poolSize: 4 }) };
  }

  it('DAT-18 writes rows that agree with what each caller was told, under any policies and faults', async (test) => {
    const { direct, link, source } = await shopOverLink(test);
    let commits = 0;
    link.onCommit = () => (++commits % 11 === 0 ? 'cut' : commits % 13 === 0 ? 'lose' : delay((commits * 7) % 20));
    expect(await checkModel(source, direct)).toContain('TENON_DATA_COMMIT_UNKNOWN');
  });

  it('DAT-18 gives an unknown commit for a link that is cut, and repeats it only when asked to', async (test) => {
    const { direct, link, source } = await shopOverLink(test);
    const pay = (name: string, ...policies: any[]) => {
      let attempts = 0;
      link.onCommit = () => (attempts === 1 ? 'cut' : undefined);
      return intercept(() => add(source.db, `${name} ${++attempts}`), ...policies, Transactional({ source }))();
    };

    expect(
      await failureOf(
        pay(
          'once',
          Retry(),
          Fallback(() => []),
        ),
      ),
    ).toBeInstanceOf(CommitUnknownError);
    await pay('asked', Retry({ retryOn: [CommitUnknownError] }));

    expect(await namesIn(direct.db)).toEqual(['asked 1', 'asked 2', 'once 1']);
  });

  it('DAT-19 cancels a query that takes too long', async (test) => {
    const { psql } = await server(test);
    const { db } = await openShop(await reach(test, await emptyDatabase(test)), { queryTimeout: 2000, migrations: {} });
    const sleepers = () => psql(`select count(*) from pg_stat_activity where wait_event = 'PgSleep'`);

    expect(await failureOf(sql`select pg_sleep(1000)`.execute(db))).toMatchObject({ code: 'TENON_DATA_TIMEOUT' });

    await expect.poll(sleepers).toBe('0');
  });

  it('DAT-19 fails the start at once for a wrong password, user or database', async (test) => {
    const url = await reach(test, await emptyDatabase(test));
    const warn = vi.fn();
    for (const wrong of [{ password: 'wrong' }, { username: 'nobody' }, { url: `${url}x` }]) {
      const error = await failureOf(createDataSource({ url, ...patient, ...wrong, logger: { ...logger, warn } }));
      expect(error.message).toMatch(/authentication failed|no such|does not exist/);
    }
    expect(warn).not.toHaveBeenCalled();
  });

  it('DAT-19 keeps services in their own schemas, in and outside transactions', async (test) => {
    const direct = await emptyDatabase(test);
    const { psql } = await server(test);
    await psql('create schema one; create schema "T wo"', direct);
    const url = await reach(test, direct);
    const [one, two] = [
      await openShop(`${url}?currentSchema=One,public`),
      await openShop(`${url}?currentSchema=%22T%20wo%22`),
    ];

    await add(one.db, 'a');
    await two.transaction(() => add(two.db, 'b'));
    await failureOf(add(one.db, 'a'));
    await one.db.connection().execute(async (db) => {
      await sql`begin`.execute(db);
      await add(db, 'undone');
      await sql`rollback`.execute(db);
    });

    expect([await namesIn(one.db), await namesIn(two.db)]).toEqual([['a'], ['b']]);
    expect(await psql('select name from one.item union all select name from "T wo".item', direct)).toBe('a\nb');
  });

  it('DAT-20 has the server end a transaction whose link fell silent, but not one that only waits', async (test) => {
    const url = await emptyDatabase(test);
    const [direct, target] = [await openShop(url), await reach(test, url)];
    const link = await linkTo(target);
    const options = { queryTimeout: 5000, migrations: {}, shutdownTimeout: 0 };
    const [lost, waiting] = [await openShop(link.url, options), await openShop(target, options)];
    const [begun, locked, freed] = [gate(), gate(), gate()];
    const slow = waiting.transaction(() =>
      add(waiting.db, 'slow').then(() => Promise.all([begun.open(), freed.opened])),
    );
    await begun.opened;
    const abandoned = failureOf(
      lost.transaction(async () => {
        await add(lost.db, 'contested');
        link.silence();
        locked.open();
        await freed.opened;
      }),
    );
    await locked.opened;

    await add(direct.db, 'contested');
    freed.open();

    await Promise.all([slow, abandoned]);
    expect(await namesIn(direct.db)).toEqual(['contested', 'slow']);
  });
});

it('DAT-19 sets the schema behind a PgBouncer that ignores it, and warns who takes the pool', async (test) => {
  const direct = await emptyDatabase(test);
  await (await server(test)).psql('create schema one', direct);
  const url = await behindPgBouncer(test, direct, { ignore_startup_parameters: 'options' });
  const warn = vi.fn();
  const source = await openShop(`${url}?currentSchema=one`, { logger: { ...logger, warn } });

  expect((await sql`select current_schema`.execute(source.db)).rows).toEqual([{ current_schema: 'one' }]);
  poolOf(source);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.anything(), expect.stringContaining('currentSchema'));
});

it('DAT-18 waits past a timeout for the answer to a commit, or says that it is unknown', async (test) => {
  const url = await emptyDatabase(test);
  const [direct, link] = [await openShop(url), await linkTo(url)];
  const source = await openShop(link.url);
  const answer = gate();
  let commits = 0;
  link.onCommit = () => {
    commits++;
    return answer.opened;
  };
  let attempts = 0;
  const pay = intercept(
    () => add(source.db, `${++attempts}`),
    Timeout(500),
    Retry({ maxRetries: -1 }),
    Transactional({ source }),
  );

  expect(await failureOf(pay())).toBeInstanceOf(CommitUnknownError);
  answer.open();

  await source.close();
  expect([commits, await namesIn(direct.db)]).toEqual([1, [`${attempts}`]]);
});

it.for([
  ['4s', '4s'],
  ['1h', '100s'],
])("DAT-20 never raises the owner's limit of %s on idle transactions", async ([owners, inForce], test) => {
  const url = `${await emptyDatabase(test)}?options=-c%20idle_in_transaction_session_timeout=${owners}`;
  const { db, transaction } = await openShop(url, { migrations: {} });
  const { rows } = await transaction(async () => {
    // The server refuses this once a transaction has a snapshot.
    await sql`set transaction isolation level serializable`.execute(db);
    return sql`show idle_in_transaction_session_timeout`.execute(db);
  });
  expect(rows).toEqual([{ idle_in_transaction_session_timeout: inForce }]);
});

it("DAT-20 lets the server end a transaction that idles past the owner's longer limit", async (test) => {
  const url = await emptyDatabase(test);
  const direct = await openShop(url);
  const source = await openShop(`${url}?options=-c%20idle_in_transaction_session_timeout=5100`, { queryTimeout: 5000 });
  const [locked, freed] = [gate(), gate()];
  const idle = failureOf(
    source.transaction(() => add(source.db, 'a').then(() => Promise.all([locked.open(), freed.opened]))),
  );
  await locked.opened;

  await add(direct.db, 'a');
  freed.open();

  expect((await idle).code).toMatch(/^TENON_DATA_(UNAVAILABLE|COMMIT_UNKNOWN)$/);
});

it('DAT-21 checks the idle connections after one has failed, so that only one query pays', async (test) => {
  const link = await linkTo(await emptyDatabase(test));
  const source = await openShop(link.url, { poolSize: 4, queryTimeout: 3000, migrations: {} });
  const clients = await Promise.all([1, 2, 3, 4].map(() => poolOf(source).connect()));
  for (const client of clients) client.release();
  link.silence();

  const outcomes = [];
  for (let query = 0; query < 4; query++)
    outcomes.push(
      await sql`select 1`.execute(source.db).then(
        () => 'ok',
        ({ code }) => code,
      ),
    );

  expect(outcomes).toEqual(['TENON_DATA_TIMEOUT', 'ok', 'ok', 'ok']);
});

it('DAT-21 replaces a connection at its greatest age, but not under a transaction', async (test) => {
  const { db, transaction } = await openShop(await emptyDatabase(test), { poolSize: 1, maxLifetime: '100ms' });
  const backend = async () => (await sql<any>`select pg_backend_pid() as pid`.execute(db)).rows[0].pid;
  const [first, second] = await transaction(async () => [await backend(), await delay(200).then(backend)]);
  expect(second).toBe(first);
  expect(await backend()).not.toBe(first);
});
