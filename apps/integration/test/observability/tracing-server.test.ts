import { once } from 'node:events';
import { Agent, get, type IncomingMessage } from 'node:http';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { Authenticator, contract, HealthChecks, type Module, SpanFactory } from '@tenon/core';
import { health } from '@tenon/health';
import { metrics } from '@tenon/metrics';
import { openapi } from '@tenon/openapi';
import { HttpError, HttpServer, implement, type RestOptions, rest } from '@tenon/rest';
import { createTracing, tracing } from '@tenon/tracing';
import express from 'express';
import Fastify from 'fastify';
import { startApp } from 'test-support/apps';
import { gate } from 'test-support/gate';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { recorder } from '../support/spans.js';

const { UNSET, ERROR } = SpanStatusCode;

const Stock = contract('stock', '/stock', {
  find: { method: 'GET', path: '/{id}', params: z.object({ id: z.int() }) },
  clear: { method: 'DELETE', path: '/{id}', roles: ['admin'] },
});

const nobody: Module = {
  name: 'nobody',
  declare: ({ provide }) =>
    provide(Authenticator, () => ({ authenticate: () => undefined, challenge: () => 'Bearer' })),
};

async function serve(find: (input: any) => unknown, options: RestOptions = {}, more: Module[] = [], defaults = {}) {
  const { tracerProvider, finished } = recorder();
  const resources = [implement(Stock, { find, clear() {} })];
  const app = await startApp([rest({ resources, ...options }), nobody, tracing({ tracerProvider }), ...more], defaults);
  return { url: app.get(HttpServer).url, finished };
}

it('TRC-23 gives each request one server span, in the trace of its caller or else a new one', async () => {
  const { url, finished } = await serve(() => ({}));
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  const traceparent = `00-${'a1'.repeat(16)}-${'b2'.repeat(8)}-01`;
  const reused = [];
  for (const [path, headers] of [['/stock/1', { traceparent }], ['/stock/1'], ['/nowhere']] as const) {
    const request = get(url + path, { agent, headers });
    await once((await once(request, 'response'))[0].resume(), 'end');
    reused.push(request.reusedSocket);
  }

  const spans = await finished(3);
  expect(reused).toEqual([false, true, true]);
  expect(spans.map(({ kind }) => kind)).toEqual(Array(3).fill(SpanKind.SERVER));
  expect(spans.map((span) => span.parentSpanContext?.spanId)).toEqual(['b2'.repeat(8), undefined, undefined]);
  expect(spans[0]!.spanContext().traceId).toBe('a1'.repeat(16));
  expect(new Set(spans.map((span) => span.spanContext().traceId)).size).toBe(3);
});

it('TRC-24 names a span by the whole template, or by the method alone', async () => {
  const items = express
    .Router()
    .get('/a/:id', (_, response) => void response.end())
    .get('/fails', () => JSON.parse('{'));
  const { url, finished } = await serve(() => ({}), { afterRoutes: [express.Router().use('/shops/:shop', items)] });
  for (const path of ['/stock/7', '/shops/7/a/7', '/shops/7/fails', '/shops/7/nowhere'])
    await fetch(`${url}${path}?q=7`);
  expect((await finished(4)).map(({ name, attributes }) => [name, attributes['http.route']])).toEqual([
    ['GET /stock/{id}', '/stock/{id}'],
    ['GET /shops/{shop}/a/{id}', '/shops/{shop}/a/{id}'],
    ['GET /shops/{shop}/fails', '/shops/{shop}/fails'],
    ['GET', undefined],
  ]);
});

it('TRC-28 records the error behind a 5xx once, but not one that was mapped to a 4xx', async () => {
  class OutOfStock extends Error {}
  const errors = [new OutOfStock('none left'), new HttpError(409)];
  const { url, finished } = await serve(({ params }) => Promise.reject(errors[params.id]));
  for (const id of [0, 1]) await fetch(`${url}/stock/${id}`);
  const exception = {
    'exception.type': 'OutOfStock',
    'exception.message': 'none left',
    'exception.stacktrace': errors[0]!.stack,
  };
  expect(await finished(2)).toMatchObject([
    {
      status: { code: ERROR },
      attributes: { 'error.type': 'OutOfStock', 'http.response.status_code': 500 },
      events: [{ name: 'exception', attributes: exception }],
    },
    { status: { code: UNSET }, attributes: { 'http.response.status_code': 409 }, events: [] },
  ]);
});

