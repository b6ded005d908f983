import { interceptAs } from '@tenon/core';
import { Bulkhead, CircuitBreaker, Fallback, RateLimit, Retry, Timeout } from '@tenon/fault-tolerance';
import { describe, expect, it } from 'vitest';
import { advance, Broken, errorOf, fail, hang, settled, sleep, succeed, testApp, useFakeTime } from './support.js';

useFakeTime();

@Timeout(100)
class Stock {
  @Retry() @CircuitBreaker({ name: 'stock' }) @RateLimit() @Fallback(succeed) async find() {}
}

describe('metrics', () => {
  it('FT-60 start at 0 in the base scope, for enabled policies, unless they are switched off', async () => {
    const { definitions, metrics } = await testApp({ 'RateLimit/enabled': 'false' }, [Stock]);
    expect(definitions.every(({ scope, tags }) => scope === 'base' && tags!.method === 'Stock.find')).toBe(true);
    expect(Object.values(metrics('Stock.find ft.retry.calls.total'))).toEqual(Array(8).fill(0));
    expect(Object.values(metrics('Stock.find ft.invocations.total'))).toEqual(Array(4).fill(0));
    expect(metrics('Stock.find ft.ratelimit')).toEqual({});
    const silent = await testApp({ MP_Fault_Tolerance_Metrics_Enabled: 'false' });
    expect(await interceptAs({ app: silent.app, method: 'call' }, fail, [Fallback(succeed)])()).toBe('ok');
    expect(silent.definitions).toEqual([]);
  });

  async function measured(...policies: ReturnType<typeof Retry>[]) {
    const { app, metrics } = await testApp();
    const call = interceptAs({ app, method: 'call' }, (work: () => Promise<unknown>) => work(), policies);
    const read = (name: string) =>
      Object.fromEntries(Object.entries(metrics(`call ${name}`)).filter(([, value]) => value !== 0));
    return { call: (work: () => Promise<unknown>) => errorOf(call(work)), read };
  }

  it('FT-61 count each call by result and fallback', async () => {
    const { call, read } = await measured(Fallback({ handler: (error) => (error ? 1 : fail()), skipOn: [TypeError] }));
    for (const work of [succeed, fail, () => Promise.reject(), () => Promise.reject(new TypeError())]) await call(work);
    expect(read('ft.invocations.total')).toEqual({
      'applied valueReturned': 1,
      'applied exceptionThrown': 1,
      'notApplied valueReturned': 1,
      'notApplied exceptionThrown': 1,
    });
    const bare = await measured(Timeout());
    for (const work of [succeed, fail]) await bare.call(work);
    expect(bare.read('ft.invocations.total')).toEqual({
      'notDefined valueReturned': 1,
      'notDefined exceptionThrown': 1,
    });
  });

  it('FT-62 count retries, and how each call ended', async () => {
    const { call, read } = await measured(Retry({ maxRetries: 2, jitter: 0, maxDuration: 100, retryOn: [Broken] }));
    for (const work of [succeed, fail, () => Promise.reject(), () => sleep(100).then(fail)]) await settled(call(work));
    expect(read('ft.retry.calls.total')).toEqual({
      'false valueReturned': 1,
      'true maxRetriesReached': 1,
      'false exceptionNotRetryable': 1,
      'false maxDurationReached': 1,
    });
    expect(read('ft.retry.retries')).toEqual({ '.total': 2 });
    const both = await measured(Retry({ maxRetries: 0, maxDuration: 100 }));
    await settled(both.call(() => sleep(100).then(fail)));
    expect(both.read('ft.retry.calls.total')).toEqual({ 'false maxRetriesReached': 1 });
  });

  it('FT-63 count the attempts that reach a timeout or a rate limit', async () => {
    const { call, read } = await measured(RateLimit(2), Timeout(100));
    await settled(Promise.all([call(() => sleep(30)), call(hang), call(succeed)]));
    expect(read('ft.timeout.')).toEqual({
      'calls.total true': 1,
      'calls.total false': 1,
      executionDuration: [30e6, 100e6],
    });
    expect(read('ft.ratelimit.calls.total')).toEqual({ permitted: 2, rejected: 1 });
  });

  it("FT-64 show a breaker's calls and states", async () => {
    const { call, read } = await measured(CircuitBreaker({ requestVolumeThreshold: 2, delay: 100 }));
    await advance(10);
    for (const work of [succeed, fail, succeed]) await call(work);
    await advance(105);
    await Promise.all([call(fail), call(succeed)]);
    await advance(1);
    expect(read('ft.circuitbreaker.')).toEqual({
      'calls.total success': 1,
      'calls.total failure': 2,
      'calls.total circuitBreakerOpen': 2,
      'opened.total': 1,
      'state.total closed': 10e6,
      'state.total open': 101e6,
      'state.total halfOpen': 5e6,
      'state.current open': 1,
    });
  });

  it("FT-65 show a bulkhead's calls, occupancy and times", async () => {
    const { call, read } = await measured(Bulkhead({ value: 1, waitingTaskQueue: 1 }));
    const calls = Promise.all([1, 2, 3].map(() => call(() => sleep(10))));
    expect(read('ft.bulkhead.executions')).toEqual({ Running: 1, Waiting: 1 });
    await settled(calls);
    expect(read('ft.bulkhead.')).toEqual({
      'calls.total accepted': 2,
      'calls.total rejected': 1,
      runningDuration: [10e6, 10e6],
      waitingDuration: [0, 10e6],
    });
    const { app, metrics } = await testApp();
    interceptAs({ app, method: 'call' }, succeed, [Bulkhead({ waitingTaskQueue: 0 })]);
    expect(Object.keys(metrics('call ft.bulkhead.')).join()).not.toMatch(/waiting/i);
  });

  it('FT-60 have the tags and units of MicroProfile', async () => {
    const { app, definitions } = await testApp({}, [Stock]);
    interceptAs({ app, method: 'call' }, succeed, [Bulkhead()]);
    const shapes = definitions.map(({ name, tags, unit }) =>
      [name, ...Object.keys(tags!).filter((tag) => tag !== 'method'), ...(unit ? [`in ${unit}`] : [])].join(' '),
    );
    expect([...new Set(shapes)].sort()).toEqual([
      'ft.bulkhead.calls.total bulkheadResult',
      'ft.bulkhead.executionsRunning',
      'ft.bulkhead.executionsWaiting',
      'ft.bulkhead.runningDuration in nanoseconds',
      'ft.bulkhead.waitingDuration in nanoseconds',
      'ft.circuitbreaker.calls.total circuitBreakerResult',
      'ft.circuitbreaker.opened.total',
      'ft.circuitbreaker.state.current state',
      'ft.circuitbreaker.state.total state in nanoseconds',
      'ft.invocations.total fallback result',
      'ft.ratelimit.calls.total rateLimitResult',
      'ft.retry.calls.total retried retryResult',
      'ft.retry.retries.total',
      'ft.timeout.calls.total timedOut',
      'ft.timeout.executionDuration in nanoseconds',
    ]);
  });

  it('FT-65 record the wait of a call that times out in the queue', async () => {
    const { call, read } = await measured(Bulkhead(1), Timeout(100));
    await settled(Promise.all([call(hang), call(hang)]));
    expect(read('ft.bulkhead.waitingDuration')).toEqual({ '': [0, 100e6] });
  });
});
