import { createDataSource, sql } from '@tenon/data';
import { logger } from '../../support/loopback.js';
import { type Case, deferred, flood } from '../case.js';

export const CASES: Record<string, Case> = {
  'SQL queries that wait': {
    async offer(count) {
      const { db, transaction } = await createDataSource({ url: 'sqlite::memory:', acquireTimeout: '1h', logger });
      const [begun, ending] = [deferred(), deferred()];
      // It holds the only connection.
      const held = transaction(async () => {
        await sql`select 1`.execute(db);
        begun.resolve();
        return ending.promise;
      });
      await begun.promise;
      await flood(
        count,
        () => sql`select 1`.execute(db),
        () => void setImmediate(ending.resolve),
      );
      await held;
    },
    refusal: /wait/,
    far: 100_000,
  },
};
