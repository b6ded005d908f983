import type { IncomingMessage, ServerResponse } from 'node:http';
import { currentContext, detached, type Middleware, type ServerFilter, withContext } from '@tenon/core';
import { processDemand, splitUrl } from '@tenon/core/support';
import { Exchange } from './exchange.js';
import { filtersFor, requestSteps } from './filters.js';
import { HttpError } from './http-error.js';
import type { Plan } from './plan.js';
import { adoptDeadline, RequestLimit, requireCaller, servedRequestOf } from './request/deadline.js';
import { createFail, guarded } from './response/failures.js';
import { createSend } from './response/send.js';
import { requireSoundPath } from './routing/router.js';
import { select, unselect } from './routing/selection.js';
import type { Arrival } from './server/arrival.js';
import { allowOrigin, answerPreflight, isPreflight } from './server/cors.js';
import { type ExpressStacks, passThrough } from './server/express-stack.js';
import { admit, Load } from './server/load.js';
import { compileServerFilters } from './server/server-filters.js';
import { andThen, type Pending, runSteps, type Step } from './steps.js';

/** Serves one request, and is pending until its handler has settled. With `next`, an unknown path is passed to it. */
export type Dispatch = (
  request: IncomingMessage,
  response: ServerResponse,
  next?: () => void,
  arrival?: Arrival,
) => Pending;

export interface DispatchPlan extends Plan, ExpressStacks {
  readonly serverFilters?: readonly ServerFilter[];
  /** Whether the request comes through middleware that looks for its template where Express keeps it. */
  readonly setsExpressRoute?: boolean;
  /** Shared with the listener, if the port is Tenon's own. */
  readonly load?: Load;
  readonly contextDemand?: { readonly wanted: boolean };
}

/** Builds the way of a request from the inside out. A feature that is off adds no step to it. */
export function createDispatch(plan: DispatchPlan): Dispatch {
  const { router, settings, before, load = new Load(settings) } = plan;
  const { cors } = settings;
  const send = createSend(plan);
  const fail = createFail(plan, send);
  const preMatch = compilePreMatching(plan);
  const answer = compileAnswer(plan, send, (step) => guarded(step, fail));

  let work: Step = preMatch ? (exchange) => andThen(preMatch(exchange), () => answer(exchange)) : answer;
  if (cors) {
    const inner = work;
    work = (exchange) =>
      isPreflight(exchange.request) ? send(exchange, answerPreflight(cors, exchange)) : inner(exchange);
  }
  if (before) work = behind(before, plan, guarded(work, fail));
  work = admit(load, work, fail);
  if (cors) work = allowOrigin(cors, work);
  const filtered = compileServerFilters(plan.serverFilters ?? [], fail, guarded(work, fail));
  const serve = plan.setsExpressRoute ? asExpressRoute(filtered) : filtered;

  return (request, response, next, arrival) => {
    const exchange = new Exchange(request, response, settings, arrival);
    select(router, exchange);
    if (!next || exchange.match) return serve(exchange);
    if (!preMatch || (cors && isPreflight(request))) return void next();
    // A filter may yet lead it to one of ours, or answer it.
    return andThen(preMatch(exchange), () =>
      exchange.match || exchange.reply || exchange.refusal ? serve(exchange) : void next(),
    );
  };
}

function asExpressRoute(serve: Step): Step {
  return (exchange) => {
    // A getter, since a pre-matching filter may yet lead the request elsewhere.
    Reflect.set(exchange.request, 'route', {
      get path() {
        return exchange.template;
      },
    });
    return serve(exchange);
  };
}

/** Runs the pre-matching filters once, and matches what they leave. What they throw becomes the refusal. */
function compilePreMatching({ filters, router }: Plan): Step | undefined {
  const steps = requestSteps(filtersFor(filters), 'preMatching');
  if (steps.length === 0) return undefined;
  return async (exchange) => {
    if (exchange.rewriting === 'over') return;
    unselect(exchange);
    exchange.rewriting = 'open';
    try {
      await runSteps(steps, exchange);
      if (!exchange.reply) select(router, exchange);
      // Rewriting must not wash a path that a guard in front has read in another way.
      if (exchange.match) requireSoundPath(splitUrl(exchange.request.url).path);
    } catch (error) {
      exchange.refusal = { error };
    }
    exchange.rewriting = 'over';
  };
}

/** From the outcome of matching to the written response. */
function compileAnswer(plan: DispatchPlan, send: ReturnType<typeof createSend>, guard: (step: Step) => Step): Step {
  const { settings, auth, after, contextDemand } = plan;
  const sendReply: Step = (exchange) => exchange.reply && send(exchange, exchange.reply);

  const run: Step = (exchange) => {
    const { target } = exchange;
    if (!target) {
      requireCaller(exchange);
      return passThrough(after as Middleware, exchange, () => Promise.reject(new HttpError(404)));
    }
    const pending = runSteps(target.steps, exchange);
    return pending ? pending.then(() => sendReply(exchange)) : sendReply(exchange);
  };
  // Guarded inside the context, so that mappers and response filters see the caller too.
  const runGuarded = guard(run);

  const runAsCaller: Step = (exchange) => {
    const { principal, deadline, request } = exchange;
    const isLimited = principal || deadline !== undefined || contextDemand?.wanted;
    if (!isLimited && !processDemand.wanted) return run(exchange);
    const served = servedRequestOf(exchange);
    const outer = currentContext().limit;
    const limit = outer ? new RequestLimit(exchange, outer) : served;
    const context = isLimited ? { principal, headers: request.headers, limit, request: served } : { request: served };
    const pending = withContext(context, () => runGuarded(exchange));
    return andThen(pending, (): undefined => {
      exchange.isSettled = true;
    });
  };

  return (exchange) => {
    const { match, target, refusal } = exchange;
    if (match || !after) requireSoundPath(exchange.path);
    if (refusal) throw refusal.error;
    if (exchange.reply) return sendReply(exchange);
    if (match && !target)
      return send(exchange, { status: 204, headers: { allow: match.entry.allow }, body: undefined });
    if (!match && !after) throw new HttpError(404);
    if (settings.adoptDeadline) adoptDeadline(exchange);
    if (!auth) return runAsCaller(exchange);
    return andThen(auth.authenticate(exchange.request.headers), (principal) => {
      exchange.principal = principal;
      return runAsCaller(exchange);
    });
  };
}

function behind(middleware: Middleware, { router }: Plan, inner: Step): Step {
  return (exchange) => {
    // Middleware may rewrite the URL, and may call `next` from the context of another request.
    const context = currentContext();
    const pass = (): Pending =>
      passThrough(middleware, exchange, () => {
        exchange.readRequestLine();
        unselect(exchange);
        select(router, exchange);
        return detached(() => withContext(context, () => inner(exchange)));
      });
    // So that a queue can also shed what the middleware itself asks of it.
    return exchange.shed && processDemand.wanted ? withContext({ request: servedRequestOf(exchange) }, pass) : pass();
  };
}
