import { writeFileSync } from 'node:fs';
import { Server } from 'node:net';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { brotliDecompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { Authenticator, currentContext, ServerFilters, withContext } from '@tenon/core';
import { created, HttpHandler, type RestOptions, respond, rest } from '@tenon/rest';
import express from 'express';
import helmet from 'helmet';
import { temporaryFolder } from 'test-support/folders';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { appOf, as, auth, fakeLogger, gate, moduleOf, one, post, probe, returning, send } from './support.js';

async function start(options: RestOptions, keys = {}, modules = [probe]) {
  const logger = fakeLogger();
  const withAuth = moduleOf((setup) => setup.provide(Authenticator, () => auth));
  const others = [withAuth, ...modules].map((module, at) => ({ ...module, name: `test${at}` }));
  const app = appOf([rest(options), ...others], { 'server.listen': false, ...keys }, logger);
  await app.start();
  return { app, logger, fetch: app.get(HttpHandler).fetch };
}

const serving = (...endpoint: Parameters<typeof one>) => start({ resources: [one(...endpoint)] });
const upload = (body: ReadableStream, init = {}) => ({ method: 'POST', body, duplex: 'half', ...init }) as RequestInit;
const bytesOf = async (response: Response) => Buffer.from(await response.arrayBuffer());
const aborted = (signal: AbortSignal) => new Promise((resolve) => signal.addEventListener('abort', resolve));
const STREAMED = { method: 'POST', server: { bodyAs: 'stream' } } as const;
const EVENTS = { produces: ['text/event-stream'] };
const CHUNK = 16_384;

/** A source without end, which counts what is taken from it. */
function endless(size = CHUNK) {
  const closed = gate();
  const source = { taken: 0, closed: closed.opened, stream: undefined as unknown as ReadableStream };
  function pull(controller: ReadableStreamDefaultController) {
    source.taken++;
    controller.enqueue(new Uint8Array(size));
  }
  source.stream = new ReadableStream({ pull, cancel: () => closed.open() }, { highWaterMark: 0 });
  return source;
}

/** Nothing here waits for a timer or for I/O, so what has not moved in these turns is held back. */
async function settle() {
  for (let left = 20; left > 0; left--) await nextTurn();
}

describe('requests and answers', () => {
  it('RST-100 serves endpoints, refusals and management routes, and opens no port', async () => {
    const listen = vi.spyOn(Server.prototype, 'listen');
    onTestFinished(() => listen.mockRestore());
    const definition = { method: 'POST' as const, body: z.object({ n: z.int() }), roles: ['user'] };
    const { fetch } = await serving(definition, ({ body, query }) => created('/made', { ...body, ...query }));

    const made = await fetch(new Request('https://shop.test/?q=%C3%A4', post({ n: 1 }, as('ann:user').headers)));
    expect([made.status, await made.json()]).toEqual([201, { n: 1, q: 'ä' }]);
    expect(Object.fromEntries(made.headers)).toEqual({
      'content-length': '16',
      'content-type': 'application/json',
      location: 'https://shop.test/made',
    });
    expect((await fetch('/', post({ n: 1 }))).status).toBe(401);
    expect((await fetch('/', post({ n: 'a' }, as('ann:user').headers))).status).toBe(400);
    expect((await fetch(new URL('http://localhost/'))).headers.get('allow')).toBe('OPTIONS, POST');
    expect(await (await fetch('/other')).json()).toMatchObject({ status: 404, instance: '/other' });
    expect(await (await fetch('/probe')).text()).toBe('up');
    expect(listen).not.toHaveBeenCalled();
  });

  it('RST-100 takes the address from the options, and never from the URL', async () => {
    const { fetch } = await serving({}, ({ clientAddress }) => clientAddress ?? 'none');
    expect(await (await fetch('/', { remoteAddress: '::ffff:192.0.2.7' })).text()).toBe('192.0.2.7');
    expect(await (await fetch('http://127.0.0.1/')).text()).toBe('none');
  });

  it('RST-100 lets options override a Request, and takes none from what a host passes beside it', async () => {
    const { fetch } = await serving({}, ({ headers }) => headers['x-from']);
    const request = new Request('http://localhost/', { headers: { 'x-from': 'request' } });
    expect(await (await fetch(request, { headers: { 'x-from': 'options' } })).text()).toBe('options');
    expect(await (await fetch(request, { cache: 'of the host' } as never)).text()).toBe('request');
  });

  it('RST-100 gives no body for HEAD, 204, 205 and 304, and a line for each cookie', async () => {
    const source = endless();
    const tagged = respond(200, 'Hello', { etag: '"1"' }).withCookie('a', '1', { expires: new Date(0) });
    const results = [tagged.withCookie('b', '2'), undefined, respond(205), source.stream];
    const { fetch } = await start({ resources: [returning(results)] });

    const answers = await Promise.all([
      fetch('/0', { method: 'HEAD' }),
      fetch('/0', { headers: { 'if-none-match': '"1"' } }),
      fetch('/1'),
      fetch('/2'),
      fetch('/3', { method: 'HEAD' }),
    ]);
    expect(answers.map(({ status }) => status)).toEqual([200, 304, 204, 205, 200]);
    expect(answers.map(({ body }) => body)).toEqual(Array(5).fill(null));
    expect(answers[0].headers.get('content-length')).toBe('5');
    expect(answers[0].headers.getSetCookie()).toEqual(['a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT', 'b=2']);
    await source.closed;
  });

  it('RST-100 reads forms and compressed bodies, and compresses when it is asked to', async () => {
    const text = 'Hello. '.repeat(1000);
    const resources = [
      one({ method: 'POST', path: '/whole' }, ({ body }) => body),
      one({ method: 'POST', path: '/form', consumes: ['multipart/form-data'] }, ({ body }) => body.note),
      one({ path: '/stream', produces: ['text/plain'] }, () => new Blob([text]).stream()),
    ].map((resource, at) => ({ ...resource, contract: { ...resource.contract, name: `test${at}` } }));
    const { fetch } = await start({ resources, compression: true });
    const form = new FormData();
    form.set('note', 'Hello');

    const headers = { 'content-encoding': 'gzip', 'accept-encoding': 'gzip' };
    const whole = await fetch('/whole', send('text/plain', gzipSync(text), headers));
    expect(gunzipSync(await bytesOf(whole)).toString()).toBe(text);
    const streamed = await fetch('/stream', { headers: { 'accept-encoding': 'br' } });
    expect(brotliDecompressSync(await bytesOf(streamed)).toString()).toBe(text);
    expect(await (await fetch('/stream')).text()).toBe(text);
    expect(await (await fetch('/form', { method: 'POST', body: form })).text()).toBe('Hello');
  });

  it('RST-100 refuses what is no Request, and one whose body is read', async () => {
    const { fetch } = await serving({}, () => 'Hello');
    const used = new Request('http://localhost/', post(1));
    await used.text();
    await expect(fetch({ headers: {} } as any)).rejects.toMatchObject({ code: 'TENON_REST_BAD_HOST' });
    await expect(fetch(used)).rejects.toMatchObject({ code: 'TENON_REST_BODY_TAKEN' });
  });

  it('RST-100 runs Express middleware before and after the routes', async () => {
    const folder = temporaryFolder();
    const big = Buffer.alloc(1_000_000, 'abcdefg');
    writeFileSync(join(folder, 'big.txt'), big);
    const { fetch } = await start({
      resources: [one({ method: 'POST', path: '/echo' }, ({ body }) => body)],
      beforeRoutes: [helmet(), express.json({ limit: 100 })],
      afterRoutes: [express.static(folder), express.Router().get('/who', (req, res) => res.json([req.ip, req.secure]))],
    });

    const echo = await fetch('/echo', post({ n: 1 }));
    expect([await echo.json(), echo.headers.get('x-frame-options')]).toEqual([{ n: 1 }, 'SAMEORIGIN']);
    expect((await fetch('/echo', post('a'.repeat(200)))).status).toBe(413);
    const file = await fetch('/big.txt');
    expect((await bytesOf(file)).equals(big)).toBe(true);
    expect((await fetch('/big.txt', { headers: { 'if-none-match': file.headers.get('etag')! } })).status).toBe(304);
    expect(await (await fetch('/big.txt', { headers: { range: 'bytes=1-3' } })).text()).toBe('bcd');
    const who = await fetch('https://shop.test/who', { remoteAddress: '192.0.2.7' });
    expect(await who.json()).toEqual(['192.0.2.7', true]);
    expect((await fetch('/none')).status).toBe(404);
  });
});

describe('streams', () => {
  it('RST-101 answers each chunk of a body before the next is sent', async () => {
    const { fetch } = await serving(STREAMED, ({ body }) => body);
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    void writer.write(Buffer.from('first'));
    const reader = (await fetch('/', upload(readable))).body!.pipeThrough(new TextDecoderStream()).getReader();

    expect((await reader.read()).value).toBe('first');
    void writer.write(new Uint8Array());
    void writer.write(Buffer.from('second'));
    expect((await reader.read()).value).toBe('second');
    void writer.close();
    expect((await reader.read()).done).toBe(true);
  });

  it('RST-101 pulls both bodies no faster than they are read', async () => {
    const { fetch } = await start({ resources: [one(STREAMED, ({ body }) => body)], maxBodySize: 2 ** 30 });
    const source = endless();
    const reader = (await fetch('/', upload(source.stream))).body!.getReader();

    await settle();
    expect(source.taken * CHUNK).toBeLessThan(2 ** 20);
    let read = 0;
    while (read < 2 ** 22) read += (await reader.read()).value.length;
    await settle();
    expect(source.taken * CHUNK - read).toBeLessThan(2 ** 20);
    await reader.cancel();
  });

  it('RST-101 holds back middleware that waits for each write, and lets it use its buffer again', async () => {
    let written = 0;
    const buffer = Buffer.alloc(CHUNK);
    const { fetch } = await start({
      afterRoutes: [
        async (_request, response) => {
          while (written < 100) await new Promise((done) => response.write(buffer.fill(written++), done));
          response.end();
        },
      ],
    });
    const response = await fetch('/');

    await settle();
    expect(written).toBeLessThan(10);
    const bytes = await bytesOf(response);
    expect(Array.from({ length: 100 }, (_, at) => bytes[at * CHUNK])).toEqual([...Array(100).keys()]);
  });

  it('RST-101 answers an endless body with 413, lets timers run meanwhile, and then leaves it alone', async () => {
    const filters = [{ onResponse: () => sleep(1) }];
    const { fetch } = await start({ resources: [one({ method: 'POST' }, () => 'read')], filters });
    const source = endless();

    expect((await fetch('/', upload(source.stream))).status).toBe(413);
    await settle();
    const { taken } = source;
    await settle();
    expect([source.taken, source.stream.locked]).toEqual([taken, false]);
  });

  it('RST-101 reads nothing of a body whose request is refused', async () => {
    const { fetch } = await serving({ method: 'POST', roles: ['admin'] }, () => 'read');
    const source = endless();
    expect((await fetch('/', upload(source.stream))).status).toBe(401);
    expect(source.taken).toBe(0);
  });
});

describe('breaking off', () => {
  const reason = new Error('Given up');

  it('RST-102 rejects with the reason of a signal that fires before the head, and tells the handler', async () => {
    const entered = gate<AbortSignal>();
    const handler = vi.fn(({ signal }) => {
      entered.open(signal);
      return aborted(signal);
    });
    const { fetch, logger } = await serving({}, handler);
    await expect(fetch('/', { signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    expect(handler).not.toHaveBeenCalled();

    const caller = new AbortController();
    const answer = fetch('/', { signal: caller.signal });
    const signal = await entered.opened;
    caller.abort(reason);
    await expect(answer).rejects.toBe(reason);
    await expect.poll(() => signal.reason?.code).toBe('TENON_REST_CLIENT_GONE');
    expect(logger.error).not.toHaveBeenCalled();
  });

  it.each(['signal', 'cancel'])('RST-102 closes the source after the head, by %s', async (way) => {
    const source = endless();
    const signals: AbortSignal[] = [];
    const { fetch, logger } = await serving({}, ({ signal }) => signals.push(signal) && source.stream);
    const caller = new AbortController();
    const response = await fetch('/', { signal: caller.signal });

    if (way === 'cancel') await response.body!.cancel();
    else {
      caller.abort(reason);
      await expect(response.text()).rejects.toBe(reason);
    }
    await source.closed;
    expect(signals[0]!.aborted).toBe(true);
    expect(logger.error).not.toHaveBeenCalled();
  });

  it('RST-102 ignores a signal that fires once the answer is complete', async () => {
    const signals: AbortSignal[] = [];
    const { fetch } = await serving({}, ({ signal }) => signals.push(signal) && 'Hello');
    const caller = new AbortController();
    const response = await fetch('/', { signal: caller.signal });
    caller.abort();
    await settle();
    expect([await response.text(), signals[0]!.aborted]).toEqual(['Hello', false]);
  });

  it('RST-102 rejects with the error of a request body, of which no handler gets a part', async () => {
    const handler = vi.fn();
    const { fetch, logger } = await serving({ method: 'POST' }, handler);
    const body = new ReadableStream({
      start: (controller) => controller.enqueue(Buffer.from('half')),
      pull: (controller) => controller.error(reason),
    });
    await expect(fetch('/', upload(body))).rejects.toBe(reason);
    await settle();
    expect(handler).not.toHaveBeenCalled();
    expect(logger.error).not.toHaveBeenCalled();
  });

  it('RST-102 fails the body of a stream that fails or misses its length, or answers 500 before it', async () => {
    async function* chunks(texts: string[], error?: Error) {
      yield* texts;
      if (error) throw error;
    }
    const results = [
      chunks([], reason),
      chunks(['half'], reason),
      respond(200, chunks(['half']), { 'content-length': '9' }),
    ];
    const { fetch, logger } = await start({ resources: [returning(results)] });

    expect((await fetch('/0')).status).toBe(500);
    for (const path of ['/1', '/2']) {
      await expect((await fetch(path)).text()).rejects.toMatchObject({ code: 'TENON_REST_RESPONSE_CUT' });
    }
    expect(logger.error).toHaveBeenCalledTimes(3);
  });
});

describe('the app around it', () => {
  it("RST-103 keeps the caller's context from handlers, and from those who hear of a drain or an abort", async () => {
    const seen: Record<string, unknown> = {};
    const note = (where: string) => {
      const { principal, limit } = currentContext();
      seen[where] = [principal, limit?.deadline];
    };
    const { fetch } = await start({
      resources: [
        one({ path: '/handler' }, () => note('handler')),
        one({ path: '/admin', roles: ['admin'] }, () => 1),
      ].map((resource, at) => ({ ...resource, contract: { ...resource.contract, name: `test${at}` } })),
      afterRoutes: [
        (_request, response) => {
          response.on('drain', () => note('drain')).on('close', () => note('close'));
          response.write(Buffer.alloc(2 ** 20));
        },
      ],
    });

    const principal = { name: 'root', groups: ['admin'], claims: {} };
    await withContext({ principal, limit: { deadline: performance.now() + 60_000 } }, async () => {
      expect((await fetch('/admin')).status).toBe(401);
      await fetch('/handler');
      const reader = (await fetch('/stream')).body!.getReader();
      await settle();
      await reader.read();
      await settle();
      await reader.cancel();
      await settle();
      expect(currentContext().principal).toBe(principal);
    });
    const nothing = [undefined, undefined];
    expect(seen).toEqual({ handler: nothing, drain: nothing, close: nothing });
  });

  it('RST-103 closes the response before the caller has all of it', async () => {
    const log: string[] = [];
    const watching = moduleOf((setup) =>
      setup.add(ServerFilters, () => [
        {
          around({ response }, next) {
            response.on('close', () => log.push(`closed ${response.writableFinished}`));
            return next();
          },
        },
      ]),
    );
    const { fetch } = await start({ resources: [returning(['whole', new Blob(['streamed'])])] }, {}, [watching]);
    for (const path of ['/0', '/1']) log.push(await (await fetch(path)).text());
    expect(log).toEqual(['closed true', 'whole', 'closed true', 'streamed']);
  });

  it('RST-103 lets running requests finish at a stop, ends unread event streams, and refuses new requests', async () => {
    const work = gate<string>();
    async function* events() {
      for (;;) yield 'a'.repeat(CHUNK);
    }
    const results = [work.opened, respond(200, events(), { 'content-type': EVENTS.produces })];
    const { app, fetch } = await start({ resources: [returning(results)] }, { 'server.shutdown-timeout': '1h' });
    const running = fetch('/0');
    const unread = await fetch('/1');

    const stopped = app.stop();
    await expect.poll(async () => (await fetch('/none/at/all')).status).toBe(503);
    work.open('done');
    await stopped;
    expect(await (await running).text()).toBe('done');
    expect(await unread.text()).toMatch(/^(data: a+\n\n)+$/);
  });

  it('RST-103 cuts any other unread stream at the shutdown timeout', async () => {
    const source = endless();
    const { app, fetch } = await start({ resources: [returning([source.stream])] }, { 'server.shutdown-timeout': 10 });
    const unread = await fetch('/0');

    await app.stop();
    await source.closed;
    await expect(unread.text()).rejects.toMatchObject({ code: 'TENON_REST_RESPONSE_CUT' });
  });
});
