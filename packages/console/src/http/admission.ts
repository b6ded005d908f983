import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';
import { peerAddressOf, schemeOf } from '@tenon/core/support';
import { refusal } from './reply.js';

const FORWARDING = /^(via|cdn-loop|(.*-)?forwarded(-.*)?|(.*-)?(real|client|connecting)-ip(v6)?)$/;
const HOST = /^(?:\[(::1)\]|([^:]+))(?::\d{1,5})?$/;

const isLoopback = (address: string): boolean => address === '::1' || (isIPv4(address) && address.startsWith('127.'));

/** @throws {TenonError} unless the request comes straight from this machine and from no other site. */
export function admit(request: IncomingMessage): void {
  const reason = reasonToRefuse(request);
  if (reason) throw refusal('TENON_CONSOLE_FORBIDDEN', 403, reason);
}

function reasonToRefuse(request: IncomingMessage): string | undefined {
  const { headers, method } = request;
  if (!isLoopback(peerAddressOf(request) ?? '')) return 'The console answers only this machine.';
  // A site can point its own name at 127.0.0.1, but cannot keep that name out of this header.
  const host = String(headers.host ?? headers[':authority'] ?? '').toLowerCase();
  const [, bracketed, name = bracketed ?? ''] = HOST.exec(host) ?? [];
  if (name !== 'localhost' && !isLoopback(name)) return 'Open the console at localhost, 127.0.0.1 or [::1].';
  if (Object.keys(headers).some((header) => FORWARDING.test(header))) return 'The console answers no proxy.';

  // Programs send neither header. Browsers send at least one with a change, and `Origin` to read across origins.
  const own = `${schemeOf(request)}://${host}`;
  const { origin = own, 'sec-fetch-site': site = 'same-origin' } = headers;
  // A link on another site may lead here.
  const isOwn = origin === own && (site === 'same-origin' || method === 'GET' || method === 'HEAD');
  return isOwn ? undefined : 'The console answers no other origin.';
}
