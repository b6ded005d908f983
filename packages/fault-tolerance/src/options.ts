import type { Class } from '@tenon/core';
import type { RetryBudget } from './state/budget.js';

/** Milliseconds, or text such as `'500ms'`, `'2s'` or `'PT2S'`. */
export type Duration = number | string;

/** Matches these classes and their subclasses. */
export type ErrorTypes = readonly Class<unknown>[];

export interface RetryOptions {
  /** Default 3; -1 means no limit. */
  maxRetries?: number;
  /** The wait before each retry. Default 0. */
  delay?: Duration;
  /** Each wait is up to this much shorter or longer. Default 200. */
  jitter?: Duration;
  /** No retry starts later than this after the first attempt. Default 180000; 0 means no limit. */
  maxDuration?: Duration;
  /** Default: everything. */
  retryOn?: ErrorTypes;
  /** Wins over `retryOn`. */
  abortOn?: ErrorTypes;
  /** Keeps retries, and the hedges beside them, to a share of all calls. */
  budget?: RetryBudget;
}

export interface FibonacciBackoffOptions {
  /** The longest wait. Default 60000; 0 means no cap. */
  maxDelay?: Duration;
}

export interface ExponentialBackoffOptions extends FibonacciBackoffOptions {
  /** What each wait is multiplied by. Default 2. */
  factor?: number;
}

/** Is given Retry's `delay` once for each call that is retried. What it returns gives each wait, in milliseconds. */
export type Backoff = (delay: number) => (error: unknown) => number;

export interface RetryWhenOptions {
  /** Whether to retry after this result. Default: never. Annotate the parameter with the type of your results. */
  result?(result: unknown): boolean;
  /** Whether to retry after this error, in place of `retryOn` and `abortOn`. Default: always. */
  error?(error: unknown): boolean;
}

/** The call that a handler is run for. */
export interface GuardedCall {
  readonly method: string;
  readonly args: readonly unknown[];
}

/** The retry waits for a promise that it returns. */
export type BeforeRetryHandler = (error: unknown, call: GuardedCall) => unknown;

export interface BeforeRetryOptions {
  handler?: BeforeRetryHandler;
  /** Instead of `handler`: a method of the same object, which gets the error. */
  methodName?: string;
}

export interface TimeoutOptions {
  /** The time for each attempt. Default 1000; 0 means no limit. */
  value?: Duration;
}

export interface CircuitBreakerOptions {
  /** How many of the latest outcomes are judged. Default 20. */
  requestVolumeThreshold?: number;
  /** The share of failures that opens the breaker. Default 0.5. */
  failureRatio?: number;
  /** How long it stays open. Default 5000. */
  delay?: Duration;
  /** How many trial calls must succeed to close it. Default 1. */
  successThreshold?: number;
  /** Default: everything. */
  failOn?: ErrorTypes;
  /** Errors that count as successes. Wins over `failOn`. */
  skipOn?: ErrorTypes;
  /** Unique in the app. `CircuitBreakers` finds the breaker by it, and replicas that share state match theirs by it. */
  name?: string;
}

export interface BulkheadOptions {
  /** How many calls run at once; with `max`, how many at first. Default 10. */
  value?: number;
  /** How many more may wait. Default 10. */
  waitingTaskQueue?: number;
  /** Makes the limit follow the latency of the work, up to this many. */
  max?: number;
  /** With `max`: the lowest limit. Default 1. */
  min?: number;
}

export interface RateLimitOptions {
  /** Calls for each window. Default 100. */
  value?: number;
  /** Default 1000. */
  window?: Duration;
  /** The least time between two calls. Default 0. */
  minSpacing?: Duration;
  /** Default `FIXED`. */
  type?: 'FIXED' | 'ROLLING' | 'SMOOTH';
  /** Unique in the app. Replicas that share state match their limits by it. */
  name?: string;
}

export interface HedgeOptions {
  /** How long to wait for a result before starting another attempt. Default 100. */
  delay?: Duration;
  /** Default 1. */
  maxHedges?: number;
  /** Keeps hedges to a share of all calls. Default: Retry's budget. */
  budget?: RetryBudget;
}

export type FallbackHandler<T = unknown> = (error: unknown, call: GuardedCall) => T | PromiseLike<T>;

/**
 * A class in place of a handler function. The app makes it as it makes a resource, so it may have dependencies.
 * @example
 * class LastPrice { handle(error: unknown, { args }: GuardedCall) { return 0; } }
 */
export type HandlerClass = Class<{ handle(error: unknown, call: GuardedCall): unknown }>;

/** The options of a Fallback or a BeforeRetry, with a class as the handler. */
export type WithHandlerClass<Options> = Omit<Options, 'handler'> & { handler: HandlerClass };

export interface FallbackOptions<T = unknown> {
  handler?: FallbackHandler<T>;
  /** Instead of `handler`: a method of the same object, which gets the same arguments. */
  fallbackMethod?: string;
  /** Default: everything. */
  applyOn?: ErrorTypes;
  /** Wins over `applyOn`. */
  skipOn?: ErrorTypes;
}
