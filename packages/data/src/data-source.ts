import { type Logger, Problems, type SharedState, type WithAsyncDispose } from '@tenon/core';
import { withAsyncDispose } from '@tenon/core/support';
import type { Kysely } from 'kysely';
import { wrongKind } from './errors.js';
import { createKysely } from './kysely-dialect.js';
import type { Migrations } from './migrations.js';
import type { ConnectionOptions, MigrationRules } from './options.js';
import { noteOrigin } from './origin.js';
import { currentTransaction, type TransactionOptions, transact } from './scope.js';
import { Session } from './session.js';
import { stateProviderOf } from './shared-state/provider.js';
import { readStateSettings, type SharedStateOptions, stateOptionsOf } from './shared-state/settings.js';
import { Source } from './source.js';
import type { Transaction } from './transaction.js';
import type { Dialect } from './url.js';

/** What `createDataSource` takes. Only `url` is required. */
export interface DataSourceOptions extends Omit<ConnectionOptions, 'database'>, MigrationRules {
  /**
   * The migrations by name. Those that the database has not had yet are applied when it opens, in the order of their
   * names.
   */
  migrations?: Migrations | undefined;
  /** Receives messages about migrations and lost connections. By default, warnings and errors go to standard error. */
  logger?: Logger | undefined;
  /**
   * Also keeps the shared state in this database, for jobs, caches and rate limits. The data source then has a
   * `sharedState` to pass to them.
   */
  sharedState?: boolean | SharedStateOptions | undefined;
}

/** A PostgreSQL or SQLite database. `Tables` describes it to Kysely. */
export interface DataSource<Tables = unknown> {
  /** Its queries take part in the caller's transaction, if there is one. */
  readonly db: Kysely<Tables>;
  /** The kind of database that the URL names, for code that must write different SQL for each. */
  readonly dialect: Dialect;
  /**
   * Runs `work` in one transaction. Every query that `work` makes through `db` is part of it, also in the functions
   * that it calls, and a nested transaction joins it. It commits when `work` returns. It rolls back when `work` throws,
   * a query fails or the signal aborts.
   *
   * @throws {CommitUnknownError} if the database did not answer the commit.
   * @example
   * await transaction(async () => {
   *   await db.insertInto('order').values(order).execute();
   *   await db.insertInto('line').values(lines).execute();
   * });
   */
  transaction<T>(work: () => T, options?: TransactionOptions): Promise<Awaited<T>>;
  /** Rejects if the database does not answer. It does not wait for a free connection. */
  ping(): Promise<void>;
  /** Waits for running queries and transactions, then closes. Safe to call twice. */
  close(): Promise<void>;
}

/** A data source that was made with the option `sharedState`. */
export interface DataSourceWithState<Tables = unknown> extends DataSource<Tables> {
  /** For the `sharedState` option of other packages. It is closed with the data source. */
  readonly sharedState: SharedState;
}

/** A data source, whatever its tables. */
export type SomeDataSource = Omit<DataSource, 'db'>;

const sources = new WeakMap<SomeDataSource, Source>();

/**
 * With `sharedState`, the database also keeps the shared state, and its tables are made.
 *
 * @example
 * const { db, sharedState } = await createDataSource({ url, sharedState: { namespace: 'shop' } });
 */
export function createDataSource<Tables = unknown>(
  options: DataSourceOptions & {
    /** Also keeps the shared state in this database. The result then has it as `sharedState`. */
    sharedState: true | SharedStateOptions;
  },
): Promise<WithAsyncDispose<DataSourceWithState<Tables>>>;
/**
 * Loads the driver that the URL asks for, waits for the database, and applies the migrations.
 *
 * @example
 * const { db, transaction, close } = await createDataSource<Tables>({ url: 'sqlite:shop.db', migrations });
 */
export function createDataSource<Tables = unknown>(
  options: DataSourceOptions,
): Promise<WithAsyncDispose<DataSource<Tables>>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createDataSource<Tables = unknown>(options: DataSourceOptions): Promise<DataSource<Tables>>;
export async function createDataSource<Tables>(
  options: DataSourceOptions,
): Promise<WithAsyncDispose<DataSource<Tables>>> {
  const { sharedState, ...others } = Object(options);
  const stateOptions = stateOptionsOf(sharedState);
  const source = new Source('default', 'sharedState' in Object(options) ? others : options);
  noteOrigin(source, others);
  const shared = stateOptions && stateProviderOf(source, readStateSettings(stateOptions, new Problems()));
  const close = async (): Promise<void> => {
    // Work that the data source waits for may still use the shared state.
    await source.close();
    await shared?.close();
  };
  const dataSource = withAsyncDispose(dataSourceOf<Tables>(source, close));
  await source.open();
  await shared?.start().catch(async (error) => {
    await close();
    throw error;
  });
  return shared ? Object.assign(dataSource, { sharedState: shared.state }) : dataSource;
}

function dialectOf({ name, kind }: Source): Dialect {
  if (kind !== 'mongodb') return kind;
  throw wrongKind(`The data source "${name}" is MongoDB, and this needs SQL. See @tenon/data/mongodb.`);
}

export function dataSourceOf<Tables>(source: Source, close = (): Promise<void> => source.close()): DataSource<Tables> {
  const dialect = dialectOf(source);
  const openSession = (): Session => new Session(source, currentTransaction(source), source.observer);
  const dataSource: DataSource<Tables> = {
    db: createKysely(dialect, openSession, { destroy: close }),
    dialect,
    transaction: (work, options = {}) => transact(source, work, options),
    ping: () => source.ping(),
    close,
  };
  sources.set(dataSource, source);
  return dataSource;
}

export function sourceOf(dataSource: SomeDataSource, dialect: Dialect): Source {
  const source = sources.get(dataSource);
  if (source?.kind === dialect) return source;
  throw wrongKind(`@tenon/data/${dialect} needs a data source whose dialect is "${dialect}".`);
}

/** Hands the driver's own connection to `work`, in the current transaction or a new one. */
export function lend<Native, T>(source: Source, work: (connection: Native) => T): Promise<Awaited<T>> {
  const borrow = async (): Promise<Awaited<T>> => {
    const transaction = currentTransaction(source) as Transaction;
    const native = await transaction.lend();
    transaction.admit();
    return await work(native as Native);
  };
  return transact(source, borrow, {});
}
