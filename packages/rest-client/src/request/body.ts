import { Readable } from 'node:stream';
import { badArgument, operationOf } from '../errors.js';
import { essenceOf, isJson, JSON_TYPE } from '../media-type.js';
import type { ProviderSet } from '../providers/provider-set.js';
import { writeJson } from './json.js';
import { writeMultipart } from './multipart.js';
import type { Request } from './request.js';
import { contentOf, pairsOf } from './text.js';

export type Body = string | Uint8Array | Blob | Readable;

// A retry would otherwise send what is left of the stream, and the service would take that for the whole body.
const usedStreams = new WeakSet<object>();

/** Writes the request's body by its `Content-Type`, to which it adds the boundary of a multipart body. */
export function writeBody({ endpoint, headers, body }: Request, providers: ProviderSet): Body | PromiseLike<Body> {
  const what = `${operationOf(endpoint)}: the body`;
  // A filter may have given a body to a request that had none.
  headers['content-type'] ??= JSON_TYPE;
  if (body instanceof Uint8Array || body instanceof Blob) return body;
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  if (Symbol.asyncIterator in Object(body)) return streamOf(body as AsyncIterable<unknown>, what);

  const mediaType = String(headers['content-type']);
  const essence = essenceOf(mediaType);
  const writer = providers.writerFor(essence);
  if (writer) return writer.write(body, mediaType);
  if (isJson(essence)) return writeJson(body, what);
  if (typeof body === 'string') return contentOf(body, what);
  if (essence === 'text/plain') return providers.toText(body, what);
  if (essence === 'application/x-www-form-urlencoded') {
    return body instanceof URLSearchParams ? body.toString() : pairsOf(body, `${what}'s form`, providers.toText);
  }
  if (essence === 'multipart/form-data') {
    const { boundary, content } = writeMultipart(body, what, providers.toText);
    headers['content-type'] = `${essence}; boundary=${boundary}`;
    return content;
  }
  throw badArgument(`${what} cannot be written as ${essence}. Pass a string, bytes or a stream, or add a writer.`);
}

function streamOf(source: AsyncIterable<unknown>, what: string): Readable {
  const isSpent = source instanceof Readable && source.readableEnded && source.readableDidRead;
  if (isSpent || usedStreams.has(source)) {
    throw badArgument(`${what} is a stream, which can be read only once. For a retried call, pass bytes or a Blob.`);
  }
  usedStreams.add(source);
  return source instanceof Readable ? source : Readable.from(source);
}
