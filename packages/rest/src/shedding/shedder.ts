import type { Logger, Meter } from '@tenon/core';
import { rareWarning } from '../server/rare-warning.js';
import { Pace } from './pace.js';
import { StandingQueue } from './standing-queue.js';

/** Where requests wait for their start. */
export const OWN_QUEUE = 'event-loop';
/** The names come from callers of `shed`, and each is a series of a metric. */
const MOST_QUEUES = 100;

interface Refusals {
  count: number;
  /** In milliseconds since 1970. */
  lastAt: number | undefined;
  readonly report: () => void;
}

/** The two judges of a server that sheds load, and the count of what each queue has refused. */
export class Shedder {
  readonly queue: StandingQueue = new StandingQueue();
  readonly pace: Pace = new Pace();
  readonly refusals: Map<string, Refusals> = new Map();
  readonly #logger: Logger;
  readonly #meter: Meter | undefined;

  constructor(logger: Logger, meter?: Meter) {
    this.#logger = logger;
    this.#meter = meter;
    // A series that begins at 0 lets an alert see the first refusals.
    this.#add(OWN_QUEUE);
  }

  count(queue: string): void {
    const name = this.refusals.has(queue) || this.refusals.size < MOST_QUEUES ? queue : 'other';
    const refusals = this.refusals.get(name) ?? this.#add(name);
    refusals.count++;
    refusals.lastAt = Date.now();
    refusals.report();
  }

  #add(queue: string): Refusals {
    const description = 'Requests that load shedding refused.';
    const counter = this.#meter?.counter({
      name: 'http.server.shed.requests',
      scope: 'vendor',
      description,
      tags: { queue },
    });
    const warn = rareWarning(this.#logger, { queue }, 'The service is overloaded, and is refusing requests with 503.');
    const report = (): void => {
      counter?.inc();
      warn();
    };
    const refusals = { count: 0, lastAt: undefined, report };
    this.refusals.set(queue, refusals);
    return refusals;
  }
}
