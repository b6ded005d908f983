import { type ModuleSetup, TenonError, type Token, token } from '@tenon/core';
import { createDispatch, type Dispatch } from '../dispatcher.js';
import { Exchange } from '../exchange.js';
import { type Listener, listen } from '../server/listener.js';
import { Load } from '../server/load.js';
import { notFound, withManagement } from '../server/management.js';
import { Upgrades } from '../server/upgrades.js';
import type { Assembly, Service } from './assembly.js';
import { compileUnavailable } from './unavailable.js';

/** Where an app listens. Both can be read from the moment that the ports are open. */
export interface HttpServer {
  /** Such as `http://127.0.0.1:8080`, with the port that was really opened. It lacks the base path. */
  readonly url: string;
  /** Where health, metrics and the OpenAPI document are: the same as `url`, unless `management.port` is set. */
  readonly managementUrl: string;
}

/**
 * Gives the URLs of an app that has `rest()`.
 *
 * @example
 * const response = await fetch(`${app.get(HttpServer).url}/books/1`);
 */
export const HttpServer: Token<HttpServer> = token('HttpServer');

/** Opens the ports that are Tenon's own. What it returns is for the drain. */
export function declareListening(setup: ModuleSetup, assembly: Readonly<Assembly>): Omit<Listener, 'url'> {
  let main: Listener | undefined;
  let management: Listener | undefined;

  function urlOf(listener: Listener | undefined): string {
    if (listener) return listener.url;
    if (assembly.service?.listen === false && assembly.hasRun) {
      const message =
        'The app has no URL, since "listen" is false. Ask its host, or call app.get(HttpHandler).fetch().';
      throw new TenonError('TENON_REST_NOT_LISTENING', message);
    }
    throw new TenonError(
      'TENON_TOO_EARLY',
      'The server has no URL before it listens. Read it after the app has started.',
    );
  }

  setup.provide(HttpServer, () => ({
    get url() {
      return urlOf(main);
    },
    get managementUrl() {
      return urlOf(assembly.service?.managementPort === undefined ? main : management);
    },
  }));

  setup.onStart('listeners', async () => {
    const service = assembly.service as Service;
    const { managementPort, settings, logger, load, eventStreams, management: routes } = service;
    const managed = (others: Dispatch) => ({ dispatch: withManagement(routes, service, others), management: routes });

    if (service.listen) {
      const dispatch = createDispatch(service);
      const starting = compileUnavailable(service, 'starting');
      const application: Dispatch = (request, response, arrival) =>
        assembly.hasRun
          ? dispatch(request, response, arrival)
          : starting(new Exchange(request, response, service, arrival));
      const served = managementPort === undefined ? managed(application) : { dispatch: application };
      const handlers = service.upgrades;
      const upgrades = handlers.length > 0 ? new Upgrades(handlers, service, () => assembly.hasRun) : undefined;
      const onDrain = (): void => eventStreams.endAll();
      main = await listen({ ...served, load, logger, tls: service.tls, upgrades, onDrain }, settings, 'server.port');
    }
    if (managementPort !== undefined) {
      const served = { ...managed(notFound), load: new Load(settings), logger, tls: service.managementTls };
      management = await listen(served, { ...settings, port: managementPort }, 'management.port');
      // Not drained with the other port, so that probes are answered for as long as requests run.
      setup.onStop(management.close);
      logger.info({ url: management.url }, `Management routes on ${management.url}`);
    }
    if (main) logger.info({ url: main.url }, `Listening on ${main.url}`);
  });

  return {
    retire() {
      main?.retire();
      management?.retire();
    },
    close: async () => main?.close(),
  };
}
