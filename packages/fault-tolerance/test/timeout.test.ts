import { getEventListeners } from 'node:events';
import { type CallLimit, currentContext, intercept, withContext } from '@tenon/core';
import { Timeout, TimeoutError } from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import {
  advance,
  Broken,
  errorOf,
  fail,
  gate,
  guardOf,
  hang,
  settled,
  sleep,
  succeed,
  useFakeTime,
  watch,
} from './support.js';

useFakeTime();

const touchy = { requestVolumeThreshold: 1, failureRatio: 1 };

describe('Timeout', () => {
  it('FT-19 defaults to a second, is off at 0, and passes on what settles in time', async () => {
    const guard = guardOf({ timeout: {} });
    expect(await settled(guard.run(() => sleep(999).then(succeed)))).toBe('ok');
    expect(await settled(guard.run(() => sleep(999).then(fail)))).toBeInstanceOf(Broken);
    expect(await settled(guard.run(hang))).toMatchObject({ code: 'TENON_FT_TIMEOUT', limitMs: 1000 });
    expect(await settled(guardOf({ timeout: 0 }).run(() => sleep(1e6).then(succeed)))).toBe('ok');
  });

  it('FT-20 ends only the attempt that is late, at its deadline, and aborts its signal', async () => {
    const guard = guardOf({ timeout: 500 });
    const signals: AbortSignal[] = [];
    const start = () => watch(guard.run(({ signal }) => sleep(signals.push(signal) * 1000).then(fail)));
    const first = start();
    await advance(499);
    const second = start();
    expect(first).toEqual({});
    await advance(1);
    expect(first.error).toBeInstanceOf(TimeoutError);
    expect(signals[0]!.reason).toBe(first.error);
    expect([second, signals[1]!.aborted]).toEqual([{}, false]);
    await advance(5000);
    expect(second.error).toBeInstanceOf(TimeoutError);
  });

  it('FT-21 times out an attempt that settles late, though the timer has not fired', async () => {
    const guard = guardOf({ timeout: 500 });
    const block = (ms: number) => vi.spyOn(performance, 'now').mockReturnValue(performance.now() + ms);
    expect(await errorOf(guard.run(() => void block(500)))).toBeInstanceOf(TimeoutError);
    // Another service that knows our deadline may give up a fraction of a millisecond before it.
    for (const ms of [500, 499.5]) {
      const error = await errorOf(guard.run(() => block(ms) && fail()));
      expect(error).toBeInstanceOf(TimeoutError);
      expect(error.cause).toBeInstanceOf(Broken);
    }
  });

  it('FT-22 gives each retry a new timer and signal, and does not time the wait', async () => {
    const signals: AbortSignal[] = [];
    const guard = guardOf({ timeout: 100, retry: { delay: 300, jitter: 0 } });
    const outcome = watch(guard.run(({ signal }) => (signals.push(signal) === 1 ? hang() : sleep(99).then(succeed))));
    await advance(499);
    expect(outcome).toEqual({ value: 'ok' });
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  });

  it('keeps one timer for many calls and none after them, and makes no signal unasked', async () => {
    const controllers = vi.spyOn(globalThis, 'AbortController');
    const { promise, resolve } = gate();
    const inner = intercept(() => promise, Timeout(100));
    const outer = intercept(() => inner(), Timeout(500));
    const calls = Promise.all(Array.from({ length: 50 }, outer));
    await advance();
    // The outer Timeout, the inner one, and the deadline that the inner inherits.
    expect(vi.getTimerCount()).toBe(3);
    resolve();
    await calls;
    expect(vi.getTimerCount()).toBe(0);
    expect(controllers).not.toHaveBeenCalled();
  });

  it('notices fake time that is advanced in the tick of the call', async () => {
    const call = errorOf(guardOf({ timeout: 100 }).run(hang));
    vi.advanceTimersByTime(100);
    expect(await call).toBeInstanceOf(TimeoutError);
  });

  it('shows its deadline and signal in the call context while the work runs', async () => {
    let limit: CallLimit | undefined;
    const work = async () => {
      limit = currentContext().limit;
      await sleep(900);
    };
    const outcome = watch(intercept(work, Timeout(500))());
    expect(limit!.deadline).toBe(performance.now() + 500);
    await advance(500);
    expect(limit!.signal!.reason).toBe(outcome.error);
    await advance(400);
    expect([limit!.deadline, limit!.signal]).toEqual([undefined, undefined]);
  });
});

