import type { Kysely as Database } from 'kysely';

// So that a service needs no Kysely of its own.
export {
  type ColumnType,
  type Generated,
  type Insertable,
  type Selectable,
  sql,
  type Updateable,
} from 'kysely';
export { type AfterCommitOptions, afterCommit } from './after-commit.js';
export { createDataSource, type DataSource, type DataSourceOptions, type DataSourceWithState } from './data-source.js';
export { CommitUnknownError } from './errors.js';
export { isForeignKeyViolation } from './foreign-key-violation.js';
export type { Migration, Migrations } from './migrations.js';
export { type DataOptions, data } from './module.js';
export { createReceiptKeeper } from './receipts/keeper.js';
export type { TransactionOptions } from './scope.js';
export type { SharedStateOptions } from './shared-state/settings.js';
export { database, dataSource } from './tokens.js';
export { Transactional, type TransactionalOptions } from './transactional.js';
export { isUniqueViolation } from './unique-violation.js';
export type { Dialect } from './url.js';

// An alias, since the built declarations would offer a re-exported class as a value, which the build does not have.
/** Kysely's query builder, typed by your tables. Its queries join the transaction of the running call. */
export type Kysely<Tables> = Database<Tables>;
