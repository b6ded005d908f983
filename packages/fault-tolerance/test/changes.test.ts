import { interceptAs } from '@tenon/core';
import {
  Bulkhead,
  CircuitBreaker,
  CircuitBreakers,
  faultTolerance,
  type PolicyInterceptor,
  Timeout,
} from '@tenon/fault-tolerance';
import { expect, it } from 'vitest';
import { advance, errorOf, fail, hang, settled, succeed, testApp, useFakeTime, watch } from './support.js';

useFakeTime();

async function guarded(policies: PolicyInterceptor[], values: Record<string, string> = {}) {
  const running = await testApp(values, [], [faultTolerance()]);
  const call = interceptAs({ app: running.app, method: 'call' }, (work: () => Promise<unknown>) => work(), policies);
  const state = () => running.app.get(CircuitBreakers).state('call');
  /** Makes a call for each letter, where `x` fails. */
  async function play(outcomes: string) {
    for (const outcome of outcomes) await errorOf(call(outcome === 'x' ? fail : succeed));
    return state();
  }
  return { ...running, call, state, play };
}

it.each([
  { size: 2, ratio: 1, failuresLeft: 1 },
  { size: 3, ratio: 1, failuresLeft: 2 },
  { size: 6, ratio: 0.5, failuresLeft: 2 },
])('FT-66 keeps the latest outcomes that fit a window of $size', async ({ size, ratio, failuresLeft }) => {
  const { change, play } = await guarded([CircuitBreaker({ requestVolumeThreshold: 4, failureRatio: 1 })]);
  await play('x.xx.x');
  change({ 'CircuitBreaker/requestVolumeThreshold': `${size}`, 'CircuitBreaker/failureRatio': `${ratio}` });

  expect([await play('x'.repeat(failuresLeft - 1)), await play('x')]).toEqual(['CLOSED', 'OPEN']);
});

it('FT-66 closes a half-open breaker once its trials meet a lowered threshold', async () => {
  const { change, play, state } = await guarded([
    CircuitBreaker({ requestVolumeThreshold: 1, delay: 0, successThreshold: 5 }),
  ]);
  await play('x..');
  change({ 'CircuitBreaker/successThreshold': '3' });
  expect(state()).toBe('HALF_OPEN');
  change({ 'CircuitBreaker/successThreshold': '2' });
  expect(state()).toBe('CLOSED');
});

it('FT-66 FT-71 starts an adaptive limit afresh for a new value, and fixes it once max is gone', async () => {
  const values: Record<string, string> = { 'Bulkhead/max': '20' };
  const { call, change, metrics } = await guarded([Bulkhead(8), Timeout(100)], values);
  const limit = () => metrics('call ft.bulkhead.limit')[''];
  async function limitAfterTimeout() {
    watch(call(hang));
    await advance(100);
    return limit();
  }
  expect(await limitAfterTimeout()).toBe(6);
  change({ 'Bulkhead/value': '12' });
  expect([limit(), await limitAfterTimeout()]).toEqual([12, 9]);
  delete values['Bulkhead/max'];
  change({});
  expect([limit(), await limitAfterTimeout()]).toEqual([12, 12]);
});

it('FT-66 logs a change only for the policies that it touches', async () => {
  const { change, logger } = await guarded([Timeout(100)]);
  change({ 'server.port': '1' });
  change({ 'Timeout/value': '50' });
  change({ 'server.port': '2' });

  expect(logger.info.mock.calls).toEqual([[{ method: 'call' }, expect.any(String)]]);
});

it('FT-66 keeps the old policy when a key cannot be read any more, and logs that once', async () => {
  const [values, err] = [{ 'Timeout/valeu': '1' }, new Error('The expression cannot be expanded.')];
  const { call, change, logger } = await guarded([Timeout(100)], values);
  Object.defineProperty(values, 'Timeout/value', {
    get() {
      throw err;
    },
  });
  change({});
  change({});

  expect(await settled(call(hang))).toMatchObject({ limitMs: 100 });
  expect(logger.error.mock.calls).toEqual([[{ method: 'call', err }, expect.any(String)]]);
});
