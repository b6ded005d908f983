/**
 * The priorities of Tenon's interceptors, by which you can place your own among them. The lowest number runs outermost.
 *
 * @example
 * const oncePerCall = interceptor({ name: 'Audited', priority: InterceptorPriorities.faultTolerance - 10, around });
 */
export const InterceptorPriorities = {
  /** `@ActivateRequestContext`, which opens the scope of request-scoped beans. */
  requestScope: 100,
  /** Access rules, such as `@RolesAllowed`. */
  access: 1000,
  /** `@Traced`, whose one span covers all retries. */
  tracing: 2000,
  /** `@Counted`, `@Timed` and `@Metered`. */
  metrics: 3000,
  /** `@Cached`. A hit is checked for access, but takes no bulkhead slot or connection, and passes an open breaker. */
  cache: 3500,
  /** `@Retry`, `@Timeout` and the other policies. Whatever has a higher number runs once for each attempt. */
  faultTolerance: 4000,
  /** `@Transactional`. Each attempt is a transaction of its own, and knows its deadline. */
  transaction: 4500,
  /** `@CacheInvalidate`. It waits for the commit, and acts when an attempt really ends, even after a timeout. */
  cacheInvalidation: 4600,
  /** The default for an interceptor of your own. */
  user: 5000,
} as const;
