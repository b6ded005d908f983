import type { ServerResponse } from 'node:http';
import { format, parse } from 'content-type';
import type { Exchange } from '../exchange.js';
import { type Charset, charsetOf, UTF_8 } from '../media/charsets.js';
import { parameterOf } from '../media/media-types.js';
import { badResult, type Reply, varyWith } from './reply.js';

/** Gives the response to write the body to, unless the client has left. */
export function writeHead(exchange: Exchange, { status, headers }: Reply): ServerResponse | undefined {
  if (exchange.isClosed) return undefined;
  const { response } = exchange;
  if (exchange.selection.variesByAccept) headers.vary = varyWith(headers.vary, 'Accept');
  // These two add to what earlier middleware has set. Any other header replaces it.
  if (headers.vary !== undefined) headers.vary = varyWith(response.getHeader('vary'), String(headers.vary));
  if (headers['set-cookie'] !== undefined) {
    headers['set-cookie'] = [response.getHeader('set-cookie') ?? [], headers['set-cookie']].flat().map(String);
  }
  // Not its result, which serverless-http leaves out.
  response.writeHead(status, headers);
  return response;
}

const BODY_HEADERS = ['content-disposition', 'content-encoding', 'content-language', 'content-range', 'etag'];

/** They describe the body that someone was about to send, and would be false of a problem document. */
export function dropBodyHeaders(response: ServerResponse): void {
  for (const name of BODY_HEADERS) response.removeHeader(name);
}

/** Makes the `Content-Type` name the charset in which text goes out. Bytes keep whatever charset they were given. */
export function labelCharset(headers: Reply['headers'], isText: boolean): Charset {
  const type = String(headers['content-type']);
  const charset = charsetOf(type);
  if (!charset && isText) {
    const parsed = parse(type);
    headers['content-type'] = format({ type: parsed.type, parameters: { ...parsed.parameters, charset: UTF_8.name } });
  } else if (/^text\//i.test(type) && parameterOf(type, 'charset') === undefined) {
    headers['content-type'] = `${type}; charset=utf-8`;
  }
  return charset ?? UTF_8;
}

export function encodeText(text: string, charset: Charset): string | Buffer {
  const encoded = charset.encode(text);
  if (encoded === undefined) throw badResult(`The result has a character that ${charset.name} lacks. Use UTF-8.`);
  return encoded;
}
