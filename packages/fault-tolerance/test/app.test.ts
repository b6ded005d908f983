import { currentContext, Inspectors, interceptAs, withContext } from '@tenon/core';
import {
  Bulkhead,
  CircuitBreaker,
  CircuitBreakers,
  Fallback,
  faultTolerance,
  RateLimit,
  Retry,
  Timeout,
} from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import {
  advance,
  errorOf,
  fail,
  guardOf,
  hang,
  settled,
  sleep,
  succeed,
  testApp,
  useFakeTime,
  VeryBroken,
  watch,
} from './support.js';

useFakeTime();

@Timeout(100)
class Stock {
  @Retry() @CircuitBreaker({ name: 'stock' }) @RateLimit() @Fallback(succeed) async find() {}
}

async function policiesOf(values: Record<string, string>) {
  const { app } = await testApp(values, [Stock], [faultTolerance()]);
  return (app.all(Inspectors)[0]!.inspect() as any)[0].policies;
}

describe('settings', () => {
  it('FT-10 FT-24 have the defaults of MicroProfile', async () => {
    expect(await policiesOf({})).toMatchObject({
      Retry: { maxRetries: 3, delay: 0, maxDuration: 180_000, jitter: 200, retryOn: 'everything', abortOn: [] },
      CircuitBreaker: {
        requestVolumeThreshold: 20,
        failureRatio: 0.5,
        delay: 5000,
        successThreshold: 1,
        failOn: 'everything',
        skipOn: [],
        state: 'CLOSED',
      },
    });
  });

  it('FT-52 come from the most specific key, for each parameter', async () => {
    const global = { 'Retry/maxRetries': '5', 'Retry/delay': '7', 'Timeout/value': '2s' };
    expect(await policiesOf(global)).toMatchObject({ Retry: { maxRetries: 5, delay: 7 }, Timeout: { value: 2000 } });
    const specific = { ...global, 'Stock/find/Retry/maxRetries': '9', 'Stock/Timeout/value': '30' };
    expect(await policiesOf(specific)).toMatchObject({
      Retry: { maxRetries: 9, delay: 7, jitter: 200 },
      Timeout: { value: 30 },
    });
  });

  it('FT-53 ignore a key at the wrong level, and add no policy', async () => {
    const values = {
      'Stock/Retry/maxRetries': '9',
      'Stock/find/Timeout/value': '9',
      'Bulkhead/value': '1',
      'Bulkhead/enabled': 'true',
    };
    expect(await policiesOf(values)).toEqual(await policiesOf({}));
  });

  it('FT-56 replace error lists, by class name, and the fallback method', async () => {
    class Service {
      @Fallback({ fallbackMethod: 'one', applyOn: [TypeError] }) async call(error: Error): Promise<unknown> {
        throw error;
      }
      one = () => 1;
      two() {
        return 2;
      }
    }
    const { make } = await testApp({ 'Fallback/applyOn': 'RangeError, Broken', 'Fallback/fallbackMethod': 'two' });
    expect(await make(Service).call(new VeryBroken())).toBe(2);
    await expect(make(Service).call(new TypeError())).rejects.toBeInstanceOf(TypeError);
    for (const odd of [null, undefined, 'Broken', Object.create(Object.create(null))])
      expect(await errorOf(make(Service).call(odd))).toBe(odd);
  });

  it('FT-57 FT-58 switch policies off and on', async () => {
    const enabled = async (values: Record<string, string>) => Object.keys(await policiesOf(values));
    const none = { MP_Fault_Tolerance_NonFallback_Enabled: 'false' };
    expect(await enabled(none)).toEqual(['Fallback']);
    expect(await enabled({ ...none, 'Retry/enabled': 'true', 'Stock/Fallback/enabled': 'false' })).toEqual(['Retry']);
    expect(await enabled({ 'Timeout/enabled': 'false', 'Stock/Timeout/enabled': 'true' })).toContain('Timeout');
    expect(await enabled({ 'Stock/Timeout/enabled': 'true', 'Stock/find/Timeout/enabled': 'false' })).not.toContain(
      'Timeout',
    );
    const { app, definitions } = await testApp(none);
    expect(await settled(interceptAs({ app, method: 'slow' }, () => sleep(50).then(succeed), [Timeout(1)])())).toBe(
      'ok',
    );
    expect(definitions).toEqual([]);
  });

  it('FT-66 apply a change to later calls, and keep the old policy if the new is invalid', async () => {
    const { app, change, logger } = await testApp();
    const list = interceptAs({ app, owner: 'employees', method: 'list' }, hang, [Timeout(500)]);
    const before = list();
    change({ 'employees/list/Timeout/value': '50' });
    const after = list();
    change({ 'employees/list/Timeout/value': '-1' });
    const errors = await settled(Promise.all([before, after, list()].map(errorOf)));
    expect(errors.map(({ limitMs }: any) => limitMs)).toEqual([500, 50, 50]);
    expect(logger.error.mock.calls).toEqual([
      [{ method: 'employees.list', problems: [expect.stringContaining('Timeout/value')] }, expect.any(String)],
    ]);
  });

  it('FT-66 carry breaker state and bulkhead occupancy over a change', async () => {
    const { app, change, metrics } = await testApp();
    const call = interceptAs({ app, method: 'call' }, (work: () => Promise<unknown>) => work(), [
      CircuitBreaker(),
      Bulkhead(1),
    ]);
    await errorOf(call(fail));
    for (const _ of [1, 2, 3]) watch(call(() => sleep(10).then(fail)));
    change({ 'Bulkhead/value': '2', 'CircuitBreaker/requestVolumeThreshold': '4' });
    expect(metrics('call ft.bulkhead.executions')).toEqual({ Running: 2, Waiting: 1 });
    await advance(20);
    change({ 'CircuitBreaker/delay': '100' });
    expect(await errorOf(call(succeed))).toMatchObject({ openForMs: 100 });
  });
});

