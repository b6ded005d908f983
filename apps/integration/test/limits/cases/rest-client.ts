import type { RequestListener } from 'node:http';
import { Readable } from 'node:stream';
import { contract, createClient } from '@tenon/rest-client';
import { readDocument } from '../../../../../packages/rest-client/src/generator/read-document.js';
import { listen } from '../../support/loopback.js';
import { byteByByte, type Case, GIB, gzipped, listOf, nest, padded, Records, requireFailure } from '../case.js';

const Things = contract('things', '/', {
  find: { method: 'GET' },
  records: { method: 'GET', response: Records },
  events: { method: 'GET', produces: ['text/event-stream'] },
});

const clientOf = async (answer: RequestListener) =>
  createClient(Things, { baseUrl: await listen(answer), followRedirects: true, readTimeout: 0 });
const find = async (answer: RequestListener) => (await clientOf(answer)).find();

async function readEvent(size: number, start: string, filler: string) {
  const client = await clientOf((_, response) => {
    padded(size + 2, start, '\n\n', filler).pipe(response.setHeader('content-type', 'text/event-stream'));
  });
  for await (const _ of await client.events());
}

const read = async (body: Readable) => readDocument(await listen((_, response) => body.pipe(response)));

const refusal = /more than \d+ bytes/;

export const CASES: Record<string, Case> = {
  'A response, or one event': {
    offer: (size) =>
      find((_, response) => padded(size, '{}').pipe(response.setHeader('content-type', 'application/json'))),
    refusal,
    far: GIB,
  },
  'A response, or one event; compressed': {
    offer: (size) => find((_, response) => response.setHeader('content-encoding', 'gzip').end(gzipped(size))),
    refusal,
    far: GIB,
  },
  'A response, or one event; an event': { offer: (size) => readEvent(size, 'data:', 'v'), refusal, far: GIB },
  'A response, or one event; of empty parts': {
    offer: (size) =>
      find((_, response) => {
        const part = '--b\r\ncontent-disposition: form-data; name=a\r\n\r\n\r\n';
        response.setHeader('content-type', 'multipart/form-data; boundary=b');
        response.end(`${part.repeat(size / part.length - 1)}--b--`);
      }),
    far: null,
  },
  'A response, or one event; a quarter of it, a byte at a time': {
    offer: (size) =>
      find(({ socket }) => {
        socket.write('HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n');
        byteByByte(size / 4).pipe(socket);
      }),
    far: null,
  },
  'A response, or one event; an eighth of it, of objects that lack ten members': {
    async offer(size) {
      const body = listOf(Math.floor(size / 8 / 3), '{}');
      const client = await clientOf((_, response) => response.setHeader('content-type', 'application/json').end(body));
      await requireFailure(client.records(), /error\.issues/);
    },
    far: null,
  },
  "A response's headers": {
    // undici counts the names and the values, and refuses them once they reach the limit.
    offer: (size) =>
      find(({ socket }) => padded(size + 29, 'HTTP/1.1 204 No Content\r\nx:', '\r\n\r\n', 'v').pipe(socket)),
    refusal: /header/i,
    far: GIB,
  },
  'A document for `tenon-client`': {
    offer: (size) => read(padded(size, '{"openapi":"3.1.0"}')),
    refusal: /larger than 256 MiB/,
    far: 4 * GIB,
    exceedsHeap: true,
  },
  'The depth of a document for `tenon-client`': {
    offer: (depth) => read(Readable.from(nest(depth, '{"openapi":"3.1.0","x-a":', '1', '}'))),
    refusal: /nested more than/,
    far: 100_000,
  },
  'Uses of one YAML anchor in a document for `tenon-client`': {
    // The anchor itself is one.
    offer: (count) => read(Readable.from(`openapi: 3.1.0\nx-a: [&a v${', *a'.repeat(count - 1)}]`)),
    refusal: /alias count/,
    far: 30_000,
  },
  Redirects: {
    offer: (count) =>
      find(({ url }, response) => {
        const next = Number(url!.slice(1)) + 1;
        response.writeHead(next > count ? 204 : 302, { location: `/${next}` }).end();
      }),
    refusal: /cannot follow/,
    far: Number.MAX_SAFE_INTEGER,
  },
};
