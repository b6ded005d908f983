import { parse, type Schema, type SchemaResult } from '@tenon/core';
import { isThenable } from '@tenon/core/support';
import { badArgument, badSchema } from './errors.js';
import { isObject, type Shape, shapeOf } from './shape.js';

/** Turns text into a value, or throws. `null` and `undefined` erase the key. */
export type Converter<T> = (text: string) => T | null | undefined;

/** One of `types`, any function from text to a value, or a Standard Schema. */
export type ConfigType<T> = Schema<unknown, T> | Converter<T>;

/** Marks the converters whose keys are secret. */
export const SECRET: unique symbol = Symbol('secret');
const STRUCTURE: unique symbol = Symbol('structure');

/** How a value is put together from several keys. */
export interface Structure<T> {
  readonly kind: 'list' | 'map';
  readonly element: Converter<unknown>;
  build(entries: [name: string, value: unknown][]): T;
}

export function structured<T>(fromText: Converter<T>, structure: Structure<T>): Converter<T> {
  return Object.assign(fromText, { [STRUCTURE]: structure }, SECRET in structure.element && { [SECRET]: true });
}

export const structureOf = <T>(convert: Converter<T>): Structure<T> | undefined => Reflect.get(convert, STRUCTURE);

// It describes source code, not an app. Making a JSON Schema is too slow to repeat on each lookup.
const schemaConverters = new WeakMap<Schema, Converter<unknown>>();

export function converterOf<T>(type: ConfigType<T>): Converter<T> {
  // A schema may be a function too.
  if (Object(type)['~standard'] === undefined) {
    if (typeof type === 'function') return type;
    throw badArgument('A type is one of "types", a function or a schema. A default comes after the type.');
  }
  const schema = type as Schema<unknown, T>;
  if (!schemaConverters.has(schema)) schemaConverters.set(schema, validating(schema));
  return schemaConverters.get(schema) as Converter<T>;
}

function validating<T>(schema: Schema<unknown, T>): Converter<T> {
  const check = (input: unknown): T => {
    const result = validate(schema, input);
    if (result.issues) throw new Error(result.issues.map(({ message }) => message).join('; '));
    return result.value;
  };
  const shape = shapeOf(schema);
  if (shape && isObject(shape)) throw badSchema('An object schema is no type for one key. Read it with section().');
  if (shape?.type === 'array') {
    return listOf(String, (texts) => check(texts.map((text, index) => coerce(shape.elementAt(index), text))));
  }
  return (text) => {
    const input = shape ? coerce(shape, text) : text;
    return input === undefined ? undefined : check(input);
  };
}

export function validate<T>(schema: Schema<unknown, T>, input: unknown): SchemaResult<T> {
  const result = schema['~standard'].validate(input);
  if (!isThenable(result)) return result;
  result.then(undefined, () => {});
  throw badSchema('The schema is asynchronous, or one of its functions threw. It must answer at once, with issues.');
}

const SCALARS = new Map<unknown, (text: string) => unknown>([
  ['integer', parse.int],
  ['number', parse.number],
  ['boolean', parse.boolean],
]);

/** Turns text into a schema's input. */
export function coerce(shape: Shape, text: string): unknown {
  if (shape.type === 'array') {
    const items = splitList(text).flatMap((item, index) => coerce(shape.elementAt(index), item) ?? []);
    return items.length > 0 ? items : undefined;
  }
  const scalar = SCALARS.get(shape.type);
  if (scalar) return trimmed(scalar)(text);
  for (const option of shape.options.filter(({ type }) => type !== 'string')) {
    try {
      return coerce(option, text);
    } catch {
      // Another alternative may fit. If none does, the schema says so.
    }
  }
  return text;
}

/** Blank text counts as empty. */
export function trimmed<T>(convert: (text: string) => T): Converter<T> {
  return (text) => (text.trim() === '' ? undefined : convert(text.trim()));
}

function splitList(text: string): string[] {
  const items = [''];
  for (const piece of text.split(/(\\[\\,]|,)/)) {
    if (piece === ',') items.push('');
    else items[items.length - 1] += /^\\[\\,]$/.test(piece) ? piece.charAt(1) : piece;
  }
  return items.filter((item) => item !== '');
}

export function listOf<E, T>(element: Converter<E>, finish: (items: E[]) => T): Converter<T> {
  const fromText: Converter<T> = (text) => {
    const items = splitList(text).map((item) => element(item));
    const values = items.filter((item): item is E => item !== undefined && item !== null);
    return values.length > 0 ? finish(values) : undefined;
  };
  return structured(fromText, { kind: 'list', element, build: (all) => finish(all.map(([, value]) => value as E)) });
}
