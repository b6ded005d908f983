// What the server sends to the page. Times are milliseconds since 1970, and durations are milliseconds.

export type Fields = Readonly<Record<string, string>>;

export interface AppView {
  readonly name: string | undefined;
  readonly state: string;
  readonly profiles: readonly string[];
  readonly node: string;
  readonly uptime: number;
  readonly memoryBytes: number;
  readonly inspectors: readonly string[];
}

export interface Tally {
  readonly requests: number;
  /** Answered with a 4xx, or given up by the client before any answer. */
  readonly refused: number;
  /** Answered with a 5xx. */
  readonly failed: number;
  readonly p50: number | null;
  readonly p95: number | null;
}

export interface TrafficView {
  /** One for each second of the window, the oldest first. */
  readonly seconds: readonly (Tally & { readonly time: number })[];
  readonly total: Tally;
  /** Since the start, by method and template. */
  readonly routes: Readonly<Record<string, Tally>>;
  /** The same for the routes of the framework that hosts the app, which are known only once they are called. */
  readonly hostRoutes: Readonly<Record<string, Tally>>;
}

export interface EventView {
  readonly id: number;
  readonly time: number;
  readonly name: string;
  readonly traceId: string | undefined;
  readonly fields: Fields;
}

export interface Span<Attributes = Fields> {
  readonly traceId: string;
  readonly spanId: string;
  readonly parentSpanId: string | undefined;
  readonly service: string;
  readonly name: string;
  readonly kind: string;
  readonly start: number;
  readonly duration: number;
  /** Present, though perhaps empty, if the span failed. */
  readonly failure: string | undefined;
  readonly attributes: Attributes;
  readonly events: readonly { readonly name: string; readonly time: number; readonly attributes: Attributes }[];
}

export interface TraceSummary {
  readonly id: string;
  readonly name: string;
  readonly start: number;
  readonly duration: number;
  readonly status: string | undefined;
  readonly services: readonly string[];
  readonly spanCount: number;
  readonly failures: number;
}

export interface TraceView extends TraceSummary {
  readonly spans: readonly Span[];
  /** How many spans did not fit. */
  readonly dropped: number;
}
