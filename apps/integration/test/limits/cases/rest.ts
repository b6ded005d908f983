import { once } from 'node:events';
import { connect } from 'node:net';
import type { Readable } from 'node:stream';
import { TenonError } from '@tenon/core';
import { contract, createBroadcaster, implement, serve } from '@tenon/rest';
import { z } from 'zod';
import { type Call, logger, send } from '../../support/loopback.js';
import {
  byteByByte,
  type Case,
  GIB,
  gzipped,
  listOf,
  nest,
  padded,
  Records,
  requireFailure,
  requireWhole,
  times,
} from '../case.js';

const Things = contract('things', '/', {
  add: { method: 'POST' },
  addRecords: { method: 'POST', path: '/records', body: Records },
  addAmounts: { method: 'POST', path: '/amounts', body: z.array(z.number().positive()) },
  find: { method: 'GET', query: z.object({ id: z.any() }), server: { types: { query: { id: 'bigint' } } } },
});
const things = implement(Things, { add: () => 1, addRecords: () => 1, addAmounts: () => 1, find: () => 1 });
const { url } = await serve({ resources: [things], port: 0, logger });

const post = (type: string, body: Call['body'], headers = {}) =>
  send(url, { headers: { 'content-type': type, ...headers }, body });

const postList = (path: string, count: number, item: string) =>
  send(url, { path, headers: { 'content-type': 'application/json' }, body: listOf(count, item) });

const parts = (count: number, boundary: string) =>
  post(
    `multipart/form-data; boundary=${boundary}`,
    `${`--${boundary}\r\ncontent-disposition: form-data; name=a\r\n\r\n\r\n`.repeat(count)}--${boundary}--`,
  );

async function sendRaw(request: Readable, head = '') {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  socket.write(head);
  request.pipe(socket, { end: false });
  const [answer] = await once(socket, 'data');
  socket.destroy();
  if (!/^HTTP\/1.1 200/.test(answer)) throw new TenonError('STATUS', String(answer));
}

export const CASES: Record<string, Case> = {
  'Size of a request body': {
    offer: (size) => post('application/json', padded(size, '{}')),
    refusal: /^413/,
    far: GIB,
  },
  'Size of a request body; compressed': {
    offer: (size) => post('text/plain', gzipped(size), { 'content-encoding': 'gzip' }),
    refusal: /^413/,
    far: GIB,
  },
  'Size of a request body; as one part': {
    offer(size) {
      const head = '--b\r\ncontent-disposition: form-data; name=a; filename=a\r\n\r\n';
      return post('multipart/form-data; boundary=b', padded(size, head, '\r\n--b--'));
    },
    refusal: /^413/,
    far: GIB,
  },
  'Size of a request body; of empty objects': {
    offer: (size) => post('application/json', `[${'{},'.repeat(size / 3 - 1)}{}]`.padEnd(size)),
    far: null,
  },
  'Size of a request body; three at once, a byte at a time': {
    offer(size) {
      const head = 'POST / HTTP/1.1\r\nhost: a\r\ntransfer-encoding: chunked\r\n\r\n';
      return Promise.all([1, 2, 3].map(() => sendRaw(byteByByte(size), head)));
    },
    far: null,
  },
  'Fields of a form, or parts of a multipart body': {
    offer: (count) =>
      post(
        'application/x-www-form-urlencoded',
        times(count, (n) => n.toString(36), '&'),
      ),
    refusal: /^413.*fields/,
    far: 200_000,
  },
  'Fields of a form, or parts of a multipart body; parts': {
    offer: (count) => parts(count, 'b'),
    refusal: /^413.*fields/,
    far: 20_000,
  },
  'Values in a body that has a schema': {
    offer: (count) => postList('/amounts', count, '1'),
    refusal: /^413.*values/,
    far: 500_000,
  },
  'Values in a body that has a schema; each fails a check': {
    offer: (count) => requireFailure(postList('/amounts', count, '0'), /400.*Too small/),
    far: null,
  },
  'Values in a body that has a schema; each lacks ten members': {
    offer: (count) => requireFailure(postList('/records', count, '{}'), /400.*\/0\/f0/),
    far: null,
  },
  "Events by which a broadcaster's subscriber may fall behind": {
    async offer(count) {
      const broadcaster = createBroadcaster();
      const subscription = broadcaster.subscribe();
      for (let n = 0; n < count; n++) broadcaster.send(Array(100).fill(n));
      broadcaster.close();
      let read = 0;
      for await (const _ of subscription) read++;
      requireWhole(read, count);
    },
    refusal: /too far behind/,
    far: 1_000_000,
  },
  'Depth of JSON': {
    offer: (depth) => post('application/json', nest(depth, '[', '', ']')),
    refusal: /^400.*nested/,
    far: 500_000,
  },
  'Length of a multipart boundary': {
    offer: (length) => parts(1, 'b'.repeat(length)),
    refusal: /^400.*boundary/,
    far: 15_000,
  },
  'Length of a `bigint` parameter': {
    offer: (length) => send(url, { path: `/?id=${'9'.repeat(length)}` }),
    refusal: /^400/,
    far: 15_000,
  },
  'Size of the URL and headers': {
    // Node counts the URL, the names and the values, and refuses them once they reach the limit.
    offer: (size) => sendRaw(padded(size + 24, 'GET /?id=1 HTTP/1.1\r\nhost: a\r\nx: ', '\r\n\r\n', 'v')),
    refusal: /431/,
    far: 60_000,
  },
};
