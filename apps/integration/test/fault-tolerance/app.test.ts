import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { config, memorySource } from '@tenon/config';
import { type App, contract, createApp, Instantiator, type Module, TenonError } from '@tenon/core';
import { Bulkhead, CircuitBreaker, Fallback, faultTolerance, RateLimit, Retry, Timeout } from '@tenon/fault-tolerance';
import { Health, health, Readiness } from '@tenon/health';
import { metrics } from '@tenon/metrics';
import { HttpServer, implement, rest } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import { Traced, tracing } from '@tenon/tracing';
import { expect, it, onTestFinished, vi } from 'vitest';

const hang = () => new Promise<never>(() => {});
const Shop = contract('shop', '/shop', { show: { method: 'GET' } });

class Stock {
  @Fallback(() => 'instead')
  @Retry({ maxRetries: 2, jitter: 0 })
  @CircuitBreaker({ requestVolumeThreshold: 3, delay: '1h' })
  @RateLimit({ value: 100, window: '1h' })
  @Timeout('1h')
  @Bulkhead({ max: 50 })
  async find(work: () => unknown) {
    return work();
  }
}

const stockOf = (app: App) => app.get(Instantiator).require(Stock, 'test')();

async function start(modules: Module[], env: Record<string, string> = {}, show: () => unknown = () => 'ok') {
  const logger = { debug() {}, info() {}, warn: vi.fn(), error: vi.fn() };
  const overrides = memorySource();
  const app = createApp({
    modules: [
      config({ env, argv: [], sources: [overrides] }),
      rest({ resources: [implement(Shop, { show })] }),
      faultTolerance(),
      { name: 'stock', declare: (setup) => setup.onStart('plan', () => stockOf(setup.app)) },
      ...modules,
    ],
    defaults: { 'server.host': '127.0.0.1', 'server.port': 0 },
    logger,
  });
  onTestFinished(() => app.stop());
  await app.start();
  return { app, logger, overrides, stock: stockOf(app) };
}

const get = async (app: App, path: string) => (await fetch(app.get(HttpServer).url + path)).text();

/** The series of Stock.find in a scrape, by name and the values of their own tags. */
async function scrape(app: App) {
  const lines = (await get(app, '/metrics')).matchAll(/^(ft_\w+)\{(.*method="Stock\.find".*)\} (\S+)$/gm);
  const entries = [...lines].map(([, name, labels, value]) => {
    const tags = [...labels!.matchAll(/(\w+)="(.*?)"/g)].filter(([, tag]) => tag !== 'method');
    const values = tags.map(([, , text]) => text).filter((text) => text !== 'base');
    return [[name, ...values.sort()].join(' '), Number(value)] as const;
  });
  return Object.fromEntries(entries);
}

it('FT-60 FT-61 FT-62 FT-63 FT-64 FT-65 FT-71 shows every policy in a scrape', async () => {
  const { app, stock } = await start([metrics()]);
  const before = await scrape(app);
  const counters = Object.entries(before).filter(([name]) => /(calls|invocations|retries|opened)_total/.test(name));
  expect(counters.map(([, value]) => value)).toEqual(Array(4 + 8 + 1 + 3 + 1 + 2 + 2 + 2).fill(0));

  await stock.find(() => 'ok');
  await stock.find(() => Promise.reject(new Error('down')));

  const after = await scrape(app);
  expect(after).toMatchObject({
    'ft_invocations_total notApplied valueReturned': 1,
    'ft_invocations_total applied valueReturned': 1,
    'ft_retry_calls_total false valueReturned': 1,
    'ft_retry_calls_total maxRetriesReached true': 1,
    ft_retry_retries_total: 2,
    'ft_circuitbreaker_calls_total success': 1,
    'ft_circuitbreaker_calls_total failure': 2,
    'ft_circuitbreaker_calls_total circuitBreakerOpen': 1,
    ft_circuitbreaker_opened_total: 1,
    'ft_circuitbreaker_state_current open': 1,
    'ft_circuitbreaker_state_current closed': 0,
    'ft_ratelimit_calls_total permitted': 3,
    'ft_timeout_calls_total false': 3,
    'ft_bulkhead_calls_total accepted': 3,
    ft_bulkhead_executionsRunning: 0,
    ft_bulkhead_executionsWaiting: 0,
    'ft_bulkhead_limit vendor': 10,
  });
  const matching = (pattern: RegExp) =>
    Object.entries(after).flatMap(([name, value]) => (pattern.test(name) ? value : []));
  expect(matching(/Duration\w*_count$/)).toEqual([3, 3, 3]);
  expect(matching(/^ft_circuitbreaker_state_total/).map((time) => time > 0)).toEqual([true, true, false]);
});

