import { type App, type Token, token } from '@tenon/core';
import type { Kysely } from 'kysely';
import { DEFAULT_NAME, sourcesOf } from './app-sources.js';
import type { DataSource } from './data-source.js';

/**
 * The token of one of the app's SQL data sources, which has `transaction` and `dialect` beside `db`. An unknown name
 * fails the start.
 *
 * @example
 * const Source = dataSource<Tables>();
 * await app.get(Source).transaction(() => moveStock());
 */
export function dataSource<Tables = unknown>(name: string = DEFAULT_NAME): Token<DataSource<Tables>> {
  const create = (app: App): DataSource<Tables> => sourcesOf(app).dataSource(name);
  return token(`dataSource(${name})`, { create, check: create });
}

/**
 * A token for the Kysely instance of a data source.
 *
 * @example
 * const Db = database<Tables>();
 * await app.get(Db).selectFrom('employee').selectAll().execute();
 */
export function database<Tables = unknown>(name: string = DEFAULT_NAME): Token<Kysely<Tables>> {
  const create = (app: App): Kysely<Tables> => sourcesOf(app).dataSource<Tables>(name).db;
  return token(`database(${name})`, { create, check: create });
}
