import { createDataSource, type DataSourceOptions, sql } from '@tenon/data';
import { type Postgres, requirePostgres, startPostgres } from 'test-support/postgres';
import { afterAll, onTestFinished, type TestContext } from 'vitest';
import { listening } from './support.js';

/** One PostgreSQL for the tests of a file, with what `prepare` makes of it. */
export function sharedServer<T extends object>(prepare?: (postgres: Postgres, test: TestContext) => Promise<T>) {
  let started: Promise<Postgres> | undefined;
  let prepared: Promise<Postgres & T> | undefined;
  afterAll(async () => (await started)?.stop());
  return async (test: TestContext) => {
    requirePostgres(test);
    started ??= startPostgres();
    prepared ??= started.then(async (postgres) => ({ ...postgres, ...((await prepare?.(postgres, test)) as T) }));
    return prepared;
  };
}

export async function open(url: string, options: Partial<DataSourceOptions> = {}) {
  const { logger, warnings } = listening();
  const limits = { startTimeout: 0, acquireTimeout: 100_000, queryTimeout: 100_000 };
  const source = await createDataSource({ url, logger, dates: 'local', ...limits, ...options });
  onTestFinished(source.close);
  const value = async (expression: string) =>
    (await sql<{ value: any }>`select ${sql.raw(expression)} as value`.execute(source.db)).rows[0]!.value;
  return { ...source, source, warnings, value };
}

/** `tls`, `plain`, or the message of the failed start. */
export const transportOf = (url: string, options?: Partial<DataSourceOptions>): Promise<string> =>
  open(url, options).then(
    ({ value, close }) =>
      value(`(select case when ssl then 'tls' else 'plain' end from pg_stat_ssl where pid = pg_backend_pid())`).finally(
        close,
      ),
    (error) => error.message,
  );
