import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { type Endpoint, type Principal, TenonError } from '@tenon/core';
import { requireKnownHooks } from '@tenon/core/support';
import type { Exchange } from './exchange.js';
import { type Reply, replyOf } from './response/reply.js';
import { ExplicitResponse, type HttpResponse } from './response/responses.js';
import { type Awaitable, andThen, byPriority, type Step } from './steps.js';

/** A request, as a filter sees it. */
export interface FilterRequest {
  /** Only `preMatching` may change it. */
  method: string;
  /** Below the mount prefix, not decoded, and without the query. Only `preMatching` may change it. */
  path: string;
  readonly headers: IncomingHttpHeaders;
  /** The matched template, such as `/books/{id}`. */
  readonly template: string | undefined;
  readonly endpoint: Endpoint | undefined;
  /** The verified caller. In `preMatching` there is none yet. */
  readonly principal: Principal | undefined;
  /** As a handler's `clientAddress`. */
  readonly clientAddress?: string | undefined;
  /** Shared with the other filters and the handler. */
  readonly properties: Map<unknown, unknown>;
  readonly signal: AbortSignal;
  readonly request: IncomingMessage;
}

/** A response, as a filter sees it. */
export interface FilterResponse extends Reply {}

/** Ends the request by returning a response, or by throwing. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement must fit.
type RequestHook = (request: FilterRequest) => Awaitable<HttpResponse | void>;

/** Any of three hooks around the handlers. */
export interface Filter {
  /** The lowest number sees the request first and the response last. The default is 5000. */
  readonly priority?: number;
  /** Limits the filter to the endpoints that have all these names in `server.bindings`. */
  readonly bindings?: readonly string[];
  readonly preMatching?: RequestHook;
  /** Runs before the body is read. */
  readonly onRequest?: RequestHook;
  /** Runs before the body is written, for errors too, and may change `response`. */
  readonly onResponse?: (request: FilterRequest, response: FilterResponse) => unknown;
}

const MEMBERS: readonly (keyof Filter)[] = ['preMatching', 'onRequest', 'onResponse', 'priority', 'bindings'];

function badFilter(message: string): TenonError {
  return new TenonError('TENON_REST_BAD_FILTER', message);
}

export class RequestView implements FilterRequest {
  readonly #exchange: Exchange;

  constructor(exchange: Exchange) {
    this.#exchange = exchange;
  }

  get method(): string {
    return this.#exchange.method;
  }

  set method(method: string) {
    this.#rewritable().method = method.toUpperCase();
  }

  get path(): string {
    return this.#exchange.path;
  }

  set path(path: string) {
    this.#rewritable().path = path;
  }

  get headers(): IncomingHttpHeaders {
    return this.#exchange.request.headers;
  }

  get template(): string | undefined {
    return this.#exchange.template;
  }

  get endpoint(): Endpoint | undefined {
    return this.#exchange.endpoint;
  }

  get principal(): Principal | undefined {
    return this.#exchange.principal;
  }

  get clientAddress(): string | undefined {
    return this.#exchange.clientAddress;
  }

  get properties(): Map<unknown, unknown> {
    return this.#exchange.properties;
  }

  get signal(): AbortSignal {
    return this.#exchange.signal;
  }

  get request(): IncomingMessage {
    return this.#exchange.request;
  }

  #rewritable(): Exchange {
    if (this.#exchange.rewriting === 'open') return this.#exchange;
    throw badFilter('The method and the path are fixed once the request is matched. Change them in "preMatching".');
  }
}

export function checkFilter(filter: Filter): void {
  const hooks = [filter?.preMatching, filter?.onRequest, filter?.onResponse].filter((hook) => hook !== undefined);
  if (hooks.length === 0 || hooks.some((hook) => typeof hook !== 'function')) {
    throw badFilter('A filter is an object with a "preMatching", "onRequest" or "onResponse" function.');
  }
  requireKnownHooks(filter, MEMBERS, badFilter);
  if (filter.preMatching && filter.bindings?.length) {
    throw badFilter('"preMatching" runs before the endpoint is known, so its filter cannot have "bindings".');
  }
}

/** The filters for an endpoint with these names, in the order in which they see a request. */
export function filtersFor(filters: readonly Filter[], names: readonly string[] = []): Filter[] {
  return byPriority(filters).filter(({ bindings = [] }) => bindings.every((name) => names.includes(name)));
}

export function requestSteps(filters: readonly Filter[], hook: 'preMatching' | 'onRequest'): Step[] {
  return filters
    .filter((filter) => filter[hook])
    .map(
      (filter) => (exchange) =>
        andThen(filter[hook]?.(new RequestView(exchange)), (answer): undefined => {
          if (answer instanceof ExplicitResponse) exchange.reply = replyOf(exchange, answer);
          // A filter that returns `false` or a status means to refuse, so the request must not go on.
          else if (answer !== undefined) throw badFilter(`"${hook}" must return nothing, or respond(status, ...).`);
        }),
    );
}

export type ResponseFilters = (exchange: Exchange, reply: Reply) => Promise<void>;

export function compileResponseFilters(filters: readonly Filter[]): ResponseFilters | undefined {
  const reversed = filters.filter(({ onResponse }) => onResponse).reverse();
  if (reversed.length === 0) return undefined;
  return async (exchange, reply) => {
    const request = new RequestView(exchange);
    for (const filter of reversed) await filter.onResponse?.(request, reply);
  };
}
