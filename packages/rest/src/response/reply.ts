import { validateHeaderName, validateHeaderValue } from 'node:http';
import { parse, TenonError } from '@tenon/core';
import type { Exchange } from '../exchange.js';
import type { JsonWriter } from '../libraries/json-writer.js';
import { isFormData } from '../media/form-data.js';
import { BYTES_TYPE, JSON_TYPE, MULTIPART_TYPE } from '../media/media-types.js';
import { absoluteLocation } from './location.js';
import type { HttpResponse, ResponseHeaders } from './responses.js';
import { isStream, releaseOnClose } from './streams.js';

/** A response that is not written yet. */
export interface Reply {
  status: number;
  /** By lower-case name. */
  headers: Record<string, string | string[] | undefined>;
  /** The value, before a writer has seen it. */
  body: unknown;
}

/** A reply whose body may be the output of a schema that has a writer of its own. */
export interface CheckedReply extends Reply {
  /** It writes this very body, so it must go before anybody can change that. */
  writeJson?: JsonWriter;
}

export function badResult(message: string): TenonError {
  return new TenonError('TENON_REST_BAD_RESULT', message);
}

export function isFinalStatus(status: number): boolean {
  return Number.isInteger(status) && status >= 200 && status <= 599;
}

export function requireFinalStatus(status: number): void {
  if (!isFinalStatus(status)) throw badResult('The status must be a whole number from 200 to 599.');
}

export function hasNoBody(status: number): boolean {
  return status === 204 || status === 304;
}

export function replyOf(exchange: Exchange, { status, headers, body }: HttpResponse): Reply {
  releaseOnClose(exchange, body);
  return { status, headers: checkedHeaders(exchange, headers), body };
}

/** Lower-cases the names. All are checked before any is set, so that a bad one leaves the response untouched. */
export function checkedHeaders(exchange: Exchange, given: Partial<ResponseHeaders>): Reply['headers'] {
  const headers: Reply['headers'] = {};
  for (const [written, value] of Object.entries(given)) {
    if (value === undefined) continue;
    validateHeaderName(written);
    const name = written.toLowerCase();
    // The server frames the body, and clients refuse this header beside a length.
    if (name === 'transfer-encoding') continue;
    const lines = [value].flat().map(String);
    // A location may hold any letter, since it is percent-encoded below.
    for (const line of lines) validateHeaderValue(name, name === 'location' ? line.replace(/\P{ASCII}/gu, '') : line);
    if (name === 'set-cookie') headers[name] = [headers[name] ?? [], lines].flat();
    else if (name === 'location') headers[name] = absoluteLocation(exchange, lines.join());
    else headers[name] = lines.length === 1 ? lines[0] : lines;
  }
  return headers;
}

export function inferType(body: unknown): string {
  if (typeof body === 'string') return 'text/plain';
  if (isFormData(body)) return MULTIPART_TYPE;
  if (body instanceof Blob) return body.type || BYTES_TYPE;
  return body instanceof Uint8Array || isStream(body) ? BYTES_TYPE : JSON_TYPE;
}

/** A `Vary` value with these names in it too. */
export function varyWith(present: string | number | readonly string[] | undefined, added: string): string {
  if (present === undefined) return added;
  const names = parse.list(`${present},${added}`);
  const lowerCase = names.map((name) => name.toLowerCase());
  return names.includes('*')
    ? '*'
    : names.filter((name, at) => lowerCase.indexOf(name.toLowerCase()) === at).join(', ');
}
