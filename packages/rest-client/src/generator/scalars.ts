import { isObject, type Json } from './json.js';
import { NEVER, type Shape, UNKNOWN } from './shape.js';
import { literal, quote } from './text.js';

/** Notes what cannot be expressed at the schema in hand. */
export type Omit = (reason: string) => void;

/** Other formats only describe: services fill them too loosely for a client to refuse an answer over one. */
export const CHECKED_FORMATS: ReadonlyMap<unknown, string> = new Map([
  // Java's LocalDateTime has no offset, and is published under this format all the same.
  ['date-time', 'z.iso.datetime({ offset: true, local: true })'],
  ['date', 'z.iso.date()'],
  ['uuid', 'z.guid()'],
]);

/** `.method(value)`, if the value is a number. */
export const check = (method: string, value: unknown): string =>
  typeof value === 'number' && Number.isFinite(value) ? `.${method}(${value})` : '';

export function stringShape(schema: Json, omit: Omit): Shape {
  const start = CHECKED_FORMATS.get(schema.format) ?? 'z.string()';
  const pattern = typeof schema.pattern === 'string' ? patternCheck(schema.pattern, omit) : '';
  return { code: start + check('min', schema.minLength) + check('max', schema.maxLength) + pattern, type: 'string' };
}

function patternCheck(pattern: string, omit: Omit): string {
  // Escapes of Java, which JavaScript without the u flag would take for plain letters.
  const isForeign = /\\[AEGHPQRVZhpz]/.test(pattern.replaceAll('\\\\', ''));
  const needsUnicode = /\\[pPu]\{|[\u{10000}-\u{10ffff}]/u.test(pattern);
  if (needsUnicode && compiles(pattern, 'u')) return `.regex(new RegExp(${quote(pattern)}, 'u'))`;
  if (!isForeign && compiles(pattern, '')) return `.regex(new RegExp(${quote(pattern)}))`;
  omit('A pattern is no JavaScript regular expression, so it is not checked.');
  return '';
}

function compiles(pattern: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(pattern, flags));
  } catch {
    return false;
  }
}

export function numberShape(schema: Json, isInteger: boolean, omit: Omit): Shape {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = schema;
  if (isInteger && (schema.format === 'int64' || schema.format === 'uint64'))
    omit('An int64 is a number here, so one beyond 2^53 is refused.');
  const checks = [
    // In OpenAPI 3.0, the exclusive keywords are flags on the others.
    check(exclusiveMinimum === true ? 'gt' : 'min', minimum) + check('gt', exclusiveMinimum),
    check(exclusiveMaximum === true ? 'lt' : 'max', maximum) + check('lt', exclusiveMaximum),
    check('multipleOf', multipleOf),
  ];
  return { code: (isInteger ? 'z.int()' : 'z.number()') + checks.join(''), type: 'number' };
}

export function enumShape(listed: readonly unknown[], omit: Omit): Shape {
  const values = [...new Set(listed)];
  if (values.length === 0) return NEVER;
  if (values.some((value) => isObject(value) || Array.isArray(value))) {
    omit('An enum or const holds objects or lists, so any value is accepted.');
    return UNKNOWN;
  }
  const isText = values.length > 1 && values.every((value) => typeof value === 'string');
  const code = isText ? `z.enum(${literal(values)})` : `z.literal(${literal(values.length > 1 ? values : values[0])})`;
  return { code, type: values.map(literal).join(' | ') };
}
