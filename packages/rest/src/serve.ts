import { Problems } from '@tenon/core';
import { adaptLogger } from '@tenon/core/support';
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
import type { ListenOptions } from './settings.js';
import { Shedder } from './shedding/shedder.js';

export interface ServeOptions extends HandlerOptions, ListenOptions, ExpressOptions, UpgradeOptions {
  /** With it, the port speaks HTTPS only. */
  tls?: TlsOptions;
}

/**
 * Serves resources on a port of their own.
 * @throws {StartupError} with every problem of the resources and options, or if the port is taken.
 */
export async function serve(options: ServeOptions): Promise<Server> {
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
  return { url, close };
}
