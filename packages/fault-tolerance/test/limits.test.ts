import { currentContext, withContext } from '@tenon/core';
import { BulkheadError, type RateLimitOptions, TimeoutError } from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import { advance, errorOf, fail, guardOf, hang, settled, sleep, succeed, useFakeTime, watch } from './support.js';

useFakeTime();

describe('Bulkhead', () => {
  it('FT-34 runs ten, queues ten and refuses the rest, or has no queue', async () => {
    const guard = guardOf({ bulkhead: {} });
    const work = vi.fn(hang);
    const calls = Array.from({ length: 21 }, () => watch(guard.run(work)));
    await advance();
    expect(work).toHaveBeenCalledTimes(10);
    expect(calls).toEqual([...Array(20).fill({}), { error: expect.any(BulkheadError) }]);
    const semaphore = guardOf({ bulkhead: { value: 1, waitingTaskQueue: 0 } });
    semaphore.run(hang);
    expect(await errorOf(semaphore.run(succeed))).toBeInstanceOf(BulkheadError);
  });

  it("FT-35 holds a slot until the work settles, then serves the queue in order and in each caller's context", async () => {
    const guard = guardOf({ bulkhead: 1 });
    const order: unknown[] = [];
    const enter = (name: string) =>
      withContext({ headers: { name } }, () => guard.run(() => order.push(currentContext().headers!.name)));
    const caller = new AbortController();
    watch(guard.run(() => sleep(100).then(fail), caller));
    enter('first').then(() => enter('newcomer'));
    enter('second');
    enter('third');
    caller.abort();
    await advance(99);
    expect(order).toEqual([]);
    await advance(1);
    expect(order).toEqual(['first', 'second', 'third', 'newcomer']);
  });

  it('FT-23 drops a call that times out in the queue, and keeps the slot of one that runs', async () => {
    const guard = guardOf({ timeout: 100, bulkhead: { value: 1, waitingTaskQueue: 1 } });
    const work = vi.fn(succeed);
    watch(guard.run(() => sleep(250)));
    for (const _ of [1, 2]) {
      const queued = watch(guard.run(work));
      await advance(100);
      expect(queued.error).toBeInstanceOf(TimeoutError);
    }
    await advance(50);
    expect(work).not.toHaveBeenCalled();
    expect(await guard.run(work)).toBe('ok');
  });

  it('FT-36 frees the slot during a retry wait, and retries a refusal', async () => {
    const guard = guardOf({ retry: { delay: 100, jitter: 0 }, bulkhead: { value: 1, waitingTaskQueue: 0 } });
    const retried = guard.run<unknown>(({ attempt }) => (attempt === 1 ? fail() : attempt));
    await advance(10);
    const other = guard.run(({ attempt }) => sleep(150).then(() => attempt));
    expect(await settled(Promise.all([retried, other]))).toEqual([3, 1]);
  });
});

describe('RateLimit', () => {
  /** For a call at each time: `ok`, or the wait that the error reports. */
  async function answers(rateLimit: RateLimitOptions, times: number[]) {
    const guard = guardOf({ rateLimit });
    const begin = performance.now();
    const results: unknown[] = [];
    for (const time of times) {
      await advance(begin + time - performance.now());
      results.push(await guard.run(succeed).catch((error) => error.retryAfterMs));
    }
    return results;
  }

  it('FT-37 allows 100 a second by default, and counts retries but not what a breaker stopped', async () => {
    expect(await answers({}, Array(101).fill(0))).toEqual([...Array(100).fill('ok'), 1000]);
    const retrying = guardOf({ rateLimit: 2, retry: { maxRetries: 2, jitter: 0 } });
    expect(await settled(retrying.run(fail))).toMatchObject({ code: 'TENON_FT_RATE_LIMITED' });
    const breaking = guardOf({ rateLimit: 2, circuitBreaker: { requestVolumeThreshold: 1 } });
    for (const _ of [1, 2, 3]) await errorOf(breaking.run(fail));
    breaking.breaker!.reset();
    expect(await breaking.run(succeed)).toBe('ok');
  });

  it('FT-38 cuts time into fixed windows with no carry-over', async () => {
    const times = [30, 60, 100, 350, 350];
    expect(await answers({ value: 1, window: 100 }, times)).toEqual(['ok', 40, 'ok', 'ok', 50]);
    expect(await answers({ value: 1, window: 100 }, [0, 100, 100])).toEqual(['ok', 'ok', 100]);
  });

  it('FT-39 looks back over a rolling window, in which rejected calls count', async () => {
    const times = [0, 60, 90, 110, 190];
    expect(await answers({ value: 2, window: 100, type: 'ROLLING' }, times)).toEqual(['ok', 'ok', 70, 80, 'ok']);
    expect(await answers({ value: 2, window: 100, minSpacing: 10 }, [0, 5, 50])).toEqual(['ok', 95, 50]);
  });

  it('FT-40 refills a smooth bucket, from one permit up to the limit', async () => {
    const times = [0, 0, 25, 50, 900, 900, 900];
    expect(await answers({ value: 2, window: 100, type: 'SMOOTH' }, times)).toEqual([
      'ok',
      50,
      25,
      'ok',
      'ok',
      'ok',
      50,
    ]);
  });

  it('FT-40 takes ten tenths for a whole permit', async () => {
    const times = Array.from({ length: 11 }, (_, time) => time);
    expect((await answers({ value: 1, window: 10, type: 'SMOOTH' }, times)).at(-1)).toBe('ok');
  });

  it('FT-41 keeps calls apart, rejected ones too', async () => {
    expect(await answers({ minSpacing: 10 }, [0, 9, 18, 28])).toEqual(['ok', 10, 10, 'ok']);
  });
});

describe('Hedge', () => {
  it("FT-70 starts further attempts in the caller's context, takes the first success and cancels the rest", async () => {
    const guard = guardOf({ hedge: { delay: 50, maxHedges: 2 }, circuitBreaker: { requestVolumeThreshold: 1 } });
    const signals: AbortSignal[] = [];
    const work = async ({ signal }: { signal: AbortSignal }) => {
      await (signals.push(signal) === 2 ? sleep(200) : hang());
      return currentContext().headers;
    };
    const outcome = watch(withContext({ headers: { from: 'caller' } }, () => guard.run(work)));
    await advance(49);
    expect(signals).toHaveLength(1);
    await advance(201);
    expect(outcome).toEqual({ value: { from: 'caller' } });
    expect(signals.map(({ reason }) => reason?.code)).toEqual([
      'TENON_FT_HEDGE_LOST',
      undefined,
      'TENON_FT_HEDGE_LOST',
    ]);
    expect(guard.breaker!.state).toBe('CLOSED');
  });

  it('FT-70 fails once all that it started have failed, and starts none after a result', async () => {
    const guard = guardOf({ hedge: { delay: 50 } });
    const outcome = watch(guard.run(({ attempt }) => sleep(100).then(() => Promise.reject(attempt))));
    await advance(149);
    expect(outcome).toEqual({});
    await advance(1);
    expect(outcome).toEqual({ error: 2 });
    await Promise.allSettled([guard.run(succeed), guard.run(fail)]);
    expect(vi.getTimerCount()).toBe(0);
  });
});
