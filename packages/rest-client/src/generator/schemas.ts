import type { Components } from './components.js';
import { isObject, type Json, listOf, objectOf, type Source, shownAs, stringOf } from './document.js';
import { CHECKED_FORMATS, check, enumShape, numberShape, stringShape } from './scalars.js';
import { FILE, grouped, intersectionOf, NEVER, NULL, nullable, type Shape, UNKNOWN, unionOf } from './shape.js';
import { braces, key, literal, quote } from './text.js';

/** Stands where a part of a multipart body is a file. */
export const FILE_SCHEMA: Json = {};

const UNCHECKED = [
  ...['not', 'if', 'contains', 'uniqueItems', 'minProperties', 'maxProperties', 'patternProperties'],
  ...['dependentRequired', 'dependentSchemas', 'dependencies', 'unevaluatedItems', 'unevaluatedProperties'],
  ...['contentSchema', '$dynamicRef', 'additionalItems'],
];

/** The keywords that show the type of a schema which names none. */
const HINTS = {
  object: ['properties', 'additionalProperties', 'required'],
  array: ['items', 'prefixItems'],
  string: ['pattern', 'minLength', 'maxLength'],
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
};

export function typesOf(schema: Json): string[] {
  if (schema.type !== undefined) return [schema.type].flat().map(shownAs);
  const hinted = Object.entries(HINTS).find(([, keywords]) => keywords.some((word) => isGiven(schema, word)));
  return hinted ? [hinted[0]] : [];
}

// Some documents put `required: true` on a property, which says nothing about its type.
const isGiven = (schema: Json, word: string): boolean =>
  word === 'required' ? Array.isArray(schema.required) : schema[word] !== undefined;

/** Turns the schemas of OpenAPI 3.0 and 3.1 into zod code. */
export class Translator {
  readonly #source: Source;
  readonly #components: Components;
  readonly #inlining = new Set<string>();

  constructor(source: Source, components: Components) {
    this.#source = source;
    this.#components = components;
  }

  /** @param id the name under which a document made from the contract stores the schema. */
  translate(given: unknown, where: string, id?: string): Shape {
    if (given === FILE_SCHEMA) return FILE;
    if (given === false) return NEVER;
    const schema = objectOf(given);
    const shape = this.#shapeOf(schema, where, given);
    const notes = {
      id,
      description: stringOf(schema.description),
      format: CHECKED_FORMATS.has(schema.format) ? undefined : stringOf(schema.format),
      default: schema.default,
      deprecated: schema.deprecated === true || undefined,
    };
    const count = Object.values(notes).filter((note) => note !== undefined).length;
    if (count === 0) return shape;
    const call = count === 1 && notes.description ? `describe(${quote(notes.description)})` : `meta(${literal(notes)})`;
    return { code: `${shape.code}.${call}`, type: shape.type };
  }

