import { RESERVED_NAMES } from '../reserved-names.js';
import { requestOf, responsesOf } from './content.js';
import { type Json, listOf, objectOf, type Source, shownAs, stringOf } from './document.js';
import { parametersOf, type Scope } from './parameters.js';
import type { Translator } from './schemas.js';
import { braces, camelCase, key, members, Names, optionalLiteral, quote } from './text.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
/** What a client has besides its endpoints, or must not have. */
const RESERVED = [...RESERVED_NAMES, ...Object.getOwnPropertyNames(Object.prototype)];

export interface Operation {
  readonly path: string;
  readonly method: string;
  /** With the parameters and servers of its path. */
  readonly fields: Json;
}

export function operationsOf(source: Source): Operation[] {
  const paths = Object.entries(objectOf(source.root.paths)).filter(([path]) => !path.startsWith('x-'));
  return paths.flatMap(([path, given]) => {
    const item = source.follow(given, path);
    return METHODS.filter((method) => item[method]).map((method) => {
      const own = objectOf(item[method]);
      const parameters = [...listOf(item.parameters), ...listOf(own.parameters)];
      return { path, method: method.toUpperCase(), fields: { servers: item.servers, ...own, parameters } };
    });
  });
}

/** The endpoints of the contract, each as `name: { ... }`. */
export function endpointsOf(operations: readonly Operation[], source: Source, translator: Translator): string[] {
  const names = new Names(RESERVED);
  return operations.flatMap((operation) => {
    const { path, method, fields } = operation;
    const scope = { source, translator, where: `${method} ${path}` };
    const template = templateOf(path, scope);
    if (!template) return [];
    const id = stringOf(fields.operationId) ?? `${method.toLowerCase()} ${path.replaceAll('{', ' by ')}`;
    const wanted = /^[a-z]\w*$/.test(id) ? id : camelCase(id, 'Call');
    const name = names.claim(wanted);
    if (name !== wanted) source.omit('A name is taken, so the endpoint has another.', `${scope.where}: ${name}`);
    noteOmissions(fields, scope);

    const tags = listOf(fields.tags).map(shownAs);
    const definition = members([
      ['method', quote(method)],
      ['path', quote(template.path)],
      ['summary', optionalLiteral(stringOf(fields.summary))],
      ['description', optionalLiteral(stringOf(fields.description))],
      ['tags', optionalLiteral(tags.length > 0 ? tags : undefined)],
      ['deprecated', fields.deprecated === true ? 'true' : undefined],
      ...parametersOf(listOf(fields.parameters), template.variables, scope),
      ...requestOf(fields.requestBody, scope),
      ...responsesOf(fields.responses, scope),
    ]);
    return `${key(name)}: ${braces(definition)}`;
  });
}

/** The path with variable names that a template allows. `undefined` if it can be no template. */
function templateOf(
  given: string,
  { source, where }: Scope,
): { path: string; variables: Map<string, string> } | undefined {
  const found = [...given.matchAll(/\{([^{}]+)\}/g)].map(([, name]) => String(name));
  if (/[{}?#]/.test(given.replace(/\{[^{}]+\}/g, '')) || new Set(found).size < found.length) {
    source.omit(
      'A path has a query, a fragment, a stray brace or a variable twice, so the operation is left out.',
      where,
    );
    return undefined;
  }
  if (/.\/$/s.test(given)) source.omit('A contract drops the slash at the end of a path.', where);
  const names = new Names(['__proto__']);
  const variables = new Map(
    found.map((name) => [name, names.claim(/^\w[\w.-]*$/.test(name) ? name : camelCase(name, 'Value'))]),
  );
  return { path: given.replace(/\{([^{}]+)\}/g, (_, name) => `{${variables.get(name)}}`), variables };
}

function noteOmissions(fields: Json, { source, where }: Scope): void {
  if (listOf(fields.servers).length > 0)
    source.omit('An operation has servers of its own, but uses the base URL.', where);
  if (Object.keys(objectOf(fields.callbacks)).length > 0) source.omit('Callbacks are left out.', where);
  for (const requirement of listOf(fields.security ?? source.root.security)) {
    for (const scheme of Object.keys(objectOf(requirement))) {
      source.omit('A contract holds no credentials. Send those of this security scheme with each call.', scheme);
    }
  }
}
