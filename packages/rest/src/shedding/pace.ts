import { afterDelay } from '../server/real-timers.js';

const TICK_MS = 20;
const LATE_MS = 100;
/** After so many ticks in which nobody was held back, the allowance is lifted. */
const CALM_TICKS = 50;
const GROWTH = 1.25;

/**
 * Bounds how many requests start in each tick of a timer, once that timer has been late. A request that does its work
 * after I/O starts at no cost, so only the event loop's delay shows that too many were let in.
 */
export class Pace {
  /** How late the latest tick was. */
  delay = 0;
  #allowance = Infinity;
  #started = 0;
  /** The starts of the last tick that had any. */
  #startedLately = 0;
  #calmTicks = 0;
  #idleTicks = 0;
  #dueAt: number | undefined;
  #onTick: (() => void) | undefined;

  /** Whether a request may start now. */
  take(): boolean {
    if (this.#started >= this.#allowance) return false;
    this.#started++;
    if (this.#dueAt === undefined) this.#awaitTick();
    return true;
  }

  onNextTick(listener: () => void): void {
    this.#onTick = listener;
  }

  #awaitTick(): void {
    this.#dueAt = performance.now() + TICK_MS;
    afterDelay(() => this.#tick(), TICK_MS).unref();
  }

  #tick(): void {
    this.delay = Math.max(0, performance.now() - (this.#dueAt as number));
    this.#adjust();
    this.#idleTicks = this.#started > 0 ? 0 : this.#idleTicks + 1;
    // The timer rests with the server, but outlasts the requests whose work is still to come.
    const isIdle = this.#idleTicks >= CALM_TICKS && this.#allowance === Infinity;
    this.#started = 0;
    this.#dueAt = undefined;
    if (!isIdle) this.#awaitTick();
    const listener = this.#onTick;
    this.#onTick = undefined;
    listener?.();
  }

  #adjust(): void {
    if (this.#started > 0) this.#startedLately = this.#started;
    const isLate = this.delay > LATE_MS;
    const hasHeldBack = this.#onTick !== undefined;
    this.#calmTicks = isLate || hasHeldBack ? 0 : this.#calmTicks + 1;
    if (isLate) this.#allowance = Math.ceil(Math.min(this.#allowance, this.#startedLately) / 2);
    else if (hasHeldBack) this.#allowance = Math.ceil(this.#allowance * GROWTH);
    else if (this.#calmTicks >= CALM_TICKS) this.#allowance = Infinity;
  }
}
