import { get as httpGet, type IncomingMessage } from 'node:http';
import { createMetrics, type MetricsOptions } from '@tenon/metrics';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { expect, it } from 'vitest';
import { listen, spyLogger } from './support.js';

const TEXT = 'text/plain; version=0.0.4; charset=utf-8';
const OPEN_METRICS = 'application/openmetrics-text; version=1.0.0; charset=utf-8';
const JSON_TYPE = 'application/json';

async function serve(options: MetricsOptions = {}) {
  const logger = spyLogger();
  const meters = createMetrics({ runtime: false, logger, ...options });
  const url = await listen(meters.handler);
  const get = (path: string, accept = '*/*', method = 'GET') =>
    fetch(`${url}/metrics${path}`, { method, headers: { accept } });
  const text = async (path: string, accept?: string) => (await get(path, accept)).text();
  const samples = async (path: string, accept?: string) => (await text(path, accept)).match(/^\w.*(?= )/gm);
  return { meters, logger, url, get, text, samples };
}

async function serveSome() {
  const served = await serve();
  for (const shop of ['a', 'b']) served.meters.counter('orders.placed', { tags: { shop } });
  served.meters.scope('vendor').counter('orders.placed');
  served.meters.counter('other');
  return served;
}

it('MET-16 serves every scope on GET and HEAD, also by path, and refuses other methods', async () => {
  const { get, samples, url } = await serveSome();
  const [got, head] = [await get(''), await get('', '*/*', 'HEAD')];
  for (const { status, headers } of [got, head]) expect([status, headers.get('content-type')]).toEqual([200, TEXT]);
  expect(Number(head.headers.get('content-length'))).toBe((await got.text()).length);
  expect(await samples('')).toHaveLength(4);
  expect(await samples('/vendor')).toEqual(['orders_placed_total{mp_scope="vendor"}']);
  expect(await samples('/application/other')).toEqual(['other_total{mp_scope="application"}']);
  for (const method of ['POST', 'PUT', 'PATCH', 'DELETE']) {
    const { status, headers } = await get('', '*/*', method);
    expect([status, headers.get('allow')]).toEqual([405, 'GET, HEAD, OPTIONS']);
  }
  expect((await fetch(`${url}/metricsx`)).status).toBe(404);
});

it('MET-17 limits the output by scope, by registered name, or both', async () => {
  const { get, samples } = await serveSome();
  expect(await samples('?scope=vendor')).toEqual(['orders_placed_total{mp_scope="vendor"}']);
  expect(await samples('?name=orders.placed')).toHaveLength(3);
  expect(await samples('?scope=application&name=orders.placed')).toHaveLength(2);
  expect((await get('?name=orders_placed_total')).status).toBe(404);
});

it('MET-18 gives 404 for an unknown scope or name, and 204 for an empty scope', async () => {
  const { get } = await serveSome();
  for (const path of ['?scope=nope', '?scope=a-b', '?name=nope', '?scope=base&name=other', '/%zz', '/__proto__']) {
    expect((await get(path)).status).toBe(404);
  }
  const empty = await get('?scope=base');
  expect([empty.status, await empty.text()]).toEqual([204, '']);
});

it.each([
  [undefined, TEXT],
  ['text/plain', TEXT],
  ['TEXT/*', TEXT],
  ['text/html, */*;q=0.8', TEXT],
  ['application/json, text/plain, */*', TEXT],
  ['application/openmetrics-text;q=0.4, text/plain;version=0.0.4;q=0.5', TEXT],
  ['application/openmetrics-text;version=0.0.1, text/plain;q=0.5', TEXT],
  ['application/openmetrics-text;version=1.0.0;escaping=allow-utf-8;q=0.6, text/plain;q=0.5', OPEN_METRICS],
  ['application/openmetrics-text', OPEN_METRICS],
  ['application/json, */*', JSON_TYPE],
  ['application/json;q=0.9, text/plain;q=0.8', JSON_TYPE],
  ['image/png', 406],
  ['application/openmetrics-text;version=2.0.0', 406],
  ['text/plain;q=0, application/*;q=0, */*', 406],
])('MET-19 answers Accept: %s with %s', async (accept, expected) => {
  const { url } = await serveSome();
  const { statusCode, headers } = await new Promise<IncomingMessage>((resolve) => {
    httpGet(`${url}/metrics`, { headers: accept ? { accept } : {} }, resolve);
  });
  expect(statusCode === 200 ? headers['content-type'] : statusCode).toBe(expected);
});

