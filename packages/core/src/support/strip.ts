import type { JsonSchema, Schema } from '../contract/schema.js';
import { followReference, jsonSchemaOf } from './json-schema.js';

/** The schemas that all hold for one value. */
type Holding = readonly JsonSchema[];
type Strip = (value: unknown) => unknown;

const INVOLVED = ['$ref', 'allOf', 'anyOf', 'oneOf', 'prefixItems', 'patternProperties', 'additionalProperties'];

const asItIs: Strip = (value) => value;
const listed = (value: unknown): JsonSchema[] => (Array.isArray(value) ? value : []);
const isSchema = (value: unknown): value is JsonSchema => typeof value === 'object' && value !== null;

function jsonTypesOf(value: unknown): string[] {
  if (typeof value === 'number') return Number.isInteger(value) ? ['number', 'integer'] : ['number'];
  return [value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value];
}

function schemasOfMember({ properties, patternProperties, additionalProperties }: JsonSchema, key: string): unknown[] {
  const patterns = Object.entries(patternProperties ?? {}).filter(([pattern]) => new RegExp(pattern).test(key));
  const own = Object.hasOwn(Object(properties), key) ? [Object(properties)[key]] : [];
  const declared = [...own, ...patterns.map(([, schema]) => schema)];
  return declared.length > 0 || !additionalProperties ? declared : [additionalProperties];
}

function schemaOfItem({ prefixItems, items }: JsonSchema, index: number): unknown {
  return listed(prefixItems)[index] ?? (Array.isArray(items) ? items[index] : items);
}

const declaresMembers = ({ properties, patternProperties }: JsonSchema): boolean =>
  Object.keys(properties ?? {}).length > 0 || patternProperties !== undefined;

/** Their objects drop undeclared members unless told otherwise. */
const STRIPPING_VENDORS = ['zod', 'valibot', 'effect'];

/** Whether the schema's library drops undeclared members itself, so that no `stripperFor` is needed. */
export const stripsByItself = (schema: Schema): boolean => STRIPPING_VENDORS.includes(schema['~standard'].vendor);

/** For a library that keeps undeclared members. Gives `undefined` if the schema has no JSON Schema form. */
export function stripperFor(schema: Schema, side: 'input' | 'output'): Strip | undefined {
  try {
    // With this option of ArkType's, a check that JSON Schema cannot express is left out.
    const described = jsonSchemaOf(schema, side, { fallback: ({ base }: { base: unknown }) => base });
    return described && stripperOf(described);
  } catch {
    return undefined;
  }
}

/**
 * Makes the function that copies a valid value without the members that its JSON Schema does not declare. An object
 * that declares none at all keeps them, and so does one with a schema for further members.
 */
function stripperOf(root: JsonSchema): Strip {
  const partsOf = ({ $ref, allOf }: JsonSchema): unknown[] =>
    typeof $ref === 'string' ? [followReference($ref, root), ...listed(allOf)] : listed(allOf);
  const optionsOf = ({ anyOf, oneOf }: JsonSchema): JsonSchema[] => listed(anyOf ?? oneOf);

  /** Tells a union's alternatives apart by types, constants and required members. Patterns lose their flags. */
  function fits(schema: unknown, value: unknown): boolean {
    if (!isSchema(schema)) return schema !== false;
    const { type, required } = schema;
    if (type !== undefined && !jsonTypesOf(value).some((own) => [type].flat().includes(own))) return false;
    const constants = 'const' in schema ? [schema.const] : schema.enum;
    if (Array.isArray(constants) && !isSchema(value) && !constants.includes(value)) return false;
    const options = optionsOf(schema);
    if (options.length > 0 && !options.some((option) => fits(option, value))) return false;
    if (!partsOf(schema).every((part) => fits(part, value))) return false;
    if (Array.isArray(value)) return value.every((item, index) => fits(schemaOfItem(schema, index), item));
    if (!isSchema(value)) return true;
    if (Array.isArray(required) && !required.every((name) => name in value)) return false;
    const members = Object.entries(schema.properties ?? {});
    return members.every(([name, member]) => value[name] === undefined || fits(member, value[name]));
  }

  function holdingFor(schema: unknown, value: unknown): Holding {
    if (!isSchema(schema)) return [];
    const options = optionsOf(schema);
    const fitting = options.filter((option) => fits(option, value));
    // The library has accepted the value, so if none seems to fit, any may.
    const inner = [...partsOf(schema), ...(fitting.length > 0 ? fitting : options)];
    return [schema, ...inner.flatMap((part) => holdingFor(part, value))];
  }

  function strip(schemas: readonly unknown[], value: unknown): unknown {
    if (!isSchema(value)) return value;
    const holding = schemas.flatMap((schema) => holdingFor(schema, value));
    if (Array.isArray(value)) {
      const schemasAt = (index: number): unknown[] => holding.map((schema) => schemaOfItem(schema, index));
      return holding.length === 0 ? value : value.map((item, index) => strip(schemasAt(index), item));
    }
    if (!holding.some((schema) => declaresMembers(schema) || schema.additionalProperties)) return value;
    // An instance may have its declared members as getters of its class.
    const inherited = holding.flatMap(({ properties }) => Object.keys(properties ?? {})).filter((key) => key in value);
    const kept = [...new Set([...Object.keys(value), ...inherited])].flatMap((key) => {
      const declared = holding.flatMap((schema) => schemasOfMember(schema, key));
      return declared.length === 0 ? [] : [[key, strip(declared, value[key])]];
    });
    return Object.fromEntries(kept);
  }

  /** Most of a schema is plain objects and lists, for which the work above can be done once. */
  function compile(schema: unknown): Strip {
    if (!isSchema(schema)) return asItIs;
    const inFull: Strip = (value) => strip([schema], value);
    const { items, properties = {} } = schema;
    const members = new Map(Object.entries(Object(properties)).map(([name, member]) => [name, compile(member)]));
    if (INVOLVED.some((keyword) => schema[keyword]) || Array.isArray(items) || members.has('__proto__')) return inFull;
    if (!items && members.size === 0) return asItIs;
    const stripItem = compile(items);
    return (value) => {
      if (Array.isArray(value)) return value.map(stripItem);
      if (!isSchema(value) || members.size === 0) return value;
      if (Object.getPrototypeOf(value) !== Object.prototype) return inFull(value);
      const kept: Record<string, unknown> = {};
      for (const key of Object.keys(value)) {
        const stripMember = members.get(key);
        if (stripMember) kept[key] = stripMember(value[key]);
      }
      return kept;
    };
  }

  return compile(root);
}
