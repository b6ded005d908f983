import { BlockList, isIP } from 'node:net';
import { unescape as percentDecoded } from 'node:querystring';
import type { Problems } from '@tenon/core';
import { badOption } from '../../errors.js';
import type { NodeSettings } from '../../settings.js';

export interface ProxyServer {
  readonly origin: string;
  /** From the user and password in its URL. */
  readonly authorization?: string | undefined;
}

/** The proxy for a service's origin, if it is not reached directly. */
export type Proxies = (origin: string) => ProxyServer | undefined;

type Exemption = (host: string, port: string) => boolean;

export function proxiesOf(settings: NodeSettings, problems: Problems): Proxies | undefined {
  const { proxyAddress, proxyFromEnvironment } = settings;
  if (proxyAddress) return () => ({ origin: proxyAddress });
  if (!proxyFromEnvironment) return undefined;

  const [plain, secure] = ['HTTP_PROXY', 'HTTPS_PROXY'].map((variable) => {
    const { name, text } = read(variable);
    return text ? problems.attempt(name, () => serverOf(text)) : undefined;
  });
  if (!plain && !secure) return undefined;
  const { name, text } = read('NO_PROXY');
  const entries = text.toLowerCase().match(/[^\s,]+/g) ?? [];
  const exemptions = entries.flatMap((entry) => problems.attempt(name, () => exemptionOf(entry)) ?? []);
  return (origin) => {
    const { protocol, hostname, port } = new URL(origin);
    const isSecure = protocol === 'https:';
    const isExempt = exemptions.some((covers) => covers(bare(hostname), port || (isSecure ? '443' : '80')));
    if (isExempt) return undefined;
    return isSecure ? secure : plain;
  };
}

/** The name in lower case comes first, as for curl and undici. */
function read(variable: string): { name: string; text: string } {
  const name = process.env[variable.toLowerCase()] ? variable.toLowerCase() : variable;
  return { name, text: process.env[name]?.trim() ?? '' };
}

/** The message leaves the value out, since it may hold a password. */
function serverOf(text: string): ProxyServer {
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw badOption('It must be the URL of an http or https proxy, such as http://proxy:3128. SOCKS is not supported.');
  }
  const credentials = Buffer.from(percentDecoded(`${url.username}:${url.password}`)).toString('base64');
  return { origin: url.origin, authorization: url.username || url.password ? `Basic ${credentials}` : undefined };
}

/** Without the brackets of an IPv6 address, or the dot that ends a full name. */
const bare = (host: string): string => host.replace(/^\[|\]$|\.$/g, '');

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

function exemptionOf(entry: string): Exemption {
  const [, name = entry, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  const covers = hostTestOf(name);
  if (covers) return (host, port) => (onlyPort === undefined || onlyPort === port) && covers(host);
  const forms = 'a domain, an IP address or a range such as 10.0.0.0/8, each with an optional port, or *';
  throw badOption(`The entry "${entry}" would match nothing. An entry is ${forms}.`);
}

function hostTestOf(name: string): ((host: string) => boolean) | undefined {
  if (name === '*') return () => true;
  const [, written = name, bits] = /^(.*)\/(\d+)$/.exec(name) ?? [];
  const address = bare(written);
  if (isIP(address)) {
    const whole = isIP(address) === 6 ? 128 : 32;
    if (Number(bits) > whole) return undefined;
    const range = new BlockList();
    range.addSubnet(address, Number(bits ?? whole), familyOf(address));
    return (host) => isIP(host) !== 0 && range.check(host, familyOf(host));
  }
  const domain = bare(name).replace(/^\*?\./, '');
  return /^[\w.-]+$/.test(domain) ? (host) => host === domain || host.endsWith(`.${domain}`) : undefined;
}
