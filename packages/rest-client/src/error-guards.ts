import { type Endpoint, type EndpointDefinition, type Schema, type SchemaOutput, TenonError } from '@tenon/core';
import type { HttpResponseError, ResponseValidationError, TransportError } from './errors.js';

interface ErrorsByCode {
  TENON_CLIENT_HTTP: HttpResponseError;
  TENON_CLIENT_BAD_RESPONSE: ResponseValidationError;
  TENON_CLIENT_TRANSPORT: TransportError;
  TENON_CLIENT_CONNECT_TIMEOUT: TransportError;
  TENON_CLIENT_READ_TIMEOUT: TransportError;
  TENON_CLIENT_REDIRECT: TransportError;
  TENON_CLIENT_DEADLINE: TenonError;
  TENON_CLIENT_RESPONSE_TOO_LARGE: TenonError;
  TENON_CLIENT_BAD_ARGUMENT: TenonError;
  TENON_CLIENT_CLOSED: TenonError;
}

/** The codes of the errors that a call rejects with. Those of OAuth2 are not among them. */
export type ClientErrorCode = keyof ErrorsByCode;

/** What a call rejects with, told apart by `code`. An abort's reason and the errors of your own functions are others. */
export type ClientError<Code extends ClientErrorCode = ClientErrorCode> = {
  [One in Code]: ErrorsByCode[One] & { readonly code: One };
}[Code];

type Responses<E extends EndpointDefinition> = NonNullable<E['responses']>;

type ErrorStatus<E extends EndpointDefinition> = {
  [Status in keyof Responses<E>]: `${Status & (number | string)}` extends `${infer Code extends number}`
    ? `${Code}` extends `${4 | 5}${string}`
      ? Code
      : never
    : never;
}[keyof Responses<E>];

type ErrorBody<E extends EndpointDefinition, Status extends number> = Responses<E>[(Status | `${Status}`) &
  keyof Responses<E>] extends infer Response
  ? Response extends { body: infer S extends Schema }
    ? SchemaOutput<S>
    : undefined
  : never;

/** An error status that the contract declares. `body` is the output of its schema. */
export type DeclaredError<Status extends number, Body> = ClientError<'TENON_CLIENT_HTTP'> & {
  readonly response: { readonly status: Status };
  readonly body: Body;
};

const declaredBy = new WeakMap<object, EndpointDefinition | undefined>();

/** `body` is not enumerable, for the same reason as `response`. */
export function markDeclared(error: HttpResponseError, { contract, name }: Endpoint, body: unknown): void {
  declaredBy.set(Object.defineProperty(error, 'body', { value: body }), contract.endpoints[name]);
}

/**
 * Whether a call failed with one of the client's own errors, or with the one of that code.
 *
 * @example
 * if (isClientError(error) && error.code === 'TENON_CLIENT_HTTP') console.log(error.response.status);
 */
export function isClientError<Code extends ClientErrorCode = ClientErrorCode>(
  error: unknown,
  code?: Code,
): error is ClientError<Code> {
  if (!(error instanceof TenonError)) return false;
  // The codes that are left out here come from making a client or from the generator, and not from a call.
  return code ? error.code === code : /^TENON_CLIENT_(?!NO_URL|BAD_(OPTION|STORE|DOCUMENT))/.test(error.code);
}

/**
 * Whether this endpoint was answered with this status of its `responses`, and with a body that fits the schema there.
 *
 * @example
 * if (isDeclaredError(error, Books.endpoints.find, 404)) console.log(error.body.missingId);
 */
export function isDeclaredError<E extends EndpointDefinition, Status extends ErrorStatus<E> & number>(
  error: unknown,
  endpoint: E,
  status: Status,
): error is DeclaredError<Status, ErrorBody<E, Status>> {
  return (
    isClientError(error, 'TENON_CLIENT_HTTP') &&
    Object.is(error.response.status, status) &&
    declaredBy.has(error) &&
    declaredBy.get(error) === endpoint
  );
}
