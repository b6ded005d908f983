import type { EventEmitter } from 'node:events';
import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { HttpProblem } from './errors.js';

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

/** Calls the listener once, when the response has ended or broken off, and at once if it already has. */
export function onResponseClose({ socket }: IncomingMessage, response: ServerResponse, listener: () => void): void {
  if (response.closed || (!response.socket && socket?.closed)) listener();
  else if (response.socket) response.on('close', listener);
  // A pipelined response that waits for its turn is not told when the connection breaks.
  else onFirstClose([response, socket], listener);
}

function onFirstClose(emitters: readonly (EventEmitter | undefined)[], listener: () => void): void {
  let isOver = false;
  function close(): void {
    if (isOver) return;
    isOver = true;
    for (const emitter of emitters) emitter?.off('close', close);
    listener();
  }
  for (const emitter of emitters) emitter?.on('close', close);
}

/** The RFC 9457 document for a problem. */
export function problemDocument(request: IncomingMessage, { status, detail, extensions }: HttpProblem): object {
  const instance = splitUrl(originalUrlOf(request)).path;
  return { type: 'about:blank', title: STATUS_CODES[status], detail, instance, ...extensions, status };
}

export function sendProblem(request: IncomingMessage, response: ServerResponse, problem: HttpProblem): void {
  const { status, headers, replacement } = problem;
  const type = replacement?.type ?? 'application/problem+json';
  const body = JSON.stringify(replacement?.body ?? problemDocument(request, problem));
  response.writeHead(status, { ...headers, 'content-type': type, 'content-length': Buffer.byteLength(body) });
  response.end(body);
}
