import type { IncomingMessage, ServerResponse } from 'node:http';

/** Fits Express and, without `next`, `node:http`. */
export type Middleware = (request: IncomingMessage, response: ServerResponse, next?: (error?: unknown) => void) => void;

/** The path and query as the client sent them, before Express took a mount prefix off. */
export function originalUrlOf(request: IncomingMessage): string {
  return Reflect.get(request, 'originalUrl') ?? request.url ?? '/';
}

/** Splits a request target at the first `?`. Nothing is decoded. */
export function splitUrl(url = '/'): { path: string; query: string } {
  const mark = url.indexOf('?');
  return mark < 0 ? { path: url, query: '' } : { path: url.slice(0, mark), query: url.slice(mark + 1) };
}

/** Whether a path is `root` itself, or lies below it. */
export function isWithin(root: string, path: string): boolean {
  return path.startsWith(root) && (path.length === root.length || path[root.length] === '/');
}
