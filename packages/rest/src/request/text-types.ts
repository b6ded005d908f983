import { type JsonSchema, TenonError } from '@tenon/core';
import { badEndpoint, type DeclaredTypes } from '../endpoint-options.js';
import { READS_TEXT, type ReadsText } from '../libraries/outline.js';
import { alternativesOf, badSchema, foreignTypeIn, isFileSchema, typesOf } from '../schemas.js';

/** Each refuses text by throwing, or by giving `undefined`. An `HttpError` keeps its status. */
export type Converters = Readonly<Record<string, (text: string) => unknown>>;

interface Scalar {
  /** Completes "Expected ...". */
  readonly expected: string;
  /** Gives `undefined` for text that is not of the type. */
  convert(text: string): unknown;
  /** The built-in types that it converts to. What an application's converter refuses is offered to no schema. */
  readonly builtIn?: readonly string[] | undefined;
}

/** How the text of one parameter or form field becomes what its schema expects. */
export interface TextType extends Scalar {
  readonly isList: boolean;
  /** How a part of a multipart body is read. If the schema does not tell, the part does. */
  readonly partAs?: 'file' | 'text' | undefined;
}

export interface TextRules {
  readonly converters: Converters;
  /** In a multipart body a field may be a file, and its text may be JSON. */
  readonly parseJson?: ((text: string) => unknown) | undefined;
}

/** Turning text into a `bigint` takes more than linear time. */
export const MAX_DIGITS = 1000;
const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

function toDate(text: string): Date | undefined {
  const day = ISO_DATE.exec(text)?.[1];
  const date = new Date(text);
  // Date takes February 30 for a day in March.
  return day && !Number.isNaN(+date) && new Date(day).toISOString().startsWith(day) ? date : undefined;
}

const SCALARS: Readonly<Record<string, Scalar>> = {
  integer: {
    expected: 'a whole number',
    convert: (text) => (INTEGER.test(text) && Number.isSafeInteger(+text) ? +text : undefined),
  },
  number: {
    expected: 'a number',
    convert: (text) => (NUMBER.test(text) && Number.isFinite(+text) ? +text : undefined),
  },
  boolean: {
    expected: 'true or false',
    convert: (text) => (/^(true|false)$/i.test(text) ? text.length === 4 : undefined),
  },
  bigint: {
    expected: 'a whole number',
    convert: (text) => (text.length <= MAX_DIGITS && INTEGER.test(text) ? BigInt(text) : undefined),
  },
  date: { expected: 'an ISO 8601 date, or a time with its offset', convert: toDate },
  string: { expected: 'text', convert: (text) => text },
};

export const PLAIN_TEXT: TextType = { ...(SCALARS.string as Scalar), isList: false };

function registered(name: unknown, converters: Converters): Scalar | undefined {
  if (typeof name !== 'string' || !Object.hasOwn(converters, name)) return undefined;
  return {
    expected: `a valid ${name}`,
    convert(text) {
      try {
        return converters[name]?.(text);
      } catch (error) {
        if (error instanceof TenonError && error.httpProblem) throw error;
        return undefined;
      }
    },
  };
}

function named(name: string, converters: Converters): Scalar {
  const own = registered(name, converters);
  if (own) return own;
  if (Object.hasOwn(SCALARS, name)) return { ...(SCALARS[name] as Scalar), builtIn: [name] };
  throw badEndpoint(
    `"server.types" names "${name}". Add it to "converters", or use: ${Object.keys(SCALARS).join(', ')}.`,
  );
}

function firstOf(scalars: readonly Scalar[]): Scalar {
  if (scalars.length === 1) return scalars[0] as Scalar;
  return {
    expected: scalars.map(({ expected }) => expected).join(' or '),
    convert: (text) => scalars.reduce<unknown>((value, scalar) => value ?? scalar.convert(text), undefined),
    builtIn: scalars.every(({ builtIn }) => builtIn) ? scalars.flatMap(({ builtIn = [] }) => builtIn) : undefined,
  };
}

function unlessRead(scalar: Scalar, readsText: ReadsText | undefined): Scalar {
  if (!readsText) return scalar;
  return {
    ...scalar,
    convert(text) {
      const value = scalar.convert(text);
      return readsText(text, value !== undefined) ? text : value;
    },
  };
}

/** @throws {TenonError} for a type that text cannot carry. */
export function textTypeOf(
  field: { name: string; schemas: readonly unknown[]; declared?: DeclaredTypes[string] | undefined },
  root: JsonSchema,
  { converters, parseJson }: TextRules,
): TextType {
  const { name, schemas, declared } = field;
  const own = schemas.flatMap((schema) => alternativesOf(schema, root));
  const lists = own.filter((schema) => typesOf(schema).includes('array'));
  const items = lists.flatMap((list) => [list.items, list.prefixItems].flat());
  const isList = lists.length > 0 || Array.isArray(declared);
  const alternatives = lists.length > 0 ? items.flatMap((item) => alternativesOf(item, root)) : own;
  const asText = (scalar: Scalar): TextType => ({ ...scalar, isList, partAs: 'text' });

  if (declared !== undefined) return asText(named(String(declared), converters));
  const byFormat = alternatives.map(({ format }) => registered(format, converters)).find(Boolean);
  if (byFormat) return asText(byFormat);
  if (parseJson && alternatives.some(isFileSchema)) return { ...PLAIN_TEXT, isList, partAs: 'file' };
  const foreign = foreignTypeIn(alternatives);
  if (foreign) {
    const fix = 'Use a string schema such as z.iso.datetime(), or name its type in "server.types".';
    throw badSchema(`The parameter "${name}" has a ${foreign}, which cannot survive JSON. ${fix}`);
  }

  const types = new Set(alternatives.flatMap(typesOf));
  const takesAnyText = alternatives.some((one) => typesOf(one).includes('string') && !one.enum && !('const' in one));
  const names = takesAnyText ? ['string'] : Object.keys(SCALARS).filter((type) => types.has(type));
  const readsText = alternatives.find((one) => one[READS_TEXT])?.[READS_TEXT] as ReadsText | undefined;
  if (names.length > 0) return asText(unlessRead(firstOf(names.map((type) => named(type, converters))), readsText));
  if (!types.has('object') && !types.has('array')) return { ...PLAIN_TEXT, isList };
  if (parseJson) return asText({ expected: 'JSON', convert: parseJson });
  const fix = 'Use a string, number or boolean or a list of them, or send JSON.';
  throw badSchema(`The parameter "${name}" is nested, which text cannot carry. ${fix}`);
}
