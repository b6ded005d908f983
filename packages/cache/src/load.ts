import { type CallLimit, currentContext, TenonError, withContext } from '@tenon/core';
import { watchFallbacks } from '@tenon/core/support';
import type { LoadInput } from './types.js';
import { untilLeft } from './waiting.js';

/** Answers to a caller's credentials or `If-*` headers. */
const PERSONAL_STATUSES = [304, 401, 403, 412];

/** One call of a loader, which any number of callers wait for. It belongs to none of them. */
export class Load implements LoadInput, CallLimit {
  /** What the store knew of invalidations when it began. Only a caller who has seen the same may wait for it. */
  readonly stamp: string | undefined;
  readonly result: Promise<unknown>;
  /** Resolves once the value is stored, or it is known that it will not be. */
  stored: Promise<unknown> = Promise.resolve();
  usedFallback = false;
  isAborted = false;
  readonly #controller = new AbortController();
  readonly #isRefresh: boolean;
  #settle!: { resolve(value: unknown): void; reject(error: unknown): void };
  #timer: NodeJS.Timeout | undefined;
  #callers = 0;
  #isOver = false;
  #hasTimedOut = false;
  #hasLostStarter: boolean;
  #onAbort: (() => void) | undefined;

  constructor(stamp: string | undefined, isRefresh: boolean) {
    this.stamp = stamp;
    this.#isRefresh = this.#hasLostStarter = isRefresh;
    this.result = new Promise((resolve, reject) => {
      this.#settle = { resolve, reject };
    });
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Whether the running code is part of this load, and so would wait for itself. */
  get isRunningHere(): boolean {
    return !this.#isOver && currentContext().values?.has(this) === true;
  }

  /** Runs `work` with the caller, span and request scope of the running call, but without its limits. */
  run(work: () => Promise<unknown>, { name, timeout }: { name: string; timeout: number }, onAbort: () => void): void {
    this.#onAbort = onAbort;
    this.#timer = setTimeout(() => {
      this.#hasTimedOut = true;
      const message = `A load of the cache ${name} took more than ${timeout} ms. If it needs that, raise "loadTimeout".`;
      this.abort(new TenonError('TENON_CACHE_LOAD_TIMEOUT', message));
    }, timeout);
    if (this.#isRefresh) this.#timer.unref();
    const context = { limit: this, request: undefined, attempt: undefined, values: new Map([[this, true]]) };
    const noteFallback = (): void => {
      this.usedFallback = true;
    };
    withContext(context, () => watchFallbacks(noteFallback, work))
      .finally(() => this.#end())
      .then(this.#settle.resolve, this.#settle.reject);
  }

  wait(signal: AbortSignal | undefined, isStarter: boolean): Promise<unknown> {
    this.#callers++;
    return untilLeft(this.result, signal, (reason) => {
      this.#hasLostStarter ||= isStarter;
      if (--this.#callers === 0 && !this.#isRefresh) this.abort(reason);
    });
  }

  /** Whether a failure may be due to the caller who began the load: its signal, its request or its roles. */
  mayBlameStarter(error: unknown): boolean {
    if (this.#hasTimedOut) return false;
    const { name, httpProblem } = Object(error) as Partial<TenonError>;
    return this.#hasLostStarter || name === 'AbortError' || PERSONAL_STATUSES.includes(httpProblem?.status ?? 0);
  }

  abort(reason: unknown): void {
    if (this.#isOver) return;
    this.#end();
    this.isAborted = true;
    this.#onAbort?.();
    this.#settle.reject(reason);
    this.#controller.abort(reason);
  }

  #end(): void {
    this.#isOver = true;
    clearTimeout(this.#timer);
  }
}
