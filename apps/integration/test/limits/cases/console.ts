import { gzipSync } from 'node:zlib';
import { type Call, send } from '../../support/loopback.js';
import { startConsole } from '../../support/loopback-console.js';
import { type Case, GIB, gzipped, padded, requireWhole } from '../case.js';

const url = await startConsole();
const post = (path: string, body: Call['body'], headers = {}) =>
  send(url, { path: `/console${path}`, headers: { 'content-type': 'application/json', ...headers }, body });
const edit = (body: Call['body'], action = 'set') => post(`/api/inspectors/config/${action}`, body);

const get = async (path: string) => JSON.parse(await send(url, { path: `/console/api${path}` }));

let lastId = 0;
const newId = (digits: number) => (++lastId).toString(16).padStart(digits, '0');
const TIMES = { startTimeUnixNano: '1000000', endTimeUnixNano: '2000000' };

async function exportSpans(count: number, spanOf: () => object) {
  const atOnce = 5000;
  for (let sent = 0; sent < count; sent += atOnce) {
    const spans = Array.from({ length: Math.min(atOnce, count - sent) }, () => ({
      spanId: newId(16),
      ...TIMES,
      ...spanOf(),
    }));
    await post('/v1/traces', JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans }] }] }));
  }
}

const attributesOf = (count: number, stringValue = '') =>
  Array.from({ length: count }, (_, n) => ({ key: `${n}`, value: { stringValue } }));

export const CASES: Record<string, Case> = {
  'An OTLP export': { offer: (size) => post('/v1/traces', padded(size, '{}')), refusal: /^413/, far: GIB },
  'An OTLP export; compressed': {
    offer: (size) =>
      post('/v1/traces', Buffer.concat([gzipSync('{}'), gzipped(size - 2)]), { 'content-encoding': 'gzip' }),
    refusal: /^413/,
    far: GIB,
  },
  'Fields of an export in protobuf': {
    offer: (count) => post('/v1/traces', '\n\0'.repeat(count), { 'content-type': 'application/x-protobuf' }),
    refusal: /^413.*fields/,
    far: 2 ** 21,
  },
  'The body of an action': { offer: (size) => edit(padded(size, '{"key":"a"}'), 'unset'), refusal: /^413/, far: GIB },
  'An edited key with its value': {
    offer: (length) => edit(JSON.stringify({ key: 'a', value: 'v'.repeat(length - 1) })),
    refusal: /characters at most/,
    far: 60_000,
  },
  'Edited keys': {
    async offer(count) {
      await edit('{"key":"a"}', 'unset');
      for (let n = 0; n < count; n++) await edit(`{"key":"k${n}","value":"v"}`);
    },
    refusal: /edited already/,
    far: 1_000_000,
  },
  Traces: {
    async offer(count) {
      await exportSpans(count, () => ({ traceId: newId(32) }));
      requireWhole((await get('/traces')).length, count);
    },
    refusal: /^500 are kept/,
    far: 500_000,
  },
  'Traces; each of spans that together are larger than the heap': {
    async offer(count) {
      const attributes = attributesOf(8, 'v'.repeat(4096));
      for (let n = 0; n < count; n++) {
        const traceId = newId(32);
        await exportSpans(20, () => ({ traceId, attributes }));
      }
    },
    far: null,
  },
  'Spans of a trace': {
    async offer(count) {
      const traceId = newId(32);
      await exportSpans(count, () => ({ traceId }));
      requireWhole((await get(`/traces/${traceId}`)).spans.length, count);
    },
    refusal: /^1000 are kept/,
    far: 500_000,
  },
  'A span': {
    async offer(count) {
      const traceId = newId(32);
      await exportSpans(1, () => ({ traceId, attributes: attributesOf(count) }));
      requireWhole(Object.keys((await get(`/traces/${traceId}`)).spans[0].attributes).length, count);
    },
    refusal: /^64 are kept/,
    far: 90_000,
  },
};
