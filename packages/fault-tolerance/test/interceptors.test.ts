import { currentContext, intercept, withContext } from '@tenon/core';
import {
  Bulkhead,
  BulkheadError,
  CircuitBreakerOpenError,
  createGuard,
  Fallback,
  FaultToleranceDefinitionError,
  FaultToleranceError,
  RateLimit,
  RateLimitError,
  Retry,
  Timeout,
  TimeoutError,
} from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import {
  advance,
  Broken,
  errorOf,
  fail,
  guardOf,
  settled,
  sleep,
  succeed,
  testApp,
  useFakeTime,
  VeryBroken,
  watch,
} from './support.js';

useFakeTime();

describe('interceptors', () => {
  it("FT-2 always give a promise, and give each attempt the same this, arguments and caller's context", async () => {
    const seen: unknown[] = [];
    function work(this: unknown, id: number): Promise<void> {
      seen.push([this, id, currentContext().headers]);
      if (seen.length === 1) return sleep(10).then(fail);
      throw new Broken();
    }
    const guarded = intercept(work, Retry({ maxRetries: 1, delay: 50, jitter: 0 }), Bulkhead(1));
    const calls = [1, 2].map((id) =>
      errorOf(withContext({ headers: { id: `${id}` } }, () => guarded.call(`self ${id}`, id))),
    );
    expect(await settled(Promise.all(calls))).toEqual([expect.any(Broken), expect.any(Broken)]);
    expect(seen).toEqual([1, 2, 1, 2].map((id) => [`self ${id}`, id, { id: `${id}` }]));
    await expect(intercept(work, Timeout())(3)).rejects.toBeInstanceOf(Broken);
  });

  it('FT-6 keep state for each app, class and method, and for each plain function', async () => {
    @RateLimit(1)
    class Service {
      async a() {}
      async b() {}
    }
    class Sub extends Service {}
    const [one, two] = [await testApp(), await testApp()];
    const policy = RateLimit(1);
    const [f, g] = [intercept(succeed, policy), intercept(succeed, policy)];
    const callAll = () =>
      Promise.allSettled([
        one.make(Service).a(),
        one.make(Service).b(),
        one.make(Sub).a(),
        two.make(Service).a(),
        new Service().a(),
        f(),
        g(),
      ]);
    expect((await callAll()).map(({ status }) => status)).toEqual(Array(7).fill('fulfilled'));
    expect((await callAll()).map(({ status }) => status)).toEqual(Array(7).fill('rejected'));
  });
});

describe('Fallback', () => {
  it('FT-42 sees only the final error, and only one that its lists select', async () => {
    const handler = vi.fn(() => 'instead');
    const guard = guardOf({ retry: { jitter: 0 }, fallback: { handler, applyOn: [Broken], skipOn: [VeryBroken] } });
    expect(await settled(guard.run(({ attempt }) => Promise.reject(new Broken(`${attempt}`))))).toBe('instead');
    expect(await guard.run(() => undefined)).toBeUndefined();
    for (const error of [new VeryBroken(), new TypeError()]) {
      expect(await settled(guard.run(() => Promise.reject(error)))).toBe(error);
    }
    expect(handler.mock.calls).toEqual([[new Broken('4'), expect.anything()]]);
  });

  it('FT-43 calls a handler, or a method that may be inherited or overridden, and is refused on a class', async () => {
    class Base {
      who = 'base';
      async cached(id: number) {
        return `${this.who} ${id}`;
      }
    }
    class Service extends Base {
      @Fallback({ fallbackMethod: 'cached' }) async find(_id: number): Promise<string> {
        throw new Broken();
      }
      @Fallback((error, call) => [error, call]) async list(_page: number): Promise<unknown> {
        throw new Broken();
      }
    }
    class Sub extends Service {
      override async cached(id: number) {
        return `sub ${id}`;
      }
    }
    expect([await new Service().find(7), await new Sub().find(8)]).toEqual(['base 7', 'sub 8']);
    expect(await new Service().list(2)).toEqual([expect.any(Broken), { method: 'list', args: [2] }]);
    @Fallback(succeed)
    class Wrong {
      async call() {}
    }
    await expect(testApp({}, [Wrong])).rejects.toThrow('Wrong.call: Fallback is on the class');
  });

  it('FT-44 runs once, outside the other policies', async () => {
    const fallback = vi.fn(() => sleep(500).then(() => Promise.reject('its own')));
    const guard = guardOf({
      timeout: 100,
      retry: { maxRetries: 1, jitter: 0 },
      circuitBreaker: { requestVolumeThreshold: 3 },
      fallback,
    });
    const outcome = watch(guard.run(fail));
    await advance(600);
    expect(outcome).toEqual({ error: 'its own' });
    expect(fallback).toHaveBeenCalledOnce();
    expect(guard.breaker!.state).toBe('CLOSED');
    expect(await settled(guardOf({ timeout: 100, fallback: () => sleep(500).then(succeed) }).run(fail))).toBe('ok');
  });
});

