// With STOCK it is the front service, on a port of Tenon's own. Without, it is that stock service, inside Express.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { trace } from '@opentelemetry/api';
import { contract, createApp } from '@tenon/core';
import { HttpHandler, HttpServer, implement, rest } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import { tracing } from '@tenon/tracing';
import { z } from 'zod';
import { printer } from './printer.mjs';

const { STOCK, GLOBAL, OWN_EXPORTER } = process.env;
const find = { method: 'GET', path: '/{id}', params: z.object({ id: z.int() }), response: z.array(z.string()) };
const [Orders, Stock] = [contract('orders', '/orders', { find }), contract('stock', '/stock', { find })];
const StockClient = restClient(Stock);
const require = createRequire(import.meta.url);

function order({ params }) {
  // A CommonJS library gets another build of the API than an ES module does.
  require('@opentelemetry/api').trace.getTracer('required').startSpan('query').end();
  trace.getTracer('imported').startSpan('query').end();
  return app.get(StockClient).find({ params });
}

let received;
const resources = [STOCK ? implement(Orders, { find: order }) : implement(Stock, { find: () => received })];
const app = createApp({
  modules: [
    rest({ resources, ...(STOCK ? { port: 0, host: '127.0.0.1' } : { listen: false }) }),
    tracing({ global: GLOBAL, ...(OWN_EXPORTER && { exporters: { printer: () => printer('tenon') } }) }),
  ],
  defaults: {
    'stock/mp-rest/url': STOCK,
    ...(OWN_EXPORTER && { 'otel.traces.exporter': 'printer', 'otel.bsp.schedule.delay': 1 }),
  },
});
await app.start();

if (STOCK) {
  console.log(`At ${app.get(HttpServer).url}`);
} else {
  const host = require('express')().use((request, _response, next) => {
    received = request.headersDistinct.traceparent ?? [];
    next();
  });
  const server = host.use(app.get(HttpHandler).middleware).listen(0, '127.0.0.1');
  await once(server, 'listening');
  console.log(`At http://127.0.0.1:${server.address().port}`);
}
