import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { bodyReader } from '@tenon/rest';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { call, callUnfinished, FORM, OWN_JSON, one, send, statusesOf, ways } from '../support.js';

const echo = (definition = {}) =>
  one({ method: 'POST', ...definition }, ({ body }) => [Buffer.isBuffer(body) ? `bytes ${body}` : body]);
const MULTIPART = 'multipart/form-data; boundary=b';
const field = '--b\r\ncontent-disposition: form-data; name="a"\r\n\r\n1\r\n';

describe.each(ways)('%s', (_way, start) => {
  it('RST-22 reads JSON, text, forms, multipart, bytes and a raw stream', async () => {
    const stream = one({ method: 'POST', path: '/stream', server: { bodyAs: 'stream' } }, ({ body }) => body);
    const file = one({ method: 'POST', path: '/file', consumes: ['image/*'], body: z.file() }, async ({ body }) => [
      body.type,
      await body.text(),
    ]);
    const url = await start({
      resources: [
        echo(),
        stream,
        file,
        echo({ path: '/text', server: { bodyAs: 'text' } }),
        echo({ path: '/bytes', server: { bodyAs: 'bytes' } }),
      ],
    });
    const read = async (type: string, text: string, path = '/') => (await call(url, path, send(type, text))).body;
    for (const type of ['application/json', OWN_JSON]) expect(await read(type, '{"a":1}')).toEqual([{ a: 1 }]);
    expect([await read(FORM, 'a=1'), await read(MULTIPART, `${field}--b--`)]).toEqual([[{ a: '1' }], [{ a: '1' }]]);
    expect([await read('text/csv', 'a'), await read('image/png', 'a')]).toEqual([['a'], ['bytes a']]);
    expect([await read('text/csv', ''), await read('image/png', '')]).toEqual([[''], ['bytes ']]);
    expect([await read(OWN_JSON, '{', '/text'), await read(OWN_JSON, '{', '/bytes')]).toEqual([['{'], ['bytes {']]);
    expect([await read(OWN_JSON, '{', '/stream'), await read('image/png', 'a', '/file')]).toEqual([
      '{',
      ['image/png', 'a'],
    ]);
  });

  it('RST-22 malformed JSON gives 400, and so does an empty body unless it is optional', async () => {
    const handler = vi.fn();
    const consumes = ['application/json', OWN_JSON];
    const url = await start({
      resources: [
        one({ method: 'POST', consumes, body: z.object({}) }, handler),
        one({ method: 'POST', path: '/optional', consumes, body: z.object({}).optional() }, ({ body }) => typeof body),
      ],
    });
    for (const type of consumes) {
      expect(
        await statusesOf([
          call(url, '/', send(type, '')),
          call(url, '/', send(type, '', { 'transfer-encoding': 'chunked' })),
          call(url, '/', send(type, '{"a":')),
          call(url, '/optional', send(type, '{')),
        ]),
      ).toEqual([400, 400, 400, 400]);
      expect((await call(url, '/optional', send(type, ''))).body).toBe('undefined');
    }
    expect(handler).not.toHaveBeenCalled();
  });

  it('RST-23 decodes by the charset, drops one byte order mark, and refuses invalid bytes', async () => {
    const url = await start({ resources: [echo()] });
    const cases: [string, string, string | number][] = [
      ['', '22c3a922', 'é'],
      ['"UTF-8"', 'efbbbf22c3a922', 'é'],
      ['utf-16le', 'fffe2200e9002200', 'é'],
      ['utf-16be', '002200e90022', 'é'],
      ['utf-16', '002200e90022', 'é'],
      ['utf-16', 'feff002200e90022', 'é'],
      ['utf-16', 'fffe2200e9002200', 'é'],
      ['iso-8859-1', '2280e922', '\x80é'],
      ['us-ascii', '226122', 'a'],
      ['', '22e922', 400],
      ['us-ascii', '22e922', 400],
      ['utf-16le', '220000d82200', 400],
      ['utf-16be', '002200', 400],
      ['shift_jis', '226122', 415],
    ];
    for (const [charset, hex, expected] of cases) {
      const read = async (type: string) => {
        const { body } = await call(
          url,
          '/',
          send(charset ? `${type}; charset=${charset}` : type, Buffer.from(hex, 'hex')),
        );
        return body.status ?? body[0];
      };
      expect([hex, await read(OWN_JSON), await read('text/plain')]).toEqual([
        hex,
        expected,
        typeof expected === 'string' ? `"${expected}"` : expected,
      ]);
    }
    expect((await call(url, '/', send('text/plain', '\ufeff\ufeffa'))).body).toEqual(['\ufeffa']);
  });

  it('RST-26 ranks readers by media type, then priority, all above the built-in ones', async () => {
    const readers = [
      bodyReader('text/*', () => ['any text'], 1),
      bodyReader('text/csv', () => ['late'], 5001),
      bodyReader('text/csv', async (body) => (await body.text()).split(',')),
      bodyReader(OWN_JSON, () => ['own']),
    ];
    for (const order of [readers, readers.toReversed()]) {
      const url = await start({
        resources: [echo({ consumes: ['*/*'], body: z.array(z.string().toUpperCase()) })],
        readers: order,
      });
      const answers = await Promise.all(
        ['text/csv', 'text/plain', OWN_JSON, 'image/png'].map((type) => call(url, '/', send(type, 'a,b'))),
      );
      expect(answers.map(({ body }) => body.status ?? body[0])).toEqual([['A', 'B'], ['ANY TEXT'], ['OWN'], 415]);
    }
  });

  it('RST-48 gives 413 as soon as a body is known to be over its limit, and not at the limit', async () => {
    const stream = one({ method: 'POST', path: '/stream', server: { bodyAs: 'stream' } }, ({ body }) => body.toArray());
    const url = await start({
      resources: [echo(), stream, echo({ path: '/own', server: { maxBodySize: 11 } })],
      maxBodySize: 10,
    });
    const text = { 'content-type': 'text/plain' };
    const sized = (base: string, path: string, size: number) => call(base, path, send('text/plain', 'x'.repeat(size)));
    for (const path of ['/', '/stream']) {
      const answers = [
        sized(url, path, 10),
        callUnfinished(url, path, { ...text, 'content-length': 11 }),
        callUnfinished(url, path, text, 'x'.repeat(11)),
      ];
      expect(await statusesOf(answers)).toEqual([200, 413, 413]);
    }
    expect(await statusesOf([sized(url, '/own', 11), sized(url, '/own', 12)])).toEqual([200, 413]);
    const standard = await start({ resources: [echo()] });
    expect(
      await statusesOf([
        sized(standard, '/', 1_048_576),
        callUnfinished(standard, '/', { ...text, 'content-length': 1_048_577 }),
      ]),
    ).toEqual([200, 413]);
  });

  it('RST-48 gives 413 for too many fields or parts', async () => {
    for (const [options, limit] of [
      [{}, 1000],
      [{ maxFields: 2 }, 2],
    ] as const) {
      const url = await start({ resources: [echo()], ...options });
      const answers = [limit, limit + 1].flatMap((count) => [
        call(url, '/', send(FORM, 'a=1&'.repeat(count))),
        call(url, '/', send(MULTIPART, `${field.repeat(count)}--b--`)),
      ]);
      expect(await statusesOf(answers)).toEqual([200, 200, 413, 413]);
    }
  });

  it('RST-48 decodes gzip, deflate and br within the limit, and refuses other codings', async () => {
    const url = await start({ resources: [echo()], maxBodySize: 100 });
    const coded = (coding: string, bytes: Buffer) =>
      call(url, '/', send('text/plain', bytes, { 'content-encoding': coding }));
    for (const [coding, compress] of Object.entries({ gzip: gzipSync, deflate: deflateSync, BR: brotliCompressSync })) {
      const whole = compress('a'.repeat(100));
      expect((await coded(coding, whole)).body).toEqual(['a'.repeat(100)]);
      const answers = [
        compress('a'.repeat(101)),
        compress(Buffer.alloc(2 ** 20)),
        Buffer.from('not compressed'),
        whole.subarray(0, -3),
      ];
      expect(await statusesOf(answers.map((bytes) => coded(coding, bytes)))).toEqual([413, 413, 400, 400]);
    }
    expect(await coded('zstd', Buffer.from('a'))).toMatchObject({
      status: 415,
      headers: { 'accept-encoding': 'gzip, deflate, br' },
    });
  });

  it('RST-51 refuses JSON that is nested too deeply', async () => {
    const nested = (depth: number) => `${'['.repeat(depth - 1)}{"a":"[[["}${']'.repeat(depth - 1)}`;
    for (const [options, limit] of [
      [{}, 128],
      [{ maxDepth: 2 }, 2],
    ] as const) {
      const url = await start({ resources: [echo()], ...options });
      for (const type of ['application/json', OWN_JSON]) {
        expect(
          await statusesOf([limit, limit + 1, 40_000].map((depth) => call(url, '/', send(type, nested(depth))))),
        ).toEqual([200, 400, 400]);
      }
    }
  });

  it('RST-58 counts the values of a body for its schema, and bounds the violations', async () => {
    const resources = [
      one({ method: 'POST', consumes: [OWN_JSON], body: z.array(z.object({ a: z.number().optional() })) }, () => 1),
      one({ method: 'POST', path: '/unchecked' }, () => 1),
    ];
    const list = (count: number, item: string) => send(OWN_JSON, `[${Array(count).fill(item)}]`);
    const [usual, strict] = [await start({ resources }), await start({ resources, maxValues: 4 })];
    expect(
      await statusesOf([
        call(usual, '/', list(200_000, '{}')),
        call(usual, '/', list(200_001, '{}')),
        call(strict, '/', list(2, '{"a":1}')),
        call(strict, '/', list(3, '{"a":1}')),
        call(strict, '/unchecked', list(3, '{"a":1}')),
      ]),
    ).toEqual([200, 413, 200, 413, 200]);
    expect((await call(usual, '/', list(5000, '0'))).body.errors).toHaveLength(100);
    expect((await call(usual, '/', list(5001, '0'))).body.errors).toMatchObject([{ in: 'body', pointer: '/0' }]);
  });

  it("RST-58 a list's max, abort on a check and a lower maxValues each spare zod the faults of a long list", async () => {
    const body = gzipSync(`[${Array(6000).fill(0)}]`);
    async function faultsFound(listOf: (error: () => string) => z.ZodType, maxValues = 200_000) {
      let faults = 0;
      const resources = [one({ method: 'POST', consumes: [OWN_JSON], body: listOf(() => `${++faults}`) }, () => 1)];
      const url = await start({ resources, maxValues });
      return [(await call(url, '/', send(OWN_JSON, body, { 'content-encoding': 'gzip' }))).status, faults];
    }
    expect([
      await faultsFound((error) => z.array(z.number().min(1, { error }))),
      await faultsFound((error) => z.array(z.number().min(1, { error })).max(1000)),
      await faultsFound((error) => z.array(z.number().min(1, { error, abort: true }))),
      await faultsFound((error) => z.array(z.number().min(1, { error })), 5000),
    ]).toEqual([
      [400, 6000],
      [400, 0],
      [400, 1],
      [413, 0],
    ]);
  });
});
