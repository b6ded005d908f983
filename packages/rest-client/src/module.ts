import { type Contract, type Module, type Token, token } from '@tenon/core';
import { badOption } from './errors.js';
import type { HostnameVerifier } from './node-options.js';
import { checkMembers } from './options.js';
import type { ClientProviderEntry } from './providers/provider.js';

export interface RestClientsOptions {
  /** By the names that the `providers` key may list. */
  readonly providers?: Readonly<Record<string, ClientProviderEntry>>;
  /** By the names that the `hostnameVerifier` key may hold. */
  readonly hostnameVerifiers?: Readonly<Record<string, HostnameVerifier>>;
  /** Each sees the contract of every new client, and may return providers for it. */
  readonly hooks?: readonly ((contract: Contract) => ClientProviderEntry | undefined)[];
}

export const Registry: Token<RestClientsOptions> = token('RestClients', { create: () => ({}) });

/** What all `restClient` tokens of an app share. They work without this module. */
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
