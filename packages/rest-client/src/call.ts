import { badArgument } from './errors.js';
import type { Lifetime } from './lifetime.js';
import type { Call, CallInput } from './types.js';

const INPUT_NAMES = ['params', 'query', 'headers', 'cookies', 'body', 'signal', 'baseUrl'];

/** What the user calls. It is outside the interceptors, so no retry or fallback hides a mistake that it finds. */
export function entryOf(operation: string, call: Call, lifetime: Lifetime): Call {
  return async (input = {}) => {
    checkInput(input, operation);
    lifetime.enter(operation);
    try {
      return await call(input);
    } finally {
      lifetime.leave();
    }
  };
}

export function checkInput(input: CallInput, operation: string): void {
  if (typeof input !== 'object' || input === null || Object.keys(input).some((key) => !INPUT_NAMES.includes(key))) {
    throw badArgument(`${operation} takes one object, with no members but ${INPUT_NAMES.join(', ')}.`);
  }
  if (input.signal && !(input.signal instanceof AbortSignal)) {
    throw badArgument(`${operation}: "signal" must be an AbortSignal.`);
  }
}
