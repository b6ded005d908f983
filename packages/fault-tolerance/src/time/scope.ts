import { TimeoutError } from '../errors.js';
import type { Call, Done } from '../strategy.js';
import { Alarm } from './alarm.js';
import type { Deadline, Deadlines, Expiring } from './deadlines.js';
import { captureContext, resume } from './resume.js';

export interface Abort {
  readonly reason: unknown;
  /** The caller lost interest, which says nothing about the work. Otherwise, time set in this process ran out. */
  readonly cancelled: boolean;
}

/** Where a deadline comes from. */
export interface TimeLimit {
  readonly method: string;
  readonly deadlines: Deadlines;
  readonly limitMs?: number;
}

export type AbortListener = (abort: Abort) => void;

// Timers count whole milliseconds, so another service that was told our deadline can give up just before it.
const TIMER_GRAIN = 0.999;

/** The lifetime of a call or an attempt: an `AbortController` with a deadline, at a fraction of the price. */
export class Scope implements Expiring {
  /** On the clock of `performance.now()`; `Infinity` if there is none. */
  deadline = Infinity;
  remote = false;
  /** Whether anything could abort this scope. If not, nobody needs to watch it. */
  abortable = false;
  aborted: Abort | undefined;
  /** Whether work that ran in this very scope has settled. */
  workEnded = false;
  /** Set by a Hedge, to let only one of its attempts commit. */
  beforeCommit: (() => void) | undefined;
  #parent: Scope | undefined;
  #onParentAbort: AbortListener | undefined;
  #limit: TimeLimit | undefined;
  #timer: Deadline | undefined;
  // Most scopes have one listener, and a set costs more than the rest of a scope.
  #listener: AbortListener | undefined;
  #moreListeners: Set<AbortListener> | undefined;
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      if (this.aborted) this.#controller.abort(this.aborted.reason);
    }
    return this.#controller.signal;
  }

  /** Whether this outcome is the scope's own timeout. */
  isTimeout(outcome: unknown): boolean {
    return this.aborted?.cancelled === false && outcome === this.aborted.reason;
  }

  /** A scope that aborts with this one, and can also abort alone. It must be closed. */
  child(): Scope {
    const child = new Scope();
    child.deadline = this.deadline;
    child.remote = this.remote;
    child.abortable = true;
    child.beforeCommit = this.beforeCommit;
    if (this.abortable) {
      child.#parent = this;
      child.#onParentAbort = this.listen((abort) => child.abort(abort));
    }
    return child;
  }

  /** Sets the deadline, unless there is an earlier one. */
  shorten(deadline: number, limit: TimeLimit, remote = false): void {
    if (!(deadline < this.deadline)) return;
    this.deadline = deadline;
    this.remote = remote;
    this.abortable = true;
    this.#limit = limit;
    this.#timer = limit.deadlines.add(deadline, this);
  }

  expire(): void {
    this.checkDeadline(this.deadline);
  }

  /** Aborts if the deadline has passed, which a busy event loop may have kept the timer from noticing. */
  checkDeadline(now: number, failure?: ErrorOptions): void {
    if (this.aborted || now < this.deadline) return;
    if (!this.#limit) return void this.#parent?.checkDeadline(now, failure);
    this.abort({ reason: new TimeoutError(this.#limit.method, this.#limit.limitMs, failure), cancelled: this.remote });
  }

  abort(abort: Abort): void {
    if (this.aborted) return;
    this.aborted = abort;
    this.#listener?.(abort);
    for (const listener of this.#moreListeners ?? []) listener(abort);
    this.#listener = this.#moreListeners = undefined;
    this.#controller?.abort(abort.reason);
  }

  /** The listener runs at once if the scope has aborted. @returns the listener, for `unlisten`. */
  listen(listener: AbortListener): AbortListener {
    if (this.aborted) {
      listener(this.aborted);
    } else if (this.#listener) {
      this.#moreListeners ??= new Set();
      this.#moreListeners.add(listener);
    } else {
      this.#listener = listener;
    }
    return listener;
  }

  /** As `CallLimit.onAbort`. */
  onAbort(listener: (reason: unknown) => void): (() => void) | undefined {
    if (!this.abortable) return undefined;
    const listening = this.listen(({ reason }) => listener(reason));
    return () => this.unlisten(listening);
  }

  unlisten(listener: AbortListener | undefined): void {
    if (this.#listener === listener) this.#listener = undefined;
    else if (listener) this.#moreListeners?.delete(listener);
  }

  /**
   * `done` gets the outcome given to the result, unless the scope aborts first. One that is late counts as timed out.
   * But an abort cannot undo a commit, so around one the work's own outcome counts.
   */
  race(call: Call, done: Done): Done {
    if (!this.abortable) return done;
    const context = captureContext();
    let grace: Alarm | undefined;
    const listener = this.listen(({ reason }) => {
      if (!call.commits?.areUnderWay) return resume(context, () => done(true, reason));
      grace = call.commits.putOff(reason, (error) => {
        grace = undefined;
        resume(context, () => done(true, error));
      });
    });
    return (failed, outcome) => {
      if (failed) this.checkDeadline(performance.now() + TIMER_GRAIN, { cause: outcome });
      else if (this.deadline !== Infinity && !call.commits?.hasCommitted) this.checkDeadline(performance.now());
      if (this.aborted && !grace) return;
      grace?.clear();
      this.unlisten(listener);
      done(failed, outcome);
    };
  }

  /** Resolves after `ms`, and always on a later turn of the event loop. Rejects if the scope aborts. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const wake = (): void => {
        this.unlisten(listener);
        resolve();
      };
      const alarm = new Alarm(wake);
      const immediate = ms > 0 ? alarm.set(performance.now() + ms) : setImmediate(wake);
      const listener = this.listen(({ reason }) => {
        alarm.clear();
        if (immediate) clearImmediate(immediate);
        reject(reason);
      });
    });
  }

  close(): void {
    this.#limit?.deadlines.remove(this.#timer);
    this.#parent?.unlisten(this.#onParentAbort);
    // Work that settles after this must not abort anything.
    this.#limit = this.#parent = undefined;
  }
}