it('MET-19 writes OpenMetrics with the same samples, and leaves the text format as it was', async () => {
  const { meters, text } = await serve();
  expect(await text('', OPEN_METRICS)).toBe('# EOF\n');
  meters.counter('orders');
  meters.counter('twin');
  meters.gauge('twin.', () => 1);
  meters.scope('vendor').gauge('_', () => Number.NaN);
  meters.counter('depth.total');
  meters.gauge('depth', () => 1);
  const before = await text('');

  const body = await text('', OPEN_METRICS);
  expect(body).toMatch(/^# HELP orders orders\n# TYPE orders counter\norders_total\{.*\} 0\n# HELP twin /);
  expect(body).toMatch(/# TYPE depth_total unknown\n.*# TYPE depth gauge\n.*\n# EOF\n$/s);
  expect(body).toContain('_{mp_scope="vendor"} NaN\n');
  expect(body.match(/^\w.*/gm)).toEqual(before.match(/^\w.*/gm));
  expect(await text('')).toBe(before);
});

it('MET-34 groups values by scope and name as JSON, and describes the metrics on OPTIONS', async () => {
  const { meters, get } = await serve();
  for (const shop of ['a;b', 'a%3Bb']) meters.counter('orders', { tags: { shop }, description: 'Placed' }).inc();
  meters.timer('work', { percentiles: [0.5, 0.999, 1] }).record(250);
  meters.rate('hits').mark(2);
  meters.scope('own').gauge('__proto__', () => Number.NaN, { unit: 'bytes' });
  meters
    .scope('own')
    .histogram('size', { tags: { a: 1 }, buckets: [5] })
    .record(4);
  const json = async (path: string, method?: string) => (await get(path, JSON_TYPE, method)).json();

  const work = { count: 1, sum: 250, mean: 250, max: 250, p50: 250, p999: 250, p100: 250 };
  const size = { 'count;a=1': 1, 'sum;a=1': 4, 'mean;a=1': 4, 'max;a=1': 4 };
  const hits = expect.objectContaining({ count: 2, oneMinRate: expect.any(Number) });
  expect(await json('')).toEqual({
    application: { 'orders;shop=a%3Bb': 1, 'orders;shop=a%253Bb': 1, work, hits },
    own: { ['__proto__']: null, size },
  });
  expect(await json('/application/work')).toEqual({ application: { work } });

  const orders = { type: 'counter', unit: 'none', description: 'Placed' };
  expect(await json('', 'OPTIONS')).toMatchObject({
    application: { orders, work: { type: 'timer', unit: 'milliseconds', description: '' }, hits: { type: 'rate' } },
    own: { size: { type: 'histogram' } },
  });
  expect(await json('/application/orders', 'OPTIONS')).toEqual({ application: { orders } });
  expect(JSON.stringify(await json('?scope=own', 'OPTIONS'))).toMatch(/^\{"own":\{"__proto__":.*"bytes"/);
  expect((await get('/nope', JSON_TYPE, 'OPTIONS')).status).toBe(404);
  expect((await get('', 'text/plain', 'OPTIONS')).status).toBe(406);
});

it('MET-36 serves what other code put in prom-client registries, in every format, without changing them', async () => {
  const theirs = new Registry();
  const { meters, logger, get, samples } = await serve({ registries: [theirs], tags: { zone: 'north' } });
  meters.counter('ours');
  new Gauge({ name: 'inside', help: 'x', registers: [meters.registry, theirs] }).set(1);
  new Counter({ name: 'jobs_total', help: 'x', registers: [theirs] }).inc();
  new Counter({ name: 'bare', help: 'x', registers: [theirs] }).inc();
  new Counter({ name: 'ours_total', help: 'x', registers: [theirs] }).inc();
  new Histogram({ name: 'wait', help: 'x', buckets: [1], labelNames: ['a'], registers: [theirs] }).observe({ a: 1 }, 1);
  const before = await theirs.metrics();

  for (const accept of [TEXT, OPEN_METRICS]) {
    expect(await samples('', accept)).toEqual([
      'ours_total{mp_scope="application",zone="north"}',
      ...['inside', 'jobs_total', 'bare'].map((name) => `${name}{mp_scope="vendor",zone="north"}`),
      ...['1', '+Inf'].map((le) => `wait_bucket{mp_scope="vendor",le="${le}",a="1",zone="north"}`),
      ...['sum', 'count'].map((part) => `wait_${part}{mp_scope="vendor",a="1",zone="north"}`),
    ]);
  }
  expect(await (await get('/vendor/bare', JSON_TYPE)).json()).toEqual({ vendor: { 'bare;zone=north': 1 } });
  expect(await theirs.metrics()).toBe(before);
  expect(logger.warn.mock.calls).toMatchObject([[{ metric: 'ours_total' }, expect.any(String)]]);

  new Gauge({ name: 'broken', help: 'x', registers: [theirs], collect: () => JSON.parse('{') });
  expect((await get('')).status).toBe(500);
  expect(() => createMetrics({ registries: theirs as never })).toThrow('a list of prom-client registries');
});

it("MET-36 keeps counters' names when a registry is also rendered as OpenMetrics, which renames them", async () => {
  const theirs = new Registry();
  const { meters, samples } = await serve({ registries: [theirs] });
  for (const registry of [meters.registry, theirs]) registry.setContentType(OPEN_METRICS as never);
  meters.counter('ours').inc();
  new Counter({ name: 'jobs_total', help: 'x', registers: [theirs] }).inc();
  const expected = ['ours_total{mp_scope="application"}', 'jobs_total{mp_scope="vendor"}'];
  expect(await samples('', TEXT)).toEqual(expected);

  expect(await meters.registry.metrics()).toContain('# TYPE ours counter\nours_total{mp_scope="application"} 1\n');
  await theirs.metrics();

  for (const accept of [TEXT, OPEN_METRICS]) expect(await samples('', accept)).toEqual(expected);
});
