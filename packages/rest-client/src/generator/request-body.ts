import type { Encoding } from '@tenon/core';
import { essenceOf, isJson } from '../media-type.js';
import type { Source } from './document.js';
import { fieldWriting, passedAs, type Writing } from './encodings.js';
import { depthOf, isBinary, isOnly, partsOf, possibleTypesOf, propertiesIn, variantsOf } from './facets.js';
import { isObject, type Json, listOf, objectOf, stringOf } from './json.js';
import { chooseMedia, type Media, noteUnused, plainCode } from './media.js';
import { FILE_SCHEMA } from './schemas.js';
import type { Members, Scope } from './scope.js';
import { literal } from './text.js';

export interface RequestBody {
  readonly members: Members;
  readonly encodings: ReadonlyMap<string, Encoding>;
}

export function requestBodyOf(given: unknown, outer: Scope): RequestBody {
  const scope = { ...outer, where: `${outer.where} body` };
  const { source, translator, where } = scope;
  const body = source.follow(given, where);
  const media = chooseMedia(body.content, scope);
  const encodings = new Map<string, Encoding>();
  if (!media) return { members: [], encodings };
  const isForm = media.kind === 'form' || media.kind === 'multipart';
  const schema = isForm ? formOf(media, encodings, scope) : media.fields.schema;
  const code = isForm || media.kind === 'json' ? translator.translate(schema, where).code : plainCode(media, scope);
  const types = media.kind === 'text' && media.types.join() === '*/*' ? ['text/plain'] : media.types;
  const members: Members = [
    ['consumes', types.join() === 'application/json' ? undefined : literal(types)],
    ['body', code && (body.required === true ? code : `${code}.optional()`)],
  ];
  return { members, encodings };
}

/** The schema of what a caller passes for a form. Its fields' encodings are added to `encodings`. */
function formOf({ kind, fields }: Media, encodings: Map<string, Encoding>, outer: Scope): unknown {
  const { source } = outer;
  const isMultipart = kind === 'multipart';
  const schema = fields.schema ?? (isMultipart ? { type: 'object' } : undefined);
  noteUnused(['itemSchema', 'prefixEncoding', 'itemEncoding'], fields, outer);
  if (isMultipart && [...possibleTypesOf(schema, source)].some((type) => type !== 'object')) {
    source.omit('A multipart body is no object, so it has no type. Pass a list of parts.', outer.where);
    return true;
  }

  const stated = new Map(Object.entries(objectOf(fields.encoding)));
  const writings = new Map<string, Writing>();
  for (const [name, property] of propertiesIn(variantsOf(schema, source))) {
    const scope = { ...outer, where: `${outer.where}.${name}` };
    const given = source.follow(stated.get(name), scope.where);
    noteUnused(['encoding', 'prefixEncoding', 'itemEncoding', ...(isMultipart ? ['headers'] : [])], given, scope);
    const files = isMultipart ? filesIn(property, source) : [];
    const writing = files.length > 0 ? fileWriting(given, files) : fieldWriting(given, property, isMultipart, scope);
    // A part that holds JSON keeps the type of its data.
    writings.set(name, isMultipart && writing.finishedText === 'allowed' ? { encoding: writing.encoding } : writing);
    if (writing.encoding && name !== '__proto__') encodings.set(name, writing.encoding);
  }
  const certain = propertiesIn(partsOf(schema, source));
  return mapFields(schema, source, (property, name) => {
    const writing = writings.get(name ?? '') ?? {};
    // Parts of an `allOf` may each describe the field, and only one of them as a file.
    const whole = certain.get(name ?? '');
    const passed = passedAs(isMultipart && isBinary(mergedOf(whole, source)) ? whole : property, writing, outer);
    if (!isMultipart) return passed;
    const type = writing.encoding?.contentType;
    const mayBeFile = type !== undefined && essenceOf(type) !== 'text/plain' && !isJson(essenceOf(type));
    return mapValues(passed, source, (value) => {
      const merged = mergedOf(value, source);
      if (isBinary(merged)) return isTextual(merged.contentMediaType) && !merged.format ? FILE_OR_TEXT : FILE_SCHEMA;
      return mayBeFile && value.type === 'string' && !value.contentEncoding ? { anyOf: [FILE_SCHEMA, value] } : value;
    });
  });
}

