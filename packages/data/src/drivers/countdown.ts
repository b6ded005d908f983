import { detached } from '@tenon/core';

/** A timer for waits that follow each other and nearly always end early. Winding one up again costs less than a new one. */
export class Countdown {
  readonly #onEnd: () => void;
  #isRunning = false;
  #timer: NodeJS.Timeout | undefined;
  #ms = 0;
  /** A test may put in fake timers, or take them out, while a connection lasts. */
  #madeBy: unknown;

  constructor(onEnd: () => void) {
    this.#onEnd = onEnd;
  }

  /** It does not keep the process alive. */
  start(ms: number): void {
    this.#isRunning = true;
    if (this.#timer && ms === this.#ms && setTimeout === this.#madeBy) return void this.#timer.refresh();
    const timer: NodeJS.Timeout = detached(() => setTimeout(() => this.#end(timer), ms).unref());
    this.#timer = timer;
    this.#ms = ms;
    this.#madeBy = setTimeout;
  }

  stop(): void {
    this.#isRunning = false;
  }

  #end(timer: NodeJS.Timeout): void {
    if (timer !== this.#timer) return;
    this.#timer = undefined;
    if (this.#isRunning) this.#onEnd();
  }
}
