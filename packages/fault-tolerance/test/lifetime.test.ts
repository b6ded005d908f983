import { getEventListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { advance, errorOf, fail, gate, guardOf, hang, succeed, watch } from './support.js';

const liveTimers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;

/** How many more timers hold the process after `work` than before. Only ticks pass, so no other timer can interfere. */
async function timersAddedBy(work: () => unknown) {
  const before = liveTimers();
  await work();
  for (const _ of [1, 2]) await new Promise((resolve) => process.nextTick(resolve));
  return liveTimers() - before;
}

it('FT-9 keeps the process alive for a call that waits, but not for an idle guard', async () => {
  const caller = new AbortController();
  expect(await timersAddedBy(() => watch(guardOf({ timeout: '1h' }).run(hang, caller)))).toBe(1);
  expect(await timersAddedBy(() => watch(guardOf({ retry: { delay: '1m' } }).run(fail, caller)))).toBe(1);
  expect(await timersAddedBy(() => caller.abort())).toBe(-2);
  expect(getEventListeners(caller.signal, 'abort')).toEqual([]);

  const circuitBreaker = { requestVolumeThreshold: 2, delay: '1h' };
  const idle = guardOf({ circuitBreaker, timeout: '1h', hedge: { delay: '1h' }, rateLimit: {}, bulkhead: { max: 20 } });
  expect(await timersAddedBy(() => Promise.allSettled([idle.run(succeed), idle.run(fail)]))).toBe(0);
  expect(idle.breaker!.state).toBe('OPEN');
});

it('FT-9 leaves no unhandled rejection when abandoned work fails late', async () => {
  const unhandled = vi.fn();
  process.on('unhandledRejection', unhandled);
  onTestFinished(() => void process.off('unhandledRejection', unhandled));
  const { promise, resolve } = gate();
  const late = () => promise.then(fail);
  const caller = new AbortController();
  const calls = [
    guardOf({ timeout: 1 }).run(late),
    guardOf({ hedge: { delay: 1 } }).run(({ attempt }) => (attempt === 1 ? late() : 'hedged')),
    guardOf({}).run(late, caller),
    guardOf({ fallback: late }).run(fail, caller),
  ].map(errorOf);
  await nextTurn();
  caller.abort('gone');
  expect(await Promise.all(calls)).toEqual([expect.objectContaining({ limitMs: 1 }), 'hedged', 'gone', 'gone']);
  resolve();
  await nextTurn();
  expect(unhandled).not.toHaveBeenCalled();
});

it('FT-9 takes milliseconds or text, and does not heed the wall clock', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const breaking = guardOf({ circuitBreaker: { requestVolumeThreshold: 1, delay: '2s' } });
  await errorOf(breaking.run(fail));
  const calls = [2000, '2000ms', '2s', 'PT2S'].map((timeout) => watch(guardOf({ timeout }).run(hang)));
  vi.setSystemTime(Date.now() + 1e9);
  await advance(1999);
  expect([calls, breaking.breaker!.state]).toEqual([[{}, {}, {}, {}], 'OPEN']);
  vi.setSystemTime(0);
  await advance(1);
  expect([calls.map(({ error }) => error.limitMs), breaking.breaker!.state]).toEqual([
    Array(4).fill(2000),
    'HALF_OPEN',
  ]);
});

it('FT-9 lets the timer of a Timeout idle without holding the process, and holds it again for the next call', async () => {
  const [guard, caller] = [guardOf({ timeout: '50s' }), new AbortController()];
  expect(await timersAddedBy(() => guard.run(succeed))).toBe(0);
  expect(await timersAddedBy(() => watch(guard.run(hang, caller)))).toBe(1);
  expect(await timersAddedBy(() => caller.abort())).toBe(-1);
});

it('times out under fake timers after a call under real ones, and the other way round', async () => {
  const guard = guardOf({ timeout: 20 });
  await guard.run(succeed).catch(() => {});
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const faked = watch(guard.run(hang));
  await advance(20);
  expect(faked.error.limitMs).toBe(20);
  await guard.run(succeed);
  expect(vi.getTimerCount()).toBe(0);
  vi.useRealTimers();
  expect((await errorOf(guard.run(hang))).limitMs).toBe(20);
});

it('does not leave a call under fake timers to the real timer that is idling', async () => {
  const guard = guardOf({ timeout: '50s' });
  await guard.run(succeed);
  const realNow = performance.now();
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  await advance(realNow + 1000);
  const call = watch(guard.run(hang));
  await advance(50_001);
  expect(call.error.limitMs).toBe(50_000);
});
