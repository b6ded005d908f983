import { type App, ClientFilters, type Contract, interceptAs, type Problems, type WithAsyncDispose } from '@tenon/core';
import { endpointOf, joinPaths, parseTemplate, validateInput, withAsyncDispose } from '@tenon/core/support';
import type { Address } from './address.js';
import { Addresses } from './addresses.js';
import { type Build, startBuild } from './build.js';
import { entryOf } from './call.js';
import { attemptOf, streamInContext, withSignalInContext } from './call-context.js';
import { CONTRACT_MEMBERS, checkEndpoint } from './client-members.js';
import { badOption, operationOf } from './errors.js';
import { exchangeOf } from './exchange.js';
import { Lifetime } from './lifetime.js';
import type { ClientOptions } from './node-options.js';
import { tokensOf } from './oauth2/tokens.js';
import { checkMembers } from './options.js';
import { collectProviders } from './providers/collect.js';
import { isStream } from './request/body.js';
import { headerRulesOf, nestedRulesOf } from './request/declared-headers.js';
import { withInbound } from './request/inbound.js';
import { checkParams } from './request/path-check.js';
import { RESERVED_NAMES } from './reserved-names.js';
import type { Scope } from './scope.js';
import { OPTION_NAMES, settingsOf } from './settings.js';
import { streamCall } from './stream-call.js';
import { streamKindOf } from './stream-kind.js';
import { proxiesOf } from './transport/undici/proxies.js';
import { tlsOf } from './transport/undici/tls.js';
import { UndiciTransport } from './transport/undici/transport.js';
import type { Client, Contracts, NoContracts } from './types.js';
import { watch, withLastingKey } from './watching.js';

/** A nested contract differs from its parent in its header rules, its hooks and `inherited` alone. */
interface NodeScope extends Scope {
  readonly app: App | undefined;
  readonly problems: Problems;
  readonly transport: UndiciTransport;
  readonly lifetime: Lifetime;
  /** The path variables of the parent contract. */
  readonly inherited: readonly string[];
}

/**
 * Makes a client that reads no configuration. Its calls report every failure by rejecting. Close it with `close()` or
 * `await using`.
 *
 * @throws {StartupError} with all that is wrong in the contract and the options.
 * @example
 * const employees = createClient(Employees, { baseUrl: 'http://127.0.0.1:8081' });
 * const employee = await employees.find({ params: { id: 7 } });
 */
export function createClient<C extends Contract, Nested extends Contracts = NoContracts>(
  contract: C,
  options?: ClientOptions<NoInfer<C>, Nested>,
): WithAsyncDispose<Client<C, Nested>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createClient<C extends Contract, Nested extends Contracts = NoContracts>(
  contract: C,
  options?: ClientOptions<NoInfer<C>, Nested>,
): Client<C, Nested>;
export function createClient<C extends Contract, Nested extends Contracts = NoContracts>(
  contract: C,
  options?: ClientOptions<NoInfer<C>, Nested>,
): WithAsyncDispose<Client<C, Nested>> {
  return withAsyncDispose(buildClient(startBuild(contract, options ?? {})) as Client<C, Nested>);
}

