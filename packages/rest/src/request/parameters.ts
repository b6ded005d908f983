import type { JsonSchema } from '@tenon/core';
import { badEndpoint, type DeclaredTypes } from '../endpoint-options.js';
import { alternativesOf } from '../schemas.js';
import { MAX_DIGITS, PLAIN_TEXT, type TextRules, type TextType, textTypeOf } from './text-types.js';
import { UnreadText } from './unread-text.js';
import { pointerTo, type Violation } from './validation.js';

type Sent = string | File;
/** What was sent, by name, with a list where a name may repeat. */
export type Texts = Readonly<Record<string, Sent | readonly Sent[] | undefined>>;

export interface Parameters {
  /** The declared names, or `undefined` if the schema takes others too or does not tell. */
  readonly names: readonly string[] | undefined;
  /** Gives `undefined` for a name that is ignored. */
  typeOf(name: string): TextType | undefined;
  /** Gives what the schema is to check. Text that is not of its type is left out, and added to `violations`. */
  convert(texts: Texts, violations: Violation[]): Record<string, unknown>;
}

export function compileParameters(
  part: Violation['in'],
  root: JsonSchema,
  rules: TextRules,
  declared: DeclaredTypes = {},
): Parameters {
  const objects = alternativesOf(root, root);
  const properties = objects.map((object) => (object.properties ?? {}) as JsonSchema);
  const additional = objects.flatMap(({ additionalProperties }) => additionalProperties || []);
  const isSilent = objects.every((object) => object.properties === undefined);
  const others =
    additional.length > 0
      ? textTypeOf({ name: '*', schemas: additional }, root, rules)
      : isSilent
        ? PLAIN_TEXT
        : undefined;
  const described = properties.flatMap(Object.keys);
  const stray = Object.keys(declared).find((name) => !others && !described.includes(name));
  if (stray) throw badEndpoint(`"server.types" names "${stray}", which its schema does not have.`);

  const names = [...new Set([...described, ...Object.keys(declared)])];
  const own = <T>(holder: Readonly<Record<string, T>>, name: string): T | undefined =>
    Object.hasOwn(holder, name) ? holder[name] : undefined;
  const fields = names.map((name) => ({
    name,
    key: part === 'header' ? name.toLowerCase() : name,
    isRequired: isSilent || objects.some(({ required }) => Array.isArray(required) && required.includes(name)),
    type: textTypeOf(
      { name, schemas: properties.map((holder) => own(holder, name)), declared: own(declared, name) },
      root,
      rules,
    ),
  }));
  const types = new Map(fields.map(({ key, type }) => [key, type]));
  // Without a prototype where the client picks the keys, or where a name such as `constructor` would be inherited.
  const isBare = others !== undefined || names.some((name) => name in Object.prototype);

  function convertOne(type: TextType, sent: Sent, violations: Violation[], name: string, index?: number): unknown {
    const value = typeof sent === 'string' ? type.convert(sent) : sent;
    if (value !== undefined) return value;
    const path = index === undefined ? [name] : [name, index];
    const violation = { in: part, pointer: pointerTo(path), detail: `Expected ${type.expected}.` };
    const text = String(sent);
    const isOffered = type.builtIn && text.length <= MAX_DIGITS;
    violations.push(isOffered ? new UnreadText(violation, { path, text, types: type.builtIn }) : violation);
    return undefined;
  }

  function convertAll(type: TextType, sent: Sent | readonly Sent[], violations: Violation[], name: string): unknown {
    if (type.isList) return [sent].flat().map((item, index) => convertOne(type, item, violations, name, index));
    return convertOne(type, Array.isArray(sent) ? sent[0] : sent, violations, name);
  }

  return {
    names: others ? undefined : names,
    typeOf: (name) => types.get(name) ?? others,
    convert(texts, violations) {
      const values: Record<string, unknown> = isBare ? Object.create(null) : {};
      for (const { name, key, type, isRequired } of fields) {
        const sent = own(texts, key);
        if (sent !== undefined) values[name] = convertAll(type, sent, violations, name);
        else if (type.isList && isRequired) values[name] = [];
      }
      if (!others) return values;
      for (const [key, sent] of Object.entries(texts)) {
        if (sent !== undefined && !types.has(key)) values[key] = convertAll(others, sent, violations, key);
      }
      return values;
    },
  };
}
