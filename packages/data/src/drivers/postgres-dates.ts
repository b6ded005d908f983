import { isDate } from 'node:util/types';
import type { CustomTypesConfig } from 'pg';

type Parser = (text: string) => unknown;
type ParserOf = (oid: number, format?: 'text' | 'binary') => Parser;

const [DATE, TIMESTAMP, DATE_ARRAY, TIMESTAMP_ARRAY, TEXT_ARRAY] = [1082, 1114, 1182, 1115, 1009];
const ISO = /^(\d{4,})-(\d\d)-(\d\d)(?: (\d\d):(\d\d):(\d\d)(?:\.(\d{1,3})\d*)?)?( BC)?$/;
const SAMPLES: Readonly<Record<number, string>> = {
  [DATE]: '2000-01-01',
  [TIMESTAMP]: '2000-01-01 00:00:00',
  [DATE_ARRAY]: '{2000-01-01}',
  [TIMESTAMP_ARRAY]: '{"2000-01-01 00:00:00"}',
};

/** It asks for both halves of the year, since London is at UTC only in winter. */
export function runsInUtc(): boolean {
  const year = new Date().getFullYear();
  return [0, 6].every((month) => new Date(year, month).getTimezoneOffset() === 0);
}

/** Has `now()` and casts agree with what is written from here. What the URL's `options` set stays. */
export function sessionInUtc(options = ''): Record<string, string> {
  return {
    ...(!/\btimezone=/i.test(options) && { TimeZone: 'UTC' }),
    ...(!/\bdatestyle=/i.test(options) && { DateStyle: 'ISO' }),
  };
}

/** Reads `date`, `timestamp` and their arrays in UTC, unless the application has had pg make something else of them. */
export function typesInUtc(parserOf: ParserOf): CustomTypesConfig {
  const readAll = (item: unknown): unknown => (Array.isArray(item) ? item.map(readAll) : item && read(String(item)));
  function getTypeParser(oid: number, format: 'text' | 'binary' = 'text'): Parser {
    const [theirs, sample] = [parserOf(oid, format), SAMPLES[oid]];
    if (!sample || format !== 'text' || !isDate([theirs(sample)].flat()[0])) return theirs;
    return oid === DATE || oid === TIMESTAMP ? read : (text) => readAll(parserOf(TEXT_ARRAY)(text));
  }
  return { getTypeParser } as CustomTypesConfig;
}

function read(text: string): Date | number | string {
  const [, year, month, day, hours = 0, minutes = 0, seconds = 0, fraction = '', era] = ISO.exec(text) ?? [];
  if (!year) return text.endsWith('infinity') ? Number(text.replace('i', 'I')) : text;
  const date = new Date(0);
  // `Date.UTC` would take the year 44 for 1944.
  date.setUTCFullYear(era ? 1 - Number(year) : Number(year), Number(month) - 1, Number(day));
  date.setUTCHours(Number(hours), Number(minutes), Number(seconds), Number(fraction.padEnd(3, '0')));
  return date;
}

/** For an argument of pg's `query`: the values, or an object that has them. pg itself writes dates in local time. */
export function valuesInUtc(argument: unknown): unknown {
  if (Array.isArray(argument)) return argument.map(write);
  const { values, submit } = Object(argument);
  if (!Array.isArray(values)) return argument;
  // What has `submit` is a running query, such as a cursor, and cannot be copied.
  return Object.assign(submit ? (argument as object) : { ...(argument as object) }, { values: values.map(write) });
}

function write(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(write);
  if (isDate(value)) return Number.isNaN(value.getTime()) ? value : textOf(value);
  const { toPostgres } = Object(value);
  if (typeof toPostgres !== 'function') return value;
  return {
    toPostgres: (prepare: (part: unknown) => unknown) =>
      write(toPostgres.call(value, (part: unknown) => prepare(write(part)))),
  };
}

function textOf(date: Date): string {
  const year = date.getUTCFullYear();
  const rest = date.toISOString().slice(-'-01-01T00:00:00.000Z'.length, -1);
  return `${String(year < 1 ? 1 - year : year).padStart(4, '0')}${rest}+00:00${year < 1 ? ' BC' : ''}`;
}
