import { Readable } from 'node:stream';
import { type Endpoint, TenonError } from '@tenon/core';
import type { Exchange } from '../exchange.js';
import { decodeText, requireCharset } from '../media/charsets.js';
import { BYTES_TYPE, rangeOf } from '../media/media-types.js';
import { byPriority } from '../steps.js';
import { readBytes, readChunks } from './body-bytes.js';

/** A request's body, decompressed and within its size limit. It can be read once, in one of three ways. */
export interface RequestBody {
  /** The whole `Content-Type`. */
  readonly type: string;
  readonly endpoint: Endpoint;
  text(): Promise<string>;
  bytes(): Promise<Buffer>;
  stream(): Readable;
}

/** Parses request bodies of one media type. `bodyReader` makes one. */
export interface BodyReader {
  /** A media type, or a range such as `text/*`. The most specific one wins. */
  readonly mediaType: string;
  /** Among readers of the same type, the lowest number wins. The default is `Priorities.user`. */
  readonly priority?: number | undefined;
  /** Gives the value that the endpoint's schema then checks. It may be asynchronous. */
  read(body: RequestBody): unknown;
}

/**
 * Says how bodies of a media type, or of a range such as `text/*`, are read. The endpoint's schema checks the result.
 *
 * @example
 * bodyReader('text/csv', async (body) => (await body.text()).split('\n'));
 */
export function bodyReader(mediaType: string, read: BodyReader['read'], priority?: number): BodyReader {
  return { mediaType, read, priority };
}

export interface RangedReader {
  readonly range: string;
  readonly reader: BodyReader;
}

export function compileReaders(readers: readonly BodyReader[]): RangedReader[] {
  return byPriority(readers).map((reader) => {
    const range = rangeOf(String(reader?.mediaType));
    if (range && typeof reader.read === 'function') return { range, reader };
    const message = 'A reader needs a media type and a function: bodyReader(mediaType, read).';
    throw new TenonError('TENON_REST_BAD_PROVIDER', message);
  });
}

export function requestBodyOf(exchange: Exchange, maxSize: number): RequestBody {
  const type = exchange.request.headers['content-type'] ?? BYTES_TYPE;
  return {
    type,
    endpoint: exchange.endpoint as Endpoint,
    async text() {
      const parsed: unknown = exchange.request.readableEnded && Reflect.get(exchange.request, 'body');
      if (typeof parsed === 'string') return parsed;
      const charset = requireCharset(type);
      return decodeText(await readBytes(exchange, maxSize), charset);
    },
    bytes: async () => readBytes(exchange, maxSize),
    // With pipe(), nobody listens for an error, and a body over the limit would end the process.
    stream: () => Readable.from(readChunks(exchange, maxSize), { objectMode: false }).on('error', () => {}),
  };
}