export function buildClient(build: Build): { close(): Promise<void> } {
  const { name, contract, options, app, problems } = build;
  problems.attempt(`${name}, options`, () => checkMembers(options, OPTION_NAMES));
  const settings = settingsOf(build);
  const addresses = new Addresses(build);
  const network = { settings, addresses, tls: tlsOf(build), proxies: proxiesOf(settings, problems) };
  const tokens = tokensOf(build, network);
  const transport = new UndiciTransport(network, app?.all(ClientFilters) ?? [], tokens?.holder);
  const lifetime = new Lifetime(async () => {
    unwatch?.();
    await Promise.all([transport.destroy(), tokens?.close()]);
  });
  // Otherwise a call would have the caller's rights or the client's, as it pleased the caller.
  const propagated = settings.propagated.filter((header) => !tokens || header !== 'authorization');

  function scopeOf(contracts: readonly [Contract, ...Contract[]], inherited: readonly string[]): NodeScope {
    const hooks = collectProviders(contracts, build);
    const propagates = Object.assign({}, ...contracts.map(({ client }) => client)).propagateHeaders;
    const [, child] = contracts;
    const rules = headerRulesOf(contract, options.headers, problems);
    const headerRules = withInbound(
      child ? nestedRulesOf(rules, child, problems) : rules,
      propagates ? propagated : [],
    );
    const nextAddress = (): Address => addresses.next();
    return {
      app,
      problems,
      settings,
      nextAddress,
      transport,
      lifetime,
      hooks,
      headerRules,
      inherited,
      validate: validateInput,
      watch,
    };
  }

  const interceptors = new Map(Object.entries(options.interceptors ?? {}));
  const nested = Object.entries(options.nested ?? {}).map(([member, child]) => [
    member,
    problems.attempt(`${name}.${member}`, () => {
      if (!child?.endpoints || RESERVED_NAMES.includes(member) || Object.hasOwn(contract.endpoints, member)) {
        throw badOption('Each member of "nested" must be a contract, under a name that the client does not have yet.');
      }
      const listed = new Map(Object.entries(interceptors.get(member) ?? {}));
      interceptors.delete(member);
      const inherited = parseTemplate(contract.path).flatMap((part) => (typeof part === 'string' ? [] : part.name));
      return callsOf(below(contract, child), listed, scopeOf([contract, child], inherited));
    }),
  ]);
  const calls = callsOf(contract, interceptors, scopeOf([contract], []));
  problems.throwIfAny(`the client "${name}"`);
  const unwatch = addresses.watch();
  // A client that is made alone is often never closed, and a timer of its own would outlive the test that made it.
  if (app) transport.loadSoon();
  else void transport.load();
  return { ...calls, ...Object.fromEntries(nested), close: () => lifetime.close() };
}

function below(parent: Contract, child: Contract): Contract {
  const { consumes = parent.consumes, produces = parent.produces, trailingSlash = parent.trailingSlash } = child;
  return { ...child, path: joinPaths(parent.path, child.path), consumes, produces, trailingSlash };
}

function callsOf(contract: Contract, interceptors: ReadonlyMap<string, unknown>, scope: NodeScope): object {
  const { problems } = scope;
  const names = Object.keys(contract.endpoints);
  problems.attempt(`${contract.name}, member "client"`, () =>
    checkMembers(contract.client, [...CONTRACT_MEMBERS, 'providers']),
  );
  for (const stray of [...interceptors.keys()].filter((name) => !names.includes(name))) {
    const message = `It has interceptors, but is no endpoint. The endpoints are: ${names.join(', ')}.`;
    problems.addError(`${contract.name}.${stray}`, badOption(message));
  }
  return Object.fromEntries(
    names.map((name) => [
      name,
      problems.attempt(`${contract.name}.${name}`, () => callOf(contract, name, interceptors.get(name) ?? [], scope)),
    ]),
  );
}

function callOf(contract: Contract, method: string, interceptors: unknown, scope: NodeScope): unknown {
  if (!Array.isArray(interceptors)) throw badOption('Its interceptors must be a list, such as [HttpPolicy()].');
  const endpoint = endpointOf(contract, method);
  checkEndpoint(endpoint);
  checkParams(endpoint, scope.inherited);
  const operation = operationOf(endpoint);
  const kind = streamKindOf(endpoint);

  let call = attemptOf(operation, exchangeOf(endpoint, kind, scope));
  if (interceptors.length > 0) {
    const place = { app: scope.app, owner: contract.name, method };
    const intercepted = withSignalInContext(operation, interceptAs(place, call, interceptors));
    call = (input) => {
      // The loading of undici stays out of the time that a `Timeout` allows. An upload must be listened to at once.
      const loading = scope.transport.load();
      return loading && !isStream(input?.body) ? loading.then(() => intercepted(input)) : intercepted(input);
    };
  }
  call = withLastingKey(endpoint, call);
  const { lifetime } = scope;
  return kind ? streamInContext(streamCall(operation, kind, lifetime), call) : entryOf(operation, call, lifetime);
}
