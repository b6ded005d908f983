import {
  type App,
  ClientFilters,
  DecoratorReaders,
  ManagementRoutes,
  Meter,
  MetricSinks,
  type Module,
  Resources,
  ServerFilters,
  Settings,
} from '@tenon/core';
import { loggerOf, requireKnownOptions } from '@tenon/core/support';
import { meterOf, StoreIfAny } from './app-store.js';
import { readDistribution } from './distribution-settings.js';
import { badOption } from './errors.js';
import { registerMarkedGauges, resourceClassesOf } from './gauge-marks.js';
import { warnOfIdleExporters } from './idle-exporters.js';
import { type Assembly, assemble, Metrics, type MetricsOptions, SHARED_OPTIONS } from './metrics.js';
import { METRICS_PATH } from './output/endpoint.js';
import { createClientFilter } from './requests/client.js';
import { createResourceFilter } from './requests/resources.js';
import { IN_AN_APP, withSettings } from './settings.js';

/** The options of `metrics()`. A config key overrides its option. */
export interface MetricsModuleOptions extends Omit<MetricsOptions, 'logger'> {
  /** Adds MicroProfile's `REST.request` timer and error counter for each resource method. The default is false. */
  readonly rest?: boolean | undefined;
}

type Parts = Assembly & Pick<MetricsModuleOptions, 'rest'>;

/**
 * The module that serves `/metrics`, and measures routes, REST clients, decorated methods and whatever other modules
 * report.
 *
 * @example
 * createApp({ modules: [rest({ resources }), metrics({ tags: { zone: 'north' } })] });
 */
export function metrics(options: MetricsModuleOptions = {}): Module {
  return {
    name: 'metrics',
    declare(setup) {
      requireKnownOptions(options, [...SHARED_OPTIONS, ...IN_AN_APP.options], badOption);
      const { app } = setup;
      let made: Parts | undefined;
      // Made on first use, since another module may plan before this one does.
      const parts = (): Parts => {
        made ??= configure(app, options);
        return made;
      };
      setup.provide(Metrics, () => parts().metrics);
      setup.provide(StoreIfAny, () => parts().store);
      setup.provide(Meter, () => meterOf(parts().store, app));
      setup.add(ManagementRoutes, () => [{ path: METRICS_PATH, handler: parts().metrics.handler }]);
      setup.add(ServerFilters, () => {
        const { metrics, server, rest } = parts();
        return [server.filter, ...(rest ? [createResourceFilter(metrics.scope('base'), app.all(Resources))] : [])];
      });
      setup.add(DecoratorReaders, () => [{ module: 'metrics', classes: resourceClassesOf(app) }]);
      setup.add(ClientFilters, () => [createClientFilter(parts().store)]);
      setup.onStart('plan', () => {
        setup.onStop(parts().metrics.close);
        registerMarkedGauges(app);
        warnOfIdleExporters(app);
      });
    },
  };
}

function configure(app: App, given: MetricsModuleOptions): Parts {
  const [settings, logger] = [app.get(Settings), loggerOf(app, 'metrics')];
  const options = withSettings(given, settings);
  const inApp = { distributionOf: readDistribution(settings, logger), sinks: app.all(MetricSinks) };
  return { ...assemble({ ...options, logger }, inApp), rest: options.rest };
}
