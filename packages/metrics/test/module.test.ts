import {
  ClientFilters,
  Components,
  contract,
  Instantiator,
  interceptAs,
  ManagementRoutes,
  Meter,
  type Module,
  ServerFilters,
} from '@tenon/core';
import { adopterFor, endpointOf } from '@tenon/core/support';
import { Counted, counter, Gauge, histogram, Metered, Metrics, metrics, Timed, timer } from '@tenon/metrics';
import { afterEach, expect, it, vi } from 'vitest';
import { gate, lines, listen, start, values } from './support.js';

afterEach(() => void vi.useRealTimers());

/** Stands in for a container. Its name sorts first, so it plans before the metrics module does. */
const components = (...types: (new () => object)[]): Module => ({
  name: 'a-container',
  declare(setup) {
    setup.add(Components, () => types);
    setup.onStart('plan', () => types.map((type) => setup.app.get(Instantiator).require(type, 'test')));
  },
});

async function startWith<T extends object>(type: new () => T, ...others: (new () => object)[]) {
  const app = await start({ modules: [metrics({ runtime: false }), components(type, ...others)] });
  return { app, meters: app.get(Metrics), instance: app.get(Instantiator).require(type, 'test')() };
}

it('MET-10 counts and times the calls of all instances from 0, failed ones included, and stays synchronous', async () => {
  class Shop {
    @Counted({ name: 'sales' })
    @Timed()
    sell(outcome: () => unknown) {
      return outcome();
    }
  }
  vi.useFakeTimers();
  const { app, meters, instance } = await startWith(Shop);
  const counts = async () => [await values(meters, 'Shop_sales'), await values(meters, 'Shop_sell_seconds_count')];
  expect(await counts()).toEqual([[0], [0]]);

  expect(instance.sell(() => 'sold')).toBe('sold');
  const another = adopterFor(app, Shop)(new Shop());
  expect(() => another.sell(() => vi.advanceTimersByTime(2000) && JSON.parse('{'))).toThrow(SyntaxError);
  await expect(instance.sell(() => Promise.reject(new Error('sold out')))).rejects.toThrow('sold out');
  expect(new Shop().sell(() => 'outside the app')).toBe('outside the app');
  expect(await counts()).toEqual([[3], [3]]);
  expect(await values(meters, 'Shop_sell_seconds_sum')).toEqual([2]);
});

it('MET-13 feeds one metric from several decorators, and throws once it is removed', async () => {
  class Shop {
    @Counted({ name: 'calls' }) @Timed({ name: 'time' }) open() {}
    @Counted({ name: 'calls' }) count() {}
    @Timed({ name: 'time' }) time() {}
  }
  const { meters, instance } = await startWith(Shop);
  for (const method of ['open', 'count', 'time'] as const) instance[method]();
  expect(await values(meters, 'Shop_calls')).toEqual([2]);
  expect(await values(meters, 'Shop_time_seconds_count')).toEqual([2]);

  const removed = expect.objectContaining({ code: 'TENON_METRICS_REMOVED' });
  meters.remove('Shop.calls');
  expect(() => instance.count()).toThrow(removed);
  instance.time();
  meters.remove('Shop.time');
  expect(() => instance.time()).toThrow(removed);
});

it('MET-13 fails the start when decorators of one name disagree', async () => {
  class Shop {
    @Counted() @Timed() sell() {}
    @Counted({ name: 'calls', tags: { a: 1 } }) tagged() {}
    @Counted({ name: 'calls' }) bare() {}
  }
  await expect(startWith(Shop)).rejects.toMatchObject({
    problems: ['Shop.sell', 'Shop.bare'].map((where) => ({ code: 'TENON_METRICS_CONFLICT', where })),
  });
});

it('MET-15 gives a counter, histogram or timer through a token, made if need be', async () => {
  const app = await start({ modules: [metrics({ runtime: false })] });
  const meters = app.get(Metrics);
  const inject = (key: any) => app.get(Instantiator).require(key, 'test')();
  const existing = meters.counter('orders', { tags: { shop: 'north' } });
  expect(inject(counter('orders', { tags: { shop: 'north' } }))).toBe(existing);
  expect(inject(histogram('size'))).toBe(meters.find('size')!.metric);
  expect(inject(timer('wait', { scope: 'own' }))).toBe(meters.scope('own').timer('wait'));
  expect(() => timer('orders').check!(app)).toThrow(expect.objectContaining({ code: 'TENON_METRICS_CONFLICT' }));
  const without = await start({});
  expect(() => counter('orders').check!(without)).toThrow(/counter\(orders\) needs\. Add metrics\(\)/);
});

