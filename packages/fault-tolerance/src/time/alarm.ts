import { detached } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';

const LONGEST_IDLE_MS = 60_000;

const isReal = (timer: NodeJS.Timeout | undefined): boolean => timer !== undefined && timer.constructor !== Object;

/**
 * A timer for a time on the clock of `performance.now()`. It never rings early, however far off that is, and it rings
 * outside any call context. Timers and the clock are looked up on each use, which is what lets tests fake them.
 */
export class Alarm {
  /** `Infinity` while it is not set. */
  at = Infinity;
  readonly #ring: () => void;
  readonly #keepAlive: boolean;
  #timer: NodeJS.Timeout | undefined;
  #delay = 0;
  #setBy: unknown;

  constructor(ring: () => void, { keepAlive = true } = {}) {
    this.#ring = ring;
    this.#keepAlive = keepAlive;
  }

  set(at: number): void {
    this.clear();
    this.at = at;
    this.#delay = Math.min(Math.max(Math.ceil(at - performance.now()), 0), LONGEST_TIMER_MS);
    this.#timer = detached(() => setTimeout(() => this.#check(), this.#delay));
    this.#setBy = setTimeout;
    if (!this.#keepAlive) this.#timer.unref();
  }

  /** Makes it ring at `at` or earlier. */
  setAtLatest(at: number): void {
    if (at < this.at || this.#setBy !== setTimeout) this.set(at);
    else this.#timer?.ref();
  }

  /**
   * It need not ring, but may. A timer costs as much as all policies together, so it stays for the next `setAtLatest`,
   * without holding the process. A fake one goes, since a test may count it, or drop it unheard.
   */
  idle(): void {
    if (this.#delay <= LONGEST_IDLE_MS && isReal(this.#timer)) this.#timer?.unref();
    else this.clear();
  }

  clear(): void {
    if (!this.#timer) return;
    // By now the global function may be a fake one.
    if (isReal(this.#timer)) this.#timer.close();
    else clearTimeout(this.#timer);
    this.#timer = undefined;
    this.at = Infinity;
  }

  #check(): void {
    if (performance.now() < this.at) {
      this.set(this.at);
    } else {
      this.clear();
      this.#ring();
    }
  }
}