  /** @param owner the outermost schema that applies to the same value. */
  #shapeOf(schema: Json, where: string, owner: unknown, isInherited = false): Shape {
    const omit = (reason: string): void => this.#source.omit(reason, where);
    for (const keyword of UNCHECKED) if (schema[keyword]) omit(`"${keyword}" is not checked.`);
    if (Object.entries(objectOf(schema.propertyNames)).some(([word]) => word !== 'type')) {
      omit('"propertyNames" is not checked.');
    }
    const partOf = (part: unknown, inherits: boolean): Shape =>
      part === FILE_SCHEMA || !isObject(part)
        ? this.translate(part, where)
        : this.#shapeOf(part, where, owner, inherits);
    const parts = [
      ...(typeof schema.$ref === 'string' ? [this.#reference(schema.$ref, where, owner, isInherited)] : []),
      ...listOf(schema.allOf).map((part) => partOf(part, true)),
      ...[listOf(schema.anyOf), listOf(schema.oneOf)]
        .filter((options) => options.length > 0)
        .map((options) => unionOf(options.map((option) => partOf(option, false)))),
    ].filter(({ type }) => type !== 'unknown');

    const types = typesOf(schema);
    const values = 'const' in schema ? [schema.const] : Array.isArray(schema.enum) ? schema.enum : undefined;
    const addsNothing =
      parts.length > 0 && !Object.values(HINTS).some((words) => words.some((word) => isGiven(schema, word)));
    if (values) parts.unshift(enumShape(values, omit));
    else if (types.length > 0 && !addsNothing)
      parts.unshift(unionOf(types.map((type) => this.#typed(type, schema, where))));

    const shape = intersectionOf(parts);
    const allowsNull = schema.nullable === true || types.includes('null');
    return allowsNull && !values?.includes(null) ? nullable(shape) : shape;
  }

  #reference(ref: string, where: string, owner: unknown, isInherited: boolean): Shape {
    const target = this.#source.find(ref);
    if (target === undefined) {
      this.#source.omitReference(ref, where);
      return UNKNOWN;
    }
    if (isInherited && !this.#inlining.has(ref) && this.#components.leadsBack(ref, owner)) {
      // Java's class hierarchies: the parent lists its subclasses, and each of these includes the parent.
      const { oneOf: _, anyOf: __, ...parent } = objectOf(target);
      this.#inlining.add(ref);
      const shape = this.#shapeOf(parent, where, owner, true);
      this.#inlining.delete(ref);
      return shape;
    }
    if (!this.#inlining.has(ref) && !this.#components.leadsBack(ref, owner, ['anyOf', 'oneOf'])) {
      return this.#components.use(ref);
    }
    this.#source.omit('A schema is defined by itself, so any value is accepted in its place.', where);
    return UNKNOWN;
  }

  #typed(type: string, schema: Json, where: string): Shape {
    const omit = (reason: string): void => this.#source.omit(reason, where);
    if (type === 'string') return stringShape(schema, omit);
    if (type === 'integer' || type === 'number') return numberShape(schema, type === 'integer', omit);
    if (type === 'boolean') return { code: 'z.boolean()', type };
    if (type === 'null') return NULL;
    if (type !== 'array' && type !== 'object') {
      omit('A type is none of JSON Schema, so any value is accepted.');
      return UNKNOWN;
    }
    // A value inside may well refer to a schema that is being inlined.
    const inner = new Translator(this.#source, this.#components);
    return type === 'array' ? inner.#array(schema, where) : inner.#object(schema, where);
  }

  #array(schema: Json, where: string): Shape {
    const leading = listOf(schema.prefixItems ?? schema.items).map((item) => this.translate(item, `${where}[]`));
    const rest = this.translate(schema.items, `${where}[]`);
    const { minItems, maxItems } = schema;
    if (leading.length === 0) {
      return {
        code: `z.array(${rest.code})${check('min', minItems)}${check('max', maxItems)}`,
        type: `${grouped(rest.type)}[]`,
      };
    }
    const isClosed = rest === NEVER || maxItems === leading.length;
    if (minItems !== leading.length || (!isClosed && maxItems !== undefined)) {
      this.#source.omit('A tuple needs all its leading items here, and its length is not checked further.', where);
    }
    const types = [...leading.map(({ type }) => type), ...(isClosed ? [] : [`...${grouped(rest.type)}[]`])];
    const code = `z.tuple([${leading.map((item) => item.code).join(', ')}]${isClosed ? '' : `, ${rest.code}`})`;
    return { code, type: `[${types.join(', ')}]` };
  }

  #object(schema: Json, where: string): Shape {
    const required = listOf(schema.required).map(shownAs);
    const properties = new Map(Object.entries(objectOf(schema.properties)));
    for (const name of required) if (!properties.has(name)) properties.set(name, true);
    for (const name of [...properties.keys()]) {
      // Where such a property is absent, zod would check the member that every object inherits.
      if (name !== '__proto__' && (!(name in Object.prototype) || required.includes(name))) continue;
      properties.delete(name);
      this.#source.omit('A property has a name that all objects inherit, so it has no type.', `${where}.${name}`);
    }

    const fields = [...properties].map(([name, property]) => {
      const { code, type } = this.translate(property, `${where}.${name}`);
      const { readOnly, writeOnly } = objectOf(property);
      if (required.includes(name) && !readOnly && !writeOnly) return { name: key(name), mark: '', code, type };
      if (required.includes(name)) {
        this.#source.omit('A required property that travels only one way is optional here.', `${where}.${name}`);
      }
      return { name: key(name), mark: '?', code: `${code}.optional()`, type: `${type} | undefined` };
    });
    const isTyped = isObject(schema.additionalProperties) && !schema.patternProperties;
    const others = isTyped ? this.translate(schema.additionalProperties, `${where}.*`) : UNKNOWN;
    if (fields.length === 0)
      return { code: `z.record(z.string(), ${others.code})`, type: `{ [key: string]: ${others.type} }` };

    const code = `object(${braces(fields.map((field) => `${field.name}: ${field.code}`))})`;
    const lines = fields.map(({ name, mark, type }) => `${name}${mark}: ${type}`);
    if (!isTyped && schema.additionalProperties !== true) return { code, type: braces(lines, ';') };
    // An index signature must fit the named properties too.
    return { code: `${code}.catchall(${others.code})`, type: braces([...lines, '[key: string]: unknown'], ';') };
  }
}
