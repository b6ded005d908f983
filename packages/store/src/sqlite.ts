export interface Statement {
  /** Blocks the event loop, so it is for use inside a transaction, which waits for no lock and no flush. */
  run(parameters: readonly (string | number)[]): { changes: number };
}

/** One SQLite file, under the schema name `file`. Calls must not overlap. */
export interface Connection {
  /** Runs on a thread of libsql's. */
  exec(sql: string): Promise<void>;
  prepare(sql: string): Promise<Statement>;
  /** The first row. Select no text: libsql ends the process over text that is not UTF-8, as in a damaged file. */
  first<Columns extends unknown[]>(sql: string, ...parameters: number[]): Promise<Columns>;
  rollBack(): Promise<void>;
  close(): Promise<void>;
}

export const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/**
 * libsql's `close` leaves a file open, and locked, until its statements have been garbage collected. So the file is
 * attached to a database in memory: detaching closes it at once.
 */
export async function connect(path: string, waitMs: number): Promise<Connection> {
  const { default: Database } = await import('libsql/promise');
  const database = new Database(':memory:', { timeout: waitMs });
  try {
    await database.exec(`ATTACH ${quoted(path)} AS file`);
  } catch (error) {
    database.close();
    throw error;
  }
  // After some errors SQLite has rolled back by itself, and after others it has not.
  const rollBack = async () => Reflect.get(database, 'inTransaction') && database.exec('ROLLBACK');
  const queries = new Map<string, Awaited<ReturnType<typeof database.prepare>>>();
  return {
    exec: (sql) => database.exec(sql),
    prepare: (sql) => database.prepare(sql),
    async first(sql, ...parameters) {
      const query = queries.get(sql) ?? (await database.prepare(sql)).raw();
      queries.set(sql, query);
      return (await query.all(parameters))[0];
    },
    rollBack,
    async close() {
      try {
        await rollBack();
        await database.exec('DETACH file');
      } finally {
        database.close();
      }
    },
  };
}
