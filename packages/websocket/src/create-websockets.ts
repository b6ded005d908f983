import {
  type Authenticator,
  type Logger,
  Problems,
  type SharedState,
  type UpgradeHandler,
  type WithAsyncDispose,
} from '@tenon/core';
import {
  adaptLogger,
  attachUpgradeHandler,
  requireSoundAuth,
  type UpgradingServer,
  withAsyncDispose,
} from '@tenon/core/support';
import { badOption } from './errors.js';
import { Server } from './server.js';
import { resolveSettings, type WebSocketOptions } from './settings.js';
import type { WebSockets } from './websockets.js';

/** What `createWebSockets()` takes: the module's options, and what an app would otherwise supply. */
export interface WebSocketServerOptions extends WebSocketOptions {
  /** Verifies callers, as a JWT verifier does. It is needed as soon as an endpoint has roles. */
  auth?: Authenticator;
  /** Carries broadcasts between replicas. Without it, they stay in this process. */
  sharedState?: SharedState;
  /** Gets the errors that clients are not shown. By default they go to standard error. */
  logger?: Logger;
}

/** The endpoints without an app. */
export interface WebSocketServer extends WebSockets {
  /** Serves the endpoints on a server of `node:http` or `node:https`. Upgrades to other paths are left to that server. */
  attach(server: UpgradingServer): void;
  /** For the option `upgrades` of rest's `serve`, in place of `attach`. */
  readonly upgrades: UpgradeHandler;
  /** Closes every connection with 1001, waits for running handlers, and answers further upgrades with 503. */
  close(): Promise<void>;
}

/**
 * Serves WebSocket endpoints with no app.
 *
 * @throws {StartupError} with every problem of the endpoints and the options.
 * @example
 * const sockets = await createWebSockets({ endpoints: [chat] });
 * sockets.attach(createServer().listen(8080));
 */
export async function createWebSockets(given: WebSocketServerOptions): Promise<WithAsyncDispose<WebSocketServer>> {
  const { auth, sharedState, logger: target, ...options } = given ?? {};
  const surroundings = { auth, logger: adaptLogger(target) };
  const problems = new Problems();
  problems.attempt('auth', () => requireSoundAuth(auth));
  if (sharedState !== undefined && typeof sharedState?.subscribe !== 'function') {
    problems.addError(
      'sharedState',
      badOption('It is no shared state. Pass the "sharedState" of Redis or a data source.'),
    );
  }
  const settings = resolveSettings(options, problems);
  const server = new Server(settings, surroundings, settings.broadcast === 'local' ? undefined : sharedState, problems);
  problems.throwIfAny();
  await server.listen().catch(async (error: unknown) => {
    await server.close();
    throw error;
  });
  return withAsyncDispose<WebSocketServer>({
    attach: (host) => attachUpgradeHandler(host, server.upgrades, surroundings),
    upgrades: server.upgrades,
    broadcast: (endpoint, message, to) => server.broadcast(endpoint, message, to),
    close: () => server.close(),
  });
}
