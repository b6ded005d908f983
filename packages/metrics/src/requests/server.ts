import type { IncomingMessage, ServerResponse } from 'node:http';
import { currentContext, type ServerExchange, type ServerFilter, ServerFilterPriorities } from '@tenon/core';
import {
  expressRouteOf,
  nodePairOf,
  onResponseClose,
  schemeOf,
  trackExpressRoute,
  wasDelivered,
} from '@tenon/core/support';
import type { Handler } from '../handler.js';
import type { Labels } from '../names.js';
import type { Store } from '../store.js';
import { Durations, methodLabel } from './durations.js';

export interface ServerMetrics {
  readonly middleware: Handler;
  readonly filter: ServerFilter;
  /** Leaves a request out, though the middleware has seen it. */
  ignore(request: IncomingMessage): void;
}

// An outcome is one number: the status, or 0 if none was sent, above these two flags.
const ABORTED = 1;
const SECURE = 2;
const FLAG_BITS = 2;

const SERVED = { name: 'http.server.request.duration', description: 'Duration of served HTTP requests.' };

export function createServerMetrics(store: Store): ServerMetrics {
  const durations = new Durations(store, SERVED, labelsFor);
  /** On a request: true while it waits to be recorded, and false once it is recorded or left out. */
  const isDue = Symbol('isDue');
  type Watched = IncomingMessage & { [isDue]?: boolean };

  function watch(request: Watched, response: ServerResponse, matched: Pick<ServerExchange, 'route'>): void {
    if (request[isDue] !== undefined) return;
    request[isDue] = true;
    const startedAt = performance.now();
    const { span } = currentContext();
    const scheme = schemeOf(request) === 'https' ? SECURE : 0;
    onResponseClose(request, response, () => {
      if (!request[isDue]) return;
      request[isDue] = false;
      const status = response.headersSent ? response.statusCode : 0;
      const outcome = (status << FLAG_BITS) | scheme | (wasDelivered(response) ? 0 : ABORTED);
      const route = matched.route ?? expressRouteOf(request) ?? 'unmatched';
      durations.record(route, methodLabel(request.method), outcome, startedAt, span);
    });
  }

  return {
    ignore(request: Watched) {
      request[isDue] = false;
    },
    middleware(given, reply, next) {
      const { request, response, isFastify, route } = nodePairOf(given, reply);
      if (!isFastify) trackExpressRoute(request);
      watch(request, response, { route });
      next?.();
    },
    filter: {
      priority: ServerFilterPriorities.metrics,
      around(exchange, next) {
        if (!exchange.isRouted) trackExpressRoute(exchange.request);
        watch(exchange.request, exchange.response, exchange);
        return next();
      },
    },
  };
}

function labelsFor(route: string, method: string, outcome: number): Labels {
  const status = outcome >> FLAG_BITS;
  const failure = status >= 500 ? String(status) : '';
  return {
    http_request_method: method,
    http_route: route,
    http_response_status_code: String(status || ''),
    error_type: outcome & ABORTED ? 'aborted' : failure,
    url_scheme: outcome & SECURE ? 'https' : 'http',
  };
}
