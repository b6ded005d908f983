import { parse, TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';

/** Options once they are read: all present, with sizes and times as numbers. */
export type Resolved<Options> = {
  readonly [Name in keyof Options]-?: number extends Options[Name] ? number : Options[Name];
};

export function refuse(expected: string): never {
  throw new TenonError('TENON_BAD_VALUE', `The value must be ${expected}.`);
}

export function wholeNumber(least: number, most: number, expected: string): (text: string) => number {
  return (text) => {
    const value = parse.int(text);
    return value >= least && value <= most ? value : refuse(expected);
  };
}

export const parseCount = wholeNumber(1, Infinity, '1 or more');

export function parseDelay(text: string): number {
  return Math.min(Math.ceil(parse.duration(text)), LONGEST_TIMER_MS);
}

export function parseTokens(text: string): string[] {
  const tokens = parse.list(text);
  return tokens.every((token) => /^[\w!#$%&'*+.^`|~-]+$/.test(token)) ? tokens : refuse('a list of names');
}
