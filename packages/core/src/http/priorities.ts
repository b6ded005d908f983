/**
 * Names for the priorities of a server's request and response filters, and of a REST client's providers. The lowest
 * number sees a request first. The server checks an endpoint's roles just before the filters at `authorization`.
 *
 * @example
 * const apiKey: Filter = { priority: Priorities.authentication, onRequest: checkApiKey };
 */
export const Priorities = {
  authentication: 1000,
  authorization: 2000,
  headerDecorator: 3000,
  entityCoder: 4000,
  user: 5000,
} as const;

/**
 * The priorities of the filters that Tenon's modules add to `ServerFilters`. The lowest number runs outermost. All
 * server filters run outside the request and response filters, which are ordered by `Priorities`.
 *
 * @example
 * const insideTheSpan: ServerFilter = { priority: ServerFilterPriorities.tracing + 10, around };
 */
export const ServerFilterPriorities = {
  /** Gives the request its id, and writes the access log. */
  logging: -1000,
  /** Counts the request for the development console. */
  console: 0,
  /** Starts the request's span. */
  tracing: 50,
  /** Measures the request's duration. */
  metrics: 100,
  /** Opens the scope of request-scoped beans. */
  requestScope: 100,
} as const;

/** The priorities of the filters that Tenon's modules add to `ClientFilters`. The lowest number runs outermost. */
export const ClientFilterPriorities = {
  /** Passes on the request id. */
  logging: 40,
  /** Starts the span of the outgoing request, and adds its trace headers. */
  tracing: 50,
  /** Measures the request's duration. */
  metrics: 100,
} as const;
