import { faultTolerance } from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import { advance, errorOf, fail, guardOf, hang, sleep, succeed, testApp, useFakeTime, watch } from './support.js';

useFakeTime();

/** Stands in for Redis. `tell` speaks as another replica. */
function fakeShared() {
  const listeners = new Set<(openForMs: number) => void>();
  return {
    takePermit: vi.fn<() => Promise<number | undefined> | undefined>(),
    announceBreaker: vi.fn(),
    watchBreaker(_name: string, listener: (openForMs: number) => void) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    tell(openForMs: number) {
      for (const listener of listeners) listener(openForMs);
    },
  };
}

describe('a shared breaker', () => {
  function sharedBreaker() {
    const shared = fakeShared();
    return {
      shared,
      guard: guardOf({ name: 'db', shared, circuitBreaker: { requestVolumeThreshold: 1, delay: 100 } }),
    };
  }

  it('FT-72 announces each opening and a reset, and nothing else', async () => {
    const { shared, guard } = sharedBreaker();
    for (const work of [fail, fail, succeed]) {
      await errorOf(guard.run<unknown>(work));
      await advance(100);
    }
    guard.breaker!.reset();

    expect(shared.announceBreaker.mock.calls).toEqual([
      ['db', 100],
      ['db', 100],
      ['db', 0],
    ]);
  });

  it.each([
    [30, 30],
    [500, 100],
  ])('FT-72 told of %i ms more elsewhere, is open for %i ms, and does not echo that', async (told, openForMs) => {
    const { shared, guard } = sharedBreaker();
    shared.tell(told);
    expect(await errorOf(guard.run(succeed))).toMatchObject({ openForMs });
    await advance(openForMs - 1);
    shared.tell(told);
    await advance(1);

    expect([guard.breaker!.state, shared.announceBreaker.mock.calls]).toEqual(['HALF_OPEN', []]);
  });

  it('FT-72 closes when another replica resets it', async () => {
    const { shared, guard } = sharedBreaker();
    await errorOf(guard.run(fail));
    shared.tell(0);

    expect(guard.breaker!.state).toBe('CLOSED');
  });

  it('FT-72 stays shared in an app that lists its guard', async () => {
    const { shared, guard } = sharedBreaker();
    await testApp({}, [], [faultTolerance({ guards: [guard] })]);
    shared.tell(30);

    expect(guard.breaker!.state).toBe('OPEN');
  });
});

describe('a shared rate limit', () => {
  function sharedLimit() {
    const shared = fakeShared();
    const guard = guardOf({ name: 'search', shared, rateLimit: { value: 1, window: 1000 }, timeout: 100 });
    return { shared, guard, call: () => guard.run(succeed).catch((error) => error.retryAfterMs) };
  }

  it("FT-72 goes by the store's answer, whatever the local count says", async () => {
    const { shared, call } = sharedLimit();
    shared.takePermit.mockResolvedValueOnce(70).mockResolvedValueOnce(0);

    expect([await call(), await call()]).toEqual([70, 'ok']);
    expect(shared.takePermit).toHaveBeenCalledWith('search', expect.objectContaining({ value: 1, window: 1000 }));
  });

  it('FT-72 goes by the local count of all calls when the store gives no answer', async () => {
    const { shared, call } = sharedLimit();
    shared.takePermit.mockResolvedValueOnce(0).mockResolvedValueOnce(undefined).mockReturnValue(undefined);
    expect([await call(), await call(), await call()]).toEqual(['ok', 1000, 1000]);
    await advance(1000);
    expect(await call()).toBe('ok');
  });

  it('FT-72 FT-8 does not time the wait for the store, and lets the caller leave it', async () => {
    const { shared, guard } = sharedLimit();
    shared.takePermit.mockReturnValueOnce(sleep(50).then(() => 0)).mockReturnValueOnce(hang());
    const caller = new AbortController();
    const calls = [watch(guard.run(() => sleep(99).then(succeed))), watch(guard.run(succeed, caller))];
    caller.abort('gone');
    await advance(149);

    expect(calls).toEqual([{ value: 'ok' }, { error: 'gone' }]);
  });
});
