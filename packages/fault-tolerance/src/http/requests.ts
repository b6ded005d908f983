import { isDeepStrictEqual } from 'node:util';
import type { RequestEnd, WatchedRequest } from '@tenon/core/support';
import { FaultToleranceError, TimeoutError } from '../errors.js';
import {
  causesOf,
  hasIdempotentMethod,
  isObject,
  type Verdict,
  verdictOnError,
  verdictOnStatus,
  wasNeverSent,
} from './verdict.js';

interface Judgement {
  readonly verdict: Verdict;
  readonly retryAfterMs?: number | undefined;
}

/** A request that must not take effect twice. Without a key, it must not be sent twice. */
interface Write {
  readonly attempt: number;
  readonly operation: string;
  readonly key: string | undefined;
}

interface MadeKey {
  readonly operation: string;
  readonly input: object;
  readonly key: string;
  readonly attempts: Set<number>;
}

/** The requests that all attempts of one call under an `HttpPolicy` have made, and what came of them. */
export class Requests {
  /** The last attempt whose work has started. */
  latest = 0;
  isOver = false;
  readonly #method: string;
  readonly #writes = new Set<Write>();
  readonly #keys: MadeKey[] = [];
  readonly #judgements = new WeakMap<object, Judgement>();
  #latestWithRequest = 0;
  #lastError: unknown;

  constructor(method: string) {
    this.#method = method;
  }

  /** Whether everything that was sent so far may be sent again. */
  get areRepeatable(): boolean {
    return [...this.#writes].every(({ key }) => key !== undefined);
  }

  /** Whether another attempt may well end better than the one that failed with `error`. */
  mayPass(error: unknown): boolean {
    // Work that used none of our clients may have sent anything.
    if (causesOf(error).some((cause) => cause instanceof TimeoutError)) return this.#latestWithRequest === this.latest;
    const { verdict } = this.judge(error);
    return verdict === 'fault' || verdict === 'later';
  }

  /** The work may have wrapped a client's error in one of its own. */
  judge(error: unknown): Judgement {
    for (const cause of causesOf(error)) {
      if (cause instanceof TimeoutError || cause.code === 'TENON_FT_INJECTED_FAILURE') return { verdict: 'fault' };
      const judgement = this.#judgements.get(cause);
      if (judgement) return judgement;
    }
    return { verdict: 'none' };
  }

  /** Two equal calls in one attempt are two orders, and so get two keys. */
  keyFor(attempt: number, operation: string, input: object, make: () => string): string {
    let made = this.#keys.find(
      (one) => one.operation === operation && !one.attempts.has(attempt) && isDeepStrictEqual(one.input, input),
    );
    if (!made) {
      made = { operation, input, key: make(), attempts: new Set() };
      this.#keys.push(made);
    }
    made.attempts.add(attempt);
    return made.key;
  }

  /** @throws if the request could repeat the effect of another attempt's. */
  begin(attempt: number, request: WatchedRequest): RequestEnd {
    const { operation, isStream, idempotencyKey } = request;
    const write = { attempt, operation, key: isStream ? undefined : idempotencyKey };
    if (isStream || !hasIdempotentMethod(request)) {
      if (this.latest > 1 && this.#wouldDouble(write)) throw this.#refusal(operation);
      this.#writes.add(write);
    }
    this.#latestWithRequest = Math.max(this.#latestWithRequest, attempt);
    return (error, response) => {
      if (!isObject(error)) return;
      this.#lastError = error;
      // A client reads a stream only once, even if none of it was sent.
      if (!response && !isStream && wasNeverSent(request, error)) this.#writes.delete(write);
      const verdict = response
        ? verdictOnStatus(request, response.status, response.retryAfterMs)
        : verdictOnError(request, error);
      this.#judgements.set(error, { verdict, retryAfterMs: response?.retryAfterMs });
    };
  }

  /** A new key is a new write only once this attempt has caught up with the others, key for key. */
  #wouldDouble({ attempt, operation, key }: Write): boolean {
    const writes = [...this.#writes].filter((write) => write.operation === operation);
    const others = writes.filter((write) => write.attempt !== attempt);
    if (key !== undefined && others.some((write) => write.key === key)) return false;
    const repeated = new Set(writes.filter((write) => write.attempt === attempt).map((write) => write.key));
    return others.some((write) => write.key === undefined || !repeated.has(write.key));
  }

  #refusal(operation: string): FaultToleranceError {
    const message =
      `${this.#method} did not send ${operation} again: another attempt has sent it with another Idempotency-Key or ` +
      'none, so it could take effect twice. Make the key and the body once, outside the guarded function.';
    return new FaultToleranceError('TENON_FT_UNSAFE_REPEAT', this.#method, message, { cause: this.#lastError });
  }
}
