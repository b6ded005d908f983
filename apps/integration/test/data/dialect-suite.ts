import { getEventListeners } from 'node:events';
import { join } from 'node:path';
import { contract, detached, intercept, withContext } from '@tenon/core';
import { type Dialect, data, database, dataSource, type Migrations, sql, Transactional } from '@tenon/data';
import { faultTolerance, Retry } from '@tenon/fault-tolerance';
import { ApplicationScoped, Container, Inject, injection } from '@tenon/inject';
import { HttpHandler, implement, rest } from '@tenon/rest';
import { startApp } from 'test-support/apps';
import { gate } from 'test-support/gate';
import { startProgram } from 'test-support/programs';
import { expect, it, type TestContext, vi } from 'vitest';
import { add, logger, migrations, namesIn, openShop, patient, sharedServer, type Tables } from './shop.js';

const boom = new Error('boom');
const ROLLED_BACK = { code: 'TENON_DATA_ROLLED_BACK' };

/** What holds for every SQL database. Call it inside a `describe`. */
export function dialectSuite(dialect: Dialect): void {
  const { emptyDatabase } = sharedServer();
  const shop = async (test: TestContext, options = {}) => openShop(await emptyDatabase(test, dialect), options);

  it('DAT-2 runs the same service when only the URL differs', async (test) => {
    const app = await startApp([data({ migrations, ...patient })], {
      'datasource.url': await emptyDatabase(test, dialect),
    });
    const db = app.get(database<Tables>());

    const added = await db.insertInto('item').values({ name: 'nail' }).returningAll().executeTakeFirstOrThrow();
    const { numUpdatedRows } = await db.updateTable('item').set({ count: 7 }).executeTakeFirstOrThrow();
    const totals = await db
      .selectFrom('item')
      .select(db.fn.countAll().as('rows'))
      .select(sql`count / ${2}`.as('half'))
      .groupBy('count')
      .execute();

    expect(app.get(dataSource()).dialect).toBe(dialect);
    expect([added, numUpdatedRows, totals]).toEqual([{ id: 1, name: 'nail', count: 0 }, 1n, [{ rows: 1, half: 3 }]]);
  });

  it('DAT-2 loses no digit of a large integer, no byte and no statement', async (test) => {
    const { db } = await shop(test);
    await sql.raw(`create table a (x bigint, y bytea, z text); create table b (x text default ';')`).execute(db);
    await sql`insert into a values (${2n ** 62n + 1n}, ${Buffer.from([0, 255])}, ${7})`.execute(db);

    expect((await sql`select * from a`.execute(db)).rows).toEqual([
      { x: '4611686018427387905', y: Buffer.from([0, 255]), z: '7' },
    ]);
    expect((await sql`insert into b values ('; x');`.execute(db)).numAffectedRows).toBe(1n);
    await expect(add(db, 'a\0b')).rejects.toThrow();
    await expect(sql`delete from b where x = ${'y'}; delete from a`.execute(db)).rejects.toThrow();
  });

  it('DAT-4 sends values as parameters', async (test) => {
    const { db } = await shop(test);
    const text = `'); drop table item; -- $1 ?`;
    await add(db, text);
    expect((await sql`select name from item where name = ${text}`.execute(db)).rows).toEqual([{ name: text }]);
  });

  it('DAT-5 commits a result and rolls back a throw, across await and with nested calls', async (test) => {
    const { db, transaction } = await shop(test);
    const work = async (name: string) => {
      await Promise.all([add(db, `${name}1`), add(db, `${name}2`)]);
      await new Promise(setImmediate);
      await transaction(() => add(db, `${name}3`));
      await db.transaction().execute((trx) => add(trx, `${name}4`));
      return (await namesIn(db)).length;
    };

    expect(await transaction(() => work('a'))).toBe(4);
    await expect(transaction(() => work('b').then(() => Promise.reject(boom)))).rejects.toBe(boom);
    expect(await namesIn(db)).toEqual(['a1', 'a2', 'a3', 'a4']);
  });

  it('DAT-5 rolls back on an abort, without waiting for the work, which can write no more', async (test) => {
    const { db, transaction } = await shop(test, { poolSize: 1 });
    for (const way of ['option', 'context', 'nested']) {
      const [controller, resume, late] = [new AbortController(), gate(), gate<unknown>()];
      const { signal } = controller;
      const work = async () => {
        await add(db, 'early');
        controller.abort(boom);
        await resume.opened;
        late.open(await Promise.allSettled([add(db, 'late'), transaction(() => add(db, 'later'))]));
      };
      const running =
        way === 'context'
          ? withContext({ limit: { signal } }, () => transaction(work))
          : transaction(
              way === 'option' ? work : () => transaction(work, { signal }),
              way === 'option' ? { signal } : {},
            );

      await expect(running).rejects.toBe(boom);
      resume.open();
      expect(await late.opened).toMatchObject([{ reason: ROLLED_BACK }, { reason: ROLLED_BACK }]);
      expect(await namesIn(db)).toEqual([]);
      expect(getEventListeners(signal, 'abort')).toEqual([]);
      await expect(transaction(() => add(db, 'never'), { signal })).rejects.toBe(boom);
    }
  });

  it('DAT-5 gives back the connection of a transaction that was aborted while it waited for one', async (test) => {
    const { db, transaction } = await shop(test, { poolSize: 1 });
    const [holding, finish, controller] = [gate(), gate(), new AbortController()];
    const first = transaction(() =>
      add(db, 'first')
        .then(() => holding.open())
        .then(() => finish.opened),
    );
    await holding.opened;
    const second = transaction(() => add(db, 'second'), { signal: controller.signal });
    await new Promise(setImmediate);

    controller.abort(boom);
    await expect(second).rejects.toBe(boom);
    finish.open();
    await first;
    expect(await namesIn(db)).toEqual(['first']);
  });

  it('DAT-5 keeps concurrent transactions and lone queries apart', async (test) => {
    const { db, transaction } = await shop(test, { poolSize: 4 });
    const running = new Set<unknown>();
    const work = async (index: number) => {
      await add(db, `tx${index}`);
      const where = sql.raw(dialect === 'postgres' ? 'pg_backend_pid()' : '1');
      const connection = async () => (await sql<{ id: number }>`select ${where} as id`.execute(db)).rows[0]!.id;
      const id = await connection();
      expect(running.has(id)).toBe(false);
      running.add(id);
      await new Promise(setImmediate);
      expect(await connection()).toBe(id);
      running.delete(id);
      if (index % 2) throw boom;
    };
    const indexes = [...Array(30).keys()];

    await Promise.all(
      indexes.flatMap((index) => [
        transaction(() => work(index)).catch((error) => expect(error).toBe(boom)),
        new Promise(setImmediate).then(() => add(db, `lone${index}`)),
      ]),
    );

    const expected = indexes.flatMap((index) => (index % 2 ? [`lone${index}`] : [`lone${index}`, `tx${index}`]));
    expect(await namesIn(db)).toEqual(expected.sort());
  });

  it('DAT-5 makes each attempt of Retry a new transaction, whatever the order of the decorators', async (test) => {
    const Db = database<Tables>();
    @ApplicationScoped()
    @Inject(Db)
    class Orders {
      attempts = 0;
      constructor(readonly db: Parameters<typeof add>[0]) {}
      @Transactional()
      @Retry({ maxRetries: 2, delay: 0, jitter: 0, maxDuration: 100_000 })
      async place() {
        await add(this.db, 'order');
        await add(this.db, `attempt${++this.attempts}`);
        if (this.attempts < 3) throw boom;
      }
    }
    const url = await emptyDatabase(test, dialect);
    const app = await startApp([
      data({ url, migrations, ...patient }),
      injection({ beans: [Orders] }),
      faultTolerance(),
    ]);

    await app.get(Container).get(Orders).place();

    expect(await namesIn(app.get(Db))).toEqual(['attempt3', 'order']);
  });

  it('DAT-10 never commits after a part has failed, even if the error was caught', async (test) => {
    const { db, transaction } = await shop(test);
    const parts = [
      () => add(db, 'twice'),
      () => transaction(() => Promise.reject(boom)),
      () => db.transaction().execute(() => Promise.reject(boom)),
    ];
    for (const part of parts) {
      const running = transaction(async () => {
        await add(db, 'twice');
        await part().catch(() => {});
      });
      await expect(running).rejects.toMatchObject({ ...ROLLED_BACK, cause: expect.any(Error) });
    }
    expect(await namesIn(db)).toEqual([]);
  });

  it('DAT-10 goes on after a return to a savepoint', async (test) => {
    const { db, transaction } = await shop(test);
    const work = async (name: string) => {
      const trx = await db.startTransaction().execute();
      await add(trx, name);
      const saved = await trx.savepoint('be"fore').execute();
      await expect(add(trx, name)).rejects.toThrow(/unique/i);
      await saved.rollbackToSavepoint('be"fore').execute();
      await add(trx, `${name}2`);
      await trx.commit().execute();
    };
    await work('a');
    await transaction(() => work('b'));
    expect(await namesIn(db)).toEqual(['a', 'a2', 'b', 'b2']);
  });

  it('DAT-11 refuses work that outlives its transaction, unless it is detached', async (test) => {
    const { db, transaction } = await shop(test);
    const later = gate();
    const { stray, free } = await transaction(async () => {
      await add(db, 'inside');
      return { stray: later.opened.then(() => add(db, 'stray')), free: detached(() => add(db, 'free')) };
    });
    later.open();

    await expect(stray).rejects.toMatchObject({ code: 'TENON_DATA_TRANSACTION_ENDED' });
    await free;
    const halfDone = transaction(async () => {
      await add(db, 'half');
      void transaction(() => new Promise(() => {}));
    });
    await expect(halfDone).rejects.toMatchObject(ROLLED_BACK);
    expect(await namesIn(db)).toEqual(['free', 'inside']);
  });

  it('DAT-12 refuses a query that would wait too long, or behind too many', async (test) => {
    const url = await emptyDatabase(test, dialect);
    const BUSY = { code: 'TENON_DATA_BUSY', httpProblem: { status: 503 } };
    const { db, transaction } = await openShop(url, { poolSize: 1, queueSize: 1, acquireTimeout: 60_000 });

    await transaction(async () => {
      await add(db, 'inside');
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      test.onTestFinished(() => void vi.useRealTimers());
      const waiting = detached(() => add(db, 'waits')).catch((error) => error);
      await expect(detached(() => add(db, 'refused'))).rejects.toMatchObject(BUSY);
      await vi.advanceTimersByTimeAsync(60_000);
      expect(await waiting).toMatchObject({ ...BUSY, message: expect.stringContaining('60000 ms') });
      vi.useRealTimers();
    });

    expect(await namesIn(db)).toEqual(['inside']);
  });

  it('has read-only transactions, and keeps the isolation of the outermost', async (test) => {
    const { db, transaction } = await shop(test, { poolSize: 1 });
    await expect(transaction(() => add(db, 'a'), { readOnly: true })).rejects.toThrow(/read.?only/);
    const nested = transaction(() => transaction(() => add(db, 'b'), { isolation: 'serializable' }));
    await expect(nested).rejects.toMatchObject({ code: 'TENON_DATA_BAD_OPTION' });
    await expect(transaction(() => {}, { isolation: 'x; drop' as never })).rejects.toThrow(/must be one of/);
    await intercept(() => add(db, 'c'), Transactional({ isolation: 'serializable' }))();
    expect(await namesIn(db)).toEqual(['c']);
  });

  it('does not pass a transaction begun in raw SQL on to the next caller', async (test) => {
    const { db } = await shop(test, { poolSize: 1 });
    await db.connection().execute(async (one) => {
      await sql`begin`.execute(one);
      await add(one, 'left open');
    });
    expect(await namesIn(db)).toEqual([]);

    // Whether pg has heard of the open transaction when it rejects is a race.
    for (let turn = 0; turn < 20; turn++) {
      await expect(sql`begin; insert into item (name) values ('a'), ('a'); commit`.execute(db)).rejects.toThrow();
      expect(await namesIn(db)).toEqual([]);
    }
  });

  it('gives no rows for text with no statement, and refuses more parameters than the database takes', async (test) => {
    const { db } = await shop(test, { poolSize: 1 });
    const among = (count: number) =>
      db.selectFrom('item').selectAll().where('id', 'in', Array(count).fill(1)).execute();

    for (const text of ['', ' ; ', '-- nothing']) expect(await sql.raw(text).execute(db)).toEqual({ rows: [] });
    const most = dialect === 'postgres' ? 65_535 : 32_766;
    await expect(among(most + 1)).rejects.toThrow(/PostgreSQL takes 65535|too many SQL variables/);
    expect(await among(most)).toEqual([]);
  });

  it('DAT-6 applies migrations in order and once, and none if one fails, which it names', async (test) => {
    const url = await emptyDatabase(test, dialect);
    const seed = (name: string) => (db: any) => add(db, name);
    const first: Migrations = { '002-seed': { up: seed('two') }, ...migrations };
    await (await openShop(url, { migrations: first })).close();

    const broken: Migrations = { ...first, '003-good': seed('three'), '004-bad': (db) => sql`nonsense`.execute(db) };
    await expect(startApp([data({ url, migrations: broken, ...patient })])).rejects.toMatchObject({
      problems: [{ code: 'TENON_DATA_MIGRATION_FAILED', message: expect.stringMatching(/"004-bad" failed: .*syntax/) }],
    });

    expect(await namesIn((await openShop(url, { migrations: first })).db)).toEqual(['two']);
    await expect(openShop(url)).rejects.toThrow(/002-seed is missing/);
  });

  it('DAT-6 migrates once when five processes start together', async (test) => {
    const url = await emptyDatabase(test, dialect);
    const replica = join(import.meta.dirname, 'replica.mjs');
    const replicas = [1, 2, 3, 4, 5].map(() => startProgram(process.execPath, [replica, url]));
    await expect.poll(() => replicas.every(({ output }) => output().includes('loaded'))).toBe(true);

    for (const { child } of replicas) child.stdin.end();
    const codes = await Promise.all(replicas.map(({ ended }) => ended));

    const lines = replicas.flatMap(({ output }) => output().trim().split('\n').slice(1));
    expect(lines.sort()).toEqual(['applied 001', 'applied 002', ...Array(5).fill('rows 1')]);
    expect(codes).toEqual([0, 0, 0, 0, 0]);
  });

  it('DAT-9 lets a running transaction end before it closes, and takes no new work', async (test) => {
    const url = await emptyDatabase(test, dialect);
    const { db, transaction, close } = await openShop(url);
    const [begun, finish] = [gate(), gate()];
    const running = transaction(async () => {
      await add(db, 'a');
      begun.open();
      await finish.opened;
      await add(db, 'b');
    });
    await begun.opened;

    const closed = close();
    await expect(add(db, 'new')).rejects.toMatchObject({ code: 'TENON_DATA_CLOSED' });
    finish.open();
    await Promise.all([running, closed]);

    expect(await namesIn((await openShop(url)).db)).toEqual(['a', 'b']);
  });

  it('DAT-9 rolls back what still runs when the time to stop is up', async (test) => {
    const url = await emptyDatabase(test, dialect);
    const warnings: unknown[] = [];
    const warn = (_: unknown, message?: string) => warnings.push(message);
    const { db, transaction, close } = await openShop(url, { shutdownTimeout: 0, logger: { ...logger, warn } });

    await expect(transaction(() => add(db, 'a').then(close))).rejects.toMatchObject({
      code: expect.stringMatching(/^TENON_DATA/),
    });

    expect(warnings).toEqual(['Closing while queries or transactions still run']);
    expect(await namesIn((await openShop(url)).db)).toEqual([]);
  });

  it('DAT-104 a request with text that cannot be stored gets 400, also from inside a transaction', async (test) => {
    const Notes = contract('notes', '/notes', { find: { method: 'GET', path: '/{text}' } });
    const notes = implement(
      Notes,
      { db: database() },
      {
        find: intercept(async ({ params }, { db }) => {
          await sql`select ${params.text}`.execute(db);
        }, Transactional()),
      },
    );
    const url = await emptyDatabase(test, dialect);
    const app = await startApp([data({ url, ...patient }), rest({ resources: [notes], listen: false })]);
    const find = (text: string) => app.get(HttpHandler).fetch(`/notes/${encodeURIComponent(text)}`);

    expect((await find('ab')).status).toBe(204);
    expect(await (await find('a\0b')).json()).toMatchObject({ status: 400, detail: expect.stringContaining('NUL') });
  });
}
