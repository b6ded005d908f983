import { type CallLimit, currentContext } from '@tenon/core';
import { type CommitOutcome, onAbort, type PolicyAttempt, type ServedRequest } from '@tenon/core/support';
import { timedOut } from './errors.js';

type Listener = (reason: unknown) => void;

/** What one request has sent so far, to any data source. */
interface Progress {
  hasQueried: boolean;
  hasWritten: boolean;
}

/** A member of the request, since a `WeakMap` with an entry for each would slow every collection of garbage. */
const PROGRESS = Symbol('progress');
/** A limit may be the user's own object. */
const progressByLimit = new WeakMap<CallLimit, Progress>();
const ignore = (): void => {};

/** Any other statement may write. */
export const isSelect = (sql: string): boolean => /^[\s(]*select\b/i.test(sql);

/**
 * Whoever waits for a query or a transaction, as the call context tells. This process may give its work up at any
 * time. A remote client may only while that leaves nothing half done: a query before the request's first, and a
 * transaction before the request's first write.
 */
export class Caller {
  readonly #kind: 'query' | 'transaction';
  readonly #signal: AbortSignal | undefined;
  readonly #request: ServedRequest | undefined;
  readonly #attempts: PolicyAttempt[] = [];
  readonly #limits: CallLimit[];
  readonly #progress: Progress;
  /** Whether nothing but the request can give the work up, as is usual. */
  readonly #hasOnlyRequest: boolean;
  #givenUp: { reason: unknown } | undefined;

  constructor(kind: 'query' | 'transaction', signal?: AbortSignal) {
    const { limit, request, attempt } = currentContext();
    this.#kind = kind;
    this.#signal = signal;
    this.#request = request;
    for (let next = attempt; next; next = next.outer) this.#attempts.push(next);
    this.#limits = limit ? [limit, ...this.#attempts] : this.#attempts;
    this.#hasOnlyRequest = !signal && !attempt && (!limit || limit === request);
    this.#progress = request ? progressOfRequest(request) : progressOfLimit(limit);
  }

  /** The request, while its client waits and nothing was sent for it. Refusing it then undoes nothing. */
  get untouchedRequest(): ServedRequest | undefined {
    return this.#request?.isPending && !this.#progress.hasQueried ? this.#request : undefined;
  }

  /** The earliest that counts, or `Infinity`. */
  get deadline(): number {
    let earliest = this.untouchedRequest?.deadline ?? Infinity;
    for (const { deadline = Infinity, remote } of this.#limits) {
      if (!remote || this.#heedsClient) earliest = Math.min(earliest, deadline);
    }
    return earliest;
  }

  /** Calls the listener when the work is given up, and at once if it is. @returns a function that removes it. */
  onAbort(listener: Listener): () => void {
    const request = this.untouchedRequest;
    if (!request && !this.#signal && this.#limits.length === 0) return ignore;
    const hear = (limit: CallLimit): (() => void) | undefined =>
      follow(limit, (reason) => {
        if (this.#heedsClient || !this.#isFromClient(limit, reason)) listener(reason);
      });
    if (this.#hasOnlyRequest && this.#limits[0]) return hear(this.#limits[0]) ?? ignore;
    const removers = this.#limits.map(hear);
    // As a limit, the request is heard for at least as long.
    if (request && request !== this.#limits[0]) {
      removers.push(follow(request, (reason) => this.untouchedRequest && listener(reason)));
    }
    if (this.#signal) removers.push(onAbort(this.#signal, listener));
    return () => {
      for (const remove of removers) remove?.();
    };
  }

  /** @throws why the work was given up, if it was. */
  requireWaiting(): void {
    if (this.#isGivenUp()) throw this.#givenUp?.reason;
  }

  /** Call it just before a statement leaves. What a transaction writes counts from its commit. */
  noteSent({ writes }: { writes: boolean }): void {
    this.#progress.hasQueried = true;
    this.#progress.hasWritten ||= writes;
  }

  /** Tells each policy around the call. @returns a function that must be told the outcome, if there is a policy. */
  beginCommit(unknown: () => Error): ((outcome: Exclude<CommitOutcome, 'late'>) => void) | undefined {
    if (this.#attempts.length === 0) return undefined;
    const ends: ((outcome: CommitOutcome) => void)[] = [];
    const end = (outcome: CommitOutcome): void => {
      const isLate = outcome === 'committed' && this.#isGivenUp();
      for (const tell of ends) tell(isLate ? 'late' : outcome);
    };
    try {
      for (const attempt of this.#attempts) ends.push(attempt.beginCommit(unknown));
    } catch (error) {
      end('refused');
      throw error;
    }
    return end;
  }

  get #heedsClient(): boolean {
    return !(this.#kind === 'query' ? this.#progress.hasQueried : this.#progress.hasWritten);
  }

  #isFromClient({ remote, deadline = Infinity }: CallLimit, reason: unknown): boolean {
    return this.#request?.hasCaused(reason) || (remote === true && performance.now() >= deadline);
  }

  /** Once it is, it stays so, or a transaction could lose one statement and still commit. */
  #isGivenUp(): boolean {
    if (!this.#hasOnlyRequest || !this.#request?.isUndisturbed) {
      const stopListening = this.onAbort((reason) => {
        this.#givenUp ??= { reason };
      });
      stopListening();
    }
    // A busy event loop may have kept the timer from noticing, and a remote deadline has none.
    const { deadline } = this;
    if (deadline < Infinity && performance.now() >= deadline) {
      this.#givenUp ??= { reason: timedOut(`The ${this.#kind}'s deadline has passed.`) };
    }
    return this.#givenUp !== undefined;
  }
}

function follow(limit: CallLimit, listener: Listener): (() => void) | undefined {
  if (limit.onAbort) return limit.onAbort(listener);
  const { signal } = limit;
  return signal && onAbort(signal, listener);
}

function progressOfRequest(request: ServedRequest & { [PROGRESS]?: Progress }): Progress {
  request[PROGRESS] ??= { hasQueried: false, hasWritten: false };
  return request[PROGRESS];
}

function progressOfLimit(limit: CallLimit | undefined): Progress {
  const known = limit && progressByLimit.get(limit);
  if (known) return known;
  const progress = { hasQueried: false, hasWritten: false };
  if (limit) progressByLimit.set(limit, progress);
  return progress;
}
