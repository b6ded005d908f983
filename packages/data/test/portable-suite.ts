import { problemOf } from '@tenon/core/support';
import { createDataSource, isForeignKeyViolation, isUniqueViolation, type Migrations, sql } from '@tenon/data';
import { expect, it, type TestContext } from 'vitest';
import { failureOf, logger } from './support.js';

const migrations: Migrations = {
  async '001'(db) {
    await db.schema
      .createTable('seats')
      .addColumn('id', 'integer', (column) => column.primaryKey().autoIncrement())
      .addColumn('email', 'text', (column) => column.unique())
      .addColumn('hallName', 'text')
      .addColumn('place', 'integer', (column) => column.check(sql`place > 0`))
      .addColumn('code', 'text')
      .addUniqueConstraint('one_each', ['hallName', 'place'])
      .execute();
    await sql`create unique index any_case on seats (lower(code))`.execute(db);
  },
};

export function portableSuite(emptyDatabase: (test: TestContext) => Promise<string>) {
  async function seats(test: TestContext) {
    const url = await emptyDatabase(test);
    const { db, close } = await createDataSource<any>({ url, logger, migrations, acquireTimeout: 100_000 });
    test.onTestFinished(close);
    const add = (seat: object) => db.insertInto('seats').values(seat).returning('id').executeTakeFirstOrThrow();
    return { db, add };
  }

  it('DAT-100 numbers the rows of a column with autoIncrement(), and never uses a number twice', async (test) => {
    const { db, add } = await seats(test);

    expect([await add({ place: 1 }), await add({ place: 2 })]).toEqual([{ id: 1 }, { id: 2 }]);
    await db.deleteFrom('seats').execute();
    expect([await add({ place: 3 }), await add({ id: 70 })]).toEqual([{ id: 3 }, { id: 70 }]);
  });

  it('DAT-101 tells a unique violation, and its columns, from any other error', async (test) => {
    const { add } = await seats(test);
    const email = '(place)=(1), seats.code';
    await add({ email, hallName: 'A', place: 1, code: 'x' });
    const columns = ['id', 'email', 'hallName', 'place', 'code'];
    const verdictOn = (error: unknown) =>
      isUniqueViolation(error) && columns.filter((c) => isUniqueViolation(error, c));
    const verdictFor = async (seat: object) => verdictOn(await failureOf(add(seat)));

    expect(await verdictFor({ id: 1 })).toEqual(['id']);
    expect(await verdictFor({ email })).toEqual(['email']);
    expect(await verdictFor({ hallName: 'A', place: 1 })).toEqual(['hallName', 'place']);
    expect(await verdictFor({ code: 'X' })).toEqual([]);
    expect(await verdictFor({ place: 0 })).toBe(false);
    expect([undefined, null, '23505', new Error('UNIQUE')].map(verdictOn)).toEqual([false, false, false, false]);
  });

  it('DAT-103 tells the violation of a foreign key, from either side, from any other error', async (test) => {
    const { db, add } = await seats(test);
    await sql`create table tickets (
      seat integer references seats (id), spare integer references seats (id) on delete restrict)`.execute(db);
    const book = (ticket: object) => db.insertInto('tickets').values(ticket).execute();
    const remove = (id: number) => db.deleteFrom('seats').where('id', '=', id).execute();
    await book({ seat: (await add({ place: 1 })).id, spare: (await add({ place: 2 })).id });

    const violations = [await failureOf(book({ seat: 3 })), await failureOf(remove(1)), await failureOf(remove(2))];
    const others = [await failureOf(add({ id: 1 })), await failureOf(add({ place: 0 })), undefined, '23503'];

    expect(violations.map(isForeignKeyViolation)).toEqual([true, true, true]);
    expect(others.map(isForeignKeyViolation)).toEqual([false, false, false, false]);
  });

  it('DAT-104 answers 400 for text that cannot be stored, and for no other bad value', async (test) => {
    const { db, add } = await seats(test);
    const statusOf = async (query: Promise<unknown>) => problemOf(await failureOf(query))?.status;

    expect(await statusOf(add({ email: 'a\0b' }))).toBe(400);
    expect(await statusOf(db.selectFrom('seats').selectAll().where('code', '=', '\0').execute())).toBe(400);
    expect(await statusOf(add({ place: Number.NaN }))).toBeUndefined();
    expect(await add({ id: 9, email: 'a\\0b' })).toEqual({ id: 9 });
  });
}
