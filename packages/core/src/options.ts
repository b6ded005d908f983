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

/** In an object literal, an unknown member is a misspelt hook. An instance of a class may have members of its own. */
export function requireKnownHooks(hooks: unknown, known: readonly string[], errorOf: (message: string) => Error): void {
  const isInstance = typeof hooks === 'object' && hooks !== null && !Array.isArray(hooks) && !isLiteral(hooks);
  if (!isInstance) requireKnownOptions(hooks, known, errorOf);
}

const isLiteral = (value: object): boolean => Object.getPrototypeOf(value) === Object.prototype;

/** A time that is given in milliseconds or as text such as `2s`. Anything else is `NaN`, for the caller to refuse. */
export const millisecondsOf = (time: unknown): number => amountOf(time, parse.duration);

/** The same for a size, in bytes or as text such as `2MiB`. */
export const bytesOf = (size: unknown): number => amountOf(size, parse.size);

function amountOf(given: unknown, fromText: (text: string) => number): number {
  try {
    return typeof given === 'number' ? given : fromText(given as string);
  } catch {
    return Number.NaN;
  }
}
