import process from 'node:process';
import type { Schema } from '@tenon/core';
import { MOST_PARTS } from './structure.js';

/** Gives what `JSON.stringify` would, for an output of its schema and for nothing else. */
export type JsonWriter = (value: unknown) => string;

/** Text that is known ahead, or an expression that gives some. */
type Piece = string | { readonly code: string };

interface Definition {
  readonly type: string;
  readonly shape: Record<string, unknown>;
  readonly catchall?: unknown;
  readonly element: unknown;
  readonly innerType: unknown;
  readonly checks?: unknown[];
}

/** From Node 22 on, `JSON.stringify` is the faster of the two. */
const IS_WORTH_IT = Number.parseInt(process.versions.v8, 10) < 12;
/** All that JSON escapes, and surrogates, which it escapes unless they are in pairs. */
const NEEDS_ESCAPING = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

const quote = JSON.stringify;
const escaped = (text: string): string => (NEEDS_ESCAPING.test(text) ? quote(text).slice(1, -1) : text);
const definitionOf = (schema: unknown): Definition => Object(schema)._zod.def;
const isPlainValue = (value: unknown): boolean => value === null || /^(string|number|boolean)$/.test(typeof value);

class Unsupported extends Error {}

/**
 * Makes a function that knows the names and types of a zod schema ahead. Only the names of its members enter the code,
 * as string literals. There is none unless all of the schema is closed objects, lists and JSON's simple values.
 */
export function jsonWriterFor(schema: Schema): JsonWriter | undefined {
  if (!IS_WORTH_IT) return undefined;
  const lists: string[] = [];
  let parts = 0;

  function piecesOf(part: unknown, value: string): Piece[] {
    const { type, shape, catchall, element, innerType, checks = [] } = definitionOf(part);
    // An `overwrite` may give anything, but those of text, such as `trim()`, give text.
    const isOverwritten = type !== 'string' && checks.some((check) => 'tx' in definitionOf(check));
    if (++parts > MOST_PARTS || isOverwritten) throw new Unsupported();
    if (type === 'string') return ['"', { code: `escaped(${value})` }, '"'];
    if (type === 'number' || type === 'boolean' || type === 'null') return [{ code: value }];
    if (type === 'array') return ['[', { code: `${listOf(element)}(${value})` }, ']'];
    if (type === 'nullable') return [{ code: `(${value} === null ? null : ${codeOf(piecesOf(innerType, value))})` }];
    if (type === 'object' && (!catchall || definitionOf(catchall).type === 'never')) return objectOf(shape, value);
    if (type !== 'enum' && type !== 'literal') throw new Unsupported();
    const choices: unknown[] = [...Object(part)._zod.values];
    if (!choices.every(isPlainValue)) throw new Unsupported();
    const areWords = choices.every((choice) => quote(choice) === `"${choice}"`);
    return areWords ? ['"', { code: value }, '"'] : [{ code: `quote(${value})` }];
  }

  function objectOf(shape: Definition['shape'], value: string): Piece[] {
    const members = Object.entries(shape).flatMap(([name, part]): Piece[] => {
      // If it is left out, the inherited one would be read.
      if (name in Object.prototype) throw new Unsupported();
      const [key, member, { type, innerType }] = [`,${quote(name)}:`, `${value}[${quote(name)}]`, definitionOf(part)];
      if (type !== 'optional' || definitionOf(part).checks?.length) return [key, ...piecesOf(part, member)];
      return [{ code: `(${member} === undefined ? "" : ${codeOf([key, ...piecesOf(innerType, member)])})` }];
    });
    // Each member begins with a comma, which the first must lose.
    const [first = '', ...others] = members;
    if (typeof first === 'string') return ['{', first.slice(1), ...others, '}'];
    return ['{', { code: `(${codeOf(members)}).slice(1)` }, '}'];
  }

  /** @returns the name of a function that writes the items. */
  function listOf(element: unknown): string {
    const item = piecesOf(element, 'item');
    const name = `list${lists.length}`;
    lists.push(`function ${name}(items) {
      let json = "";
      for (const item of items) json += json === "" ? ${codeOf(item)} : ${codeOf([',', ...item])};
      return json;
    }`);
    return name;
  }

  try {
    const whole = codeOf(piecesOf(schema, 'value'));
    return new Function('escaped', 'quote', `${lists.join('\n')} return (value) => ${whole};`)(escaped, quote);
  } catch {
    // Also a schema that holds itself, which may exhaust the stack first.
    return undefined;
  }
}

/** Joins known text here, since each join at run time makes a string that must be flattened later. */
function codeOf(pieces: readonly Piece[]): string {
  const terms: string[] = [];
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') text += piece;
    else {
      terms.push(...(text || terms.length === 0 ? [quote(text)] : []), piece.code);
      text = '';
    }
  }
  return [...terms, quote(text)].join(' + ');
}
