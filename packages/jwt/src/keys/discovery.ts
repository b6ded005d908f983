import { refuseKey, refuseOption } from '../errors.js';
import { parseObject } from '../json.js';
import { fetchText } from './fetch.js';
import { RemoteKeys } from './remote.js';
import type { KeyOptions, KeySource } from './source.js';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** The keys that an issuer's OpenID Connect document points at. It is read anew with them, so they may move. */
export function keysByDiscovery(issuer: string, options: KeyOptions): KeySource {
  const base = secureUrl(issuer, true);
  if (!base || /[?#]/.test(issuer)) {
    refuseOption('Discovery needs the issuer to be an https: URL, or an http: one on loopback, with no query.');
  }
  const url = new URL(`${base.href.replace(/\/$/, '')}/.well-known/openid-configuration`);

  async function read(): Promise<string> {
    const document = parseObject(await fetchText(url));
    if (typeof document?.issuer !== 'string') refuseKey(`${url} is no OpenID Connect document. Check the issuer.`);
    if (document.issuer !== issuer) {
      const named = JSON.stringify(document.issuer.slice(0, 200));
      refuseKey(`The OpenID Connect document names the issuer ${named}. The two must match character for character.`);
    }
    const location = secureUrl(document.jwks_uri, LOOPBACK.test(url.hostname));
    if (!location) refuseKey('The OpenID Connect document has no "jwks_uri" that is an https: URL.');
    return fetchText(location);
  }

  return new RemoteKeys(url, read, options);
}

/** The URL, if nobody on the way could change what it gives. */
function secureUrl(text: unknown, allowsLoopback: boolean): URL | undefined {
  const url = typeof text === 'string' ? URL.parse(text) : undefined;
  if (!url || url.username || url.password) return undefined;
  const isLocal = allowsLoopback && url.protocol === 'http:' && LOOPBACK.test(url.hostname);
  return url.protocol === 'https:' || isLocal ? url : undefined;
}
