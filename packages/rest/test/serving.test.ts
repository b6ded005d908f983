import { once } from 'node:events';
import { connect, Server } from 'node:net';
import { contract, createHandler, HttpServer, implement, rest, serve } from '@tenon/rest';
import express from 'express';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import {
  appOf,
  call,
  fakeLogger,
  gate,
  listenWith,
  moduleOf,
  one,
  open,
  post,
  probe,
  served,
  startApp,
  work,
} from './support.js';

it('RST-50 listens on its host and port, or sits in Express and passes on what is not its own', async () => {
  const logger = fakeLogger();
  const { url } = await startApp([rest({ resources: work(), port: 1 })], {}, logger);
  const port = Number(new URL(url).port);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d{4,}$/);
  expect(logger.info).toHaveBeenCalledWith({ url }, `Listening on ${url}`);
  const message = `Port ${port} on 127.0.0.1 is taken. Stop what is using it, or set "server.port" to another port.`;
  await expect(appOf([rest()], { 'server.port': port, 'server.host': '127.0.0.1' }).start()).rejects.toMatchObject({
    problems: [{ code: 'TENON_REST_PORT_TAKEN', where: 'server.port', message }],
  });
  await expect(serve({ resources: [], port })).rejects.toMatchObject({ problems: [{ where: 'port' }] });

  const Echo = contract('echo', '/echo', { run: { method: 'POST', body: z.object({ n: z.int() }) } });
  const handler = createHandler({ resources: [implement(Echo, { run: ({ body }) => body })] });
  const doubling = express.json({ reviver: (key, value) => (key === 'n' ? value * 2 : value) });
  const mounted = await listenWith(
    express()
      .use('/api', doubling, handler)
      .use((_, response) => response.send('next')),
  );
  expect((await call(mounted, '/api/echo', post({ n: 2 }))).body).toEqual({ n: 4 });
  expect((await call(mounted, '/api/echo', post({ n: 0.1 }))).status).toBe(400);
  for (const path of ['/echo', '/api/other']) expect((await call(mounted, path)).body).toBe('next');
  expect((await call(await listenWith(handler), '/other')).body).toMatchObject({ status: 404 });
});

it('RST-50 asks for port 8080 of 127.0.0.1 by default, and for server.host if it is set', async () => {
  const listen = vi.spyOn(Server.prototype, 'listen').mockImplementation(() => {
    throw Object.assign(new Error(), { code: 'EACCES' });
  });
  try {
    await expect(serve({ resources: [] })).rejects.toMatchObject({ problems: [{ code: 'TENON_REST_CANNOT_LISTEN' }] });
    await expect(appOf([rest()], { 'server.host': 'localhost' }).start()).rejects.toThrow('port 0 of localhost');
    expect(listen.mock.calls.map((args) => args.slice(0, 2))).toEqual([
      [8080, '127.0.0.1'],
      [0, 'localhost'],
    ]);
  } finally {
    listen.mockRestore();
  }
});

it('reports bad settings and bad routes together', async () => {
  const Hidden = contract('hidden', '/probe/a', { run: { method: 'GET' } });
  const app = appOf([rest({ resources: [implement(Hidden, { run() {} })] }), probe], {
    'server.port': 70000,
    'server.shutdown-delay': 'soon',
  });
  const error = await app.start().catch((thrown) => thrown);
  expect(error.problems.map(({ where }: any) => where)).toEqual(['server.port', 'server.shutdown-delay', 'hidden.run']);
});

it('answers management routes during a slow start, and application routes with 503', async () => {
  const [reached, release] = [gate(), gate()];
  const slow = moduleOf((setup) =>
    setup.onStart('services', () => {
      reached.open();
      return release.opened;
    }),
  );
  const app = appOf([rest({ resources: work() }), probe, { ...slow, name: 'slow' }]);
  const started = app.start();
  await reached.opened;
  const { url, managementUrl } = app.get(HttpServer);
  const during = [(await call(managementUrl, '/probe/a')).body, (await call(url, '/work/1')).status];
  release.open();
  await started;
  expect(during).toEqual(['up', 503]);
  expect([(await call(url, '/work/1')).body, (await call(url, '/probes')).status]).toEqual(['done', 404]);
});

