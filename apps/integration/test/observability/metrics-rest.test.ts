import { config } from '@tenon/config';
import { type App, contract } from '@tenon/core';
import { ApplicationScoped, Inject, injection } from '@tenon/inject';
import { type Counter, counter, createMetrics, Metrics, metrics } from '@tenon/metrics';
import { HttpError, HttpServer, implement, rest } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import express from 'express';
import Fastify from 'fastify';
import { startApp } from 'test-support/apps';
import { gate } from 'test-support/gate';
import { expect, it, onTestFinished } from 'vitest';

const Stock = contract('Stock', '/stock', {
  find: { method: 'GET', path: '/{id}' },
  list: { method: 'GET' },
});

class Mapped extends Error {}

function stockService(wait: () => unknown = () => {}) {
  const failures: Record<string, Error> = { gone: new HttpError(404), mapped: new Mapped(), broken: new Error() };
  const find = async ({ params }: any) => {
    await wait();
    if (failures[params.id]) throw failures[params.id];
    return { items: 3 };
  };
  const errorMappers = [{ type: Mapped, map: () => ({ status: 500 }) }];
  return rest({ resources: [implement(Stock, { find, list: () => [] })], errorMappers });
}

const get = async (app: App, path: string) => (await fetch(app.get(HttpServer).url + path)).text();
const samples = async (app: App, pattern: RegExp) => (await get(app, '/metrics')).match(pattern) ?? [];

it('MET-30 times successes and mapped errors of each resource method, and only counts unmapped ones', async () => {
  const [arrived, finish] = [gate(), gate()];
  const service = stockService(() => {
    arrived.open();
    return finish.opened;
  });
  const app = await startApp([service, metrics()], { 'tenon.metrics.rest.enabled': true });
  const counts = () => samples(app, /^REST_request_(seconds_count|unmapped).*/gm);
  const expected = (timed: number, unmapped: number) => [
    `REST_request_seconds_count{mp_scope="base",class="Stock",method="find"} ${timed}`,
    'REST_request_seconds_count{mp_scope="base",class="Stock",method="list"} 0',
    `REST_request_unmappedException_total{mp_scope="base",class="Stock",method="find"} ${unmapped}`,
    'REST_request_unmappedException_total{mp_scope="base",class="Stock",method="list"} 0',
  ];

  const first = get(app, '/stock/1');
  await arrived.opened;
  const heldFrom = performance.now();
  expect(await counts()).toEqual(expected(0, 0));
  const held = performance.now() - heldFrom;
  finish.open();
  await first;
  await expect.poll(counts).toEqual(expected(1, 0));
  const timer = app
    .get(Metrics)
    .scope('base')
    .timer('REST.request', { tags: { class: 'Stock', method: 'find' } });
  expect((await timer.read()).sum).toBeGreaterThan(held);

  for (const path of ['/stock/gone', '/stock/mapped', '/stock/broken', '/nowhere']) await get(app, path);
  await expect.poll(counts).toEqual(expected(3, 1));
});

it('MET-31 records served and sent requests by template, and has no REST metrics by default', async () => {
  const stock = await startApp([stockService(), metrics()], { 'mp.metrics.distribution.histogram.buckets': '*=1' });
  const { url } = stock.get(HttpServer);
  const shop = await startApp([rest(), metrics()], { 'Stock/mp-rest/url': url });
  const client = shop.get(restClient(Stock));
  for (const id of ['1', '2', 'gone']) await client.find({ params: { id } }).catch(() => {});

  const counts = (app: App) => samples(app, /^http_\w+_count.*/gm);
  const common = (error: string, status: number) =>
    `mp_scope="vendor",error_type="${error}",http_request_method="GET",http_response_status_code="${status}"`;
  const served = 'http_route="/stock/{id}",url_scheme="http"';
  await expect
    .poll(() => counts(stock))
    .toEqual([
      `http_server_request_duration_seconds_count{${common('', 200)},${served}} 2`,
      `http_server_request_duration_seconds_count{${common('', 404)},${served}} 1`,
    ]);
  const sent = `server_address="127.0.0.1",server_port="${new URL(url).port}",url_template="/stock/{id}"`;
  expect(await counts(shop)).toEqual([
    `http_client_request_duration_seconds_count{${common('', 200)},${sent}} 2`,
    `http_client_request_duration_seconds_count{${common('404', 404)},${sent}} 1`,
  ]);
  for (const app of [stock, shop]) {
    const bounds = await samples(app, /(?<=^http_.*"200".*le=")[^"]+/gm);
    expect(bounds.join(' ')).toBe('0.005 0.01 0.025 0.05 0.075 0.1 0.25 0.5 0.75 1 2.5 5 7.5 10 +Inf');
  }
  expect(await samples(stock, /^REST/m)).toEqual([]);
});

it('MET-37 labels the Express routes of an app by template', async () => {
  const router = express.Router().get('/a/:id', () => JSON.parse('{'));
  const app = await startApp([rest({ afterRoutes: [express.Router().use('/shops/:shop', router)] }), metrics()]);
  await get(app, '/shops/9/a/1');
  await expect.poll(() => samples(app, /(?<=_count.*http_route=")[^"]+/g)).toEqual(['/shops/{shop}/a/{id}']);
});

it('MET-37 labels the routes of Fastify by template, and leaves scrapes out', async () => {
  const meters = createMetrics({ runtime: false });
  const fastify = Fastify().addHook('onRequest', meters.middleware).addHook('onRequest', meters.handler);
  fastify.register(async (shop) => shop.get('/a/:id', async () => JSON.parse('{')), { prefix: '/shops/:shop' });
  onTestFinished(() => fastify.close());
  const url = await fastify.listen({ port: 0, host: '127.0.0.1' });
  for (const path of ['/shops/1/a/1', '/shops/2/a/2', '/nope/1', '/metrics']) await fetch(url + path);
  const counts = async () => (await (await fetch(`${url}/metrics`)).text()).match(/(?<=_count.*status_code=).*/g);
  await expect
    .poll(counts)
    .toEqual([
      '"500",http_route="/shops/{shop}/a/{id}",url_scheme="http"} 2',
      '"404",http_route="unmatched",url_scheme="http"} 1',
    ]);
});

it('MET-15 injects a metric into a bean', async () => {
  @ApplicationScoped()
  @Inject(counter('orders'))
  class Shop {
    constructor(readonly orders: Counter) {}
  }
  const app = await startApp([rest(), injection({ beans: [Shop] }), metrics()]);
  expect(await samples(app, /^orders.*/gm)).toEqual(['orders_total{mp_scope="application"} 0']);
});

it('MET-27 takes an empty environment variable for no percentiles at all', async () => {
  const env = { MP_METRICS_DISTRIBUTION_PERCENTILES: '' };
  const app = await startApp([config({ env, argv: [] }), metrics()]);
  expect((await app.get(Metrics).timer('work').read()).percentiles).toEqual({});
});
