import { getEventListeners } from 'node:events';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { intercept } from '@tenon/core';
import { createDataSource, type DataSourceOptions, type Migrations, sql, Transactional } from '@tenon/data';
import { poolOf } from '@tenon/data/postgres';
import { withConnection } from '@tenon/data/sqlite';
import { expect, it, onTestFinished } from 'vitest';
import { failureOf } from './support.js';

const boom = new Error('boom');
const run = (text: string) => (db: any) => sql.raw(text).execute(db);
const migrations: Migrations = { 1: run('create table t (x unique)') };

async function open(options: Partial<DataSourceOptions> = {}) {
  const source = await createDataSource<{ t: { x: unknown } }>({ url: 'sqlite::memory:', migrations, ...options });
  onTestFinished(source.close);
  const add = (x: unknown) => sql`insert into t values (${x})`.execute(source.db);
  const all = async () => (await source.db.selectFrom('t').selectAll().orderBy(sql`rowid`).execute()).map(({ x }) => x);
  return Object.assign(source, { add, all });
}

function temporaryUrl() {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return `sqlite:${join(folder, 'shop.db')}`;
}

it('DAT-2 stores booleans and dates, and refuses what SQLite would lose', async () => {
  const { add, all } = await open();
  for (const value of [true, false, new Date(0), 1.5, null]) await add(value);
  for (const value of [{}, [1], Number.NaN, 2n ** 63n, new Date(Number.NaN), 'a\0b']) {
    expect(await failureOf(add(value))).toMatchObject({ code: 'TENON_DATA_BAD_VALUE' });
  }
  expect(await all()).toEqual([1, 0, '1970-01-01T00:00:00.000Z', 1.5, null]);
});

it('DAT-14 refuses JSON with half of a character, over which libsql would end the process', async () => {
  const { db, add, all } = await open();
  const halves = ['\ud83d', '\ude00', '\\\ud83d', '\ud83d\\ude00'].map((name) => JSON.stringify({ name }));
  for (const json of [...halves, ' ["\\uD83D\\u0041"]', '"\\udc00"', "/* JSON5 */ '\\ud800'"]) {
    expect(await failureOf(add(json))).toMatchObject({ code: 'TENON_DATA_BAD_VALUE', httpProblem: { status: 400 } });
  }
  const whole = ['{"name":"\\ud83d\\uDE00"}', JSON.stringify({ name: '\\ud83d' }), 'Java writes \\ud83d first.'];
  for (const text of whole) await add(text);

  expect(await all()).toEqual(whole);
  const { rows } = await sql`select x ->> 'name' as name from t where json_valid(x) order by rowid`.execute(db);
  expect(rows).toEqual([{ name: '😀' }, { name: '\\ud83d' }]);
});

it('DAT-14 stores text that only looks like JSON with half of a character', async () => {
  const { db, add, all } = await open();
  const texts = ['"\\ud83d" is half', '[1] has \\ud83d', '// \\ud83d', '{"a":"\\ud83d"} fails', "'\\ud83d"];
  for (const text of texts) {
    await add(text);
    await expect(sql`select ${text} ->> '$'`.execute(db)).rejects.toThrow('malformed JSON');
  }

  expect(await all()).toEqual(texts);
});

it('DAT-14 refuses SQL text with a NUL, of which libsql would run only the start', async () => {
  const { db, add, all } = await open();
  await add(1);
  expect(await failureOf(run('delete from t \0 where x = 2')(db))).toMatchObject({ code: 'TENON_DATA_BAD_VALUE' });
  expect(await all()).toEqual([1]);
});

it('DAT-14 leaves all data in the one file once closed', async () => {
  const [url, copy] = [temporaryUrl(), temporaryUrl()];
  const { add, close } = await open({ url });
  await add(1);
  await close();

  copyFileSync(url.slice('sqlite:'.length), copy.slice('sqlite:'.length));

  expect(await (await open({ url: copy })).all()).toEqual([1]);
});

it('reads a comment that is left open to the end, as SQLite does', async () => {
  const { db } = await open();
  expect((await sql`select ${1} as n /* ; not a statement`.execute(db)).rows).toEqual([{ n: 1 }]);
});

it('closes while another connection writes', async () => {
  const url = temporaryUrl();
  const [writer, other] = [await open({ url }), await open({ url })];
  await writer.transaction(() => writer.add(1).then(other.close));
  expect(await writer.all()).toEqual([1]);
});

it('reuses a statement after it has failed, and after its table has changed', async () => {
  const url = temporaryUrl();
  const [{ db, add }, other] = [await open({ url }), await open({ url })];
  const select = () => db.selectFrom('t').selectAll().execute();
  await add(1);
  await expect(add(1)).rejects.toThrow('UNIQUE');
  await add(2);
  await select();

  await run('alter table t add column y default 3')(other.db);

  expect(await select()).toEqual([1, 2].map((x) => ({ x, y: 3 })));
});

