import { type Kysely, sql } from 'kysely';
import type { Dialect } from './url.js';

const TABLE = 'kysely_migration';

type LogDatabase = Kysely<{ [TABLE]: { name: string; timestamp: string } }>;

export interface MigrationLog {
  /** @throws unless those that were applied are the first of `names`. */
  pendingOf(names: readonly string[]): string[];
  record(name: string): Promise<void>;
}

/**
 * The table of applied migrations, as Kysely's migrator and its command line keep it. That migrator itself cannot be
 * used: it is in another entry in 0.29 than in 0.28, and bundlers refuse an import of the one that is missing.
 */
export async function openMigrationLog(anyDb: Kysely<unknown>, dialect: Dialect): Promise<MigrationLog> {
  const { schema, exists } = await findTable(anyDb, dialect);
  // Or a migration that changes the search path would move the log.
  const db = (schema ? anyDb.withSchema(schema) : anyDb) as LogDatabase;
  // Even with "if not exists", creating it takes a right that a service whose database is up to date may lack.
  if (!exists) await createTable(db);
  const rows = await db.selectFrom(TABLE).select(['name', 'timestamp']).execute();
  const applied = new Set(rows.map(({ name }) => name));
  let latest = rows.reduce((time, { timestamp }) => Math.max(time, Date.parse(timestamp) || 0), 0);

  return {
    pendingOf(names) {
      const unknown = [...applied].find((name) => !names.includes(name));
      if (unknown !== undefined) throw new Error(`The applied migration ${unknown} is missing from the code.`);
      const late = names.slice(0, applied.size).find((name) => !applied.has(name));
      if (late === undefined) return names.slice(applied.size);
      throw new Error(`The new migration ${late} must have a name that comes alphabetically after the applied ones.`);
    },
    async record(name) {
      // Kysely takes the order from the times.
      latest = Math.max(Date.now(), latest + 1);
      const timestamp = new Date(latest).toISOString();
      await db.insertInto(TABLE).values({ name, timestamp }).execute();
    },
  };
}

/** It looks only in the current schema, since a table in another is that of another service. */
async function findTable(db: Kysely<unknown>, dialect: Dialect): Promise<{ schema?: string | null; exists: unknown }> {
  const query =
    dialect === 'sqlite'
      ? sql`select count(*) as "exists" from sqlite_master where name = ${TABLE}`
      : sql`select current_schema() as schema, count(*) as "exists" from pg_catalog.pg_tables
          where schemaname = current_schema() and tablename = ${TABLE}`;
  return (await query.execute(db)).rows[0] as { exists: unknown };
}

function createTable(db: LogDatabase): Promise<void> {
  return db.schema
    .createTable(TABLE)
    .addColumn('name', 'varchar(255)', (column) => column.notNull().primaryKey())
    .addColumn('timestamp', 'varchar(255)', (column) => column.notNull())
    .execute();
}
