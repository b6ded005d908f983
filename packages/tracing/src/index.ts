export { tracing } from './module.js';
export type { TracingModuleOptions, TracingOptions } from './options.js';
export { type ClosableTelemetry, createTelemetry } from './telemetry/create.js';
export { telemetry } from './telemetry/module.js';
export type { TelemetryModuleOptions, TelemetryOptions } from './telemetry/options.js';
export { Telemetry, TelemetryMeter } from './telemetry/tokens.js';
export { CurrentBaggage, CurrentSpan, Tracer } from './tokens.js';
export { Traced, type TracedOptions } from './traced.js';
export { createTracing, Tracing } from './tracing.js';
