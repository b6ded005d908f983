import { join } from 'node:path';
import { contract } from '@tenon/core';
import {
  createDataSource,
  type DataSourceOptions,
  type Dialect,
  database,
  type Generated,
  type Kysely,
  type Migrations,
} from '@tenon/data';
import { temporaryFolder } from 'test-support/folders';
import { type Postgres, requirePostgres, startPostgres } from 'test-support/postgres';
import { afterAll, expect, onTestFinished, type TestContext } from 'vitest';

export interface Tables {
  item: { id: Generated<number>; name: string; count: Generated<number> };
}

export const migrations: Migrations = {
  '001-items': (db, dialect) =>
    db.schema
      .createTable('item')
      .addColumn('id', dialect === 'postgres' ? 'serial' : 'integer', (column) => column.primaryKey())
      .addColumn('name', 'text', (column) => column.notNull().unique())
      .addColumn('count', 'bigint', (column) => column.notNull().defaultTo(0))
      .execute(),
};

export const Db = database<Tables>();
export const Items = contract('items', '/items', { add: { method: 'POST' } });

export const logger = { debug() {}, info() {}, warn() {}, error() {} };
/** Limits that a slow machine does not reach. */
export const patient = {
  acquireTimeout: 100_000,
  queryTimeout: 100_000,
  startTimeout: 100_000,
  shutdownTimeout: 100_000,
};

export const failureOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

export const add = (db: Kysely<Tables>, name: string) => db.insertInto('item').values({ name }).execute();
export const namesIn = async (db: Kysely<Tables>) =>
  (await db.selectFrom('item').select('name').orderBy('name').execute()).map(({ name }) => name);

export async function openShop(url: string, options: Partial<DataSourceOptions> = {}) {
  const source = await createDataSource<Tables>({ url, migrations, logger, ...patient, ...options });
  onTestFinished(source.close);
  return source;
}

/** One PostgreSQL for all tests of a file, and an empty database for each. */
export function sharedServer() {
  let started: Promise<Postgres> | undefined;
  afterAll(async () => (await started)?.stop());
  async function server(test: TestContext) {
    requirePostgres(test);
    started ??= startPostgres();
    return started;
  }
  const emptyDatabase = async (test: TestContext, dialect: Dialect = 'postgres') =>
    dialect === 'sqlite' ? `sqlite:${join(temporaryFolder(), 'shop.db')}` : (await server(test)).createDatabase();
  return { server, emptyDatabase };
}
