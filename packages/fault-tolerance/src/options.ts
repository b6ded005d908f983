import type { Class } from '@tenon/core';
import type { RetryBudget } from './state/budget.js';

/** Milliseconds, or text such as `'500ms'`, `'2s'` or `'PT2S'`. */
export type Duration = number | string;

/** A list of error classes. It matches their instances and those of their subclasses. */
export type ErrorTypes = readonly Class<unknown>[];

/** How often and when a failed call runs again. An `HttpPolicy` beside the Retry has defaults of its own. */
export interface RetryOptions {
  /** How many attempts may follow the first. The default is 3, and -1 means no limit. */
  maxRetries?: number;
  /** The wait before each retry. The default is 0. */
  delay?: Duration;
  /** Each wait is made shorter or longer by a random time up to this. The default is 200 ms. */
  jitter?: Duration;
  /** No retry starts later than this after the first attempt. The default is 3 minutes, and 0 means no limit. */
  maxDuration?: Duration;
  /** The errors that are retried. By default all are. */
  retryOn?: ErrorTypes;
  /** The errors that are never retried, even if `retryOn` matches them. */
  abortOn?: ErrorTypes;
  /** A budget from `createRetryBudget`, which keeps retries, and the hedges beside them, to a share of all calls. */
  budget?: RetryBudget;
}

/** Caps the waits, which grow as 1, 2, 3, 5, 8, ... times the Retry's `delay`. */
export interface FibonacciBackoffOptions {
  /** The longest wait. The default is a minute, and 0 means no cap. */
  maxDelay?: Duration;
}

/** How the waits grow. The first is the Retry's `delay`, so set that too. */
export interface ExponentialBackoffOptions extends FibonacciBackoffOptions {
  /** What each wait is multiplied by to give the next. The default is 2. */
  factor?: number;
}

/** Gets the Retry's `delay` once for each call that is retried, and returns a function that gives each wait in milliseconds. */
export type Backoff = (delay: number) => (error: unknown) => number;

/** Functions that choose what is retried. They must answer at once, and not with a promise. */
export interface RetryWhenOptions {
  /** Whether to retry after this result. By default no result is retried. Annotate the parameter with your type. */
  result?(result: unknown): boolean;
  /** Whether to retry after this error, in place of `retryOn` and `abortOn`. By default every error is retried. */
  error?(error: unknown): boolean;
}

/** The call that a fallback or a before-retry handler is run for. */
export interface GuardedCall {
  /** The name of the guarded method, function or guard. */
  readonly method: string;
  readonly args: readonly unknown[];
}

/** Runs before a retry, with the last attempt's error. If it returns a promise, the retry waits for that. */
export type BeforeRetryHandler = (error: unknown, call: GuardedCall) => unknown;

/** What runs before each retry. Give exactly one of the two members. */
export interface BeforeRetryOptions {
  /** A function that gets the last attempt's error and the call. */
  handler?: BeforeRetryHandler;
  /** The name of a method of the same object, which gets the last attempt's error. */
  methodName?: string;
}

/** The long form of `Timeout(500)`. */
export interface TimeoutOptions {
  /** The time for each attempt. The default is a second, or 10 beside an `HttpPolicy`. 0 means no limit. */
  value?: Duration;
}

/** When a circuit breaker opens, and when it closes again. */
export interface CircuitBreakerOptions {
  /** How many of the latest outcomes are judged. The breaker never opens before it has that many. The default is 20. */
  requestVolumeThreshold?: number;
  /** The share of failures among them, from 0 to 1, at which the breaker opens. The default is 0.5. */
  failureRatio?: number;
  /** How long the breaker stays open before it lets trial calls through. The default is 5 seconds. */
  delay?: Duration;
  /** How many trial calls must succeed to close the breaker. The default is 1. */
  successThreshold?: number;
  /** The errors that count as failures. By default all do. */
  failOn?: ErrorTypes;
  /** The errors that count as successes, even if `failOn` matches them. */
  skipOn?: ErrorTypes;
  /** A name that is unique in the app. `CircuitBreakers` finds the breaker by it, and replicas share its state by it. */
  name?: string;
}

/** How many calls may run and wait at once. With `max`, the limit adapts. */
export interface BulkheadOptions {
  /** How many calls run at once, or with `max`, how many at first. The default is 10. */
  value?: number;
  /** How many more calls may wait for their turn. The default is 10. */
  waitingTaskQueue?: number;
  /** Makes the limit follow the latency of the work, up to this many calls. */
  max?: number;
  /** The lowest that the limit may fall, if `max` is set. The default is 1. */
  min?: number;
}

/** How many calls may start in a window of time. */
export interface RateLimitOptions {
  /** How many calls may start in each window. The default is 100. */
  value?: number;
  /** The length of the window. The default is a second. */
  window?: Duration;
  /** The least time between two calls. The default is 0. */
  minSpacing?: Duration;
  /** `FIXED`, the default, counts in back-to-back windows, `ROLLING` in a sliding one, and `SMOOTH` is a token bucket. */
  type?: 'FIXED' | 'ROLLING' | 'SMOOTH';
  /** A name that is unique in the app. Replicas share the limit by it. */
  name?: string;
}

/** When further attempts start beside a slow one. */
export interface HedgeOptions {
  /** How long to wait for a result before starting another attempt. The default is 100 ms. */
  delay?: Duration;
  /** How many further attempts may start. The default is 1. */
  maxHedges?: number;
  /** Keeps hedges to a share of all calls. The default is the budget of the Retry beside it. */
  budget?: RetryBudget;
}

/** Gets the final error of a call, and gives the result that the caller gets instead. If it throws, the call rejects. */
export type FallbackHandler<T = unknown> = (error: unknown, call: GuardedCall) => T | PromiseLike<T>;

/**
 * A class in place of a handler function. The app makes the instance, so with `injection()` it may have dependencies.
 *
 * @example
 * const LastPrice: HandlerClass = class { handle(error: unknown, { args }: GuardedCall) { return 0; } };
 */
export type HandlerClass = Class<{ handle(error: unknown, call: GuardedCall): unknown }>;

/** The options of a Fallback or a BeforeRetry, with a class as the handler. */
export type WithHandlerClass<Options> = Omit<Options, 'handler'> & {
  /** A class whose `handle` method gets the error and the call. */
  handler: HandlerClass;
};

/** What gives the result of a failed call, and for which errors. Give exactly one of `handler` and `fallbackMethod`. */
export interface FallbackOptions<T = unknown> {
  /** A function that gets the error and the call, and gives the result. */
  handler?: FallbackHandler<T>;
  /** The name of a method of the same object, which gets the same arguments and gives the result. */
  fallbackMethod?: string;
  /** The errors that lead to the fallback. By default all do. */
  applyOn?: ErrorTypes;
  /** The errors that reach the caller, even if `applyOn` matches them. */
  skipOn?: ErrorTypes;
}
