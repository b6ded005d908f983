import { performance as loop } from 'node:perf_hooks';
import { afterDelay } from '../server/real-timers.js';
import { Cost } from './cost.js';

const TICK_MS = 20;
/** From this delay on, starts are paced. */
const BUSY_MS = 25;
/** This delay shows that the pace was too fast. */
const LATE_MS = 100;
/** More time than this cannot be saved up, so that starts stay evenly spread. */
const MOST_CREDIT_MS = 60;
/** After so many ticks in which nobody was held back, requests start freely again. */
const CALM_TICKS = 50;
/** So they do after this many with next to nothing to do, since the estimate does not fit those that now come. */
const IDLE_TICKS = 25;
/** The share of the event loop's time that is handed out: at first, and after a late tick. */
const SHARE = { first: 1.5, late: 0.95 };
/** Its growth with a tick. Other work inflates the estimate, so a loop that idles and has not been late gets more. */
const GROWTH = { wary: 1.003, bold: 1.25 };

/**
 * Once a timer has been late, starts requests only as fast as the event loop can finish them. A request that does its
 * work after I/O starts at no cost, so only the loop's delay shows that too many were let in.
 */
export class Pace {
  /** How late the latest tick was. */
  delay = 0;
  readonly #cost = new Cost();
  /** The milliseconds that a start is charged, and those that are left to spend. */
  #price = 0;
  #credit = 0;
  #share = SHARE.first;
  #finished = 0;
  #calmTicks = CALM_TICKS;
  #idleTicks = 0;
  #unusedTicks = 0;
  #isTicking = false;
  #onTick: (() => void) | undefined;

  /** Whether a request may start now. */
  take(): boolean {
    if (this.#credit < 0) return false;
    this.#credit -= this.#price;
    this.#unusedTicks = 0;
    if (!this.#isTicking) this.#awaitTick();
    return true;
  }

  noteFinished(): void {
    this.#finished++;
  }

  onNextTick(listener: () => void): void {
    this.#onTick = listener;
  }

  #awaitTick(): void {
    const [since, idleBefore] = [performance.now(), loop.nodeTiming.idleTime];
    this.#isTicking = true;
    afterDelay(() => this.#tick(since, loop.nodeTiming.idleTime - idleBefore), TICK_MS).unref();
  }

  #tick(since: number, idle: number): void {
    const now = performance.now();
    const elapsed = Math.max(now - since, TICK_MS);
    const listener = this.#onTick;
    this.delay = elapsed - TICK_MS;
    this.#cost.note(now, Math.max(0, elapsed - idle), this.#finished);
    this.#adjust(elapsed, idle);
    this.#finished = 0;
    this.#onTick = undefined;
    // The timer rests with the server, but outlasts the requests whose work is still to come.
    this.#isTicking = this.#unusedTicks++ < CALM_TICKS || this.#calmTicks < CALM_TICKS;
    if (this.#isTicking) this.#awaitTick();
    listener?.();
  }

  #adjust(elapsed: number, idle: number): void {
    this.#calmTicks = this.delay > BUSY_MS || this.#onTick ? 0 : this.#calmTicks + 1;
    this.#idleTicks = idle > 0.8 * elapsed ? this.#idleTicks + 1 : 0;
    if (this.#idleTicks >= IDLE_TICKS) this.#calmTicks = CALM_TICKS;
    if (this.#calmTicks >= CALM_TICKS) {
      this.#price = this.#credit = 0;
      this.#share = SHARE.first;
      return;
    }
    if (this.delay > LATE_MS) this.#share = SHARE.late;
    else if (this.#onTick) this.#share *= this.#idleTicks > 0 && this.#share >= SHARE.first ? GROWTH.bold : GROWTH.wary;
    this.#price = this.#cost.estimate / this.#share;
    this.#credit = Math.min(this.#credit + elapsed, MOST_CREDIT_MS);
  }
}
