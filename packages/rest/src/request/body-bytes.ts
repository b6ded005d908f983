import type { IncomingMessage } from 'node:http';
import type { Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import { TenonError } from '@tenon/core';
import { ByteCollector, collectBody, parsedBodyOf } from '@tenon/core/support';
import { clientGone, type Exchange } from '../exchange.js';
import { HttpError } from '../http-error.js';
import { UnreadableInputError } from './validation.js';

const DECODERS: Readonly<Record<string, () => Transform>> = {
  gzip: createGunzip,
  'x-gzip': createGunzip,
  deflate: createInflate,
  br: createBrotliDecompress,
};

export function mayHaveBody(request: IncomingMessage): boolean {
  const { headers, stream } = request as IncomingMessage & { stream?: { endAfterHeaders?: boolean } };
  // On a host's HTTP/2, no header need announce a body.
  if (stream?.endAfterHeaders === false && headers['content-length'] === undefined) return true;
  return Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
}

function tooLarge(maxSize: number): HttpError {
  return new HttpError(413, `The body is larger than ${maxSize} bytes.`);
}

/** Refuses what the headers alone rule out, and gives the maker of a decoder if the body needs one. */
function admit(request: IncomingMessage, maxSize: number): (() => Transform) | undefined {
  if (request.destroyed) throw clientGone();
  const coding = request.headers['content-encoding']?.toLowerCase();
  if (!coding || coding === 'identity') {
    if (Number(request.headers['content-length']) > maxSize) throw tooLarge(maxSize);
    return undefined;
  }
  if (Object.hasOwn(DECODERS, coding)) return mayHaveBody(request) ? DECODERS[coding] : undefined;
  const headers = { 'accept-encoding': 'gzip, deflate, br' };
  throw new HttpError(415, 'The Content-Encoding is not supported.', { headers });
}

/** The bytes that earlier middleware has read, if it kept them. */
function bytesLeftBy(request: IncomingMessage): Buffer {
  const body = parsedBodyOf(request, '');
  if (typeof body === 'string' || body instanceof Uint8Array) return Buffer.from(body);
  const message = 'Earlier middleware has parsed the body, so its bytes are gone. Keep that middleware off this path.';
  throw new TenonError('TENON_REST_BODY_TAKEN', message);
}

/** The decoded body, pulled no faster than it is used. What is left when the response ends flows by unkept. */
export function readChunks(exchange: Exchange, maxSize: number): AsyncGenerator<Buffer, void> {
  const { request } = exchange;
  const taken = request.readableEnded ? bytesLeftBy(request) : undefined;
  const createDecoder = taken ? undefined : admit(request, maxSize);

  async function* read(): AsyncGenerator<Buffer, void> {
    if (taken) return yield taken;
    const decoder = createDecoder?.();
    if (decoder) exchange.onClose(() => decoder.destroy());
    let size = 0;
    try {
      for await (const chunk of decoder ? request.pipe(decoder) : request.iterator({ destroyOnReturn: false })) {
        size += chunk.length;
        if (size > maxSize) break;
        yield chunk;
      }
    } catch (cause) {
      if (exchange.isClosed || !decoder) throw clientGone();
      throw new UnreadableInputError('body', 'The compressed body is corrupt.', { cause });
    } finally {
      // Cutting the connection could cost the client the answer.
      request.unpipe().resume();
    }
    if (size > maxSize) throw tooLarge(maxSize);
  }

  const chunks = read();
  exchange.onClose(() => void chunks.return());
  return chunks;
}

export async function joinChunks(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all = new ByteCollector();
  for await (const chunk of chunks) all.add(chunk);
  return all.take();
}

/** A small body has nearly always come with its headers, and taking it at once saves all events and promises. */
export function takeArrivedBytes({ request }: Exchange, maxSize: number): Buffer | undefined {
  const isUntouched = request.readableFlowing === null && !request.readableDidRead && !request.readableEncoding;
  if (!request.complete || !isUntouched || admit(request, maxSize)) return undefined;
  return request.readableLength <= maxSize ? (request.read() ?? undefined) : undefined;
}

export function readBytes(exchange: Exchange, maxSize: number): Promise<Buffer> {
  const { request } = exchange;
  if (request.readableEnded || admit(request, maxSize)) return joinChunks(readChunks(exchange, maxSize));
  return collectBody(request, maxSize, { tooLarge: () => tooLarge(maxSize), brokeOff: clientGone });
}
