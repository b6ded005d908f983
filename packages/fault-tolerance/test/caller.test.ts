import { type CallLimit, currentContext, intercept, interceptAs, withContext } from '@tenon/core';
import { Fallback, Hedge, Timeout, TimeoutError } from '@tenon/fault-tolerance';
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
  testApp,
  useFakeTime,
  watch,
} from './support.js';

useFakeTime();

const touchy = { requestVolumeThreshold: 1 };
const within = <T>(ms: number, work: () => T, more: CallLimit = {}) =>
  withContext({ limit: { deadline: performance.now() + ms, ...more } }, work);
/** Lets time pass with no timer firing, as when the event loop is busy. */
const block = (ms: number) => vi.spyOn(performance, 'now').mockReturnValue(performance.now() + ms);

describe('an abort', () => {
  it('FT-8 through the call context reaches nested guards, with no fallback or breaker record', async () => {
    const [caller, fallback] = [new AbortController(), vi.fn()];
    const inner = guardOf({ circuitBreaker: touchy, fallback });
    const innerCall = vi.fn(() => inner.run(hang));
    watch(withContext({ limit: { signal: caller.signal } }, intercept(innerCall, Timeout(500))));
    caller.abort('gone');
    await advance();

    expect(innerCall.mock.settledResults).toEqual([{ type: 'rejected', value: 'gone' }]);
    expect([inner.breaker!.state, fallback.mock.calls]).toEqual(['CLOSED', []]);
  });

  it('FT-8 keeps abandoned work from starting a nested call', async () => {
    const [caller, nested] = [new AbortController(), vi.fn()];
    const work = vi.fn(() => sleep(10).then(() => guardOf({}).run(nested)));
    watch(withContext({ limit: { signal: caller.signal } }, intercept(work, Timeout(500))));
    caller.abort('gone');
    await advance(10);

    expect([work.mock.settledResults, nested.mock.calls]).toEqual([[{ type: 'rejected', value: 'gone' }], []]);
  });

  it("FT-8 FT-9 is heard through a limit's onAbort, which is left when the call ends", async () => {
    const listeners = new Set<(reason: unknown) => void>();
    const limit: CallLimit = {
      onAbort(listener) {
        listeners.add(listener);
        return () => void listeners.delete(listener);
      },
    };
    await withContext({ limit }, () => guardOf({}).run(succeed));
    expect(listeners.size).toBe(0);
    const call = watch(withContext({ limit }, () => guardOf({}).run(hang)));
    for (const listener of listeners) listener('gone');
    await advance();

    expect(call).toEqual({ error: 'gone' });
  });

  it('FT-8 still reaches a call after another with the same signal has ended', async () => {
    const [caller, guard] = [new AbortController(), guardOf({})];
    const waiting = watch(guard.run(hang, caller));
    await guard.run(succeed, caller);
    caller.abort('gone');
    await advance();

    expect(waiting).toEqual({ error: 'gone' });
  });

  it('FT-8 reaches a signal that was read several times, but not that of a nested call that is over', async () => {
    const signals: AbortSignal[] = [];
    const outer = async () => {
      await guardOf({}).run(({ signal }) => signals.push(signal));
      await guardOf({}).run((attempt) => signals.push(attempt.signal, attempt.signal) && hang());
    };
    await settled(intercept(outer, Timeout(100))());

    expect(signals.map(({ aborted }) => aborted)).toEqual([false, true, true]);
  });

  it('FT-8 FT-35 of one call, queued or just admitted, leaves the queue as it was', async () => {
    const guard = guardOf({ bulkhead: { value: 1, waitingTaskQueue: 4 } });
    const [admitted, middle, started] = [new AbortController(), new AbortController(), [] as string[]];
    const enter = (name: string, caller?: AbortController) =>
      watch(guard.run(() => started.push(name) && sleep(10), caller));
    enter('first');
    enter('admitted', admitted);
    enter('before');
    enter('middle', middle);
    enter('after');
    middle.abort();
    await advance(10);
    admitted.abort();
    await advance(30);

    expect(started).toEqual(['first', 'admitted', 'before', 'after']);
  });

  it('FT-67 after a local deadline is a timeout, and after a remote one stays an abort', async () => {
    const caller = new AbortController();
    const calls = [false, true].map((remote) =>
      watch(within(100, () => guardOf({}).run(hang), { remote, signal: caller.signal })),
    );
    block(100);
    caller.abort('gone');
    await advance();

    expect(calls).toMatchObject([{ error: { code: 'TENON_FT_TIMEOUT', cause: 'gone' } }, { error: 'gone' }]);
  });
});