it('FT-60 drops the metrics for a switch in the environment', async () => {
  const { app, stock } = await start([metrics()], { MP_FAULT_TOLERANCE_METRICS_ENABLED: 'false' });
  expect(await stock.find(() => Promise.reject(new Error('down')))).toBe('instead');
  expect(await scrape(app)).toEqual({});
});

it('FT-52 FT-59 FT-66 takes keys from the environment and follows a live source', async () => {
  const env = { STOCK_FIND_RETRY_MAXRETRIES: '1', SMALLRYE_FAULTTOLERANCE_GLOBAL_CIRCUIT_BREAKER_ENABLED: 'false' };
  const { stock, overrides, logger } = await start([], env);
  async function attempts() {
    const work = vi.fn(() => Promise.reject(new Error('down')));
    await stock.find(work);
    return work.mock.calls.length;
  }
  expect(await attempts()).toBe(2);
  // The stronger source has the less specific key.
  overrides.set('Retry/maxRetries', '9');
  expect(await attempts()).toBe(2);
  const inFlight = attempts();
  overrides.set('Stock/find/Retry/maxRetries', '4');
  expect([await inFlight, await attempts()]).toEqual([2, 5]);
  overrides.set('Stock/find/Retry/maxRetries', 'many');
  expect(await attempts()).toBe(5);
  expect(logger.error).toHaveBeenCalledOnce();
  expect(logger.warn).not.toHaveBeenCalled();
});

it("FT-73 puts each event on the request's span", async () => {
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const env = { TIMEOUT_VALUE: '5', CIRCUITBREAKER_REQUESTVOLUMETHRESHOLD: '2' };
  const { app, stock } = await start([tracing({ tracerProvider })], env, (): unknown => stock.find(hang));

  expect(await get(app, '/shop')).toContain('instead');

  await expect.poll(() => exporter.getFinishedSpans()).toHaveLength(1);
  const { events } = exporter.getFinishedSpans()[0]!;
  const names = ['timeout', 'retry', 'timeout', 'breaker', 'retry', 'rejected', 'fallback'];
  expect(events.map(({ name }) => name)).toEqual(names.map((name) => `ft.${name}`));
  expect(events.every(({ attributes }) => Object.values(attributes!).includes('Stock.find'))).toBe(true);
});

it("FT-68 heeds the Retry-After header of a REST client's answer", async () => {
  const arrivals: number[] = [];
  const busy = new TenonError('BUSY', 'Busy', { httpProblem: { status: 503, headers: { 'retry-after': '1' } } });
  const server = await start([], {}, () =>
    arrivals.push(performance.now()) === 2 ? { items: 3 } : Promise.reject(busy),
  );
  const { app } = await start([], { SHOP_MP_REST_URL: server.app.get(HttpServer).url });
  const clientWith = (maxDuration: number) =>
    app.get(restClient(Shop, { interceptors: { show: [Retry({ jitter: 0, maxDuration })] } }));

  await clientWith(0).show();
  expect(arrivals[1]! - arrivals[0]!).toBeGreaterThanOrEqual(1000);
  await expect(clientWith(999).show()).rejects.toMatchObject({ retryAfterMs: 1000 });
  expect(arrivals).toHaveLength(3);
});

it('FT-54 takes tenonName for keys, metrics, health and tracing alike', async () => {
  @Readiness()
  class Minified {
    static tenonName = 'Depot';
    @Traced() @Retry() async check() {
      throw new Error('down');
    }
  }
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const modules = [health({ checks: [Minified] }), metrics(), tracing({ tracerProvider })];
  const { app } = await start(modules, { DEPOT_CHECK_RETRY_MAXRETRIES: '1', RETRY_JITTER: '0' });

  expect((await app.get(Health).report()).checks).toContainEqual(expect.objectContaining({ name: 'Depot' }));
  await app
    .get(Instantiator)
    .require(Minified, 'test')()
    .check()
    .catch(() => {});
  expect(exporter.getFinishedSpans().map(({ name }) => name)).toContain('Depot.check');
  expect(await get(app, '/metrics')).toMatch(/^ft_retry_retries_total\{.*method="Depot\.check".* 2$/m);
});
