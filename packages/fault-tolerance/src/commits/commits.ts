import type { CommitOutcome } from '@tenon/core/support';
import { Alarm } from '../time/alarm.js';

/** How long past its abort a call waits to learn how its commit went. */
const GRACE_MS = 1000;

/** The commits that the attempts of one call have sent. */
export class Commits {
  hasCommitted = false;
  /** For each commit without an answer, what makes its error. */
  readonly #open = new Set<{ unknown: () => Error }>();
  /** Those that were answered in this turn of the event loop, and whose outcome may still be on its way up. */
  #recent = 0;
  #isInDoubt = false;

  /** An abort now would hide an outcome from the caller. */
  get areUnderWay(): boolean {
    return this.#open.size + this.#recent > 0;
  }

  /** A failure says nothing of what was written, so neither a retry nor a fallback may follow it. */
  get leaveDoubt(): boolean {
    return this.#isInDoubt || this.#open.size > 0;
  }

  begin(unknown: () => Error): (outcome: CommitOutcome) => void {
    const commit = { unknown };
    this.#open.add(commit);
    return (outcome) => {
      this.#open.delete(commit);
      this.hasCommitted ||= outcome === 'committed' || outcome === 'late';
      this.#isInDoubt ||= outcome === 'unknown' || outcome === 'late';
      this.#recent++;
      setImmediate(() => this.#recent--);
    };
  }

  /** Puts off the answer to an abort. Unless the result is cleared in time, `giveUp` gets the error for the caller. */
  putOff(reason: unknown, giveUp: (error: unknown) => void): Alarm {
    const alarm = new Alarm(() => {
      const [commit] = this.#open;
      giveUp(commit ? commit.unknown() : reason);
    });
    alarm.set(performance.now() + GRACE_MS);
    return alarm;
  }
}
