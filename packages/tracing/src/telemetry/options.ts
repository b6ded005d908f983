import type { LogRecordExporter } from '@opentelemetry/sdk-logs';
import type { PushMetricExporter } from '@opentelemetry/sdk-metrics';
import { requireKnownOptions } from '@tenon/core/support';
import { badOption, type Choices, type TracingModuleOptions, type TracingOptions } from '../options.js';
import { MEASURING } from './settings.js';

/** The options of `telemetry()`. The endpoint and the exporters are chosen by `otel.*` keys. */
export interface TelemetryModuleOptions {
  /** Whether the process, the event loop and V8 are measured. The default is true. */
  readonly runtime?: boolean | undefined;
  /** The most combinations of attributes that one metric may have. The default is 2000. */
  readonly maxSeries?: number | undefined;
  /**
   * Factories for your own exporters, by the name that chooses them in `otel.metrics.exporter`. The temporality and
   * aggregation keys apply to them too.
   */
  readonly metricExporters?: Choices<PushMetricExporter | Promise<PushMetricExporter>> | undefined;
  /** Factories for your own exporters, by the name that chooses them in `otel.logs.exporter`. */
  readonly logExporters?: Choices<LogRecordExporter | Promise<LogRecordExporter>> | undefined;
}

/** The options of `createTelemetry()`, which reads neither config files nor environment variables. */
export interface TelemetryOptions extends TelemetryModuleOptions, Pick<TracingOptions, 'settings' | 'logger'> {
  /** What an app would give `tracing()`. Its resource is that of all three signals. */
  readonly tracing?: TracingModuleOptions | undefined;
}

export function checkTelemetryOptions(options: TelemetryModuleOptions, further: readonly string[] = []): void {
  const choices = ['metricExporters', 'logExporters'] as const;
  requireKnownOptions(options, [...MEASURING.options, ...choices, ...further], badOption);
  for (const option of choices) {
    if (Object.values(options[option] ?? {}).every((create) => typeof create === 'function')) continue;
    throw badOption(`"${option}" must hold a function for each name, as in { mine: () => new MyExporter() }.`);
  }
}
