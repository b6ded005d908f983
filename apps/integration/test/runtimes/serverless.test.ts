import { SpanStatusCode } from '@opentelemetry/api';
import { contract } from '@tenon/core';
import { createMetrics, metrics } from '@tenon/metrics';
import { createHandler, HttpHandler, implement, respond, rest } from '@tenon/rest';
import { createTracing, Tracing, tracing } from '@tenon/tracing';
import express from 'express';
import Fastify from 'fastify';
import serverless from 'serverless-http';
import { startApp } from 'test-support/apps';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { startOtlpReceiver } from '../support/otlp-receiver.js';
import { recorder } from '../support/spans.js';

const Book = z.object({ title: z.string() });
const Books = contract('books', '/books', {
  add: { method: 'POST', body: Book, response: Book },
  list: { method: 'GET' },
  stream: { method: 'GET', path: '/stream' },
  remove: { method: 'DELETE' },
});

function library() {
  const signals: AbortSignal[] = [];
  const books = implement(Books, {
    add({ body, signal }) {
      signals.push(signal);
      return body;
    },
    list: ({ clientAddress }) => respond(200, clientAddress).withCookie('a', '1').withCookie('b', '2'),
    async *stream({ signal }) {
      signals.push(signal);
      yield* ['a'.repeat(100_000), 'b'];
    },
    remove() {},
  });
  return { resources: [books], signals };
}

type Call = (method: 'GET' | 'POST' | 'DELETE', path: string, body?: string) => Promise<any>;
const JSON_TYPE = { 'content-type': 'application/json' };

/** Calls it with an event of API Gateway, in the format 2.0. */
function onLambda(application: Parameters<typeof serverless>[0]): Call {
  const handler = serverless(application);
  return (method, rawPath, body) => {
    const requestContext = { http: { method, sourceIp: '192.0.2.7' } };
    return handler(
      { version: '2.0', rawPath, rawQueryString: '', headers: body ? JSON_TYPE : {}, requestContext, body },
      {},
    );
  };
}

/** Four successes and a refusal. */
async function expectAnswers(call: Call) {
  expect(await call('POST', '/books', '{"title":"Emma"}')).toMatchObject({ statusCode: 200, body: '{"title":"Emma"}' });
  expect((await call('POST', '/books', '{}')).statusCode).toBe(400);
  const listed = await call('GET', '/books');
  expect([listed.body, listed.headers['content-type']]).toEqual(['192.0.2.7', 'text/plain; charset=utf-8']);
  expect(listed.cookies).toHaveLength(2);
  expect((await call('GET', '/books/stream')).body).toBe(`${'a'.repeat(100_000)}b`);
  expect((await call('DELETE', '/books')).statusCode).toBe(204);
}

async function expectNoneAborted(call: Call, { finished }: ReturnType<typeof recorder>, signals: AbortSignal[]) {
  const spans = await finished(5);
  expect(spans.map(({ status }) => status.code)).toEqual(Array(5).fill(SpanStatusCode.UNSET));
  expect(spans.map(({ attributes }) => attributes['http.response.status_code'])).toEqual([200, 400, 200, 200, 204]);
  expect(spans[3]!.name).toBe('GET /books/stream');
  const { body } = await call('GET', '/metrics');
  expect(body).toMatch(/^http_server_request_duration_seconds_count\{.*"204".*\} 1$/m);
  expect(body).not.toContain('aborted');
  expect(signals.map(({ aborted }) => aborted)).toEqual([false, false]);
}

describe('under serverless-http', () => {
  it.each([
    ['alone', (http: HttpHandler) => http.middleware],
    ['in Express', (http: HttpHandler) => express().use(http.middleware)],
    ['after express.json()', (http: HttpHandler) => express().use(express.json(), http.middleware)],
  ])('http.middleware %s answers, and no success counts as aborted', async (_, hostOf) => {
    const [{ resources, signals }, spans] = [library(), recorder()];
    const modules = [rest({ resources, listen: false }), metrics(), tracing({ tracerProvider: spans.tracerProvider })];
    // A request that the app took for still running would hold up its stop.
    const app = await startApp(modules, { 'server.shutdown-timeout': '1h' });
    const call = onLambda(hostOf(app.get(HttpHandler)));

    await expectAnswers(call);
    await expectNoneAborted(call, spans, signals);
  });

  it('createHandler answers alone', () => expectAnswers(onLambda(createHandler({ resources: library().resources }))));

  it('createHandler answers behind the middleware of metrics and tracing, which see no abort', async () => {
    const [{ resources, signals }, spans, registry] = [library(), recorder(), createMetrics()];
    const traces = createTracing({ tracerProvider: spans.tracerProvider });
    const call = onLambda(
      express().use(traces.middleware, registry.middleware, registry.handler, createHandler({ resources })),
    );

    await expectAnswers(call);
    await expectNoneAborted(call, spans, signals);
  });

  it('TRC-50 a flush has exported the span of each call before the function returns', async () => {
    const receiver = await startOtlpReceiver();
    onTestFinished(() => void receiver.close());
    const keys = { 'otel.exporter.otlp.endpoint': receiver.url, 'otel.bsp.schedule.delay': 3_600_000 };
    const app = await startApp([rest({ resources: library().resources, listen: false }), tracing()], keys);
    const call = onLambda(app.get(HttpHandler).middleware);

    for (const [at, path] of ['/books', '/books/stream'].entries()) {
      await call('GET', path);
      expect(receiver.spans).toHaveLength(at);
      await app.get(Tracing).flush?.();
      expect(receiver.spans[at]?.name).toBe(`GET ${path}`);
    }
  });
});

it('under fastify.inject, the middleware of metrics and tracing see no abort', async () => {
  const [{ resources, signals }, spans, registry] = [library(), recorder(), createMetrics()];
  const traces = createTracing({ tracerProvider: spans.tracerProvider });
  const fastify = Fastify().get('/own', async () => 'own');
  for (const hook of [traces.middleware, registry.middleware, registry.handler, createHandler({ resources })]) {
    fastify.addHook('onRequest', hook as any);
  }
  onTestFinished(() => fastify.close());
  const call: Call = (method, url, body) =>
    fastify.inject({ method, url, body, headers: body ? JSON_TYPE : {}, remoteAddress: '192.0.2.7' });

  await expectAnswers(call);
  await expectNoneAborted(call, spans, signals);
  await call('GET', '/own');
  expect((await spans.finished(6))[5]).toMatchObject({ name: 'GET /own', status: { code: SpanStatusCode.UNSET } });
  expect((await call('GET', '/metrics')).body).not.toContain('aborted');
});
