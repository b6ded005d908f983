import { declare } from './bind.js';
import type { Guard } from './guard.js';
import type { PolicyInterceptor, PolicyNamingMethod } from './method-check.js';
import type {
  Backoff,
  BeforeRetryHandler,
  BeforeRetryOptions,
  BulkheadOptions,
  CircuitBreakerOptions,
  Duration,
  ExponentialBackoffOptions,
  FallbackHandler,
  FallbackOptions,
  FibonacciBackoffOptions,
  HandlerClass,
  HedgeOptions,
  RateLimitOptions,
  RetryOptions,
  RetryWhenOptions,
  TimeoutOptions,
  WithHandlerClass,
} from './options.js';

/**
 * A retry, a circuit breaker and a timeout for calls through Tenon's REST clients. It repeats only requests that are
 * safe to repeat, twice at most and with a growing wait. Each attempt has 10 seconds. Only a 5xx status, a timeout or a
 * failed connection counts against the breaker. It does not see a request that is made with a bare `fetch()`.
 *
 * To change a part, write that policy beside it or set its config key. The rules for HTTP still hold then.
 *
 * @example
 * const books = createClient(Books, {
 *   baseUrl,
 *   interceptors: { find: [HttpPolicy()], add: [HttpPolicy(), Timeout('2s')] },
 * });
 */
export function HttpPolicy(): PolicyInterceptor;
export function HttpPolicy(options?: unknown): PolicyInterceptor {
  return declare('HttpPolicy', options);
}

/**
 * Runs a failed call again, by default three more times and whatever the error. When it gives up, the caller gets the
 * last attempt's error. For a call over HTTP, use `HttpPolicy`, which knows what is safe to repeat.
 *
 * @example
 * const save = intercept(writeFile, Retry({ maxRetries: 2, delay: '100ms' }));
 */
export function Retry(options?: RetryOptions): PolicyInterceptor {
  return declare('Retry', options);
}

/** Makes the Retry beside it wait for its `delay` first, and `factor` times as long before each further retry. */
export function ExponentialBackoff(options?: ExponentialBackoffOptions): PolicyInterceptor {
  return declare('ExponentialBackoff', options);
}

/** Makes the Retry beside it wait 1, 2, 3, 5, 8, ... times its `delay`. */
export function FibonacciBackoff(options?: FibonacciBackoffOptions): PolicyInterceptor {
  return declare('FibonacciBackoff', options);
}

/**
 * Makes the Retry beside it wait as long as `backoff` says, with no jitter added.
 *
 * @example
 * CustomBackoff((delay) => (error) => (error instanceof Busy ? 10 * delay : delay));
 */
export function CustomBackoff(backoff: Backoff): PolicyInterceptor {
  return declare('CustomBackoff', backoff);
}

/**
 * Lets functions choose which results and errors the Retry beside it retries.
 *
 * @throws {FaultToleranceError} `TENON_FT_UNWANTED_RESULT`, from the guarded call, if retrying ends on such a result.
 */
export function RetryWhen(options: RetryWhenOptions): PolicyInterceptor {
  return declare('RetryWhen', options);
}

/** Runs the named method before each retry of the Retry beside it. A name that is no method is a compile error. */
export function BeforeRetry<Name extends string>(options: {
  methodName: Name;
  handler?: undefined;
}): PolicyNamingMethod<Name, false>;
/** Runs before each retry of the Retry beside it, after the wait. If it fails, that is logged and the retry goes ahead. */
export function BeforeRetry(
  options: BeforeRetryHandler | BeforeRetryOptions | HandlerClass | WithHandlerClass<BeforeRetryOptions>,
): PolicyInterceptor;
// Last, since `Parameters<typeof BeforeRetry>` reads this one.
/** Runs before each retry of the Retry beside it, after the wait. If it fails, that is logged and the retry goes ahead. */
export function BeforeRetry(options: BeforeRetryHandler | BeforeRetryOptions): PolicyInterceptor;
export function BeforeRetry(options: unknown): PolicyInterceptor {
  return declare('BeforeRetry', options);
}

/**
 * Limits the time of each attempt. A REST client or a database query inside the attempt is cancelled when the time is
 * up. MicroProfile interrupts the thread; here, other work keeps running and its outcome is dropped.
 *
 * @throws {TimeoutError} from the guarded call.
 * @example
 * const render = intercept(renderReport, Timeout('500ms'));
 */
export function Timeout(options?: Duration | TimeoutOptions): PolicyInterceptor {
  return declare('Timeout', options);
}

/**
 * Refuses calls for a while once too many have failed: by default for 5 seconds, after 10 failures among the last 20
 * calls. Every error is a failure, unless `failOn`, `skipOn` or an `HttpPolicy` beside it says otherwise.
 *
 * @throws {CircuitBreakerOpenError} from the guarded call.
 * @example
 * const send = intercept(sendMail, CircuitBreaker({ delay: '30s' }));
 */
export function CircuitBreaker(options?: CircuitBreakerOptions): PolicyInterceptor {
  return declare('CircuitBreaker', options);
}

/**
 * Limits how many calls run at once, and how many more may wait. By default both are 10.
 *
 * @throws {BulkheadError} from the guarded call.
 */
export function Bulkhead(options?: number | BulkheadOptions): PolicyInterceptor {
  return declare('Bulkhead', options);
}

/**
 * Limits how many calls start in a window of time, by default to 100 a second. A call over the limit does not wait.
 *
 * @throws {RateLimitError} from the guarded call.
 */
export function RateLimit(options?: number | RateLimitOptions): PolicyInterceptor {
  return declare('RateLimit', options);
}

/** Starts another attempt beside a slow one, and takes the first success. Use it only for work that is safe to repeat. */
export function Hedge(options?: HedgeOptions): PolicyInterceptor {
  return declare('Hedge', options);
}

/**
 * Calls another method of the object, with the same arguments, once all other policies have failed. It is a compile
 * error if the class has no such method, or if that method does not fit the guarded one.
 *
 * @example
 * class Prices {
 *   @Fallback({ fallbackMethod: 'listPrice' })
 *   async find(item: string): Promise<number> { return askSupplier(item); }
 *
 *   private listPrice(item: string): number { return 10; }
 * }
 */
export function Fallback<Name extends string>(
  options: FallbackOptions & { fallbackMethod: Name },
): PolicyNamingMethod<Name>;
/**
 * Gives another result once all other policies have failed.
 *
 * @example
 * const tags = intercept(loadTags, Fallback(() => []));
 */
export function Fallback(
  options: FallbackHandler | FallbackOptions | HandlerClass | WithHandlerClass<FallbackOptions>,
): PolicyInterceptor;
// Last, since `Parameters<typeof Fallback>` reads this one.
/** Gives another result once all other policies have failed. */
export function Fallback(options: FallbackHandler | FallbackOptions): PolicyInterceptor;
export function Fallback(options: unknown): PolicyInterceptor {
  return declare('Fallback', options);
}

/**
 * Runs calls under a guard, whose breaker, bulkhead and rate limit they share with all its other users. A name refers
 * to one of `faultTolerance({ guards })`. Only a Fallback may stand beside it, and replaces the guard's own.
 */
export function ApplyGuard(guard: Guard<unknown> | string): PolicyInterceptor {
  return declare('ApplyGuard', guard);
}
