import { Problems, type Schema, type SchemaIssue, type StartupProblem } from '@tenon/core';
import { validate } from '../converter.js';
import { badSchema, underItsKey } from '../errors.js';
import { isSecret } from '../explain.js';
import type { Origin } from '../key-index.js';
import { SECRET_MISFIT } from '../lookup.js';
import type { Resolver } from '../resolver.js';
import { isObject, shapeOf } from '../shape.js';
import { relaxed } from '../spring/keys.js';
import { nearest } from './nearest.js';
import { type Access, type Node, SectionReader } from './reader.js';

/** Keys that steer the config itself, which a section without a prefix would otherwise trip over. */
const OWN_KEYS = /^(%|config_ordinal$|(mp|smallrye)\.config\.)/;
/** Each suggestion compares a key with all that are known. */
const MAX_SUGGESTIONS = 20;

/** @throws {StartupError} with every member's problem, each under its full key. */
export function bindSection<T>(
  access: Access,
  prefix: string,
  schema: Schema<unknown, T>,
  onUnknown: (key: string, nearest: string | undefined) => void,
): T {
  const problems = new Problems();
  const { resolver } = access;
  const bind = (): T | undefined => {
    const shape = shapeOf(schema);
    if (!shape || !isObject(shape)) throw badSchema('A section needs an object schema with a JSON Schema form.');
    const reader = new SectionReader(access);
    const root = reader.read([prefix], shape, true);
    for (const fault of root.faults) problems.addError(fault.key, underItsKey(fault));

    const refused = keysUnder(resolver, reader.strict, ({ isRespelled }) => !isRespelled);
    for (const [index, key] of unknownKeys(resolver, prefix, reader).entries()) {
      const known = index < MAX_SUGGESTIONS ? nearest(key, reader.known) : undefined;
      const message = `It matches no member of its section. ${known ? `Did you mean "${known}"?` : 'Correct or remove it.'}`;
      if (refused.has(key)) problems.add({ code: 'TENON_CONFIG_UNKNOWN_KEY', where: key, message });
      else onUnknown(key, known);
    }

    const result = validate(schema, root.value);
    if (!result.issues) return result.value;
    for (const problem of result.issues.flatMap((issue) => problemOf(issue, root, resolver))) {
      problems.add(problem);
    }
    return undefined;
  };
  const value = problems.attempt(prefix, () => resolver.index.holding(bind));
  problems.throwIfAny();
  return value as T;
}

function keysUnder({ index }: Resolver, prefixes: readonly string[], counts = (_origin: Origin) => true): Set<string> {
  const found = prefixes.flatMap((prefix) => [...index.startingWith(prefix)]);
  return new Set(found.flatMap(([key, origin]) => (counts(origin) ? key : [])));
}

function unknownKeys(resolver: Resolver, prefix: string, { known, replaced }: SectionReader): string[] {
  const lost = keysUnder(resolver, replaced);
  const knownToSpring = new Set([...known].map(relaxed));
  return [...resolver.index.startingWith(prefix && `${prefix}.`)].flatMap(([key, { isVariable }]) => {
    // A YAML key with dots is listed in quotes, and answers without them too.
    const isKnown = known.has(key) || (key.includes('"') && known.has(key.replace(/"|\[\d+\]$/g, '')));
    if (isKnown || isVariable || OWN_KEYS.test(key) || lost.has(key)) return [];
    const entry = resolver.entryOf(key);
    if (entry?.layer.file?.().isSpring && knownToSpring.has(relaxed(key))) return [];
    return entry?.raw ? key : [];
  });
}

function problemOf({ path = [], message }: SchemaIssue, root: Node, resolver: Resolver): StartupProblem[] {
  let node = root;
  for (const step of path) {
    const child = node.children.get(String(typeof step === 'object' ? step.key : step));
    if (!child) break;
    node = child;
  }
  // What could not be read is noted already, and the schema's complaint about it adds nothing.
  if (node.faults.length > 0) return [];
  const holdsSecret = ({ key, children }: Node): boolean =>
    isSecret(resolver, key, resolver.resolve(key)) || [...children.values()].some(holdsSecret);
  const quotes = ({ value, children }: Node): boolean =>
    children.size > 0
      ? [...children.values()].some((child) => holdsSecret(child) && quotes(child))
      : mentions(message, value);
  // A rule across members usually has a message of the user's own, which is worth showing unless it quotes a secret.
  const isWithheld = node.children.size > 0 ? quotes(node) : holdsSecret(node);
  return [{ code: 'TENON_CONFIG_CONVERSION', where: node.key, message: isWithheld ? SECRET_MISFIT : message }];
}

function mentions(message: string, value: unknown): boolean {
  const texts = [value ?? []].flat().map(String);
  return texts.some((text) => message.includes(text) || message.includes(JSON.stringify(text).slice(1, -1)));
}
