import type { IncomingMessage } from 'node:http';
import { TenonError } from '@tenon/core';
import { ByteCollector } from '@tenon/core/support';
import { badRequest } from '../errors.js';

/** The body's bytes, or what earlier middleware such as `express.json()` has made of them. */
export async function bodyOf(request: IncomingMessage, maxSize: number): Promise<unknown> {
  if (request.readableEnded) {
    const body: unknown = request.readableDidRead ? Reflect.get(request, 'body') : '';
    if (body !== undefined) return body;
    const message = 'Earlier middleware has read the body and left no "request.body". Keep it off this path.';
    throw new TenonError('TENON_GRAPHQL_BODY_TAKEN', message);
  }
  const { 'content-encoding': coding = 'identity', 'content-length': length } = request.headers;
  if (coding.toLowerCase() !== 'identity') {
    throw badRequest(415, 'The Content-Encoding is not supported.', { 'accept-encoding': 'identity' });
  }
  const chunks = new ByteCollector();
  let size = 0;
  const fits = (bytes: number): boolean => !(bytes > maxSize);
  if (fits(Number(length))) {
    // Destroying the request would cost the client the answer.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (!fits(size)) break;
      chunks.add(chunk);
    }
    if (fits(size)) return chunks.take();
  }
  request.resume();
  throw badRequest(413, `The body is larger than ${maxSize} bytes.`);
}
