/*
 * How a guarded call runs. Each policy is a `Step` that wraps the next, and `pipeline.ts` nests them in one order:
 *
 *   Fallback > Retry > Hedge > CircuitBreaker > RateLimit > Timeout > Bulkhead > the work
 *
 * Steps pass callbacks, since a promise for each would cost more than all else together; only `Engine.run` makes one.
 * On the way in, a step calls `next`: not at all to refuse, again to retry, or later to queue. On the way out, it gets
 * the outcome in the callback that it passed, and hands one to its own `done`, exactly once. So this
 *
 *   (call, scope, attempt, done) => next(call, scope, attempt, (failed, outcome) => { count(); done(failed, outcome); })
 *
 * is `try { return await next(); } finally { count(); }`. A step never throws, so it runs users' code through
 * `promised`. Callbacks are written inline, since under `keepNames` naming a closure costs a call each time.
 *
 * A `Scope` carries the deadline and the abort. Timeout and Hedge give each attempt a child scope, and `scope.race`
 * is how a step answers on an abort while the work goes on. Only a commit that is under way puts that answer off.
 */
import type { Commits } from './commits/commits.js';
import type { Requests } from './http/requests.js';
import type { Scope } from './time/scope.js';

/** One guarded call, across all its attempts. */
export interface Call {
  readonly target: unknown;
  readonly args: readonly unknown[];
  /** How many attempts have been made, those that a policy refused included. */
  attempts: number;
  /** One reading of `performance.now()` serves all layers on the way in. Whoever has waited renews it. */
  now: number;
  /** Made when the work first commits a transaction. */
  commits?: Commits | undefined;
  /** Only under an `HttpPolicy`. */
  requests?: Requests | undefined;
  /** Does the work once. `isLimited` says that a Timeout or Hedge gave this attempt a scope of its own. */
  invoke(scope: Scope, attempt: number, isLimited: boolean): unknown;
}

/** Takes the result, or the error if `failed`. It is called exactly once, in the caller's async context. */
export type Done = (failed: boolean, outcome: unknown) => void;

/** One layer of the pipeline. */
export type Step = (call: Call, scope: Scope, attempt: number, done: Done) => void;

/** A strategy holds the metrics of one method, and outlives its settings: each change of them wraps anew. */
export type Strategy<Settings> = (settings: Settings, next: Step) => Step;

/** Runs users' code, for which a throw and a rejection are the same. */
export function promised(work: () => unknown): Promise<unknown> {
  try {
    return Promise.resolve(work());
  } catch (error) {
    return Promise.reject(error);
  }
}

/** `promised` for the work itself, without a closure for each attempt. */
export function invoked(call: Call, scope: Scope, attempt: number, isLimited: boolean): Promise<unknown> {
  try {
    return Promise.resolve(call.invoke(scope, attempt, isLimited));
  } catch (error) {
    return Promise.reject(error);
  }
}

export function report(outcome: Promise<unknown>, done: Done): void {
  outcome.then(
    (value) => done(false, value),
    (error) => done(true, error),
  );
}

/** Calls a method of the guarded object, looked up now, so that a subclass's override is the one used. */
export function callMethod({ target }: Call, name: string, args: readonly unknown[]): unknown {
  return Reflect.apply(Reflect.get(target as object, name), target, args);
}
