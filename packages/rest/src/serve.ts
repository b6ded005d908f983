import { type HandlerOptions, planWithoutApp } from './create-handler.js';
import { createDispatch } from './dispatcher.js';
import { SERVE_OPTIONS } from './option-checks.js';
import { type ExpressOptions, loadExpress } from './server/express-stack.js';
import { listen, type Server } from './server/listener.js';
import type { ListenOptions } from './settings.js';

export interface ServeOptions extends HandlerOptions, ListenOptions, ExpressOptions {}

/**
 * Serves resources on a port of their own.
 * @throws {StartupError} with every problem of the resources and options, or if the port is taken.
 */
export async function serve(options: ServeOptions): Promise<Server> {
  const plan = planWithoutApp(options, SERVE_OPTIONS);
  const dispatch = createDispatch({ ...plan, ...(await loadExpress(options)) });
  const server = await listen(dispatch, plan.settings, 'port', () => plan.eventStreams.endAll());
  options.logger?.info({ url: server.url }, `Listening on ${server.url}`);
  return server;
}
