import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { net } from '../../builtins.js';

/** What proxies say of a request. A value that is malformed counts as absent. */
export interface Forwarded {
  readonly scheme: 'http' | 'https' | undefined;
  /** With its port, if it has one. */
  readonly host: string | undefined;
  readonly prefix: string | undefined;
  readonly client: string | undefined;
}

/** Where the client's address is: each of `hops` proxies adds one entry to the right of `header`. */
export interface ProxyChain {
  /** Its name in lower case, such as `x-forwarded-for`. */
  readonly header: string;
  /** How many proxies are trusted. */
  readonly hops: number;
}

// Split at every comma, since with a quote left open a client could swallow the entries that proxies add.
const entriesOf = (headers: IncomingHttpHeaders, name: string): string[] =>
  (headers[name]?.toString().split(',') ?? []).map((entry) => entry.trim());

function parameterOf(entry: string | undefined, name: string): string | undefined {
  const pairs = entry?.split(';').map((pair) => pair.trim());
  const pair = pairs?.find((candidate) => candidate.toLowerCase().startsWith(`${name}=`));
  return pair?.slice(name.length + 1).replaceAll('"', '');
}

const soundHost = (host: string | undefined): string | undefined =>
  host !== undefined && /^[\w.:[\]-]+$/.test(host) && URL.parse(`http://${host}`) ? host : undefined;

const withoutMapping = (address: string): string => address.replace(/^::ffff:(?=\d+\.)/i, '');

function withoutPort(node = ''): string | undefined {
  const [, bracketed, plain] = /^(?:\[(.+)\]|([^:]+))(?::[\w.-]+)?$/.exec(node) ?? [];
  return withoutMapping(bracketed ?? plain ?? node) || undefined;
}

function countedClient(headers: IncomingHttpHeaders, { header, hops }: ProxyChain): string | undefined {
  const entries = entriesOf(headers, header);
  const entry = entries[Math.max(0, entries.length - hops)];
  const address = withoutPort(header === 'forwarded' ? parameterOf(entry, 'for') : entry);
  return address && net().isIP(address) ? address : undefined;
}

/**
 * Reads `Forwarded`, which outranks `X-Forwarded-*`, as the proxy nearest to the client wrote it. Without `chain`,
 * `client` is the leftmost entry too, which the client can have written itself.
 */
export function forwardedOf(headers: IncomingHttpHeaders, chain?: ProxyChain): Forwarded {
  const [standard] = entriesOf(headers, 'forwarded');
  const legacy = (name: string): string | undefined => entriesOf(headers, `x-forwarded-${name}`)[0] || undefined;
  const scheme = (parameterOf(standard, 'proto') ?? legacy('proto'))?.toLowerCase();
  const name = legacy('host') ?? headers.host ?? headers[':authority']?.toString();
  const port = legacy('port');
  const withPort = name && port ? soundHost(`${name.replace(/:\d+$/, '')}:${port}`) : undefined;
  return {
    scheme: scheme === 'http' || scheme === 'https' ? scheme : undefined,
    host: soundHost(parameterOf(standard, 'host')) ?? withPort ?? soundHost(name),
    prefix: /^\/[\w.~%/-]*$/.exec(legacy('prefix') ?? '')?.[0],
    client: chain ? countedClient(headers, chain) : withoutPort(parameterOf(standard, 'for') ?? legacy('for')),
  };
}

/** The address at the other end of the connection, with IPv4 written as such. A request may have none. */
export function peerAddressOf({ socket }: IncomingMessage): string | undefined {
  return socket?.remoteAddress ? withoutMapping(socket.remoteAddress) : undefined;
}

/** That of the connection itself. Bun's plain sockets have `encrypted` too, as false. */
export function schemeOf({ socket }: IncomingMessage): 'http' | 'https' {
  return socket && Reflect.get(socket, 'encrypted') ? 'https' : 'http';
}
