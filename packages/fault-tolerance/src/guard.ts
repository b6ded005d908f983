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

export interface GuardOptions<Substitute = never> {
  /** For errors, events, metrics and keys. Default `guard`. */
  name?: string;
  logger?: Logger;
  /** Shares the breaker and the rate limit with the guards of this name in other replicas. */
  shared?: SharedState;
  fallback?: FallbackHandler<Substitute> | Omit<FallbackOptions<Substitute>, 'fallbackMethod'>;
  httpPolicy?: boolean;
  retry?: RetryOptions;
  exponentialBackoff?: ExponentialBackoffOptions;
  fibonacciBackoff?: FibonacciBackoffOptions;
  customBackoff?: Backoff;
  retryWhen?: RetryWhenOptions;
  beforeRetry?: BeforeRetryHandler;
  hedge?: HedgeOptions;
  circuitBreaker?: Omit<CircuitBreakerOptions, 'name'>;
  rateLimit?: number | Omit<RateLimitOptions, 'name'>;
  timeout?: Duration | TimeoutOptions;
  bulkhead?: number | BulkheadOptions;
}

/** What one attempt is told. It is also a `CallLimit`, so it can be put into the call context. */
export interface Attempt {
  /** Aborts on a timeout, when the caller aborts, and when a hedge wins. It is made on first read. */
  readonly signal: AbortSignal;
  /** Counts from 1. */
  readonly attempt: number;
  /** On the clock of `performance.now()`. */
  readonly deadline: number | undefined;
  /** Whether a remote caller set the deadline. */
  readonly remote: boolean;
}

export interface Guard<Substitute = never> {
  /** Runs `work` under the policies. If `signal` aborts, the call rejects at once with its reason. */
  run<T>(
    work: (attempt: Attempt) => T | PromiseLike<T>,
    options?: { signal?: AbortSignal | undefined },
  ): Promise<T | Substitute>;
  /** @returns a function that removes the listener. */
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
 * await guard.run(({ signal }) => fetch(url, { signal }));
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
