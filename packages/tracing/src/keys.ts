import { Problems, parse, type Settings, TenonError } from '@tenon/core';
import { LONGEST_TIMER_MS } from '@tenon/core/support';
import type { Customizers } from './options.js';

/** What the tables read. It collects their problems, so that one bad key does not hide the next. */
export interface Keys {
  /** Its `get` needs no `this`, so that it can be handed to users' factories. */
  readonly settings: { readonly get: (key: string) => string | undefined };
  readonly problems: Problems;
}

export function keysOf(settings: Settings, customize: Customizers['setting'] = (_, value) => value): Keys {
  return { settings: { get: (key) => customize(key, settings.get(key)) || undefined }, problems: new Problems() };
}

// The text is left out of every message, since headers and URLs may hold secrets.
export function refuse(message: string): never {
  throw new TenonError('TENON_BAD_VALUE', message);
}

export function oneOf<const Name extends string>(names: readonly Name[]): (text: string) => Name {
  return (text) =>
    names.find((name) => name.toLowerCase() === text.trim().toLowerCase()) ??
    refuse(`The value is not supported. Use one of: ${names.join(', ')}.`);
}

/** A list of names, which `none` leaves empty. */
export function someOf<Name extends string>(names: readonly Name[]): (text: string) => Name[] {
  return (text) => {
    const chosen = new Set(parse.list(text).map(oneOf([...names, 'none'])));
    if (chosen.delete('none') && chosen.size > 0) refuse('"none" cannot be combined with another name. Remove one.');
    return [...chosen] as Name[];
  };
}

export function pairs(text: string): Record<string, string> {
  const entries = parse.list(text).map((pair) => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name) refuse('The value must be key=value pairs, separated by commas.');
    try {
      return [name.trim(), decodeURIComponent(value.trim())];
    } catch {
      return refuse('A value has a "%" that starts no escape. Write it as %25.');
    }
  });
  return Object.fromEntries(entries);
}

export function size(text: string): number {
  const value = parse.int(text);
  return value > 0 ? value : refuse('The value must be above 0.');
}

export function delay(text: string): number {
  const value = parse.duration(text);
  return value <= LONGEST_TIMER_MS ? value : refuse('The value must be under 24 days.');
}

export function timeout(text: string): number {
  return delay(text) || refuse('The value must be above 0.');
}
