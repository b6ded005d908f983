import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  type Authenticator,
  currentContext,
  type Logger,
  type Middleware,
  Problems,
  sendProblem,
  type WithAsyncDispose,
  withContext,
} from '@tenon/core';
import {
  adaptLogger,
  attachUpgradeHandler,
  nodePairOf,
  onResponseClose,
  problemOf,
  processDemand,
  requireSoundAuth,
  type ServedRequest,
  splitUrl,
  type UpgradingServer,
  wasDelivered,
  withAsyncDispose,
} from '@tenon/core/support';
import { createEngine, type Outcome } from '../engine.js';
import { badRequest } from '../errors.js';
import { type GraphQLOptions, MAX_BODY_SIZE, resolveSettings } from '../settings.js';
import { type SubscriptionServer, subscriptionServerFor } from '../subscriptions/server.js';
import { responseTypeFor } from './accept.js';
import { bodyOf } from './body.js';
import { GRAPHQL_TYPE, requestOfBody, requestOfUrl, requireJsonBody, SCHEMA_PATH } from './requests.js';

/** What `createGraphQLHandler` and `createGraphQLServer` take: the module's options, and what an app would supply. */
export interface GraphQLHandlerOptions extends GraphQLOptions {
  /** Verifies callers, as a JWT verifier does. It is needed as soon as a field has roles. */
  auth?: Authenticator;
  /** Gets the errors that clients are not shown. By default they go to standard error. */
  logger?: Logger;
}

/** An API with subscriptions, without an app. */
export interface GraphQLServer {
  /** What `createGraphQLHandler` gives. */
  readonly handler: Middleware;
  /**
   * Serves subscriptions on the Node server that the handler runs in. Other upgrades are left to that server.
   * @throws {TenonError} `TENON_GRAPHQL_NO_WS` if the package `ws` is not installed.
   */
  attach(server: UpgradingServer): Promise<void>;
  /** Closes every WebSocket with 1001, ends the subscriptions, and stops reading their sources. */
  close(): Promise<void>;
}

/**
 * Returns middleware that serves `/graphql` in Express, Fastify or `node:http`. A request for another path goes to
 * `next`, or gets 404 if there is no `next`. For subscriptions, use `createGraphQLServer`.
 *
 * @throws {StartupError} with every problem of the schema and the options.
 * @example
 * const api = { greeting: query(t.string, () => 'Hello') };
 * createServer(createGraphQLHandler({ apis: [api] })).listen(8080);
 */
export function createGraphQLHandler(options: GraphQLHandlerOptions): Middleware {
  const { handler, hasSubscriptions } = assemble(options);
  if (hasSubscriptions)
    adaptLogger(options.logger).warn('A handler serves no subscriptions. Use createGraphQLServer().');
  return handler;
}

/**
 * Gives the handler, and a way to serve subscriptions beside it.
 *
 * @throws {StartupError} with every problem of the schema and the options.
 * @example
 * const { handler, attach } = createGraphQLServer({ apis: [api] });
 * await attach(createServer(handler).listen(8080));
 */
export function createGraphQLServer(options: GraphQLHandlerOptions): WithAsyncDispose<GraphQLServer> {
  const { handler, attach, close } = assemble(options);
  return withAsyncDispose({ handler, attach, close });
}

function assemble({
  auth,
  logger: given,
  ...options
}: GraphQLHandlerOptions): GraphQLServer & { hasSubscriptions: boolean } {
  const logger = adaptLogger(given);
  const problems = new Problems();
  problems.attempt('auth', () => requireSoundAuth(auth));
  const settings = resolveSettings(options, problems);
  const engine = createEngine(settings, { auth, logger }, problems);
  problems.throwIfAny();
  const { path, introspection, maxBodySize = MAX_BODY_SIZE } = settings;

  async function serveOperation(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const signal = signalOf(request, response);
    requireMethod(request, ['GET', 'HEAD', 'POST']);
    const isPost = request.method === 'POST';
    if (isPost) requireJsonBody(request);
    const type = responseTypeFor(request.headers.accept);
    const outer = currentContext();
    const principal = auth ? await auth.authenticate(request.headers) : outer.principal;
    const asked = isPost ? requestOfBody(await bodyOf(request, maxBodySize)) : requestOfUrl(request);

    const run = (): Promise<Outcome> => engine.run(asked, { principal, request, signal, properties: new Map() });
    const caller = principal !== outer.principal && {
      principal,
      headers: request.headers,
      limit: outer.limit ?? { signal },
    };
    const served = processDemand.wanted && !outer.request && { request: servedRequest(response, signal) };
    const { json, refusals } = await (caller || served ? withContext({ ...caller, ...served }, run) : run());
    response.appendHeader('vary', 'Accept');
    send(response, refusals && type === GRAPHQL_TYPE ? 400 : 200, type, json);
  }

  async function serveSchema(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!introspection) return sendProblem(request, response, { status: 404 });
    requireMethod(request, ['GET', 'HEAD']);
    send(response, 200, 'text/plain', engine.describe());
  }

  function fail(request: IncomingMessage, response: ServerResponse, err: unknown): void {
    const problem = problemOf(err, auth);
    if (!problem) logger.error({ err }, 'A GraphQL request failed');
    sendProblem(request, response, problem ?? { status: 500 });
  }

  const routes = new Map([
    [path, serveOperation],
    [`${path}/`, serveOperation],
    [path + SCHEMA_PATH, serveSchema],
  ]);
  const handler: Middleware = (given, reply, next) => {
    const { request, response, takeOver } = nodePairOf(given, reply);
    const route = splitUrl(request.url).path;
    const serve = routes.get(route);
    if (!serve && next) return next();
    takeOver();
    if (!serve) return sendProblem(request, response, { status: 404 });
    // Where Express keeps a route's template, and so where metrics and tracing look for it.
    Reflect.set(request, 'route', { path: serve === serveSchema ? route : path });
    serve(request, response)
      .catch((error: unknown) => fail(request, response, error))
      .catch(() => response.destroy());
  };

  let sockets: Promise<SubscriptionServer | undefined> | undefined;
  return {
    handler,
    hasSubscriptions: engine.fields.some(({ owner }) => owner === 'Subscription'),
    async attach(server: UpgradingServer) {
      sockets ??= subscriptionServerFor(engine, settings, { auth, logger });
      const ready = await sockets;
      engine.feeds.start();
      if (ready) attachUpgradeHandler(server, ready.upgrades, { auth, logger });
    },
    close: async () => (await sockets?.catch(() => undefined))?.close(),
  };
}

function requireMethod({ method = '' }: IncomingMessage, allowed: readonly string[]): void {
  const allow = allowed.join(', ');
  if (!allowed.includes(method)) throw badRequest(405, `Use one of: ${allow}.`, { allow });
}

function signalOf(request: IncomingMessage, response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  onResponseClose(request, response, () => wasDelivered(response) || controller.abort());
  return controller.signal;
}

function servedRequest(response: ServerResponse, signal: AbortSignal): ServedRequest {
  return {
    get isPending() {
      return !response.writableEnded;
    },
    get signal() {
      return response.writableEnded ? undefined : signal;
    },
    hasCaused: (reason) => signal.aborted && reason === signal.reason,
  };
}

function send(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'content-length': Buffer.byteLength(body) });
  response.end(body);
}
