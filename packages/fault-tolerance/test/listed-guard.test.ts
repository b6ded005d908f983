import { adopt, createApp, Inspectors, intercept } from '@tenon/core';
import { ApplyGuard, CircuitBreakers, Fallback, faultTolerance, type Guard } from '@tenon/fault-tolerance';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { errorOf, fail, guardOf, succeed, testApp } from './support.js';

function serviceOf(guard: Guard<unknown>) {
  class Service {
    @ApplyGuard(guard) async find() {
      return fail();
    }

    @ApplyGuard(guard) @Fallback(() => 'own') async orElse() {
      return fail();
    }
  }
  return Service;
}

const retrying = () => guardOf({ name: 'db', retry: { maxRetries: 1, jitter: 0 } });
const listing = (guard: Guard<unknown>, values = {}) => testApp(values, [], [faultTolerance({ guards: [guard] })]);
const retriesOf = (app: Awaited<ReturnType<typeof listing>>, method: string) =>
  app.metrics(`${method} ft.retry.retries.total`)[''];

describe('a listed guard, applied outside its app', () => {
  it('FT-80 gives the app the metrics and events of a plain object and of a function', async () => {
    const guard = retrying();
    const listed = await listing(guard, { 'db/Retry/maxRetries': '2' });
    const [onBus, onGuard] = [vi.fn(), vi.fn()];
    listed.app.events.on('ft.retry', onBus);
    guard.on('ft.retry', onGuard);
    await errorOf(new (serviceOf(guard))().find());
    await errorOf(intercept(fail, ApplyGuard(guard))());
    expect([retriesOf(listed, 'Service.find'), retriesOf(listed, 'fail')]).toEqual([2, 2]);
    for (const listener of [onBus, onGuard]) {
      expect(listener.mock.calls.map(([{ method }]) => method)).toEqual([
        'Service.find',
        'Service.find',
        'fail',
        'fail',
      ]);
    }
  });

  it('FT-80 follows whichever app lists the guard now, also if the first call came before', async () => {
    const guard = retrying();
    const service = new (serviceOf(guard))();
    await errorOf(service.find());
    const first = await listing(guard);
    await errorOf(service.find());
    await first.app.stop();
    await errorOf(service.find());
    const second = await listing(guard, { 'db/Retry/maxRetries': '3' });
    await errorOf(service.find());
    expect([retriesOf(first, 'Service.find'), retriesOf(second, 'Service.find')]).toEqual([1, 3]);
  });

  it('FT-80 shows each method once to the inspector and to CircuitBreakers', async () => {
    const guard = guardOf({ name: 'db', circuitBreaker: { requestVolumeThreshold: 1 } });
    const { app, make } = await listing(guard);
    const Service = serviceOf(guard);
    for (let round = 0; round < 3; round++) await intercept(succeed, ApplyGuard(guard))();
    await errorOf(new Service().find());
    expect(app.get(CircuitBreakers).state('Service.find')).toBe('OPEN');
    make(Service);
    const rows = app.all(Inspectors)[0]!.inspect() as { method: string }[];
    expect(rows.map(({ method }) => method).sort()).toEqual(['Service.find', 'Service.orElse', 'db', 'succeed']);
  });

  it("FT-80 leaves the method's own Fallback as it is written", async () => {
    const guard = retrying();
    const listed = await listing(guard, { 'Fallback/enabled': 'false' });
    expect(await new (serviceOf(guard))().orElse()).toBe('own');
    expect(retriesOf(listed, 'Service.orElse')).toBe(1);
  });

  it("FT-80 takes the metrics of another app's object only if that app has no meter", async () => {
    const guard = retrying();
    const Service = serviceOf(guard);
    const [listed, measured, bare] = [await listing(guard), await testApp(), createApp()];
    onTestFinished(() => bare.stop());
    await bare.start();
    await errorOf(measured.make(Service).find());
    expect([retriesOf(listed, 'Service.find'), retriesOf(measured, 'Service.find')]).toEqual([undefined, 1]);
    const onOwnBus = vi.fn();
    bare.events.on('ft.retry', onOwnBus);
    await errorOf(adopt(bare, new Service()).find());
    expect([retriesOf(listed, 'Service.find'), onOwnBus.mock.calls.length]).toEqual([1, 1]);
  });
});
