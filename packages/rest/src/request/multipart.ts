import type { Readable } from 'node:stream';
import { TenonError } from '@tenon/core';
import { parse } from 'content-type';
import { decodeText, headerText, requireCharset } from '../media/charsets.js';
import { parameterOf } from '../media/media-types.js';
import { joinChunks } from './body-bytes.js';
import { percentDecode, tooManyFields } from './query.js';
import { UnreadableInputError } from './validation.js';

/** One part of a `multipart/form-data` body. Its content can be read once, and only until the next part is taken. */
export interface Part {
  readonly name: string;
  /** Without any folder. */
  readonly filename: string | undefined;
  /** The part's `Content-Type`, or `text/plain`. */
  readonly type: string;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  readonly content: AsyncIterable<Buffer>;
  text(): Promise<string>;
  bytes(): Promise<Buffer>;
}

type RawHeaders = Readonly<Record<string, readonly string[]>>;
/** The start of a part, or some of its content. */
type Piece = { readonly headers: RawHeaders } | Buffer;

function malformed(reason: string): Error {
  return new UnreadableInputError('body', `The multipart body ${reason}.`);
}

/**
 * Splits a body at its boundaries, one chunk at a time. It uses the parser under busboy, because busboy itself hides
 * the headers of a part, skips a part without a name, and replaces invalid text.
 */
async function* split(chunks: AsyncIterable<Buffer>, boundary: string): AsyncGenerator<Piece, void> {
  const { Dicer } = await import('@fastify/busboy');
  const parser = new Dicer({ boundary });
  const pieces: Piece[] = [];
  let isHeadless = false;
  parser.on('part', (part: Readable) => {
    let hasHeaders = false;
    part.on('error', () => {}).resume();
    part.on('header', (headers: RawHeaders) => {
      hasHeaders = true;
      pieces.push({ headers });
    });
    // Taken at the source, which keeps the pieces of all parts in order. Copied, since the parser reuses a buffer.
    const push = part.push.bind(part);
    part.push = (chunk: Buffer | null) => {
      if (chunk !== null) return pieces.push(Buffer.from(chunk)) > 0;
      isHeadless ||= !hasHeaders;
      return push(null);
    };
  });
  const isComplete = new Promise<boolean>((resolve) => {
    parser.on('error', () => resolve(false)).on('finish', () => resolve(true));
  });

  for await (const chunk of chunks) {
    // Once it has seen the last boundary, the parser may have closed itself.
    if (parser.writable) parser.write(chunk);
    if (isHeadless) throw malformed('has a part without a name');
    yield* pieces.splice(0);
  }
  parser.end();
  if (!(await isComplete)) throw malformed('ends before its last boundary');
}

function describe(raw: RawHeaders): Pick<Part, 'name' | 'filename' | 'type' | 'headers'> {
  const headers = Object.fromEntries(Object.entries(raw).map(([name, lines]) => [name, headerText(lines.join(', '))]));
  // Browsers do not escape the backslashes of a Windows path.
  const disposition = parse(
    (headers['content-disposition'] ?? '').replace(/\\[\\"]?/g, (found) => found.padEnd(2, '\\')),
  );
  const { name, filename: plain, 'filename*': extended } = disposition.parameters;
  if (disposition.type !== 'form-data' || !name) throw malformed('has a part without a name');
  const unquote = (text: string): string => text.replace(/%(22|0D|0A)/g, (found) => decodeURIComponent(found));
  const escaped = /^utf-8'[^']*'(.*)$/i.exec(extended ?? '')?.[1];
  const path = escaped === undefined ? plain && unquote(plain) : percentDecode(escaped, 'form');
  const filename = path
    ?.split(/[/\\]/)
    .at(-1)
    ?.replace(/^\.\.?$/, '');
  return { name: unquote(name), filename, type: headers['content-type'] || 'text/plain', headers };
}

/** @throws {HttpError} 400 at once if the type has no boundary. */
export function readParts(type: string, chunks: () => AsyncIterable<Buffer>, maxParts: number): AsyncIterable<Part> {
  const boundary = parameterOf(type, 'boundary');
  if (!boundary || boundary.length > 200) throw malformed('needs a boundary in its Content-Type');
  return partsOf(split(chunks(), boundary), maxParts);
}

async function* partsOf(pieces: AsyncGenerator<Piece, void>, maxParts: number): AsyncGenerator<Part, void> {
  let count = 0;
  let next: { readonly headers: RawHeaders } | undefined;
  let failure: { readonly error: unknown } | undefined;

  /** More of the current part, or `undefined` at its end. A failure stays, so that a cut body never looks whole. */
  async function pull(): Promise<Buffer | undefined> {
    if (failure) throw failure.error;
    if (next) return undefined;
    const { value } = await pieces.next().catch((error: unknown) => {
      failure = { error };
      throw error;
    });
    if (Buffer.isBuffer(value)) return value;
    next = value ?? undefined;
    return undefined;
  }

  async function* contentOf(position: number): AsyncGenerator<Buffer, void> {
    for (;;) {
      if (position !== count) {
        throw new TenonError('TENON_REST_BODY_TAKEN', 'This part has gone by. Read each part before taking the next.');
      }
      const chunk = await pull();
      if (!chunk) return;
      yield chunk;
    }
  }

  try {
    for (;;) {
      while (await pull());
      if (!next) return;
      if (++count > maxParts) throw tooManyFields(maxParts);
      const description = describe(next.headers);
      const content = contentOf(count);
      const bytes = (): Promise<Buffer> => joinChunks(content);
      next = undefined;
      yield {
        ...description,
        content,
        bytes,
        text: async () => decodeText(await bytes(), requireCharset(description.type)),
      };
    }
  } finally {
    count++;
    await pieces.return();
  }
}
