import type { IncomingMessage } from 'node:http';
import { badOption } from './errors.js';
import type { SourceFactory } from './loading/options.js';
import { bodyOf, fromBase64, requireOk, unavailable } from './remote/client.js';
import { checkRemoteOptions, type RemoteOptions } from './remote/options.js';
import { remoteSource, type Session } from './remote/remote-source.js';

const WAIT_SECONDS = 300;
/** Consul adds up to a sixteenth of the wait. */
const HOLD_MS = WAIT_SECONDS * 1000 * (17 / 16);
/** Keys that churn are asked for once in this time, after two quick answers. */
const PACE_MS = 1000;

/** Where Consul is, which keys to load, and with what token. */
export interface ConsulOptions extends RemoteOptions {
  /** An ACL token that may read the prefix. */
  token?: string;
  /** The datacenter to ask. The default is that of the agent. */
  datacenter?: string;
}

/**
 * The keys under a prefix in Consul's key/value store, kept up to date through blocking queries.
 *
 * @example
 * await loadConfig({ sources: [consulSource({ url: 'http://consul:8500', prefix: 'shop' })] });
 */
export function consulSource(options: ConsulOptions): SourceFactory {
  const { token, prefix }: Partial<ConsulOptions> = options ?? {};
  if (token !== undefined && !(typeof token === 'string' && /^[!-~]+$/.test(token))) {
    throw badOption('"token" must be a string without spaces or line ends.');
  }
  // Consul's keys have no leading slash.
  const folder = typeof prefix === 'string' ? prefix.replace(/^\/+/, '') : '';
  const checked = checkRemoteOptions('consul', { ...options, prefix: folder }, ['token', 'datacenter']);
  return remoteSource(checked, async (session) => {
    let index = 0n;
    let dueAt = Number.NEGATIVE_INFINITY;
    for (;;) {
      const next = await query(session, options, index);
      // An index that goes backwards starts the loop anew, and one of zero would never block.
      index = next < index && index > 1n ? 0n : next > 0n ? next : 1n;
      const now = performance.now();
      dueAt = Math.max(dueAt + PACE_MS, now - PACE_MS);
      if (dueAt > now) await session.pause(dueAt - now);
    }
  });
}

/** Waits for a change after `index`, publishes the keys, and gives their index. */
async function query(session: Session, options: ConsulOptions, index: bigint): Promise<bigint> {
  const blocking = index > 0n && { index: String(index), wait: `${WAIT_SECONDS}s` };
  const response = await get(session, options, { recurse: 'true', ...blocking });
  const next = String(response.headers['x-consul-index']);
  // A 404 means that there are no keys, but only if Consul sent it: one from a proxy must not erase them.
  const isEmpty = response.statusCode === 404 && /^\d+$/.test(next);
  if (isEmpty) {
    response.destroy();
    await requireReadable(session, options);
  }
  const pairs = isEmpty ? [] : await bodyOf<{ Key: string; Value: string | null }[]>(response);
  const isList = Array.isArray(pairs) && pairs.every((pair) => typeof pair?.Key === 'string');
  if (!isList || !/^\d+$/.test(next)) throw unavailable('its answer is not that of Consul');
  session.publish(new Map(pairs.map(({ Key, Value }) => [Key, fromBase64(Value)])));
  return BigInt(next);
}

/** Consul lists a folder that the token may not read as an empty one. Only a request for a single key is refused. */
async function requireReadable(session: Session, options: ConsulOptions): Promise<void> {
  const response = await get(session, options);
  if (response.statusCode !== 404) requireOk(response);
  response.destroy();
}

function get(
  { client, prefix }: Session,
  { token, datacenter }: ConsulOptions,
  parameters: Record<string, string> = {},
): Promise<IncomingMessage> {
  const search = new URLSearchParams({ ...(datacenter && { dc: datacenter }), ...parameters });
  return client.open({
    path: `/v1/kv/${prefix.split('/').map(encodeURIComponent).join('/')}?${search}`,
    headers: token ? { 'x-consul-token': token } : {},
    holdMs: parameters.wait ? HOLD_MS : 0,
  });
}
