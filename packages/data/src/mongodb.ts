import { type App, type Logger, type Token, token, type WithAsyncDispose } from '@tenon/core';
import { withAsyncDispose } from '@tenon/core/support';
import type { Db } from 'mongodb';
import { DEFAULT_NAME, sourcesOf } from './app-sources.js';
import { wrongKind } from './errors.js';
import type { ConnectionOptions } from './options.js';
import { Source } from './source.js';

/**
 * What `createMongoSource` takes. Parameters in the URL, such as `maxPoolSize`, override the pool size and the
 * timeouts.
 */
export interface MongoSourceOptions extends Omit<ConnectionOptions, 'queueSize'> {
  /** Receives warnings about the connection and the login. By default, they go to standard error. */
  logger?: Logger | undefined;
}

/** An open MongoDB database. It keeps the process alive until it is closed. */
export interface MongoSource {
  /** The official driver's database. Sessions and transactions start at `db.client`. */
  readonly db: Db;
  /** Rejects if the database does not answer. */
  ping(): Promise<void>;
  /** Waits for running commands, then closes. Safe to call twice. */
  close(): Promise<void>;
}

function requireMongo(source: Source): Source {
  if (source.kind === 'mongodb') return source;
  throw wrongKind(`The data source "${source.name}" is ${source.kind}, and this needs a mongodb:// URL.`);
}

/**
 * Connects to MongoDB without an app, and waits until it answers. The package `mongodb` must be installed.
 *
 * @throws {TenonError} `TENON_DATA_UNAVAILABLE` if the login is refused, or `startTimeout` passes.
 * @example
 * await using source = await createMongoSource({ url: 'mongodb://db.example.com/shop' });
 * await source.db.collection('orders').insertOne({ item: 'tea' });
 */
export function createMongoSource(options: MongoSourceOptions): Promise<WithAsyncDispose<MongoSource>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createMongoSource(options: MongoSourceOptions): Promise<MongoSource>;
export async function createMongoSource(options: MongoSourceOptions): Promise<WithAsyncDispose<MongoSource>> {
  const source = requireMongo(new Source(DEFAULT_NAME, options));
  await source.open();
  return withAsyncDispose({ db: source.native as Db, ping: () => source.ping(), close: () => source.close() });
}

/**
 * The token of the driver's `Db` for one of the app's data sources. The start fails if its URL is not MongoDB's.
 *
 * @example
 * const Shop = mongoDatabase();
 * await app.get(Shop).collection('orders').countDocuments();
 */
export function mongoDatabase(name: string = DEFAULT_NAME): Token<Db> {
  const find = (app: App): Source => requireMongo(sourcesOf(app).source(name));
  return token(`mongoDatabase(${name})`, { create: (app) => find(app).native as Db, check: find });
}
