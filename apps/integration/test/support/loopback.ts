// A server and a client for programs that end with process.exit, so nothing here is closed.
import { once } from 'node:events';
import { createServer, type OutgoingHttpHeaders, type RequestListener, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { TenonError } from '@tenon/core';

/** Far above Node's default, so that a header can be long enough to show how its parser grows. */
const maxHeaderSize = 2 ** 25;

let lastLogged: unknown;

/** Keeps the error behind a 500, for `send` to throw. */
export const logger = {
  debug() {},
  info() {},
  warn() {},
  error(fields: any) {
    lastLogged = fields?.err ?? fields;
  },
};

export async function listen(handler: RequestListener) {
  const server = createServer({ maxHeaderSize, keepAliveTimeout: 0 }, handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** What Node lets into a header. */
export const headerValue = (text: string) => text.replace(/[^\t -~\x80-\xff]/g, '?');

export interface Call {
  readonly path?: string;
  readonly method?: string;
  readonly headers?: Record<string, string | undefined>;
  readonly body?: string | Buffer | Readable;
}

/** Gives the body of a success. A problem document is thrown as one of our errors, and any other failure as foreign. */
export async function send(url: string, { path = '/', body, method, headers = {} }: Call) {
  const sent: OutgoingHttpHeaders = {};
  for (const [name, value] of Object.entries(headers)) if (value) sent[name] = headerValue(value);
  const outgoing = request(url, {
    path: path.replace(/[^!-~]/g, (character) => `%${(character.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`),
    method: method ?? (body === undefined ? 'GET' : 'POST'),
    headers: sent,
    maxHeaderSize,
  });
  lastLogged = undefined;
  outgoing.on('error', () => {});
  if (body instanceof Readable) body.pipe(outgoing);
  else outgoing.end(body);
  const [response] = await once(outgoing, 'response');
  const text = String(await buffer(response));
  if (!outgoing.writableEnded) outgoing.destroy();
  const status = response.statusCode;
  if (lastLogged) throw new Error(`It logged ${(lastLogged as Error).stack}`);
  if (status < 400) return text;
  const isOurs = status !== 500 && response.headers['content-type'] === 'application/problem+json';
  const message = `${status} ${text.slice(0, 1000)}`;
  throw isOurs ? new TenonError('PROBLEM', message) : new Error(message);
}
