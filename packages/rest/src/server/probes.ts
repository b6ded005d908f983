import type { IncomingMessage } from 'node:http';
import type { ManagementRoute } from '@tenon/core';
import { isWithin, joinPaths, splitUrl } from '@tenon/core/support';

/** Tells the requests that go first and are never refused. */
export function compileProbeTest(
  management: readonly ManagementRoute[],
  probePaths: readonly string[],
): (request: IncomingMessage) => boolean {
  const roots = management.map(({ path }) => joinPaths(path));
  // Nearly every request is ruled out by one character, which spares it the rest.
  const initials = new Set([...roots, ...probePaths].map((path) => path[1]));
  const hasRoot = initials.has(undefined);
  return ({ url = '/', method }) => {
    if (!hasRoot && !initials.has(url[1])) return false;
    const { path } = splitUrl(url);
    if (probePaths.includes(path) && (method === 'GET' || method === 'HEAD')) return true;
    return roots.some((root) => isWithin(root, path));
  };
}
