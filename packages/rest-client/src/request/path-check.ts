import { type Endpoint, type Schema, TenonError } from '@tenon/core';
import { jsonSchemaOf } from '@tenon/core/support';

/**
 * @param inherited the variables of a parent contract, which the schema need not declare.
 * @throws {TenonError} if the `params` schema and the template disagree.
 */
export function checkParams({ params, parts, route }: Endpoint, inherited: readonly string[]): void {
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
