import { detached } from '@tenon/core';

/** One timer of the clock. */
export interface Timer {
  /** Whether it will ring on the clock that is now in use, and not on one that a test has replaced. */
  readonly isCurrent: boolean;
  /** Whether it may be left to ring for nothing. */
  readonly mayLinger: boolean;
  holdProcess(holds: boolean): void;
  cancel(): void;
}

/**
 * Starts a timer that rings outside any call context. The clock is the global timers and `performance.now()`, looked up
 * on each use, so that users' tests can fake them. Only this file knows that they might be fakes.
 */
export function startTimer(ring: () => void, delay: number): Timer {
  return new GlobalTimer(ring, delay);
}

class GlobalTimer implements Timer {
  readonly #startedBy = setTimeout;
  readonly #timeout: NodeJS.Timeout;
  readonly #isReal: boolean;

  constructor(ring: () => void, delay: number) {
    this.#timeout = detached(() => setTimeout(ring, delay));
    this.#isReal = this.#timeout.constructor !== Object;
  }

  get isCurrent(): boolean {
    return this.#startedBy === setTimeout;
  }

  /** A test may count a fake timer, or drop it unheard. */
  get mayLinger(): boolean {
    return this.#isReal;
  }

  holdProcess(holds: boolean): void {
    if (holds) this.#timeout.ref();
    else this.#timeout.unref();
  }

  cancel(): void {
    // By now the global function may be a fake one.
    if (this.#isReal) this.#timeout.close();
    else clearTimeout(this.#timeout);
  }
}
