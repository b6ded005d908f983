import { isInDoubt } from '../commits/doubt.js';
import { FaultToleranceError } from '../errors.js';
import { selects } from '../policy/parameters.js';
import type { Policy, SettingsOf } from '../policy/policy.js';
import type { Counter, Reporter } from '../reporter.js';
import { type Call, callMethod, type Done, promised, report, type Step, type Strategy } from '../strategy.js';
import type { Scope } from '../time/scope.js';
import { type Waits, waitsOf } from './backoff.js';

const RESULTS = ['valueReturned', 'exceptionNotRetryable', 'maxRetriesReached', 'maxDurationReached'] as const;
type Result = (typeof RESULTS)[number];

/** What all calls under one policy have in common. */
interface Plan {
  readonly policy: Policy;
  readonly settings: SettingsOf<'Retry'>;
  readonly method: string;
  readonly reporter: Reporter;
  readonly counters: { firstTime: Record<Result, Counter>; retried: Record<Result, Counter>; retries: Counter };
  readonly next: Step;
}

export function retryStrategy(reporter: Reporter, method: string): Strategy<Policy> {
  const callsThatWere = (retried: string): Record<Result, Counter> =>
    reporter.counters('ft.retry.calls.total', 'Calls under Retry', 'retryResult', RESULTS, { retried });
  const counters = {
    firstTime: callsThatWere('false'),
    retried: callsThatWere('true'),
    retries: reporter.counter('ft.retry.retries.total', 'Retries made'),
  };

  return (policy, next) => {
    const settings = policy.Retry as SettingsOf<'Retry'>;
    const plan: Plan = { policy, settings, method, reporter, counters, next };
    const judgesResults = Boolean(policy.RetryWhen?.result);
    return (call, scope, attempt, done) => {
      const start = call.now;
      settings.budget?.deposit(start);
      next(call, scope, attempt, (failed, outcome) => {
        if (failed || judgesResults) return new Retries(plan, call, scope, start, done).judge(failed, outcome);
        counters.firstTime.valueReturned.inc();
        done(false, outcome);
      });
    };
  };
}

/** What follows the first attempt of one call. */
class Retries {
  readonly #plan: Plan;
  readonly #call: Call;
  readonly #scope: Scope;
  readonly #endsAt: number;
  readonly #done: Done;
  #waits: Waits | undefined;
  #count = 0;

  constructor(plan: Plan, call: Call, scope: Scope, start: number, done: Done) {
    this.#plan = plan;
    this.#call = call;
    this.#scope = scope;
    this.#endsAt = start + (plan.settings.maxDuration || Infinity);
    this.#done = done;
  }

  /** Ends the call with the outcome of an attempt, or makes another. */
  judge(failed: boolean, outcome: unknown): void {
    let isRetryable: boolean;
    try {
      isRetryable = this.#isRetryable(failed, outcome);
    } catch (predicateError) {
      return void this.#end('exceptionNotRetryable', predicateError);
    }
    if (!isRetryable) return void this.#end(failed ? 'exceptionNotRetryable' : 'valueReturned', outcome);
    const error = failed ? outcome : unwantedResult(this.#plan.reporter.method);
    const isUnsafe = (!failed && this.#call.commits?.leaveDoubt) || this.#call.requests?.areRepeatable === false;
    if (isUnsafe) return void this.#end('exceptionNotRetryable', error);
    this.#prepare(error).then(
      (result) => (result ? this.#end(result, error) : this.#retry(error)),
      // The caller aborted during the wait.
      (reason) => this.#end('exceptionNotRetryable', reason),
    );
  }

  #isRetryable(failed: boolean, outcome: unknown): boolean {
    const { policy, settings } = this.#plan;
    if (!failed) return policy.RetryWhen?.result?.(outcome) ?? false;
    if (this.#scope.aborted?.cancelled) return false;
    const predicate = policy.RetryWhen?.error;
    if (isInDoubt(this.#call, outcome, predicate ?? settings.retryOn)) return false;
    if (predicate) return predicate(outcome);
    const { requests } = this.#call;
    if (requests && settings.retryOn === 'everything' && !requests.mayPass(outcome)) return false;
    return selects(settings.retryOn, settings.abortOn, outcome);
  }

  /** Waits until a retry may start, or says why none will. */
  async #prepare(error: unknown): Promise<Result | undefined> {
    const { policy, settings, reporter } = this.#plan;
    if (this.#count === settings.maxRetries) return 'maxRetriesReached';
    const asked = retryAfterOf(error) || retryAfterOf(this.#call.requests?.judge(error));
    if (this.#isLate(asked)) return 'maxDurationReached';
    this.#waits ??= waitsOf(policy, reporter);
    const wait = Math.max(this.#waits(error), asked);
    if (performance.now() + wait >= this.#scope.deadline) return 'maxDurationReached';
    if (settings.budget && !settings.budget.withdraw()) {
      reporter.emit('ft.rejected', { policy: 'RetryBudget' });
      return 'maxRetriesReached';
    }
    await this.#scope.sleep(wait);
    if (policy.BeforeRetry && !this.#isLate(0)) await this.#runAction(policy.BeforeRetry, error);
    if (this.#scope.aborted) throw this.#scope.aborted.reason;
    return this.#isLate(0) ? 'maxDurationReached' : undefined;
  }

  #isLate(afterMs: number): boolean {
    const { aborted, deadline } = this.#scope;
    return aborted !== undefined || performance.now() + afterMs >= Math.min(this.#endsAt, deadline);
  }

  /** Resolves when the action has settled, or the scope aborts. */
  #runAction({ handler, methodName }: SettingsOf<'BeforeRetry'>, error: unknown): Promise<void> {
    const { method, reporter } = this.#plan;
    const call = this.#call;
    const action = promised(() =>
      handler ? handler(error, { method, args: call.args }) : callMethod(call, methodName as string, [error]),
    ).catch((err) => reporter.logger.error({ method: reporter.method, err }, 'A before-retry action failed'));
    return new Promise((resolve) =>
      report(
        action,
        this.#scope.race(call, () => resolve()),
      ),
    );
  }

  #retry(error: unknown): void {
    const { counters, reporter, next } = this.#plan;
    const attempt = ++this.#call.attempts;
    this.#count++;
    counters.retries.inc();
    reporter.emit('ft.retry', { attempt, error });
    this.#call.now = performance.now();
    this.#call.commits = undefined;
    next(this.#call, this.#scope, attempt, (failed, outcome) => this.judge(failed, outcome));
  }

  #end(result: Result, outcome: unknown): void {
    const { firstTime, retried } = this.#plan.counters;
    (this.#count > 0 ? retried : firstTime)[result].inc();
    this.#done(result !== 'valueReturned', outcome);
  }
}

function unwantedResult(method: string): FaultToleranceError {
  const message = `${method} gave a result that its RetryWhen refuses. Check what it calls, or allow more retries.`;
  return new FaultToleranceError('TENON_FT_UNWANTED_RESULT', method, message);
}

/** The wait that an error asks for, or 0. */
function retryAfterOf(error: unknown): number {
  const ms = (error as { retryAfterMs?: unknown } | null | undefined)?.retryAfterMs;
  return typeof ms === 'number' && ms > 0 ? ms : 0;
}
