import { requireKnownOptions } from '@tenon/core/support';
import { FaultToleranceDefinitionError } from '../errors.js';
import { refusing } from '../refusing.js';

/** How many retries a budget allows in any 10 seconds: the sum of what the two members give. */
export interface RetryBudgetOptions {
  /** How many retries each first attempt earns. The default is 0.2. */
  ratio?: number;
  /** How many retries a second are allowed however few calls there are. The default is 10. */
  minPerSecond?: number;
}

/** An allowance of retries and hedges, which any number of guards and methods may share. */
export interface RetryBudget {
  /** How many could start now. */
  readonly available: number;
}

const WINDOW_SECONDS = 10;
const SLICE_MS = 100;
const SLICES = (WINDOW_SECONDS * 1000) / SLICE_MS;

export class Budget implements RetryBudget {
  readonly ratio: number;
  readonly minPerSecond: number;
  /** The slices of the window in which anything happened, the oldest first. */
  readonly #slices: { index: number; calls: number; retries: number }[] = [];
  #calls = 0;
  #retries = 0;

  constructor(ratio: number, minPerSecond: number) {
    this.ratio = ratio;
    this.minPerSecond = minPerSecond;
  }

  get available(): number {
    this.#sliceAt(performance.now());
    // The product may miss a whole number by a rounding error.
    const allowed = Math.floor(this.ratio * this.#calls + this.minPerSecond * WINDOW_SECONDS + 1e-9);
    return Math.max(0, allowed - this.#retries);
  }

  /** Notes a first attempt. */
  deposit(now: number): void {
    this.#sliceAt(now).calls++;
    this.#calls++;
  }

  /** Takes one retry, if there is one left. */
  withdraw(): boolean {
    if (this.available === 0) return false;
    this.#sliceAt(performance.now()).retries++;
    this.#retries++;
    return true;
  }

  #sliceAt(now: number): { calls: number; retries: number } {
    const index = Math.floor(now / SLICE_MS);
    const latest = this.#slices.at(-1);
    if (latest && latest.index >= index) return latest;
    for (let oldest = this.#slices[0]; oldest && oldest.index <= index - SLICES; oldest = this.#slices[0]) {
      this.#slices.shift();
      this.#calls -= oldest.calls;
      this.#retries -= oldest.retries;
    }
    const slice = { index, calls: 0, retries: 0 };
    this.#slices.push(slice);
    return slice;
  }
}

/**
 * Allows retries and hedges only up to a share of the calls of the last 10 seconds, so that they cannot multiply the
 * load on a service that is down.
 *
 * @throws {FaultToleranceDefinitionError} if an option is invalid.
 * @example
 * const budget = createRetryBudget({ ratio: 0.1 });
 * const guard = createGuard({ retry: { budget } });
 */
export function createRetryBudget(options: RetryBudgetOptions = {}): RetryBudget {
  requireKnownOptions(options, ['ratio', 'minPerSecond'], refusing('A retry budget'));
  const { ratio = 0.2, minPerSecond = 10 } = options;
  const problems = Object.entries({ ratio, minPerSecond })
    .filter(([, value]) => !(Number.isFinite(value) && value >= 0))
    .map(([name]) => `${name} must be a number, 0 or more.`);
  if (problems.length > 0) throw new FaultToleranceDefinitionError('A retry budget', problems);
  return new Budget(ratio, minPerSecond);
}
