import type { IncomingMessage } from 'node:http';
import { joinPaths } from '@tenon/core/support';
import type { OpenApiDocument } from '../model/types.js';
import { rewrite } from '../model/walk.js';
import { formatsOf } from './formats.js';

/** Where the API is, seen from where the document is served. */
export interface ApiLocation {
  /** Below the handler's own mount prefix. */
  readonly prefix?: string;
  /** Set only if the API listens on another port than the document. */
  readonly apiPort?: number | 'unknown';
}

/** Clients choose the host and the values in a mount prefix, so only this many variants are kept. */
const MOST_VARIANTS = 8;

const isRelative = (url: string): boolean => !/^([a-z][\w+.-]*:|\/\/|\{)/i.test(url);

/** Whether some operation is called at the origin that the document came from. */
export function hasRelativeServer(document: OpenApiDocument): boolean {
  let found = !document.servers?.length;
  rewrite(document, 'document', (element, kind) => {
    found ||= kind === 'server' && isRelative(String(element.url));
    return element;
  });
  return found;
}

/** Gives the document whose servers lead to the real operations, for the way in which a request came. */
export function locatedFormats(
  document: OpenApiDocument,
  { prefix = '', apiPort }: ApiLocation,
): (request: IncomingMessage) => ReturnType<typeof formatsOf> {
  const variants = new Map<string, ReturnType<typeof formatsOf>>();
  return (request) => {
    // Scheme-relative, since a proxy may end TLS.
    const origin = typeof apiPort === 'number' ? `//${hostnameOf(request)}:${apiPort}` : '';
    const path = document.servers?.length ? '/' : joinPaths(Reflect.get(request, 'baseUrl') ?? '', prefix);
    const formats = variants.get(origin + path) ?? formatsOf(locate(document, origin, path));
    if (variants.size >= MOST_VARIANTS) variants.clear();
    variants.set(origin + path, formats);
    return formats;
  };
}

function hostnameOf({ headers }: IncomingMessage): string {
  return /^(\[[\da-f:.]+\]|[\w.-]+)(:\d*)?$/i.exec(headers.host ?? '')?.[1] ?? 'localhost';
}

function locate(document: OpenApiDocument, origin: string, path: string): OpenApiDocument {
  if (!origin && path === '/') return document;
  const { openapi, info, servers, ...rest } = document;
  const rooted = { openapi, info, servers: servers?.length ? servers : [{ url: path }], ...rest };
  if (!origin) return rooted;
  return rewrite(rooted, 'document', (element, kind) => {
    if (kind !== 'server' || !isRelative(String(element.url))) return element;
    return { ...element, url: origin + joinPaths(String(element.url)).replace(/^\/$/, '') };
  });
}
