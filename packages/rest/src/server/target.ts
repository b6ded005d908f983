import type { IncomingMessage } from 'node:http';
import { HttpError } from '../http-error.js';

/** With no user name, which RFC 9110 (4.2.4) has a recipient treat as an error. */
const ABSOLUTE = /^https?:\/\/((?:[\w.~-]+|\[[\da-f:.]+\])(?::\d*)?)([/?].*)?$/is;
const SLASH = 0x2f;

/**
 * Turns a target in absolute form into its path and query, exactly as they were written, and puts its host in `Host`
 * (RFC 9112, 3.2.2). @returns whether the target is now a path or `*`.
 */
export function tryOriginForm(request: IncomingMessage): boolean {
  const { url = '' } = request;
  if (url.charCodeAt(0) === SLASH || url === '*') return true;
  const [, host, rest = ''] = ABSOLUTE.exec(url) ?? [];
  if (!host) return false;
  request.url = rest.startsWith('/') ? rest : `/${rest}`;
  replaceHost(request, host);
  return true;
}

/** Also blanks the target, which may hold a password, and about whose path parsers would disagree. */
export function refuseTarget(request: IncomingMessage): Error {
  request.url = '*';
  return new HttpError(400, 'The target must be a path, or an http or https URL with no user name.');
}

function replaceHost({ headers, headersDistinct, rawHeaders }: IncomingMessage, host: string): void {
  if (headers.host === undefined) rawHeaders.push('Host', host);
  headers.host = host;
  // Bun has none.
  if (headersDistinct) headersDistinct.host = [host];
  for (let index = 0; index < rawHeaders.length; index += 2) {
    if (rawHeaders[index]?.toLowerCase() === 'host') rawHeaders[index + 1] = host;
  }
}
