import { LONGEST_TIMER_MS } from '@tenon/core/support';
import { startTimer, type Timer } from './clock.js';

const LONGEST_IDLE_MS = 60_000;

/** Rings at a time on the clock of `performance.now()`, never early, however far off that is. */
export class Alarm {
  /** `Infinity` while it is not set. */
  at = Infinity;
  readonly #ring: () => void;
  readonly #keepAlive: boolean;
  #timer: Timer | undefined;
  #delay = 0;

  constructor(ring: () => void, { keepAlive = true } = {}) {
    this.#ring = ring;
    this.#keepAlive = keepAlive;
  }

  set(at: number): void {
    this.clear();
    this.at = at;
    this.#delay = Math.min(Math.max(Math.ceil(at - performance.now()), 0), LONGEST_TIMER_MS);
    this.#timer = startTimer(() => this.#check(), this.#delay);
    if (!this.#keepAlive) this.#timer.holdProcess(false);
  }

  /** Makes it ring at `at` or earlier. */
  setAtLatest(at: number): void {
    if (at < this.at || !this.#timer?.isCurrent) this.set(at);
    else this.#timer.holdProcess(true);
  }

  /**
   * It need not ring, but may. A timer costs as much as all policies together, so it stays for the next `setAtLatest`,
   * without holding the process.
   */
  idle(): void {
    if (this.#delay <= LONGEST_IDLE_MS && this.#timer?.mayLinger) this.#timer.holdProcess(false);
    else this.clear();
  }

  clear(): void {
    this.#timer?.cancel();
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
