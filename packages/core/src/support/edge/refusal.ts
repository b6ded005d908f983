import { AccessError } from '../../contract/access.js';
import { type HttpProblem, TenonError } from '../../errors.js';
import type { Authenticator } from '../../ports/authenticator.js';

/** Under this key, a package gives an answer to another library's error, which must keep its class and its code. */
const LENT_PROBLEM = Symbol.for('tenon.http-problem');

/**
 * The answer that an error carries, or `mapped` in its place. A refused caller also gets the authenticator's challenge.
 * @returns `undefined` for an error that has no answer.
 */
export function problemOf(
  error: unknown,
  auth?: Pick<Authenticator, 'challenge'>,
  mapped?: HttpProblem,
): HttpProblem | undefined {
  const problem = mapped ?? (error instanceof TenonError ? error.httpProblem : Object(error)[LENT_PROBLEM]);
  const status = problem?.status;
  if (!auth || !(error instanceof AccessError) || (status !== 401 && status !== 403)) return problem;
  return { ...problem, status, headers: { 'www-authenticate': auth.challenge(status), ...problem?.headers } };
}
