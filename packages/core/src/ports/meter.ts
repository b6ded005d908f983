import type { Token } from '../module/module.js';
import { token } from '../module/token.js';

export interface MetricDefinition {
  /** A MicroProfile name, such as `ft.retry.calls.total`. */
  readonly name: string;
  readonly description?: string;
  readonly unit?: string;
  /** `base` for what MicroProfile defines and `vendor` for Tenon's own. The default is `application`. */
  readonly scope?: string;
  readonly tags?: Readonly<Record<string, string>>;
}

/** How a package reports figures. Ask for each metric once, at start, and keep it. */
export interface Meter {
  /** False without a metrics module, so that measuring can be skipped altogether. */
  readonly enabled: boolean;
  counter(definition: MetricDefinition): { inc(amount?: number): void };
  histogram(definition: MetricDefinition): { record(value: number): void };
  /** `read` is called at each scrape. */
  gauge(definition: MetricDefinition, read: () => number): void;
}

export const Meter: Token<Meter> = token<Meter>('Meter', {
  create: () => ({ enabled: false, counter: () => ({ inc() {} }), histogram: () => ({ record() {} }), gauge() {} }),
});
