import { type HttpProblem, TenonError } from '@tenon/core';
import { messageOf, missingPackage } from '@tenon/core/support';

export const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code ?? '');

/** Node gives an empty message when all addresses of a host refuse. */
export const reasonOf = (error: unknown): string => messageOf(error) || codeOf(error);

export const badOption = (message: string): TenonError => new TenonError('TENON_DATA_BAD_OPTION', message);

export function refuseOption(message: string): never {
  throw badOption(message);
}

/** The URL is left out of the message, since it may hold a password. */
export function refuseUrl(message: string): never {
  throw new TenonError('TENON_DATA_BAD_URL', message);
}

export function refuseValue(message: string): never {
  throw new TenonError('TENON_DATA_BAD_VALUE', message);
}

/** Such text nearly always comes from a client, and passes the usual schemas, so it is not answered as our fault. */
export const UNSTORABLE_TEXT: HttpProblem = {
  status: 400,
  detail: 'The request has text with a character that cannot be stored, such as NUL.',
};

export function unstorableText(message: string): TenonError {
  return new TenonError('TENON_DATA_BAD_VALUE', message, { httpProblem: UNSTORABLE_TEXT });
}

export function unavailable(address: string, cause: unknown): TenonError {
  const message = `The database at ${address} is not available: ${reasonOf(cause)}`;
  return new TenonError('TENON_DATA_UNAVAILABLE', message, { cause, httpProblem: { status: 503 } });
}

export function busy(message: string): TenonError {
  return new TenonError('TENON_DATA_BUSY', message, { httpProblem: { status: 503, headers: { 'retry-after': '1' } } });
}

export function timedOut(message: string): TenonError {
  return new TenonError('TENON_DATA_TIMEOUT', message, { httpProblem: { status: 504 } });
}

export function closed(name: string): TenonError {
  const message = `The data source "${name}" is not open: it has not started yet, or was closed.`;
  return new TenonError('TENON_DATA_CLOSED', message, { httpProblem: { status: 503 } });
}

export function rolledBack(cause: unknown): TenonError {
  const message = 'The transaction is rolled back, because an earlier part of it failed. See "cause".';
  return new TenonError('TENON_DATA_ROLLED_BACK', message, { cause });
}

/** A commit was sent and not answered, so it may have taken effect. Retry and Fallback skip it unless they name it. */
export class CommitUnknownError extends TenonError {
  override name = 'CommitUnknownError';

  constructor(address: string, options?: ErrorOptions) {
    const message = `The database at ${address} did not answer a commit, which may have taken effect.`;
    super('TENON_DATA_COMMIT_UNKNOWN', message, options);
  }
}

export function wrongKind(message: string): TenonError {
  return new TenonError('TENON_DATA_WRONG_KIND', message);
}

export const missingDriver = (name: string): ((cause: unknown) => never) =>
  missingPackage('TENON_DATA_NO_DRIVER', name);
