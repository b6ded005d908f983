import { TenonError } from '@tenon/core';

export interface GraphQLExceptionOptions extends ErrorOptions {
  /** Becomes the field's value, next to the error. Thrown by a batch, it is a list with a value for each parent. */
  partialResults?: unknown;
  /** Shown to the client, with the message. */
  extensions?: Readonly<Record<string, unknown>>;
}

/** Throw it from a resolver to show its message to the client. Other errors are logged, and hidden by default. */
export class GraphQLException extends TenonError {
  override name = 'GraphQLException';
  readonly partialResults: unknown;
  readonly extensions: Readonly<Record<string, unknown>> | undefined;

  constructor(message: string, { partialResults, extensions, ...options }: GraphQLExceptionOptions = {}) {
    super('TENON_GRAPHQL_EXCEPTION', message, options);
    this.partialResults = partialResults;
    this.extensions = extensions;
  }
}

export function badSchema(message: string): TenonError {
  return new TenonError('TENON_GRAPHQL_BAD_SCHEMA', message);
}

export function badOption(message: string): TenonError {
  return new TenonError('TENON_GRAPHQL_BAD_OPTION', message);
}

/** An RFC 9457 document, with the `errors` that a GraphQL client looks for. */
export function badRequest(status: number, detail: string, headers?: Record<string, string>): TenonError {
  const httpProblem = { status, detail, headers, extensions: { errors: [{ message: detail }] } };
  return new TenonError('TENON_GRAPHQL_BAD_REQUEST', detail, { httpProblem });
}
