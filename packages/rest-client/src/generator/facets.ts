// What a schema says of a value, also behind `$ref` and the combining keywords.
import type { Source } from './document.js';
import { isObject, type Json, listOf, objectOf, shownAs } from './json.js';

/** The keywords that show the type of a schema which names none. */
const HINTS = {
  object: ['properties', 'additionalProperties', 'required'],
  array: ['items', 'prefixItems', 'minItems', 'maxItems'],
  string: ['pattern', 'minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
};

// Some documents put `required: true` on a property, which says nothing about its type.
const isGiven = (schema: Json, word: string): boolean =>
  word === 'required' ? Array.isArray(schema.required) : schema[word] !== undefined;

export const hintedTypeOf = (schema: Json): string | undefined =>
  Object.entries(HINTS).find(([, keywords]) => keywords.some((word) => isGiven(schema, word)))?.[0];

export const typesOf = (schema: Json): string[] => [schema.type ?? hintedTypeOf(schema) ?? []].flat().map(shownAs);

export const valuesOf = (schema: Json): unknown[] | undefined =>
  'const' in schema ? [schema.const] : Array.isArray(schema.enum) ? schema.enum : undefined;

function reachedBy(keywords: readonly string[], schema: unknown, source: Source): Json[] {
  const reached = new Set([objectOf(schema)]);
  for (const each of reached) {
    const target = typeof each.$ref === 'string' ? source.find(each.$ref) : undefined;
    for (const part of [target, ...keywords.flatMap((keyword) => listOf(each[keyword]))]) {
      if (isObject(part)) reached.add(part);
    }
  }
  return [...reached];
}

/** The schema, and all that a value must fit with it. */
export const partsOf = (schema: unknown, source: Source): Json[] => reachedBy(['allOf'], schema, source);

/** The schema, and all that a value must or may fit with it. */
export const variantsOf = (schema: unknown, source: Source): Json[] =>
  reachedBy(['allOf', 'anyOf', 'oneOf'], schema, source);

/** Whether a schema's keywords are for another type than its value has, as `maxItems` beside a reference to a string. */
export function isMisplaced(schema: Json, owner: unknown, source: Source): boolean {
  const hinted = schema.type === undefined && hintedTypeOf(schema);
  if (!hinted) return false;
  const stated = partsOf({ allOf: [owner, schema] }, source).flatMap(({ type }) => type ?? []);
  return stated.length > 0 && !stated.some((type) => (type === 'integer' ? 'number' : type) === hinted);
}

/** The types that a value may have, but for `null`. */
export function possibleTypesOf(schema: unknown, source: Source): Set<string> {
  const types = variantsOf(schema, source).flatMap((variant) =>
    variant.type === undefined && valuesOf(variant)?.every((value) => typeof value === 'string')
      ? 'string'
      : typesOf(variant),
  );
  return new Set(types.filter((type) => type !== 'null'));
}

export const isOnly = (type: string, schema: unknown, source: Source): boolean =>
  [...possibleTypesOf(schema, source)].join() === type;

/** A property that several of the schemas describe gets the `allOf` of these. */
export function propertiesIn(schemas: readonly Json[]): Map<string, unknown> {
  const described = new Map<string, unknown[]>();
  for (const [name, property] of schemas.flatMap((schema) => Object.entries(objectOf(schema.properties)))) {
    described.set(name, [...(described.get(name) ?? []), property]);
  }
  return new Map([...described].map(([name, all]) => [name, all.length > 1 ? { allOf: all } : all[0]]));
}

export const requiredIn = (schemas: readonly Json[]): string[] =>
  schemas.flatMap((schema) => listOf(schema.required).map(shownAs));

/** The properties that are `readOnly` or `writeOnly`. */
export function oneWayNamesOf(schema: unknown, source: Source): string[] {
  return [...propertiesIn(partsOf(schema, source))]
    .filter(([, property]) => partsOf(property, source).some(({ readOnly, writeOnly }) => readOnly || writeOnly))
    .map(([name]) => name);
}

/** Raw bytes, as 3.0, Swagger's leftovers and 3.1 each say it. */
export function isBinary(schema: Json): boolean {
  if (schema.contentEncoding !== undefined && schema.contentEncoding !== 'binary') return false;
  if (schema.format === 'binary' || schema.type === 'file') return true;
  const isEncoded = schema.format === 'byte' || schema.format === 'base64';
  const mayBeBytes = typesOf(schema).every((type) => type === 'string' || type === 'null');
  return schema.contentMediaType !== undefined && mayBeBytes && !isEncoded;
}

/** How much structure the values of a schema have, at most. */
export function depthOf(schema: unknown, source: Source): 'scalar' | 'list' | 'nested' {
  const types = possibleTypesOf(schema, source);
  if (types.has('object')) return 'nested';
  if (!types.has('array')) return 'scalar';
  const items = variantsOf(schema, source).flatMap((variant) => [variant.items, variant.prefixItems].flat());
  const inner = possibleTypesOf({ anyOf: items }, source);
  return inner.has('object') || inner.has('array') ? 'nested' : 'list';
}

/** The schemas of an object's members, named or not. */
export const membersOf = (schema: unknown, source: Source): unknown[] =>
  variantsOf(schema, source).flatMap((variant) => [
    ...Object.values(objectOf(variant.properties)),
    ...Object.values(objectOf(variant.patternProperties)),
    variant.additionalProperties,
  ]);
