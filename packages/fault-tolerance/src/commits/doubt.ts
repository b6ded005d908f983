import { TenonError } from '@tenon/core';
import { type ErrorList, selects } from '../policy/parameters.js';
import type { Call } from '../strategy.js';

const COMMIT_UNKNOWN = 'TENON_DATA_COMMIT_UNKNOWN';

/** What a policy acts on: a list of error classes, or a predicate. */
type Choice = ErrorList | ((error: unknown) => boolean);

const isUnknownCommit = (error: unknown): boolean => Object(error).code === COMMIT_UNKNOWN;

/** Whether the attempt may have committed though it failed, and `choice` does not ask for that case by name. */
export function isInDoubt(call: Call, error: unknown, choice: Choice): boolean {
  return isUnknownCommit(error) ? !names(choice, error) : call.commits?.leaveDoubt === true;
}

/** What also takes a like error with another code has only caught this one among many. */
function names(choice: Choice, error: unknown): boolean {
  if (choice === 'everything') return false;
  const other = new TenonError(COMMIT_UNKNOWN.replace(/COMMIT.*/, 'OTHER'), 'Another error of a database.');
  const tests =
    typeof choice === 'function' ? [choice] : choice.map((type) => (it: unknown) => selects([type], [], it));
  return tests.some((takes) => takes(error) && !takes(other));
}
