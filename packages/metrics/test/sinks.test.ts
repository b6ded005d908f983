import {
  Components,
  DecoratorReaders,
  Instantiator,
  Meter,
  type MetricDefinition,
  MetricSinks,
  type Module,
} from '@tenon/core';
import { GaugeMarks } from '@tenon/core/support';
import { Counted, counter, Gauge, Metered, Metrics, metrics, Timed, timer } from '@tenon/metrics';
import { expect, it } from 'vitest';
import { lines, listen, spyLogger, start, values } from './support.js';

class Shop {
  @Counted()
  buy() {}

  @Metered()
  visit() {}

  @Timed({ buckets: [100] })
  pack() {}

  @Gauge({ unit: 'bytes' })
  stock() {
    return 5;
  }
}

/** Stands in for a module that exports metrics, and for a container. */
function exporting() {
  const recorded = new Map<MetricDefinition, number[]>();
  const gauges = new Map<string, () => unknown>();
  function noting(definition: MetricDefinition) {
    recorded.set(definition, []);
    return (value = 1) => void recorded.get(definition)!.push(value);
  }
  const module: Module = {
    name: 'exporting',
    declare({ app, add, onStart }) {
      add(Components, () => [Shop]);
      add(DecoratorReaders, () => [{ module: 'metrics' }]);
      add(MetricSinks, () => [
        {
          enabled: true,
          counter: (definition) => ({ inc: noting(definition) }),
          histogram: (definition) => ({ record: noting(definition) }),
          gauge({ name }, read) {
            gauges.set(name, read);
            return () => void gauges.delete(name);
          },
        },
      ]);
      onStart('plan', () => GaugeMarks.onMethods(Shop)[0]!.value.registerAll(app));
    },
  };
  const sent = (name: string) => [...recorded].filter(([definition]) => definition.name === name);
  return { module, recorded, gauges, sent };
}

it.each([true, false])(
  'MET-41 MET-42 copies decorators and tokens to a sink, where metrics() is there: %s',
  async (isServed) => {
    const { module, gauges, sent } = exporting();
    const app = await start({ modules: [module, ...(isServed ? [metrics()] : [])] });
    const shop = app.get(Instantiator).require(Shop, 'test')();
    shop.buy();
    shop.visit();
    shop.pack();
    app.get(counter('orders', { tags: { shop: 1 }, scope: 'sales' })).inc(2);
    app.get(timer('wait')).record(1500);
    expect(['Shop.buy', 'Shop.visit', 'Shop.pack', 'orders', 'wait'].map(sent)).toMatchObject([
      [[{ scope: 'application' }, [1]]],
      [[{}, [1]]],
      [[{ unit: 'seconds', buckets: [0.1] }, [expect.any(Number)]]],
      [[{ scope: 'sales', tags: { shop: '1' } }, [2]]],
      [[{ unit: 'seconds' }, [1.5]]],
    ]);
    expect(await Promise.all([...gauges].map(async ([name, read]) => [name, await read()]))).toEqual([
      ['Shop.stock', 5],
    ]);
    expect(() => app.get(timer('Shop.buy'))).toThrow('has the type');
  },
);

it('MET-41 copies the meter and the registry once, releases a gauge, and keeps the runtime and HTTP to itself', async () => {
  const { module, recorded, gauges, sent } = exporting();
  const app = await start({ modules: [module, metrics({ maxSeries: 4 })] });
  const meters = app.get(Metrics);
  app.get(Meter).counter({ name: 'orders' }).inc(2);
  meters.counter('orders').inc(3);
  expect([sent('orders').map(([, amounts]) => amounts), await values(meters, 'orders_total')]).toEqual([[[2, 3]], [5]]);

  meters.gauge('level', async () => 7);
  expect(await gauges.get('level')!()).toBe(7);
  meters.remove('level');
  expect([...gauges.keys()]).toEqual(['Shop.stock']);

  for (const user of 'abcdef') meters.counter('logins', { tags: { user } }).inc();
  expect(sent('logins').at(-1)).toMatchObject([
    { conventional: { attributes: { 'otel.metric.overflow': true } } },
    [1, 1],
  ]);

  await fetch(await listen((request, response) => meters.middleware(request, response, () => response.end())));
  await expect.poll(() => lines(meters, 'http_server')).not.toEqual([]);
  expect([...recorded.keys()].filter(({ scope }) => scope !== 'application')).toEqual([]);
});

it('MET-42 still refuses a token in an app that neither serves nor exports metrics', async () => {
  const app = await start({ modules: [] });
  expect(() => app.get(counter('orders'))).toThrow('No module provides Metrics');
});

it('MET-43 gives the conventional form to the sinks alone', async () => {
  const { module, gauges, sent } = exporting();
  const app = await start({ modules: [module, metrics({ runtime: false })] });
  app
    .get(Meter)
    .counter({ name: 'rows', conventional: { unit: '{row}' } })
    .inc(3);
  app.get(Meter).gauge({ name: 'pool', conventional: { instrument: 'upDownCounter' } }, () => 4);
  expect([sent('rows'), gauges.get('pool')?.()]).toMatchObject([[[{ conventional: { unit: '{row}' } }, [3]]], 4]);
  expect([await values(app.get(Metrics), 'rows_total'), await values(app.get(Metrics), 'pool')]).toEqual([[3], [4]]);
  for (const code of ['a', 'b']) {
    const conventional = { attributes: { 'error.type': code }, buckets: [1] };
    app
      .get(Meter)
      .histogram({ name: 'query', tags: { outcome: 'failure' }, conventional })
      .record(2);
  }
  expect(sent('query').map(([{ conventional }, seen]) => [conventional?.attributes?.['error.type'], seen])).toEqual([
    ['a', [2]],
    ['b', [2]],
  ]);
  expect(await lines(app.get(Metrics), 'query_count')).toEqual([
    'query_count{mp_scope="application",outcome="failure"} 2',
  ]);
  expect(await lines(app.get(Metrics), 'query_bucket')).toEqual([]);
});

it("MET-44 serves the meter's seconds as a summary, or in the buckets that it is given", async () => {
  const app = await start({ modules: [metrics({ runtime: false })] });
  const define = (name: string, buckets?: number[]) =>
    app.get(Meter).histogram({ name, scope: 'vendor', unit: 'seconds', buckets });
  for (const histogram of [define('job.duration'), define('job.wait', [0.001, 60])]) {
    for (const seconds of [0.000_002, 0.000_02, 0.5, 600]) histogram.record(seconds);
  }
  expect(await values(app.get(Metrics), 'job_duration_seconds{')).toEqual([0.000_02, 0.5, 600, 600, 600, 600]);
  expect(await values(app.get(Metrics), 'job_wait_seconds_bucket')).toEqual([2, 3, 4]);
});

it('MET-45 warns of exporters that nothing reads', async () => {
  const keysWarnedOf = async (...modules: Module[]) => {
    const logger = spyLogger();
    await start({
      modules: [metrics(), ...modules],
      logger,
      defaults: { 'otel.metrics.exporter': 'otlp', 'otel.logs.exporter': 'None' },
    });
    return logger.warn.mock.calls.map(([{ key }]) => key);
  };
  const tracing: Module = {
    name: 'tracing',
    declare: ({ add }) => add(DecoratorReaders, () => [{ module: 'tracing' }]),
  };
  expect([await keysWarnedOf(), await keysWarnedOf(exporting().module), await keysWarnedOf(tracing)]).toEqual([
    ['otel.metrics.exporter'],
    [],
    [],
  ]);
});
