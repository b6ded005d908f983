import type { Attributes, TextMapPropagator, TracerProvider } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import type { Sampler, SpanExporter } from '@opentelemetry/sdk-trace';
import { type Logger, TenonError } from '@tenon/core';
import { requireKnownHooks, requireKnownOptions } from '@tenon/core/support';

/** Factories by the name that a key chooses them by. One runs only if it is chosen, and may read settings. */
export type Choices<T> = Readonly<Record<string, (setting: (key: string) => string | undefined) => T>>;

/** Each function gets the part that Tenon made from the settings, and returns the part to use in its place. */
export interface Customizers {
  /** Sees each key that tracing reads, also one that has no value. */
  setting?(key: string, value: string | undefined): string | undefined;
  /** Changes the attributes that describe the service. */
  resource?(resource: Resource): Resource;
  /** Wraps or replaces the sampler that `otel.traces.sampler` chose. */
  sampler?(sampler: Sampler): Sampler;
  /** Wraps or replaces the propagator, which combines all formats in `otel.propagators`. */
  propagator?(propagator: TextMapPropagator): TextMapPropagator;
  /** Is called for each exporter in `otel.traces.exporter`, with its name. */
  exporter?(exporter: SpanExporter, name: string): SpanExporter;
  /** Wraps or replaces the finished tracer provider. */
  provider?(provider: TracerProvider): TracerProvider;
}

/** The options of `tracing()`, for what config cannot express. Endpoints and sampling are set by `otel.*` keys. */
export interface TracingModuleOptions {
  /** A provider of your own, in place of the resource, sampler and exporter keys. Tenon never shuts it down. */
  readonly tracerProvider?: TracerProvider;
  /** Describes the service on every span. `otel.resource.attributes` wins a conflict. */
  readonly resourceAttributes?: Attributes;
  /** Factories for your own exporters, by the name that chooses them in `otel.traces.exporter`. */
  readonly exporters?: Choices<SpanExporter | Promise<SpanExporter>>;
  /** Factories for your own samplers, by the name that chooses them in `otel.traces.sampler`. */
  readonly samplers?: Choices<Sampler>;
  /** Factories for your own propagators, by the name that chooses them in `otel.propagators`. */
  readonly propagators?: Choices<TextMapPropagator>;
  /** Functions that wrap or replace the parts that Tenon makes from the settings. */
  readonly customize?: Customizers;
  /**
   * What to do with OpenTelemetry's global API. By default nothing is registered, and an SDK that is running is joined.
   * `register` makes this tracing the global one until it closes. `use` insists on a running SDK, and leaves all
   * sampling and export to it.
   */
  readonly global?: 'register' | 'use';
}

const MODULE_OPTIONS: readonly (keyof TracingModuleOptions)[] = [
  'tracerProvider',
  'resourceAttributes',
  'exporters',
  'samplers',
  'propagators',
  'customize',
  'global',
];

const CUSTOMIZERS: readonly (keyof Customizers)[] = [
  'setting',
  'resource',
  'sampler',
  'propagator',
  'exporter',
  'provider',
];

export const badOption = (message: string): TenonError => new TenonError('TENON_TRACING_BAD_OPTION', message);

export function checkOptions(options: TracingModuleOptions, further: readonly string[] = []): void {
  requireKnownOptions(options, [...MODULE_OPTIONS, ...further], badOption);
  requireKnownHooks(options.customize ?? {}, CUSTOMIZERS, (message) => badOption(`In "customize": ${message}`));
}

/** The options of `createTracing()`, which reads neither config files nor environment variables. */
export interface TracingOptions extends TracingModuleOptions {
  /** The keys that an app would read from its configuration, such as `otel.exporter.otlp.endpoint`. */
  readonly settings?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** Gets warnings, such as that of a collector that is down. The default is standard error. */
  readonly logger?: Logger;
}
