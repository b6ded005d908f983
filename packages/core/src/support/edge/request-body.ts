import type { IncomingMessage } from 'node:http';
import { ByteCollector } from '../byte-collector.js';

export interface BodyFaults {
  tooLarge(): Error;
  brokeOff(): Error;
}

/**
 * Reads a body whole. What is over the limit is read and dropped, since a sender that is cut off would not see the
 * answer. It is a promise, so that the reader goes on in its own call context and not in the socket's.
 */
export function collectBody(request: IncomingMessage, limit: number, faults: BodyFaults): Promise<Buffer> {
  if (request.destroyed) return Promise.reject(faults.brokeOff());
  if (Number(request.headers['content-length']) > limit) return Promise.reject(faults.tooLarge());
  // Plain events cost much less than an iterator.
  return new Promise((resolve, reject) => {
    const chunks = new ByteCollector();
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      if (size > limit) return;
      size += chunk.length;
      if (size <= limit) return chunks.add(chunk);
      chunks.clear();
      reject(faults.tooLarge());
    });
    request.on('end', () => resolve(chunks.take()));
    request.on('close', () => request.readableEnded || reject(faults.brokeOff()));
    request.resume();
  });
}

/**
 * For a request that earlier middleware has read to its end: what that made of the body. It is `empty` if there were
 * no bytes, for which `express.json()` makes up an object, and `undefined` if nothing was kept.
 */
export function parsedBodyOf(request: IncomingMessage, empty?: unknown): unknown {
  return request.readableDidRead ? Reflect.get(request, 'body') : empty;
}
