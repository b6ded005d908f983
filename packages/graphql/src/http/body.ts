import type { IncomingMessage } from 'node:http';
import { TenonError } from '@tenon/core';
import { collectBody, parsedBodyOf } from '@tenon/core/support';
import { badRequest } from '../errors.js';

/** The body's bytes, or what earlier middleware such as `express.json()` has made of them. */
export async function bodyOf(request: IncomingMessage, maxSize: number): Promise<unknown> {
  if (request.readableEnded) {
    const body = parsedBodyOf(request, '');
    if (body !== undefined) return body;
    const message = 'Earlier middleware has read the body and left no "request.body". Keep it off this path.';
    throw new TenonError('TENON_GRAPHQL_BODY_TAKEN', message);
  }
  if ((request.headers['content-encoding'] ?? 'identity').toLowerCase() !== 'identity') {
    throw badRequest(415, 'The Content-Encoding is not supported.', { 'accept-encoding': 'identity' });
  }
  return collectBody(request, maxSize, {
    tooLarge: () => badRequest(413, `The body is larger than ${maxSize} bytes.`),
    brokeOff: () => badRequest(400, 'The body broke off.'),
  });
}
