// How a policy learns what the REST clients under it send. Clients state facts, and the policy judges them.
import { currentContext, withContext } from './call-context.js';

/** A request that is about to be sent, as its filters have left it. */
export interface WatchedRequest {
  /** `contract.endpoint`. */
  readonly operation: string;
  readonly method: string;
  readonly idempotencyKey: string | undefined;
  /** Whether the body can be read only once. */
  readonly isStream: boolean;
}

/** Is told if the request's call rejects: with which error, and what the client knows of the reason. */
export type RequestEnd = (
  error: unknown,
  outcome: {
    /** Only if a whole response came. */
    readonly status?: number;
    readonly retryAfterMs?: number | undefined;
    /** Without a response: the connection failed or fell silent, or whoever issues the client's token did. */
    readonly failed?: 'connection' | 'credentials';
    /** Whether it is certain that no server has seen the request. */
    readonly isUnsent?: boolean;
  },
) => void;

/** What a policy puts around one attempt, for the clients inside it to report to. */
export interface RequestWatcher {
  /** Aborts when the policy gives the attempt up. It is for a client that does not follow the context's `limit`. */
  readonly signal: AbortSignal | undefined;
  /** The key that an earlier attempt used for this input, or else `fresh`. */
  keyFor(operation: string, input: object, fresh: string): string;
  /** @throws if the request must not be sent. */
  begin(request: WatchedRequest): RequestEnd;
}

const KEY = {};

/** The watcher of the innermost policy around the running call, if it has one. */
export function currentRequestWatcher(): RequestWatcher | undefined {
  return currentContext().values?.get(KEY) as RequestWatcher | undefined;
}

/** Runs `work` so that `watcher` hears of the requests that it makes. */
export function withRequestWatcher<T>(watcher: RequestWatcher, work: () => T): T {
  return withContext({ values: new Map([[KEY, watcher]]) }, work);
}
