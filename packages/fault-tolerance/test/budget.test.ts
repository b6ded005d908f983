import { createGuard, createRetryBudget, FaultToleranceDefinitionError } from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import {
  advance,
  Broken,
  errorOf,
  fail,
  guardOf,
  hang,
  settled,
  sleep,
  succeed,
  useFakeTime,
  watch,
} from './support.js';

useFakeTime();

describe('a retry budget', () => {
  it('FT-69 allows 10 a second, and a fifth of the first attempts of the last 10 seconds', async () => {
    const budget = createRetryBudget();
    const guard = guardOf({ retry: { budget, maxRetries: -1, jitter: 0 } });
    expect(budget.available).toBe(100);
    for (let call = 0; call < 49; call++) await guard.run(succeed);
    expect(budget.available).toBe(109);
    await advance(5000);
    expect(await settled(guard.run(({ attempt }) => Promise.reject(attempt)))).toBe(111);
    expect(budget.available).toBe(0);
    await advance(9700);
    expect(budget.available).toBe(0);
    await advance(500);
    expect(budget.available).toBe(100);
  });

  it('FT-69 is shared by guards, and once spent gives the caller the last error at once', async () => {
    const budget = createRetryBudget({ ratio: 0.5, minPerSecond: 0 });
    const [one, two] = [1, 2].map(() => guardOf({ retry: { budget, delay: 100, jitter: 0 } }));
    const refusals = vi.fn();
    two!.on('ft.rejected', refusals);
    for (const _ of [1, 2, 3]) await one!.run(succeed);
    const outcome = watch(two!.run(({ attempt }) => Promise.reject(attempt)));
    await advance(200);
    expect(outcome).toEqual({ error: 3 });
    expect(refusals.mock.calls).toEqual([[{ method: 'guard', policy: 'RetryBudget' }]]);
    expect(await errorOf(one!.run(fail))).toBeInstanceOf(Broken);
  });

  it('FT-69 forgets a call after exactly 10 seconds', async () => {
    const budget = createRetryBudget({ ratio: 1, minPerSecond: 0 });
    await guardOf({ retry: { budget } }).run(succeed);
    await advance(9900);
    expect(budget.available).toBe(1);
    await advance(100);
    expect(budget.available).toBe(0);
  });

  it('FT-69 holds the load on a dead dependency near 1.2 times', async () => {
    const guard = guardOf({ retry: { budget: createRetryBudget({ minPerSecond: 0 }), delay: 50, jitter: 0 } });
    const work = vi.fn(() => Promise.reject('down'));
    for (let step = 0; step < 250; step++) {
      for (const _ of [1, 2, 3, 4]) watch(guard.run(work));
      await advance(100);
    }
    expect(work.mock.calls.length).toBeGreaterThan(1190);
    expect(work.mock.calls.length).toBeLessThanOrEqual(1200);
  });

  it.each([{ ratio: -1 }, { ratio: Number.NaN }, { minPerSecond: '1' }, { rate: 1 }])('refuses %j', (options) => {
    expect(() => createRetryBudget(options as never)).toThrow(FaultToleranceDefinitionError);
    expect(() => createGuard({ retry: { budget: options as never } })).toThrow('what createRetryBudget() gives');
  });
});

describe('Hedge', () => {
  it("FT-70 draws on Retry's budget or its own, which a call pays into once", async () => {
    const hedge = { delay: 10, maxHedges: 5 };
    const setups = [
      (budget: any) => ({ retry: { budget }, hedge }),
      (budget: any) => ({ hedge: { ...hedge, budget } }),
      (budget: any) => ({ retry: { budget }, hedge: { ...hedge, budget } }),
    ];
    for (const setup of setups) {
      const work = vi.fn(hang);
      watch(guardOf(setup(createRetryBudget({ ratio: 2, minPerSecond: 0 }))).run(work));
      await advance(1000);
      expect(work).toHaveBeenCalledTimes(3);
    }
  });

  it('FT-70 FT-73 pays into its own budget for a call and not for a retry, and tells when it is spent', async () => {
    const budget = createRetryBudget({ ratio: 1, minPerSecond: 0 });
    const guard = guardOf({ retry: { maxRetries: 1 }, hedge: { delay: 10, budget } });
    const [work, refusals] = [vi.fn(() => sleep(100).then(fail)), vi.fn()];
    guard.on('ft.rejected', refusals);
    await settled(guard.run(work));
    expect(work).toHaveBeenCalledTimes(3);
    expect(refusals.mock.calls).toEqual([[{ method: 'guard', policy: 'RetryBudget' }]]);
  });

  it('FT-70 starts one hedge by default, for each retry anew', async () => {
    const start = performance.now();
    const starts: number[] = [];
    const guard = guardOf({ retry: { maxRetries: 1, delay: 1000, jitter: 0 }, hedge: { delay: 10 } });
    await settled(guard.run(() => sleep(starts.push(performance.now() - start) && 100).then(fail)));
    expect(starts).toEqual([0, 10, 1110, 1120]);
  });
});