it('RST-51 cuts off a client that is slow with its headers or its body', async () => {
  const resources = [
    one({ method: 'POST' }, ({ request: { socket } }) => [socket.server.headersTimeout, socket.server.requestTimeout]),
  ];
  const answerTo = async (keys: object, text: string) => {
    const { url } = await startApp([rest({ resources })], keys);
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    socket.write(text);
    return String(Buffer.concat(await socket.toArray()));
  };
  const head = 'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: text/plain\r\nContent-Length: 2\r\n';
  expect(await answerTo({ 'server.limits.headers-timeout': 50 }, head)).toMatch(/^HTTP.1.1 408/);
  expect(await answerTo({ 'server.limits.request-timeout': 50 }, `${head}\r\na`)).toMatch(/^HTTP.1.1 408/);

  const keptAlive = { method: 'POST', headers: { connection: 'keep-alive' } };
  expect(await call((await served({ resources })).url, '/', keptAlive)).toMatchObject({
    body: [30_000, 300_000],
    headers: { 'keep-alive': 'timeout=72' },
  });
  const { url } = await startApp([rest({ resources })], { 'server.limits.keep-alive-timeout': '11m' });
  expect((await call(url, '/', keptAlive)).headers['keep-alive']).toBe('timeout=660');
});

it('asks for the body of a request with Expect only when something reads it', async () => {
  const echo: express.RequestHandler = (request, response) => void request.pipe(response);
  const resources = [
    one({ method: 'POST', path: '/own' }, ({ body }) => body),
    one({ method: 'POST', path: '/parts', server: { bodyAs: 'stream' } }, ({ body }) => body),
  ];
  const { url } = await served({ resources, maxBodySize: 3, afterRoutes: [echo] });
  async function expecting(path: string, body: string) {
    const headers = { expect: '100-continue', 'content-type': 'text/plain', 'content-length': body.length };
    const { request, answer } = open(url, path, { method: 'POST', headers });
    const invited = vi.fn(() => request.end(body));
    request.on('continue', invited);
    return [(await answer).status, invited.mock.calls.length];
  }
  for (const path of ['/own', '/parts', '/express']) expect(await expecting(path, 'abc')).toEqual([200, 1]);
  expect(await expecting('/own', 'abcd')).toEqual([413, 0]);
});

it('keeps a connection usable after a body that was refused or only partly read', async () => {
  const partly = one(
    { method: 'POST', path: '/partly', server: { bodyAs: 'stream' } },
    async ({ body }) => void (await once(body, 'readable')),
  );
  const { url } = await served({
    resources: [partly, one({ method: 'POST', server: { maxBodySize: 1 } }, () => 1), ...work()],
  });
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  const chunked = `Host: a\r\nTransfer-Encoding: chunked\r\n\r\n80000\r\n${'x'.repeat(0x80000)}\r\n0\r\n\r\n`;
  socket.write(
    `POST /partly HTTP/1.1\r\n${chunked}POST / HTTP/1.1\r\n${chunked}GET /work/1 HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n`,
  );
  expect(String(Buffer.concat(await socket.toArray())).match(/(?<=HTTP.1.1 )\d+/g)).toEqual(['204', '413', '200']);
});

it('answers a request that needs no waiting in the turn in which it came', async () => {
  const handler = createHandler({
    resources: [one({ query: z.object({ n: z.int() }), response: z.object({ n: z.int() }) }, ({ query }) => query)],
  });
  let wasEnded = false;
  const url = await listenWith((request, response) => {
    handler(request, response);
    wasEnded = response.writableEnded;
  });
  expect([(await call(url, '/?n=1')).body, wasEnded]).toEqual([{ n: 1 }, true]);
});

it('makes as many look-ups to match a path among 2000 routes as among 10', async () => {
  async function lookUpsAmong(count: number) {
    const resources = Array.from({ length: count }, (_, n) => one({ path: `/r${n}/{id}/{rest: .+}` }, () => n));
    const handler = createHandler({ resources });
    let total = 0;
    const url = await listenWith((request, response) => {
      const { exec } = RegExp.prototype;
      const { get } = Map.prototype;
      const counting = (original: any) =>
        function (this: unknown, key: unknown) {
          total++;
          return original.call(this, key);
        };
      [RegExp.prototype.exec, Map.prototype.get] = [counting(exec), counting(get)];
      try {
        handler(request, response);
      } finally {
        [RegExp.prototype.exec, Map.prototype.get] = [exec, get];
      }
    });
    await call(url, '/r0/a/b/c');
    total = 0;
    expect((await call(url, `/r${count - 1}/a/b/c`)).body).toBe(count - 1);
    return total;
  }
  expect(await lookUpsAmong(2000)).toBe(await lookUpsAmong(10));
});
