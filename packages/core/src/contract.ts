import { type AccessRule, declaredRuleOf } from './access.js';
import { TenonError } from './errors.js';
import { requireKnownOptions } from './options.js';
import type { Schema } from './schema.js';
import { joinPaths, parseTemplate, type TemplatePart } from './template.js';

/** What a contract sets for all its endpoints, and an endpoint can replace. Another package's own begins with `x-`. */
export interface SharedOptions {
  /** The caller needs one of these roles. Short for `access: { roles }`. */
  readonly roles?: readonly string[];
  readonly access?: AccessRule;
  readonly consumes?: readonly string[];
  readonly produces?: readonly string[];
  readonly tags?: readonly string[];
}

export interface ContractOptions extends SharedOptions {
  readonly description?: string;
}

export interface EndpointOptions extends SharedOptions {
  readonly params?: Schema;
  readonly query?: Schema;
  /** The list parameters of the query that travel as `k=a,b`, and not as `k=a&k=b`. */
  readonly commaSeparated?: readonly string[];
  readonly headers?: Schema;
  readonly cookies?: Schema;
  readonly body?: Schema;
  /** For an endpoint that produces `text/event-stream`, the data of one event. */
  readonly response?: Schema;
  /** The status of a success. By default it is 200, or 204 without a result. */
  readonly status?: number;
  /** Other answers, by status. */
  readonly responses?: Readonly<Record<number, { readonly description?: string; readonly body?: Schema }>>;
  readonly summary?: string;
  readonly description?: string;
  readonly deprecated?: boolean;
}

export interface EndpointDefinition extends EndpointOptions {
  readonly method: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS' | (string & {});
  /** A template below the contract's path. */
  readonly path?: string;
}

export type EndpointDefinitions = Readonly<Record<string, EndpointDefinition>>;

/** Plain data that describes endpoints. The server, the client and the OpenAPI document all read it. */
export interface Contract<Endpoints extends EndpointDefinitions = EndpointDefinitions, Path extends string = string>
  extends ContractOptions {
  readonly name: string;
  readonly path: Path;
  readonly endpoints: Endpoints;
}

export function contract<const Path extends string, const Endpoints extends EndpointDefinitions>(
  name: string,
  path: Path,
  // A misspelt `role` would otherwise compile, and leave the endpoint open.
  endpoints: Endpoints & {
    [Name in keyof Endpoints]: Record<Exclude<keyof Endpoints[Name], keyof EndpointDefinition>, never>;
  },
  options: ContractOptions = {},
): Contract<Endpoints, Path> {
  return { ...options, name, path, endpoints };
}

/** An endpoint with its contract's path and options applied. */
export interface Endpoint extends Omit<EndpointDefinition, 'roles'> {
  readonly contract: Contract;
  readonly name: string;
  /** The whole template, and its parts. */
  readonly path: string;
  readonly parts: readonly TemplatePart[];
  /** The path without its variables' patterns, as documents, metrics and spans show it. */
  readonly route: string;
}

const badEndpoint = (message: string): TenonError => new TenonError('TENON_BAD_ENDPOINT', message);

const SHARED = ['roles', 'access', 'consumes', 'produces', 'tags', 'description', 'server', 'client', 'openapi'];
const OF_ENDPOINTS = [
  ...['method', 'path', 'params', 'query', 'commaSeparated', 'headers', 'cookies', 'body'],
  ...['response', 'status', 'responses', 'summary', 'deprecated', ...SHARED],
];

/** In plain JavaScript, a misspelt `role` would leave the endpoint open. */
function requireKnownMembers(holder: string, members: object, known: readonly string[]): void {
  const ours = Object.fromEntries(Object.entries(members).filter(([name]) => !name.startsWith('x-')));
  requireKnownOptions(ours, known, (message) => badEndpoint(`In the ${holder}, ${message}`));
}

/** @throws {TenonError} for an unknown option, or a malformed template, method or access rule. */
export function endpointOf(contract: Contract, name: string): Endpoint {
  const definition = contract.endpoints[name];
  if (typeof definition?.method !== 'string' || !/^[\w!#$%&'*+.^`|~-]+$/.test(definition.method)) {
    throw badEndpoint('An endpoint needs exactly one HTTP method, such as "GET".');
  }
  const { name: _name, path: _path, endpoints: _endpoints, ...options } = contract;
  requireKnownMembers('contract', options, SHARED);
  requireKnownMembers('endpoint', definition, OF_ENDPOINTS);
  const {
    roles: _,
    consumes = contract.consumes,
    produces = contract.produces,
    tags = contract.tags,
    ...rest
  } = definition;
  const path = joinPaths(contract.path, definition.path ?? '');
  const parts = parseTemplate(path);
  const route = parts.map((part) => (typeof part === 'string' ? part : `{${part.name}}`)).join('');
  const access = declaredRuleOf(definition, badEndpoint) ?? declaredRuleOf(contract, badEndpoint);
  return { ...rest, contract, name, path, parts, route, access, consumes, produces, tags };
}
