import {
  Authenticator,
  ContextDemand,
  ErrorMappers,
  Inspectors,
  Logger,
  ManagementRoutes,
  Meter,
  type Module,
  type ModuleSetup,
  Problems,
  Resources,
  ServerFilters,
  Settings,
  sendProblem,
  TenonError,
  type Token,
  token,
} from '@tenon/core';
import { createDispatch, type Dispatch } from './dispatcher.js';
import { routesInspector } from './inspector.js';
import { MODULE_OPTIONS, soundOptions } from './option-checks.js';
import { makePlan, type Plan, type Providers } from './plan.js';
import { type ResourceSource, resolveResources } from './resources.js';
import { compileMappers, type ProblemFinder } from './response/error-mappers.js';
import { type ExpressOptions, type ExpressStacks, loadExpress } from './server/express-stack.js';
import { type Listener, listen, type Server } from './server/listener.js';
import { Load } from './server/load.js';
import { findHiddenRoutes, notFound, withManagement } from './server/management.js';
import {
  IN_AN_APP,
  type ListenOptions,
  type RequestOptions,
  resolveSettings,
  type ServerSettings,
} from './settings.js';
import { loadInspector, registerGauges } from './shedding/report.js';
import { Shedder } from './shedding/shedder.js';

/** Each `server.*` key outranks the option of the same meaning. */
export interface RestOptions extends RequestOptions, ListenOptions, ExpressOptions, Providers {
  /** Results of `implement`, classes with `@Path`, or instances of them. */
  resources?: readonly ResourceSource[];
}

/** Where an app listens. Both can be read from the moment that the ports are open. */
export interface HttpServer {
  readonly url: string;
  /** Where health, metrics and the OpenAPI document are: the same as `url`, unless `management.port` is set. */
  readonly managementUrl: string;
}

export const HttpServer: Token<HttpServer> = token('HttpServer');

/** Serves its resources and those of other modules, and the management routes. */
export function rest(options: RestOptions = {}): Module {
  return { name: 'rest', declare: (setup) => declareRest(setup, options) };
}

interface AppPlan extends Omit<Plan, 'problemFor'>, ExpressStacks {
  readonly managementPort: number | undefined;
  readonly shutdownDelay: number;
}

function declareRest(setup: ModuleSetup, given: RestOptions): void {
  const { app } = setup;
  // Any module may be the first to read the resources, so their problems wait here for the report.
  const problems = new Problems();
  const options = soundOptions(given, MODULE_OPTIONS, problems);
  let settings: ServerSettings | undefined;
  let plan: AppPlan | undefined;
  let problemFor: ProblemFinder | undefined;
  let main: Listener | undefined;
  let management: Listener | undefined;
  let load: Load | undefined;
  // Unlike the app's state, this tells a drain from the undoing of a failed start.
  let hasRun = false;

  function settingsOfApp(): ServerSettings {
    settings ??= resolveSettings(options, problems, app.get(Settings));
    return settings;
  }

  setup.add(Resources, () => resolveResources(options.resources ?? [], settingsOfApp().basePath, problems));
  setup.add(ErrorMappers, () => options.errorMappers ?? []);
  setup.add(Inspectors, () => [routesInspector(() => plan?.routes ?? [])]);
  setup.add(Inspectors, () => (settingsOfApp().loadShedding ? [loadInspector(() => load)] : []));
  setup.provide(HttpServer, () => ({
    get url() {
      return urlOf(main);
    },
    get managementUrl() {
      return urlOf(plan?.managementPort === undefined ? main : management);
    },
  }));

  setup.onStart('plan', async () => {
    const surroundings = { settings: settingsOfApp(), auth: app.get(Authenticator), logger: app.get(Logger), app };
    plan = {
      ...IN_AN_APP.read({ settings: app.get(Settings), problems }),
      ...makePlan(app.all(Resources), options, surroundings, problems),
      ...(await loadExpress(options)),
    };
  });

  setup.onStart('check', () => {
    problemFor = problems.attempt('errorMappers', () => compileMappers(app.all(ErrorMappers)));
    if (plan && plan.managementPort === undefined) {
      const { routes } = plan;
      problems.attempt('rest', () => findHiddenRoutes(routes, app.all(ManagementRoutes), problems));
    }
    problems.throwIfAny();
  });

  setup.onStart('listeners', async () => {
    const planned = {
      ...(plan as AppPlan),
      problemFor: problemFor as ProblemFinder,
      serverFilters: app.all(ServerFilters),
    };
    const { managementPort, settings, logger, eventStreams } = planned;
    load = new Load(settings, settings.loadShedding ? new Shedder(logger, app.get(Meter)) : undefined);
    registerGauges(load, app.get(Meter));
    const dispatch = createDispatch({ ...planned, load, contextDemand: app.get(ContextDemand) });
    const application: Dispatch = (request, response, next, arrival) =>
      (hasRun ? dispatch : stillStarting)(request, response, next, arrival);
    setup.onStop(
      app.events.on('app.state', ({ state }) => {
        hasRun ||= state === 'running';
      }),
    );

    const routes = app.all(ManagementRoutes);
    const managed = (others: Dispatch) => ({ dispatch: withManagement(routes, planned, others), management: routes });
    const served = managementPort === undefined ? managed(application) : { dispatch: application };
    main = await listen({ ...served, load, logger, onDrain: () => eventStreams.endAll() }, settings, 'server.port');
    if (managementPort !== undefined) {
      const service = { ...managed(notFound), load: new Load(settings), logger };
      management = await listen(service, { ...settings, port: managementPort }, 'management.port');
      // Not drained with the other port, so that probes are answered for as long as requests run.
      setup.onStop(management.close);
      logger.info({ url: management.url }, `Management routes on ${management.url}`);
    }
    logger.info({ url: main.url }, `Listening on ${main.url}`);
  });

  setup.onDrain(async () => {
    main?.retire();
    management?.retire();
    // Readiness is down by now. Load balancers need a moment to notice, and send requests until they do.
    if (hasRun && plan?.shutdownDelay) await new Promise((resolve) => setTimeout(resolve, plan?.shutdownDelay));
    await main?.close();
  });
}

const stillStarting: Dispatch = (request, response) =>
  void sendProblem(request, response, {
    status: 503,
    detail: 'The service is starting.',
    headers: { 'retry-after': '1' },
  });

function urlOf(listener: Server | undefined): string {
  if (listener) return listener.url;
  throw new TenonError(
    'TENON_TOO_EARLY',
    'The server has no URL before it listens. Read it after the app has started.',
  );
}
