import { withContext } from '@tenon/core';
import { createDataSource, sql } from '@tenon/data';
import { expect, it, onTestFinished } from 'vitest';
import { failedQuerySuite } from './failed-query-suite.js';
import { failureOf } from './support.js';

failedQuerySuite(async () => 'sqlite::memory:');

it('DAT-32 leaves the reason of an abort as it is', async () => {
  const { db, close } = await createDataSource({ url: 'sqlite::memory:' });
  onTestFinished(close);
  const reason = new Error('Enough');
  const { stack } = reason;

  const error = await failureOf(
    withContext({ limit: { signal: AbortSignal.abort(reason) } }, () => sql`select 1`.execute(db)),
  );

  expect([error, error.stack, error.sql]).toEqual([reason, stack, undefined]);
});
