import { ClientFilters, type Contract, interceptAs, TenonError } from '@tenon/core';
import { endpointOf, joinPaths, parseTemplate } from '@tenon/core/support';
import { Addresses } from './addresses.js';
import { type Build, startBuild } from './build.js';
import { attemptOf, entryOf, withSignalInContext } from './call.js';
import { badOption, operationOf } from './errors.js';
import { exchangeOf } from './exchange.js';
import { Lifetime } from './lifetime.js';
import { type ClientOptions, checkMembers } from './options.js';
import { collectProviders } from './providers/collect.js';
import { headerRulesOf } from './request/declared-headers.js';
import { RESERVED_NAMES } from './reserved-names.js';
import type { Scope } from './scope.js';
import { OPTION_NAMES, settingsOf } from './settings.js';
import { streamCall } from './stream-call.js';
import { streamKindOf } from './stream-kind.js';
import { tlsOf } from './transport/tls.js';
import { Transport } from './transport/transport.js';
import type { Client, Contracts, NoContracts } from './types.js';

const CONTRACT_MEMBERS = ['baseUrl', 'configKey', 'headers', 'propagateHeaders', 'headersFactory', 'providers'];
const ENDPOINT_MEMBERS = ['headers', 'raw', 'stream'];

/**
 * Makes a client that reads no configuration. Its calls report every failure by rejecting.
 *
 * @throws {StartupError} with all that is wrong in the contract and the options.
 * @example
 * const employees = createClient(Employees, { baseUrl: 'http://127.0.0.1:8081' });
 * const employee = await employees.find({ params: { id: 7 } });
 */
export function createClient<C extends Contract, Nested extends Contracts = NoContracts>(
  contract: C,
  options?: ClientOptions<NoInfer<C>, Nested>,
): Client<C, Nested> {
  return buildClient(startBuild(contract, options ?? {})) as Client<C, Nested>;
}

export function buildClient(build: Build): { close(): Promise<void> } {
  const { name, contract, options, app, problems } = build;
  problems.attempt(`${name}, options`, () => checkMembers(options, OPTION_NAMES));
  const settings = settingsOf(build);
  const addresses = new Addresses(build);
  const transport = new Transport(settings, tlsOf(build), app?.all(ClientFilters) ?? [], addresses);
  const lifetime = new Lifetime(() => {
    unwatch?.();
    return transport.destroy();
  });

  function scopeOf(contracts: readonly Contract[], inherited: readonly string[]): Scope {
    const providers = collectProviders(contracts, build);
    const headerRules = headerRulesOf(contracts, build, settings);
    return { app, problems, settings, addresses, transport, lifetime, providers, headerRules, inherited };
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
  return { ...calls, ...Object.fromEntries(nested), close: () => lifetime.close() };
}

function below(parent: Contract, child: Contract): Contract {
  const { consumes = parent.consumes, produces = parent.produces } = child;
  return { ...child, path: joinPaths(parent.path, child.path), consumes, produces };
}

function callsOf(contract: Contract, interceptors: ReadonlyMap<string, unknown>, scope: Scope): object {
  const { problems } = scope;
  const names = Object.keys(contract.endpoints);
  problems.attempt(`${contract.name}, member "client"`, () => checkMembers(contract.client, CONTRACT_MEMBERS));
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

function callOf(contract: Contract, method: string, interceptors: unknown, scope: Scope): unknown {
  if (RESERVED_NAMES.includes(method)) {
    throw new TenonError('TENON_BAD_ENDPOINT', `A client cannot have an endpoint called "${method}". Rename it.`);
  }
  if (!Array.isArray(interceptors)) throw badOption('Its interceptors must be a list, such as [Retry()].');
  const endpoint = endpointOf(contract, method);
  checkMembers(endpoint.client, ENDPOINT_MEMBERS);
  const operation = operationOf(endpoint);
  const kind = streamKindOf(endpoint);

  let call = attemptOf(operation, exchangeOf(endpoint, kind, scope));
  if (interceptors.length > 0) {
    const place = { app: scope.app, owner: contract.name, method };
    call = withSignalInContext(operation, interceptAs(place, call, interceptors));
  }
  return kind ? streamCall(operation, kind, call, scope.lifetime) : entryOf(operation, call, scope.lifetime);
}
