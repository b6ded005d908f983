import { interceptAs, withContext } from '@tenon/core';
import { Bulkhead, type BulkheadOptions, createGuard, Timeout, TimeoutError } from '@tenon/fault-tolerance';
import { describe, expect, it } from 'vitest';
import { advance, fail, hang, seeded, sleep, testApp, useFakeTime, watch } from './support.js';

useFakeTime();

async function adaptive(options: BulkheadOptions, timeout = 0) {
  const { app, metrics, change } = await testApp();
  const policies = [Bulkhead({ waitingTaskQueue: 0, ...options }), Timeout(timeout)];
  const call = interceptAs({ app, method: 'call' }, (work: () => Promise<unknown>) => work(), policies);
  const limit = () => metrics('call ft.bulkhead.limit')[''] as number;
  let running = 0;

  /** Offers waves of calls, each of which takes `latency` of the number running. @returns the limit after each. */
  async function offer(waves: number, latency: (running: number) => number, callers = Infinity) {
    const limits: number[] = [];
    for (let wave = 0; wave < waves; wave++) {
      const size = Math.min(callers, limit() + 1);
      const work = async () => {
        running++;
        await null;
        await sleep(latency(running));
        running--;
      };
      const calls = Promise.allSettled(Array.from({ length: size }, () => call(work)));
      await advance(10_000);
      await calls;
      limits.push(limit());
    }
    return limits;
  }
  return { call, limit, offer, change, metrics };
}

describe('an adaptive bulkhead', () => {
  it('FT-71 rises to max while latency holds, but only while the limit is in use', async () => {
    const { limit, offer, call, metrics } = await adaptive({ max: 30 });
    await offer(20, () => 10, 9);
    expect(limit()).toBe(10);
    const limits = await offer(20, () => 10);
    expect(limits).toEqual(limits.toSorted((a, b) => a - b));
    expect(limit()).toBe(30);
    for (let caller = 0; caller < 40; caller++) watch(call(hang));
    expect(metrics('call ft.bulkhead.executionsRunning')).toEqual({ '': 30 });
  });

  it('FT-71 falls when latency rises with the load, and recovers with the dependency', async () => {
    const { offer } = await adaptive({ max: 60 });
    const serving = (workers: number) => (running: number) => 20 * Math.max(1, running / workers);
    expect((await offer(20, serving(60))).at(-1)).toBe(60);
    const squeezed = (await offer(40, serving(8))).slice(-20);
    expect(Math.min(...squeezed)).toBeGreaterThanOrEqual(8);
    expect(Math.max(...squeezed)).toBeLessThanOrEqual(20);
    expect((await offer(20, serving(60))).at(-1)).toBe(60);
  });

  it('FT-71 falls to min when attempts time out, once for all that started together', async () => {
    const { call, limit } = await adaptive({ value: 40, min: 20, max: 50 }, 100);
    const limits = [];
    for (const work of [hang, () => Promise.reject(new TimeoutError('inner')), fail, hang, hang]) {
      for (const _ of [1, 2, 3]) watch(call(work));
      await advance(100);
      limits.push(limit());
    }
    expect(limits).toEqual([30, 22, 22, 20, 20]);
  });

  it('learns that the dependency is slower at any load, without falling to min', async () => {
    const { offer } = await adaptive({ max: 40 });
    await offer(15, () => 10);
    const limits = await offer(25, () => 100);
    expect(Math.min(...limits)).toBeGreaterThan(10);
    expect(limits.at(-1)).toBe(40);
  });

  it('learns that the dependency is slower while it is at min, and rises again', async () => {
    const { offer } = await adaptive({ value: 5, min: 5, max: 8 });
    await offer(5, () => 10, 4);
    expect((await offer(15, () => 100)).at(-1)).toBe(8);
  });

  it('judges no fewer than 20 outcomes', async () => {
    const { offer } = await adaptive({ value: 5, max: 8 });
    expect(await offer(4, () => 10)).toEqual([5, 5, 5, 7]);
  });

  it('FT-71 does not fall for a caller who leaves, or a timeout that was mostly spent in the queue', async () => {
    const { call, limit } = await adaptive({ value: 4, max: 8, waitingTaskQueue: 1 }, 100);
    const caller = new AbortController();
    watch(withContext({ limit: { signal: caller.signal } }, () => call(() => sleep(90))));
    for (const _ of [1, 2, 3]) watch(call(() => sleep(90)));
    const queued = watch(call(() => sleep(50).then(() => Promise.reject(new TimeoutError('inner')))));
    await advance(50);
    caller.abort();
    await advance(100);
    expect([queued.error.limitMs, limit()]).toEqual([100, 4]);
  });

  it('is not driven down by latency that only scatters', async () => {
    const random = seeded(12_345);
    const { offer } = await adaptive({ max: 30 });
    const limits = await offer(60, () => -20 * Math.log(random()));
    expect(Math.min(...limits.slice(20))).toBeGreaterThanOrEqual(15);
  });

  it('FT-66 keeps what it has learned within new bounds', async () => {
    const { limit, offer, change } = await adaptive({ max: 30 });
    await offer(20, () => 10);
    change({ 'Bulkhead/max': '50' });
    expect(limit()).toBe(30);
    change({ 'Bulkhead/max': '25' });
    expect(limit()).toBe(25);
  });

  it('takes a min that equals max', async () => {
    expect((await adaptive({ min: 3, max: 3 })).limit()).toBe(3);
  });

  it.each([{ min: 2 }, { min: 3, max: 2 }, { max: 0 }, { min: 0, max: 2 }])('refuses %j', (bulkhead) => {
    expect(() => createGuard({ bulkhead })).toThrow(/Bulkhead\/m(in|ax)/);
  });
});
