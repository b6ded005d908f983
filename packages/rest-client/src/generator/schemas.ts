import type { Components } from './components.js';
import type { Source } from './document.js';
import {
  hintedTypeOf,
  isMisplaced,
  oneWayNamesOf,
  partsOf,
  possibleTypesOf,
  requiredIn,
  typesOf,
  valuesOf,
} from './facets.js';
import { isObject, type Json, listOf, objectOf, shownAs, stringOf } from './json.js';
import { CHECKED_FORMATS, check, enumShape, numberShape, stringShape } from './scalars.js';
import { FILE, grouped, intersectionOf, NEVER, NULL, nullable, type Shape, UNKNOWN, unionOf } from './shape.js';
import { braces, key, literal, quote } from './text.js';
import { type Tolerance, withoutLimits } from './tolerance.js';
import { noteUnchecked } from './unchecked.js';

/** Stands where a part of a multipart body is a file. */
export const FILE_SCHEMA: Json = {};

/** What the schemas around one say of the same value. */
interface Surroundings {
  /** The outermost of them. */
  readonly owner: unknown;
  /** The properties that any of them makes `readOnly` or `writeOnly`. */
  readonly oneWay: readonly string[];
}

const isMarkedNullable = (schema: Json): boolean => schema.nullable === true || schema['x-nullable'] === true;

/** Turns the schemas of OpenAPI 3 into zod code. */
export class Translator {
  readonly #source: Source;
  readonly #components: Components;
  readonly #tolerance: Tolerance | undefined;
  readonly #inlining = new Set<string>();

  constructor(source: Source, components: Components, tolerance?: Tolerance) {
    this.#source = source;
    this.#components = components;
    this.#tolerance = tolerance;
  }

  /** @param id the name under which a document made from the contract stores the schema. */
  translate(given: unknown, where: string, id?: string): Shape {
    if (given === FILE_SCHEMA) return FILE;
    if (given === false) return NEVER;
    const schema = objectOf(given);
    const shape = this.#shapeOf(schema, where, { owner: given, oneWay: [] });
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

  #shapeOf(schema: Json, where: string, outer: Surroundings, isInherited = false): Shape {
    const source = this.#source;
    const omit = (reason: string): void => source.omit(reason, where);
    noteUnchecked(schema, source, where);
    const around = { owner: outer.owner, oneWay: [...outer.oneWay, ...oneWayNamesOf(schema, source)] };
    const partOf = (part: unknown, inherits: boolean): Shape =>
      part === FILE_SCHEMA || !isObject(part)
        ? this.translate(part, where)
        : this.#shapeOf(part, where, around, inherits);
    const unlisted = this.#tolerance?.unlistedOptionsOf(schema) ?? [];
    const parts = [
      ...(typeof schema.$ref === 'string' ? [this.#reference(schema.$ref, where, around, isInherited)] : []),
      ...listOf(schema.allOf).map((part) => partOf(part, true)),
      ...[listOf(schema.anyOf), listOf(schema.oneOf)]
        .filter((options) => options.length > 0)
        .map((options) => unionOf([...options.map((option) => partOf(option, false)), ...unlisted])),
    ].filter(({ type }) => type !== 'unknown');

    const types = isMisplaced(schema, around.owner, source) ? [] : typesOf(schema);
    const values = valuesOf(schema);
    const narrowsNumbers = types.join() === 'integer' && possibleTypesOf(schema, source).has('number');
    const addsNothing = parts.length > 0 && !hintedTypeOf(schema) && !narrowsNumbers;
    if (values) parts.unshift(this.#tolerance?.enumShape(schema, values, omit) ?? enumShape(values, omit));
    else if (types.length > 0 && !addsNothing)
      parts.unshift(unionOf(types.map((type) => this.#typed(type, schema, where, around.oneWay))));

    const shape = intersectionOf(parts);
    // 3.0 allows nothing beside a reference, so authors put the mark into a part of its own.
    const marks = listOf(schema.allOf).filter((part) => isObject(part) && !part.$ref && typesOf(part).length === 0);
    const allowsNull = [schema, ...marks.map(objectOf)].some(isMarkedNullable) || types.includes('null');
    return allowsNull && !values?.includes(null) ? nullable(shape) : shape;
  }

  #reference(ref: string, where: string, around: Surroundings, isInherited: boolean): Shape {
    const { owner } = around;
    const target = this.#source.find(ref);
    if (target === undefined) {
      this.#source.omitReference(ref, where);
      return UNKNOWN;
    }
    if (isInherited && !this.#inlining.has(ref) && this.#components.leadsBack(ref, owner)) {
      // Java's class hierarchies: the parent lists its subclasses, and each of these includes the parent.
      const { oneOf: _, anyOf: __, discriminator: ___, ...parent } = objectOf(target);
      return this.#inline(ref, parent, where, around);
    }
    if (!this.#inlining.has(ref) && !this.#components.leadsBack(ref, owner, ['anyOf', 'oneOf'])) {
      const isChanged = this.#requiresOneWay(target, around);
      return isChanged ? this.#inline(ref, objectOf(target), where, around) : this.#components.use(ref);
    }
    this.#source.omit('A schema is defined by itself, so any value is accepted in its place.', where);
    return UNKNOWN;
  }

  #inline(ref: string, schema: Json, where: string, around: Surroundings): Shape {
    this.#inlining.add(ref);
    const shape = this.#shapeOf(schema, where, around, true);
    this.#inlining.delete(ref);
    return shape;
  }

  /** Whether a schema requires a property that only those around it make `readOnly` or `writeOnly`. */
  #requiresOneWay(schema: unknown, { oneWay }: Surroundings): boolean {
    const required = requiredIn(partsOf(schema, this.#source)).filter((name) => oneWay.includes(name));
    const own = required.length > 0 ? oneWayNamesOf(schema, this.#source) : [];
    return required.some((name) => !own.includes(name));
  }

  #typed(type: string, whole: Json, where: string, oneWay: readonly string[]): Shape {
    const schema = this.#tolerance && type !== 'object' ? withoutLimits(whole) : whole;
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
    const inner = new Translator(this.#source, this.#components, this.#tolerance);
    return type === 'array' ? inner.#array(schema, where) : inner.#object(schema, where, oneWay);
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

  #object(schema: Json, where: string, oneWay: readonly string[]): Shape {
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
      const shape = this.translate(property, `${where}.${name}`);
      if (required.includes(name) && !oneWay.includes(name)) return { name: key(name), mark: '', ...shape };
      const { code, type } = this.#tolerance ? nullable(shape) : shape;
      if (required.includes(name)) {
        this.#source.omit(
          'A required "readOnly" or "writeOnly" property travels only one way, so it is optional here.',
          `${where}.${name}`,
        );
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
