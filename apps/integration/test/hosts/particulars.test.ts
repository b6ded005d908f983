// What only one host does, or only the handlers that need no app.

import { once } from 'node:events';
import { connect, type OutgoingHttpHeaders } from 'node:http2';
import { gzipSync } from 'node:zlib';
import cors from '@fastify/cors';
import { getRequestListener } from '@hono/node-server';
import Router from '@koa/router';
import { devConsole } from '@tenon/console';
import { contract, type Module, ServerFilters } from '@tenon/core';
import { createGraphQLHandler, query, t } from '@tenon/graphql';
import { createHealth } from '@tenon/health';
import { createVerifier } from '@tenon/jwt';
import { createMetrics, metrics } from '@tenon/metrics';
import { createDocument, createDocumentHandler } from '@tenon/openapi';
import { created, createHandler, HttpError, HttpHandler, HttpServer, implement, rest } from '@tenon/rest';
import { toFastify } from '@tenon/rest/fastify';
import { toHono } from '@tenon/rest/hono';
import { toKoa } from '@tenon/rest/koa';
import { tracing } from '@tenon/tracing';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import Koa from 'koa';
import mount from 'koa-mount';
import { listen, startApp } from 'test-support/apps';
import { gate } from 'test-support/gate';
import { expect, it, onTestFinished } from 'vitest';
import { recorder } from '../support/spans.js';
import { issuer, ORIGIN, publicKey } from './shop.js';

const Books = contract('books', '/books', { add: { method: 'POST' }, find: { method: 'GET', path: '/{id}' } });
const resources = [implement(Books, { add: ({ body }) => created('/books/1', body), find: ({ params }) => params })];
const hosted = (...modules: Module[]) => startApp([rest({ resources, listen: false }), metrics(), ...modules]);

async function routesIn(app: Awaited<ReturnType<typeof hosted>>) {
  const text = await (await app.get(HttpHandler).fetch('/metrics')).text();
  const lines = text.match(/^http_server_request_duration_seconds_count.*/gm) ?? [];
  return lines.map((line) =>
    [/route="(.*?)"/, /code="(.*?)"/, /error_type="(.*?)"/].flatMap((label) => label.exec(line)?.[1] || []).join(' '),
  );
}

it('RST-80 CORE-60 every handler that needs no app is an onRequest hook of Fastify, and keeps its CORS', async () => {
  const fastify = Fastify();
  await fastify.register(cors, { origin: ORIGIN });
  const auth = await createVerifier({ issuer, publicKey });
  fastify
    .addHook('onRequest', createHandler({ resources }))
    .addHook('onRequest', createDocumentHandler(createDocument([Books])))
    .addHook('onRequest', createGraphQLHandler({ apis: [{ one: query(t.int, () => 1) }] }))
    .addHook('onRequest', createHealth().handler)
    .addHook('onRequest', createMetrics({ runtime: false }).handler)
    .get('/own', async () => 'theirs')
    .get('/admin', { onRequest: auth.rolesAllowed('admin') }, async () => 'theirs');

  const paths = ['/books/1', '/openapi', '/graphql?query={one}', '/health', '/metrics', '/own', '/admin'];
  const answers = await Promise.all(paths.map((url) => fastify.inject({ url, headers: { origin: ORIGIN } })));
  expect(answers.map(({ statusCode }) => statusCode)).toEqual([200, 200, 200, 200, 200, 200, 401]);
  expect(answers.map(({ headers }) => headers['access-control-allow-origin'])).toEqual(paths.map(() => ORIGIN));
  expect((await fastify.inject({ method: 'POST', url: '/books', body: { a: 1 } })).json()).toEqual({ a: 1 });
});

it('RST-72 lets a hook of Fastify refuse a request to an endpoint, and counts it, under inject too', async () => {
  const app = await hosted();
  const fastify = Fastify().get('/own/:id', async () => 'theirs');
  await fastify.register(toFastify(app));
  fastify.addHook('onRequest', async ({ url }, reply) => (url === '/books/0' ? reply.code(403).send() : undefined));
  const statuses = [];
  for (const url of ['/books/0', '/books/1', '/own/1']) statuses.push((await fastify.inject(url)).statusCode);
  expect(statuses).toEqual([403, 200, 200]);
  await expect.poll(() => routesIn(app)).toEqual(['/books/{id} 403', '/books/{id} 200', '/own/{id} 200']);
});

it('RST-81 refuses a place in Fastify where its hooks would see no request', async () => {
  const app = await hosted();
  const nested = Fastify().register(async (child) => child.register(toFastify(app)));
  for (const fastify of [nested, Fastify().register(toFastify(app), { prefix: '/api' })]) {
    await expect(fastify.ready()).rejects.toThrow('server.base-path');
  }
});

