import { validateHeaderValue } from 'node:http';
import { parse } from '@tenon/core';
import type { Exchange } from '../exchange.js';
import { badResult, checkedHeaders, type Reply } from './reply.js';
import { releaseOnClose } from './streams.js';

type Headers = Reply['headers'];

const OF_THE_CONNECTION = [
  'connection',
  'keep-alive',
  'proxy-authenticate',
  'proxy-authentication-info',
  'proxy-connection',
  'te',
  'trailer',
  'upgrade',
];
const OF_THE_BYTES = ['content-encoding', 'content-length', 'content-digest', 'content-md5', 'repr-digest', 'digest'];

/** Every `fetch` decodes these, and leaves the headers as they came. Only some decode `zstd`. */
const DECODED_BY_FETCH = ['gzip', 'x-gzip', 'deflate', 'br'];
/** The codings that can be told by their first bytes. */
const SIGNATURES = new Map([
  ['gzip', [0x1f, 0x8b]],
  ['zstd', [0x28, 0xb5, 0x2f, 0xfd]],
]);

const bodies = new WeakSet<object>();

/** Not `instanceof`: Hono and Next.js replace the global class, and Node loads all of `fetch` when it is first read. */
export function isFetchResponse(value: unknown): value is Response {
  const response = value as Partial<Response> | null | undefined;
  return typeof response?.arrayBuffer === 'function' && typeof response.headers?.getSetCookie === 'function';
}

/** Whether it is the body of a `Response`, and so is written already, also if it holds events. */
export function isFetchBody(body: unknown): boolean {
  return bodies.has(body as object);
}

export function replyOfFetch(exchange: Exchange, response: Response): Reply {
  // Read before the body, since Hono's knows the type of a text only until then.
  const { location, ...given }: Headers = Object.fromEntries(response.headers);
  const cookies = response.headers.getSetCookie();
  const { status, body, bodyUsed, url } = response;
  if (bodyUsed || body?.locked) {
    throw badResult('The body of this Response has been read. Make a new one for each request, or read a clone().');
  }
  releaseOnClose(exchange, body);
  if (body) bodies.add(body);

  if (cookies.length > 0) given['set-cookie'] = cookies;
  for (const name of [...listOf(given.connection), ...OF_THE_CONNECTION]) delete given[name];
  const codings = listOf(given['content-encoding']);
  // Only a Response that was fetched has a URL.
  if (url && codings.length > 0 && codings.every((coding) => DECODED_BY_FETCH.includes(coding))) forgetBytes(given);

  const headers = checkedHeaders(exchange, given);
  if (location !== undefined) {
    // As it stands, since whoever writes a Response means it relative to the request.
    validateHeaderValue('location', String(location));
    headers.location = location;
  }
  return { status, headers, body: body ?? undefined };
}

/** For a body that is sent as other bytes than the headers speak of. */
export function forgetBytes(headers: Headers): void {
  for (const name of OF_THE_BYTES) delete headers[name];
  if (String(headers.etag).startsWith('"')) headers.etag = `W/${headers.etag}`;
}

/** A copy of a fetched `Response` has lost its URL, so only its first bytes can tell that they are decoded. */
export function dropFalseCoding(headers: Headers, first: Uint8Array): void {
  const signature = SIGNATURES.get(String(headers['content-encoding']).toLowerCase());
  if (signature?.some((byte, at) => at < first.length && first[at] !== byte)) forgetBytes(headers);
}

function listOf(header: Headers[string]): string[] {
  return header === undefined ? [] : parse.list(String(header).toLowerCase());
}
