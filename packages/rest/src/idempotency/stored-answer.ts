import { randomUUID } from 'node:crypto';
import { TenonError } from '@tenon/core';
import type { Exchange } from '../exchange.js';
import { charsetOf } from '../media/charsets.js';
import { toJson } from '../response/json.js';
import type { Reply } from '../response/reply.js';

const VERSION = 1;

/** An answer as it is before the response filters and compression. docs/idempotency.md describes how it is stored. */
export interface Answer {
  readonly status: number;
  readonly headers: Reply['headers'];
  /** What the body was written from: by the built-in writer of JSON, from a string, or from anything else. */
  readonly form: 'none' | 'json' | 'text' | 'bytes';
  /** The JSON form of what a writer of the application was given, if there are response filters to show it to. */
  readonly value?: string | undefined;
  readonly body: Buffer;
}

export interface StoredAnswer extends Answer {
  /** Digests of the request's input, before and after its schemas. */
  readonly request: readonly (string | null)[];
}

export function pack({ request, status, form, value, headers, body }: StoredAnswer): Buffer {
  const kept = 'set-cookie' in headers ? { ...headers, 'set-cookie': undefined } : headers;
  const head = JSON.stringify({ version: VERSION, request, status, form, value, headers: kept });
  return Buffer.concat([Buffer.from(`${head}\n`), body]);
}

export function unpack(content: Uint8Array = new Uint8Array()): StoredAnswer {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const end = bytes.indexOf('\n');
  const head = end < 0 ? undefined : JSON.parse(bytes.toString('utf8', 0, end));
  if (head?.version === VERSION) return { ...head, body: bytes.subarray(end + 1) };
  const message = 'The answer of this key is stored in a format that this release of Tenon cannot read.';
  throw new TenonError('TENON_REST_BAD_IDEMPOTENCY', message);
}

/** Makes it the exchange's reply. The first call goes this way too, so that response filters treat all calls alike. */
export function replyWith(exchange: Exchange, answer: Answer, added?: Reply['headers']): void {
  const { status, headers, form, body: bytes } = answer;
  const body = form === 'none' ? undefined : exchange.target?.responseFilters ? shownToFilters(answer) : bytes;
  exchange.reply = { status, headers: { ...headers, ...added }, body };
  const snapshotOf = (value: unknown): unknown => (value instanceof Uint8Array ? value : jsonOf(value));
  const before = snapshotOf(body);
  const writtenBody = (reply: Reply): Buffer | undefined => {
    const isSame =
      reply.body === bytes ||
      (reply.headers['content-type'] === headers['content-type'] && snapshotOf(reply.body) === before);
    return isSame ? bytes : undefined;
  };
  // By name: V8 takes a function that is written into an assignment for long-lived, and then keeps each request long.
  exchange.writtenBody = writtenBody;
}

export function jsonOf(value: unknown): string | undefined {
  try {
    return toJson(value, () => {});
  } catch {
    return undefined;
  }
}

function shownToFilters({ form, value, headers, body }: Answer): unknown {
  if (value !== undefined) return parseExactly(value);
  const text = form === 'bytes' ? undefined : charsetOf(String(headers['content-type']))?.decode(body);
  if (text === undefined) return body;
  return form === 'json' ? parseExactly(text) : text;
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|[-\d][\d.eE+-]*/g;

/** An integer that a number cannot hold becomes a `bigint`, so that it is written again with all its digits. */
function parseExactly(json: string): unknown {
  if (!/\d{16}/.test(json)) return JSON.parse(json);
  const mark = randomUUID();
  const isLong = (token: string): boolean => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  const marked = json.replace(STRING_OR_NUMBER, (token) => (isLong(token) ? `"${mark}${token}"` : token));
  return JSON.parse(marked, (_, value) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}
