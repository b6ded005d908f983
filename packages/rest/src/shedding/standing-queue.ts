/** A wait that does no harm, and is long enough to keep the processor supplied. */
const LONGEST_WAIT_MS = 100;
/** A queue that goes away within this time was a burst. */
const BURST_MS = 1000;

/** Tells a queue that stands from one that a burst or a pause has left, by the waits at its head. */
export class StandingQueue {
  #wait = 0;
  #seenAt = -Infinity;
  #lateFor = 0;
  #shedAt = -Infinity;

  /** The latest wait, or 0 if no request has come for a while. */
  get delay(): number {
    return performance.now() - this.#seenAt < BURST_MS ? this.#wait : 0;
  }

  /** Hears how long the request at the head has waited, and tells whether to refuse it. */
  isOverdue(waited: number, now: number): boolean {
    // One long pause counts as a short one, so that it takes a run of late requests.
    const step = Math.min(now - this.#seenAt, LONGEST_WAIT_MS);
    this.#wait = waited;
    this.#seenAt = now;
    if (waited <= LONGEST_WAIT_MS) {
      this.#lateFor = 0;
      return false;
    }
    this.#lateFor += step;
    if (this.#lateFor < BURST_MS && now - this.#shedAt >= BURST_MS) return false;
    this.#shedAt = now;
    return true;
  }
}
