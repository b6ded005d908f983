import { type ManagementRoute, type Problems, sendProblem } from '@tenon/core';
import { isWithin, joinPaths, splitUrl } from '@tenon/core/support';
import type { Dispatch, DispatchPlan } from '../dispatcher.js';
import { Exchange } from '../exchange.js';
import { createFail } from '../response/failures.js';
import { createSend } from '../response/send.js';
import type { Route } from '../routing/route.js';
import { compileServerFilters } from './server-filters.js';

export const notFound: Dispatch = (request, response) => void sendProblem(request, response, { status: 404 });

/** Puts the management routes in front of `rest`, which gets every other path. */
export function withManagement(routes: readonly ManagementRoute[], plan: DispatchPlan, rest: Dispatch): Dispatch {
  if (routes.length === 0) return rest;
  const fail = createFail(plan, createSend({ ...plan, filters: [] }));
  const filters = plan.serverFilters?.filter(({ includesManagement }) => includesManagement) ?? [];
  const longestFirst = routes
    .map(({ path, handler }) => {
      const serve = compileServerFilters(filters, fail, async (exchange) => {
        const { request, response } = exchange;
        const next = (error?: unknown): unknown => (error ? fail(exchange, error) : notFound(request, response));
        await (async () => handler(request, response, next))().catch(next);
      });
      return { root: joinPaths(path), serve };
    })
    .sort((a, b) => b.root.length - a.root.length);

  return (request, response, next, arrival) => {
    if (arrival?.isProbe === false) return rest(request, response, next, arrival);
    const { path } = splitUrl(request.url);
    const route = longestFirst.find(({ root }) => isWithin(root, path));
    if (!route) return rest(request, response, next, arrival);
    const exchange = new Exchange(request, response, plan.settings);
    exchange.managementPath = route.root;
    return route.serve(exchange);
  };
}

/** Reports the endpoints that no request could reach, because a management route on the same port takes their path. */
export function findHiddenRoutes(
  routes: readonly Route[],
  management: readonly ManagementRoute[],
  problems: Problems,
): void {
  for (const { name, endpoint } of routes) {
    const taker = management.find(({ path }) => isWithin(joinPaths(path), endpoint.path));
    if (!taker) continue;
    const message = `${endpoint.path} is taken by the management route ${taker.path}. Move it, or set "management.port".`;
    problems.add({ code: 'TENON_REST_DUPLICATE_ROUTE', where: name, message });
  }
}
