import type { ConnectorChannel } from './types.js';

/**
 * One client for all channels of one `identity`, since a broker allows one connection for each client id. That is right
 * only if they have one `fingerprint` too.
 */
export function sharedClient<T>(channel: ConnectorChannel, identity: string, fingerprint: string, create: () => T): T {
  const first = channel.shared(identity, () => ({ name: channel.name, fingerprint, client: create() }));
  if (first.fingerprint !== fingerprint) {
    const fix = 'Give both the same, or give each its own client-id.';
    channel.attributes.refuse('client-id', `"${first.name}" has this id too, with other connection attributes. ${fix}`);
  }
  return first.client;
}
