import { currentContext, intercept, TenonError } from '@tenon/core';
import { type CommitOutcome, processDemand } from '@tenon/core/support';
import { Fallback, type GuardOptions, Retry, Timeout, TimeoutError } from '@tenon/fault-tolerance';
import { describe, expect, it, vi } from 'vitest';
import { advance, Broken, guardOf, hang, settled, sleep, testApp, useFakeTime, watch } from './support.js';

useFakeTime();
processDemand.wanted = true;

class CommitUnknownError extends TenonError {
  constructor() {
    super('TENON_DATA_COMMIT_UNKNOWN', 'No answer');
  }
}

/** Does what a data source does around a commit that takes `ms`. */
async function commit(ms: number, outcome: CommitOutcome = 'committed') {
  const ends = [];
  for (let attempt = currentContext().attempt; attempt; attempt = attempt.outer) {
    ends.push(attempt.beginCommit(() => new CommitUnknownError()));
  }
  await sleep(ms);
  for (const end of ends) end(outcome);
  if (outcome === 'unknown') throw new CommitUnknownError();
  if (outcome === 'refused') throw new Broken();
  return 'written';
}

const retry = { jitter: 0, maxRetries: 2 };

describe('around a commit', () => {
  it("FT-77 a timeout or an abort waits for the work's own outcome, though the signal fires", async () => {
    const guard = guardOf({ timeout: 100, retry });
    const onTimeout = vi.fn();
    guard.on('ft.timeout', onTimeout);
    const signals: AbortSignal[] = [];
    const work = ({ signal }: { signal: AbortSignal }) => signals.push(signal) && commit(700, 'late');
    const controller = new AbortController();
    const calls = [watch(guard.run(work)), watch(guard.run(work, { signal: controller.signal }))];
    controller.abort();

    await advance(699);
    expect([calls, signals.map(({ aborted }) => aborted)]).toEqual([
      [{}, {}],
      [true, true],
    ]);
    await advance(1);
    expect(calls).toEqual([{ value: 'written' }, { value: 'written' }]);
    expect(onTimeout).not.toHaveBeenCalled();
  });

  it('FT-77 the wait ends after a second, with an unknown commit or else the timeout, and nothing follows', async () => {
    const fallback = vi.fn();
    const guard = guardOf({ timeout: 100, retry, fallback });
    const [unanswered, hanging] = [vi.fn(() => commit(5000)), vi.fn(() => commit(200, 'late').then(hang))];
    const calls = [watch(guard.run(unanswered)), watch(guard.run(hanging))];

    await advance(1099);
    expect(calls).toEqual([{}, {}]);
    await advance(5000);
    expect(calls).toEqual([{ error: expect.any(CommitUnknownError) }, { error: expect.any(TimeoutError) }]);
    expect([unanswered, hanging, fallback].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 0]);
  });

  it('FT-77 work that has committed may succeed late, but is timed as usual once it waits for something else', async () => {
    const guard = guardOf({ timeout: 100 });
    const going = watch(guard.run(() => commit(10).then(hang)));
    await advance(100);
    expect(going.error).toBeInstanceOf(TimeoutError);

    const blocking = () => commit(10).then(() => vi.spyOn(performance, 'now').mockReturnValue(1e9) && 'late');
    expect(await settled(guard.run(blocking))).toBe('late');
  });

  it("FT-77 holds for the policies further out, and for a fallback's own commit", async () => {
    const inner = intercept(() => commit(300, 'late'), Retry(retry));
    expect(await settled(intercept(() => inner(), Timeout(100))())).toBe('written');
    const falling = intercept(
      (): Promise<string> => Promise.reject(new Broken()),
      Fallback(() => commit(300, 'late')),
    );
    expect(await settled(intercept(() => falling(), Timeout(100))())).toBe('written');
  });
});

describe('an unknown commit', () => {
  async function attemptsUnder(
    options: GuardOptions<unknown>,
    work: () => Promise<unknown> = () => commit(1, 'unknown'),
  ) {
    const counted = vi.fn(work);
    const outcome = await settled(guardOf({ retry, ...options }).run(counted));
    return outcome === 'substitute' ? outcome : counted.mock.calls.length;
  }
  const retryOn = (...types: any[]) => ({ retry: { ...retry, retryOn: types } });
  const handler = () => 'substitute';

  it('FT-78 is neither retried nor replaced, even if the work hides the error', async () => {
    const wrapped = () => commit(1, 'unknown').catch(() => Promise.reject(new Broken()));
    const swallowed = () => commit(1, 'unknown').catch(() => null);
    expect([
      await attemptsUnder({ fallback: handler }),
      await attemptsUnder({ ...retryOn(Error, TenonError), fallback: { handler, applyOn: [TenonError] } }),
      await attemptsUnder({ retryWhen: { error: (error: any) => error.code.startsWith('TENON_DATA') } }),
      await attemptsUnder({ ...retryOn(Broken), fallback: handler }, wrapped),
      await attemptsUnder({ retryWhen: { result: (result) => result === null } }, swallowed),
    ]).toEqual([1, 1, 1, 1, 1]);
  });

  it('FT-78 is retried or replaced by a policy that names it, in code or by a key', async () => {
    expect([
      await attemptsUnder(retryOn(Error, CommitUnknownError)),
      await attemptsUnder({ retryWhen: { error: (error: any) => error.code === 'TENON_DATA_COMMIT_UNKNOWN' } }),
      await attemptsUnder({ fallback: { handler, applyOn: [CommitUnknownError] } }),
    ]).toEqual([3, 3, 'substitute']);

    const work = vi.fn(() => commit(1, 'unknown'));
    class Till {
      @Retry(retry)
      async pay() {
        return work();
      }
    }
    const { make } = await testApp({ 'Retry/retryOn': 'CommitUnknownError' }, [Till]);
    await settled(make(Till).pay());
    expect(work).toHaveBeenCalledTimes(3);
  });

  it('FT-78 leaves a refused commit, and a failure after a known one, to be retried', async () => {
    expect(await attemptsUnder({}, () => commit(1, 'refused'))).toBe(3);
    expect(await attemptsUnder({ timeout: 100 }, () => commit(200, 'refused'))).toBe(3);
    expect(await attemptsUnder({}, () => commit(1).then(() => Promise.reject(new Broken())))).toBe(3);
  });
});

it('FT-79 the first hedged attempt to commit wins: the others abort and cannot commit, and none is added', async () => {
  const outcomes: unknown[] = [];
  const signals: AbortSignal[] = [];
  const call = guardOf({ hedge: { delay: 100, maxHedges: 5 } }).run(async ({ attempt, signal }) => {
    signals.push(signal);
    await sleep(attempt === 1 ? 200 : 50);
    outcomes[attempt - 1] = await commit(500).catch((error) => error.code);
    return attempt;
  });

  await advance(150);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  expect(await settled(call)).toBe(2);
  expect(outcomes).toEqual(['TENON_FT_HEDGE_LOST', 'written']);
});