const FILE_OR_TEXT = { anyOf: [FILE_SCHEMA, { type: 'string' }] };

const mergedOf = (schema: unknown, source: Source): Json => Object.assign({}, ...partsOf(schema, source).reverse());

const isTextual = (type: unknown): boolean => /^text\/|[/+](json|xml|yaml)$/.test(essenceOf(stringOf(type) ?? ''));

/** The schemas in a field, or in its items, that describe files. */
function filesIn(property: unknown, source: Source): Json[] {
  const variants = variantsOf(property, source);
  const values = [...variants, ...variants.flatMap(({ items }) => variantsOf(items, source))];
  const isMixed = depthOf(property, source) === 'nested' && !isOnly('array', property, source);
  return isMixed ? [] : values.filter(isBinary);
}

function fileWriting(given: Json, files: readonly Json[]): Writing {
  const types = new Set(files.flatMap(({ contentMediaType }) => stringOf(contentMediaType) ?? []));
  const contentType = stringOf(given.contentType) ?? [...types].join(', ');
  return contentType === '' || contentType === 'application/octet-stream' ? {} : { encoding: { contentType } };
}

type Rewrite = (schema: Json) => Json;

/** Applies `rewrite` to a schema and all that it combines. What changes is a copy, since a JSON body may share it. */
function rewritten(given: unknown, source: Source, rewrite: Rewrite, seen: readonly unknown[] = []): unknown {
  if (!isObject(given) || given === FILE_SCHEMA || seen.includes(given)) return given;
  const again = (inner: unknown): unknown => rewritten(inner, source, rewrite, [...seen, given]);
  const own = rewrite(given);
  if (own === FILE_SCHEMA || own === FILE_OR_TEXT || listOf(own.anyOf)[0] === FILE_SCHEMA) {
    const isNullable = partsOf(given, source).some(
      ({ nullable, type }) => nullable === true || listOf(type).includes('null'),
    );
    return isNullable ? { anyOf: [own], nullable: true } : own;
  }
  let result = own;
  for (const keyword of ['allOf', 'anyOf', 'oneOf']) {
    const parts = listOf(own[keyword]);
    const copies = parts.map(again);
    if (copies.some((copy, index) => copy !== parts[index])) result = { ...result, [keyword]: copies };
  }
  const target = typeof own.$ref === 'string' ? source.find(own.$ref) : undefined;
  const copy = again(target);
  if (copy === target) return result;
  const { $ref: _, ...beside } = result;
  return { ...beside, allOf: [copy, ...listOf(beside.allOf)] };
}

/** @param change is given no name for the additional properties. */
function mapFields(form: unknown, source: Source, change: (property: unknown, name?: string) => unknown): unknown {
  return rewritten(form, source, (schema) => {
    const properties = Object.entries(objectOf(schema.properties));
    const changed = properties.map(([name, property]) => [name, change(property, name)] as const);
    const additionalProperties = schema.additionalProperties && change(schema.additionalProperties);
    const isSame = changed.every(([, property], index) => property === properties[index]?.[1]);
    if (isSame && additionalProperties === schema.additionalProperties) return schema;
    return { ...schema, properties: Object.fromEntries(changed), additionalProperties };
  });
}

/** The values of a field are itself, or its items. */
function mapValues(field: unknown, source: Source, change: (value: Json) => Json): unknown {
  return rewritten(field, source, (schema) => {
    const items = rewritten(schema.items, source, change);
    return items === schema.items ? change(schema) : { ...schema, items };
  });
}
