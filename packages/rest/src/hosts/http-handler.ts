import type { IncomingMessage, ServerResponse } from 'node:http';
import { detached, type Middleware, TenonError, type Token, token } from '@tenon/core';
import { expressRouteOf, nodePairOf, trackExpressRoute } from '@tenon/core/support';
import { Bridge } from '../bridge/bridge.js';
import { mountPrefixOf } from '../exchange.js';
import type { Mount } from './mount.js';

/** What `HttpHandler.fetch` cannot learn from a `Request`. */
export interface FetchOptions {
  /** The peer's address. Without it, the console refuses the request, and `clientAddress` is only what proxies say. */
  readonly remoteAddress?: string | undefined;
}

/** An app's endpoints and management routes, for a server that is not Tenon's. Its members need no `this`. */
export interface HttpHandler {
  /**
   * For Express and `node:http`, ahead of their routes. It answers what is Tenon's. All else goes to `next`, measured,
   * traced and in the call context, or without `next` gives 404.
   */
  readonly middleware: Middleware;
  /** For Express, after its routes. It answers Tenon's errors, and passes all others on. */
  readonly errorHandler: (
    error: unknown,
    request: IncomingMessage,
    response: ServerResponse,
    next: (error?: unknown) => void,
  ) => void;
  /**
   * Answers a request as Tenon's own port would, without a socket. Both bodies are streamed. A path alone is taken
   * to be on `http://localhost`. Like `fetch`, it rejects if the request's signal fires before the answer.
   *
   * @example
   * const response = await app.get(HttpHandler).fetch('/books/1');
   */
  readonly fetch: {
    (url: string | URL, init?: RequestInit & FetchOptions): Promise<Response>;
    (request: Request, options?: FetchOptions): Promise<Response>;
    (input: string | URL | Request, init?: RequestInit & FetchOptions): Promise<Response>;
  };
}

/** Any app with `rest()` has it, whether it listens or not. */
export const HttpHandler: Token<HttpHandler> = token('HttpHandler');

export function createHttpHandler(mount: Mount): HttpHandler {
  return {
    middleware(given, reply, next) {
      const pair = nodePairOf(given, reply);
      const { request, response } = pair;
      if (!pair.isFastify) trackExpressRoute(request);
      const host = next && { passOn: () => next(), release: pair.takeOver, route: () => pair.route };
      void mount.serve(request, response, host && { ...host, prefix: mountTemplateOf(request) });
    },
    errorHandler(error, request, response, next) {
      const answer = mount.answerTo(error, request);
      if (answer && !response.headersSent) void answer(response);
      else next(error);
    },
    async fetch(input: string | URL | Request, init?: RequestInit & FetchOptions) {
      const request = requestOf(input, init);
      request.signal.throwIfAborted();
      const bridge = new Bridge(request, init?.remoteAddress);
      const answer = bridge.answer();
      bridge.followSignal();
      // As over a socket, the caller's own principal and deadline do not reach the handler.
      void detached(() => mount.serve(bridge.request, bridge.response));
      return answer;
    },
  };
}

/** With the names of its parameters, not their values. */
function mountTemplateOf(request: IncomingMessage): string | undefined {
  if (!mountPrefixOf(request)) return undefined;
  const route: unknown = Reflect.get(request, 'route');
  Reflect.set(request, 'route', { path: '/' });
  const template = expressRouteOf(request);
  Reflect.set(request, 'route', route);
  return template;
}

/** What a host passes beside a `Request` may be its own, such as Bun's server, and no `RequestInit`. */
function requestOf(input: string | URL | Request, init: RequestInit | undefined): Request {
  if (typeof input === 'string' || input instanceof URL) return new Request(new URL(input, 'http://localhost'), init);
  if (typeof input?.headers?.get !== 'function') {
    const fix = "For Node's request, use http.middleware.";
    throw new TenonError('TENON_REST_BAD_HOST', `http.fetch() takes a Request or a URL. ${fix}`);
  }
  if (input.bodyUsed) {
    throw new TenonError(
      'TENON_REST_BODY_TAKEN',
      'The body of this Request has been read. Read a clone() of it instead.',
    );
  }
  return ['method', 'headers', 'body', 'signal'].some((name) => name in Object(init))
    ? new Request(input, init)
    : input;
}
