const PASS_OVER_MS = 10_000;

/** What came of one request or connection. */
export type Outcome =
  | 'answered'
  /** No connection could be made. */
  | 'unreachable'
  /** The connection ended before the answer began. */
  | 'dropped'
  /** It ended within the answer. */
  | 'cut'
  | 'silent';

export type Report = (outcome: Outcome) => void;

/** Whether one origin gets its turns. Moments are counted and not timed, since only their order matters. */
export class Standing {
  #moment = 0;
  #answeredAt = 0;
  #doubtedAt = 0;
  #ejectedAt = 0;
  /** While it is ejected, the time of its next trial. */
  #dueAt: number | undefined;

  /** An ejected origin gets one call in each pause, however long that call takes and however it ends. */
  takeTurn(): boolean {
    if (this.#dueAt === undefined) return true;
    const now = performance.now();
    if (now < this.#dueAt) return false;
    this.#dueAt = now + PASS_OVER_MS;
    return true;
  }

  /** Call it as a request or a connection begins. */
  begin(): Report {
    const began = ++this.#moment;
    return (outcome) => {
      // What began before an ejection is old news, such as the last answers of a server that is stopping.
      if (began < this.#ejectedAt) return;
      if (outcome === 'answered') {
        this.#answeredAt = ++this.#moment;
        this.#dueAt = undefined;
      } else if (outcome === 'unreachable' || this.#isToBlame(outcome, began)) {
        this.#ejectedAt = ++this.#moment;
        this.#dueAt = performance.now() + PASS_OVER_MS;
      }
    };
  }

  #isToBlame(outcome: Outcome, began: number): boolean {
    // It has answered others meanwhile, so the fault lies with this one request.
    if (this.#answeredAt > began) return false;
    if (outcome === 'cut' || this.#dueAt !== undefined) return true;
    // An answer leaves a kept-alive connection behind, which may have gone stale.
    if (this.#answeredAt > this.#doubtedAt) {
      this.#doubtedAt = ++this.#moment;
      return false;
    }
    // A server may close several idle connections at once.
    return outcome === 'silent' || began > this.#doubtedAt;
  }
}
