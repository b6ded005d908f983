import { ByteCollector } from '@tenon/core/support';
import type { Exchange } from '../exchange.js';
import { charsetOf } from '../media/charsets.js';
import { EVENTS_TYPE, essenceOf, isJson } from '../media/media-types.js';
import { forgetBytes } from './fetch-response.js';
import { badResult, type Reply } from './reply.js';
import { pump } from './streams.js';

/** It may come from another server, and have no end. */
const MAX_CHECKED_BYTES = 16 * 2 ** 20;

/**
 * Turns the body of a `Response` back into a value, for a schema to check: JSON data, text, or else bytes.
 * An empty one becomes `undefined`.
 */
export async function readFetchBody(where: string, exchange: Exchange, reply: Reply): Promise<void> {
  const refuse = (why: string, fix: string): Error =>
    badResult(`The Response of ${where} cannot be checked by its response schema, since ${why}. ${fix}`);
  const type = String(reply.headers['content-type'] ?? exchange.responseType);
  const essence = essenceOf(type);
  if (essence === EVENTS_TYPE) throw refuse('it holds events', 'Return an async iterable of them, or drop the schema.');

  const chunks = new ByteCollector();
  let size = 0;
  const isComplete = await pump(exchange, reply.body as AsyncIterable<Uint8Array>, (chunk) => {
    const bytes = Buffer.from(chunk as Uint8Array);
    size += bytes.length;
    if (size > MAX_CHECKED_BYTES) throw refuse('it is larger than 16 MiB', 'Read it, and return the value.');
    chunks.add(bytes);
  });
  if (!isComplete) throw exchange.signal.reason;

  forgetBytes(reply.headers);
  const bytes = chunks.take();
  reply.body = size === 0 ? undefined : bytes;
  if (size === 0 || !(isJson(essence) || essence?.startsWith('text/'))) return;
  const text = charsetOf(type)?.decode(bytes);
  if (text === undefined) throw refuse('it is not text in a known charset', 'Send it as UTF-8, uncompressed.');
  try {
    reply.body = isJson(essence) ? JSON.parse(text) : text;
  } catch {
    // Without the cause, whose message quotes the body.
    throw refuse('it is not valid JSON', 'Make it with Response.json(), or correct its Content-Type.');
  }
}
