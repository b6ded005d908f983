import type { Encoding } from '@tenon/core';
import { RESERVED_NAMES } from '../reserved-names.js';
import type { Source } from './document.js';
import { type Json, listOf, objectOf, shownAs, stringOf } from './json.js';
import { parametersOf } from './parameters.js';
import { requestBodyOf } from './request-body.js';
import { responsesOf } from './responses.js';
import type { Translator } from './schemas.js';
import type { Scope } from './scope.js';
import { braces, camelCase, key, members, Names, optionalLiteral, quote } from './text.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];
/** What a client has besides its endpoints, or must not have. */
const RESERVED = [...RESERVED_NAMES, ...Object.getOwnPropertyNames(Object.prototype)];

export interface Operation {
  readonly path: string;
  readonly method: string;
  /** With the parameters and servers of its path. */
  readonly fields: Json;
}

/** One for what is sent, and one for what is received. */
export type Translators = Readonly<Record<'requests' | 'responses', Translator>>;

export function operationsOf(source: Source): Operation[] {
  const paths = Object.entries(source.follow(source.root.paths, 'paths')).filter(([path]) => !path.startsWith('x-'));
  return paths.flatMap(([path, given]) => {
    const item = source.follow(given, path);
    const listed = [
      ...METHODS.filter((method) => item[method]).map((method) => [method.toUpperCase(), item[method]] as const),
      ...Object.entries(objectOf(item.additionalOperations)),
    ];
    return listed.flatMap(([method, operation]) => {
      const where = `${method} ${path}`;
      if (!/^[A-Z][A-Z\d_-]*$/.test(method)) {
        source.omit('The client sends methods in capitals, so this one of "additionalOperations" is left out.', where);
        return [];
      }
      const own = source.follow(operation, where);
      if (objectOf(operation).$ref && Object.keys(own).length === 0) return [];
      const parameters = [item, own].flatMap((holder) => parameterListOf(holder.parameters, source, where));
      return { path, method, fields: { servers: item.servers, ...own, parameters } };
    });
  });
}

/** Documents in several files also refer to whole lists. */
function parameterListOf(given: unknown, source: Source, where: string): unknown[] {
  const ref = stringOf(objectOf(given).$ref);
  if (ref && source.find(ref) === undefined) source.omitReference(ref, where);
  return listOf(ref ? source.find(ref) : given);
}

/** The endpoints of the contract, each as `name: { ... }`. */
export function endpointsOf(operations: readonly Operation[], source: Source, translators: Translators): string[] {
  const names = new Names(RESERVED);
  return operations.flatMap((operation) => {
    const { path, method, fields } = operation;
    const scope = { source, translator: translators.requests, where: `${method} ${path}` };
    // A fragment is never sent. Documents add one to have two operations for a path and method.
    const sent = path.replace(/#[^{}]*$/, '');
    const template = templateOf(sent, scope);
    if (!template) return [];
    const id = stringOf(fields.operationId) ?? `${method.toLowerCase()} ${path.replaceAll('{', ' by ')}`;
    const wanted = /^[a-z]\w*$/.test(id) ? id : camelCase(id, 'Call');
    const name = names.claim(wanted);
    if (name !== wanted) source.omit('A name is taken, so the endpoint has another.', `${scope.where}: ${name}`);
    noteOmissions(fields, scope);

    const tags = listOf(fields.tags).map(shownAs);
    const parameters = parametersOf(listOf(fields.parameters), template.variables, scope);
    const body = requestBodyOf(fields.requestBody, scope);
    const prefixed = template.path.replace(
      /\{(.+?)\}/g,
      (whole, name) => (parameters.prefixes.get(name) ?? '') + whole,
    );
    const definition = members([
      ['method', quote(method)],
      ['path', quote(prefixed)],
      ['trailingSlash', sent.endsWith('/') ? 'true' : undefined],
      ['summary', optionalLiteral(stringOf(fields.summary))],
      ['description', optionalLiteral(stringOf(fields.description))],
      ['tags', optionalLiteral(tags.length > 0 ? tags : undefined)],
      ['deprecated', fields.deprecated === true ? 'true' : undefined],
      ...parameters.members,
      ...body.members,
      ['encoding', encodingCode({ ...parameters.encodings, body: body.encodings })],
      ...responsesOf(fields.responses, { ...scope, translator: translators.responses }),
    ]);
    return `${key(name)}: ${braces(definition)}`;
  });
}

function encodingCode(places: Readonly<Record<string, ReadonlyMap<string, Encoding>>>): string | undefined {
  const used = Object.entries(places).filter(([, named]) => named.size > 0);
  const encoding = Object.fromEntries(used.map(([place, named]) => [place, Object.fromEntries(named)]));
  return optionalLiteral(used.length > 0 ? encoding : undefined);
}

/** The path with variable names that a template allows. `undefined` if it can be no template. */
function templateOf(
  given: string,
  { source, where }: Scope,
): { path: string; variables: Map<string, string> } | undefined {
  const found = [...given.matchAll(/\{([^{}]+)\}/g)].map(([, name]) => String(name));
  if (/[{}?#]/.test(given.replace(/\{[^{}]+\}/g, '')) || new Set(found).size < found.length) {
    source.omit('A path has a query, a stray brace or a variable twice, so the operation is left out.', where);
    return undefined;
  }
  if (/^\/\/|\/\/$/.test(given)) source.omit('Doubled slashes at the start or end of a path are sent as one.', where);
  const names = new Names(['__proto__']);
  const variables = new Map(
    found.map((name) => [name, names.claim(/^\w[\w.-]*$/.test(name) ? name : camelCase(name, 'Value'))]),
  );
  return { path: given.replace(/\{([^{}]+)\}/g, (_, name) => `{${variables.get(name)}}`), variables };
}

function noteOmissions(fields: Json, { source, where }: Scope): void {
  const servers = listOf(fields.servers).map((server) => shownAs(objectOf(server).url));
  if (servers.length > 0) {
    const reason = 'An operation has servers of its own, but uses the base URL. Pass one as "baseUrl" with each call.';
    source.omit(reason, `${where}: ${servers.join(', ')}`);
  }
  if (Object.keys(objectOf(fields.callbacks)).length > 0) source.omit('Callbacks are left out.', where);
  for (const requirement of listOf(fields.security ?? source.root.security)) {
    for (const scheme of Object.keys(objectOf(requirement))) {
      source.omit('A contract holds no credentials. Send those of this security scheme with each call.', scheme);
    }
  }
}
