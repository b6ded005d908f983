import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createHandler, respond, rest } from '@tenon/rest';
import cookieParser from 'cookie-parser';
import express from 'express';
import helmet from 'helmet';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { call, FORM, fakeLogger, listenWith, one, post, send, served, startApp } from './support.js';

const greeting: express.RequestHandler = (_request, response, next) => {
  response.cookie('seen', '1').vary('Cookie');
  next();
};
const resources = [
  one({ path: '/me', cookies: z.object({ n: z.int() }) }, ({ cookies, request }) =>
    respond(200, [cookies, request.cookies], { vary: 'X-A' }).withCookie('n', '2'),
  ),
];

const arrangements: [string, (before: any[], after: any[]) => Promise<string>][] = [
  ['serve', async (beforeRoutes, afterRoutes) => (await served({ resources, beforeRoutes, afterRoutes })).url],
  [
    'rest()',
    async (beforeRoutes, afterRoutes) => (await startApp([rest({ resources, beforeRoutes, afterRoutes })])).url,
  ],
  ['Express', (before, after) => listenWith(express().use(before, createHandler({ resources }), after))],
];

it.each(arrangements)('%s works beside helmet, cookie-parser and express.static', async (_way, start) => {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'index.html'), '<h1>Home</h1>');
  const url = await start([helmet(), cookieParser(), greeting], [express.static(folder)]);
  const guarded = { 'x-content-type-options': 'nosniff', 'x-frame-options': 'SAMEORIGIN' };

  expect(await call(url, '/me', { headers: { cookie: 'n=1' } })).toMatchObject({
    body: [{ n: 1 }, { n: '1' }],
    headers: { ...guarded, 'set-cookie': ['seen=1; Path=/', 'n=2'], vary: 'Cookie, X-A' },
  });
  expect(await call(url, '/me')).toMatchObject({ status: 400, headers: guarded });
  const page = await call(url, '/');
  expect(page).toMatchObject({ body: '<h1>Home</h1>', headers: guarded });
  expect((await call(url, '/', { headers: { 'if-none-match': page.headers.etag } })).status).toBe(304);
  expect((await call(url, '/missing.html')).status).toBe(404);
});

it('RST-55 keeps the status and headers of a 4xx from middleware, and drops those of the body it did not send', async () => {
  const logger = fakeLogger();
  const failing =
    (error: object): express.RequestHandler =>
    (_request, response, next) => {
      response.set({ 'content-encoding': 'gzip', 'content-language': 'de' });
      next(Object.assign(new Error('secret'), error));
    };
  const router = express
    .Router()
    .get('/busy', failing({ status: 429, expose: true, headers: { 'Retry-After': 3 } }))
    .get('/remote', failing({ status: 401, headers: { 'retry-after': '3' } }));
  const files = express.static(import.meta.dirname, { fallthrough: false });
  const { url } = await served({ resources, logger, afterRoutes: [router, files] });

  expect((await call(url, '/missing.html')).status).toBe(404);
  const beyond = await call(url, '/support.ts', { headers: { range: 'bytes=900000-' } });
  expect([beyond.status, beyond.headers['content-range']]).toEqual([416, expect.stringMatching(/^bytes \*\/\d+$/)]);
  const busy = await call(url, '/busy');
  expect(busy).toMatchObject({ status: 429, headers: { 'retry-after': '3' }, body: { title: 'Too Many Requests' } });
  expect(busy.headers).not.toHaveProperty('content-language');
  expect(logger.error).not.toHaveBeenCalled();

  const remote = await call(url, '/remote');
  expect([remote.body.status, remote.headers['retry-after']]).toEqual([500, undefined]);
  expect(busy.text + remote.text).not.toContain('secret');
});

it('leaves `trust proxy` to an Express app that is listed as middleware', async () => {
  const own = express()
    .set('trust proxy', 1)
    .use((request, response) => response.send(request.ip));
  const { url } = await served({ resources, trustProxy: true, afterRoutes: [own] });
  expect((await call(url, '/ip', { headers: { 'x-forwarded-for': '192.0.2.1, 192.0.2.2' } })).body).toBe('192.0.2.2');
});

it('RST-50 converts a form that Express has parsed, and says so when the bytes of a body are gone', async () => {
  const logger = fakeLogger();
  const form = one({ method: 'POST', consumes: [FORM], body: z.object({ n: z.array(z.int()) }) }, ({ body }) => body);
  const raw = one({ method: 'POST', path: '/raw', server: { bodyAs: 'bytes' } }, ({ body }) => body);
  const url = await listenWith(
    express().use(
      express.urlencoded(),
      express.json(),
      express.raw(),
      createHandler({ resources: [form, raw], logger }),
    ),
  );
  expect((await call(url, '/', send(FORM, 'n=1'))).body).toEqual({ n: [1] });
  expect((await call(url, '/raw', send('application/octet-stream', 'abc'))).body).toBe('abc');
  expect((await call(url, '/raw', post({}))).status).toBe(500);
  expect(logger.error.mock.calls[0]![0].err.code).toBe('TENON_REST_BODY_TAKEN');
});

it('RST-4 passes other paths on as they are, with no CORS headers and their preflights unanswered', async () => {
  const handler = createHandler({ resources, cors: { origins: ['*'] }, filters: [{ preMatching() {} }] });
  const url = await listenWith(express().use(handler, (_request, response) => response.send('next')));
  for (const method of ['GET', 'OPTIONS']) {
    const { body, headers } = await call(url, '/other/../me', {
      method,
      headers: { origin: 'https://a.example', 'access-control-request-method': 'GET' },
    });
    expect([body, headers['access-control-allow-origin']]).toEqual(['next', undefined]);
  }
});