it('TRC-29 traces a request that authentication or validation refuses, with its route', async () => {
  const { url, finished } = await serve(() => ({}));
  const statuses = [
    (await fetch(`${url}/stock/1`, { method: 'DELETE' })).status,
    (await fetch(`${url}/stock/x`)).status,
  ];
  expect(statuses).toEqual([401, expect.toBeOneOf([400, 404])]);
  expect((await finished(2)).map(({ name, attributes }) => [name, attributes['http.response.status_code']])).toEqual([
    ['DELETE /stock/{id}', 401],
    ['GET /stock/{id}', statuses[1]],
  ]);
});

it('TRC-29 ends the span when a stream is fully written, or once as an error when the connection breaks', async () => {
  const streams: ReadableStreamDefaultController[] = [];
  const { url, finished } = await serve(() => {
    const start = (stream: ReadableStreamDefaultController) => streams.push(stream) && stream.enqueue(Buffer.from('a'));
    return new ReadableStream({ start });
  });
  const open = () => new Promise<IncomingMessage>((resolve) => get(`${url}/stock/1`, resolve));
  const [whole, broken] = [await open(), await open()];
  await finished(0);
  streams[0]!.close();
  await once(whole.resume(), 'end');
  expect(await finished(1)).toMatchObject([{ status: { code: UNSET } }]);

  broken.destroy();
  expect((await finished(2))[1]).toMatchObject({
    status: { code: ERROR },
    attributes: { 'error.type': expect.any(String) },
  });
  await fetch(`${url}/nowhere`);
  expect((await finished(3))[2]!.name).toBe('GET');
});

it('TRC-30 leaves the management routes out unless asked, and the paths that are excluded', async () => {
  const namesWith = async (defaults: object, count: number) => {
    let query = () => true;
    const database: Module = {
      name: 'database',
      declare({ app, add }) {
        query = () => app.get(SpanFactory).start({ name: 'select', kind: 'client' }).end() === undefined;
        add(HealthChecks, () => [{ name: 'database', kinds: ['readiness'], check: query }]);
      },
    };
    const modules = [health(), metrics(), openapi({ info: { title: 'Stock', version: '1' } }), database];
    const { url, finished } = await serve(() => query(), {}, modules, defaults);
    for (const path of ['/health/ready', '/metrics', '/openapi', '/stock/1', '/stock/2']) {
      expect((await fetch(url + path)).status).toBe(200);
    }
    return (await finished(count)).map(({ name, attributes }) => `${name} at ${attributes['url.path'] ?? 'db'}`);
  };
  expect(await namesWith({ 'tenon.tracing.excluded-paths': '/stock/1' }, 2)).toEqual([
    'select at db',
    'GET /stock/{id} at /stock/2',
  ]);
  expect(
    await namesWith({ 'tenon.tracing.management.enabled': true, 'tenon.tracing.excluded-paths': '/stock' }, 4),
  ).toEqual(['select at db', 'GET /health at /health/ready', 'GET /metrics at /metrics', 'GET /openapi at /openapi']);
});

it('TRC-24 TRC-44 names the spans of Fastify by template, and keeps them current behind its body parser', async () => {
  const { tracerProvider, finished } = recorder();
  const traces = createTracing({ tracerProvider });
  const arrived = gate();
  const fastify = Fastify()
    .addHook('onRequest', traces.middleware)
    .addHook('onRequest', async () => arrived.open());
  const note = async () => void traces.currentSpan().setAttribute('seen', true);
  fastify.register(async (shop) => shop.post('/a/:id', note), { prefix: '/shops/:shop' });
  onTestFinished(() => fastify.close());
  const url = await fastify.listen({ port: 0, host: '127.0.0.1' });

  const body = (async function* () {
    yield Buffer.from('{');
    await arrived.opened;
    yield Buffer.from('}');
  })();
  await fetch(`${url}/shops/9/a/1`, {
    method: 'POST',
    body,
    duplex: 'half',
    headers: { 'content-type': 'application/json' },
  });
  await fetch(`${url}/nope/1`);
  expect(await finished(2)).toMatchObject([
    { name: 'POST /shops/{shop}/a/{id}', attributes: { seen: true } },
    { name: 'GET' },
  ]);
});
