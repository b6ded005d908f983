import { once } from 'node:events';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { createMetrics } from '@tenon/metrics';
import { contract, createHandler, implement, serve } from '@tenon/rest';
import { createClient } from '@tenon/rest-client';
import { createTracing } from '@tenon/tracing';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';

const Files = contract('files', '/files', { read: { method: 'GET', path: '/{kind}' } });
const results: Record<string, unknown> = { text: 'words', bytes: Buffer.from([1, 2]), data: { pages: 3 } };
const files = implement(Files, { read: ({ params }) => results[params.kind] });

it('a client gets text, bytes and data from an endpoint that declares no type', async () => {
  const server = await serve({ resources: [files], port: 0 });
  const client = createClient(Files, { baseUrl: server.url });
  onTestFinished(() => client.close().then(server.close));

  for (const [kind, result] of Object.entries(results)) expect(await client.read({ params: { kind } })).toEqual(result);
});

it('MET-37 TRC-24 metrics and tracing in a plain Express app see the templates of a mounted handler', async () => {
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const meters = createMetrics({ runtime: false });
  const server = express()
    .use(createTracing({ tracerProvider }).middleware, meters.middleware)
    .use('/shops/:shop', createHandler({ resources: [files] }))
    .listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');

  for (const path of ['/shops/1/files/text', '/shops/2/files/data', '/shops/3/other']) {
    await (await fetch(`http://127.0.0.1:${(server.address() as any).port}${path}`)).text();
  }

  const template = '/shops/{shop}/files/{kind}';
  await expect
    .poll(() => exporter.getFinishedSpans().map(({ name }) => name))
    .toEqual([`GET ${template}`, `GET ${template}`, 'GET']);
  const series = meters.scope('vendor').list('http.server.request.duration');
  expect(series.map(({ tags }) => tags.http_route)).toEqual([template, 'unmatched']);
});
