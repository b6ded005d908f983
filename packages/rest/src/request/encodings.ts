import type { Encoding, JsonSchema } from '@tenon/core';
import { badEndpoint, type DeclaredTypes } from '../endpoint-options.js';
import { essenceOf, isJson } from '../media/media-types.js';
import { alternativesOf, isFileSchema, typesOf } from '../schemas.js';
import {
  type Decoder,
  deepDecoder,
  explodedDecoder,
  type Field,
  indexedDecoder,
  isOfType,
  joinedDecoder,
  jsonDecoder,
} from './decoders.js';
import { compileParameters, type Parameters, type Texts } from './parameters.js';
import type { Separator } from './query.js';
import type { TextRules } from './text-types.js';
import type { Violation } from './validation.js';

/** Parameters or form fields, some of which may have an `encoding`. */
export interface EncodedParameters extends Parameters {
  /** What the reader is to split a value at, by name. */
  readonly separators?: ReadonlyMap<string, Separator>;
}

export interface EncodingRules extends TextRules {
  readonly encodings: Readonly<Record<string, Encoding>> | undefined;
  readonly maxDepth: number;
}

const SEPARATORS: Readonly<Record<string, Separator>> = { spaceDelimited: ' ', pipeDelimited: '|' };

/** `structuredClone` would refuse the functions in an outline. */
function copyOf<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf) as T;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item)])) as T;
}

/** @throws {TenonError} for an encoding of a value that the schema lacks, or that is nested too deep for its style. */
export function compileEncoded(
  part: Violation['in'],
  described: JsonSchema,
  rules: EncodingRules,
  declared?: DeclaredTypes,
): EncodedParameters {
  const encodings = Object.entries(rules.encodings ?? {});
  if (encodings.length === 0) return compileParameters(part, described, rules, declared);
  // The values that get a decoder are taken out of this copy.
  const root = copyOf(described);
  const objects = alternativesOf(root, root);
  const holders = objects.flatMap(({ properties }) => (properties ? [properties as JsonSchema] : []));
  const named = new Set(holders.flatMap(Object.keys));
  const decoders = new Map<string, Decoder>();
  const separators = new Map<string, Separator>();

  for (const [name, { style = 'form', explode, contentType = '' }] of encodings) {
    const alternatives = holders.flatMap((holder) => alternativesOf(holder[name], root));
    const isJsonText = isJson(essenceOf(contentType.split(',')[0] ?? ''));
    if (!named.has(name) && (holders.length > 0 || isJsonText || style === 'deepObject')) {
      throw badEndpoint(`"encoding" names "${name}", which the JSON Schema form of its schema does not have.`);
    }
    const field: Field = {
      name,
      part,
      alternatives,
      isRequired: objects.some(({ required }) => Array.isArray(required) && required.includes(name)),
      compile: (schema) => compileParameters(part, { $defs: root.$defs, ...schema }, rules),
    };
    const isObject = alternatives.some(isOfType('object'));
    const isList = alternatives.some(isOfType('array')) || Array.isArray(declared?.[name]);
    const isJoined = !contentType && style !== 'deepObject' && !(explode ?? (style === 'form' && part !== 'path'));
    if (isJoined && (isObject || isList)) separators.set(name, SEPARATORS[style] ?? ',');

    const items = alternatives.flatMap((one) => alternativesOf(one.items, root));
    const types = alternatives.flatMap(typesOf).filter((type) => type !== 'null');
    if (isJsonText) {
      const isText = types.length > 0 && types.every((type) => type === 'string');
      if (isText || [...alternatives, ...items].some(isFileSchema)) continue;
      decoders.set(name, jsonDecoder(field, explode === true && isList, rules.maxDepth));
    } else if (style === 'deepObject' && (isObject || isList)) {
      decoders.set(name, isObject ? deepDecoder(field) : indexedDecoder(field));
    } else if (isObject && !contentType) {
      decoders.set(name, isJoined ? joinedDecoder(field) : explodedDecoder(field));
    }
  }
  for (const name of decoders.keys()) for (const holder of holders) delete holder[name];
  const plain = compileParameters(part, root, rules, declared);
  return { ...(decoders.size > 0 ? combine(plain, decoders, named) : plain), separators };
}

function combine(plain: Parameters, decoders: ReadonlyMap<string, Decoder>, named: ReadonlySet<string>): Parameters {
  const ordered = [...decoders.values()].sort((a, b) => Number(a.isGreedy ?? false) - Number(b.isGreedy ?? false));
  const decoderOf = (key: string): Decoder | undefined =>
    named.has(key) && !decoders.has(key) ? undefined : ordered.find((decoder) => decoder.typeOf(key));
  return {
    names: plain.names && [...plain.names, ...decoders.keys()],
    typeOf: (key) => (decoderOf(key) ?? plain).typeOf(key),
    convert(texts, violations) {
      const shares = new Map<Decoder | undefined, Record<string, Texts[string]>>();
      for (const decoder of [undefined, ...ordered]) shares.set(decoder, Object.create(null));
      for (const [key, sent] of Object.entries(texts)) (shares.get(decoderOf(key)) ?? {})[key] = sent;
      const values = plain.convert(shares.get(undefined) ?? {}, violations);
      for (const [name, decoder] of decoders) {
        const value = decoder.decode(shares.get(decoder) ?? {}, violations);
        if (value !== undefined) values[name] = value;
      }
      return values;
    },
  };
}
