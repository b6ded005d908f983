// Random policies, delays, faults and aborts. Whatever the timing, the rows must agree with what each caller was told.
import { setTimeout as delay } from 'node:timers/promises';
import { createApp, intercept, interceptAs, withContext } from '@tenon/core';
import { type DataSource, sql, Transactional } from '@tenon/data';
import * as ft from '@tenon/fault-tolerance';
import fc from 'fast-check';
import { expect } from 'vitest';
import { logger } from './shop.js';

const SEED = Number(process.env.MODEL_SEED ?? 17);
const CALLS = Number(process.env.MODEL_CALLS ?? 400);
const AT_ONCE = 4;

const ms = (max: number) => fc.integer({ min: 1, max });
const maybe = <T>(value: fc.Arbitrary<T>, freq = 2) => fc.option(value, { nil: undefined, freq });
const seldom = <T>(value: fc.Arbitrary<T>) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 4 }, value);

const policies = fc.record({
  form: fc.constantFrom('interceptors', 'guard'),
  timeout: maybe(ms(40)),
  retry: maybe(fc.record({ maxRetries: fc.integer({ min: 1, max: 3 }), jitter: fc.constant(0) })),
  hedge: maybe(fc.record({ delay: ms(15), maxHedges: fc.integer({ min: 1, max: 2 }) })),
  bulkhead: seldom(fc.constant(1)),
  circuitBreaker: seldom(fc.constant({ requestVolumeThreshold: 2 })),
  fallback: seldom(fc.constant(() => 'fallback')),
});

const plans = fc.record({
  layers: fc.array(policies, { minLength: 1, maxLength: 2 }),
  transaction: fc.constantFrom('decorator', 'function', 'nested', 'kysely'),
  /** Each attempt takes the next of these. */
  attempts: fc.array(fc.record({ between: ms(15), after: ms(15), throws: seldom(fc.constant(true)) }), {
    minLength: 1,
    maxLength: 3,
  }),
  abortAfter: seldom(ms(40)),
});

type Plan = typeof plans extends fc.Arbitrary<infer T> ? T : never;
type Work = () => Promise<unknown>;

function guarded(work: Work, { form, ...layer }: Plan['layers'][number]): Work {
  if (form === 'guard') {
    const guard = ft.createGuard({ ...layer, logger } as ft.GuardOptions<string>);
    return () => guard.run(work);
  }
  const { timeout, retry, hedge, bulkhead, circuitBreaker, fallback } = layer;
  const interceptors = [
    timeout && ft.Timeout(timeout),
    retry && ft.Retry(retry),
    hedge && ft.Hedge(hedge),
    bulkhead && ft.Bulkhead(bulkhead),
    circuitBreaker && ft.CircuitBreaker(circuitBreaker),
    fallback && ft.Fallback(fallback),
  ];
  return interceptAs(
    { app: createApp({ logger }), method: 'call' },
    () => work(),
    interceptors.filter(Boolean) as any[],
  );
}

/** Gives the number of the attempt that the caller was told of, `fallback`, or the code of the error. */
async function call(source: DataSource<any>, id: number, plan: Plan) {
  let made = 0;
  async function write(db = source.db) {
    const attempt = ++made;
    const { between, after, throws } = plan.attempts[attempt % plan.attempts.length]!;
    await sql`insert into entry values (${id}, ${attempt})`.execute(db);
    await delay(between);
    await sql`insert into entry values (${id}, ${attempt})`.execute(db);
    await delay(after);
    if (throws) throw Object.assign(new Error(), { code: 'THROWN' });
    return attempt;
  }
  const transaction = {
    decorator: intercept(() => write(), Transactional({ source })),
    function: () => source.transaction(() => write()),
    nested: () => source.transaction(() => source.transaction(() => write())),
    kysely: () => source.db.transaction().execute(write),
  }[plan.transaction];
  const signal = plan.abortAfter === undefined ? undefined : AbortSignal.timeout(plan.abortAfter);
  const work = plan.layers.reduce(guarded, transaction);
  return withContext({ limit: { signal } }, work).catch((error) => (error === signal?.reason ? 'ABORTED' : error.code));
}

/** `reader` outlives `source`, whose closing waits for all work that was given up. @returns what callers were told. */
export async function checkModel(source: DataSource<any>, reader: DataSource<any>) {
  await sql`create table entry (id integer, attempt integer)`.execute(reader.db);
  const all = fc.sample(plans, { seed: SEED, numRuns: CALLS });
  const told: unknown[] = [];
  const waiting = all.entries();
  const worker = async () => {
    for (const [id, plan] of waiting) told[id] = await call(source, id, plan);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, worker));
  await source.close();

  const { rows } = await sql<{ id: number; attempt: number }>`select * from entry`.execute(reader.db);
  const disagreements = all.flatMap((plan, id) => {
    const written = rows.filter((row) => row.id === id).map(({ attempt }) => attempt);
    const isOneCommit = written.length === 2 && written[0] === written[1];
    const agrees =
      typeof told[id] === 'number'
        ? isOneCommit && written[0] === told[id]
        : written.length === 0 || (isOneCommit && told[id] === 'TENON_DATA_COMMIT_UNKNOWN');
    return agrees ? [] : [{ id, told: told[id], written, plan: JSON.stringify(plan) }];
  });
  expect(disagreements, `MODEL_SEED=${SEED}`).toEqual([]);
  const kinds = new Set(told.map((outcome) => (typeof outcome === 'number' ? 'success' : outcome)));
  expect([...kinds]).toEqual(expect.arrayContaining(['success', 'fallback', 'THROWN', 'ABORTED', 'TENON_FT_TIMEOUT']));
  return kinds;
}
