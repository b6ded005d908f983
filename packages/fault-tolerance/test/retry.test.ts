import { RateLimitError, type RetryOptions } from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import { advance, Broken, fail, guardOf, settled, sleep, useFakeTime, VeryBroken, watch } from './support.js';

useFakeTime();

/** When each attempt started. */
async function startsOf(retry: RetryOptions, work: () => unknown = fail) {
  const begin = performance.now();
  const starts: number[] = [];
  await settled(
    guardOf({ retry }).run(() => {
      starts.push(performance.now() - begin);
      return work();
    }),
  );
  return starts;
}

describe('Retry', () => {
  it('FT-11 FT-7 retries only what the lists select, and the excluding list wins', async () => {
    const attempts = async (retry: RetryOptions, thrown: unknown) =>
      (await startsOf(retry, () => Promise.reject(thrown))).length;
    expect(await startsOf({}, () => 'ok')).toEqual([0]);
    expect(await attempts({ retryOn: [Broken] }, new VeryBroken())).toBe(4);
    expect(await attempts({ retryOn: [Broken] }, new Error('', { cause: new Broken() }))).toBe(1);
    expect(await attempts({ retryOn: [VeryBroken], abortOn: [Broken] }, new VeryBroken())).toBe(1);
    expect(await attempts({}, 'text')).toBe(4);
    expect(await attempts({}, null)).toBe(4);
  });

  it('FT-12 makes maxRetries + 1 attempts, and then gives the last error at once', async () => {
    const guard = guardOf({ retry: { maxRetries: 2, delay: 100, jitter: 0 } });
    const outcome = watch(guard.run(({ attempt }) => Promise.reject(attempt)));
    await advance(200);
    expect(outcome).toEqual({ error: 3 });
    expect(await startsOf({ maxRetries: 0 })).toHaveLength(1);
    const endless = guardOf({ retry: { maxRetries: -1, jitter: 0 } });
    expect(await settled(endless.run<unknown>(({ attempt }) => (attempt < 50 ? fail() : attempt)))).toBe(50);
  });

  it('FT-13 waits the delay with fresh jitter, and yields even for no wait', async () => {
    expect(await startsOf({ delay: '1s', jitter: 0 })).toEqual([0, 1000, 2000, 3000]);
    vi.spyOn(Math, 'random').mockReturnValueOnce(0).mockReturnValueOnce(1).mockReturnValueOnce(0.75);
    expect(await startsOf({ delay: 300, jitter: 100 })).toEqual([0, 200, 600, 950]);
    vi.spyOn(Math, 'random').mockReturnValueOnce(0).mockReturnValueOnce(1).mockReturnValueOnce(0.25);
    expect(await startsOf({})).toEqual([0, 0, 200, 200]);

    const work = vi.fn(fail);
    watch(guardOf({ retry: { jitter: 0 } }).run(work));
    for (let turn = 0; turn < 100; turn++) await Promise.resolve();
    expect(work).toHaveBeenCalledTimes(1);
  });

  it('FT-14 starts no retry after maxDuration, but lets an attempt finish', async () => {
    const retry = { maxRetries: -1, delay: 100, jitter: 0, maxDuration: 300 };
    expect(await startsOf(retry)).toEqual([0, 100, 200]);
    const slow = watch(guardOf({ retry }).run(() => sleep(300).then(fail)));
    await advance(300);
    expect(slow.error).toBeInstanceOf(Broken);
    expect(await settled(guardOf({ retry }).run(() => sleep(900).then(() => 'late')))).toBe('late');
    expect(await startsOf({ delay: '1h', jitter: 0, maxDuration: 0 })).toHaveLength(4);
  });

  it('FT-75 waits longer than a Node timer can hold', async () => {
    expect(await startsOf({ maxRetries: 1, delay: 2 ** 32, jitter: 0, maxDuration: 0 })).toEqual([0, 2 ** 32]);
  });

  it('FT-68 waits as long as an error asks, unless that is past maxDuration', async () => {
    const limited = () => Promise.reject(new RateLimitError('other', 700));
    expect(await startsOf({ maxRetries: 1, jitter: 0 }, limited)).toEqual([0, 700]);
    expect(await startsOf({ jitter: 0, maxDuration: 500 }, limited)).toEqual([0]);
  });

  it('FT-68 ignores a retry-after time that is no number', async () => {
    const guard = guardOf({ retry: { maxRetries: 1, delay: 10, jitter: 0 } });
    for (const retryAfterMs of ['5000', Number.NaN]) {
      const start = performance.now();
      await settled(guard.run(() => Promise.reject({ retryAfterMs })));
      expect(performance.now() - start).toBe(10);
    }
  });

  it('FT-68 does not sit out a retry-after time that ends after maxDuration', async () => {
    const start = performance.now();
    await settled(guardOf({ retry: { maxDuration: 1000 } }).run(() => Promise.reject({ retryAfterMs: 5000 })));
    expect(performance.now() - start).toBe(0);
  });
});
