import { type Logger, type Token, token, type WithAsyncDispose } from '@tenon/core';
import { adaptLogger, requireKnownOptions, withAsyncDispose } from '@tenon/core/support';
import type { Registry } from 'prom-client';
import { badOption } from './errors.js';
import type { Handler } from './handler.js';
import { createHandler } from './output/endpoint.js';
import { createServerMetrics, type ServerMetrics } from './requests/server.js';
import { addRuntimeMetrics } from './runtime.js';
import { scopeOf } from './scope.js';
import { COLLECTING, LABELS } from './settings.js';
import { Store, type StoreOptions } from './store.js';
import type { MetricScope } from './types.js';

/** The options of `createMetrics()`. `metrics()` takes them too, except for `logger`. */
export interface MetricsOptions {
  /** Labels that are added to every sample. A metric's own tag of the same name wins. */
  readonly tags?: Readonly<Record<string, string>> | undefined;
  /** The label `mp_app` of every sample. */
  readonly appName?: string | undefined;
  /** The most tag combinations of one name in one scope. Further ones share one series. The default is 2000. */
  readonly maxSeries?: number | undefined;
  /** Whether memory, processor, garbage collector and event loop are measured. The default is true. */
  readonly runtime?: boolean | undefined;
  /** Further prom-client registries to serve, such as its global `register`. They are only read. */
  readonly registries?: readonly Pick<Registry, 'getMetricsAsArray'>[] | undefined;
  /** Gets warnings, such as that of a gauge that fails. The default is standard error. */
  readonly logger?: Logger | undefined;
}

/** Those that the module takes too. */
export const SHARED_OPTIONS: readonly (keyof MetricsOptions)[] = [
  ...LABELS.options,
  ...COLLECTING.options,
  'registries',
];

/** Creates metrics in the scope `application`, gives access to the other scopes, and serves them all. */
export interface Metrics extends MetricScope {
  /** The metrics of `base`, `vendor` or a scope of your own, which is exported as the label `mp_scope`. */
  scope(name: string): MetricScope;
  /** This instance's own prom-client registry. What other code registers in it is served too. */
  readonly registry: Registry;
  /** Measures each request. Put it first, or right after tracing. */
  readonly middleware: Handler;
  /** Answers `/metrics`, and passes other requests on. */
  readonly handler: Handler;
  /** Stops watching the garbage collector, so that the instance can be dropped. An app does this when it stops. */
  close(): Promise<void>;
}

/** The token for the metrics of an app that has the `metrics()` module. */
export const Metrics: Token<Metrics> = token('Metrics');

/**
 * Creates a set of metrics that needs no app. It has a prom-client registry of its own, and never touches the global
 * one.
 *
 * @example
 * const meters = createMetrics();
 * meters.counter('orders', { tags: { shop: 'north' } }).inc();
 * expressApp.use(meters.middleware, meters.handler);
 */
export function createMetrics(options?: MetricsOptions): WithAsyncDispose<Metrics>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createMetrics(options?: MetricsOptions): Metrics;
export function createMetrics(options: MetricsOptions = {}): WithAsyncDispose<Metrics> {
  requireKnownOptions(options, [...SHARED_OPTIONS, 'logger'], badOption);
  return withAsyncDispose(assemble(options).metrics);
}

export interface Assembly {
  readonly metrics: Metrics;
  readonly store: Store;
  readonly server: ServerMetrics;
}

export function assemble(
  options: MetricsOptions,
  inApp: Pick<StoreOptions, 'distributionOf' | 'sinks'> = {},
): Assembly {
  const { registries = [] } = options;
  const { maxSeries, runtime } = COLLECTING.read({ options });
  if (!Array.isArray(registries) || !registries.every((registry) => registry?.getMetricsAsArray)) {
    throw badOption('"registries" must be a list of prom-client registries.');
  }
  const { tags, appName } = LABELS.read({ options });
  const globalLabels = { ...tags, ...(appName && { mp_app: appName }) };
  const store = new Store({ globalLabels, maxSeries, logger: adaptLogger(options.logger), ...inApp });
  const server = createServerMetrics(store);
  // telemetry() reports the runtime itself, under OpenTelemetry's names.
  const local = (scope: string): MetricScope => scopeOf(store, scope, { isLocal: true });
  const stopWatching = runtime ? addRuntimeMetrics(local('base'), local('vendor')) : undefined;
  const metrics: Metrics = {
    ...scopeOf(store, 'application'),
    scope: (name) => scopeOf(store, name),
    registry: store.registry,
    middleware: server.middleware,
    handler: createHandler(store, registries, server.ignore),
    close: async () => stopWatching?.(),
  };
  return { metrics, store, server };
}
