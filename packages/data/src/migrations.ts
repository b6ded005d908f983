import { TenonError } from '@tenon/core';
import type { Kysely } from 'kysely';
import { identityColumns } from './auto-increment.js';
import { reasonOf, refuseOption } from './errors.js';
import { createKysely } from './kysely-dialect.js';
import { openMigrationLog } from './migration-log.js';
import { type MigrationPlan, planOf } from './migration-plan.js';
import type { MigrationRules } from './options.js';
import { Session } from './session.js';
import { type Pool, Transaction } from './transaction.js';
import type { Dialect } from './url.js';

/** A migration sees the tables as they were in its day, so it is not typed by today's schema. */
type AnyTables = Record<string, Record<string, unknown>>;

type Up = (db: Kysely<AnyTables>, dialect: Dialect) => PromiseLike<unknown>;

/**
 * One change to the database: a function of `db` and the dialect, or a module that exports such a function as `up`.
 * In a migration, a column's `autoIncrement()` works on PostgreSQL as well as on SQLite.
 */
export type Migration =
  | Up
  | {
      /** Makes the change, inside the transaction of all pending migrations. */
      readonly up: Up;
    };

/**
 * Migrations by name. They are applied in the alphabetical order of their names, so number them.
 *
 * @example
 * const migrations: Migrations = {
 *   '001-notes': (db) =>
 *     db.schema
 *       .createTable('notes')
 *       .addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement())
 *       .execute(),
 * };
 */
export type Migrations = Readonly<Record<string, Migration>>;

const upOf = (migration: Migration): Up => (typeof migration === 'function' ? migration : migration?.up);

export function checkMigrations(migrations: Migrations): Migrations {
  if (typeof migrations !== 'object' || Array.isArray(migrations)) refuseOption('"migrations" must be an object.');
  for (const [name, migration] of Object.entries(migrations)) {
    if (typeof upOf(migration) !== 'function')
      refuseOption(`The migration "${name}" must be a function, or have "up".`);
  }
  return migrations;
}

/**
 * Applies all that are pending, or none. The transaction locks other processes out before the log is read.
 * @returns the plan that it has carried out.
 */
export async function migrate(
  dialect: Dialect,
  pool: Pool,
  migrations: Migrations,
  rules: MigrationRules,
): Promise<MigrationPlan> {
  const transaction = new Transaction(pool, { migrates: true });
  const db = createKysely<AnyTables>(dialect, () => new Session(pool, transaction, undefined), {
    plugins: dialect === 'postgres' ? [identityColumns] : [],
  });
  let suspects: readonly string[] = [];
  try {
    const log = await openMigrationLog(db as Kysely<unknown>, dialect);
    const plan = planOf(Object.keys(migrations), log.applied, rules);
    if (plan.refusal) throw new Error(plan.refusal);
    for (const name of plan.pending) {
      suspects = [name];
      await upOf(migrations[name] as Migration)(db, dialect);
      await log.record(name);
    }
    // What fails at the commit may come from any of them.
    suspects = plan.pending;
    await transaction.commit();
    return plan;
  } catch (cause) {
    await transaction.rollback(cause);
    const subject = suspects.length > 0 ? `The migration "${suspects.join('" or "')}"` : 'Migrating';
    throw new TenonError('TENON_DATA_MIGRATION_FAILED', `${subject} failed: ${reasonOf(cause)}`, { cause });
  }
}
