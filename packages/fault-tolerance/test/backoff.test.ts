import { withContext } from '@tenon/core';
import {
  BeforeRetry,
  CustomBackoff,
  createGuard,
  ExponentialBackoff,
  FaultToleranceDefinitionError,
  FaultToleranceError,
  FibonacciBackoff,
  type GuardOptions,
  RateLimitError,
  Retry,
  RetryWhen,
} from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import {
  advance,
  Broken,
  errorOf,
  fail,
  fakeLogger,
  guardOf,
  hang,
  settled,
  sleep,
  testApp,
  useFakeTime,
  watch,
} from './support.js';

useFakeTime();

/** The waits between the attempts of one call that always fails. */
async function gapsOf(call: (work: () => Promise<never>) => Promise<unknown>, errorFor = (n: number): unknown => n) {
  const starts: number[] = [];
  await settled(call(() => Promise.reject(errorFor(starts.push(performance.now())))));
  return starts.slice(1).map((start, index) => start - starts[index]!);
}

const waitsUnder = (options: GuardOptions) => gapsOf(guardOf(options).run);
const retry = { maxRetries: 5, delay: 100, jitter: 0, maxDuration: 0 };

function throwDice(...values: number[]) {
  const random = vi.spyOn(Math, 'random');
  for (const value of values) random.mockReturnValueOnce(value);
}

describe('backoff', () => {
  it('FT-15 multiplies the wait up to a cap, afresh for each call', async () => {
    const guard = guardOf({ retry, exponentialBackoff: {} });
    for (const _ of [1, 2]) expect(await gapsOf(guard.run)).toEqual([100, 200, 400, 800, 1600]);
    expect(await waitsUnder({ retry, exponentialBackoff: { factor: 3, maxDelay: '1s' } })).toEqual([
      100, 300, 900, 1000, 1000,
    ]);
    expect(await waitsUnder({ retry, exponentialBackoff: { factor: 10 } })).toEqual([100, 1e3, 1e4, 6e4, 6e4]);
    expect(await waitsUnder({ retry, exponentialBackoff: { factor: 10, maxDelay: 0 } })).toEqual([
      100, 1e3, 1e4, 1e5, 1e6,
    ]);
  });

  it('FT-15 FT-16 adds jitter to each wait alone, before the cap', async () => {
    const jittery = { ...retry, maxRetries: 4, jitter: 40 };
    throwDice(0.75, 0, 0.5, 0.75);
    expect(await waitsUnder({ retry: jittery, exponentialBackoff: { maxDelay: 810 } })).toEqual([120, 160, 400, 810]);
    throwDice(0.75, 0, 0.5, 0.75);
    expect(await waitsUnder({ retry: jittery, fibonacciBackoff: { maxDelay: 510 } })).toEqual([120, 160, 300, 510]);
  });

  it('FT-16 follows the Fibonacci numbers, afresh for each call', async () => {
    const guard = guardOf({ retry, fibonacciBackoff: {} });
    for (const _ of [1, 2]) expect(await gapsOf(guard.run)).toEqual([100, 200, 300, 500, 800]);
    const long = { ...retry, delay: 10_000 };
    expect((await waitsUnder({ retry: long, fibonacciBackoff: {} })).at(-1)).toBe(60_000);
    expect((await waitsUnder({ retry: long, fibonacciBackoff: { maxDelay: 0 } })).at(-1)).toBe(80_000);
  });

  it('FT-16 sets a custom backoff up once for each call, and asks it with each error', async () => {
    const backoff = vi.fn((delay: number) => (error: unknown) => delay + Number(error));
    class Service {
      @Retry({ maxRetries: 3, delay: 100 }) @CustomBackoff(backoff) async call(work: () => Promise<never>) {
        await work();
      }
    }
    for (const _ of [1, 2]) expect(await gapsOf((work) => new Service().call(work))).toEqual([101, 102, 103]);
    expect(backoff.mock.calls).toEqual([[100], [100]]);
  });

  it('FT-75 keeps the 2000th wait finite and under the cap, and a faulty one at the delay', async () => {
    const many = { maxRetries: 2000, delay: 1000, jitter: 200, maxDuration: 0 };
    for (const backoff of [{ exponentialBackoff: {} }, { fibonacciBackoff: {} }]) {
      const waits = await waitsUnder({ retry: many, ...backoff });
      expect(new Set(waits.slice(20))).toEqual(new Set([60_000]));
      expect(waits).toHaveLength(2000);
    }
    for (const backoff of [
      { exponentialBackoff: { factor: 1e308, maxDelay: 0 } },
      { customBackoff: () => (n: unknown) => (n === 1 ? 1 : Infinity) },
    ]) {
      const work = vi.fn(({ attempt }) => Promise.reject(attempt));
      watch(guardOf({ retry: many, ...backoff }).run(work));
      await advance(2 ** 33);
      expect(work).toHaveBeenCalledTimes(2);
      vi.clearAllTimers();
    }
    const logger = fakeLogger();
    const faulty = (n: unknown) => (n === 1 ? Number.NaN : JSON.parse('{'));
    expect(await waitsUnder({ logger, retry: { ...retry, maxRetries: 2 }, customBackoff: () => faulty })).toEqual([
      100, 100,
    ]);
    expect(logger.error).toHaveBeenCalledTimes(2);
  });

  it('FT-68 lets an error lengthen the wait, but not shorten it, and gives up if that passes the deadline', async () => {
    const guard = guardOf({ retry: { ...retry, maxRetries: 3 }, exponentialBackoff: { maxDelay: 250 } });
    expect(await gapsOf(guard.run, (n) => new RateLimitError('x', [0, 500, 50, 500][n] ?? 0))).toEqual([500, 200, 500]);
    const within = (ms: number) => (work: () => Promise<never>) =>
      withContext({ limit: { deadline: performance.now() + ms } }, () => guard.run(work));
    const start = performance.now();
    expect(await gapsOf(within(500), () => ({ retryAfterMs: 500 }))).toEqual([]);
    expect(performance.now()).toBe(start);
    expect(await gapsOf(within(502), () => ({ retryAfterMs: 500 }))).toEqual([500]);
  });
});

