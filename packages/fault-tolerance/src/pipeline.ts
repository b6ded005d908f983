import { processDemand } from '@tenon/core/support';
import { tracked } from './commits/tracked-attempt.js';
import { keepingRequests, watched } from './http/watched-attempt.js';
import type { Policy } from './policy/policy.js';
import type { Reporter } from './reporter.js';
import type { Circuit } from './state/circuit.js';
import type { PolicyState } from './state/policy-state.js';
import { bulkheadStrategy } from './strategies/bulkhead.js';
import { circuitBreakerStrategy } from './strategies/circuit-breaker.js';
import { countingStrategy, fallbackStrategy } from './strategies/fallback.js';
import { withFault } from './strategies/fault.js';
import { hedgeStrategy } from './strategies/hedge.js';
import { rateLimitStrategy } from './strategies/rate-limit.js';
import { retryStrategy } from './strategies/retry.js';
import { timeoutStrategy, untimed } from './strategies/timeout.js';
import { invoked, type Step, type Strategy } from './strategy.js';

/** Whether each attempt gets a scope of its own. */
export const limitsAttempts = (policy: Policy): boolean => Boolean(policy.Timeout?.value || policy.Hedge);

/** The innermost step, which does the work. */
function invoking(isLimited: boolean): Step {
  return (call, scope, attempt, done) => {
    if (scope.aborted) return done(true, scope.aborted.reason);
    const { requests } = call;
    const outcome = requests
      ? tracked(call, scope, () => watched(requests, scope, attempt, () => call.invoke(scope, attempt, isLimited)))
      : processDemand.wanted
        ? tracked(call, scope, () => call.invoke(scope, attempt, isLimited))
        : invoked(call, scope, attempt, isLimited);
    outcome.then(
      (value) => {
        scope.workEnded = true;
        done(false, value);
      },
      (error) => {
        scope.workEnded = true;
        done(true, error);
      },
    );
  };
}

/** Work that nobody waits for any more is not started, and is not held against a breaker or a rate limit. */
function unlessAborted(next: Step): Step {
  return (call, scope, attempt, done) =>
    scope.aborted ? done(true, scope.aborted.reason) : next(call, scope, attempt, done);
}

/** A strategy that is made, and so registers its metrics, only when a policy first needs it. */
function lazy<Settings>(create: () => Strategy<Settings>): Strategy<Settings> {
  let strategy: Strategy<Settings> | undefined;
  return (settings, next) => {
    strategy ??= create();
    return strategy(settings, next);
  };
}

/** @returns a function that nests the strategies of a policy in their one order. */
export function pipelineBuilder(reporter: Reporter, state: PolicyState, method: string): (policy: Policy) => Step {
  const bulkhead = lazy(() => bulkheadStrategy(reporter, state.slots));
  const timeout = lazy(() => timeoutStrategy(reporter));
  const rateLimit = lazy(() => rateLimitStrategy(reporter, state));
  const circuitBreaker = lazy(() => circuitBreakerStrategy(reporter, state.circuit as Circuit));
  const hedge = lazy(() => hedgeStrategy(reporter));
  const retry = lazy(() => retryStrategy(reporter, method));
  const fallback = lazy(() => fallbackStrategy(reporter, method));
  const counting = lazy(() => countingStrategy(reporter));

  return (policy) => {
    // From the inside out.
    let step = invoking(limitsAttempts(policy));
    if (state.fault) step = withFault(state.fault, reporter, step);
    if (policy.Bulkhead) step = bulkhead(policy.Bulkhead, step);
    step = policy.Timeout ? timeout(policy.Timeout, step) : untimed(reporter, step);
    if (policy.RateLimit) step = rateLimit(policy.RateLimit, step);
    if (policy.CircuitBreaker) step = circuitBreaker(policy.CircuitBreaker, step);
    if (policy.Hedge) step = hedge(policy, step);
    if (policy.Retry) step = retry(policy, step);
    if (policy.HttpPolicy) step = keepingRequests(reporter.method, step);
    step = unlessAborted(step);
    if (policy.Fallback) return fallback(policy.Fallback, step);
    return reporter.measured && Object.keys(policy).length > 0 ? counting(policy, step) : step;
  };
}
