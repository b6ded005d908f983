import {
  Authenticator,
  Components,
  ContextDemand,
  ErrorMappers,
  Inspectors,
  type ManagementRoute,
  ManagementRoutes,
  Meter,
  type ModuleSetup,
  Problems,
  Resources,
  ServerFilters,
  Settings,
  type UpgradeHandler,
  UpgradeHandlers,
} from '@tenon/core';
import { isWithin, joinPaths, loggerOf, nameOf, RateLimited } from '@tenon/core/support';
import type { DispatchPlan } from '../dispatcher.js';
import type { Idempotence } from '../idempotency/plan.js';
import { routesInspector } from '../inspector.js';
import { MODULE_OPTIONS, soundOptions } from '../option-checks.js';
import { makePlan, type Providers } from '../plan.js';
import type { RateLimiting } from '../rate-limit/limiter.js';
import { type ResourceSource, resolveResources, unservedAmong } from '../resources.js';
import { compileMappers, type ProblemFinder } from '../response/error-mappers.js';
import type { Route } from '../routing/route.js';
import { type ExpressOptions, loadExpress } from '../server/express-stack.js';
import { Load } from '../server/load.js';
import type { TlsOptions } from '../server/tls/settings.js';
import { checkUpgradeHandlers, type UpgradeOptions } from '../server/upgrades.js';
import { IN_AN_APP, type ListenOptions, OWN_PORT } from '../settings/listening.js';
import type { RequestOptions } from '../settings/requests.js';
import { resolveSettings, type ServerSettings } from '../settings.js';
import { loadInspector, registerGauges } from '../shedding/report.js';
import { Shedder } from '../shedding/shedder.js';
import { type PortTls, planTls } from './port-tls.js';

/** What `rest()` takes. A `server.*` config key overrides the option of the same meaning. */
export interface RestOptions
  extends RequestOptions,
    ListenOptions,
    ExpressOptions,
    UpgradeOptions,
    Providers,
    RateLimiting,
    Idempotence {
  /** What to serve: results of `implement`, classes with `@Path`, or instances of them. `beans` is not searched. */
  resources?: readonly ResourceSource[];
  /** With `false`, no port opens for the endpoints, and another server serves them through `HttpHandler`. */
  listen?: boolean;
  /** The certificate and key. With them, the port speaks only HTTPS. */
  tls?: TlsOptions;
}

/** All that an app serves, on whichever port. */
export interface Service extends DispatchPlan, PortTls {
  readonly load: Load;
  readonly management: readonly ManagementRoute[];
  readonly upgrades: readonly UpgradeHandler[];
  readonly listen: boolean;
  readonly managementPort: number | undefined;
  readonly shutdownDelay: number;
}

export interface Assembly {
  /** It is there from the `listeners` stage on. */
  service: Service | undefined;
  /** Unlike the app's state, this tells a drain from the undoing of a failed start. */
  hasRun: boolean;
}

