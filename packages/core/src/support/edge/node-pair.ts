import type { IncomingMessage, OutgoingHttpHeader, ServerResponse } from 'node:http';
import type { Middleware } from '../../http/request.js';

interface FastifyRequest {
  readonly raw: IncomingMessage;
  readonly routeOptions?: { readonly url?: string | undefined };
}

interface FastifyReply {
  readonly raw: ServerResponse;
  hijack?: unknown;
  getHeaders?(): Record<string, OutgoingHttpHeader | undefined>;
}

// Declared as a method, so that a variable of the type below still takes a `Middleware`.
type Hook = {
  hook(
    request: IncomingMessage | { readonly raw: IncomingMessage },
    response: ServerResponse | { readonly raw: ServerResponse },
    next?: () => void,
  ): void;
}['hook'];

/** Middleware for Express and `node:http`, and an `onRequest` hook for Fastify. */
export type HostHandler = Middleware & Hook;

export interface NodePair {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly isFastify: boolean;
  /** The template of Fastify's route, as `/users/{id}`, which it knows before any hook runs. */
  readonly route: string | undefined;
  /** Call it before writing to `response`. Fastify then leaves it alone, and hands over the headers that it holds. */
  takeOver(): void;
}

const nothing = (): void => {};

/** Node's request and response, whether they come as they are or as Fastify's. */
export function nodePairOf(given: IncomingMessage | FastifyRequest, reply: ServerResponse | FastifyReply): NodePair {
  if (!('raw' in given && 'raw' in reply)) {
    const [request, response] = [given as IncomingMessage, reply as ServerResponse];
    return { request, response, isFastify: false, route: undefined, takeOver: nothing };
  }
  const { raw: response } = reply;
  return {
    request: given.raw,
    response,
    isFastify: true,
    get route() {
      return given.routeOptions?.url?.replace(/(?<!:):(\w+)/g, '{$1}');
    },
    takeOver() {
      if (typeof reply.hijack === 'function') reply.hijack();
      if (response.headersSent) return;
      for (const [name, value] of Object.entries(reply.getHeaders?.() ?? {})) {
        if (value !== undefined) response.setHeader(name, value);
      }
    },
  };
}
