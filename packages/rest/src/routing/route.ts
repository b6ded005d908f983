import { type AccessRule, type Endpoint, Priorities, Problems } from '@tenon/core';
import { checkAccess } from '@tenon/core/support';
import { serverOptionsOf } from '../endpoint-options.js';
import { compileResponseFilters, type Filter, filtersFor, type ResponseFilters, requestSteps } from '../filters.js';
import type { IdempotencyPlan } from '../idempotency/plan.js';
import type { Surroundings } from '../plan.js';
import { compileBody } from '../request/body.js';
import { requireCaller } from '../request/deadline.js';
import type { HandlerInput } from '../request/input.js';
import { compileChecks, compileParameterStep } from '../request/input-steps.js';
import type { RangedReader } from '../request/readers.js';
import type { Converters } from '../request/text-types.js';
import { RequestValidationError } from '../request/validation.js';
import type { Outgoing } from '../response/outgoing.js';
import { compileResult } from '../response/result.js';
import { compileValidationReply, type ValidationReply } from '../response/validation-reply.js';
import { andThen, type Step } from '../steps.js';
import type { BoundHandler } from './handlers.js';
import { consumedBy, type Produced, producedBy } from './variants.js';

/** An endpoint, with all decided that does not depend on the request. */
export interface Route {
  /** `contract.endpoint`. */
  readonly name: string;
  readonly endpoint: Endpoint;
  readonly consumed: readonly string[];
  readonly produced: readonly Produced[];
  /** From the first request filter to the reply. The only way to the handler leads through the access check. */
  readonly steps: readonly Step[];
  readonly responseFilters: ResponseFilters | undefined;
  /** Gives what is sent for the data of each event. */
  readonly outgoingEvent: Outgoing | undefined;
  readonly validationReply: ValidationReply | undefined;
}

export interface RouteSource {
  readonly name: string;
  readonly endpoint: Endpoint;
  /** The caller must pass all of them. */
  readonly rules: readonly AccessRule[];
  readonly handler: BoundHandler;
}

export interface RouteSurroundings extends Surroundings {
  readonly filters: readonly Filter[];
  readonly readers: readonly RangedReader[];
  readonly converters: Converters;
  readonly idempotency: IdempotencyPlan;
}

/** @throws {StartupError} with all that is wrong with the endpoint. */
export function compileRoute(source: RouteSource, surroundings: RouteSurroundings): Route {
  const { name, endpoint, rules, handler } = source;
  const problems = new Problems();
  const options = serverOptionsOf(endpoint);
  const consumed = problems.attempt(name, () => consumedBy(endpoint));
  const produced = problems.attempt(name, () => producedBy(endpoint));
  const readParameters = problems.attempt(name, () => compileParameterStep(name, endpoint, options, surroundings));
  const readBody =
    consumed && problems.attempt(name, () => compileBody(name, endpoint, consumed, options, surroundings));
  const results = produced && problems.attempt(name, () => compileResult(name, endpoint, produced, surroundings));
  const once = results && problems.attempt(name, () => surroundings.idempotency.stepsFor(source, results.takeResult));
  if (!readParameters || !readBody || !results) return problems.throwIfAny() as never;
  problems.throwIfAny();

  const { takeResult, outgoingEvent } = results;
  const filters = filtersFor(surroundings.filters, options.bindings);
  const early = filters.filter(({ priority = Priorities.user }) => priority < Priorities.authorization);
  const callHandler: Step = (exchange) =>
    andThen(handler.call(exchange.input as HandlerInput), (result) => takeResult(exchange, result));
  const answer = once ? once.around(callHandler) : callHandler;
  const steps: Step[] = [
    ...requestSteps(early, 'onRequest'),
    ...rules.map(
      (rule): Step =>
        (exchange) =>
          void checkAccess(rule, exchange.principal),
    ),
    ...requestSteps(filters.slice(early.length), 'onRequest'),
    ...(once ? [once.readKey, readParameters, readBody, once.noteInput] : [readParameters, readBody]),
    ...compileChecks(endpoint, options),
    (exchange) => {
      if (exchange.violations.length > 0) throw new RequestValidationError(exchange.violations);
      requireCaller(exchange);
      return answer(exchange);
    },
  ];
  const responseFilters = compileResponseFilters(filters);
  const validationReply = compileValidationReply(name, endpoint, surroundings);
  return { name, endpoint, consumed, produced, steps, responseFilters, outgoingEvent, validationReply };
}
