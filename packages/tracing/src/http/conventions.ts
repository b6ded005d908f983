import type { IncomingMessage } from 'node:http';
import type { Attributes } from '@opentelemetry/api';
import type { HttpRules } from './rules.js';

const SIGNED_PARAMETER =
  /(?<=^|&)(sig|Signature|AWSAccessKeyId|X-Goog-Signature|X-Amz-(?:Signature|Credential|Security-Token))=[^&]*/g;

const SECRET_PARAMETER = /(?<=^|&)([^&=]{0,64}?(?:token|passw(?:or)?d|pwd|secret|api[-_]?key))=[^&]*/gi;

/** What stands for the method in a span's name. */
export const methodName = (method: string, { knownMethods }: HttpRules): string =>
  knownMethods.has(method) ? method : 'HTTP';

export function describeMethod(attributes: Attributes, method: string, { knownMethods }: HttpRules): void {
  const isKnown = knownMethods.has(method);
  attributes['http.request.method'] = isKnown ? method : '_OTHER';
  if (!isKnown) attributes['http.request.method_original'] = method;
}

export function protocolVersionOf({ httpVersion, httpVersionMajor }: IncomingMessage): string {
  return httpVersionMajor > 1 ? String(httpVersionMajor) : httpVersion;
}

export function redactQuery(query: string): string {
  return query.replace(SIGNED_PARAMETER, '$1=REDACTED').replace(SECRET_PARAMETER, '$1=REDACTED');
}

export function redactUrl({ protocol, username, password, host, pathname, search }: URL): string {
  const credentials = username || password ? 'REDACTED:REDACTED@' : '';
  return `${protocol}//${credentials}${host}${pathname}${search && `?${redactQuery(search.slice(1))}`}`;
}

/** Reads `host`, `host:port` or `[::1]:port`. */
function splitAuthority(authority: string): { address: string | undefined; port: string | undefined } {
  const [, bracketed, plain, port] = /^(?:\[([^\]]+)\]|([^:]+))(?::(\d{1,5}))?$/.exec(authority) ?? [];
  return { address: bracketed ?? plain, port };
}

/** Adds the server's address and port, if `authority` is well formed. */
export function describeServer(attributes: Attributes, authority: string, scheme: string): void {
  const { address, port = scheme === 'https' ? 443 : 80 } = splitAuthority(authority);
  if (!address) return;
  attributes['server.address'] = address;
  attributes['server.port'] = Number(port);
}
