import type { AccessRule, Contract } from '@tenon/core';
import { endpointOf, handlerRuleOf } from '@tenon/core/support';

function strictnessOf(rule: AccessRule | undefined): number {
  if (rule === undefined) return 0;
  return typeof rule === 'object' ? 3 : { permitAll: 1, authenticated: 2, denyAll: 4 }[rule];
}

/**
 * Writes the handlers' rules into the endpoints, for readers such as OpenAPI. A rule replaces only one that it
 * implies, so nothing is loosened. Of two lists of roles the contract's is shown, and the server enforces both.
 */
export function withHandlerRules(contract: Contract, handlers: object): Contract {
  const stricter = Object.entries(contract.endpoints).flatMap(([name, definition]) => {
    const access = handlerRuleOf(handlers, name);
    if (!access || strictnessOf(access) <= strictnessOf(endpointOf(contract, name).access)) return [];
    const { roles: _, ...rest } = definition;
    return [[name, { ...rest, access }] as const];
  });
  if (stricter.length === 0) return contract;
  return { ...contract, endpoints: { ...contract.endpoints, ...Object.fromEntries(stricter) } };
}
