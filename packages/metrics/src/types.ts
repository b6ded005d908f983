export type Tags = Readonly<Record<string, string | number | boolean>>;

/** Describes a metric. All metrics of one name in a scope must have the same description, unit and tag names. */
export interface MetricOptions {
  /** The help text in Prometheus's output. The default is the metric's name. */
  readonly description?: string | undefined;
  /** A unit such as `bytes`, which is appended to the exported name. Values are not rescaled. */
  readonly unit?: string | undefined;
  /** Exported as labels. Each combination of values is a series of its own, so avoid values such as user ids. */
  readonly tags?: Tags | undefined;
}

/** The options of a histogram or timer. The `mp.metrics.distribution.*` keys override `percentiles` and `buckets`. */
export interface DistributionOptions extends MetricOptions {
  /** Each is from 0 to 1. The default is 0.5, 0.75, 0.95, 0.98, 0.99 and 0.999. An empty list turns them off. */
  readonly percentiles?: readonly number[] | undefined;
  /** Upper bounds, for a timer in milliseconds. Buckets replace percentiles, and can be summed across replicas. */
  readonly buckets?: readonly number[] | undefined;
}

/** A number that starts at 0 and only rises, such as the orders placed. */
export interface Counter {
  /**
   * Adds `amount`, which is 1 by default.
   *
   * @throws {TenonError} `TENON_METRICS_BAD_VALUE` for a negative or non-finite amount.
   */
  inc(amount?: number): void;
  read(): Promise<number>;
}

/** A registered gauge. It stores nothing, and calls its function whenever it is read or scraped. */
export interface GaugeReader {
  /** Calls the gauge's function. It gives `NaN` if that fails. */
  read(): Promise<number>;
}

/** The count, sum and mean cover the metric's whole life. The maximum and percentiles cover recent values. */
export interface Snapshot {
  readonly count: number;
  readonly sum: number;
  readonly mean: number;
  readonly max: number;
  /** By quantile, such as `0.99`. */
  readonly percentiles: Readonly<Record<number, number>>;
}

/** Records how values are distributed, such as the sizes of orders. */
export interface Histogram {
  record(value: number): void;
  read(): Promise<Snapshot>;
}

/** A histogram of durations. Its methods work in milliseconds, and it is exported in seconds. */
export interface Timer {
  record(milliseconds: number): void;
  /** @returns a function that records the time since the start, and gives it. */
  start(): () => number;
  /** Times `work` until it returns or, if it gives a promise, until that settles. */
  time<T>(work: () => T): T;
  read(): Promise<Snapshot>;
}

/** A count, with its mean rate and its 1, 5 and 15 minute moving rates, per second. */
export interface Rate {
  mark(count?: number): void;
  read(): Promise<Record<'count' | 'meanRate' | 'oneMinRate' | 'fiveMinRate' | 'fifteenMinRate', number>>;
}

export interface MetricTypes {
  counter: Counter;
  gauge: GaugeReader;
  histogram: Histogram;
  timer: Timer;
  rate: Rate;
}

/** One name with one combination of tags. Its `type` says what `metric` is. */
export type RegisteredMetric = {
  [Type in keyof MetricTypes]: {
    readonly type: Type;
    readonly name: string;
    readonly tags: Readonly<Record<string, string>>;
    readonly description: string | undefined;
    readonly unit: string;
    readonly metric: MetricTypes[Type];
  };
}[keyof MetricTypes];

/** Selects metrics by name, by an object whose members must all match, or by a function that tests each one. */
export type MetricFilter =
  | string
  | { readonly name?: string; readonly type?: keyof MetricTypes; readonly tags?: Tags }
  | ((metric: RegisteredMetric) => boolean);

/** The metrics of one scope. Asking again for the same name and tags gives the same metric. */
export interface MetricScope {
  /** Gets or creates a counter, exported as `<name>_<unit>_total`. */
  counter(name: string, options?: MetricOptions): Counter;
  /** Gets or creates a gauge, whose `read` is called at each scrape. An existing gauge keeps its first function. */
  gauge(name: string, read: () => number | Promise<number>, options?: MetricOptions): GaugeReader;
  /** Gets or creates a histogram, exported with percentiles unless it has `buckets`. */
  histogram(name: string, options?: DistributionOptions): Histogram;
  /** Gets or creates a timer, exported as `<name>_seconds`. */
  timer(name: string, options?: DistributionOptions): Timer;
  /** Gets or creates a counter that also exports its mean and moving rates. */
  rate(name: string, options?: MetricOptions): Rate;
  /** Looks a metric up without creating it. */
  find(name: string, tags?: Tags): RegisteredMetric | undefined;
  /** Lists the metrics that match, or all of this scope. */
  list(filter?: MetricFilter): RegisteredMetric[];
  /** @returns how many metrics were removed. */
  remove(filter: MetricFilter): number;
}
