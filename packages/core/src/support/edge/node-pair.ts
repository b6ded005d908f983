import type { IncomingMessage, OutgoingHttpHeader, ServerResponse } from 'node:http';

interface FastifyRequest {
  /** Node's own request. */
  readonly raw: IncomingMessage;
  /** The route that Fastify has matched. */
  readonly routeOptions?: {
    /** Its template, such as `/users/:id`. */
    readonly url?: string | undefined;
  };
}

interface FastifyReply {
  /** Node's own response. */
  readonly raw: ServerResponse;
  /** The method that makes Fastify leave the response alone. */
  hijack?: unknown;
  /** The headers that Fastify's hooks have set. */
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
  return new FastifyPair(given, reply);
}

// A class, since V8 makes an object literal with a getter slowly, and one is made for each request.
class FastifyPair implements NodePair {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly isFastify = true;
  readonly #given: FastifyRequest;
  readonly #reply: FastifyReply;
  #route: string | undefined;

  constructor(given: FastifyRequest, reply: FastifyReply) {
    this.request = given.raw;
    this.response = reply.raw;
    this.#given = given;
    this.#reply = reply;
  }

  get route(): string | undefined {
    this.#route ??= templateOf(this.#given.routeOptions?.url);
    return this.#route;
  }

  readonly takeOver = (): void => {
    const [reply, response] = [this.#reply, this.response];
    if (typeof reply.hijack === 'function') reply.hijack();
    if (response.headersSent) return;
    for (const [name, value] of Object.entries(reply.getHeaders?.() ?? {})) {
      if (value !== undefined) response.setHeader(name, value);
    }
  };
}

/** One entry for each route of Fastify's. The same text each time is also quick to find among the series of a metric. */
const templates = new Map<string, string>();
const MOST_TEMPLATES = 10_000;

function templateOf(url: string | undefined): string | undefined {
  if (url === undefined) return undefined;
  let template = templates.get(url);
  if (template === undefined) {
    template = url.replace(/(?<!:):(\w+)/g, '{$1}');
    if (templates.size < MOST_TEMPLATES) templates.set(url, template);
  }
  return template;
}
