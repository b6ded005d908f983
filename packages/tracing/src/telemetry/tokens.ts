import type { Meter } from '@opentelemetry/api';
import { type Token, token } from '@tenon/core';

/**
 * OpenTelemetry's `Meter`. What it records is exported, and is not on `/metrics`.
 *
 * @example
 * const orders = app.get(TelemetryMeter).createCounter('shop.orders', { unit: '{order}' });
 * orders.add(1, { plan: 'monthly' });
 */
export type TelemetryMeter = Meter;
/** The token for the OpenTelemetry `Meter` of an app that has the `telemetry()` module. */
export const TelemetryMeter: Token<TelemetryMeter> = token('TelemetryMeter');

/** The export of metrics and logs over OTLP. It comes from `createTelemetry()`, or from the token `Telemetry`. */
export interface Telemetry {
  /** Creates your own OpenTelemetry instruments. */
  readonly meter: TelemetryMeter;
  /**
   * Exports the spans, metrics and log records that there are so far, for a process that may be frozen after each
   * request. It never rejects.
   */
  flush(): Promise<void>;
}

/** The token for the telemetry of an app that has the `telemetry()` module. */
export const Telemetry: Token<Telemetry> = token('Telemetry');