describe('RetryWhen', () => {
  const quick = { maxRetries: 2, jitter: 0 };

  it('FT-17 retries on the awaited result, and by default on every error', async () => {
    const guard = guardOf({ retry: quick, retryWhen: { result: (value: number) => value < 3 } });
    expect(await settled(guard.run(async ({ attempt }) => (attempt === 2 ? fail() : attempt)))).toBe(3);
  });

  it('FT-17 retries on the error, and by default on no result', async () => {
    const guard = guardOf({ retry: { jitter: 0 }, retryWhen: { error: (error) => error === 1 } });
    expect(await settled(guard.run(({ attempt }) => Promise.reject(attempt)))).toBe(2);
    expect(await guard.run(({ attempt }) => attempt)).toBe(1);
  });

  it('FT-17 rejects with the base error when retries or time run out on an unwanted result', async () => {
    const retryWhen = { result: (value: unknown) => value === null };
    for (const [limits, attempts] of [
      [quick, 3],
      [{ maxDuration: 10, jitter: 0 }, 1],
    ] as const) {
      const work = vi.fn(() => sleep(10).then(() => null));
      const error = await settled(guardOf({ retry: limits, retryWhen }).run(work));
      expect([error.constructor, error.code]).toEqual([FaultToleranceError, 'TENON_FT_UNWANTED_RESULT']);
      expect(work).toHaveBeenCalledTimes(attempts);
    }
  });

  it('ends the call with the error of a predicate that throws', async () => {
    const guard = guardOf({ retry: quick, retryWhen: { result: (value: any) => value.missing.member } });
    expect(await errorOf(guard.run(() => ({})))).toBeInstanceOf(TypeError);
  });
});

describe('BeforeRetry', () => {
  it('FT-18 runs between the wait and each retry, with the last failure, and is logged if it fails', async () => {
    const start = performance.now();
    const story: string[] = [];
    const note = (what: unknown) => story.push(`${performance.now() - start} ${what}`);
    const logger = fakeLogger();
    const beforeRetry = (error: unknown) => {
      note(`after ${error}`);
      if (error === 1) throw new Broken();
      return sleep(5).then(fail);
    };
    const guard = guardOf({ logger, retry: { ...retry, maxRetries: 2 }, beforeRetry });
    expect(await settled(guard.run(({ attempt }) => note(attempt) && Promise.reject(attempt)))).toBe(3);
    expect(story).toEqual(['0 1', '100 after 1', '100 2', '200 after 2', '205 3']);
    expect(logger.error.mock.calls.map(([{ err }]) => err)).toEqual([expect.any(Broken), expect.any(Broken)]);
  });

  it('FT-18 may be a method of the object', async () => {
    class Service {
      seen: unknown;
      @Retry({ jitter: 0 }) @BeforeRetry({ methodName: 'refresh' }) async call() {
        return this.seen ?? Promise.reject('stale');
      }
      refresh(error: unknown) {
        this.seen = `refreshed after ${error}`;
      }
    }
    expect(await settled(new Service().call())).toBe('refreshed after stale');
  });

  it('FT-8 FT-14 holds up no abort, and lets no retry start late', async () => {
    const caller = new AbortController();
    const call = errorOf(guardOf({ retry, beforeRetry: hang }).run(fail, caller));
    await advance(200);
    caller.abort('gone');
    expect(await call).toBe('gone');
    expect(await waitsUnder({ retry: { ...retry, maxDuration: 150 }, beforeRetry: () => sleep(50) })).toEqual([]);
  });
});

