import { brotliCompressSync, deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { bodyWriter, errorMapper } from '@tenon/rest';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { call, fakeLogger, gate, listenWith, one, returning, served, throwing, watch, ways } from '../support.js';

const TEXT = 'Hello. '.repeat(500);
const EVENTS = { 'content-type': 'text/event-stream' };
const User = z.object({ name: z.string() });
const user = { name: 'Ann', password: 'secret' };

/** A source that stays open after its chunks. */
function lasting(...chunks: string[]) {
  const closed = gate();
  const stream = new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(Buffer.from(chunk));
    },
    cancel: () => closed.open(),
  });
  return { stream, closed: closed.opened };
}

/** Another server, which sends `text` in the coding that the path names. */
function upstream(text = TEXT, type = 'text/plain') {
  const coders: any = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync, other: Buffer.from };
  return listenWith((request, response) => {
    const coding = request.url!.slice(1);
    const bytes = coders[coding](text);
    const ofTheBody = { 'content-type': type, 'content-encoding': coding, 'content-length': bytes.length, etag: '"1"' };
    const ofTheHop = { connection: 'keep-alive, X-Hop', 'x-hop': '1', 'keep-alive': 'timeout=77', upgrade: 'h2c' };
    response.writeHead(200, { ...ofTheBody, ...ofTheHop, 'set-cookie': ['a=1', 'b=2'] }).end(bytes);
  });
}