describe('errors', () => {
  it('FT-3 pass through unwrapped, and those of the policies share a base and say how to answer over HTTP', async () => {
    const all = guardOf({ retry: {}, hedge: {}, circuitBreaker: {}, rateLimit: {}, timeout: {}, bulkhead: {} });
    const errors = [
      new TimeoutError('Db.find', 5),
      new CircuitBreakerOpenError('Db.find', 1200),
      new BulkheadError('Db.find'),
      new RateLimitError('Db.find', 1),
    ];
    for (const error of [new Broken(), ...errors]) {
      const work = vi.fn(() => Promise.reject(error));
      expect(await settled(all.run(work))).toBe(error);
      expect(work).toHaveBeenCalledTimes(4);
    }
    expect(errors.every((error) => error instanceof FaultToleranceError)).toBe(true);
    const problems = errors.map(({ httpProblem }) => httpProblem!);
    expect(problems.map(({ status, headers }) => [status, headers?.['retry-after']])).toEqual([
      [504, undefined],
      [503, '2'],
      [503, undefined],
      [429, '1'],
    ]);
    expect(JSON.stringify(problems)).not.toContain('Db');
  });

  it.each<[object, string]>([
    [{ retry: { maxRetries: -2 } }, 'Retry/maxRetries'],
    [{ retry: { maxRetries: 1.5 } }, 'Retry/maxRetries'],
    [{ retry: { delay: -1 } }, 'Retry/delay'],
    [{ retry: { jitter: -1 } }, 'Retry/jitter'],
    [{ retry: { maxDuration: -1 } }, 'Retry/maxDuration'],
    [{ retry: { delay: 100, maxDuration: 100 } }, 'Retry/maxDuration'],
    [{ retry: { retryOn: Broken } }, 'Retry/retryOn'],
    [{ retry: { retryOn: [Broken, () => true] } }, 'Retry/retryOn'],
    [{ retry: { abortOn: [new Broken()] } }, 'Retry/abortOn'],
    [{ retry: {}, exponentialBackoff: { factor: Infinity } }, 'ExponentialBackoff/factor'],
    [{ retry: {}, exponentialBackoff: { factor: '2' } }, 'ExponentialBackoff/factor'],
    [{ retry: {}, customBackoff: 100 }, 'CustomBackoff/value'],
    [{ retry: {}, retryWhen: { result: true } }, 'RetryWhen/result'],
    [{ retry: null }, 'Retry takes an object'],
    [{ timeout: null }, 'Timeout takes an object'],
    [{ timeout: true }, 'Timeout/value'],
    [{ circuitBreaker: { failureRatio: '0.5' } }, 'CircuitBreaker/failureRatio'],
    [{ retry: { retries: 1 } }, 'Retry has no parameter "retries"'],
    [{ retry: 3 }, 'Retry takes an object'],
    [{ timeout: -1 }, 'Timeout/value'],
    [{ timeout: Number.NaN }, 'Timeout/value'],
    [{ timeout: 'soon' }, 'Timeout/value'],
    [{ timeOut: 1 }, '"timeOut" is not an option'],
    [{ circuitBreaker: { delay: -1 } }, 'CircuitBreaker/delay'],
    [{ circuitBreaker: { failureRatio: 1.1 } }, 'CircuitBreaker/failureRatio'],
    [{ circuitBreaker: { failureRatio: -0.1 } }, 'CircuitBreaker/failureRatio'],
    [{ circuitBreaker: { requestVolumeThreshold: 0 } }, 'CircuitBreaker/requestVolumeThreshold'],
    [{ circuitBreaker: { successThreshold: 0 } }, 'CircuitBreaker/successThreshold'],
    [{ bulkhead: 0 }, 'Bulkhead/value'],
    [{ bulkhead: { waitingTaskQueue: -1 } }, 'Bulkhead/waitingTaskQueue'],
    [{ rateLimit: 0 }, 'RateLimit/value'],
    [{ rateLimit: { window: 0 } }, 'RateLimit/window'],
    [{ rateLimit: { minSpacing: -1 } }, 'RateLimit/minSpacing'],
    [{ fallback: {} }, 'Fallback needs exactly one'],
    [{ fallback: { handler: succeed, fallbackMethod: 'other' } }, 'Fallback needs exactly one'],
  ])('FT-47 FT-48 FT-49 refuse %j', (options, text) => {
    const create = () => createGuard({ name: 'stock', ...options });
    expect(create).toThrow(FaultToleranceDefinitionError);
    expect(create).toThrow(`stock: ${text}`);
  });

  it('FT-47 come together at start, judged after the settings', async () => {
    class Service {
      @Retry({ maxRetries: -5 }) async mended() {}
      @Timeout(5) @Bulkhead(0) async spoilt() {}
      @Fallback({ fallbackMethod: 'missing' }) @Retry() @Retry() async lost() {}
    }
    const error = await errorOf(
      testApp({ 'Retry/maxRetries': '1', 'Service/spoilt/Timeout/value': 'soon' }, [Service]),
    );
    expect(error.problems.map(({ code, where, message }: any) => `${code} ${where} ${message}`)).toEqual([
      expect.stringMatching(/^TENON_FT_DEFINITION Service.spoilt Timeout\/value .*"Service\/spoilt\/Timeout\/value"/),
      expect.stringContaining('Service.spoilt Bulkhead/value'),
      expect.stringContaining('Service.lost Retry is declared twice'),
      expect.stringContaining('no method "missing"'),
    ]);
  });
});
