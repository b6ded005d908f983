import { Inspectors } from '@tenon/core';
import {
  Bulkhead,
  CircuitBreaker,
  ExponentialBackoff,
  Fallback,
  FibonacciBackoff,
  faultTolerance,
  RateLimit,
  Retry,
  Timeout,
} from '@tenon/fault-tolerance';
import { describe, expect, it } from 'vitest';
import { succeed, testApp } from './support.js';

@Timeout(100)
class Stock {
  @Retry({ maxDuration: 0 })
  @ExponentialBackoff({ maxDelay: 0 })
  @CircuitBreaker()
  @RateLimit()
  @Bulkhead()
  @Fallback(succeed)
  async find() {}

  @Retry() @FibonacciBackoff() async list() {}
}

async function inspected(values: Record<string, string>, type: any = Stock) {
  const { app, logger, definitions } = await testApp(values, [type], [faultTolerance()]);
  const [find, list] = (app.all(Inspectors)[0]!.inspect() as any[]).map(({ policies }) => policies);
  return { find, list, definitions, warned: logger.warn.mock.calls.map(([{ key }]) => key) };
}

const policiesOf = async (values: Record<string, string>) => (await inspected(values)).find;

describe('keys', () => {
  it('FT-54 name each policy', async () => {
    const { find, list, warned } = await inspected({
      'Stock/find/Retry/maxRetries': '1',
      'Stock/Timeout/value': '2',
      'Stock/find/CircuitBreaker/delay': '3',
      'Stock/find/Bulkhead/value': '4',
      'Stock/find/Fallback/skipOn': 'Five',
      'Stock/find/RateLimit/value': '6',
      'Stock/find/ExponentialBackoff/factor': '7',
      'Stock/list/FibonacciBackoff/maxDelay': '8',
    });
    expect(find).toMatchObject({
      Retry: { maxRetries: 1 },
      Timeout: { value: 2 },
      CircuitBreaker: { delay: 3 },
      Bulkhead: { value: 4 },
      Fallback: { skipOn: ['Five'] },
      RateLimit: { value: 6 },
      ExponentialBackoff: { factor: 7 },
    });
    expect([list.FibonacciBackoff, warned]).toEqual([{ maxDelay: 8 }, []]);
  });

  it('FT-54 go by the declaring class or its tenonName, and one that matches nothing is a warning', async () => {
    @Bulkhead()
    class Renamed extends Stock {
      static tenonName = 'Depot';
    }
    const strays = { 'Depot/find/Retry/maxRetries': '9', 'Depot/Timeout/value': '9', 'Renamed/Bulkhead/value': '9' };
    const values = { 'Stock/find/Retry/maxRetries': '1', 'Stock/Timeout/value': '2', 'Depot/Bulkhead/value': '3' };
    const { find, list, warned, definitions } = await inspected({ ...values, ...strays }, Renamed);
    expect([find.Retry.maxRetries, find.Timeout.value, list.Bulkhead.value]).toEqual([1, 2, 3]);
    expect(warned).toEqual(Object.keys(strays));
    expect(definitions[0]!.tags!.method).toBe('Depot.find');
  });

  const times = [
    ['Retry', 'delay', 'delayUnit', 'retry.delay-unit', 1],
    ['Retry', 'maxDuration', 'durationUnit', 'retry.max-duration-unit', 1],
    ['Retry', 'jitter', 'jitterDelayUnit', 'retry.jitter-unit', 1],
    ['Timeout', 'value', 'unit', 'timeout.unit', 1],
    ['CircuitBreaker', 'delay', 'delayUnit', 'circuit-breaker.delay-unit', 1],
    ['ExponentialBackoff', 'maxDelay', 'maxDelayUnit', 'exponential-backoff.max-delay-unit', 1],
    ['RateLimit', 'window', 'windowUnit', 'rate-limit.window-unit', 1000],
    ['RateLimit', 'minSpacing', 'minSpacingUnit', 'rate-limit.min-spacing-unit', 1000],
  ] as const;

  it.each(times)('FT-55 FT-59 give the unit of %s/%s', async (policy, parameter, unitKey, alias, bareMs) => {
    const read = async (text: string, more = {}) => {
      const values = { 'FibonacciBackoff/enabled': 'false', [`${policy}/${parameter}`]: text, ...more };
      return (await policiesOf(values))[policy][parameter];
    };
    const inMinutes = { [`${policy}/${unitKey}`]: 'MINUTES' };
    expect(await read('2')).toBe(2 * bareMs);
    expect(await read('2', inMinutes)).toBe(120_000);
    expect(await read('2s', inMinutes)).toBe(2000);
    expect(await read('2', { ...inMinutes, [`smallrye.faulttolerance.global.${alias}`]: 'micros' })).toBe(0.002);
  });

  it('FT-55 know each unit, also for a number in the code', async () => {
    const units = {
      NANOS: 1e-6,
      MICROS: 1e-3,
      MILLIS: 1,
      SECONDS: 1e3,
      MINUTES: 6e4,
      HOURS: 36e5,
      HALF_DAYS: 432e5,
      DAYS: 864e5,
    };
    for (const [unit, ms] of Object.entries(units)) {
      expect((await policiesOf({ 'Timeout/unit': unit })).Timeout.value).toBe(100 * ms);
    }
    expect((await policiesOf({})).RateLimit.window).toBe(1000);
    await expect(policiesOf({ 'Timeout/unit': 'AGES' })).rejects.toThrow('"Timeout/unit" must be one of NANOS');
  });

  it('FT-59 have aliases, each of which beats the standard key of its level only', async () => {
    const ladders = {
      Retry: [
        'maxRetries',
        'smallrye.faulttolerance."Stock/find".retry.max-retries',
        'Stock/find/Retry/maxRetries',
        'smallrye.faulttolerance.global.retry.max-retries',
        'Retry/maxRetries',
      ],
      Timeout: [
        'value',
        'smallrye.faulttolerance."Stock".timeout.value',
        'Stock/Timeout/value',
        'smallrye.faulttolerance.global.timeout.value',
        'Timeout/value',
      ],
    };
    for (const [policy, [parameter, ...keys]] of Object.entries(ladders)) {
      const entries = keys.map((key, rung) => [key, `${10 + rung}`]);
      for (const rung of keys.keys()) {
        const { find, warned } = await inspected(Object.fromEntries(entries.slice(rung)));
        expect([find[policy][parameter!], warned]).toEqual([10 + rung, []]);
      }
    }
    const off = {
      'smallrye.faulttolerance."Stock".circuit-breaker.enabled': 'false',
      'Stock/CircuitBreaker/enabled': 'true',
    };
    expect(await policiesOf(off)).not.toHaveProperty('CircuitBreaker');
    const stray = 'smallrye.faulttolerance.global.retry.maxRetries';
    expect((await inspected({ [stray]: '1' })).warned).toEqual([stray]);
  });

  it('FT-59 have aliases for the two switches', async () => {
    for (const [alias, standard] of [
      ['true', 'false'],
      ['false', 'true'],
    ] as const) {
      const { find, definitions, warned } = await inspected({
        'smallrye.faulttolerance.enabled': alias,
        'smallrye.faulttolerance.metrics.enabled': alias,
        MP_Fault_Tolerance_NonFallback_Enabled: standard,
        MP_Fault_Tolerance_Metrics_Enabled: standard,
      });
      const isOn = alias === 'true';
      expect(['Retry' in find, 'Fallback' in find, definitions.length > 0, warned]).toEqual([isOn, true, isOn, []]);
    }
  });

  it('FT-47 FT-57 refuse a switch that is neither true nor false', async () => {
    await expect(policiesOf({ 'Timeout/enabled': 'flase' })).rejects.toThrow('"Timeout/enabled" must be true or false');
  });

  it('FT-55 take a type and a unit in any case, and give the unit of a Fibonacci cap', async () => {
    const { find, list } = await inspected({
      'RateLimit/type': 'rolling ',
      'FibonacciBackoff/maxDelay': '2',
      'FibonacciBackoff/maxDelayUnit': 'seconds ',
    });
    expect([find.RateLimit.type, list.FibonacciBackoff.maxDelay]).toEqual(['ROLLING', 2000]);
  });

  it('FT-54 are no warning in the dotted form under which the environment lists them', async () => {
    const { warned } = await inspected({
      'smallrye.faulttolerance."Stock/find".retry.max-retries': '1',
      'smallrye.faulttolerance..stock.find..retry.max.retries': '1',
      'smallrye.faulttolerance.global.retry.max.retries': '1',
    });
    expect(warned).toEqual(['smallrye.faulttolerance.global.retry.max.retries']);
  });
});
