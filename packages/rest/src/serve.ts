import { type HandlerOptions, planWithoutApp } from './create-handler.js';
import { createDispatch } from './dispatcher.js';
import { SERVE_OPTIONS } from './option-checks.js';
import { type ExpressOptions, loadExpress } from './server/express-stack.js';
import { listen, type Server } from './server/listener.js';
import { Load } from './server/load.js';
import type { ListenOptions } from './settings.js';
import { Shedder } from './shedding/shedder.js';

export interface ServeOptions extends HandlerOptions, ListenOptions, ExpressOptions {}

/**
 * Serves resources on a port of their own.
 * @throws {StartupError} with every problem of the resources and options, or if the port is taken.
 */
export async function serve(options: ServeOptions): Promise<Server> {
  const plan = planWithoutApp(options, SERVE_OPTIONS);
  const { settings, logger, eventStreams } = plan;
  const load = new Load(settings, settings.loadShedding ? new Shedder(logger) : undefined);
  const dispatch = createDispatch({ ...plan, load, ...(await loadExpress(options)) });
  const { url, close } = await listen(
    { dispatch, load, logger, onDrain: () => eventStreams.endAll() },
    settings,
    'port',
  );
  options.logger?.info({ url }, `Listening on ${url}`);
  return { url, close };
}
