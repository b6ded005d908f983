import { Inspectors, interceptAs, interceptor } from '@tenon/core';
import {
  ApplyGuard,
  BeforeRetry,
  Bulkhead,
  CircuitBreaker,
  CircuitBreakers,
  ExponentialBackoff,
  Fallback,
  faultTolerance,
  type PolicyInterceptor,
  RateLimit,
  Retry,
  Timeout,
} from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import { advance, errorOf, fail, guardOf, hang, settled, succeed, testApp, useFakeTime, watch } from './support.js';

useFakeTime();

describe('two places of one name', () => {
  it('FT-6 keep their own state if they are in different classes', async () => {
    const once = RateLimit(1);
    const classOfThatName = () =>
      class Service {
        @once async call() {}
      };
    const { make } = await testApp();
    await make(classOfThatName()).call();

    await expect(make(classOfThatName()).call()).resolves.toBeUndefined();
  });

  const common = Bulkhead();
  it.each<[string, PolicyInterceptor[], PolicyInterceptor[]]>([
    ['an option', [common, Timeout(100)], [common, Timeout(200)]],
    ['a policy', [RateLimit(200)], [Timeout(200)]],
    ['a further policy', [common], [common, Timeout(200)]],
    ['the guard', [ApplyGuard(guardOf({ timeout: 100 }))], [ApplyGuard(guardOf({ timeout: 200 }))]],
  ])('FT-6 keep their own policies if they differ in %s', async (_, first, second) => {
    const { app } = await testApp();
    interceptAs({ app, method: 'call' }, hang, first);
    const call = watch(interceptAs({ app, method: 'call' }, hang, second)());
    await advance(200);

    expect(call).toMatchObject({ error: { limitMs: 200 } });
  });
});

describe('policies', () => {
  it('FT-1 work between other interceptors', async () => {
    const order: string[] = [];
    const Noting = (name: string, priority: number) =>
      interceptor({ name, priority, around: (call) => order.push(name) && call.proceed() });
    class Service {
      @Noting('outer', 1) @Retry({ maxRetries: 1 }) @Noting('inner', 9000) async call() {
        await fail();
      }
    }
    await settled(new Service().call());

    expect(order).toEqual(['outer', 'inner', 'inner']);
  });

  it("FT-4 FT-5 lose a replaced Retry's backoff, but keep the other policies of its class", async () => {
    const starts: number[] = [];
    @Retry()
    @ExponentialBackoff()
    @Timeout(10)
    class Base {
      async call() {
        starts.push(performance.now());
        await hang();
      }
    }
    @Retry({ maxRetries: 2, delay: 100, jitter: 0 })
    class Heir extends Base {}
    watch(new Heir().call());
    await advance(1000);

    expect(starts.map((start) => start - starts[0]!)).toEqual([0, 110, 220]);
  });

  it('FT-4 on a subclass are not applied again when an inherited method calls another', async () => {
    const work = vi.fn(fail);
    class Base {
      async outer() {
        return this.inner();
      }
      async inner() {
        await work();
      }
    }
    @Retry({ maxRetries: 1 })
    class Heir extends Base {}
    await settled(new Heir().outer());

    expect(work).toHaveBeenCalledTimes(2);
  });

  it("FT-51 refuse a backoff on a subclass beside its superclass's Retry", async () => {
    @Retry()
    class Base {
      async call() {}
    }
    @ExponentialBackoff()
    class Heir extends Base {}

    await expect(testApp({}, [Heir])).rejects.toThrow('ExponentialBackoff needs a Retry on the same class');
  });
});

describe('an app', () => {
  class Service {
    @CircuitBreaker({ name: 'db' }) async named() {}
    @Bulkhead(1) @Fallback(succeed) async plain() {
      await hang();
    }
    @ApplyGuard('listed') async applying() {}
  }
  const serving = () => testApp({}, [Service], [faultTolerance({ guards: [guardOf({ name: 'listed', retry: {} })] })]);

  it('FT-33 finds a named breaker by its method too, and none on a method without one', async () => {
    const breakers = (await serving()).app.get(CircuitBreakers);

    expect(breakers.state('Service.named')).toBe('CLOSED');
    expect(() => breakers.state('Service.plain')).toThrow(
      expect.objectContaining({ code: 'TENON_FT_UNKNOWN_BREAKER' }),
    );
    expect(() => breakers.resetAll()).not.toThrow();
    expect(guardOf({ retry: {} }).breaker).toBeUndefined();
  });

  it("shows tools a bulkhead's occupancy, a handler's name and the guard that a method applies", async () => {
    const { app, make } = await serving();
    for (const _ of [1, 2, 3]) make(Service).plain();

    expect((app.all(Inspectors)[0]!.inspect() as object[]).slice(-2)).toEqual([
      {
        method: 'Service.plain',
        policies: {
          Fallback: expect.objectContaining({ handler: 'succeed' }),
          Bulkhead: expect.objectContaining({ limit: 1, running: 1, waiting: 2 }),
        },
      },
      { method: 'Service.applying', guard: 'listed', policies: { Retry: expect.anything() } },
    ]);
  });

  it('that has stopped neither hears nor halts a guard that it only used', async () => {
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 1, delay: 100 } });
    const { app } = await testApp();
    await errorOf(interceptAs({ app, method: 'call' }, fail, [ApplyGuard(guard)])());
    const [onBus, onGuard] = [vi.fn(), vi.fn()];
    app.events.on('ft.breaker', onBus);
    guard.on('ft.breaker', onGuard);
    await app.stop();
    await advance(100);

    expect([onBus.mock.calls, onGuard.mock.calls]).toMatchObject([[], [[{ state: 'HALF_OPEN' }]]]);
  });

  it('FT-18 FT-56 takes the name of a before-retry method from a key, and refuses one that is missing', async () => {
    class Mending {
      @Retry() @BeforeRetry({ methodName: 'missing' }) async call() {}
      mend() {}
    }

    await expect(testApp({}, [Mending])).rejects.toThrow('BeforeRetry/methodName cannot be used');
    await expect(testApp({ 'BeforeRetry/methodName': 'mend ' }, [Mending])).resolves.toBeDefined();
  });
});