it('takes its limit and switches from keys, over the options', async () => {
  const defaults = { 'tenon.metrics.max-series': 1, 'tenon.metrics.runtime.enabled': false };
  const meters = (await start({ defaults, modules: [metrics({ maxSeries: 5, runtime: true })] })).get(Metrics);
  expect(await lines(meters)).toEqual([]);
  meters.gauge('depth', () => 1, { tags: { id: 1 } });
  expect(() => meters.gauge('depth', () => 1, { tags: { id: 2 } })).toThrow('has 1 gauges');
});

it('leaves calls alone in an app without the module', async () => {
  const app = await start({});
  expect(interceptAs({ app, method: 'f' }, () => 1, [Counted(), Timed(), Metered()])()).toBe(1);
});

it('MET-11 names a metric after the declaring class and the method, unless told otherwise', async () => {
  class Base {
    @Counted() inherited() {}
  }
  class Shop extends Base {
    @Counted({ name: 'named' }) a() {}
    @Counted({ name: 'alone', absolute: true }) b() {}
    @Counted({ absolute: true }) c() {}
  }
  const { meters } = await startWith(Shop);
  const names = (await lines(meters, '# HELP')).map((line) => line.split(' ')[3]);
  expect(names).toEqual(['Base.inherited', 'Shop.named', 'alone', 'c']);
});

it('MET-12 gives each non-private method of a marked class a metric', async () => {
  @Counted()
  @Timed({ name: 'store' })
  class Shop {
    open() {
      this.#unlock();
    }
    close() {}
    #unlock() {}
  }
  const { meters } = await startWith(Shop);
  const names = new Set((await lines(meters, '# HELP')).map((line) => line.split(' ')[3]));
  expect([...names].sort()).toEqual(['Shop.close', 'Shop.open', 'store.close', 'store.open']);
});

it('MET-35 reports the count, mean rate and moving rates of a Metered method', async () => {
  vi.useFakeTimers();
  class Shop {
    @Metered() sell() {}
  }
  const { meters, instance } = await startWith(Shop);
  for (let call = 0; call < 20_000; call++) {
    vi.advanceTimersByTime(500);
    instance.sell();
  }
  const near = (value: number) => expect.closeTo(value, 1);
  expect(await values(meters, 'Shop_sell')).toEqual([20_000, 2, near(2), near(2), near(2)]);
  vi.advanceTimersByTime(300_000);
  expect(await values(meters, 'Shop_sell_one_min_rate_per_second')).toEqual([near(0)]);
  expect(await values(meters, 'Shop_sell_five_min_rate_per_second')).toEqual([near(2 / Math.E)]);
  expect(await values(meters, 'Shop_sell_fifteen_min_rate_per_second')).toEqual([near(1.43)]);
});

it('MET-14 reads a Gauge from one instance, and refuses a missing unit or a second one of that identity', async () => {
  class Queue {
    size = 1;
    @Gauge({ unit: 'none' }) depth() {
      return this.size;
    }
  }
  const { meters, instance } = await startWith(Queue);
  instance.size = 4;
  expect(await lines(meters, 'Queue')).toEqual(['Queue_depth{mp_scope="application"} 4']);

  class Rival {
    @Gauge({ unit: 'none', name: 'Queue.depth', absolute: true }) same() {
      return 0;
    }
    @Gauge({} as never) bare() {
      return 0;
    }
  }
  await expect(startWith(Queue, Rival)).rejects.toMatchObject({
    problems: ['Rival.same', 'Rival.bare'].map((where) => ({ code: 'TENON_METRICS_BAD_GAUGE', where })),
  });
});

it('MET-14 answers a scrape during a slow start', async () => {
  class Queue {
    @Gauge({ unit: 'none' }) depth() {
      return 4;
    }
  }
  const [listening, finish] = [gate<string>(), gate()];
  const slow: Module = {
    name: 'slow',
    declare({ app, onStart }) {
      onStart('listeners', async () => listening.open(await listen(app.all(ManagementRoutes)[0]!.handler)));
      onStart('services', () => finish.opened);
    },
  };
  const started = start({ modules: [metrics(), components(Queue), slow] });
  const scrape = async () => (await fetch(`${await listening.opened}/metrics`)).text();
  expect(await scrape()).toMatch(/^Queue_depth.* NaN$/im);
  finish.open();
  await started;
  expect(await scrape()).toMatch(/^Queue_depth.* 4$/m);
});

