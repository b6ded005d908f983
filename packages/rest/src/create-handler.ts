import {
  type Authenticator,
  type Logger,
  type Middleware,
  Problems,
  type ReceiptKeeper,
  type SharedState,
} from '@tenon/core';
import { adaptLogger, nodePairOf, requireSoundAuth } from '@tenon/core/support';
import { compileServing } from './dispatcher.js';
import { Exchange } from './exchange.js';
import { compileClaim, showAsExpressRoute } from './hosts/claim.js';
import type { Idempotence } from './idempotency/plan.js';
import { HANDLER_OPTIONS, soundOptions } from './option-checks.js';
import { makePlan, type Plan, type Providers } from './plan.js';
import type { RateLimiting } from './rate-limit/limiter.js';
import { type ResourceSource, resolveResources } from './resources.js';
import { compileMappers, type ProblemFinder } from './response/error-mappers.js';
import type { RequestOptions } from './settings/requests.js';
import { resolveSettings } from './settings.js';
import { andThen } from './steps.js';

/** What `createHandler` takes. `serve` takes all of these too. */
export interface HandlerOptions extends RequestOptions, Providers, RateLimiting, Idempotence {
  /** Results of `implement`, classes with `@Path`, or instances of them. */
  resources: readonly ResourceSource[];
  /** Verifies callers, as a JWT verifier does. It is needed as soon as an endpoint has roles. */
  auth?: Authenticator;
  /** Gets the errors that nothing maps. By default they go to standard error. */
  logger?: Logger;
  /** Where rate limits are counted, so that they hold across replicas. The default is this server's memory. */
  sharedState?: SharedState;
  /** Where idempotent endpoints keep their answers: what `createReceiptKeeper` of `@tenon/data` gives. */
  receipts?: ReceiptKeeper;
}

/**
 * Makes middleware that serves resources without an app: in Express or `node:http`, or as an `onRequest` hook of
 * Fastify. A request whose path no endpoint has goes to `next`, or gets 404 if there is no `next`.
 *
 * @throws {StartupError} with every problem of the resources and options.
 * @example
 * expressApp.use('/api', createHandler({ resources: [implement(Books, handlers)] }));
 */
export function createHandler(options: HandlerOptions): Middleware {
  const plan = planWithoutApp(options, HANDLER_OPTIONS);
  const serve = compileServing(plan);
  const claim = compileClaim(plan, ({ selection }) => selection.match !== undefined);
  return (given, reply, next) => {
    const { request, response, takeOver } = nodePairOf(given, reply);
    const exchange = new Exchange(request, response, plan);
    const pending = andThen(!next || claim(exchange), (isOurs) => {
      if (!isOurs) return void next?.();
      takeOver();
      showAsExpressRoute(exchange);
      return serve(exchange);
    });
    pending?.catch(() => response.destroy());
  };
}

export function planWithoutApp(given: HandlerOptions, known: typeof HANDLER_OPTIONS): Plan {
  const problems = new Problems();
  const options = soundOptions(given, known, problems);
  const { resources = [], auth, errorMappers = [] } = options;
  const logger = adaptLogger(options.logger);
  const settings = resolveSettings(options, problems);
  problems.attempt('auth', () => requireSoundAuth(auth));
  const resolved = resolveResources(resources, settings.basePath, problems);
  const plan = makePlan(resolved, options, { settings, auth, logger }, problems);
  const problemFor = problems.attempt('errorMappers', () => compileMappers(errorMappers)) as ProblemFinder;
  problems.throwIfAny();
  return { ...plan, problemFor };
}
