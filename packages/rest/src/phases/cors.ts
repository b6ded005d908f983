import type { IncomingMessage } from 'node:http';
import { parse } from '@tenon/core';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../http-error.js';
import { type Reply, varyWith } from '../response/reply.js';
import type { Send } from '../response/send.js';
import type { CorsOptions } from '../settings/cors.js';
import type { Phase } from '../steps.js';

export function isPreflight({ method, headers }: IncomingMessage): boolean {
  return method === 'OPTIONS' && headers.origin !== undefined && headers['access-control-request-method'] !== undefined;
}

/** The headers that admit the request's origin, or `undefined` if it is not allowed. */
function admissionOf({ origins, credentials }: CorsOptions, origin = ''): Record<string, string> | undefined {
  // With `*` every response is the same, so that a cache needs no `Vary`.
  if (origins[0] === '*') return { 'access-control-allow-origin': '*' };
  if (!origins.includes(origin)) return undefined;
  return { 'access-control-allow-origin': origin, ...(credentials && { 'access-control-allow-credentials': 'true' }) };
}

/** Sets the headers early, so that whatever answers has them. */
export function allowOrigin(cors: CorsOptions): Phase {
  const exposed = cors.exposedHeaders?.join(', ');
  return (next) => (exchange) => {
    const { request, response } = exchange;
    if (cors.origins[0] !== '*') response.setHeader('vary', varyWith(response.getHeader('vary'), 'Origin'));
    const admission = isPreflight(request) ? undefined : admissionOf(cors, request.headers.origin);
    if (admission) {
      for (const [name, value] of Object.entries(admission)) response.setHeader(name, value);
      if (exposed) response.setHeader('access-control-expose-headers', exposed);
    }
    return next(exchange);
  };
}

export function answerPreflights(cors: CorsOptions, send: Send): Phase {
  return (next) => (exchange) =>
    isPreflight(exchange.request) ? send(exchange, preflightReply(cors, exchange)) : next(exchange);
}

/** @throws {HttpError} 403 unless the origin, the method and the headers are all allowed. */
function preflightReply(cors: CorsOptions, { request: { headers }, selection: { match } }: Exchange): Reply {
  const refuse = (what: string): HttpError => new HttpError(403, `CORS does not allow ${what}.`);
  const method = String(headers['access-control-request-method']);
  const names = parse.list(headers['access-control-request-headers']?.toLowerCase() ?? '');
  const listed = (setting: readonly string[], asked: string[]): readonly string[] =>
    setting.includes('*') ? asked : setting;
  const methods = cors.methods ? listed(cors.methods, [method]) : parse.list(match?.entry.allow ?? '');
  const allowedNames = listed(cors.headers ?? names, names);

  const admission = admissionOf(cors, headers.origin);
  if (!admission) throw refuse('this origin');
  if (!methods.includes(method)) throw refuse('this method');
  if (!names.every((name) => allowedNames.includes(name))) throw refuse('these headers');
  return {
    status: 204,
    headers: {
      ...admission,
      'access-control-allow-methods': methods.join(', '),
      ...(allowedNames.length > 0 && { 'access-control-allow-headers': allowedNames.join(', ') }),
      ...(cors.maxAge !== undefined && { 'access-control-max-age': String(cors.maxAge) }),
      vary: 'Access-Control-Request-Method, Access-Control-Request-Headers',
    },
    body: undefined,
  };
}
