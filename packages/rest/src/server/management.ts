import type { IncomingMessage } from 'node:http';
import { type ManagementRoute, sendProblem } from '@tenon/core';
import { isWithin, joinPaths, splitUrl } from '@tenon/core/support';
import type { Dispatch, DispatchPlan } from '../dispatcher.js';
import { Exchange } from '../exchange.js';
import { observeBy } from '../phases/server-filters.js';
import { createFail } from '../response/failures.js';
import { createSend } from '../response/send.js';
import { NO_SELECTION } from '../routing/selection.js';
import { inOrder, type Phase, type Step } from '../steps.js';

export const notFound: Dispatch = (request, response) => void sendProblem(request, response, { status: 404 });

/** Gives what serves the request, if a management route takes its path. */
export type ManagementFinder = (request: IncomingMessage) => Step | undefined;

export function compileManagement(
  routes: readonly ManagementRoute[],
  plan: DispatchPlan,
  takeFromHost?: Phase,
): ManagementFinder {
  const fail = createFail(plan, createSend({ ...plan, filters: [] }));
  const observe = observeBy(plan.serverFilters?.filter(({ includesManagement }) => includesManagement) ?? [], fail);
  const longestFirst = routes
    .map(({ path, handler }) => {
      const root = joinPaths(path);
      const run = inOrder([observe, takeFromHost], async (exchange) => {
        const { request, response } = exchange;
        const next = (error?: unknown): unknown => (error ? fail(exchange, error) : notFound(request, response));
        await (async () => handler(request, response, next))().catch(next);
      });
      const serve: Step = (exchange) => {
        exchange.selection = NO_SELECTION;
        exchange.managementPath = root;
        return run(exchange);
      };
      return { root, serve };
    })
    .sort((a, b) => b.root.length - a.root.length);

  return (request) => {
    const { path } = splitUrl(request.url);
    return longestFirst.find(({ root }) => isWithin(root, path))?.serve;
  };
}

/** Puts the management routes in front of `rest`, which gets every other path. */
export function withManagement(routes: readonly ManagementRoute[], plan: DispatchPlan, rest: Dispatch): Dispatch {
  if (routes.length === 0) return rest;
  const find = compileManagement(routes, plan);
  return (request, response, arrival) => {
    const serve = arrival?.isProbe === false ? undefined : find(request);
    return serve ? serve(new Exchange(request, response, plan)) : rest(request, response, arrival);
  };
}
