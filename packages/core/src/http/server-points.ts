import type { X509Certificate } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Principal } from '../contract/access.js';
import type { Endpoint } from '../contract/endpoint.js';
import type { HttpProblem } from '../errors.js';
import type { Point, Token } from '../module/module.js';
import { type Class, point, token } from '../module/token.js';
import type { Middleware } from './request.js';

/**
 * A route for operators, such as `/health`. It serves `path` and everything below it, from the `listeners` stage on. It
 * has no authentication, and only filters with `includesManagement` wrap it.
 */
export interface ManagementRoute {
  readonly path: string;
  readonly handler: Middleware;
}
/** Add a `ManagementRoute` here, and `rest()` serves it. */
export const ManagementRoutes: Point<ManagementRoute> = point('ManagementRoutes');

/**
 * One request and its response, as a `ServerFilter` sees them. Some members are known only once `next` has resolved.
 */
export interface ServerExchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** The endpoint, if one of Tenon's took the request. */
  readonly endpoint: Endpoint | undefined;
  /** The matched template with its mount prefix. For a route of the host, it may be known only when the response ends. */
  readonly route: string | undefined;
  /** What was thrown, if the response was made from an error. */
  readonly error: unknown;
  /** Whether nothing mapped that error, so that the answer was a plain 500. */
  readonly isUnmapped?: boolean;
  /** The path of the management route that serves it, if one does. */
  readonly managementPath?: string | undefined;
  /** Whether `route` is that of another framework, and not of one of Tenon's endpoints. */
  readonly isHostRoute?: boolean;
  /** Whether the server believes `Forwarded` and `X-Forwarded-*`. */
  readonly trustsProxy?: boolean;
  /** The peer's address, or the one that the trusted proxies vouch for. */
  readonly clientAddress?: string | undefined;
  /** The caller, once it has been verified. */
  readonly principal?: Principal | undefined;
  /** When the request came, before any wait for its turn, on the clock of `performance.now()`. */
  readonly arrivedAt?: number;
  /** Whether its path is one that the server was told is a probe's. */
  readonly isProbe?: boolean;
  /** Whether `route` is known already, so that nobody has to follow the request through Express's routers. */
  readonly isRouted?: boolean;
  /** On an idempotent endpoint, what became of the request's key, such as `stored` or `replayed`. */
  readonly idempotency?: string | undefined;
}

/**
 * Wraps every request to the application, from before authentication. The lowest priority runs outermost.
 * A server reads the point only after `plan`, so a filter may depend on what was planned.
 */
export interface ServerFilter {
  /** The lowest number runs outermost. `ServerFilterPriorities` has the numbers of Tenon's own filters. */
  readonly priority: number;
  /** Whether it also wraps the requests to management routes. */
  readonly includesManagement?: boolean;
  /** Whether it also wraps the 503 of an app that is starting or stopping. It must then need nothing that the start opens. */
  readonly includesUnavailable?: boolean;
  /** `next` resolves once the response has ended or broken off and the handler has settled. It never rejects. */
  around(exchange: ServerExchange, next: () => Promise<void>): Promise<void>;
}
/** Add a `ServerFilter` here to wrap every request that `rest()` serves. */
export const ServerFilters: Point<ServerFilter> = point('ServerFilters');

/** A connection that has left HTTP. Nothing has been written to it yet, not even the 101. */
export interface Upgrade {
  readonly request: IncomingMessage;
  readonly socket: Socket;
  /** The first bytes of the new protocol, which were read with the request. */
  readonly head: Buffer;
  /** The peer's address, or the one that the trusted proxies vouch for. */
  readonly clientAddress: string | undefined;
  /** The client's TLS certificate, if it sent one and the server has verified it. */
  readonly clientCertificate: X509Certificate | undefined;
  /** Calls the listener when the server stops, at once if it is stopping. The listener should close the socket. */
  readonly onStop: (listener: () => unknown) => void;
}

/**
 * Takes the requests that ask to upgrade to one protocol. No filter, access rule or CORS check runs for them.
 * A server reads the point only after `plan`.
 *
 * @example
 * const chat: UpgradeHandler = {
 *   protocol: 'websocket',
 *   accepts: ({ url }) => url === '/chat',
 *   handle: ({ request, socket, head }) => sockets.handleUpgrade(request, socket, head, greet),
 * };
 */
export interface UpgradeHandler {
  /** As in the `Upgrade` header, such as `websocket`. Case does not matter. */
  readonly protocol: string;
  /** Must answer at once. What no handler accepts is served as an ordinary request. By default it accepts all. */
  accepts?(request: IncomingMessage): boolean;
  /** If it throws or rejects before it has written anything, the error is answered like that of an endpoint. */
  handle(upgrade: Upgrade): unknown;
}
/** Add an `UpgradeHandler` here, and `rest()` offers it the requests that ask for its protocol. */
export const UpgradeHandlers: Point<UpgradeHandler> = point('UpgradeHandlers');

/** Turns an error into an answer. The mapper for the nearest class wins, then the lowest priority (default 5000). */
export interface ErrorMapper<E = unknown> {
  /** The class of the errors that it takes, subclasses included. */
  readonly type: Class<E>;
  /** Among mappers for the same class, the lowest number wins. The default is 5000. */
  readonly priority?: number;
  /** Gives the response for an error. All of it is shown to the client. */
  map(error: E): HttpProblem;
}
/** Add an `ErrorMapper` here to tell `rest()` how to answer for your module's errors. */
export const ErrorMappers: Point<ErrorMapper> = point('ErrorMappers');

/** Tells whether the server limits how often a client may call an endpoint. It can be asked after `plan`. */
export const RateLimited: Token<((endpoint: Endpoint) => boolean) | undefined> = token('RateLimited', {
  create: () => undefined,
});
