import { forwardedOf, joinPaths, schemeOf } from '@tenon/core/support';
import { type Exchange, mountPrefixOf } from '../exchange.js';

export function authorityOf(address: string, port: number): string {
  return `${address.includes(':') ? `[${address}]` : address}:${port}`;
}

function soundHost(host: string | undefined): string | undefined {
  return host !== undefined && /^[\w.:[\]-]+$/.test(host) && URL.canParse(`http://${host}`) ? host : undefined;
}

/** The application's root as the client sees it, ending in a slash. */
export function baseUrlOf({ request, settings }: Exchange): string {
  const { headers, socket } = request;
  const forwarded = settings.trustProxy ? forwardedOf(headers) : undefined;
  const scheme = forwarded?.scheme ?? schemeOf(request);
  const host =
    forwarded?.host ??
    soundHost(headers.host ?? headers[':authority']?.toString()) ??
    authorityOf(socket.localAddress ?? 'localhost', socket.localPort ?? 80);
  const path = joinPaths(forwarded?.prefix ?? '', mountPrefixOf(request), settings.basePath);
  return new URL(`${scheme}://${host}${path === '/' ? '' : path}/`).href;
}

/** Resolves a location against the application's root. Leading slashes cannot take it to another host. */
export function absoluteLocation(exchange: Exchange, location: string): string {
  // Not URL.canParse: once optimised, that of Node 20 refuses a host with a Latin-1 letter.
  return (URL.parse(location) ?? new URL(`./${location.replace(/^\/+/, '')}`, baseUrlOf(exchange))).href;
}
