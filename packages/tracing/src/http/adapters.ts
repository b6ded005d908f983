import type { IncomingMessage, ServerResponse } from 'node:http';
import { type ServerFilter, ServerFilterPriorities } from '@tenon/core';
import { nodePairOf, trackExpressRoute } from '@tenon/core/support';
import type { HttpRules } from './rules.js';
import type { Serve } from './server.js';

/** Middleware for Express and `node:http`, and an `onRequest` hook for Fastify. */
export type Handler = (
  request: IncomingMessage | { readonly raw: IncomingMessage; readonly routeOptions: { readonly url?: string } },
  response: ServerResponse | { readonly raw: ServerResponse; readonly hijack: unknown },
  next?: () => void,
) => void;

export const MANAGEMENT_PATHS = ['/health', '/metrics', '/openapi'];

export function middlewareOf(serve: Serve, rules: HttpRules): Handler {
  // Outside an app, only its path tells a management route.
  const excluded = [...rules.excluded, ...(rules.tracesManagement ? [] : MANAGEMENT_PATHS)];
  return (given, reply, next = () => {}) => {
    const { request, response, isFastify, route } = nodePairOf(given, reply);
    if (!isFastify) trackExpressRoute(request);
    serve({ request, response, route }, next, excluded);
  };
}

export function filterOf(serve: Serve): ServerFilter {
  return {
    priority: ServerFilterPriorities.tracing,
    includesManagement: true,
    around(exchange, next) {
      if (!exchange.isRouted) trackExpressRoute(exchange.request);
      return serve(exchange, next);
    },
  };
}
