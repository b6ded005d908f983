// An application that uses its own OpenTelemetry SDK, undici, graphql and kysely together with Tenon.
import { trace } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace';
import { contract, createApp } from '@tenon/core';
import { createDataSource } from '@tenon/data';
import { graphql, query, t } from '@tenon/graphql';
import { HttpServer, implement, rest } from '@tenon/rest';
import { createClient } from '@tenon/rest-client';
import { tracing } from '@tenon/tracing';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { sql } from 'kysely';
import { Agent, request, setGlobalDispatcher } from 'undici';
import { z } from 'zod';

const exporter = new InMemorySpanExporter();
// With no detectors and no other exporters, the SDK asks nothing of the network.
const sdk = new NodeSDK({
  spanProcessors: [new SimpleSpanProcessor({ exporter })],
  autoDetectResources: false,
  metricReaders: [],
  logRecordProcessors: [],
});
sdk.start();
setGlobalDispatcher(new Agent());

const source = await createDataSource({ url: 'sqlite::memory:' });
const Sums = contract('sums', '/sums', {
  double: { method: 'GET', query: z.object({ of: z.number() }), response: z.object({ sum: z.number() }) },
});
const sums = implement(Sums, {
  async double({ query: { of } }) {
    trace.getTracer('own').startSpan('own work').end();
    return (await sql`select 2 * ${of} as sum`.execute(source.db)).rows[0];
  },
});
const app = createApp({
  modules: [
    rest({ resources: [sums], host: '127.0.0.1', port: 0 }),
    graphql({ apis: [{ answer: query(t.int, () => 42) }] }),
    tracing({ global: 'use' }),
  ],
});
await app.start();
const { url } = app.get(HttpServer);

const client = createClient(Sums, { baseUrl: url });
console.log('sum', (await client.double({ query: { of: 21 } })).sum); // => sum 42

const { body } = await request(`${url}/graphql`, { query: { query: getIntrospectionQuery() } });
const schema = buildClientSchema((await body.json()).data);
console.log('fields', Object.keys(schema.getQueryType().getFields()).join()); // => fields answer

await app.stop();
await source.close();
const spanNamed = (name) => exporter.getFinishedSpans().find((span) => span.name === name);
const isNested = spanNamed('own work').parentSpanContext.spanId === spanNamed('GET /sums').spanContext().spanId;
console.log('nested', isNested); // => nested true
await sdk.shutdown();
