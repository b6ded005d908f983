import zlib, { brotliCompressSync, createGzip, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { contract } from '@tenon/rest-client';
import { expect, it } from 'vitest';
import { answer, collect, connect, Things } from './support.js';

const twice = (data: string) => brotliCompressSync(gzipSync(data));

it('RC-64 a User-Agent is sent, unless the call has its own', async () => {
  const { client, seen } = await connect(Things);
  await client.get();
  await client.get({ headers: { 'User-Agent': 'shop' } });
  expect(seen.map(({ lines }) => lines['user-agent'])).toEqual([['tenon-rest-client'], ['shop']]);
});

it("RC-65 asks for Node's codings, unless the call asks itself or would see the difference", async () => {
  const Api = contract('api', '/', {
    ...Things.endpoints,
    head: { method: 'HEAD' },
    raw: { method: 'GET', client: { raw: true } },
  });
  const { client, seen } = await connect(Api);
  await client.get();
  await client.get({ headers: { 'Accept-Encoding': 'identity' } });
  await Promise.all([client.head(), client.raw(), client.get({ headers: { range: 'bytes=0-1' } })]);
  await Promise.all([collect(client.events()), collect(client.download())]);
  const all = `gzip, deflate, br${'createZstdDecompress' in zlib ? ', zstd' : ''}`;
  expect(seen.map(({ headers }) => headers['accept-encoding'])).toEqual([all, 'identity', ...Array(5).fill(undefined)]);
});

it.each([
  ['X-Gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['deflate', gzipSync],
  ['gzip, identity, br', twice],
])('RC-65 undoes %s in a body and in events, and counts the decoded bytes (%#)', async (coding, compress) => {
  const text = `data: ${'a'.repeat(100_000)}\n\n`;
  const respond = answer(200, compress(text), { 'content-type': 'text/event-stream', 'content-encoding': coding });
  const { client } = await connect(Things, respond, { maxResponseSize: text.length });
  expect([await client.get(), await collect(client.events())]).toEqual([text, [text.slice(6, -2)]]);
  const { client: strict } = await connect(Things, respond, { maxResponseSize: 1000 });
  await expect(strict.get()).rejects.toMatchObject({ code: 'TENON_CLIENT_RESPONSE_TOO_LARGE' });
  await expect(collect(strict.events())).rejects.toMatchObject({ code: 'TENON_CLIENT_RESPONSE_TOO_LARGE' });
});

it.each(['gzip', 'deflate'])(
  'RC-65 an event in %s arrives while its stream is open, and leaving closes that',
  async (coding) => {
    const { client, seen } = await connect(Things, (response) => {
      const coder = createGzip({ flush: zlib.constants.Z_SYNC_FLUSH });
      coder.pipe(response.writeHead(200, { 'content-type': 'text/event-stream', 'content-encoding': coding }));
      coder.write('data: 1\n\n');
    });
    const events = client.events()[Symbol.asyncIterator]();
    expect((await events.next()).value).toBe('1');
    await events.return!();
    await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
  },
);

it('RC-65 an empty deflate body is empty, and one that is cut short is an error', async () => {
  const call = async (body: Buffer) =>
    (await connect(Things, answer(200, body, { 'content-encoding': 'deflate' }))).client.get();
  expect(await call(Buffer.alloc(0))).toBeUndefined();
  await expect(call(deflateSync('[1,2,3]').subarray(0, -5))).rejects.toMatchObject({ code: 'TENON_CLIENT_TRANSPORT' });
});

it('RC-65 bytes stay as they are in an unknown coding, and in several that the caller asked for', async () => {
  const bytes = twice('a');
  const coded = (coding: string) =>
    connect(Things, answer(200, bytes, { 'content-type': 'a/b', 'content-encoding': coding }));
  expect(await (await coded('compress')).client.get()).toEqual(bytes);
  expect(await (await coded('br, br, br, br')).client.get()).toEqual(bytes);
  expect(await (await coded('gzip, br')).client.get({ headers: { 'accept-encoding': 'gzip, br' } })).toEqual(bytes);
});
