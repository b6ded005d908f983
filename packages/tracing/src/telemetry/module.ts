import {
  type App,
  type Class,
  ClientFilters,
  Components,
  DecoratorReaders,
  LogReaders,
  MetricSinks,
  type Module,
  Resources,
  ServerFilters,
  TenonError,
  type Token,
  token,
} from '@tenon/core';
import { GaugeMarks } from '@tenon/core/support';
import { Exporting, hostOf, TracingOptionsIfAny } from '../shared.js';
import { Tracing } from '../tracing.js';
import { configureLogs, LogFeed } from './logs.js';
import { configureMetrics, type Measuring, type MetricsSdk } from './metrics.js';
import { checkTelemetryOptions, type TelemetryModuleOptions } from './options.js';
import type { Pipeline } from './pipeline.js';
import { Telemetry, TelemetryMeter } from './tokens.js';

export const AppMeasuring: Token<Measuring> = token('Measuring');

/**
 * Exports the app's metrics and its log, as the `otel.*` settings say. For spans, add `tracing()` too.
 *
 * @example
 * createApp({
 *   modules: [tracing(), telemetry()],
 *   defaults: { 'otel.exporter.otlp.endpoint': 'http://localhost:4318' },
 * });
 */
export function telemetry(options: TelemetryModuleOptions = {}): Module {
  return {
    name: 'telemetry',
    declare({ app, provide, add, onStart, onStop }) {
      checkTelemetryOptions(options);
      const exporting: Exporting = { isWritingOwnLine: false, closers: [] };
      const feed = new LogFeed(exporting);
      const pipelines: Pipeline[] = [];
      let sdk: MetricsSdk | undefined;

      function keep(signal: string, pipeline: Pipeline | undefined): void {
        if (!pipeline) return;
        const warn = (err: unknown): void => hostOf(app).logger.warn({ err }, `Flushing the ${signal} failed`);
        pipelines.push({ ...pipeline, flush: () => pipeline.flush().catch(warn) });
        exporting.closers.push(() => pipeline.close().catch(warn));
      }

      async function flush(): Promise<void> {
        const spans = app.has(Tracing) ? app.get(Tracing).flush?.() : undefined;
        await Promise.all([spans, ...pipelines.map((pipeline) => pipeline.flush())]);
      }

      provide(Exporting, () => exporting);
      // Made on first use, since another module may plan before this one does.
      provide(AppMeasuring, () => {
        if (!sdk) throw new TenonError('TENON_TOO_EARLY', 'A meter was asked for before the stage "plan". Ask later.');
        const measuring = configureMetrics(
          hostOf(app),
          { ...options, global: app.get(TracingOptionsIfAny).global },
          sdk,
        );
        keep('metrics', measuring.pipeline);
        return measuring;
      });
      provide(TelemetryMeter, () => app.get(AppMeasuring).meter);
      provide(Telemetry, () => ({ meter: app.get(TelemetryMeter), flush }));
      add(MetricSinks, () => [app.get(AppMeasuring).sink]);
      add(LogReaders, () => [feed]);
      add(ServerFilters, () => [app.get(AppMeasuring).requests?.serverFilter ?? []].flat());
      add(ClientFilters, () => [app.get(AppMeasuring).requests?.clientFilter ?? []].flat());
      add(DecoratorReaders, () => [{ module: 'metrics', classes: resourceClassesOf(app) }]);

      // Modules ask for their metrics while they plan, and cannot wait for an import then.
      onStart('config', async () => {
        sdk = await import('./metrics-sdk.js');
      });
      onStart('plan', () => {
        app.get(AppMeasuring);
        registerMarkedGauges(app);
      });
      onStart('plan', async () => keep('log', await configureLogs(hostOf(app), options, feed)));
      // From here on, the lines that explain a failed start are exported too.
      onStart('listeners', () => {
        for (const pipeline of pipelines) pipeline.begin();
      });
      onStart('connections', () => Promise.all(pipelines.map((pipeline) => pipeline.open())));
      onStart('services', () => onStop(() => app.get(AppMeasuring).freezeGauges?.()));
      onStop(() => Promise.all(exporting.closers.map((close) => close())), { last: true });
    },
  };
}

function resourceClassesOf(app: App): Class[] {
  return app.all(Resources).flatMap(({ handlers }) => (typeof handlers === 'function' ? [handlers as Class] : []));
}

function registerMarkedGauges(app: App): void {
  const types = [...app.all(Components), ...resourceClassesOf(app)];
  const [mark] = types.flatMap((type) => [
    ...GaugeMarks.on(type),
    ...GaugeMarks.onMethods(type).map(({ value }) => value),
  ]);
  mark?.registerAll(app);
}
