import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { collectBody, parsedBodyOf } from '@tenon/core/support';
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

  if (request.readableEnded) return bytesLeftBy(request, limit, tooLarge);
  const sent = await collectBody(request, limit, { tooLarge, brokeOff: () => badRequest(400, 'The body broke off.') });
  if (encoding === 'identity') return sent;
  return promisify(gunzip)(sent, { maxOutputLength: limit }).catch(({ code }) => {
    throw code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : badRequest(400, 'The body is not valid gzip.');
  });
}

/** A host's parser has read the body, and unpacked it. */
function bytesLeftBy(request: IncomingMessage, limit: number, tooLarge: () => Error): Buffer {
  const body = parsedBodyOf(request, '');
  if (body === undefined) throw badRequest(500, 'Earlier middleware has read the body. Keep it off the console.');
  const bytes = Buffer.from(typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body));
  if (bytes.length > limit) throw tooLarge();
  return bytes;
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
