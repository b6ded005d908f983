import { CONFIG_CHANGES, DISRUPTIONS, type Fault, KILLS_OF_EMPLOYEE, PRESSURES, steadyLoad } from './faults.js';
import type { Random } from './random.js';

export interface Limits {
  /** The longest that a request may take. */
  readonly answerMs: number;
  readonly recoveryMs: number;
  /** A process is warm once it has been sent this many requests. */
  readonly warmUpRequests: number;
  readonly heapGrowth: number;
}

export interface Form {
  readonly limits: Limits;
  /** A fault holds until each client has begun and ended this many requests under it, so none can wait it out. */
  readonly turns: number;
  /** The most by which a fault is held longer than that. */
  readonly lingerMs: number;
  /** After each round the clients pause, and the services are measured. */
  rounds(random: Random): Iterable<readonly Fault[]>;
}

const MIB = 2 ** 20;

/** Each fault once. Its limits of time only catch a hang, so that a busy machine passes. */
export const SHORT_FORM: Form = {
  limits: { answerMs: 30_000, recoveryMs: 60_000, warmUpRequests: 300, heapGrowth: 3 * MIB },
  turns: 1,
  lingerMs: 0,
  // The changes belong to the warm-up, since a client's new address rightly gets new series.
  rounds: (random) => [
    [...random.shuffled([...KILLS_OF_EMPLOYEE, ...CONFIG_CHANGES, ...PRESSURES]), steadyLoad(1200)],
    random.shuffled(DISRUPTIONS),
  ],
};

/** A process that is killed cannot show a leak, so the employee service is spared after the first quarter. */
export function longForm(minutes: number): Form {
  return {
    // The windows of the percentiles and of the console, ten and five minutes long, are still filling after warm-up.
    // With the series of late outcomes, that adds up to 2.8 MiB.
    limits: { answerMs: 10_000, recoveryMs: 15_000, warmUpRequests: 5000, heapGrowth: 3 * MIB },
    turns: 3,
    lingerMs: 2000,
    *rounds(random) {
      const start = performance.now();
      const progress = (): number => (performance.now() - start) / (minutes * 60_000);
      const faults = [...DISRUPTIONS, ...CONFIG_CHANGES, ...PRESSURES, steadyLoad(3000)];
      while (progress() < 1 / 4) yield random.shuffled([...faults, ...KILLS_OF_EMPLOYEE, ...KILLS_OF_EMPLOYEE]);
      // However short the time: enough to warm up, and to compare.
      for (let round = 0; round < 3 || progress() < 1; round++) yield random.shuffled(faults);
    },
  };
}
