/** Node turns a longer delay into 1 ms. */
export const LONGEST_TIMER_MS: number = 2 ** 31 - 1;

/** Whether a value is a promise, or anything else with a `then` method. */
export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}
