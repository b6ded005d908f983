import { parse, TenonError } from '@tenon/core';
import { type ConfigType, type Converter, converterOf, listOf, SECRET, structured, trimmed } from './converter.js';
import { secretOf } from './secrets.js';

function refuse(expected: string): never {
  throw new TenonError('TENON_BAD_VALUE', `The value must be ${expected}.`);
}

const secretly = <T>(convert: Converter<T>): Converter<T> => Object.assign(convert, { [SECRET]: true });

/** Turning text into a `bigint` takes more than linear time. */
const MAX_DIGITS = 10_000;

function bigint(text: string): bigint {
  if (text.length > MAX_DIGITS) refuse(`a whole number of at most ${MAX_DIGITS} characters`);
  return /^[+-]?\d+$/.test(text) ? BigInt(text) : refuse('a whole number');
}

const INSTANT = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)$/;

function instant(text: string): Date {
  const [, day] = INSTANT.exec(text) ?? [];
  const date = new Date(text);
  // Date reads 30 February as a day in March.
  const exists = day && !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day);
  return exists ? date : refuse('an instant with Z or an offset, such as 2030-01-31T12:00:00Z');
}

/** The built-in types. None repeats the text in its error. */
export const types = {
  string: ((text) => text) as Converter<string>,
  boolean: trimmed(parse.boolean),
  int: trimmed(parse.int),
  bigint: trimmed(bigint),
  number: trimmed(parse.number),
  /** Gives milliseconds, from `500`, `2s` or `PT2S`. */
  duration: trimmed(parse.duration),
  /** Gives bytes, from `1024`, `10KB` or `2MiB`. */
  size: trimmed(parse.size),
  url: trimmed((text) => URL.parse(text) ?? refuse('an absolute URL')),
  /** Gives a `Date`, from `2030-01-31T12:00:00Z` or the same with an offset. */
  instant: trimmed(instant),
  char: ((text) => (/^.$/su.test(text) ? text : refuse('a single character'))) as Converter<string>,
  /** Wraps the text, and masks the key from then on, whatever its name. */
  secret: secretly((text) => secretOf(text)),

  oneOf<const Name extends string>(...names: readonly Name[]): Converter<Name> {
    return (text) => names.find((name) => name === text) ?? refuse(`one of: ${names.join(', ')}`);
  },

  /** From `a,b`, where `\,` is a comma inside an element, or from the keys `key[0]`, `key[1]` and so on. */
  list<T>(element: ConfigType<T>): Converter<T[]> {
    return listOf(converterOf(element), (items) => items);
  },

  /** A list without its duplicates. */
  set<T>(element: ConfigType<T>): Converter<Set<T>> {
    return listOf(converterOf(element), (items) => new Set(items));
  },

  /** Each `key.<name>`, by name. A name that holds dots is written in double quotes. */
  map<T>(element: ConfigType<T>): Converter<Record<string, T>> {
    const fromText = (): never => refuse('an object, since a map cannot be written as text');
    return structured(fromText, { kind: 'map', element: converterOf(element), build: Object.fromEntries });
  },
};
