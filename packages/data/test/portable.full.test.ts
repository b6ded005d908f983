import { createDataSource, sql } from '@tenon/data';
import { expect, it } from 'vitest';
import { portableSuite } from './portable-suite.js';
import { sharedServer } from './postgres.js';
import { failureOf, logger } from './support.js';

const server = sharedServer();

portableSuite(async (test) => (await server(test)).createDatabase());

it("DAT-104 covers a NUL in jsonb and in an array, with the driver's error as the cause", async (test) => {
  const url = await (await server(test)).createDatabase();
  const { db, close } = await createDataSource({ url, logger, acquireTimeout: 100_000 });
  test.onTestFinished(close);
  const refusal = (code: string) => ({ code: 'TENON_DATA_BAD_VALUE', httpProblem: { status: 400 }, cause: { code } });

  expect(await failureOf(sql`select ${{ name: '\0' }}::jsonb`.execute(db))).toMatchObject(refusal('22P05'));
  expect(await failureOf(sql`select ${['\0']}::text[]`.execute(db))).toMatchObject(refusal('22021'));
  expect(await failureOf(sql`select convert_from('\\xff', 'UTF8')`.execute(db))).toMatchObject({ code: '22021' });
});
