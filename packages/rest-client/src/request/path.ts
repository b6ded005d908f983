import { type Endpoint, type Schema, TenonError } from '@tenon/core';
import { jsonSchemaOf } from '@tenon/core/support';
import { badArgument, operationOf } from '../errors.js';
import type { TextValues } from '../types.js';
import { encode, type ToText } from './text.js';

type PathWriter = (params: TextValues | undefined, toText: ToText) => string;

/**
 * @param inherited the variables of a parent contract, which the schema need not declare.
 * @throws {TenonError} if the `params` schema and the template disagree.
 */
export function pathWriter(endpoint: Endpoint, inherited: readonly string[]): PathWriter {
  checkParams(endpoint, inherited);
  const parts = endpoint.parts.map((part) =>
    typeof part === 'string'
      ? // Escapes that the template already has are kept.
        part.replace(/[^\w!$%&'()*+,./:;=@~-]+/g, encodeURIComponent)
      : { name: part.name, what: `${operationOf(endpoint)}: {${part.name}}` },
  );
  return (params, toText) => {
    let path = '';
    for (const part of parts) {
      path += typeof part === 'string' ? part : segmentOf(params?.[part.name], part.what, toText);
    }
    return path;
  };
}

function segmentOf(value: unknown, what: string, toText: ToText): string {
  const text = value === undefined || value === null ? '' : toText(value, what);
  // Escaping does not help: URL parsers take %2E for a dot.
  if (text === '' || text === '.' || text === '..') {
    throw badArgument(`${what} needs a value in "params" that is not empty, "." or "..".`);
  }
  return encode(text, what);
}

function checkParams({ params, parts, route }: Endpoint, inherited: readonly string[]): void {
  const declared = params && propertyNamesOf(params);
  if (!declared) return;
  const variables = parts.flatMap((part) => (typeof part === 'string' ? [] : part.name));
  const covered = [...declared, ...inherited];
  const faults = [
    ...variables.filter((name) => !covered.includes(name)).map((name) => `"params" lacks "${name}"`),
    ...declared.filter((name) => !variables.includes(name)).map((name) => `the path lacks {${name}}`),
  ];
  if (faults.length === 0) return;
  throw new TenonError('TENON_BAD_ENDPOINT', `"params" must match ${route}, but ${faults.join(' and ')}.`);
}

/** `undefined` if the schema's library cannot tell. */
function propertyNamesOf(schema: Schema): string[] | undefined {
  try {
    const json = jsonSchemaOf(schema, 'input');
    const name = typeof json?.$ref === 'string' ? json.$ref.replace('#/$defs/', '') : undefined;
    const properties: object | undefined = (name ? Object(json?.$defs)[name] : json)?.properties;
    return properties && Object.keys(properties);
  } catch {
    return undefined;
  }
}
