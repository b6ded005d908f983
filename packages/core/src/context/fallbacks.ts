import { currentContext, withContext } from './call-context.js';

/** The key of the innermost listener in the call context. */
const LISTENER = {};

/**
 * Call it when your code returns a substitute for its real result, as `@Fallback` does. A cache around the running call
 * then does not store that result.
 */
export function noteFallback(): void {
  (currentContext().values?.get(LISTENER) as (() => void) | undefined)?.();
}

/** Runs `work`, and calls the listener for each `noteFallback` within it that no inner listener takes. */
export function watchFallbacks<T>(listener: () => void, work: () => T): T {
  return withContext({ values: new Map([[LISTENER, listener]]) }, work);
}
