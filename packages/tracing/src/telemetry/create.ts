import { createApp, Logger, type WithAsyncDispose } from '@tenon/core';
import {
  isWithin,
  nodePairOf,
  originalUrlOf,
  splitUrl,
  trackExpressRoute,
  withAsyncDispose,
} from '@tenon/core/support';
import { type Handler, MANAGEMENT_PATHS } from '../http/adapters.js';
import { tracing } from '../module.js';
import { Tracing } from '../tracing.js';
import { AppMeasuring, telemetry } from './module.js';
import { checkTelemetryOptions, type TelemetryOptions } from './options.js';
import { Telemetry } from './tokens.js';

/**
 * What `createTelemetry()` returns: traces, metrics and logs for a program that has no app, and must close them itself.
 */
export interface ClosableTelemetry extends Telemetry {
  /** Makes spans, as the result of `createTracing()` does. */
  readonly tracing: Tracing;
  /** Writes to the logger that was given, and exports each line from `info` up. */
  readonly logger: Logger;
  /** Gives each request a server span, and measures its duration. Put it first. */
  readonly middleware: Handler;
  /** Flushes all three signals, and ends their export. */
  close(): Promise<void>;
}

/**
 * Sets up the export of traces, metrics and logs without an app. Close it before the process ends.
 *
 * @throws {StartupError} with every bad option and setting.
 * @example
 * const signals = await createTelemetry({ settings: { 'otel.exporter.otlp.endpoint': 'http://localhost:4318' } });
 * expressApp.use(signals.middleware);
 */
export async function createTelemetry(options: TelemetryOptions = {}): Promise<WithAsyncDispose<ClosableTelemetry>> {
  checkTelemetryOptions(options, ['settings', 'logger', 'tracing']);
  const { settings, logger, tracing: forTracing, ...own } = options;
  const app = createApp({ defaults: settings, logger, modules: [tracing(forTracing), telemetry(own)] });
  await app.start();
  const [traces, { requests }] = [app.get(Tracing), app.get(AppMeasuring)];
  return withAsyncDispose<ClosableTelemetry>({
    ...app.get(Telemetry),
    tracing: traces,
    logger: app.get(Logger),
    middleware(given, reply, next) {
      const { request, response, isFastify, route } = nodePairOf(given, reply);
      const { path } = splitUrl(originalUrlOf(request));
      if (requests && !MANAGEMENT_PATHS.some((root) => isWithin(root, path))) {
        if (!isFastify) trackExpressRoute(request);
        requests.watch({ request, response, route });
      }
      traces.middleware(given, reply, next);
    },
    close: () => app.stop(),
  });
}