it('provides the Meter, which may be asked twice for one identity', async () => {
  const app = await start({ modules: [metrics()] });
  const meter = app.get(Meter);
  const shared = { scope: 'base', tags: { method: 'A.b' } };
  for (const round of [1, 2]) {
    meter.counter({ ...shared, name: 'ft.calls.total' }).inc();
    meter.histogram({ ...shared, name: 'ft.wait', unit: 'nanoseconds' }).record(1e9);
    meter.gauge({ ...shared, name: 'ft.running' }, () => round);
  }
  expect(meter.enabled).toBe(true);
  expect(await lines(app.get(Metrics), 'ft_')).toEqual(
    expect.arrayContaining([
      'ft_calls_total{mp_scope="base",method="A.b"} 2',
      'ft_wait_nanoseconds_sum{mp_scope="base",method="A.b"} 2000000000',
      'ft_running{mp_scope="base",method="A.b"} 1',
    ]),
  );
});

it('MET-25 adds the global tags and the app name to samples, and fails the start for a malformed pair', async () => {
  const sample = async (defaults: Record<string, string>) => {
    const meters = (await start({ defaults, modules: [metrics()] })).get(Metrics);
    meters.counter('hits', { tags: { tier: 'own' } });
    expect(meters.counter('plain')).toBe(meters.counter('plain', { tags: {} }));
    return (await lines(meters, 'hits'))[0];
  };
  const names = { 'mp.metrics.appName': 'shop', 'mp.metrics.defaultAppName': 'any' };
  expect(await sample({ ...names, 'mp.metrics.tags': String.raw`tier=web,zone=a\,b\=c` })).toBe(
    'hits_total{mp_scope="application",tier="own",zone="a,b=c",mp_app="shop"} 0',
  );
  expect(await sample({ 'mp.metrics.defaultAppName': 'any' })).toContain('mp_app="any"');
  for (const tags of ['tier', 'a=b=c', '1a=b', 'mp_scope=x']) {
    await expect(sample({ 'mp.metrics.tags': tags })).rejects.toMatchObject({
      problems: [{ where: 'mp.metrics.tags' }],
    });
  }
});

it('MET-39 gives two apps made from one module their own request counts', async () => {
  const modules = [metrics()];
  const apps = [await start({ modules }), await start({ modules })];
  for (const [index, app] of apps.entries()) {
    const url = await listen((request, response) => {
      const exchange = { request, response, endpoint: undefined, route: '/a/{id}', error: undefined };
      app.all(ServerFilters)[0]!.around(exchange, async () => void response.writeHead(503).end());
    });
    for (let call = 0; call <= index; call++) await fetch(`${url}/a/${call}`);
  }
  for (const [index, app] of apps.entries()) {
    await expect
      .poll(() => lines(app.get(Metrics), 'http_server_request_duration_seconds_count'))
      .toEqual([expect.stringMatching(new RegExp(`error_type="503".*http_route="/a/{id}".* ${index + 1}$`))]);
  }
});

it('records client requests by template, with and without a response', async () => {
  const app = await start({ modules: [metrics()] });
  const endpoint = endpointOf(contract('a', '/a', { find: { method: 'GET', path: '/{id}' } }), 'find');
  const request = { endpoint, method: 'GET', url: new URL('https://stock.test/a/7'), headers: {}, resendCount: 0 };
  const filter = app.all(ClientFilters)[0]!;
  const refused = Object.assign(new Error('refused'), { code: 'ECONNREFUSED' });
  expect(await filter.around(request, async () => ({ status: 200 }))).toEqual({ status: 200 });
  await expect(filter.around(request, () => Promise.reject(refused))).rejects.toBe(refused);

  const series = (error: string, status: string) =>
    `http_client_request_duration_seconds_count{mp_scope="vendor",error_type="${error}",http_request_method="GET",http_response_status_code="${status}",server_address="stock.test",server_port="443",url_template="/a/{id}"} 1`;
  expect(await lines(app.get(Metrics), 'http_client_request_duration_seconds_count')).toEqual([
    series('', '200'),
    series('ECONNREFUSED', ''),
  ]);
});
