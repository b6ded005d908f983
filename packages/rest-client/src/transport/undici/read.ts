import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { ByteCollector } from '@tenon/core/support';
import { operationOf, tooLarge } from '../errors.js';
import type { OpenResponse } from './transport.js';

/** Beyond this, a new connection is cheaper than reading on. */
const MAX_DISCARDED = 64 * 1024;

export function readAll(response: OpenResponse, limit: number): Promise<Buffer> {
  const body = decompressed(response);
  // Events cost a good deal less than async iteration.
  return new Promise((resolve, reject) => {
    const chunks = new ByteCollector();
    let size = 0;
    const fail = (cause: unknown): void => {
      if (wasEmpty(body, cause)) resolve(Buffer.alloc(0));
      else reject(response.explain(cause));
    };
    if (body.destroyed) return fail(body.errored);
    body.on('error', fail);
    body.on('end', () => resolve(chunks.take()));
    body.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) return chunks.add(chunk);
      reject(tooLarge(`${operationOf(response.request.endpoint)} got a response`, limit));
      body.destroy();
    });
  });
}

/** The body as it arrives. The signal closes the connection, whether or not anybody is reading. */
export function chunksOf(response: OpenResponse, signal: AbortSignal | undefined): AsyncIterable<Buffer> {
  signal?.addEventListener('abort', () => response.body.destroy());
  return (async function* () {
    const body = decompressed(response);
    try {
      yield* body;
    } catch (cause) {
      if (!wasEmpty(body, cause)) throw response.explain(cause);
    }
  })();
}

/** Reads a short body away in the background, which keeps its connection. */
export function discard({ body }: OpenResponse): void {
  let size = 0;
  body.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > MAX_DISCARDED) body.destroy();
  });
}

function decompressed({ request, status, headers, body }: OpenResponse): Readable {
  const encoding = headers['content-encoding'];
  if (encoding === undefined || request.method === 'HEAD' || status === 204 || status === 304) return body;
  const decoder = decoderFor(String(encoding).trim().toLowerCase());
  if (!decoder) return body;
  // They describe bytes that nobody will see.
  delete headers['content-encoding'];
  delete headers['content-length'];
  return pipeline(body, decoder, () => {});
}

/** zlib takes no input at all for input that was cut short. */
function wasEmpty(body: Readable, failure: unknown): boolean {
  return Object(failure).code === 'Z_BUF_ERROR' && Reflect.get(body, 'bytesWritten') === 0;
}

function decoderFor(encoding: string): Transform | undefined {
  if (encoding === 'br') return createBrotliDecompress();
  return ['gzip', 'x-gzip', 'deflate'].includes(encoding) ? createUnzip() : undefined;
}