describe('a deadline', () => {
  it('FT-67 is shown to an attempt with where it came from, also through an outer policy', async () => {
    const seen = () => guardOf({}).run(({ deadline, remote }) => [deadline && deadline - performance.now(), remote]);
    const nested = (policy: ReturnType<typeof Timeout>) => intercept(seen, policy);

    expect(await seen()).toEqual([undefined, false]);
    expect(await within(200, nested(Timeout(500)), { remote: true })).toEqual([200, true]);
    expect(await within(200, nested(Timeout(50)), { remote: true })).toEqual([50, false]);
    expect(await intercept(async () => currentContext().limit?.deadline, Hedge())()).toBeUndefined();
  });

  it('FT-67 ends each call at its own time, in whatever order they came', async () => {
    const guard = guardOf({});
    const [start, ends] = [performance.now(), [] as number[][]];
    for (const ms of [300, 100, 200])
      within(ms, () => guard.run(hang)).catch(() => ends.push([ms, performance.now() - start]));
    await advance(300);

    expect(ends).toEqual([100, 200, 300].map((ms) => [ms, ms]));
  });

  it('FT-73 that is inherited ends with an event, which an abort does not', async () => {
    const [guard, caller, heard] = [guardOf({}), new AbortController(), vi.fn()];
    guard.on('ft.timeout', heard);
    watch(guard.run(hang, caller));
    caller.abort();
    const error = await settled(within(100, () => guard.run(hang)));

    expect(heard.mock.calls).toEqual([[{ method: 'guard', error }]]);
  });

  it('FT-67 that passed in the queue keeps the work from starting, though no timer has fired', async () => {
    const [guard, work, { promise, resolve }] = [guardOf({ bulkhead: 1, timeout: 500 }), vi.fn(), gate()];
    watch(guard.run(() => promise));
    const queued = errorOf(within(100, () => guard.run(work)));
    block(100);
    resolve();

    expect(await queued).toBeInstanceOf(TimeoutError);
    expect(work).not.toHaveBeenCalled();
  });

  it('FT-67 on which a retry wait would end gives the last error at once', async () => {
    const call = watch(within(100, () => guardOf({ retry: { delay: 100, jitter: 0 } }).run(fail)));
    await advance();

    expect(call.error).toBeInstanceOf(Broken);
  });

  it('FT-70 that has passed starts no hedge', async () => {
    const [guard, hedged] = [guardOf({ hedge: { delay: 50 } }), vi.fn()];
    guard.on('ft.hedge', hedged);
    const call = watch(within(100, () => guard.run(hang)));
    block(100);
    await advance(50);

    expect([call.error, hedged.mock.calls]).toEqual([expect.any(TimeoutError), []]);
  });

  it('FT-67 does not bind what outlives a failed attempt', async () => {
    let later!: Promise<string>;
    const work = () => {
      later = sleep(200).then(() => guardOf({}).run(succeed));
      return fail();
    };
    await settled(intercept(work, Timeout(100))());

    expect(await later).toBe('ok');
  });

  it('FT-44 FT-61 counts a call once, though its fallback answers too late', async () => {
    const { app, metrics } = await testApp();
    await settled(within(100, interceptAs({ app, method: 'call' }, hang, [Fallback(() => sleep(50))])));

    expect(metrics('call ft.invocations.total applied')).toEqual({ valueReturned: 0, exceptionThrown: 1 });
  });
});
