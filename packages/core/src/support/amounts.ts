import { parse } from '../parse.js';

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
