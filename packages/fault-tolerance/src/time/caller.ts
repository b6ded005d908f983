import type { CallLimit } from '@tenon/core';
import { onAbort } from '@tenon/core/support';
import type { Done } from '../strategy.js';
import type { Scope, TimeLimit } from './scope.js';

/** An attempt's scope as the call context shows it. It lapses with the work, so what outlives that is not cut off. */
export class AttemptLimit implements CallLimit {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  get scope(): Scope | undefined {
    return this.#scope.workEnded ? undefined : this.#scope;
  }

  get signal(): AbortSignal | undefined {
    return this.scope?.signal;
  }

  get deadline(): number | undefined {
    return this.scope?.deadline === Infinity ? undefined : this.scope?.deadline;
  }

  get remote(): boolean | undefined {
    return this.scope?.remote;
  }

  onAbort(listener: (reason: unknown) => void): (() => void) | undefined {
    return this.scope?.onAbort(listener);
  }
}

/** Makes `scope` follow the caller's signal and the limit of the call context, until the result is called. */
export function followCaller(
  scope: Scope,
  signal: AbortSignal | undefined,
  limit: CallLimit | undefined,
  inherited: TimeLimit,
  done: Done,
): Done {
  const leaveSignal = signal && onAbort(signal, (reason) => scope.abort({ reason, cancelled: true }));
  const leaveLimit = limit && followLimit(scope, limit, inherited);
  if (leaveSignal || leaveLimit) scope.abortable = true;
  return (failed, outcome) => {
    leaveSignal?.();
    leaveLimit?.();
    scope.close();
    done(failed, outcome);
  };
}

function followLimit(scope: Scope, limit: CallLimit, inherited: TimeLimit): (() => void) | undefined {
  scope.shorten(limit.deadline ?? Infinity, inherited, limit.remote);
  // Between two of our own, no signal has to be made.
  if (limit instanceof AttemptLimit) {
    const outer = limit.scope;
    const listener = outer?.listen((abort) => scope.abort(abort));
    return outer && (() => outer.unlisten(listener));
  }
  if (limit.onAbort) return limit.onAbort((reason) => giveUp(scope, reason));
  const { signal } = limit;
  return signal && onAbort(signal, (reason) => giveUp(scope, reason));
}

function giveUp(scope: Scope, reason: unknown): void {
  if (!scope.remote) scope.checkDeadline(performance.now(), { cause: reason });
  scope.abort({ reason, cancelled: true });
}
