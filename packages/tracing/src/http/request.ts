import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { Attributes } from '@opentelemetry/api';
import { originalUrlOf, splitUrl } from '@tenon/core/support';
import { describeMethod, describeServer, redactQuery, splitAuthority } from './conventions.js';
import type { HttpRules } from './rules.js';

type Forwarded = Partial<Record<'for' | 'host' | 'proto' | 'port', string | undefined>>;

const NOT_FORWARDED: Forwarded = {};

/** What is known of a served request before its handler runs. */
export function requestAttributes(request: IncomingMessage, route: string | undefined, rules: HttpRules): Attributes {
  const { path, query } = splitUrl(originalUrlOf(request));
  const { headers, socket } = request;
  const forwarded = rules.trustsProxy ? forwardedOf(headers) : NOT_FORWARDED;
  const scheme = forwarded.proto ?? ('encrypted' in socket ? 'https' : 'http');
  const attributes: Attributes = {
    'url.scheme': scheme,
    'url.path': path,
    'http.route': route,
    'url.query': query ? redactQuery(query) : undefined,
    'network.protocol.version': request.httpVersionMajor > 1 ? String(request.httpVersionMajor) : request.httpVersion,
    'client.address': forwarded.for ?? socket.remoteAddress,
    'user_agent.original': headers['user-agent'],
  };
  describeMethod(attributes, request.method ?? '', rules);
  describeServer(attributes, forwarded.host ?? String(headers[':authority'] ?? headers.host ?? ''), scheme);
  if (forwarded.port) attributes['server.port'] = Number(forwarded.port);
  return Object.assign(attributes, rules.server.request?.(request.headersDistinct ?? headers));
}

/** What the proxy nearest to the client saw. `Forwarded` outranks `X-Forwarded-*`. */
function forwardedOf(headers: IncomingHttpHeaders): Forwarded {
  const first = (name: string): string => headers[name]?.toString().split(',')[0]?.trim() ?? '';
  const pairs = first('forwarded').split(';');
  const standard = (name: string): string | undefined =>
    pairs
      .map((pair) => pair.trim())
      .find((pair) => pair.toLowerCase().startsWith(`${name}=`))
      ?.slice(name.length + 1)
      .replaceAll('"', '');
  const read = (name: string): string => standard(name) ?? first(`x-forwarded-${name}`);
  const [client, proto, port] = [read('for'), read('proto').toLowerCase(), first('x-forwarded-port')];
  return {
    // A bare IPv6 address is no authority, and stays whole.
    for: splitAuthority(client).address ?? (client || undefined),
    host: read('host') || undefined,
    proto: proto === 'http' || proto === 'https' ? proto : undefined,
    port: /^\d{1,5}$/.test(port) && !standard('host') ? port : undefined,
  };
}
