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
  /** If so, a connection that fails may not be the request's first. */
  readonly followsRedirects: boolean;
}

/** Is told if the request's call rejects: with which error, and after which response, if a whole one came. */
export type RequestEnd = (
  error: unknown,
  response: { readonly status: number; readonly retryAfterMs: number | undefined } | undefined,
) => void;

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