/** Gathers the endpoints, filters and management routes of all modules, and opens nothing. */
export function assemble(setup: ModuleSetup, given: RestOptions): Readonly<Assembly> {
  const { app } = setup;
  // Any module may be the first to read the resources, so their problems wait here for the report.
  const problems = new Problems();
  const options = soundOptions(given, MODULE_OPTIONS, problems);
  const assembly: Assembly = { service: undefined, hasRun: false };
  let settings: ServerSettings | undefined;
  let plan: Omit<Service, 'problemFor' | 'load' | 'management' | 'upgrades'> | undefined;
  let problemFor: ProblemFinder | undefined;

  function settingsOfApp(): ServerSettings {
    settings ??= resolveSettings(options, problems, app.get(Settings));
    return settings;
  }

  setup.add(Resources, () => resolveResources(options.resources ?? [], settingsOfApp().basePath, problems));
  setup.add(ErrorMappers, () => options.errorMappers ?? []);
  setup.add(UpgradeHandlers, () => options.upgrades ?? []);
  setup.add(Inspectors, () => [routesInspector(() => plan?.routes ?? [])]);
  setup.add(Inspectors, () => (settingsOfApp().loadShedding ? [loadInspector(() => assembly.service?.load)] : []));
  setup.add(Inspectors, () =>
    plan?.limiter ? [{ name: 'rate limits', inspect: () => plan?.limiter?.inspect() }] : [],
  );
  setup.add(Inspectors, () =>
    plan?.idempotency.isUsed ? [{ name: 'idempotency', inspect: () => plan?.idempotency.inspect() }] : [],
  );
  setup.provide(RateLimited, () => (endpoint) => plan?.limiter?.covers(endpoint) ?? false);

  setup.onStart('plan', async () => {
    const surroundings = {
      settings: settingsOfApp(),
      auth: app.get(Authenticator),
      logger: loggerOf(app, 'rest'),
      app,
    };
    const ports = {
      ...IN_AN_APP.read({ settings: app.get(Settings), problems }),
      ...OWN_PORT.read({ settings: app.get(Settings), options, problems }),
    };
    plan = {
      ...ports,
      ...makePlan(app.all(Resources), options, surroundings, problems),
      ...(await loadExpress(options)),
      ...(await planTls(options.tls, { ...ports, logger: surroundings.logger }, app.get(Settings), problems)),
    };
  });

  setup.onStart('check', () => {
    problemFor = problems.attempt('errorMappers', () => compileMappers(app.all(ErrorMappers)));
    if (plan?.listen) problems.attempt('upgrades', () => checkUpgradeHandlers(app.all(UpgradeHandlers), problems));
    if (plan && plan.managementPort === undefined) {
      const { routes } = plan;
      problems.attempt('rest', () => findHiddenRoutes(routes, app.all(ManagementRoutes), problems));
    }
    problems.throwIfAny();
  });

  setup.onStart('listeners', () => {
    if (!plan || !problemFor) return;
    const { settings, logger, listen } = plan;
    const shedder = listen && settings.loadShedding ? new Shedder(logger, app.get(Meter)) : undefined;
    const load = new Load(settings, shedder);
    registerGauges(load, app.get(Meter));
    assembly.service = {
      ...plan,
      problemFor,
      load,
      serverFilters: app.all(ServerFilters),
      management: app.all(ManagementRoutes),
      upgrades: app.all(UpgradeHandlers),
      contextDemand: app.get(ContextDemand),
    };
    // A test that turns the port off by its key means no harm.
    if (options.listen === false && !listen) warnOfIdleSettings(assembly.service);
    if (listen) warnOfLockedProbes(assembly.service);
    for (const name of unservedAmong(app.all(Components), app.all(Resources)).map(nameOf)) {
      logger.warn({ class: name }, `${name} has @Path, but is not served. List it in rest({ resources }).`);
    }
    setup.onStop(
      app.events.on('app.state', ({ state }) => {
        assembly.hasRun ||= state === 'running';
      }),
    );
  });
  return assembly;
}

/** Someone who sets these believes the service to be protected. */
function warnOfIdleSettings({ settings, tlsSettings, managementTls, logger }: Service): void {
  const { loadShedding, maxConnections } = settings;
  const keys = [
    ...(loadShedding ? ['server.load-shedding.enabled'] : []),
    ...(maxConnections < Infinity ? ['server.limits.max-connections'] : []),
    ...(tlsSettings && !managementTls ? [tlsSettings.whereOf('certificate')] : []),
    ...(tlsSettings?.trustStore.length ? [tlsSettings.whereOf('trustStore')] : []),
  ];
  for (const key of keys) logger.warn({ key }, `"${key}" has no effect on the port of a host.`);
}

function warnOfLockedProbes({ tlsSettings, managementPort, management, logger }: Service): void {
  if (tlsSettings?.clientAuth !== 'required' || managementPort !== undefined || management.length === 0) return;
  const message = 'The management routes need a client certificate too, and Kubernetes probes send none.';
  logger.warn({ key: 'management.port' }, `${message} Set "management.port" to give them a port of their own.`);
}

/** Reports the endpoints that no request could reach, because a management route on the same port takes their path. */
function findHiddenRoutes(routes: readonly Route[], management: readonly ManagementRoute[], problems: Problems): void {
  for (const { name, endpoint } of routes) {
    const taker = management.find(({ path }) => isWithin(joinPaths(path), endpoint.path));
    if (!taker) continue;
    const message = `${endpoint.path} is taken by the management route ${taker.path}. Move it, or set "management.port".`;
    problems.add({ code: 'TENON_REST_DUPLICATE_ROUTE', where: name, message });
  }
}
