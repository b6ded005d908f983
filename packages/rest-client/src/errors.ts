import { type Endpoint, type SchemaIssue, TenonError } from '@tenon/core';
import { isPlainObject } from '@tenon/core/support';
import type { Bytes } from './bytes.js';
import { essenceOf, mediaTypeOf } from './media-type.js';

/** A response that was read to its end, as an error or a raw endpoint gives it. */
export interface ClientResponse {
  /** The HTTP status code. */
  readonly status: number;
  /** The headers by lower-case name. One that came on several lines may be a list. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  /** Parsed JSON, text or bytes, by the `Content-Type`. Malformed JSON is given as text. */
  readonly body: unknown;
  /** The body before it was decoded. */
  readonly bytes: Bytes;
}

/**
 * The service answered with a status of 400 or more. The error has no `status` or `headers` of its own, since Express
 * would relay them to this service's caller.
 */
export class HttpResponseError extends TenonError {
  override name = 'HttpResponseError';
  declare readonly response: ClientResponse;
  /** The RFC 9457 document, if the body is one. */
  declare readonly problem?: Readonly<Record<string, unknown>>;
  /** How long the service asked to be left alone, if it sent `Retry-After`. */
  declare readonly retryAfterMs?: number;

  constructor(operation: string, response: ClientResponse) {
    super('TENON_CLIENT_HTTP', `${operation} was answered with ${response.status}. See error.response.`);
    attach(this, response);
    const isProblem = essenceOf(mediaTypeOf(response.headers)) === 'application/problem+json';
    if (isProblem && isPlainObject(response.body)) Object.defineProperty(this, 'problem', { value: response.body });
    const retryAfterMs = delayOf(response.headers['retry-after']);
    if (retryAfterMs !== undefined) this.retryAfterMs = retryAfterMs;
  }
}

/** The service answered with something that the contract does not describe. */
export class ResponseValidationError extends TenonError {
  override name = 'ResponseValidationError';
  declare readonly response: ClientResponse;
  readonly issues: readonly SchemaIssue[];

  constructor(operation: string, response: ClientResponse, issues: readonly SchemaIssue[]) {
    const fix = 'See error.issues, and check that both sides use the same contract.';
    super('TENON_CLIENT_BAD_RESPONSE', `${operation} got a ${response.status} that does not fit its contract. ${fix}`);
    attach(this, response);
    this.issues = issues;
  }
}

/** No complete response arrived. `code` says whether a timeout was the reason, and `cause` has the details. */
export class TransportError extends TenonError {
  override name = 'TransportError';
}

/** How errors name an endpoint. */
export const operationOf = ({ contract, name }: Endpoint): string => `${contract.name}.${name}`;

export function badOption(message: string, cause?: unknown): TenonError {
  return new TenonError('TENON_CLIENT_BAD_OPTION', message, cause ? { cause } : {});
}

export function tooLarge(what: string, limit: number): TenonError {
  const message = `${what} of more than ${limit} bytes. Ask for less, or raise maxResponseSize.`;
  return new TenonError('TENON_CLIENT_RESPONSE_TOO_LARGE', message);
}

/** For a failure without a complete response. It shows the origin alone, since a query may hold a secret. */
export function noAnswer(code: string, operation: string, fault: string, fix: string, cause?: unknown): TransportError {
  return new TransportError(code, `${operation}: ${fault}. Check that service, ${fix}.`, cause ? { cause } : {});
}

export function badRedirect(operation: string, fault: string): TransportError {
  return new TransportError('TENON_CLIENT_REDIRECT', `${operation} cannot follow a redirect: ${fault}.`);
}

export function badArgument(message: string, cause?: unknown): TenonError {
  return new TenonError('TENON_CLIENT_BAD_ARGUMENT', `${message} Nothing was sent.`, cause ? { cause } : {});
}

/** Not enumerable, so that logging the error does not log another service's cookies and data. */
function attach(error: Error, response: ClientResponse): void {
  Object.defineProperty(error, 'response', { value: response });
}

/** The wait in milliseconds that a `Retry-After` header asks for. */
export function delayOf(header: string | string[] | undefined): number | undefined {
  if (typeof header !== 'string') return undefined;
  const text = header.trim();
  let delay = Number.NaN;
  if (/^\d+$/.test(text)) delay = Number(text) * 1000;
  // Date.parse alone would also take "-1" and "1.5" for dates.
  else if (/^[a-z]{3,9},.* GMT$/i.test(text)) delay = Math.max(0, Date.parse(text) - Date.now());
  return Number.isFinite(delay) ? delay : undefined;
}
