import { type Call, send } from '../../support/loopback.js';
import { startConsole } from '../../support/loopback-console.js';
import { latin1 } from '../common.js';
import {
  any,
  bytes,
  digits,
  type Grammar,
  json,
  many,
  mostly,
  name,
  nested,
  quoted,
  type Rule,
  seq,
  text,
  textOf,
  words,
} from '../grammar.js';
import type { Target } from '../harness.js';

function served(grammar: Grammar, callOf: (input: string) => Call, view: string): Target {
  return {
    grammar,
    share: 0.5,
    async open() {
      const url = await startConsole();
      return async (input) => [await send(url, callOf(input)), await send(url, { path: `/console/api/${view}` })];
    },
  };
}

const anyValue = nested(
  any(json({ stringValue: quoted(text) }), json({ intValue: quoted(digits) }), json({ boolValue: true })),
  (inner) =>
    any(
      json({ arrayValue: { values: [inner] } }),
      json({ kvlistValue: { values: [{ key: quoted(name), value: inner }] } }),
    ),
  2,
);
const attributes = json([{ key: quoted(any(name, words('service.name http.response.status_code'))), value: anyValue }]);
const hex = (length: number) => quoted(digits.map((id) => textOf(id).padStart(length, 'a')));
const span = json({
  traceId: hex(32),
  spanId: hex(16),
  parentSpanId: hex(16),
  name: quoted(text),
  kind: digits,
  startTimeUnixNano: quoted(digits),
  endTimeUnixNano: quoted(digits),
  status: { code: 2, message: quoted(text) },
  attributes,
  events: [{ name: quoted(name), timeUnixNano: digits }],
});

const varint = (value: number): string =>
  value < 128 ? String.fromCharCode(value) : String.fromCharCode((value & 127) | 128) + varint(value >> 7);

/** A protobuf field that has a length. */
const field = (number: number, ...content: Rule[]): Grammar =>
  seq(...content).map((tree) => [varint((number << 3) | 2), varint(textOf(tree).length), tree]);

const binaryValue = nested(any(field(1, name), field(7, bytes), '\x10\x01'), (inner) =>
  field(5, many(field(1, inner))),
);
const binarySpan = field(
  2,
  field(1, mostly('0123456789abcdef', bytes)),
  field(
    2,
    digits.map((id) => textOf(id).padStart(8, 'a')),
  ),
  field(5, name),
  '\x39aaaaaaaa\x41baaaaaaa',
  many(field(9, field(1, name), field(2, binaryValue))),
);

const exported = (type: string, body: string | Buffer): Call => ({
  path: '/console/v1/traces',
  headers: { 'content-type': type },
  body,
});

export const TARGETS: Record<string, Target> = {
  'OTLP as JSON': served(
    json({ resourceSpans: [{ resource: { attributes }, scopeSpans: [{ spans: [span] }] }] }),
    (body) => exported('application/json', body),
    'traces',
  ),
  'OTLP as protobuf': served(
    many(field(1, field(2, many(binarySpan)))),
    (body) => exported('application/x-protobuf', latin1(body)),
    'traces',
  ),
  'config edits': served(
    json({ key: quoted(name, many('.', name)), value: quoted(text) }),
    (body) => ({ path: '/console/api/inspectors/config/set', headers: { 'content-type': 'application/json' }, body }),
    'inspectors/config',
  ),
};
