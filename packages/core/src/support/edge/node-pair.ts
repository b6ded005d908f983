import type { IncomingMessage, OutgoingHttpHeader, ServerResponse } from 'node:http';

interface FastifyRequest {
  readonly raw: IncomingMessage;
  readonly routeOptions?: { readonly url?: string | undefined };
}

interface FastifyReply {
  readonly raw: ServerResponse;
  hijack?: unknown;
  getHeaders?(): Record<string, OutgoingHttpHeader | undefined>;
}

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
