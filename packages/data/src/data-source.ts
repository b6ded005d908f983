import type { Logger } from '@tenon/core';
import { Kysely } from 'kysely';
import { wrongKind } from './errors.js';
import { kyselyDialect } from './kysely-dialect.js';
import type { Migrations } from './migrations.js';
import type { ConnectionOptions } from './options.js';
import { checkTransactionOptions, currentTransaction, type TransactionOptions, transact } from './scope.js';
import { Session } from './session.js';
import { Source } from './source.js';
import type { Transaction } from './transaction.js';
import type { Dialect } from './url.js';

export interface DataSourceOptions extends Omit<ConnectionOptions, 'database'> {
  migrations?: Migrations | undefined;
  logger?: Logger | undefined;
}

/** A PostgreSQL or SQLite database. `Tables` describes it to Kysely. */
export interface DataSource<Tables = unknown> {
  /** Its queries take part in the caller's transaction, if there is one. */
  readonly db: Kysely<Tables>;
  readonly dialect: Dialect;
  /**
   * Runs `work` in one transaction, which follows it across `await`. A nested one joins it.
   * A result commits. A throw, a failed query or an aborted signal rolls back.
   */
  transaction<T>(work: () => T, options?: TransactionOptions): Promise<Awaited<T>>;
  /** Rejects if the database does not answer. It does not wait for a free connection. */
  ping(): Promise<void>;
  /** Waits for running queries and transactions, then closes. Safe to call twice. */
  close(): Promise<void>;
}

/** A data source, whatever its tables. */
export type SomeDataSource = Omit<DataSource, 'db'>;

const sources = new WeakMap<SomeDataSource, Source>();

/**
 * Loads the driver that the URL asks for, waits for the database, and applies the migrations.
 *
 * @example
 * const { db, transaction, close } = await createDataSource<Tables>({ url: 'sqlite:shop.db', migrations });
 */
export async function createDataSource<Tables = unknown>(options: DataSourceOptions): Promise<DataSource<Tables>> {
  const source = new Source('default', options);
  const dataSource = dataSourceOf<Tables>(source);
  await source.open();
  return dataSource;
}

function dialectOf({ name, kind }: Source): Dialect {
  if (kind !== 'mongodb') return kind;
  throw wrongKind(`The data source "${name}" is MongoDB, and this needs SQL. See @tenon/data/mongodb.`);
}

export function dataSourceOf<Tables>(source: Source): DataSource<Tables> {
  const dialect = dialectOf(source);
  const close = (): Promise<void> => source.close();
  const openSession = (): Session => new Session(source, currentTransaction(source), source.observer);
  const dataSource: DataSource<Tables> = {
    db: new Kysely({ dialect: kyselyDialect(dialect, openSession, close) }),
    dialect,
    async transaction(work, options = {}): Promise<Awaited<ReturnType<typeof work>>> {
      checkTransactionOptions(options);
      return await transact(source, work, options);
    },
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
    const native = await transaction.use((connection) => connection.lend());
    transaction.admit();
    return await work(native as Native);
  };
  return transact(source, borrow, {});
}
