import type { IncomingMessage, ServerResponse } from 'node:http';
import type { HttpProblem } from '../errors.js';
import { originalUrlOf, splitUrl } from './request.js';

/** The RFC 9457 document for a problem. */
export function problemDocument(request: IncomingMessage, { status, detail, extensions }: HttpProblem): object {
  const instance = splitUrl(originalUrlOf(request)).path;
  const { STATUS_CODES } = process.getBuiltinModule('node:http');
  return { type: 'about:blank', title: STATUS_CODES[status], detail, instance, ...extensions, status };
}

/** Answers a request with an RFC 9457 problem document, or with its `replacement`, and ends the response. */
export function sendProblem(request: IncomingMessage, response: ServerResponse, problem: HttpProblem): void {
  const { status, headers, replacement } = problem;
  const type = replacement?.type ?? 'application/problem+json';
  const body = JSON.stringify(replacement?.body ?? problemDocument(request, problem));
  response.writeHead(status, { ...headers, 'content-type': type, 'content-length': Buffer.byteLength(body) });
  response.end(body);
}
