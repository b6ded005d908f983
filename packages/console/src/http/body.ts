import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { ByteCollector } from '@tenon/core/support';
import { badRequest } from './reply.js';

export function mediaTypeOf(request: IncomingMessage, accepted: readonly string[]): string {
  const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
  if (accepted.includes(type)) return type;
  throw badRequest(415, `The Content-Type must be ${accepted.join(' or ')}.`);
}

/** `limit` holds for the bytes that are sent, and again for what they unpack to. */
export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding !== 'identity' && encoding !== 'gzip') throw badRequest(415, 'The only Content-Encoding is gzip.');
  const tooLarge = (): Error => badRequest(413, `The body may have ${limit} bytes at most. Send less at a time.`);

  const sent = await new Promise<Buffer>((resolve, reject) => {
    const chunks = new ByteCollector();
    let size = 0;
    // The excess is read and dropped, since a sender that is cut off would not see the answer.
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.add(chunk);
      else if (size - chunk.length <= limit) reject(tooLarge());
    });
    request.on('end', () => resolve(chunks.take()));
    request.on('error', () => reject(badRequest(400, 'The body broke off.')));
  });
  if (encoding === 'identity') return sent;
  return promisify(gunzip)(sent, { maxOutputLength: limit }).catch(({ code }) => {
    throw code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : badRequest(400, 'The body is not valid gzip.');
  });
}

export function parseObject(body: Buffer): Record<string, unknown> {
  try {
    const value = JSON.parse(body.toString());
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  } catch {
    // The parser's message quotes the body, which may hold a secret.
  }
  throw badRequest(400, 'The body must be a JSON object.');
}
