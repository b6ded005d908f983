import { TenonError } from '../errors.js';
import type { Schema } from './schema.js';
import type { SchemaSent } from './schema-sent.js';

/** One fault in the input of a request. */
export interface Violation {
  /** The part of the request that has the fault. */
  readonly in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** A JSON Pointer within that part, such as `/user/email`. It is empty if the part as a whole is at fault. */
  readonly pointer: string;
  /** What is wrong, usually in the words of the schema library. */
  readonly detail: string;
}

/** How the endpoints of a contract answer invalid input. `validationResponse` makes one. */
export interface ValidationResponse<Status extends number = number, Body extends Schema = Schema> {
  readonly status: Status;
  readonly body: Body;
  readonly map: (violations: readonly Violation[]) => unknown;
}

/**
 * Declares the status and JSON body that answer invalid input, in place of a 400 problem document. Give the result to
 * a contract, and the server, the OpenAPI document and the typed client all follow it. Input that cannot be read at
 * all, such as malformed JSON, gets the same answer.
 *
 * @throws {TenonError} `TENON_BAD_VALUE` unless the status is from 400 to 499.
 * @example
 * const Errors = z.object({ errors: z.array(z.string()) });
 * const Invalid = validationResponse(422, Errors, (violations) => ({ errors: violations.map((v) => v.detail) }));
 * const Users = contract('users', '/users', endpoints, { validationResponse: Invalid });
 */
export function validationResponse<const Status extends number, Body extends Schema>(
  status: Status,
  body: Body,
  map: (violations: readonly Violation[]) => SchemaSent<Body>,
): ValidationResponse<Status, Body> {
  const response = { status, body, map };
  if (isValidationResponse(response)) return response;
  const message = 'validationResponse() takes a status from 400 to 499, a schema, and a function that makes the body.';
  throw new TenonError('TENON_BAD_VALUE', message);
}

export function isValidationResponse(value: unknown): boolean {
  const { status, body, map } = Object(value);
  return (
    Number.isInteger(status) && status >= 400 && status < 500 && !!body?.['~standard'] && typeof map === 'function'
  );
}

const INPUTS = ['params', 'query', 'headers', 'cookies', 'body'] as const;
type Input = (typeof INPUTS)[number];

type Definition = { readonly [Part in Input]?: Schema } & { readonly responses?: Readonly<Record<number, object>> };

/** Lists the response among the `responses` of an endpoint that has input to validate. */
export function withValidationResponse<D extends Definition>(definition: D, response?: ValidationResponse): D {
  if (!response || !INPUTS.some((part) => definition?.[part])) return definition;
  const { responses } = definition;
  const { status, body } = response;
  return { ...definition, responses: { ...responses, [status]: { body, ...responses?.[status] } } };
}

/** What `withValidationResponse` makes of the endpoints of a contract with these options. */
export type WithValidationResponse<Endpoints, Options> = Options extends {
  readonly validationResponse: ValidationResponse<infer Status, infer Body>;
}
  ? {
      readonly [Name in keyof Endpoints]: [keyof Endpoints[Name] & Input] extends [never]
        ? Endpoints[Name]
        : Endpoints[Name] & { readonly responses: { readonly [S in Status]: { readonly body: Body } } };
    }
  : Endpoints;
