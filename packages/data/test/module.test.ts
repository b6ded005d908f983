import { inspect } from 'node:util';
import { HealthChecks, Instantiator, type Key, type Module } from '@tenon/core';
import { createDataSource, data, database, dataSource, sql, Transactional } from '@tenon/data';
import { mongoDatabase } from '@tenon/data/mongodb';
import { expect, it } from 'vitest';
import { failureOf, start } from './support.js';

const url = 'sqlite::memory:';
const needs = (...keys: Key[]): Module[] =>
  keys.map((key, index) => ({
    name: `user${index}`,
    declare: ({ app, onStart }) => onStart('plan', () => app.get(Instantiator).require(key, 'test')),
  }));
const problemsOf = async (modules: Module[], defaults = {}) =>
  (await failureOf(start(modules, defaults))).problems.map(
    ({ code, where, message }: any) => `${code} ${where}: ${message}`,
  );

it('DAT-1 declares data sources by key, each with its own migrations and check, and shares none between apps', async () => {
  const module = data({ sources: { reports: { migrations: { 1: (db) => sql`create table r (x)`.execute(db) } } } });
  const keys = { 'datasource.url': url, 'datasource.reports.url': url };
  const [app, other] = [
    await start([module], keys),
    await start([module], { ...keys, 'datasource.reports.migrate': false }),
  ];
  const tablesOf = async (db: any) => (await db.introspection.getTables()).map(({ name }: any) => name);

  expect(await tablesOf(app.get(database('reports')))).toEqual(['r']);
  expect(await tablesOf(app.get(database()))).toEqual([]);
  expect(await tablesOf(other.get(database('reports')))).toEqual([]);
  expect(app.get(database())).toBe(app.get(dataSource()).db);
  expect(
    app
      .all(HealthChecks)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['datasource', 'datasource.reports']);
});

it('DAT-1 reports all that is wrong at once, with what to set', async () => {
  class Orders {
    @Transactional({ source: 'orders' })
    async place() {}
  }
  class Notes {
    @Transactional({ source: 'notes' })
    async write() {}
  }
  const problems = await problemsOf([data(), ...needs(database('nope'), Orders, Notes, mongoDatabase('files'))], {
    'datasource.url': 'mysql://root:hush@db/shop',
    'datasource.files.url': url,
    'datasource.notes.url': 'mongodb://127.0.0.1/notes',
    'datasource.slow.url': url,
    'datasource.slow.pool-size': 0,
    'datasource.slow.start-timeout': 'soon',
  });

  expect(problems).toEqual(
    [
      /^TENON_DATA_BAD_URL datasource.url: The URL must start with postgres:/,
      /^TENON_BAD_SETTING datasource.slow.pool-size: .* from 1 /,
      /^TENON_BAD_SETTING datasource.slow.start-timeout: .* a duration/,
      /^TENON_DATA_NO_SOURCE .* Set "datasource.nope.url"/,
      /^TENON_DATA_NO_SOURCE .* Set "datasource.orders.url"/,
      /^TENON_DATA_WRONG_KIND Notes.write: .* is MongoDB/,
      /^TENON_DATA_WRONG_KIND .* needs a mongodb:/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(problems.join()).not.toContain('hush');
});

it('DAT-1 fails a start that has no URL, or @Transactional and no data()', async () => {
  @Transactional()
  class Orders {
    async place() {}
  }
  expect(await problemsOf([data()])).toEqual([expect.stringContaining('Set "datasource.url"')]);
  expect(await problemsOf(needs(Orders))).toEqual([expect.stringMatching(/Orders.place: .*Add data\(\)/)]);
});

it('DAT-1 blames a bad option on the data source, and not on its URL', async () => {
  expect(await problemsOf([data({ url, poolSize: 0 })])).toEqual([
    expect.stringContaining('data source "default": "poolSize" must be'),
  ]);
});

it.each([
  'postgres://shop:hush/hush@127.0.0.1/shop',
  'postgres://hush:12/hush@127.0.0.1/shop',
  'postgres://hush:12?hush@127.0.0.1/shop',
  'postgres://hush:12?hush=x@127.0.0.1/shop',
  'postgres://hush:12#hush@127.0.0.1/shop',
  'postgres://shop:hush%zz@127.0.0.1/shop',
  'postgres://shop:hush@127.0.0.1:port/shop',
  'mongodb://shop:hush@hush@127.0.0.1/shop',
  'mongodb://shop:hush@/shop',
  'mongodb://shop:hush@127.0.0.1/shop?nonsense=1',
  'sqlite:',
  'sqlite://hush',
  'sqlite:shop.db?key=hush',
])('DAT-8 refuses %s without repeating it', async (url) => {
  const error = await failureOf(start([data({ url, startTimeout: 0 })]));
  expect(error.problems).toMatchObject([{ code: 'TENON_DATA_BAD_URL' }]);
  expect(inspect(error, { depth: 10 })).not.toContain('hush');
});

it.each([
  [{ url: undefined }, '"url" must be text'],
  [{ poolsize: 3 }, '"poolsize" is not an option'],
  [{ queryTimeout: 2 ** 31 }, '"queryTimeout" must be a whole number'],
  [{ queryTimeout: 'soon' }, '"queryTimeout": The value must be a duration'],
  [{ database: 'shop' }, 'Name it in the URL'],
  [{ migrations: [() => {}] }, '"migrations" must be an object'],
  [{ migrations: { first: 'create table' } }, '"first" must be a function'],
])('refuses the options %j', async (options, text) => {
  const error = await failureOf(createDataSource({ url, ...(options as object) }));
  expect(error).toMatchObject({ code: 'TENON_DATA_BAD_OPTION', message: expect.stringContaining(text) });
});

it('refuses @Transactional without its parentheses', () => {
  expect(() => Transactional((async () => {}) as never)).toThrow('Write @Transactional()');
});

it('DAT-29 takes the key for dates on SQLite too, and refuses another value', async () => {
  const startWith = (dates: string) => start([data({ url: 'sqlite::memory:' })], { 'datasource.dates': dates });
  await startWith('UTC');
  await expect(startWith('Europe/Berlin')).rejects.toThrow('must be utc or local');
});
