import type { Logger } from '@tenon/core';
import { requireKnownOptions } from '@tenon/core/support';
import type { BreakerState, FaultToleranceEvents } from './events.js';
import { GuardCore, guardCores } from './guard-core.js';
import { withHttpParts } from './http/parts.js';
import type {
  Backoff,
  BeforeRetryHandler,
  BulkheadOptions,
  CircuitBreakerOptions,
  Duration,
  ExponentialBackoffOptions,
  FallbackHandler,
  FallbackOptions,
  FibonacciBackoffOptions,
  HedgeOptions,
  RateLimitOptions,
  RetryOptions,
  RetryWhenOptions,
  TimeoutOptions,
} from './options.js';
import { type Declaration, POLICY_NAMES, type PolicyName } from './policy/policy.js';
import { refusing } from './refusing.js';
import type { SharedState } from './state/shared-state.js';
import type { Call } from './strategy.js';
import type { Scope } from './time/scope.js';

/** The policies of a guard. Only those that are given apply, and `{}` gives a policy its defaults. */
export interface GuardOptions<Substitute = never> {
  /** Names the guard in errors, events, metrics and config keys. The default is `guard`. */
  name?: string;
  /** Is told when the breaker changes state. The default is standard error, or the logger of the app that lists the guard. */
  logger?: Logger;
  /** Shares the breaker and the rate limit with the guards of this name in other replicas. */
  shared?: SharedState;
  /** Gives another result once all other policies have failed. */
  fallback?: FallbackHandler<Substitute> | Omit<FallbackOptions<Substitute>, 'fallbackMethod'>;
  /** With `true`, the guard is an `HttpPolicy`, whose parts `retry`, `circuitBreaker` and `timeout` then adjust. */
  httpPolicy?: boolean;
  /** Runs failed work again. */
  retry?: RetryOptions;
  /** Multiplies the wait of `retry` each time. */
  exponentialBackoff?: ExponentialBackoffOptions;
  /** Makes `retry` wait 1, 2, 3, 5, 8, ... times its `delay`. */
  fibonacciBackoff?: FibonacciBackoffOptions;
  /** Computes each wait of `retry`. */
  customBackoff?: Backoff;
  /** Chooses by function which results and errors `retry` retries. */
  retryWhen?: RetryWhenOptions;
  /** Runs before each retry, after the wait. */
  beforeRetry?: BeforeRetryHandler;
  /** Starts another attempt beside a slow one. */
  hedge?: HedgeOptions;
  /** Refuses calls for a while once too many have failed. */
  circuitBreaker?: Omit<CircuitBreakerOptions, 'name'>;
  /** Limits how many calls start in a window. A number is the calls for each second. */
  rateLimit?: number | Omit<RateLimitOptions, 'name'>;
  /** Limits the time of each attempt, and then aborts the attempt's signal. */
  timeout?: Duration | TimeoutOptions;
  /** Limits how many calls run at once. */
  bulkhead?: number | BulkheadOptions;
}

/** What the work is told about one attempt. It is also a `CallLimit`, so it can be put into the call context. */
export interface Attempt {
  /** Aborts on a timeout, when the caller aborts, and when a hedge wins. It is made on first read. */
  readonly signal: AbortSignal;
  /** Counts from 1. */
  readonly attempt: number;
  /** When the attempt's time is up, on the clock of `performance.now()`. */
  readonly deadline: number | undefined;
  /** Whether a remote caller set the deadline. */
  readonly remote: boolean;
}

/** A set of policies with one state: all work that it runs shares its breaker, bulkhead and rate limit. */
export interface Guard<Substitute = never> {
  /** Runs `work` under the policies. If `signal` aborts, the call rejects at once with its reason. */
  run<T>(
    work: (attempt: Attempt) => T | PromiseLike<T>,
    options?: {
      /** Ends the call, with no retry, no fallback and no mark against the breaker. */
      signal?: AbortSignal | undefined;
    },
  ): Promise<T | Substitute>;
  /**
   * Listens to one event of this guard.
   * @returns a function that removes the listener.
   */
  on<Name extends keyof FaultToleranceEvents>(
    name: Name,
    listener: (event: FaultToleranceEvents[Name]) => unknown,
  ): () => void;
  /** The guard's circuit breaker, if it has one. */
  readonly breaker: { readonly state: BreakerState; reset(): void } | undefined;
}

