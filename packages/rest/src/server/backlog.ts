import { afterReading } from './real-timers.js';

/** The length of the system's queue of connections that Node asks for. */
const LONGEST_BACKLOG = 511;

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
