import { Problems, type WithAsyncDispose } from '@tenon/core';
import { adaptLogger, withAsyncDispose } from '@tenon/core/support';
import { type HandlerOptions, planWithoutApp } from './create-handler.js';
import { createDispatch } from './dispatcher.js';
import { SERVE_OPTIONS } from './option-checks.js';
import type { Plan } from './plan.js';
import { type ExpressOptions, loadExpress } from './server/express-stack.js';
import { listen, type Server } from './server/listener.js';
import { Load } from './server/load.js';
import { loadTls } from './server/tls/load.js';
import { resolveTls, type TlsOptions } from './server/tls/settings.js';
import { checkUpgradeHandlers, type UpgradeOptions, Upgrades } from './server/upgrades.js';
import type { ListenOptions } from './settings/listening.js';
import { Shedder } from './shedding/shedder.js';

/** What `serve` takes: the options of `createHandler`, and those of a port of its own. */
export interface ServeOptions extends HandlerOptions, ListenOptions, ExpressOptions, UpgradeOptions {
  /** The certificate and key. With them, the port speaks only HTTPS. */
  tls?: TlsOptions;
}

/**
 * Serves resources on a port of their own, without an app. It listens on `127.0.0.1:8080` by default, and reads no
 * config. End it with `close()`, or declare it with `await using`.
 *
 * @throws {StartupError} with every problem of the resources and options, or if the port is taken.
 * @example
 * const server = await serve({ resources: [implement(Books, handlers)], port: 3000 });
 * console.log(server.url);
 */
export function serve(options: ServeOptions): Promise<WithAsyncDispose<Server>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function serve(options: ServeOptions): Promise<Server>;
export async function serve(options: ServeOptions): Promise<WithAsyncDispose<Server>> {
  const problems = new Problems();
  const plan = problems.attempt('options', () => planWithoutApp(options, SERVE_OPTIONS)) as Plan;
  const logger = adaptLogger(options?.logger);
  const tls = await loadTls(resolveTls(options?.tls, problems, logger), logger, problems);
  const handlers = Array.isArray(options?.upgrades) ? options.upgrades : [];
  checkUpgradeHandlers(handlers, problems);
  problems.throwIfAny();

  const { settings, eventStreams } = plan;
  const upgrades = handlers.length > 0 ? new Upgrades(handlers, plan) : undefined;
  const load = new Load(settings, settings.loadShedding ? new Shedder(logger) : undefined);
  const dispatch = createDispatch({ ...plan, load, ...(await loadExpress(options)) });
  const { url, close } = await listen(
    { dispatch, load, logger, tls, upgrades, onDrain: () => eventStreams.endAll() },
    settings,
    'port',
  );
  if (options.logger) logger.info({ url }, `Listening on ${url}`);
  return withAsyncDispose({ url, close });
}
