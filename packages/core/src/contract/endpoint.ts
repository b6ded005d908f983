import { TenonError } from '../errors.js';
import { requireKnownOptions } from '../options.js';
import { type AccessRule, declaredRuleOf } from './access.js';
import type { Contract, EndpointDefinition } from './contract.js';
import type { Encoding, Encodings } from './encoding.js';
import { joinPaths, parseTemplate, type TemplatePart } from './template.js';
import { isValidationResponse, withValidationResponse } from './validation-response.js';

/** An endpoint as filters and modules see it, with the path and options of its contract applied. */
export interface Endpoint extends Omit<EndpointDefinition, 'roles'> {
  readonly contract: Contract;
  readonly name: string;
  /** The whole path template, which begins with the contract's path. */
  readonly path: string;
  /** The template, split into literal text and variables. */
  readonly parts: readonly TemplatePart[];
  /** The path without its variables' patterns, as documents, metrics and spans show it. */
  readonly route: string;
}

const badEndpoint = (message: string): TenonError => new TenonError('TENON_BAD_ENDPOINT', message);

const SHARED = [
  ...['roles', 'access', 'credentials', 'consumes', 'produces', 'tags', 'alwaysEncode', 'trailingSlash'],
  ...['description', 'server', 'client', 'openapi'],
];
const OF_ENDPOINTS = [
  ...['method', 'path', 'params', 'query', 'commaSeparated', 'encoding', 'headers', 'cookies', 'body'],
  ...['response', 'status', 'responses', 'summary', 'deprecated', 'idempotent', ...SHARED],
];

/** In plain JavaScript, a misspelt `role` would leave the endpoint open. */
function requireKnownMembers(holder: string, members: object, known: readonly string[]): void {
  const ours = Object.fromEntries(Object.entries(members).filter(([name]) => !name.startsWith('x-')));
  requireKnownOptions(ours, known, (message) => badEndpoint(`In the ${holder}, ${message}`));
}

function requireKnownEncodings(encodings: Encodings = {}): void {
  requireKnownMembers('encoding', encodings, ['params', 'query', 'body']);
  for (const [place, named] of Object.entries(encodings)) {
    const members = ['style', 'allowReserved', 'contentType', ...(place === 'params' ? [] : ['explode'])];
    const styles = place === 'params' ? ['simple'] : ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'];
    for (const [name, encoding] of Object.entries<Encoding>(named ?? {})) {
      const holder = `encoding of "${name}"`;
      requireKnownMembers(holder, encoding, members);
      if (encoding.style && (encoding.contentType || !styles.includes(encoding.style))) {
        throw badEndpoint(`The ${holder} takes either a contentType or one of the styles ${styles.join(', ')}.`);
      }
    }
  }
}

function requireSoundCredentials(credentials: unknown, access: AccessRule = 'permitAll'): void {
  if (credentials === undefined || credentials === 'verify') return;
  if (credentials !== 'ignore') throw badEndpoint('"credentials" must be "verify" or "ignore".');
  if (access === 'permitAll' || access === 'denyAll') return;
  const fix = `Give the endpoint credentials: 'verify', or open it with access: 'permitAll' or @PermitAll().`;
  throw badEndpoint(`It ignores credentials, but its access rule needs a caller, so nobody could call it. ${fix}`);
}

function requireSoundValidationResponse({ validationResponse }: Contract, { responses }: EndpointDefinition): void {
  if (validationResponse === undefined) return;
  if (!isValidationResponse(validationResponse)) {
    throw badEndpoint(
      'In the contract, "validationResponse" must be what validationResponse(status, body, map) gives.',
    );
  }
  const { status, body } = validationResponse;
  if ((responses?.[status]?.body ?? body) === body) return;
  const fix = 'Use one schema for both, or another status.';
  throw badEndpoint(`"responses.${status}" has another body than the contract's "validationResponse". ${fix}`);
}

/** @throws {TenonError} for an unknown option, a malformed template, method or access rule, or one that cannot be met. */
export function endpointOf(contract: Contract, name: string): Endpoint {
  const definition = contract.endpoints[name];
  if (typeof definition?.method !== 'string' || !/^[\w!#$%&'*+.^`|~-]+$/.test(definition.method)) {
    throw badEndpoint('An endpoint needs exactly one HTTP method, such as "GET".');
  }
  const { name: _name, path: _path, endpoints: _endpoints, ...options } = contract;
  requireKnownMembers('contract', options, [...SHARED, 'validationResponse']);
  requireKnownMembers('endpoint', definition, OF_ENDPOINTS);
  requireSoundValidationResponse(contract, definition);
  const {
    roles: _,
    consumes = contract.consumes,
    produces = contract.produces,
    credentials = contract.credentials,
    tags = contract.tags,
    trailingSlash = contract.trailingSlash,
    ...rest
  } = withValidationResponse(definition, contract.validationResponse);
  requireKnownEncodings(definition.encoding);
  const joined = joinPaths(contract.path, definition.path ?? '');
  const path = trailingSlash && joined !== '/' ? `${joined}/` : joined;
  const parts = parseTemplate(path);
  const route = parts.map((part) => (typeof part === 'string' ? part : `{${part.name}}`)).join('');
  const access = declaredRuleOf(definition, badEndpoint) ?? declaredRuleOf(contract, badEndpoint);
  requireSoundCredentials(credentials, access);
  return { ...rest, contract, name, path, parts, route, access, credentials, consumes, produces, tags, trailingSlash };
}
