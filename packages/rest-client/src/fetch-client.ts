import {
  type Contract,
  type Endpoint,
  type EndpointDefinition,
  Problems,
  type TemplatePart,
  TenonError,
  type WithAsyncDispose,
} from '@tenon/core';
import {
  currentRequestWatcher,
  joinPaths,
  requireKnownOptions,
  untilAborted,
  withAsyncDispose,
} from '@tenon/core/support';
import { type Address, addressOf } from './address.js';
import { entryOf } from './call.js';
import { CONTRACT_MEMBERS, checkEndpoint } from './client-members.js';
import { badOption, operationOf } from './errors.js';
import { exchangeOf } from './exchange.js';
import { Lifetime } from './lifetime.js';
import { MULTIPART_TYPE } from './media-type.js';
import { type ClientSettings, type CommonOptions, QUERY_STYLES, type QueryStyle } from './options.js';
import type { Hooks } from './providers/hooks.js';
import { headerRulesOf } from './request/declared-headers.js';
import { withIdempotencyKey } from './request/idempotency-key.js';
import { plainText } from './request/text.js';
import { decode } from './response/decode.js';
import type { Scope } from './scope.js';
import { streamCall } from './stream-call.js';
import { streamKindOf } from './stream-kind.js';
import { type Fetch, fetchTransport } from './transport/fetch/transport.js';
import type { Client as AnyClient, CallInput, NoContracts } from './types.js';

export interface ClientOptions extends CommonOptions {
  /** An absolute `http` or `https` URL, whose path is kept. In a page it may be a path, such as `/api`. */
  readonly baseUrl?: string | URL;
  /** Gets each request as one `Request`. The default is the global `fetch`. */
  readonly fetch?: Fetch;
  /** Milliseconds to wait for the headers and for each piece of the body, or 0 for no limit. The default is 30000. */
  readonly readTimeout?: number;
  /** In bytes, after decompression. The default is 16 MiB. */
  readonly maxResponseSize?: number;
}

/** A function for each endpoint of a contract, as in `Client<typeof Books>`. */
export type Client<C extends Contract> = AnyClient<C, NoContracts, Uint8Array>;

/** Those of the settings table, which reads keys and text and would be a good part of a page's download. */
const DEFAULTS: ClientSettings & { readonly fetch: Fetch } = {
  // The global one is looked up for each call, since tests replace it.
  fetch: (request) => fetch(request),
  readTimeout: 30_000,
  maxResponseSize: 2 ** 24,
  queryParamStyle: 'MULTI_PAIRS',
  followRedirects: false,
  disableDefaultMapper: false,
};

const HOOKS: Hooks = {
  toText: plainText,
  // `Response.formData()` would lose the headers of the parts, and read bytes without a file name as text.
  receive: (response) =>
    decode(
      response,
      (essence, as) =>
        essence === MULTIPART_TYPE &&
        as(response.bytes, `The body cannot be read as ${essence}: fetch cannot give its parts.`),
    ),
};

/**
 * Makes a client that sends by `fetch`, and so runs in a browser. Its calls report every failure by rejecting.
 *
 * @throws {StartupError} with all that is wrong in the contract and the options, and all that only Node's client does.
 * @example
 * const books = createClient(Books, { baseUrl: '/api' });
 * const book = await books.find({ params: { id: 7 } });
 */
