import {
  BulkheadError,
  CircuitBreakerOpenError,
  type Guard,
  RateLimitError,
  TimeoutError,
} from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import {
  advance,
  Broken,
  errorOf,
  fail,
  guardOf,
  hang,
  settled,
  sleep,
  succeed,
  useFakeTime,
  VeryBroken,
  watch,
} from './support.js';

useFakeTime();

/** Makes a call for each letter, where `x` fails. */
async function play(guard: Guard, outcomes: string) {
  for (const outcome of outcomes) await errorOf(guard.run(outcome === 'x' ? fail : succeed));
  return guard.breaker!.state;
}

describe('CircuitBreaker', () => {
  it('FT-25 counts skipped and unlisted errors as successes, and passes them on', async () => {
    const guard = guardOf({
      circuitBreaker: { requestVolumeThreshold: 4, failureRatio: 0.25, failOn: [Broken], skipOn: [VeryBroken] },
    });
    for (const error of [new VeryBroken(), new TypeError(), new VeryBroken(), new TypeError()]) {
      expect(await errorOf(guard.run(() => Promise.reject(error)))).toBe(error);
    }
    expect(guard.breaker!.state).toBe('CLOSED');
    expect(await play(guard, 'x')).toBe('OPEN');
  });

  it('FT-26 judges only a full window of the latest outcomes, however old', async () => {
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 4, failureRatio: 0.75 } });
    expect(await play(guard, 'xx..x.x')).toBe('CLOSED');
    guard.breaker!.reset();
    watch(guard.run(() => sleep(1e9).then(fail)));
    expect(await play(guard, 'xxx')).toBe('CLOSED');
    await advance(1e9);
    expect(guard.breaker!.state).toBe('OPEN');
  });

  it('FT-26 FT-33 forgets outcomes in the order in which they came, and announces no reset that changes nothing', async () => {
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 3, failureRatio: 0.6 } });
    const heard = vi.fn();
    guard.on('ft.breaker', heard);
    expect(await play(guard, '.x..x..x..x')).toBe('CLOSED');
    guard.breaker!.reset();
    expect(heard).not.toHaveBeenCalled();
  });

  it('FT-27 opens exactly at the ratio, even on a success', async () => {
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 100, failureRatio: 0.07 } });
    expect(await play(guard, 'x'.repeat(7).padEnd(99, '.'))).toBe('CLOSED');
    expect(await guard.run(succeed)).toBe('ok');
    expect(guard.breaker!.state).toBe('OPEN');
    expect(await play(guardOf({ circuitBreaker: { requestVolumeThreshold: 2, failureRatio: 0 } }), '..')).toBe('OPEN');
  });

  it('FT-28 FT-29 refuses calls while open, and is half-open after the delay with no call made', async () => {
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 1, delay: 2000 } });
    const states: string[] = [];
    guard.on('ft.breaker', ({ state }) => states.push(state));
    await play(guard, 'x');
    await advance(1999);
    const work = vi.fn();
    expect(await errorOf(guard.run(work))).toMatchObject({ code: 'TENON_FT_CIRCUIT_OPEN', openForMs: 1 });
    expect(work).not.toHaveBeenCalled();
    await advance(1);
    expect(states).toEqual(['OPEN', 'HALF_OPEN']);
    expect(await play(guardOf({ circuitBreaker: { requestVolumeThreshold: 1, delay: 0 } }), 'x')).toBe('HALF_OPEN');
  });

  it('FT-30 admits a fixed number of trials, which close or reopen it', async () => {
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 1, delay: 100, successThreshold: 2 } });
    await play(guard, 'x');
    await advance(100);
    expect(await play(guard, '.x')).toBe('OPEN');
    await advance(99);
    expect(guard.breaker!.state).toBe('OPEN');
    await advance(1);
    expect(await play(guard, '.')).toBe('HALF_OPEN');
    watch(guard.run(() => sleep(10)));
    const refusal = await errorOf(guard.run(succeed));
    expect(refusal).toBeInstanceOf(CircuitBreakerOpenError);
    expect([refusal.openForMs, refusal.httpProblem.headers]).toEqual([undefined, undefined]);
    await advance(10);
    expect(guard.breaker!.state).toBe('CLOSED');
  });

  it('FT-31 forgets all at a change of state, and takes a skipped error for a good trial', async () => {
    const guard = guardOf({ circuitBreaker: { requestVolumeThreshold: 2, delay: 100, skipOn: [TypeError] } });
    watch(guard.run(() => sleep(200).then(fail)));
    await play(guard, 'xx');
    await advance(100);
    await errorOf(guard.run(() => Promise.reject(new TypeError())));
    await advance(100);
    expect(await play(guard, 'x')).toBe('CLOSED');
    expect(await play(guard, 'x')).toBe('OPEN');
  });

  it("FT-32 records each retry, is retried itself, and counts the other policies' errors", async () => {
    const guard = guardOf({
      retry: { maxRetries: 9, delay: 100, jitter: 0 },
      circuitBreaker: { requestVolumeThreshold: 2, delay: 250 },
    });
    expect(await settled(guard.run<unknown>(({ attempt }) => (attempt <= 2 ? fail() : attempt)))).toBe(5);

    const inner = [
      [{ timeout: 10 }, TimeoutError],
      [{ bulkhead: { value: 1, waitingTaskQueue: 0 } }, BulkheadError],
      [{ rateLimit: 1 }, RateLimitError],
    ] as const;
    for (const [policy, type] of inner) {
      const guard = guardOf({ ...policy, circuitBreaker: { requestVolumeThreshold: 1 } });
      const [, second] = [watch(guard.run(hang)), watch(guard.run(hang))];
      await advance(10);
      expect(second.error).toBeInstanceOf(type);
      expect(guard.breaker!.state).toBe('OPEN');
    }
  });
});
