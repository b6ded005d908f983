import { type Endpoint, TenonError } from '@tenon/core';
import { checkMembers } from './options.js';
import { RESERVED_NAMES } from './reserved-names.js';

/** What a contract's `client` may hold under either entry point. */
export const CONTRACT_MEMBERS: readonly string[] = [
  'baseUrl',
  'configKey',
  'headers',
  'propagateHeaders',
  'headersFactory',
];

export function checkEndpoint({ name, client }: Endpoint): void {
  if (RESERVED_NAMES.includes(name)) {
    throw new TenonError('TENON_BAD_ENDPOINT', `A client cannot have an endpoint called "${name}". Rename it.`);
  }
  checkMembers(client, ['headers', 'raw', 'stream']);
}
