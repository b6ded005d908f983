import { currentContext, type Invocation, withContext } from '@tenon/core';
import type { Engine } from './engine.js';
import type { Call } from './strategy.js';
import { AttemptLimit } from './time/caller.js';
import type { Scope } from './time/scope.js';

export type MethodInvocation = Pick<Invocation, 'target' | 'args'> & { proceed(): unknown };

class MethodCall implements Call {
  readonly target: unknown;
  readonly args: readonly unknown[];
  attempts = 1;
  now = performance.now();
  readonly #invocation: MethodInvocation;

  constructor(invocation: MethodInvocation) {
    this.target = invocation.target;
    this.args = invocation.args;
    this.#invocation = invocation;
  }

  invoke(scope: Scope, _attempt: number, isLimited: boolean): unknown {
    if (!isLimited) return this.#invocation.proceed();
    return withContext({ limit: new AttemptLimit(scope) }, () => this.#invocation.proceed());
  }
}

export function runMethod(engine: Engine, invocation: MethodInvocation, fromInside = false): Promise<unknown> {
  return engine.run(new MethodCall(invocation), undefined, fromInside);
}

/** A call of an object whose class has policies. It lapses when the call settles, so later work is guarded anew. */
export interface Visit {
  readonly target: unknown;
  /** A call that is `undecided` is not yet known to give a promise, and so to be guarded. */
  state: 'undecided' | 'running' | 'over';
}

/** The key of the running visits in the call context. */
const VISITS = {};

function openVisits(): Visit[] {
  return ((currentContext().values?.get(VISITS) ?? []) as Visit[]).filter(({ state }) => state !== 'over');
}

export function isInside(target: unknown): boolean {
  return openVisits().some((visit) => visit.target === target && visit.state === 'running');
}

export function during<T>(visit: Visit, work: () => T): T {
  return withContext({ values: new Map([[VISITS, [...openVisits(), visit]]]) }, work);
}

/** For a class with policies. Applied twice, they would multiply retries, and a bulkhead would wait for itself. */
export function runMethodOnce(
  engine: Engine,
  invocation: MethodInvocation,
  visit: Visit = { target: invocation.target, state: 'undecided' },
): Promise<unknown> {
  const { target } = invocation;
  if (isInside(target)) return runMethod(engine, invocation, true);
  // The policies are applied here, so a call further out that has not decided yet must do without them.
  for (const outer of openVisits()) if (outer.target === target) outer.state = 'over';
  visit.state = 'running';
  return during(visit, () => runMethod(engine, invocation)).finally(() => {
    visit.state = 'over';
  });
}