it('RST-70 works below koa-mount', async () => {
  const app = await hosted();
  const router = new Router().get('/own/:id', (context) => Object.assign(context, { body: 'theirs' }));
  const url = await listen(new Koa().use(mount('/api', new Koa().use(toKoa(app)).use(router.routes()))).callback());
  expect((await fetch(`${url}/api/books`, { method: 'POST' })).headers.get('location')).toBe(`${url}/api/books/1`);
  expect(await (await fetch(`${url}/api/own/1`)).text()).toBe('theirs');
  await expect.poll(() => routesIn(app)).toEqual(['/api/books 201', '/api/own/{id} 200']);
});

it("RST-74 follows an event stream of Hono's to its end, without Node's objects", async () => {
  const [app, released] = [await hosted(), gate()];
  const hono = new Hono().use(toHono(app)).get('/events', (c) =>
    streamSSE(c, async (stream) => {
      await stream.writeSSE({ data: 'one' });
      await released.opened;
      await stream.writeSSE({ data: 'two' });
    }),
  );
  const text = (await hono.request('/events')).text();
  expect(await routesIn(app)).toEqual([]);
  released.open();
  expect(await text).toBe('data: one\n\ndata: two\n\n');
  await expect.poll(() => routesIn(app)).toEqual(['/events 200']);
});

it("RST-74 lets a module's server filter refuse a route of any host", async () => {
  const refusing = { priority: 0, around: () => Promise.reject(new HttpError(451)) };
  const app = await hosted({ name: 'refusing', declare: ({ add }) => add(ServerFilters, () => [refusing]) });
  const hono = new Hono().use(toHono(app)).get('/own', (c) => c.text('theirs'));
  const fastify = Fastify()
    .register(toFastify(app))
    .get('/own', async () => 'theirs');
  const statusAt = async (listener: any) => (await fetch(`${await listen(listener)}/own`)).status;
  expect([
    (await hono.request('/own')).status,
    (await fastify.inject('/own')).statusCode,
    await statusAt(getRequestListener(hono.fetch)),
    await statusAt(new Koa().use(toKoa(app)).callback()),
  ]).toEqual([451, 451, 451, 451]);
});

it('CON-2 keeps a request without a peer out of the console', async () => {
  const app = await startApp([rest({ listen: false }), devConsole()], { 'mp.config.profile': 'dev' });
  const { fetch } = app.get(HttpHandler);
  const url = 'http://127.0.0.1/console/api/app';
  const answers = [
    await fetch(url),
    await new Hono().use(toHono(app)).request(url),
    await fetch(url, { remoteAddress: '::1' }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([403, 403, 200]);
});

it("TRC-26 follows rest's trustProxy option, and counts the proxies as it does", async () => {
  const { tracerProvider, finished } = recorder();
  const app = await startApp([rest({ resources, trustProxy: true }), tracing({ tracerProvider })]);
  const url = `${app.get(HttpServer).url}/books/1`;
  await fetch(url, { headers: { 'x-forwarded-for': '198.51.100.6, 203.0.113.1', 'x-forwarded-proto': 'https' } });
  await fetch(url, { headers: { forwarded: 'for=203.0.113.2;host=shop.example' } });
  expect((await finished(2)).map(({ attributes }) => attributes)).toMatchObject([
    { 'client.address': '203.0.113.1', 'url.scheme': 'https' },
    { 'client.address': '203.0.113.2', 'server.address': 'shop.example' },
  ]);
});

it('RST-70 RST-74 serves and measures in Fastify over HTTP/2', async () => {
  const app = await hosted();
  const fastify = Fastify({ http2: true }).get('/own/:id', () => Promise.reject(new HttpError(409)));
  await fastify.register(toFastify(app));
  const url = await fastify.listen({ host: '127.0.0.1', port: 0 });
  const session = connect(url);
  onTestFinished(async () => {
    session.destroy();
    await fastify.close();
  });
  async function ask(headers: OutgoingHttpHeaders, body?: Buffer) {
    const stream = session.request(headers, { endStream: false }).end(body);
    const [head] = await once(stream, 'response');
    return { ...head, body: JSON.parse(Buffer.concat(await stream.toArray()).toString()) };
  }

  const post = {
    ':method': 'POST',
    ':path': '/books',
    ':authority': 'shop.example',
    'content-type': 'application/json',
  };
  expect(await ask({ ...post, 'content-encoding': 'gzip' }, gzipSync('{"a":1}'))).toMatchObject({
    ':status': 201,
    location: 'http://shop.example/books/1',
    body: { a: 1 },
  });
  expect(await ask({ ':path': '/own/1' })).toMatchObject({ ':status': 409 });
  await expect.poll(() => routesIn(app)).toEqual(['/books 201', '/own/{id} 409']);
  await app.stop();
});
