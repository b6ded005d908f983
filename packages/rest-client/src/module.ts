import { type Contract, type Module, type Token, token } from '@tenon/core';
import { badOption } from './errors.js';
import type { HostnameVerifier } from './node-options.js';
import { checkMembers } from './options.js';
import type { ClientProviderEntry } from './providers/provider.js';

/** What all clients of an app share: hooks, and objects that config keys can refer to by name. */
export interface RestClientsOptions {
  /** Providers, under the names that a client's `providers` key may list. */
  readonly providers?: Readonly<Record<string, ClientProviderEntry>>;
  /** Verifiers, under the names that a client's `hostnameVerifier` key may hold. */
  readonly hostnameVerifiers?: Readonly<Record<string, HostnameVerifier>>;
  /** Each sees the contract of every new client, and may return providers for it. */
  readonly hooks?: readonly ((contract: Contract) => ClientProviderEntry | undefined)[];
}

export const Registry: Token<RestClientsOptions> = token('RestClients', { create: () => ({}) });

/** The module for what all `restClient` tokens of an app share. The tokens work without it. */
export function restClients(options: RestClientsOptions = {}): Module {
  return {
    name: 'rest-client',
    declare({ provide }) {
      checkMembers(options, ['providers', 'hostnameVerifiers', 'hooks']);
      provide(Registry, () => options);
    },
  };
}

export function registered<T>(byName: Readonly<Record<string, T>> | undefined, name: string, option: string): T {
  if (byName && Object.hasOwn(byName, name)) return byName[name] as T;
  const known = Object.keys(byName ?? {}).join(', ') || 'none';
  throw badOption(`"${name}" is not among the ${option} of restClients(), which are: ${known}.`);
}
