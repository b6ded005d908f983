import type { Backoff, BeforeRetryHandler, FallbackHandler } from '../options.js';
import {
  budget,
  callback,
  count,
  duration,
  errorList,
  factor,
  oneOf,
  optional,
  optionalCount,
  type Parameter,
  ratio,
} from './parameters.js';

/** Every policy, outermost first, with its parameters under their MicroProfile names. */
export const PARAMETERS = {
  Fallback: {
    handler: optional<FallbackHandler>('function'),
    fallbackMethod: optional<string>('string', { keyed: true }),
    applyOn: errorList('everything'),
    skipOn: errorList([]),
  },
  // It changes how the policies inside it judge a failure. `http/parts.ts` adds those that are not written.
  HttpPolicy: {},
  Retry: {
    maxRetries: count(3, -1),
    delay: duration(0, 'delayUnit'),
    jitter: duration(200, 'jitterDelayUnit'),
    maxDuration: duration(180_000, 'durationUnit'),
    retryOn: errorList('everything'),
    abortOn: errorList([]),
    budget: budget(),
  },
  ExponentialBackoff: { factor: factor(2), maxDelay: duration(60_000, 'maxDelayUnit') },
  FibonacciBackoff: { maxDelay: duration(60_000, 'maxDelayUnit') },
  CustomBackoff: { value: callback<Backoff>() },
  RetryWhen: {
    result: optional<(result: unknown) => boolean>('function'),
    error: optional<(error: unknown) => boolean>('function'),
  },
  BeforeRetry: {
    handler: optional<BeforeRetryHandler>('function'),
    methodName: optional<string>('string', { keyed: true }),
  },
  Hedge: { delay: duration(100, 'delayUnit'), maxHedges: count(1, 0), budget: budget() },
  CircuitBreaker: {
    requestVolumeThreshold: count(20, 1),
    failureRatio: ratio(0.5),
    delay: duration(5000, 'delayUnit'),
    successThreshold: count(1, 1),
    failOn: errorList('everything'),
    skipOn: errorList([]),
    name: optional<string>('string'),
  },
  RateLimit: {
    value: count(100, 1),
    window: duration(1000, 'windowUnit', 1000),
    minSpacing: duration(0, 'minSpacingUnit', 1000),
    type: oneOf('FIXED', 'ROLLING', 'SMOOTH'),
    name: optional<string>('string'),
  },
  Timeout: { value: duration(1000, 'unit') },
  Bulkhead: { value: count(10, 1), waitingTaskQueue: count(10, 0), min: optionalCount(1), max: optionalCount(1) },
};

export type PolicyName = keyof typeof PARAMETERS;

export const POLICY_NAMES = Object.keys(PARAMETERS) as readonly PolicyName[];

export const BACKOFFS: readonly PolicyName[] = ['ExponentialBackoff', 'FibonacciBackoff', 'CustomBackoff'];

/** The policies that only change how a Retry works. */
export const RETRY_PARTS: readonly PolicyName[] = [...BACKOFFS, 'RetryWhen', 'BeforeRetry'];

export type SettingsOf<Name extends PolicyName> = {
  readonly [Key in keyof (typeof PARAMETERS)[Name]]: (typeof PARAMETERS)[Name][Key] extends Parameter<infer T>
    ? T
    : never;
};

/** The validated settings of all that is switched on at one method or guard. It holds no state. */
export type Policy = { readonly [Name in PolicyName]?: SettingsOf<Name> };

/** A policy as the code states it. */
export interface Declaration {
  readonly policy: PolicyName;
  /** An options object, or the policy's main parameter by itself. */
  readonly options: unknown;
  readonly level: 'class' | 'method';
  /** The class, contract or guard that declares it. */
  readonly declaredBy: string | undefined;
}

/** What is guarded, and by which policies. */
export interface Target {
  /** `Class.method`, or the name of a function or guard. */
  readonly name: string;
  readonly method: string;
  readonly prototype: object | undefined;
  readonly declarations: readonly Declaration[];
  /** Whether it is a guard, rather than a method or function. */
  readonly isGuard?: boolean;
}
