import type { Contract, Endpoint, Problems } from '@tenon/core';
import { endpointOf, handlerRuleOf } from '@tenon/core/support';

/** A contract, or something that serves one, such as the result of `implement`. */
export type DocumentSource =
  | Contract
  | {
      /** The endpoints to describe. */
      readonly contract: Contract;
      /** Access decorators on these count as rules of their endpoints. */
      readonly handlers?: object;
    };

export const labelOf = ({ contract, name }: Endpoint): string => `${contract.name}.${name}`;

export const needsCaller = ({ access }: Endpoint): boolean =>
  access !== undefined && access !== 'permitAll' && access !== 'denyAll';

export function endpointsOf(sources: readonly DocumentSource[], problems: Problems): Endpoint[] {
  return [...new Set(sources)].flatMap((source, index) => {
    const { contract = source, handlers } = Object(source);
    if (typeof contract?.name !== 'string' || !contract.endpoints) {
      const message = 'It is neither a contract nor an object with a "contract". Pass the result of contract().';
      problems.add({ code: 'TENON_OPENAPI_BAD_SOURCE', where: `item ${index + 1} of the list`, message });
      return [];
    }
    return Object.keys(contract.endpoints).flatMap(
      (name) => problems.attempt(`${contract.name}.${name}`, () => guardedEndpointOf(contract, name, handlers)) ?? [],
    );
  });
}

function guardedEndpointOf(contract: Contract, name: string, handlers: object | undefined): Endpoint {
  const endpoint = endpointOf(contract, name);
  const { access = 'permitAll' } = endpoint;
  if (!handlers || (access !== 'permitAll' && access !== 'authenticated')) return endpoint;
  // A decorator on the handler may ask for more than the contract does.
  const rule = handlerRuleOf(handlers, name) ?? 'permitAll';
  if (rule === 'permitAll') return endpoint;
  // Together, these two answer 401 without a caller and 403 with any, as an empty list of roles does.
  return { ...endpoint, access: access === 'authenticated' && rule === 'denyAll' ? { roles: [] } : rule };
}

/**
 * The default operation ids: the endpoint's name, or `<contract>_<name>` where that is not unique, with a number if
 * even that is taken.
 */
export function defaultIdsOf(endpoints: readonly Endpoint[], explicit: readonly string[]): Map<Endpoint, string> {
  const counts = new Map<string, number>();
  for (const name of [...explicit, ...endpoints.map(({ name }) => name)]) counts.set(name, (counts.get(name) ?? 0) + 1);
  const taken = new Set(explicit);
  const ids = new Map<Endpoint, string>();
  for (const endpoint of endpoints) {
    const wanted = counts.get(endpoint.name) === 1 ? endpoint.name : `${endpoint.contract.name}_${endpoint.name}`;
    let id = wanted;
    for (let number = 2; taken.has(id); number++) id = `${wanted}_${number}`;
    taken.add(id);
    ids.set(endpoint, id);
  }
  return ids;
}
