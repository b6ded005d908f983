import type { SpanIds } from '@tenon/core';
import type { Series } from '../family.js';
import { type Distribution, histogramKind } from '../kinds/histogram.js';
import type { Kind } from '../kinds/kind.js';
import type { Labels } from '../names.js';
import type { Store } from '../store.js';

/** OpenTelemetry's advice for HTTP durations, in seconds. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'DELETE', 'CONNECT', 'OPTIONS', 'TRACE', 'PATCH', 'QUERY']);

export const methodLabel = (method = ''): string => (METHODS.has(method) ? method : '_OTHER');

/** No setting changes the buckets, since replicas can be summed only if all have the same. */
const durationKind: Kind<Distribution> = {
  ...histogramKind,
  design: (name, unit) => histogramKind.design(name, unit, { buckets: BUCKETS }),
};

type Recorder = Series<Pick<Distribution, 'observe'>>;

/**
 * A histogram of request durations. It finds a series by values that the request already has, so that only the
 * first request of a kind pays for making, checking and sorting labels.
 */
export class Durations<Outcome> {
  readonly #known = new Map<string, Map<string, Map<Outcome, Recorder>>>();
  readonly #obtain: (route: string, method: string, outcome: Outcome) => Recorder;
  readonly #limit: number;
  #size = 0;

  constructor(
    store: Store,
    { name, description }: { name: string; description: string },
    labelsFor: (route: string, method: string, outcome: Outcome) => Labels,
  ) {
    this.#limit = store.options.maxSeries;
    this.#obtain = (...key) => {
      try {
        const options = { description, unit: 'seconds', tags: labelsFor(...key) };
        // telemetry() measures requests itself, with the attributes that the conventions ask for.
        return store.obtain(durationKind, 'vendor', name, options, { isLocal: true });
      } catch (err) {
        // The name is taken. That must not fail the request, or crash the process from a `close` listener.
        store.options.logger.error({ err }, 'HTTP requests cannot be measured');
        return { labels: {}, instrument: { observe() {} }, isRemoved: false };
      }
    };
  }

  record(route: string, method: string, outcome: Outcome, startedAt: number, span?: SpanIds): void {
    const seconds = (performance.now() - startedAt) / 1000;
    const known = this.#known.get(route)?.get(method)?.get(outcome);
    const series = known && !known.isRemoved ? known : this.#learn(route, method, outcome);
    series.instrument.observe(seconds, span);
  }

  #learn(route: string, method: string, outcome: Outcome): Recorder {
    if (++this.#size > this.#limit) {
      this.#known.clear();
      this.#size = 1;
    }
    const series = this.#obtain(route, method, outcome);
    const methods = this.#known.get(route) ?? new Map<string, Map<Outcome, Recorder>>();
    methods.set(method, (methods.get(method) ?? new Map<Outcome, Recorder>()).set(outcome, series));
    this.#known.set(route, methods);
    return series;
  }
}
