import type { RequestEnd, WatchedRequest } from '@tenon/core/support';

/** What a failure says of the server. */
export type Verdict =
  /** It is down, slow or broken. */
  | 'fault'
  /** It may be well, but the request should come again later. */
  | 'later'
  /** It answered, and would answer the same again. */
  | 'answer'
  /** Nothing: the caller gave up, or made a mistake. */
  | 'none';

/** RFC 9110, section 9.2.2. */
const IDEMPOTENT_METHODS = ['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE'];
/** The server will never support this method, or this version of HTTP. */
const LASTING_5XX = [501, 505];

const VERDICTS = { connection: 'fault', credentials: 'later' } as const;
const DEEPEST_CAUSE = 5;

export const hasIdempotentMethod = ({ method }: WatchedRequest): boolean =>
  IDEMPOTENT_METHODS.includes(method.toUpperCase());

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The error, its cause, the cause of that, and so on. */
export function causesOf(error: unknown): { readonly code?: unknown }[] {
  const chain: { readonly code?: unknown }[] = [];
  for (let next = error; isObject(next) && chain.length < DEEPEST_CAUSE; next = Object(next).cause) {
    chain.push(next);
  }
  return chain;
}

export function verdictOf(
  request: WatchedRequest,
  { status, retryAfterMs, failed }: Parameters<RequestEnd>[1],
): Verdict {
  if (status === undefined) return failed ? VERDICTS[failed] : 'none';
  if (status >= 500) return LASTING_5XX.includes(status) ? 'answer' : 'fault';
  // This 409 says that an earlier attempt with the same key is still running.
  const isInProgress = status === 409 && request.idempotencyKey !== undefined && retryAfterMs !== undefined;
  // A 429 may be meant for one caller alone, so it must not open the breaker for all.
  return status === 408 || status === 429 || isInProgress ? 'later' : 'answer';
}