describe.each(ways)('a Fetch Response through %s', (_, start) => {
  it('RST-104 keeps its status, headers, cookies, location and bytes', async () => {
    const headers = new Headers({ 'x-kind': 'tea', 'content-type': 'text/csv' });
    for (const line of ['a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'b=2']) headers.append('set-cookie', line);
    const results = [
      new Response('a,b', { status: 202, headers }),
      Response.json(user, { status: 404 }),
      Response.redirect('https://shop.test/in', 307),
      new Response(null, { status: 303, headers: { location: '?page=2' } }),
      new Response(null, { status: 204 }),
      new Response(gzipSync(TEXT), { headers: { 'content-encoding': 'gzip' } }),
    ];
    const base = await start({
      resources: [returning(results, { status: 201 })],
      filters: [{ onResponse: (_request, response) => void Object.assign(response.headers, { 'x-seen': 'yes' }) }],
      writers: [bodyWriter(Object, '*/*', () => 'written again')],
    });

    const [csv, json, away, near, empty, packed] = await Promise.all(results.map((_, at) => call(base, `/${at}`)));
    expect(csv).toMatchObject({ status: 202, text: 'a,b', headers: { 'x-kind': 'tea', 'x-seen': 'yes' } });
    expect(csv!.headers['set-cookie']).toEqual(headers.getSetCookie());
    expect(json).toMatchObject({ status: 404, body: user });
    expect(away).toMatchObject({ status: 307, headers: { location: 'https://shop.test/in' } });
    expect(near).toMatchObject({ status: 303, headers: { location: '?page=2' } });
    expect(empty).toMatchObject({ status: 204, text: '' });
    expect([packed!.headers['content-encoding'], gunzipSync(packed!.bytes).toString()]).toEqual(['gzip', TEXT]);
  });

  it('RST-104 cancels a body that is not sent, or whose client leaves', async () => {
    const sources = [lasting('a'), lasting('a'), lasting('a')];
    const results = sources.map(({ stream }) => new Response(stream, { headers: { etag: '"1"' } }));
    const base = await start({ resources: [returning(results)] });

    expect((await call(base, '/0', { method: 'HEAD' })).status).toBe(200);
    expect((await call(base, '/1', { headers: { 'if-none-match': '"1"' } })).status).toBe(304);
    (await watch(base, '/2')).leave();
    await Promise.all(sources.map(({ closed }) => closed));
  });

  it('RST-104 passes events on as they are, after a head that waits for none', async () => {
    const { readable, writable } = new TransformStream();
    const base = await start({
      resources: [returning([new Response(readable, { headers: EVENTS })])],
      sseHeartbeat: 1,
    });
    const events = await watch(base, '/0');
    expect(events.response.headers['cache-control']).toBe('no-cache');

    const writer = writable.getWriter();
    await writer.write(Buffer.from('id: 1\nda'));
    await expect.poll(events.text).toBe('id: 1\nda');
    await writer.write(Buffer.from('ta: a\n\n'));
    await writer.close();
    expect([await events.ended, events.text()]).toEqual([true, 'id: 1\ndata: a\n\n']);
  });

  it('RST-104 takes one from an error mapper', async () => {
    const base = await start({
      resources: [throwing([new RangeError()])],
      errorMappers: [errorMapper(RangeError, () => Response.json({ far: true }, { status: 422 }))],
    });
    expect(await call(base, '/0')).toMatchObject({ status: 422, body: { far: true } });
  });

  it('RST-104 gives 500 for one that is read already, or is a network error', async () => {
    const logger = fakeLogger();
    const base = await start({ resources: [returning([new Response('once'), Response.error()])], logger });
    expect((await call(base, '/0')).text).toBe('once');
    for (const path of ['/0', '/1']) expect((await call(base, path)).status).toBe(500);
    expect(logger.error.mock.calls[0]![0].err.message).toContain('Make a new one for each request');
  });

  it('RST-105 drops the headers of the other connection, and those of a coding that fetch has undone', async () => {
    const url = await upstream();
    const base = await start({
      resources: [one({ path: '/{coding}' }, ({ params }) => fetch(`${url}/${params.coding}`))],
    });

    for (const coding of ['gzip', 'deflate', 'br']) {
      const { text, headers } = await call(base, `/${coding}`);
      expect([text, headers.etag, headers['set-cookie']]).toEqual([TEXT, 'W/"1"', ['a=1', 'b=2']]);
      for (const name of ['content-encoding', 'content-length', 'x-hop', 'upgrade'])
        expect(headers[name]).toBeUndefined();
      expect(headers['keep-alive']).not.toBe('timeout=77');
    }
    const untouched = { 'content-encoding': 'other', 'content-length': `${TEXT.length}`, etag: '"1"' };
    expect((await call(base, '/other')).headers).toMatchObject(untouched);
  });

  it('RST-105 sees through a copy that claims gzip, and compresses anew', async () => {
    const url = await upstream();
    async function proxy({ params }: any) {
      const fetched = await fetch(`${url}/gzip`);
      return params.way === 'copy' ? new Response(fetched.body, fetched) : fetched;
    }
    const base = await start({ resources: [one({ path: '/{way}' }, proxy)], compression: true });

    const copy = await call(base, '/copy');
    expect([copy.text, copy.headers['content-encoding']]).toEqual([TEXT, undefined]);
    const { bytes } = await call(base, '/same', { headers: { 'accept-encoding': 'gzip' } });
    expect(gunzipSync(bytes).toString()).toBe(TEXT);
  });

  it('RST-105 tells by the first bytes whether a body is still in zstd', async () => {
    const bodies = [Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0]), Buffer.from('Hello')];
    const results = bodies.map((body) => new Response(body, { headers: { 'content-encoding': 'zstd' } }));
    const base = await start({ resources: [returning(results)] });
    expect((await call(base, '/0')).headers['content-encoding']).toBe('zstd');
    expect((await call(base, '/1')).headers['content-encoding']).toBeUndefined();
  });

  it('RST-106 sends only what the schema for its status declares', async () => {
    const url = await upstream(JSON.stringify(user), 'application/json');
    const results = [
      Response.json(user, { status: 201, headers: { 'x-kind': 'user' } }),
      await fetch(`${url}/br`),
      Response.json({ why: 'taken', by: user }, { status: 409 }),
      new Response('Not here', { status: 404 }),
      new Response(''),
      Response.redirect('https://shop.test/'),
    ];
    const responses = { 409: { description: 'Taken', body: z.object({ why: z.string() }) } };
    const base = await start({ resources: [returning(results, { response: User, responses })] });

    const answers = await Promise.all(results.map((_, at) => call(base, `/${at}`)));
    expect(answers.map(({ status, text }) => [status, text])).toEqual([
      [201, '{"name":"Ann"}'],
      [200, '{"name":"Ann"}'],
      [409, '{"why":"taken"}'],
      [404, 'Not here'],
      [200, ''],
      [302, ''],
    ]);
    expect(answers[0]!.headers).toMatchObject({ 'x-kind': 'user', 'content-length': '14' });
  });

  it('RST-106 gives 500 for a body that does not fit or cannot be checked', async () => {
    const logger = fakeLogger();
    const json = { headers: { 'content-type': 'application/json' } };
    const events = lasting('data: secret\n\n');
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(2 ** 20)) });
    const cases = [
      [Response.json({ password: 'secret' }), 'does not fit'],
      [new Response(JSON.stringify(user)), 'does not fit'],
      [new Response(new Blob([JSON.stringify(user)], { type: 'image/png' })), 'does not fit'],
      [new Response('secret', json), 'not valid JSON'],
      [new Response(gzipSync(JSON.stringify(user)), json), 'known charset'],
      [new Response(events.stream, { headers: EVENTS }), 'holds events'],
      [new Response(endless, json), '16 MiB'],
    ] as const;
    const results = cases.map(([response]) => response);
    const base = await start({ resources: [returning(results, { response: User })], logger });

    for (const [at, [, message]] of cases.entries()) {
      expect(await call(base, `/${at}`)).toMatchObject({ status: 500, text: expect.not.stringContaining('secret') });
      expect(logger.error.mock.calls[at]![0].err.message).toContain(message);
    }
    await events.closed;
  });

  it('RST-106 checks text as a string, and nothing where checks are off', async () => {
    const text = returning([new Response(' Hello ')], { response: z.string().trim(), produces: ['text/plain'] });
    expect((await call(await start({ resources: [text] }), '/0')).text).toBe('Hello');
    const resources = [returning([Response.json(user)], { response: User })];
    expect((await call(await start({ resources, validateResponses: false }), '/0')).body).toEqual(user);
  });
});

it('RST-104 ends the events of a Response when the server stops', async () => {
  const { stream, closed } = lasting('data: a\n\n');
  const server = await served({ resources: [returning([new Response(stream, { headers: EVENTS })])] });
  const events = await watch(server.url, '/0');
  await server.close();
  expect(await events.ended).toBe(true);
  await closed;
});
