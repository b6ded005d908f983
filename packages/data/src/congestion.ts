/** How many of the latest uses of a connection are remembered. */
const USES_KEPT = 16;
/** One or two callers who give up may only be impatient. */
const LOSSES_IN_A_ROW = 3;
/** Nobody is refused for a shorter wait. */
export const SHORTEST_WAIT_MS = 100;
const SHORTEST_BURST_MS = 1000;

/** Judges how long a request may wait for a connection. All times are milliseconds on one clock. */
export class Congestion {
  readonly #uses: number[] = [];
  #lineSince = 0;
  #shedAt = -Infinity;
  #lostAt = -Infinity;
  #losses = 0;

  /** Work that has less time than this left would hardly finish. */
  get shortestUse(): number {
    return this.#uses.length > 0 ? Math.min(...this.#uses) : 0;
  }

  noteUse(duration: number): void {
    if (this.#uses.push(duration) > USES_KEPT) this.#uses.shift();
  }

  noteLineBegan(now: number): void {
    this.#lineSince = now;
  }

  noteShed(now: number): void {
    this.#shedAt = now;
  }

  /**
   * Hears that the caller at the head of the line has given up. If that keeps happening, the line is as long as the
   * callers' patience, and each that is served leaves before its answer.
   * @returns the wait above which the others should be refused, or `Infinity`.
   */
  noteLoss(now: number, waited: number): number {
    if (waited < SHORTEST_WAIT_MS) return Infinity;
    this.#losses = now - this.#lostAt < waited ? this.#losses + 1 : 1;
    this.#lostAt = now;
    if (this.#losses < LOSSES_IN_A_ROW) return Infinity;
    this.#losses = 0;
    return waited / 2;
  }

  /** For a server that sheds load. A burst may queue, but a line that never empties is kept to about one use. */
  longestWait(now: number): number {
    const usual = this.#uses.reduce((sum, use) => sum + use, 0) / (this.#uses.length || 1);
    const burst = Math.max(SHORTEST_BURST_MS, 4 * usual);
    const isStanding = now - this.#lineSince > burst || now - this.#shedAt < burst;
    return isStanding ? Math.max(SHORTEST_WAIT_MS, usual) : Infinity;
  }
}
