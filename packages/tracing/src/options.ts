import type { Attributes, TextMapPropagator, TracerProvider } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import type { Sampler, SpanExporter } from '@opentelemetry/sdk-trace';
import { type Logger, TenonError } from '@tenon/core';
import { requireKnownHooks, requireKnownOptions } from '@tenon/core/support';

/** Factories by the name that a key chooses them by. One runs only if it is chosen, and may read settings. */
export type Choices<T> = Readonly<Record<string, (setting: (key: string) => string | undefined) => T>>;

/** Each gets what the settings made, and gives what is used in its place. */
export interface Customizers {
  /** Sees each key that tracing reads, also one that has no value. */
  setting?(key: string, value: string | undefined): string | undefined;
  resource?(resource: Resource): Resource;
  sampler?(sampler: Sampler): Sampler;
  propagator?(propagator: TextMapPropagator): TextMapPropagator;
  exporter?(exporter: SpanExporter, name: string): SpanExporter;
  provider?(provider: TracerProvider): TracerProvider;
}

export interface TracingModuleOptions {
  /** Takes the place of the resource, sampler and exporter settings. Shutting it down is left to its owner. */
  readonly tracerProvider?: TracerProvider;
  /** Describes the service on every span. `otel.resource.attributes` wins a conflict. */
  readonly resourceAttributes?: Attributes;
  /** Further names for `otel.traces.exporter`. */
  readonly exporters?: Choices<SpanExporter | Promise<SpanExporter>>;
  /** Further names for `otel.traces.sampler`. */
  readonly samplers?: Choices<Sampler>;
  /** Further names for `otel.propagators`. */
  readonly propagators?: Choices<TextMapPropagator>;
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

export interface TracingOptions extends TracingModuleOptions {
  /** The keys that an app would read from its configuration, such as `otel.exporter.otlp.endpoint`. */
  readonly settings?: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly logger?: Logger;
}
