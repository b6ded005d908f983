import { problemOf } from '@tenon/core/support';
import { createDataSource, sql } from '@tenon/data';
import { expect, it } from 'vitest';
import { portableSuite } from './portable-suite.js';
import { sharedServer } from './postgres.js';
import { failureOf, logger } from './support.js';

const server = sharedServer();

portableSuite(async (test) => (await server(test)).createDatabase());

it("DAT-104 covers a NUL in jsonb and in an array, and leaves the driver's error its code", async (test) => {
  const url = await (await server(test)).createDatabase();
  const { db, close } = await createDataSource({ url, logger, acquireTimeout: 100_000 });
  test.onTestFinished(close);
  const outcomeOf = async (query: ReturnType<typeof sql>) => {
    const error = await failureOf(query.execute(db));
    return [error.code, problemOf(error)?.status];
  };

  expect(await outcomeOf(sql`select ${{ name: '\0' }}::jsonb`)).toEqual(['22P05', 400]);
  expect(await outcomeOf(sql`select ${['\0']}::text[]`)).toEqual(['22021', 400]);
  expect(await outcomeOf(sql`select convert_from('\\xff', 'UTF8')`)).toEqual(['22021', undefined]);
});
