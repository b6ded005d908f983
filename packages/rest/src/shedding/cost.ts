const SAMPLES_KEPT = 50;
const SAMPLE_LIFE_MS = 3000;

interface Sample {
  readonly at: number;
  readonly busy: number;
  readonly finished: number;
}

/** Estimates how many milliseconds of the event loop a request takes, whenever in its life it takes them. */
export class Cost {
  #samples: Sample[] = [];
  #busy = 0;

  /** Hears how long the loop was busy since the last call, and how many requests finished meanwhile. */
  note(now: number, busy: number, finished: number): void {
    this.#busy += busy;
    if (finished === 0) return;
    // The last stays however old it is, or the longest turns of all would leave no estimate.
    const last = this.#samples.at(-1);
    const recent = this.#samples.filter((sample) => sample === last || now - sample.at < SAMPLE_LIFE_MS);
    this.#samples = recent.slice(1 - SAMPLES_KEPT);
    this.#samples.push({ at: now, busy: this.#busy, finished });
    this.#busy = 0;
  }

  /** It is 0 while too little is known. The dearest sample is left out, since it may hold a pause. */
  get estimate(): number {
    const usual = this.#samples.toSorted((a, b) => b.busy / b.finished - a.busy / a.finished).slice(1);
    const sumOf = (member: 'busy' | 'finished'): number => usual.reduce((sum, sample) => sum + sample[member], 0);
    return usual.length > 0 ? sumOf('busy') / sumOf('finished') : 0;
  }
}
