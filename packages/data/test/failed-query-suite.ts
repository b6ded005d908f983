import { inspect } from 'node:util';
import { createDataSource, type Kysely, sql } from '@tenon/data';
import { expect, it, type TestContext } from 'vitest';
import { failureOf, logger } from './support.js';

type Db = Kysely<{ person: { name: string } }>;

const insert = (db: Db) => db.insertInto('person').values({ name: 'hush' }).returningAll();
const callers = {
  awaits: async (db: Db) => void (await insert(db).executeTakeFirstOrThrow()),
  returnsThePromise: (db: Db) => insert(db).executeTakeFirstOrThrow(),
  writesSql: (db: Db) => sql`insert into "person" values (${'hush'})`.execute(db),
};

export function failedQuerySuite(emptyDatabase: (test: TestContext) => Promise<string>) {
  it('DAT-32 DAT-33 gives a failed query the frame of its caller and its SQL, but not its values', async (test) => {
    const url = await emptyDatabase(test);
    const { db, transaction, close } = await createDataSource<{ person: { name: string } }>({
      url,
      logger,
      acquireTimeout: 100_000,
    });
    test.onTestFinished(close);
    await sql`create table person (name text unique)`.execute(db);
    await insert(db).execute();
    const compiled = insert(db).compile();
    const all = { ...callers, compilesAhead: async (db: Db) => void (await db.executeQuery(compiled)) };

    for (const [name, call] of Object.entries<(db: Db) => Promise<unknown>>(all)) {
      for (const run of [() => call(db), () => transaction(() => call(db)), () => db.transaction().execute(call)]) {
        const error = await failureOf(run());
        expect(error.stack).toMatch(new RegExp(`^.*unique constraint[^]* at .*${name}`, 'i'));
        expect(inspect({ err: error })).toContain('insert into "person"');
        expect(inspect(error) + JSON.stringify(error)).not.toContain('hush');
      }
    }
  });
}