describe("the caller's signal and deadline", () => {
  it('FT-8 ends the call at once, with no retry, fallback or breaker record', async () => {
    const fallback = vi.fn();
    const guard = guardOf({ retry: {}, circuitBreaker: touchy, bulkhead: 1, fallback });
    const caller = new AbortController();
    const work = vi.fn(({ signal }) => sleep(100).then(() => signal.reason));
    const calls = [1, 2].map(() => watch(guard.run(work, caller)));
    caller.abort('gone');
    await advance();
    expect(calls).toEqual([{ error: 'gone' }, { error: 'gone' }]);
    expect(await errorOf(guard.run(work, caller))).toBe('gone');
    await advance(1000);
    expect(work.mock.settledResults).toEqual([{ type: 'fulfilled', value: 'gone' }]);
    expect(fallback).not.toHaveBeenCalled();
    expect(guard.breaker!.state).toBe('CLOSED');
  });

  it('FT-8 frees a trial slot, and cuts a retry wait or a fallback short', async () => {
    const breaking = guardOf({ circuitBreaker: { ...touchy, delay: 0 } });
    await errorOf(breaking.run(fail));
    const caller = new AbortController();
    const calls = [
      breaking.run(hang, caller),
      guardOf({ retry: { delay: 1000 } }).run(fail, caller),
      guardOf({ fallback: hang }).run(fail, caller),
    ].map(errorOf);
    await advance(10);
    caller.abort('gone');
    expect(await Promise.all(calls)).toEqual(['gone', 'gone', 'gone']);
    expect(await breaking.run(succeed)).toBe('ok');
    expect(vi.getTimerCount()).toBe(0);
  });

  it('FT-76 puts one listener on a shared signal, and leaves none', async () => {
    const { signal } = new AbortController();
    const guard = guardOf({ timeout: 100 });
    const calls = Promise.all(Array.from({ length: 50 }, () => guard.run(succeed, { signal })));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await calls;
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });

  const within = <T>(ms: number, remote: boolean, work: () => T) =>
    withContext({ limit: { deadline: performance.now() + ms, remote } }, work);

  it('FT-67 inherits a deadline, which a Timeout can only shorten', async () => {
    const timeLeft = (timeout: number) => guardOf({ timeout }).run(({ deadline }) => deadline! - performance.now());
    expect(await within(200, false, () => timeLeft(500))).toBe(200);
    expect(await within(200, false, () => timeLeft(50))).toBe(50);
    expect(await intercept(() => timeLeft(500), Timeout(70))()).toBe(70);
  });

  it('FT-67 starts neither work nor a retry that is too late', async () => {
    const work = vi.fn(fail);
    const guard = guardOf({ retry: { delay: 150, jitter: 0 } });
    expect(await errorOf(within(0, false, () => guard.run(work)))).toBeInstanceOf(TimeoutError);
    expect(work).not.toHaveBeenCalled();
    const outcome = watch(within(200, false, () => guard.run(work)));
    await advance(150);
    expect(outcome.error).toBeInstanceOf(Broken);
    expect(work).toHaveBeenCalledTimes(2);
  });

  it("FT-67 counts a local deadline against a breaker, but not a remote caller's", async () => {
    const guard = guardOf({ timeout: 500, circuitBreaker: touchy, fallback: (error) => ({ after: error }) });
    const remote = watch(within(200, true, () => guard.run(hang)));
    await advance(200);
    expect(remote.error).toBeInstanceOf(TimeoutError);
    expect(guard.breaker!.state).toBe('CLOSED');
    const local = watch(within(200, false, () => guard.run(hang)));
    await advance(200);
    expect(local.value).toEqual({ after: expect.any(TimeoutError) });
    expect(guard.breaker!.state).toBe('OPEN');

    const inner = guardOf({ circuitBreaker: touchy });
    watch(intercept(() => inner.run(hang), Timeout(100))());
    await advance(100);
    expect(inner.breaker!.state).toBe('OPEN');
  });

  it('FT-44 lets a fallback answer after the deadline, but only with what it has at hand', async () => {
    const remote = vi.fn(succeed);
    const after = (fallback: () => unknown) => watch(within(200, false, () => guardOf({ fallback }).run(hang)));
    const outcomes = [after(succeed), after(() => sleep(50).then(succeed)), after(() => guardOf({}).run(remote))];
    await advance(201);
    const timedOut = { error: expect.any(TimeoutError) };
    expect(outcomes).toEqual([{ value: 'ok' }, timedOut, timedOut]);
    expect(remote).not.toHaveBeenCalled();

    const started = watch(within(200, false, () => guardOf({ fallback: hang }).run(fail)));
    await advance(199);
    expect(started).toEqual({});
    await advance(1);
    expect(started).toEqual(timedOut);
  });

  it('follows the signal of the call context', async () => {
    const caller = new AbortController();
    const call = withContext({ limit: { signal: caller.signal } }, intercept(hang, Timeout(500)));
    caller.abort('gone');
    expect(await errorOf(call)).toBe('gone');
  });
});