class ScopedAttempt implements Attempt {
  readonly attempt: number;
  readonly #scope: Scope;

  constructor(scope: Scope, attempt: number) {
    this.#scope = scope;
    this.attempt = attempt;
  }

  get signal(): AbortSignal {
    return this.#scope.signal;
  }

  get deadline(): number | undefined {
    return this.#scope.deadline === Infinity ? undefined : this.#scope.deadline;
  }

  get remote(): boolean {
    return this.#scope.remote;
  }
}

const NO_ARGS: readonly unknown[] = Object.freeze([]);

class DirectCall implements Call {
  readonly target = undefined;
  readonly args = NO_ARGS;
  attempts = 1;
  now = performance.now();
  readonly #work: (attempt: Attempt) => unknown;

  constructor(work: (attempt: Attempt) => unknown) {
    this.#work = work;
  }

  invoke(scope: Scope, attempt: number): unknown {
    const work = this.#work;
    return work(new ScopedAttempt(scope, attempt));
  }
}

const optionOf = (policy: PolicyName): string => policy.charAt(0).toLowerCase() + policy.slice(1);

const GUARD_OPTIONS = ['name', 'logger', 'shared', ...POLICY_NAMES.map(optionOf)];

/**
 * Builds a set of policies. All that runs under the guard shares its breaker, bulkhead and rate limit.
 *
 * @throws {FaultToleranceDefinitionError} if an option is invalid.
 * @example
 * const guard = createGuard({ timeout: 500, retry: { maxRetries: 2 } });
 * await guard.run(({ signal }) => readFile(path, { signal }));
 */
export function createGuard<Substitute = never>(options: GuardOptions<Substitute> = {}): Guard<Substitute> {
  requireKnownOptions(options, GUARD_OPTIONS, refusing(options?.name || 'guard'));
  const { name: givenName, logger, shared, ...policies } = options;
  const name = givenName || 'guard';
  if (shared && !(givenName && typeof shared.takePermit === 'function')) {
    const message = '"shared" takes what createRedisState() resolves to, and needs a "name" that replicas agree on.';
    throw refusing(name)(message);
  }
  const declarations = declarationsOf(name, policies);
  const target = { name, method: name, prototype: undefined, declarations, isGuard: true };
  const core = new GuardCore({ target, isNamed: Boolean(givenName), logger, shared });
  const { state } = core;

  const guard: Guard<Substitute> = {
    run: <T>(work: (attempt: Attempt) => T | PromiseLike<T>, options?: { signal?: AbortSignal | undefined }) =>
      typeof work === 'function'
        ? (core.engine.run(new DirectCall(work), options?.signal, false) as Promise<T | Substitute>)
        : Promise.reject<T | Substitute>(
            refusing(name)('run() takes a function that starts the work: write run(() => work()).'),
          ),
    on: (event, listener) => state.events.on(event, listener as () => unknown),
    breaker: state.circuit && {
      get state() {
        return state.circuit?.state ?? 'CLOSED';
      },
      reset: () => state.resetBreaker(),
    },
  };
  guardCores.set(guard, core);
  return guard;
}

function declarationsOf(name: string, policies: Readonly<Record<string, unknown>>): readonly Declaration[] {
  const written = POLICY_NAMES.flatMap((policy): Declaration[] => {
    const given = policies[optionOf(policy)];
    const isSwitch = policy === 'HttpPolicy' && typeof given === 'boolean';
    if (given === undefined || (isSwitch && !given)) return [];
    return [{ policy, options: isSwitch ? undefined : given, level: 'class', declaredBy: name }];
  });
  return withHttpParts(written);
}