describe('the parts of a Retry', () => {
  const yes = () => true;

  it.each<[GuardOptions, string]>([
    [{ exponentialBackoff: {} }, 'ExponentialBackoff needs a Retry'],
    [{ fibonacciBackoff: {} }, 'FibonacciBackoff needs a Retry'],
    [{ customBackoff: () => () => 1 }, 'CustomBackoff needs a Retry'],
    [{ retryWhen: {} }, 'RetryWhen needs a Retry'],
    [{ beforeRetry: yes }, 'BeforeRetry needs a Retry'],
    [{ retry, exponentialBackoff: {}, fibonacciBackoff: {} }, 'cannot be used together'],
    [{ retry, fibonacciBackoff: {}, customBackoff: () => () => 1 }, 'cannot be used together'],
    [{ retry: { retryOn: [Broken] }, retryWhen: { error: yes } }, 'RetryWhen/error cannot'],
    [{ retry: { abortOn: [Broken] }, retryWhen: { error: yes } }, 'RetryWhen/error cannot'],
    [{ retry, exponentialBackoff: { factor: 0.99 } }, 'ExponentialBackoff/factor'],
    [{ retry, exponentialBackoff: { maxDelay: -1 } }, 'ExponentialBackoff/maxDelay must be a duration'],
    [{ retry, fibonacciBackoff: { maxDelay: -1 } }, 'FibonacciBackoff/maxDelay must be a duration'],
    [{ retry, exponentialBackoff: { maxDelay: 100 } }, 'maxDelay must be greater than Retry/delay'],
    [{ retry, fibonacciBackoff: { maxDelay: 100 } }, 'maxDelay must be greater than Retry/delay'],
    [{ retry: { maxDuration: 60_000 }, exponentialBackoff: {} }, 'greater than ExponentialBackoff/maxDelay (60000 ms)'],
    [{ retry: { maxDuration: 500 }, fibonacciBackoff: { maxDelay: 500 } }, 'greater than FibonacciBackoff/maxDelay'],
  ])('FT-51 refuse %j', (options, text) => {
    expect(() => createGuard(options)).toThrow(FaultToleranceDefinitionError);
    expect(() => createGuard(options)).toThrow(text);
  });

  it.each<GuardOptions>([
    { retry, exponentialBackoff: { factor: 1, maxDelay: 101 } },
    { retry: { maxDuration: 60_001 }, fibonacciBackoff: {} },
    { retry: { maxDuration: 1 }, exponentialBackoff: { maxDelay: 0 } },
    { retry: { retryOn: [Broken] }, retryWhen: { result: yes } },
  ])('FT-51 accept %j', (options) => {
    expect(() => createGuard(options)).not.toThrow();
  });

  it('FT-51 need their Retry at the same level', async () => {
    @Retry()
    class Above {
      @RetryWhen({}) async call() {}
    }
    @FibonacciBackoff()
    class Below {
      @Retry() async call() {}
    }
    const { problems } = await errorOf(testApp({}, [Above, Below]));
    expect(problems.map(({ message }: any) => message)).toEqual([
      'RetryWhen needs a Retry on the same method. Add one.',
      'FibonacciBackoff needs a Retry on the same class. Add one.',
    ]);
  });

  it('FT-4 FT-57 go with their Retry when it is replaced or switched off', async () => {
    @Retry({ ...retry, maxRetries: 3 })
    @ExponentialBackoff()
    class Service {
      async covered(work: () => Promise<never>) {
        await work();
      }
      @Retry({ ...retry, maxRetries: 3 }) async own(work: () => Promise<never>) {
        await work();
      }
    }
    const gaps = async (method: keyof Service, values = {}) => {
      const service = (await testApp(values)).make(Service);
      return gapsOf((work) => service[method](work));
    };
    expect(await gaps('covered')).toEqual([100, 200, 400]);
    expect(await gaps('own')).toEqual([100, 100, 100]);
    expect(await gaps('covered', { 'Retry/enabled': 'false' })).toEqual([]);
    expect(await gaps('covered', { 'ExponentialBackoff/enabled': 'false' })).toEqual([100, 100, 100]);
    const onlyRetry = { MP_Fault_Tolerance_NonFallback_Enabled: 'false', 'Retry/enabled': 'true' };
    expect(await gaps('covered', onlyRetry)).toEqual([100, 200, 400]);
  });
});
