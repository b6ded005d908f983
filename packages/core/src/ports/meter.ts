import type { Point, Token } from '../module/module.js';
import { point, token } from '../module/token.js';

/** Describes one metric to a `Meter`. */
export interface MetricDefinition {
  /** A MicroProfile name, such as `ft.retry.calls.total`. */
  readonly name: string;
  readonly description?: string;
  /** A MicroProfile unit, such as `seconds` or `bytes`. */
  readonly unit?: string;
  /** `base` for what MicroProfile defines and `vendor` for Tenon's own. The default is `application`. */
  readonly scope?: string;
  readonly tags?: Readonly<Record<string, string>>;
  /** The upper bounds of a histogram's buckets, in its unit. */
  readonly buckets?: readonly number[] | undefined;
  /** What OpenTelemetry's conventions say of this metric, where they differ. `/metrics` does not heed it. */
  readonly conventional?: ConventionalMetric | undefined;
}

/** How a metric is exported through OpenTelemetry, where that differs from its MicroProfile form. */
export interface ConventionalMetric {
  /** In place of the tags. */
  readonly attributes?: Readonly<Record<string, string | number | boolean | undefined>> | undefined;
  /** A UCUM code, such as `{connection}`. */
  readonly unit?: string | undefined;
  readonly buckets?: readonly number[] | undefined;
  /** For a gauge whose values add up: `counter` if it only rises. */
  readonly instrument?: 'counter' | 'upDownCounter' | undefined;
}

/** How a package reports figures. Ask for each metric once, at start, and keep it. */
export interface Meter {
  /** False while nothing serves or exports metrics, so that measuring can be skipped altogether. */
  readonly enabled: boolean;
  counter(definition: MetricDefinition): { inc(amount?: number): void };
  histogram(definition: MetricDefinition): { record(value: number): void };
  /** `read` is called at each scrape or export. */
  gauge(definition: MetricDefinition, read: () => number): void;
}

/** Sends metrics out of the process. It gets what the `Meter` is given, and what `metrics()` keeps for the application. */
export interface MetricSink extends Meter {
  /** @returns a function after which `read` is called no more. */
  gauge(definition: MetricDefinition, read: () => number | Promise<number>): () => void;
}
/** Add a `MetricSink` here to get everything that the app measures. */
export const MetricSinks: Point<MetricSink> = point('MetricSinks');

/** A meter that records in each of these that is enabled. */
function combineMeters(all: readonly Meter[]): Meter {
  const meters = all.filter(({ enabled }) => enabled);
  return {
    enabled: meters.length > 0,
    counter(definition) {
      const counters = meters.map((meter) => meter.counter(definition));
      return {
        inc(amount) {
          for (const counter of counters) counter.inc(amount);
        },
      };
    },
    histogram(definition) {
      const histograms = meters.map((meter) => meter.histogram(definition));
      return {
        record(value) {
          for (const histogram of histograms) histogram.record(value);
        },
      };
    },
    gauge(definition, read) {
      for (const meter of meters) meter.gauge(definition, read);
    },
  };
}

export const Meter: Token<Meter> = token<Meter>('Meter', { create: (app) => combineMeters(app.all(MetricSinks)) });