describe('an app', () => {
  it("hears what happens in each caller's context, and logs a breaker's changes", async () => {
    const { app, logger } = await testApp();
    const policies = [
      Timeout(500),
      Retry({ maxRetries: 1, jitter: 0 }),
      CircuitBreaker({ requestVolumeThreshold: 1 }),
      Fallback(succeed),
    ];
    const list = interceptAs({ app, owner: 'employees', method: 'list' }, hang, policies);
    const heard: Record<string, string[]> = { a: [], b: [] };
    app.events.onAny((name) => heard[currentContext().headers?.from ?? '']?.push(name));
    for (const from of ['a', 'b']) withContext({ headers: { from } }, list);
    await advance(600);
    expect(heard).toEqual({
      a: ['ft.timeout', 'ft.breaker', 'ft.retry', 'ft.rejected', 'ft.fallback'],
      b: ['ft.timeout', 'ft.retry', 'ft.rejected', 'ft.fallback'],
    });
    expect(logger.warn.mock.calls).toEqual([
      [{ method: 'employees.list', state: 'OPEN', previous: 'CLOSED' }, 'A circuit breaker opened'],
    ]);
    await app.stop();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('FT-33 lets maintenance read, hear and reset breakers', async () => {
    class Service {
      @CircuitBreaker({ requestVolumeThreshold: 1, name: 'db' }) async named() {
        await fail();
      }
      @CircuitBreaker({ requestVolumeThreshold: 1 }) async unnamed() {
        await fail();
      }
    }
    const { app, make } = await testApp({}, [Service], [faultTolerance()]);
    const breakers = app.get(CircuitBreakers);
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 1 } });
    const heard: string[] = [];
    breakers.onChange('db', (state) => heard.push(state));
    const breakAll = () => Promise.allSettled([make(Service).named(), make(Service).unnamed(), guard.run(fail)]);
    const states = () => [breakers.state('db'), breakers.state('Service.unnamed'), guard.breaker!.state];
    await breakAll();
    breakers.reset('db');
    expect(states()).toEqual(['CLOSED', 'OPEN', 'OPEN']);
    await breakAll();
    breakers.resetAll();
    expect(states()).toEqual(['CLOSED', 'CLOSED', 'OPEN']);
    expect(heard).toEqual(['OPEN', 'CLOSED', 'OPEN', 'CLOSED']);
    expect(() => breakers.state('other')).toThrow('The app has: db, Service.unnamed');
    expect(() => interceptAs({ app, method: 'twin' }, fail, [CircuitBreaker({ name: 'db' })])).toThrow('is taken');
  });

  it('warns once of each key that matches no policy', async () => {
    const values = { 'Stock/find/Retry/delay': '1', 'Stock/Retry/delay': '1', 'stock/mp-rest/url': 'x' };
    const { logger, change } = await testApp(values, [Stock], [faultTolerance()]);
    change({ 'Timeout/valeu': '1' });
    expect(logger.warn.mock.calls.map(([{ key }]) => key)).toEqual(['Stock/Retry/delay', 'Timeout/valeu']);
  });

  it('keeps one state for an endpoint that is bound twice', async () => {
    const { app } = await testApp();
    const policies = [RateLimit(1)];
    const bind = () => interceptAs({ app, owner: 'employees', method: 'list' }, succeed, policies);
    await bind()();
    expect(await errorOf(bind()())).toMatchObject({ code: 'TENON_FT_RATE_LIMITED' });
  });
});
