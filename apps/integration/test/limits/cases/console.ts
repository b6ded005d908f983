import { gzipSync } from 'node:zlib';
import { type Call, send } from '../../support/loopback.js';
import { startConsole } from '../../support/loopback-console.js';
import { type Case, GIB, gzipped, padded } from '../case.js';

const url = await startConsole();
const post = (path: string, body: Call['body'], headers = {}) =>
  send(url, { path: `/console${path}`, headers: { 'content-type': 'application/json', ...headers }, body });
const edit = (body: Call['body'], action = 'set') => post(`/api/inspectors/config/${action}`, body);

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
};
