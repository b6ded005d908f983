import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Endpoint, type Principal, type ServerExchange, TenonError } from '@tenon/core';
import {
  expressRouteOf,
  forwardedOf,
  onResponseClose,
  peerAddressOf,
  type ServedRequest,
  splitUrl,
  wasDelivered,
} from '@tenon/core/support';
import { Abort } from './abort.js';
import type { Host } from './hosts/host.js';
import type { HandlerInput } from './request/input.js';
import type { Violation } from './request/validation.js';
import type { Reply } from './response/reply.js';
import type { Route } from './routing/route.js';
import type { Router } from './routing/router.js';
import { type Selection, select } from './routing/selection.js';
import type { Arrival } from './server/arrival.js';
import type { ServerSettings } from './settings.js';

/** Nobody receives its status. It has one so that it is not logged as a fault of the server. */
export function clientGone(): TenonError {
  const message = 'The connection closed before the response was complete.';
  return new TenonError('TENON_REST_CLIENT_GONE', message, { httpProblem: { status: 499 } });
}

export function stopping(): TenonError {
  return new TenonError('TENON_REST_STOPPING', 'The server is stopping, and waits no longer for this response.');
}

/** Where Express mounted the handler. */
export function mountPrefixOf(request: IncomingMessage): string {
  return (request as { baseUrl?: string }).baseUrl ?? '';
}

interface Routing {
  readonly settings: ServerSettings;
  readonly router: Router;
}

/** One request and its response, with what each step has found out so far. */
export class Exchange implements ServerExchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly settings: ServerSettings;
  /** Only a request to a port of Tenon's own has one. */
  readonly arrival: Arrival | undefined;
  /** Only a request that came through another framework has one. */
  host: Host | undefined;

  /** What is matched, which a pre-matching filter may have changed. */
  method = 'GET';
  path = '/';
  query = '';
  rewriting: 'ahead' | 'open' | 'over' = 'ahead';

  managementPath: string | undefined;

  principal: Principal | undefined;
  /** Why the credentials on a route of the host gave no caller. */
  credentialFault: unknown;
  /** On the clock of `performance.now()`. */
  deadline: number | undefined;
  /** What the call context has as its `request`. */
  served: (ServedRequest & { letGo(): void }) | undefined;
  shed: ServedRequest['shed'];
  input: HandlerInput | undefined;
  /** The bytes of a body that was read as JSON. */
  jsonLength = Number.POSITIVE_INFINITY;
  violations: Violation[] = [];
  reply: Reply | undefined;
  /** For an answer that was written before its commit: its bytes, unless a filter has changed the reply since. */
  writtenBody: ((reply: Reply) => Uint8Array | undefined) | undefined;
  idempotency: string | undefined;

  error: unknown;
  isUnmapped = false;
  isSettled = false;
  readonly #router: Router;
  #selection: Selection | undefined;
  readonly #madeAt: number;
  #controller: AbortController | undefined;
  #abort: Abort | undefined;
  #watchesClient = false;
  #properties: Map<unknown, unknown> | undefined;
  #hasClosed = false;
  #closeListeners: (() => void)[] | undefined;

  constructor(request: IncomingMessage, response: ServerResponse, { settings, router }: Routing, arrival?: Arrival) {
    this.request = request;
    this.response = response;
    this.settings = settings;
    this.#router = router;
    this.arrival = arrival;
    this.#madeAt = arrival ? 0 : performance.now();
    this.readRequestLine();
  }

  readRequestLine(): void {
    const { path, query } = splitUrl(this.request.url);
    this.method = this.request.method ?? 'GET';
    this.path = path;
    this.query = query;
    this.forgetSelection();
  }

  /** The one place that matches. */
  get selection(): Selection {
    this.#selection ??= select(this.#router, this.method, this.path, this.request.headers);
    return this.#selection;
  }

  set selection(selection: Selection) {
    this.#selection = selection;
  }

  forgetSelection(): void {
    this.#selection = undefined;
  }

  get target(): Route | undefined {
    return this.selection.target;
  }

  get bodyType(): string | undefined {
    return this.selection.bodyType;
  }

  get responseType(): string | undefined {
    return this.selection.responseType;
  }

  /** On the clock of `performance.now()`. */
  get arrivedAt(): number {
    return this.arrival?.at ?? this.#madeAt;
  }

  get isProbe(): boolean {
    return this.arrival?.isProbe === true;
  }

  get endpoint(): Endpoint | undefined {
    return this.target?.endpoint;
  }

  /** The template that fits the path, which a 405 has too. */
  get template(): string | undefined {
    const { target, match } = this.selection;
    return target?.endpoint.route ?? match?.entry.route;
  }

  get route(): string | undefined {
    const { template } = this;
    if (template === undefined) return this.managementPath ?? this.host?.route?.() ?? expressRouteOf(this.request);
    const prefix = this.host?.prefix ?? mountPrefixOf(this.request);
    return prefix && template === '/' ? prefix : prefix + template;
  }

  get isRouted(): boolean {
    return this.target !== undefined || this.host?.route?.() !== undefined;
  }

  get isHostRoute(): boolean {
    return this.template === undefined && this.managementPath === undefined;
  }

  get trustsProxy(): boolean {
    return this.settings.trustProxy;
  }

  get clientAddress(): string | undefined {
    const { trustProxy, proxyHeader: header, proxyHops: hops } = this.settings;
    const vouched = trustProxy ? forwardedOf(this.request.headers, { header, hops }).client : undefined;
    return vouched ?? peerAddressOf(this.request);
  }

  get properties(): Map<unknown, unknown> {
    this.#properties ??= new Map();
    return this.#properties;
  }

  get isClosed(): boolean {
    return this.#hasClosed || this.response.destroyed || this.request.socket.destroyed;
  }

  get signal(): AbortSignal {
    if (!this.#controller) {
      const controller = new AbortController();
      this.#controller = controller;
      this.onAbort((reason) => controller.abort(reason));
    }
    return this.#controller.signal;
  }

  get abort(): Abort {
    this.#abort ??= new Abort();
    return this.#abort;
  }

  get isUndisturbed(): boolean {
    return !this.#abort?.reason && !this.isClosed;
  }

  /** Hears what `signal` would tell, at once if it has aborted. @returns a function that removes the listener. */
  onAbort(listener: (reason: unknown) => void): () => void {
    if (!this.#watchesClient) {
      this.#watchesClient = true;
      this.onClose(() => wasDelivered(this.response) || this.abort.tell(clientGone()));
    }
    return this.abort.listen(listener);
  }

  /** The handler and the answer are done, so the request no longer limits what goes on in its context. */
  settle(): void {
    this.isSettled = true;
    this.served?.letGo();
  }

  /** Calls the listener once the response has ended or broken off, at once if it already has. */
  onClose(listener: () => void): void {
    if (this.isClosed) listener();
    else if (this.#closeListeners) this.#closeListeners.push(listener);
    else this.#watch([listener]);
  }

  #watch(listeners: (() => void)[]): void {
    this.#closeListeners = listeners;
    onResponseClose(this.request, this.response, () => {
      this.#hasClosed = true;
      for (const listener of listeners) listener();
    });
  }
}
