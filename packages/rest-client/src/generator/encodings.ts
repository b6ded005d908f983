// How the values of a query and the fields of a form travel. OpenAPI has the same words for both.
import type { Encoding } from '@tenon/core';
import { essenceOf, isJson, JSON_TYPE } from '../media-type.js';
import { depthOf, isOnly, membersOf, possibleTypesOf } from './facets.js';
import { type Json, shownAs, stringOf } from './json.js';
import type { Scope } from './scope.js';

/** How a value is written. Without an encoding it is plain text, once for each item of a list. */
export interface Writing {
  readonly encoding?: Encoding | undefined;
  /** Whether a string can stand for the finished text, or has to because the client cannot write the value. */
  readonly finishedText?: 'allowed' | 'required' | undefined;
}

const STYLES: readonly unknown[] = ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'];

export function unwritable(what: string, { source, where }: Scope): Writing {
  source.omit(`The client cannot write ${what}, so it takes the finished text.`, where);
  return { finishedText: 'required' };
}

export const hasStyle = ({ style, explode, allowReserved }: Json): boolean =>
  (style ?? explode ?? allowReserved) !== undefined;

/** An object whose members are all plain values, or a list of plain values. */
export function isShallow(schema: unknown, { source }: Scope): boolean {
  if (possibleTypesOf(schema, source).has('array')) return depthOf(schema, source) === 'list';
  return membersOf(schema, source).every((member) => depthOf(member, source) === 'scalar');
}

/** By `style`, `explode` and `allowReserved`. */
export function styledWriting(given: Json, schema: unknown, scope: Scope): Writing {
  const { source, where } = scope;
  const { style = 'form', explode = style === 'form' } = given;
  const reserved = given.allowReserved === true ? { allowReserved: true } : undefined;
  const depth = depthOf(schema, source);
  if (depth === 'scalar') return { encoding: reserved };
  if (!STYLES.includes(style)) return unwritable(`the style "${shownAs(style)}" in this place`, scope);
  const isList = possibleTypesOf(schema, source).has('array');
  if (style === 'deepObject') {
    if (isList || !isShallow(schema, scope)) {
      source.omit('OpenAPI does not say how "deepObject" nests. The client writes k[a][b] and k[0].', where);
    }
    return { encoding: { style, ...reserved } };
  }
  if (explode && depth === 'list') return { encoding: reserved };
  const isFlat = !isList && membersOf(schema, source).every((member) => depthOf(member, source) !== 'nested');
  if (!(explode ? isFlat : isShallow(schema, scope))) return unwritable(`nested values in the style "${style}"`, scope);
  const encoding = explode ? { style: 'form', explode: true } : { style, explode: false };
  return { encoding: { ...encoding, ...reserved } as Encoding, finishedText: 'allowed' };
}

/** By a parameter's `content`, or a field's `contentType`. */
export function typedWriting(contentType: string, schema: unknown, scope: Scope): Writing {
  const { source, where } = scope;
  const types = contentType.split(',').map((type) => type.trim());
  const json = types.find((type) => isJson(essenceOf(type)));
  if (json && isOnly('string', schema, source)) {
    source.omit(`A string under ${json} is taken for finished JSON, and is sent without further quotes.`, where);
  }
  if (json) return { encoding: { contentType: json.includes('*') ? JSON_TYPE : json }, finishedText: 'allowed' };
  const writing = depthOf(schema, source) === 'nested' ? unwritable(`a value as ${contentType}`, scope) : {};
  return { ...writing, encoding: { contentType } };
}

/** A field of a form, by its Encoding Object. */
export function fieldWriting(given: Json, schema: unknown, isMultipart: boolean, scope: Scope): Writing {
  const { source, where } = scope;
  if (hasStyle(given) && isMultipart && source.minorVersion === 0) {
    source.omit('OpenAPI 3.0 says to ignore "style", "explode" and "allowReserved" in a multipart body.', where);
  } else if (hasStyle(given)) {
    if (given.contentType) source.omit('OpenAPI says to ignore "contentType" beside a style or "explode".', where);
    return styledWriting(isMultipart ? { ...given, allowReserved: false } : given, schema, scope);
  }
  const stated = stringOf(given.contentType);
  // In a multipart body, the client writes an object as JSON by itself.
  if (!stated && (isMultipart || depthOf(schema, source) !== 'nested')) return {};
  const writing = typedWriting(stated ?? JSON_TYPE, schema, scope);
  const isJsonText = writing.finishedText === 'allowed';
  if (!isJsonText && !isMultipart) return { finishedText: writing.finishedText };
  // From 3.2 on, a stated type is that of each item. Before, services took it for that of the list.
  const isPerItem = (!stated || source.minorVersion >= 2) && possibleTypesOf(schema, source).has('array');
  return isJsonText && isPerItem ? { ...writing, encoding: { ...writing.encoding, explode: true } } : writing;
}

const TEXT = { type: 'string' };

/** The schema of what a caller may pass. */
export function passedAs(schema: unknown, { finishedText }: Writing, { source }: Scope): unknown {
  if (finishedText === 'required') return TEXT;
  return finishedText && depthOf(schema, source) !== 'scalar' ? { anyOf: [schema, TEXT] } : schema;
}
