import { currentContext, withContext } from '@tenon/core';
import { type CommitOutcome, type PolicyAttempt, processDemand } from '@tenon/core/support';
import { type Call, promised } from '../strategy.js';
import type { Scope } from '../time/scope.js';
import { Commits } from './commits.js';

/** An attempt as a database sees it. It lapses with the work, so what outlives that is not cut off. */
class TrackedAttempt implements PolicyAttempt {
  readonly outer: PolicyAttempt | undefined;
  isOver = false;
  readonly #call: Call;
  readonly #scope: Scope;

  constructor(call: Call, scope: Scope) {
    this.#call = call;
    this.#scope = scope;
    // Work that schedules itself again would otherwise keep all its forerunners.
    let outer = currentContext().attempt;
    while (outer instanceof TrackedAttempt && outer.isOver) outer = outer.outer;
    this.outer = outer;
  }

  get signal(): AbortSignal | undefined {
    return this.isOver ? undefined : this.#scope.signal;
  }

  get deadline(): number | undefined {
    return this.isOver || this.#scope.deadline === Infinity ? undefined : this.#scope.deadline;
  }

  get remote(): boolean {
    return this.#scope.remote;
  }

  onAbort(listener: (reason: unknown) => void): (() => void) | undefined {
    return this.isOver ? undefined : this.#scope.onAbort(listener);
  }

  beginCommit(unknown: () => Error): (outcome: CommitOutcome) => void {
    if (this.isOver) return () => {};
    this.#scope.beforeCommit?.();
    this.#call.commits ??= new Commits();
    return this.#call.commits.begin(unknown);
  }
}

/** Runs users' code as `promised` does, in sight of any database that it uses. */
export function tracked(call: Call, scope: Scope, work: () => unknown): Promise<unknown> {
  if (!processDemand.wanted) return promised(work);
  const attempt = new TrackedAttempt(call, scope);
  const outcome = withContext({ attempt }, () => promised(work));
  const lapse = (): void => {
    attempt.isOver = true;
  };
  outcome.then(lapse, lapse);
  return outcome;
}
