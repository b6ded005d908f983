import { parse } from './parse.js';

/**
 * In plain JavaScript nothing else notices a misspelt option, and a limit or guard would silently be missing.
 * @throws what `errorOf` makes of a message that names the unknown options and the known ones.
 */
export function requireKnownOptions(
  options: unknown,
  known: readonly string[],
  errorOf: (message: string) => Error,
): void {
  const choice = known.length > 0 ? `The options are: ${known.join(', ')}.` : 'There are none.';
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw errorOf(`Options are given as an object. ${choice}`);
  }
  const unknown = Object.keys(options).filter((name) => !known.includes(name));
  if (unknown.length === 0) return;
  const names = unknown.map((name) => JSON.stringify(name)).join(', ');
  throw errorOf(`${names} ${unknown.length === 1 ? 'is not an option' : 'are not options'}. ${choice}`);
}

/** A time that is given in milliseconds or as text such as `2s`. Anything else is `NaN`, for the caller to refuse. */
export function millisecondsOf(time: unknown): number {
  try {
    return typeof time === 'number' ? time : parse.duration(time as string);
  } catch {
    return Number.NaN;
  }
}
