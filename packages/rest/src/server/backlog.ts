import { afterReading } from './real-timers.js';

/** How many connections the system may queue. Past Node's 511, a probe would have to try again a second later. */
export const LONGEST_BACKLOG = 4096;

/**
 * Senses connections that wait to be accepted. Node accepts one in each turn of the event loop and tells nothing of the
 * rest, so the only sign of them is that turn after turn brings one.
 */
export class Backlog {
  /** How many were accepted since the last turn without one. */
  streak = 0;
  #seen = 0;

  noteAccepted(): void {
    if (this.streak++ === 0) afterReading(this.#check);
  }

  /** Resolves once those that wait now have been accepted. */
  async emptied(): Promise<void> {
    for (let turn = 0; this.streak > 0 && turn <= LONGEST_BACKLOG; turn++) await new Promise<void>(afterReading);
  }

  readonly #check = (): void => {
    if (this.streak === this.#seen) this.streak = 0;
    else afterReading(this.#check);
    this.#seen = this.streak;
  };
}