export function createClient<C extends Contract>(
  contract: C,
  options: ClientOptions = {},
): WithAsyncDispose<Client<C>> {
  const { name, client = {} } = contract;
  const problems = new Problems();
  const refuse = (message: string): Error => badOption(`In the fetch client, ${message}`);
  problems.attempt(name, () => requireKnownOptions(options, ['baseUrl', 'headers', ...Object.keys(DEFAULTS)], refuse));
  problems.attempt(`${name}, member "client"`, () => requireKnownOptions(client, CONTRACT_MEMBERS, refuse));

  const settings = Object.fromEntries(
    Object.entries(DEFAULTS).map(([option, usual]) => {
      const value: unknown = Reflect.get(Object(options), option) ?? usual;
      const fault = faultOf(value, typeof usual);
      if (fault) problems.addError(`${name}, option "${option}"`, badOption(`It must be ${fault}.`));
      return [option, value];
    }),
  ) as unknown as typeof DEFAULTS;
  const page = (globalThis as { location?: { href: string } }).location?.href;
  const address = problems.attempt(`${name}, option "baseUrl"`, () =>
    onlyAddressOf(options.baseUrl ?? client.baseUrl, page),
  );
  const scope: Scope = {
    settings,
    page,
    transport: fetchTransport(settings.fetch, settings),
    headerRules: headerRulesOf(contract, options.headers, problems),
    nextAddress: () => address as Address,
    hooks: () => HOOKS,
    validate: (schema, value) => schema['~standard'].validate(value),
  };

  const lifetime = new Lifetime();
  const calls = Object.keys(contract.endpoints).map((method) => [
    method,
    problems.attempt(`${name}.${method}`, () => callOf(contract, method, scope, lifetime)),
  ]);
  problems.throwIfAny(`the client "${name}"`);
  return withAsyncDispose({ ...Object.fromEntries(calls), close: () => lifetime.close() });
}

/** What the value should have been, if it is not that. */
function faultOf(value: unknown, type: string): string | false {
  if (type === 'string') return !QUERY_STYLES.includes(value as QueryStyle) && `one of ${QUERY_STYLES.join(', ')}`;
  if (typeof value !== type) return `a ${type}`;
  return type === 'number' && !(Number(value) >= 0) && '0 or more';
}

function onlyAddressOf(baseUrl: unknown, page: string | undefined): Address {
  if (baseUrl === undefined) throw new TenonError('TENON_CLIENT_NO_URL', 'It must be an absolute http or https URL.');
  if (String(baseUrl).includes(',')) throw badOption('The fetch client takes one address.');
  return addressOf(baseUrl, (fault) => badOption(`It ${fault}`), page);
}

/** Core's `parseTemplate` without the patterns, which only a server matches, and with one message for all faults. */
function partsOf(path: string): TemplatePart[] {
  return path.split(/\{\s*(\w[\w.-]*)\s*(?::(?:\\.|[^\\{}]|\{[^}]*\})+)?\}/).map((text, index) => {
    if (/[{}]/.test(text)) throw new TenonError('TENON_BAD_TEMPLATE', `The path "${path}" has a malformed variable.`);
    return index % 2 ? ({ name: text } as TemplatePart) : text;
  });
}

/** Core's `endpointOf` without the access rules and the checks of members, which are the server's and the compiler's. */
function endpointOf(contract: Contract, name: string): Endpoint {
  const definition = contract.endpoints[name] as EndpointDefinition;
  const {
    consumes = contract.consumes,
    produces = contract.produces,
    trailingSlash = contract.trailingSlash,
  } = definition;
  const joined = joinPaths(contract.path, definition.path ?? '');
  const path = trailingSlash && joined !== '/' ? `${joined}/` : joined;
  return {
    ...definition,
    contract,
    name,
    path,
    route: path,
    parts: partsOf(path),
    consumes,
    produces,
    trailingSlash,
  };
}

function callOf(contract: Contract, method: string, scope: Scope, lifetime: Lifetime): unknown {
  const endpoint = endpointOf(contract, method);
  checkEndpoint(endpoint);
  const operation = operationOf(endpoint);
  const kind = streamKindOf(endpoint);
  const exchange = exchangeOf(endpoint, kind, scope);
  const call = withIdempotencyKey(endpoint, (input = {}) => {
    // An attempt that its policy has given up must send nothing more. A browser has no policies.
    const ofPolicy = currentRequestWatcher()?.signal;
    const signal = ofPolicy && input.signal ? AbortSignal.any([ofPolicy, input.signal]) : (ofPolicy ?? input.signal);
    signal?.throwIfAborted();
    const result = exchange(input, { signal });
    // Users' functions may ignore an abort, and the caller does not wait for them.
    return signal ? untilAborted(result, signal) : result;
  });
  if (!kind) return entryOf(operation, call, lifetime);
  return (input?: CallInput) => streamCall(operation, kind, lifetime)(call, input);
}
