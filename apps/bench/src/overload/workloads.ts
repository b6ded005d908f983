import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** The requests a second that each workload would allow if serving them cost nothing. */
export const CAPACITY = 100;
export const POOL_SIZE = 5;
export const QUERY = 'select pg_sleep(0.05)';

export function databaseUrl(): string {
  const { PGUSER = 'postgres', PGPASSWORD = '', PGHOST, PGPORT = 5432, PGDATABASE = 'postgres' } = process.env;
  return `postgres://${PGUSER}:${encodeURIComponent(PGPASSWORD)}@${PGHOST}:${PGPORT}/${PGDATABASE}`;
}

function compute(): string {
  for (const end = performance.now() + 10; performance.now() < end; );
  return 'ok';
}

export const WORKLOADS = {
  cpu: () => compute,
  // Its start costs nothing, so no queue shows the excess. Like I/O, and unlike timers, it resumes turn by turn.
  'cpu-after-io': () => () => sleep(20).then(nextTurn).then(compute),
  pool: (query: () => Promise<unknown>) => () => query().then(() => 'ok'),
};

export type Workload = keyof typeof WORKLOADS;
