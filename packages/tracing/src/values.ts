// The types of value that OpenTelemetry's settings have.
import { parse, TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';

// Only a name is ever quoted in a message, since headers and URLs may hold secrets.
export function refuse(message: string): never {
  throw new TenonError('TENON_BAD_VALUE', message);
}

const find = <Name extends string>(names: readonly Name[], text: string): Name | undefined =>
  names.find((name) => name.toLowerCase() === text.trim().toLowerCase());

const unsupported = (names: readonly string[], text: string): string =>
  `${JSON.stringify(text.trim())} is not supported. Use one of: ${names.join(', ')}.`;

export function oneOf<const Name extends string>(names: readonly Name[]): (text: string) => Name {
  return (text) => find(names, text) ?? refuse(unsupported(names, text));
}

/** One of the names to which an option can add. Any other gives a warning, and then the default. */
export function choice(names: readonly string[], option: string, warn: (message: string) => void) {
  return (text: string): string | undefined => {
    const name = find(names, text);
    if (!name) warn(`${unsupported(names, text)} It is ignored, unless the option "${option}" adds it.`);
    return name;
  };
}

/** A list of them, which `none` leaves empty. */
export function choices(names: readonly string[], option: string, warn: (message: string) => void) {
  return (text: string): string[] | undefined => {
    const known = choice([...names, 'none'], option, warn);
    const chosen = new Set(parse.list(text).flatMap((name) => known(name) ?? []));
    if (chosen.size === 0) return undefined;
    if (chosen.delete('none') && chosen.size > 0) refuse('"none" cannot be combined with another name. Remove one.');
    return [...chosen];
  };
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text.trim());
  } catch {
    return refuse('A "%" starts no escape. Write it as %25.');
  }
}

export function pairs(text: string): Record<string, string> {
  const entries = parse.list(text).map((pair) => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name) refuse('The value must be key=value pairs, separated by commas.');
    return [unescaped(name), unescaped(value)];
  });
  return Object.fromEntries(entries);
}

export function ratio(text: string): number {
  const value = parse.number(text);
  return value >= 0 && value <= 1 ? value : refuse('The value must be a ratio from 0 to 1.');
}

export function size(text: string): number {
  const value = parse.int(text);
  return value > 0 ? value : refuse('The value must be above 0.');
}

export function limit(text: string): number {
  const value = parse.int(text);
  return value >= 0 ? value : refuse('The value must be 0 or more.');
}

export const delay = (text: string): number => Math.min(parse.duration(text), LONGEST_TIMER_MS);

/** 0 means no limit. */
export const timeout = (text: string): number => delay(text) || LONGEST_TIMER_MS;
