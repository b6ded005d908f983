import { pipeline, Readable, type Transform } from 'node:stream';
import zlib from 'node:zlib';
import { essenceOf, isJson, mediaTypeOf } from '../../media-type.js';
import type { StreamKind } from '../../stream-kind.js';
import type { Answer } from './read.js';
import type { Request } from './request.js';

/** Each one takes a decoder's memory, and the sender chooses their number. */
const MAX_CODINGS = 3;

/** Node has it from 22.15 on. */
const { createZstdDecompress } = zlib as { createZstdDecompress?: () => Transform };
const ACCEPTED = createZstdDecompress ? 'gzip, deflate, br, zstd' : 'gzip, deflate, br';

type Undo = (body: Readable) => Readable;

/**
 * A compressing server holds back the pieces of a stream, and changes the length, the ETag and the meaning of a range.
 * So a call that sees any of these asks for no coding.
 */
export function codingsToAskFor({ method, headers, endpoint }: Request, kind?: StreamKind): string | undefined {
  return kind || endpoint.client?.raw || method === 'HEAD' || headers.range ? undefined : ACCEPTED;
}

export function decompressed(answer: Answer): Readable {
  const { request, status, headers, body } = answer;
  const stated = headers['content-encoding'];
  if (stated === undefined || request.method === 'HEAD' || status === 204 || status === 304) return body;
  const codings = (
    String(stated)
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  ).filter((coding) => coding !== 'identity');
  const steps = codings.flatMap((coding) => undoOf(coding) ?? []);
  if (steps.length === 0 || steps.length < codings.length || steps.length > MAX_CODINGS) return body;
  if ((steps.length > 1 || codings[0] === 'zstd') && isLeftToCaller(answer)) return body;
  // They describe bytes that nobody will see.
  delete headers['content-encoding'];
  delete headers['content-length'];
  return steps.reduceRight((coded, undo) => undo(coded), body);
}

/** zlib takes no input at all for input that was cut short. */
export function wasEmpty(body: Readable, failure: unknown): boolean {
  return Object(failure).code === 'Z_BUF_ERROR' && Reflect.get(body, 'bytesWritten') === 0;
}

/** Programs that ask for such a coding themselves and take the body as bytes have their own decoder. */
function isLeftToCaller({ request, kind, headers }: Answer): boolean {
  const essence = essenceOf(mediaTypeOf(headers));
  const givesBytes = kind === 'bytes' || !(isJson(essence) || essence.startsWith('text/'));
  return givesBytes && request.headers['accept-encoding'] !== undefined;
}

function undoOf(coding: string): Undo | undefined {
  if (coding === 'gzip' || coding === 'x-gzip') return through(zlib.createUnzip);
  if (coding === 'br') return through(zlib.createBrotliDecompress);
  if (coding === 'deflate') return (body) => Readable.from(inflated(body), { objectMode: false });
  return coding === 'zstd' && createZstdDecompress ? through(createZstdDecompress) : undefined;
}

function through(create: () => Transform): Undo {
  return (body) => pipeline(body, create(), () => {});
}

/** Some servers leave out the zlib wrapper that `deflate` calls for, and some send gzip. The first byte tells. */
async function* inflated(body: Readable): AsyncGenerator<Buffer> {
  const chunks: AsyncIterableIterator<Buffer> = body[Symbol.asyncIterator]();
  const { done, value: first } = await chunks.next();
  if (done) return;
  const isWrapped = (first.readUInt8() & 0x0f) === 8 || first[0] === 0x1f;
  const decoder = isWrapped ? zlib.createUnzip() : zlib.createInflateRaw();
  decoder.write(first);
  yield* pipeline(chunks, decoder, () => {});
}
