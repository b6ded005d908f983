import type {
  App,
  Authenticator,
  ErrorMapper,
  Logger,
  Problems,
  ReceiptKeeper,
  Resource,
  SharedState,
} from '@tenon/core';
import { checkFilter, type Filter } from './filters.js';
import { type Idempotence, IdempotencyPlan } from './idempotency/plan.js';
import { type Limiter, planLimiter, type RateLimiting } from './rate-limit/limiter.js';
import { type BodyReader, compileReaders } from './request/readers.js';
import type { Converters } from './request/text-types.js';
import type { ProblemFinder } from './response/error-mappers.js';
import { EventStreams } from './response/event-stream.js';
import { type BodyWriter, compileWriters, type WriterFinder } from './response/writers.js';
import { compileRoutes, type RouteTable } from './routing/route-table.js';
import type { ServerSettings } from './settings.js';

/** What an application adds to the server. */
export interface Providers {
  /** Say how your own errors are answered. Make each with `errorMapper`. */
  errorMappers?: readonly ErrorMapper[];
  /** Hooks that run before and after the handlers. */
  filters?: readonly Filter[];
  /** Parse request bodies of further media types. Make each with `bodyReader`. */
  readers?: readonly BodyReader[];
  /** Write results as further media types. Make each with `bodyWriter`. */
  writers?: readonly BodyWriter[];
  /** Turn the text of parameters into values. Each is named for a type in `server.types`, a format, or a JSON type. */
  converters?: Converters;
}

export interface Surroundings {
  readonly settings: ServerSettings;
  readonly auth: Authenticator | undefined;
  readonly logger: Logger;
  readonly app?: App;
}

/** All that a server decides at start. */
export interface Plan extends RouteTable, Surroundings {
  readonly filters: readonly Filter[];
  readonly writerFor: WriterFinder | undefined;
  readonly problemFor: ProblemFinder;
  readonly eventStreams: EventStreams;
  readonly limiter: Limiter | undefined;
  readonly idempotency: IdempotencyPlan;
}

/** What is wrong goes to `problems`, and the plan must then not be served. Mappers come later, from all modules. */
export function makePlan(
  resources: readonly Resource[],
  providers: Providers & RateLimiting & Idempotence & { sharedState?: SharedState; receipts?: ReceiptKeeper },
  surroundings: Surroundings,
  problems: Problems,
): Omit<Plan, 'problemFor'> {
  const { converters = {} } = providers;
  const filters = (providers.filters ?? []).filter((filter, index) =>
    problems.attempt(`filters[${index}]`, () => checkFilter(filter) ?? true),
  );
  for (const [name, converter] of Object.entries(converters)) {
    if (typeof converter === 'function') continue;
    const message = 'A converter is a function from text to a value.';
    problems.add({ code: 'TENON_REST_BAD_PROVIDER', where: `converters.${name}`, message });
  }
  const readers = problems.attempt('readers', () => compileReaders(providers.readers ?? [])) ?? [];
  const writerFor = problems.attempt('writers', () => compileWriters(providers.writers ?? []));
  const idempotency = new IdempotencyPlan(providers, { ...surroundings, writerFor }, problems);
  const table = compileRoutes(resources, { ...surroundings, filters, readers, converters, idempotency }, problems);
  return {
    ...surroundings,
    ...table,
    limiter: planLimiter(table.routes, providers, surroundings, problems),
    filters,
    writerFor,
    idempotency,
    eventStreams: new EventStreams(),
  };
}
