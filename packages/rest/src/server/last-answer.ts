import type { ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { afterDelay } from './real-timers.js';

/** How long a client gets to read its last answer and hang up. */
const LINGER_MS = 2000;

/** Gives the response `Connection: close` if `isLast` says so when its head is written, whoever writes it. */
export function closeIfLast(response: ServerResponse, isLast: () => boolean): void {
  const { writeHead } = response;
  response.writeHead = (...args: unknown[]): ServerResponse => {
    if (!isLast()) return Reflect.apply(writeHead, response, args);
    // Setting a header where none is set would make Node drop the repeats in a list of headers.
    response.shouldKeepAlive = false;
    // Bun goes by the header alone.
    if (response.getHeaderNames().length > 0 || !(response.req.socket instanceof Socket))
      response.setHeader('connection', 'close');
    return Reflect.apply(writeHead, response, args.map(withClose));
  };
}

const isConnection = (name: unknown): boolean => typeof name === 'string' && name.toLowerCase() === 'connection';
const closing = ([name, value]: unknown[]): unknown[] => [name, isConnection(name) ? 'close' : value];

/** Headers come as an object, as a list of pairs, or as names and values in turn. */
function withClose(headers: unknown): unknown {
  if (typeof headers !== 'object' || headers === null) return headers;
  if (!Array.isArray(headers)) return Object.fromEntries(Object.entries(headers).map(closing));
  if (Array.isArray(headers[0])) return headers.map(closing);
  return headers.map((item, index) => (index % 2 === 1 && isConnection(headers[index - 1]) ? 'close' : item));
}

/**
 * Node closes both directions after the last answer. What the client still sends is then met with a reset, which can
 * wipe that answer out unread. So only our direction ends, and the client gets a moment to end its own.
 */
export function lingerOnClose(socket: Socket): void {
  socket.destroySoon = () => void socket.end(() => afterDelay(() => socket.destroy(), LINGER_MS).unref());
}