it('DAT-12 waits for the lock of another connection, for a stated time, and works on afterwards', async () => {
  const url = temporaryUrl();
  const [holder, hasty, patient] = [
    await open({ url }),
    await open({ url, acquireTimeout: '20ms' }),
    await open({ url, acquireTimeout: 100_000 }),
  ];

  const { waiting } = await holder.transaction(async () => {
    await holder.add('first');
    const waiting = patient.add('second');
    expect(await failureOf(hasty.add('refused'))).toMatchObject({ code: 'TENON_DATA_BUSY' });
    expect(await failureOf(run("/* a note */ insert into t values ('refused')")(hasty.db))).toMatchObject({
      code: 'TENON_DATA_BUSY',
    });
    expect(await hasty.all()).toEqual([]);
    return { waiting };
  });
  await waiting;
  await hasty.transaction(() => hasty.add('third'));

  expect(await holder.all()).toEqual(['first', 'second', 'third']);
});

it('DAT-4 lends the connection inside the current transaction', async () => {
  const source = await open();
  const insert = (x: string) =>
    withConnection(source, (database) => database.prepare('insert into t values (?)').run(x));

  await insert('kept');
  await expect(source.transaction(() => insert('undone').then(() => Promise.reject(boom)))).rejects.toBe(boom);

  expect(await source.all()).toEqual(['kept']);
  expect(() => poolOf(source)).toThrow('whose dialect is "postgres"');
});

it('DAT-10 writes nothing more once SQLite itself has ended the transaction', async () => {
  const source = await open();
  const running = source.transaction(async () => {
    await source.add(1);
    await withConnection(source, (database) =>
      expect(() => database.exec('insert or rollback into t values (1)')).toThrow(),
    );
    await source.add(2);
  });
  await expect(running).rejects.toMatchObject({ code: 'TENON_DATA_ROLLED_BACK' });
  expect(await source.all()).toEqual([]);
});

it('DAT-5 works on an object made by plain new, with the data source that it uses or is given', async () => {
  const [one, two] = [await open(), await open()];
  class Runner {
    @Transactional()
    async run(work: () => unknown) {
      await work();
      throw boom;
    }
  }
  const both = () => one.add(2).then(() => two.add(2));

  await expect(new Runner().run(() => {})).rejects.toBe(boom);
  await expect(new Runner().run(() => one.add(1))).rejects.toBe(boom);
  await expect(new Runner().run(both)).rejects.toMatchObject({ code: 'TENON_DATA_NO_SOURCE' });
  await expect(intercept(() => both().then(() => Promise.reject(boom)), Transactional({ source: one }))()).rejects.toBe(
    boom,
  );
  // The inner one is about a data source that the outer does not cover.
  await expect(one.transaction(() => new Runner().run(() => two.add(3)))).rejects.toThrow();

  expect([await one.all(), await two.all()]).toEqual([[], [2]]);
});

it('DAT-5 aborts fifty transactions on one signal through one listener', async () => {
  const { transaction } = await open();
  const controller = new AbortController();
  const { signal } = controller;
  const failures = Array.from({ length: 50 }, () => failureOf(transaction(() => new Promise(() => {}), { signal })));
  await transaction(() => {}, { signal });

  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort(boom);
  expect(await Promise.all(failures)).toEqual(Array(50).fill(boom));
});

it('DAT-6 rebuilds a table without cascading, but refuses a migration that breaks a foreign key', async () => {
  const url = temporaryUrl();
  const rebuilt = {
    1: run(
      'create table p (id primary key); create table t (x references p on delete cascade); insert into p values (1); insert into t values (1)',
    ),
    2: run(
      'create table n (id primary key, more); insert into n select id, 0 from p; drop table p; alter table n rename to p',
    ),
  };
  const { add, all } = await open({ url, migrations: rebuilt });

  expect(await all()).toEqual([1]);
  await expect(add(2)).rejects.toThrow('FOREIGN KEY');
  await expect(open({ url, migrations: { ...rebuilt, 3: run('delete from p') } })).rejects.toThrow(
    'The migration "3" failed: A row of "t" breaks a foreign key.',
  );
});

it('DAT-8 names a file that cannot be opened', async () => {
  const url = `${temporaryUrl()}/missing/shop.db`;
  expect(await failureOf(open({ url }))).toMatchObject({
    code: 'TENON_DATA_UNAVAILABLE',
    message: expect.stringContaining('missing/shop.db'),
  });
});

it('refuses to stream, and to work once closed', async () => {
  const { db, add, ping, close } = await open();
  await expect(db.selectFrom('t').selectAll().stream().next()).rejects.toMatchObject({
    code: 'TENON_DATA_UNSUPPORTED',
  });
  await add(1);
  await close();
  for (const use of [ping, () => add(2)]) expect(await failureOf(use())).toMatchObject({ code: 'TENON_DATA_CLOSED' });
});

it('DAT-102 is closed by await using, with its shared state', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const source = await createDataSource({ url: `sqlite:${join(folder, 'shop.db')}`, sharedState: true });
  {
    await using open = source;
    await open.ping();
    await open.sharedState.get('a');
  }
  await expect(source.ping()).rejects.toMatchObject({ code: 'TENON_DATA_CLOSED' });
  await expect(source.sharedState.get('a')).rejects.toMatchObject({ code: 'TENON_STATE_UNAVAILABLE' });
});
