import type { JsonSchema } from '@tenon/core';
import { typesOf } from '../schemas.js';
import { parseJson } from './json-body.js';
import type { Parameters, Texts } from './parameters.js';
import { PLAIN_TEXT, type TextType } from './text-types.js';
import { violationWithin } from './unread-text.js';
import { pointerTo, type Violation } from './validation.js';

/** Reads one value that is more than plain text. */
export interface Decoder {
  /** Gives `undefined` for a name that is no part of the value. */
  typeOf(key: string): TextType | undefined;
  /** @param texts only those that `typeOf` knows. */
  decode(texts: Texts, violations: Violation[]): unknown;
  /** Whether it knows every name, and so comes last. */
  readonly isGreedy?: boolean;
}

export interface Field {
  readonly name: string;
  readonly part: Violation['in'];
  readonly alternatives: readonly JsonSchema[];
  readonly isRequired: boolean;
  /** Compiles a schema that may refer to definitions of the whole. */
  compile(schema: JsonSchema): Parameters;
}

const WHOLE_TEXT: TextType = { ...PLAIN_TEXT, partAs: 'text' };

export const isOfType =
  (type: string) =>
  (schema: JsonSchema): boolean =>
    typesOf(schema).includes(type);

export function jsonDecoder({ name, part, isRequired }: Field, isPerItem: boolean, maxDepth: number): Decoder {
  return {
    typeOf: (key) => (key === name ? WHOLE_TEXT : undefined),
    decode(texts, violations) {
      const sent = [texts[name] ?? []].flat();
      const values = sent.slice(0, isPerItem ? undefined : 1).map((text) => parseJson(String(text), maxDepth, part));
      if (values.includes(undefined))
        violations.push({ in: part, pointer: pointerTo([name]), detail: 'Expected JSON.' });
      return isPerItem && (isRequired || sent.length > 0) ? values : values[0];
    },
  };
}

/** The members of an object, and what makes the object of them. Like a list, a required one may be empty. */
function membersOf({ name, alternatives, isRequired, compile }: Field): {
  members: Parameters;
  gather: Decoder['decode'];
} {
  const members = compile({ anyOf: alternatives.filter(isOfType('object')) });
  function gather(texts: Texts, violations: Violation[]): unknown {
    if (!isRequired && Object.keys(texts).length === 0) return undefined;
    const own: Violation[] = [];
    const object = members.convert(texts, own);
    for (const violation of own) violations.push(violationWithin(name, violation));
    return object;
  }
  return { members, gather };
}

function append(texts: Record<string, (string | File)[]>, key: string, sent: Texts[string]): void {
  texts[key] ??= [];
  for (const item of [sent ?? []].flat()) texts[key].push(item);
}

/** `k[a]=1`, and for a member that is a list also `k[a][]=1` and `k[a][0]=1`. */
export function deepDecoder(field: Field): Decoder {
  const { name, part, alternatives, compile } = field;
  const { members, gather } = membersOf(field);
  const scalars = alternatives.filter((one) => typesOf(one).some((type) => !['object', 'null'].includes(String(type))));
  const whole = scalars.length > 0 ? compile({ properties: { [name]: { anyOf: scalars } } }) : undefined;
  const memberIn = (key: string): string | undefined =>
    key.startsWith(name) ? /^\[([^[\]]+)\](?:\[\d*\])?$/.exec(key.slice(name.length))?.[1] : undefined;
  return {
    typeOf(key) {
      if (key === name) return whole?.typeOf(key) ?? PLAIN_TEXT;
      return key.startsWith(`${name}[`) ? (members.typeOf(memberIn(key) ?? '') ?? PLAIN_TEXT) : undefined;
    },
    decode(texts, violations) {
      if (whole && texts[name] !== undefined) return whole.convert(texts, violations)[name];
      const own: Record<string, (string | File)[]> = Object.create(null);
      let isMalformed = false;
      for (const [key, sent] of Object.entries(texts)) {
        const member = memberIn(key);
        if (member === undefined) isMalformed = true;
        else append(own, member, sent);
      }
      if (isMalformed)
        violations.push({ in: part, pointer: pointerTo([name]), detail: `Expected ${name}[member]=value.` });
      return gather(own, violations);
    },
  };
}

/** `k[0]=a&k[1]=b`, in the order in which they were sent. */
export function indexedDecoder({ name, alternatives, isRequired, compile }: Field): Decoder {
  const list = compile({ properties: { [name]: { anyOf: alternatives } }, required: isRequired ? [name] : [] });
  return {
    typeOf: (key) => list.typeOf(key.replace(/\[\d*\]$/, '')),
    decode(texts, violations) {
      const own: Record<string, (string | File)[]> = Object.create(null);
      for (const sent of Object.values(texts)) append(own, name, sent);
      return list.convert(own, violations)[name];
    },
  };
}

/** `a=1&b=2`. A map takes every name that nothing else does. */
export function explodedDecoder(field: Field): Decoder {
  const { members, gather } = membersOf(field);
  return { typeOf: members.typeOf, decode: gather, isGreedy: members.names === undefined };
}

/** `k=a,1,b,2`, which the reader has split. */
export function joinedDecoder(field: Field): Decoder {
  const { name, part } = field;
  const { gather } = membersOf(field);
  return {
    typeOf: (key) => (key === name ? WHOLE_TEXT : undefined),
    decode(texts, violations) {
      const items = [texts[name] ?? []].flat();
      const own: Record<string, (string | File)[]> = Object.create(null);
      for (let index = 1; index < items.length; index += 2) append(own, String(items[index - 1]), items[index]);
      if (items.length % 2 === 1) {
        violations.push({ in: part, pointer: pointerTo([name]), detail: 'Expected names and values in turn.' });
      }
      return gather(own, violations);
    },
  };
}
