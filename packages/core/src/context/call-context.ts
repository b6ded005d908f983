import type { IncomingHttpHeaders } from 'node:http';
import type { Principal } from '../contract/access.js';
import type { Token } from '../module/module.js';
import { token } from '../module/token.js';
import { createStorage, type Storage } from './storage.js';

/**
 * When work should give up. Read its members only when needed: they may be getters that make the signal on first
 * read, and that give `undefined` once the work that set the limit is over.
 */
export interface CallLimit {
  /** Aborts when the work should stop, as on a timeout or when the client has left. */
  readonly signal?: AbortSignal | undefined;
  /** On the clock of `performance.now()`. */
  readonly deadline?: number | undefined;
  /** Whether a remote caller set the deadline, rather than this process. */
  readonly remote?: boolean | undefined;
  /**
   * Hears what `signal` would tell, at once if it has aborted, without the cost of making one.
   * @returns a function that removes the listener, or `undefined` if nothing can abort any more.
   */
  readonly onAbort?: ((listener: (reason: unknown) => void) => (() => void) | undefined) | undefined;
}

/** The request that a call serves. As a limit it holds only what the client decides: its deadline and its leaving. */
export interface ServedRequest extends CallLimit {
  /** Whether the client still waits for the answer. Work that outlives the request is none of its business. */
  readonly isPending: boolean;
  /** True if `onAbort` would have nothing to tell at once. It is cheaper to ask than to listen. */
  readonly isUndisturbed?: boolean | undefined;
  /** Whether an abort with this reason came from the client's side, whichever signal passed it on. */
  hasCaused(reason: unknown): boolean;
  /** Only a server that sheds load has it. It counts a refusal by the named queue, and gives the error to throw. */
  readonly shed?: ((queue: string) => Error) | undefined;
}

/** `late` took effect, but only after the attempt had been given up. */
export type CommitOutcome = 'committed' | 'late' | 'refused' | 'unknown';

/** One attempt under policies, which may give it up, repeat it or race it against another. */
export interface PolicyAttempt extends CallLimit {
  /** The attempt of the guarded call that this one runs in. */
  readonly outer: PolicyAttempt | undefined;
  /**
   * Call it just before sending a commit, so that no policy takes the attempt for failed meanwhile, or repeats it.
   * @param unknown makes the error for a caller who cannot wait for the outcome any longer.
   * @returns a function that must be told the outcome.
   * @throws if a rival attempt has committed.
   */
  beginCommit(unknown: () => Error): (outcome: CommitOutcome) => void;
}

/** The ids of a span, as W3C Trace Context defines them. */
export interface SpanIds {
  /** 32 hexadecimal digits. */
  readonly traceId: string;
  /** 16 hexadecimal digits. */
  readonly spanId: string;
  /** Bit 0 is set if the trace is sampled. */
  readonly traceFlags: number;
}

/** The database transaction that a call runs in. */
export interface RunningTransaction {
  /** False once it has committed or rolled back. Work that it started and did not await still has it in its context. */
  readonly isOpen: boolean;
  /**
   * Runs `work` once the transaction has committed, outside it, and before its caller goes on. A failure of `work` is
   * logged, and undoes nothing.
   */
  afterCommit(
    work: () => unknown,
    options?: {
      /** Also runs `work` if the commit was sent, but its outcome is unknown. */
      readonly evenIfUnknown?: boolean;
    },
  ): void;
}

/** The data that belongs to one request, message or job, and follows it across `await`. */
export interface CallContext {
  /** The authenticated caller, whom access rules such as `@RolesAllowed` check. */
  readonly principal?: Principal | undefined;
  /** The deadline and the abort signal of the running work. */
  readonly limit?: CallLimit | undefined;
  /** For Tenon's packages: the request being served. A new `limit` keeps it, and `limit: undefined` drops it. */
  readonly request?: ServedRequest | undefined;
  /** For Tenon's packages: the running attempt of a policy. A new `limit` keeps it, and `limit: undefined` drops it. */
  readonly attempt?: PolicyAttempt | undefined;
  /** The headers of the request being served, from which a client picks those to pass on. */
  readonly headers?: Readonly<IncomingHttpHeaders> | undefined;
  /** The current span, for log lines and exemplars. */
  readonly span?: SpanIds | undefined;
  /** Names the request, message or job in log lines, and is passed on to the services that it calls. */
  readonly requestId?: string | undefined;
  /** The innermost transaction, if there is one. */
  readonly transaction?: RunningTransaction | undefined;
  /** What only one package understands, such as its request-scoped beans, under a key of its own. */
  readonly values?: ReadonlyMap<object, unknown> | undefined;
}

const EMPTY: CallContext = Object.freeze({});

// One for the process, because each live AsyncLocalStorage slows every await on Node 20. It is made when first entered.
let storage: Storage<CallContext> | undefined;

/**
 * Gives the context of the running call. Outside any call, it is an empty object.
 *
 * @example
 * const caller = currentContext().principal?.name;
 */
export function currentContext(): CallContext {
  return storage?.getStore() ?? EMPTY;
}

/**
 * Runs `work` in a copy of the current context with `changes` applied. The outer context is not changed. The `values`
 * of `changes` are added to those that are there.
 *
 * @example
 * await withContext({ principal: { name: 'batch', groups: ['admin'], claims: {} } }, () => orders.purge());
 */
export function withContext<T>(changes: CallContext, work: () => T): T {
  const outer = currentContext();
  const limits = 'limit' in changes && changes.limit === undefined ? EMPTY : outer;
  // Spelled out, since spreading objects of several shapes costs more than entering the context.
  const context: CallContext = {
    principal: 'principal' in changes ? changes.principal : outer.principal,
    limit: 'limit' in changes ? changes.limit : outer.limit,
    request: 'request' in changes ? changes.request : limits.request,
    attempt: 'attempt' in changes ? changes.attempt : limits.attempt,
    headers: 'headers' in changes ? changes.headers : outer.headers,
    span: 'span' in changes ? changes.span : outer.span,
    requestId: 'requestId' in changes ? changes.requestId : outer.requestId,
    transaction: 'transaction' in changes ? changes.transaction : outer.transaction,
    values: 'values' in changes ? joined(outer.values, changes.values) : outer.values,
  };
  storage ??= createStorage();
  return storage.run(context, work);
}

function joined(outer: CallContext['values'], added: CallContext['values']): CallContext['values'] {
  if (!outer || !added) return added;
  const all = new Map(outer);
  for (const [key, value] of added) all.set(key, value);
  return all;
}

/**
 * Runs background work in an empty context: without the caller, deadline, signal, span, transaction and request scope
 * of the current call.
 *
 * @example
 * detached(() => setInterval(refreshRates, 60_000));
 */
export function detached<T>(work: () => T): T {
  return storage?.getStore() ? storage.run(EMPTY, work) : work();
}

/** What modules ask of those who begin a call, such as a server or a channel. */
export const ContextDemand: Token<{
  /** Entering the context costs time, so a server does it for every request only once something has set this. */
  wanted: boolean;
  /** Set before `plan` by a module that wants each call named. It gives the offered id if that is sound, or a new one. */
  requestIdFrom?: (offered?: unknown) => string;
}> = token('ContextDemand', { create: () => ({ wanted: false }) });
