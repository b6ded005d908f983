import { config } from '@tenon/config';
import { type App, contract } from '@tenon/core';
import { faultTolerance, Retry } from '@tenon/fault-tolerance';
import { metrics } from '@tenon/metrics';
import { HttpServer, implement, rest } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import { tracing } from '@tenon/tracing';
import { startApp } from 'test-support/apps';
import { expect, it } from 'vitest';
import { recorder } from '../support/spans.js';

const Stock = contract('stock', '/stock', { find: { method: 'GET', path: '/{id}' } });
const Shop = contract('shop', '/shop', { show: { method: 'GET' } });

const get = async (app: App, path: string) => (await fetch(app.get(HttpServer).url + path)).text();

it('traces and measures a retried call from one app to another', async () => {
  const { tracerProvider, finished } = recorder();
  const observers = [tracing({ tracerProvider }), metrics()];
  let calls = 0;
  const find = () => {
    if (++calls === 1) throw new RangeError('not yet');
    return { items: 3 };
  };
  const stock = await startApp([rest({ resources: [implement(Stock, { find })] }), ...observers]);
  const StockClient = restClient(Stock, { interceptors: { find: [Retry({ jitter: 0 })] } });
  const show = (): unknown => shop.get(StockClient).find({ params: { id: '7' } });
  const shop: App = await startApp([rest({ resources: [implement(Shop, { show })] }), faultTolerance(), ...observers], {
    'stock/mp-rest/url': stock.get(HttpServer).url,
  });

  expect(await get(shop, '/shop')).toBe('{"items":3}');

  const spans = await finished(5);
  const nameOf = (id: string | undefined) => spans.find((span) => span.spanContext().spanId === id)?.name ?? 'root';
  const edges = spans.map((span) => {
    return `${nameOf(span.parentSpanContext?.spanId)} > ${span.name} ${span.attributes['error.type'] ?? 'ok'}`;
  });
  expect(edges.sort()).toEqual([
    'GET /shop > GET 500',
    'GET /shop > GET ok',
    'GET > GET /stock/{id} RangeError',
    'GET > GET /stock/{id} ok',
    'root > GET /shop ok',
  ]);
  expect(spans.find(({ name }) => name === 'GET /shop')!.events).toMatchObject([
    { name: expect.stringMatching(/retry/) },
  ]);

  const scrape = await get(shop, '/metrics');
  expect(scrape).toMatch(/^ft_retry_retries_total\{mp_scope="base".* 1$/m);
  expect(scrape).toMatch(/^http_server_request_duration_seconds_count.*http_route="\/shop".* 1$/m);
  expect(scrape.match(/^http_client_request_duration_seconds_count.*"\/stock\/\{id\}".* 1$/gm)).toHaveLength(2);
});

it('MET-25 takes the global tags from MP_METRICS_TAGS', async () => {
  const app = await startApp([
    config({ env: { MP_METRICS_TAGS: 'zone=north' }, argv: [] }),
    rest({ resources: [] }),
    metrics(),
  ]);
  expect(await get(app, '/metrics')).toMatch(/^jvm_uptime_seconds\{mp_scope="base",zone="north"\}/m);
});
