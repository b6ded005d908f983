import { millisecondsOf, requireKnownOptions } from '@tenon/core/support';
import { badOption } from '../errors.js';
import type { TlsOptions } from './client.js';

const LONGEST_TIMEOUT_MS = 3_600_000;
const OPTION_NAMES: readonly (keyof RemoteOptions)[] = [
  'url',
  'prefix',
  'optional',
  'ordinal',
  'name',
  'timeout',
  'tls',
];

export interface RemoteOptions {
  /** The server, or several of one cluster, which are tried in turn. */
  url: string | readonly string[];
  /** The folder to load. With `shop`, the server's `shop/db/url` is the key `db.url`. */
  prefix: string;
  /** Lets the application start without the server. The values come once it is there. */
  optional?: boolean;
  /** The source's rank. The default is 320, which is just above the environment. */
  ordinal?: number;
  /** Names the source in `explain`. The default is the kind of server and the prefix, such as `etcd:/shop/`. */
  name?: string;
  /** How long to wait for an answer, in milliseconds or as `'2s'`; 5000 by default. */
  timeout?: number | string;
  /** For an `https` URL: the authority to trust, and a client certificate. */
  tls?: TlsOptions;
}

export interface CheckedOptions {
  readonly urls: readonly URL[];
  /** With a final slash. */
  readonly prefix: string;
  readonly optional: boolean;
  readonly ordinal: number;
  readonly name: string;
  readonly timeoutMs: number;
  readonly tls: TlsOptions | undefined;
}

/** @param own the options that only this kind of server has. */
export function checkRemoteOptions(
  kind: string,
  options: Partial<RemoteOptions>,
  own: readonly string[],
): CheckedOptions {
  requireKnownOptions(options, [...OPTION_NAMES, ...own], badOption);
  const { url, prefix: folder, optional = false, ordinal = 320, name, timeout = 5000, tls } = options;
  const texts = [url ?? []].flat();
  const urls = texts.flatMap((text) => (/^https?:\/\/[^?#]+$/.test(text) && URL.parse(text)) || []);
  if (urls.length === 0 || urls.length < texts.length)
    throw badOption('"url" must be an http or https URL, or several.');
  if (typeof folder !== 'string' || folder === '') throw badOption('"prefix" must name a folder, such as "shop".');
  if (!Number.isInteger(ordinal)) throw badOption('"ordinal" must be a whole number.');
  if (tls && urls.some(({ protocol }) => protocol !== 'https:')) throw badOption('"tls" needs an https URL.');
  const prefix = folder.replace(/\/?$/, '/');
  return { urls, prefix, optional, ordinal, name: name ?? `${kind}:${prefix}`, timeoutMs: timeoutOf(timeout), tls };
}

function timeoutOf(given: number | string): number {
  const ms = millisecondsOf(given);
  if (ms >= 1 && ms <= LONGEST_TIMEOUT_MS) return Math.ceil(ms);
  throw badOption(`"timeout" must be from 1 ms to 1 hour, such as 5000 or '5s'.`);
}
