import { parse } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';
import { refuseValue } from '../errors.js';

export const trimmed = (text: string): string => text.trim();

export const lowerCase = (text: string): string => text.trim().toLowerCase();

export function whole(min = 0, max = Infinity): (text: string) => number {
  return (text) => {
    const value = parse.int(text);
    if (value >= min && value <= max) return value;
    return refuseValue(`The value must be ${max === Infinity ? `${min} or more` : `from ${min} to ${max}`}.`);
  };
}

/** Ignores case, and gives the spelling in `values`. */
export function oneOf<const T extends string>(values: readonly T[]): (text: string) => T {
  return (text) =>
    values.find((value) => value.toLowerCase() === lowerCase(text)) ??
    refuseValue(`The value must be one of: ${values.join(', ')}.`);
}

/** For an attribute that a timer waits for. */
export function timerMs(ms: number): number {
  return ms > 0 ? Math.min(Math.ceil(ms), LONGEST_TIMER_MS) : refuseValue('The value must be more than 0.');
}
