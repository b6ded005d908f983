import { type Json, listOf, objectOf, type Source, shownAs, stringOf } from './document.js';
import { type Translator, typesOf } from './schemas.js';
import { braces, key, literal } from './text.js';

/** One operation, and the means to translate it. */
export interface Scope {
  readonly source: Source;
  readonly translator: Translator;
  /** Such as `GET /pets`. */
  readonly where: string;
}

interface Field {
  readonly name: string;
  readonly schema: unknown;
  readonly required: boolean;
}

const GROUPS = { path: 'params', query: 'query', header: 'headers', cookie: 'cookies' };
/** OpenAPI says to ignore these as parameters: media types and security describe them. */
const IGNORED_HEADERS = ['accept', 'content-type', 'authorization'];
const TEXT = { type: 'string' };

/**
 * The members of an endpoint that describe its parameters, as code.
 * @param variables the names in the contract's path, by those in the document's.
 */
export function parametersOf(
  listed: readonly unknown[],
  variables: ReadonlyMap<string, string>,
  scope: Scope,
): [member: string, code: string | undefined][] {
  const { source, translator, where } = scope;
  const groups = new Map(Object.keys(GROUPS).map((place) => [place, new Map<string, Field>()]));
  const commaSeparated = new Set<string>();
  for (const name of variables.values()) groups.get('path')?.set(name, { name, schema: TEXT, required: true });

  // An operation's own parameters come last, and replace those of its path.
  for (const parameter of listed.map((item) => source.follow(item, where))) {
    const place = shownAs(parameter.in);
    const given = shownAs(parameter.name);
    const name = place === 'path' ? variables.get(given) : place === 'header' ? given.toLowerCase() : given;
    const group = groups.get(place);
    if (!group || name === undefined || parameter.name === undefined || name === '__proto__') {
      source.omit('A parameter has no usable name or place, so it is left out.', `${where}: ${given}`);
      continue;
    }
    if (place === 'header' && IGNORED_HEADERS.includes(name)) continue;
    const { fields, isJoined } = fieldsOf({ ...parameter, name }, { ...scope, where: `${where}: ${given}` });
    for (const field of fields) group.set(field.name, field);
    if (isJoined) commaSeparated.add(name);
    else if (place === 'query') commaSeparated.delete(name);
  }

  const codeOf = ({ name, schema, required }: Field): string =>
    `${key(name)}: ${translator.translate(schema, `${where}: ${name}`).code}${required ? '' : '.optional()'}`;
  return [
    ...Object.entries(GROUPS).map(([place, member]): [string, string | undefined] => {
      const fields = [...(groups.get(place)?.values() ?? [])];
      return [member, fields.length > 0 ? `z.object(${braces(fields.map(codeOf))})` : undefined];
    }),
    ['commaSeparated', commaSeparated.size > 0 ? literal([...commaSeparated]) : undefined],
  ];
}

function fieldsOf(parameter: Json, { source, where }: Scope): { fields: Field[]; isJoined?: boolean } {
  const name = shownAs(parameter.name);
  const isQuery = parameter.in === 'query';
  const required = parameter.in === 'path' || parameter.required === true;
  const { style = isQuery || parameter.in === 'cookie' ? 'form' : 'simple', explode = style === 'form' } = parameter;
  const described = (schema: unknown): Field => {
    const notes = { description: stringOf(parameter.description), deprecated: parameter.deprecated };
    const given = Object.entries(notes).filter(([, note]) => note !== undefined);
    return { name, required, schema: { ...objectOf(schema), ...Object.fromEntries(given) } };
  };
  if (parameter.allowReserved)
    source.omit('"allowReserved" is ignored: reserved characters are always escaped.', where);

  const schema = parameter.schema ?? TEXT;
  const depth = depthOf(schema, source);
  const isPlainStyle = isQuery || style === 'form' || style === 'simple';
  if (!parameter.content && isPlainStyle) {
    if (depth === 'scalar') return { fields: [described(schema)] };
    const isRepeated = explode === true && parameter.in !== 'path' && style !== 'deepObject';
    if (depth === 'list' && (isRepeated || parameter.in === 'header')) return { fields: [described(schema)] };
    if (depth === 'list' && isQuery && style === 'form') return { fields: [described(schema)], isJoined: true };

    const object = source.follow(schema, where);
    const properties = Object.entries(objectOf(object.properties));
    const isFlat = properties.length > 0 && properties.every(([, item]) => depthOf(item, source) !== 'nested');
    if (isQuery && isFlat && (style === 'deepObject' || isRepeated)) {
      const fields = properties.map(([member, item]) => ({
        name: style === 'deepObject' ? `${name}[${member}]` : member,
        schema: item,
        required: required && listOf(object.required).includes(member),
      }));
      return { fields };
    }
  }
  source.omit('The client cannot write a parameter of this style or structure, so it takes the finished text.', where);
  return { fields: [described(TEXT)] };
}

/** How much structure the values of a schema have, at most. */
export function depthOf(given: unknown, source: Source, isItem = false): 'scalar' | 'list' | 'nested' {
  const reached = new Set([objectOf(given)]);
  let depth: 'scalar' | 'list' = 'scalar';
  for (const schema of reached) {
    const types = typesOf(schema);
    if (types.includes('object')) return 'nested';
    if (types.includes('array')) {
      if (isItem || depthOf(schema.items, source, true) !== 'scalar') return 'nested';
      depth = 'list';
    }
    const parts = [schema.allOf, schema.anyOf, schema.oneOf].flatMap(listOf);
    if (typeof schema.$ref === 'string') parts.push(source.find(schema.$ref));
    for (const part of parts) reached.add(objectOf(part));
  }
  return depth;
}
