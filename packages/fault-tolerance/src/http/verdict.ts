import type { WatchedRequest } from '@tenon/core/support';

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

const TIMEOUTS: unknown[] = ['TENON_CLIENT_CONNECT_TIMEOUT', 'TENON_CLIENT_READ_TIMEOUT'];
const BROKEN: unknown[] = ['UND_ERR_SOCKET', 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH'];
const NO_TOKEN = 'TENON_OAUTH2_UNAVAILABLE';
const DEEPEST_CAUSE = 5;

interface Failure {
  readonly code?: unknown;
  readonly syscall?: unknown;
  readonly errors?: unknown;
}

export const hasIdempotentMethod = ({ method }: WatchedRequest): boolean =>
  IDEMPOTENT_METHODS.includes(method.toUpperCase());

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** The error, its cause, the cause of that, and so on. */
export function causesOf(error: unknown): Failure[] {
  const chain: Failure[] = [];
  for (let next = error; isObject(next) && chain.length < DEEPEST_CAUSE; next = Object(next).cause) {
    chain.push(next);
  }
  return chain;
}

export function verdictOnStatus(request: WatchedRequest, status: number, retryAfterMs: number | undefined): Verdict {
  if (status >= 500) return LASTING_5XX.includes(status) ? 'answer' : 'fault';
  // This 409 says that an earlier attempt with the same key is still running.
  const isInProgress = status === 409 && request.idempotencyKey !== undefined && retryAfterMs !== undefined;
  // A 429 may be meant for one caller alone, so it must not open the breaker for all.
  return status === 408 || status === 429 || isInProgress ? 'later' : 'answer';
}

/** For a request that got no whole response. */
export function verdictOnError({ isStream }: WatchedRequest, error: unknown): Verdict {
  const { code }: Failure = Object(error);
  if (code === NO_TOKEN) return 'later';
  if (TIMEOUTS.includes(code)) return 'fault';
  if (code !== 'TENON_CLIENT_TRANSPORT') return 'none';
  // An upload also ends in this error if its own source breaks.
  const isOfSocket = (cause: Failure): boolean =>
    BROKEN.includes(cause.code) || cause.syscall === 'write' || isOfConnecting(cause);
  return !isStream || causesOf(error).some(isOfSocket) ? 'fault' : 'none';
}

/** Whether the error proves that no server has seen the request. */
export function wasNeverSent({ followsRedirects }: WatchedRequest, error: unknown): boolean {
  const { code }: Failure = Object(error);
  if (followsRedirects) return false;
  if (code === NO_TOKEN || code === 'TENON_CLIENT_CONNECT_TIMEOUT') return true;
  return code === 'TENON_CLIENT_TRANSPORT' && causesOf(error).some(isOfConnecting);
}

function isOfConnecting({ code, syscall, errors }: Failure): boolean {
  // Node tries each address of a name, and gives all their errors.
  if (Array.isArray(errors)) return errors.length > 0 && errors.every((error) => isOfConnecting(Object(error)));
  return syscall === 'connect' || syscall === 'getaddrinfo' || code === 'UND_ERR_CONNECT_TIMEOUT';
}
