import { createMetrics, Metrics, metrics } from '@tenon/metrics';
import { expect, it } from 'vitest';
import { lines, spyLogger, start } from './support.js';

async function configured(keys: Record<string, string>) {
  const defaults = Object.fromEntries(Object.entries(keys).map(([key, it]) => [`mp.metrics.distribution.${key}`, it]));
  const logger = spyLogger();
  const meters = (await start({ defaults, logger, modules: [metrics({ runtime: false })] })).get(Metrics);
  const quantiles = async (name: string, type: 'histogram' | 'timer' = 'histogram') => {
    const { percentiles } = await meters[type](name).read();
    return Object.keys(percentiles).map(Number).sort();
  };
  return { meters, logger, quantiles };
}

const DEFAULTS = [0.5, 0.75, 0.95, 0.98, 0.99, 0.999];

it('MET-26 matches by name or prefix, lets the last entry win, and skips invalid values one by one', async () => {
  const { quantiles, logger } = await configured({
    percentiles: 'a.exact=0.1; a.*=0.2 ;a.later=0.3,0.4;b=0.5,high,,0x1,0.6;no-values;',
  });
  expect(await quantiles('a.exact')).toEqual([0.2]);
  expect(await quantiles('a.later')).toEqual([0.3, 0.4]);
  expect(await quantiles('b')).toEqual([0.5, 0.6]);
  for (const name of ['a', 'b.c', 'xa.y']) expect(await quantiles(name)).toEqual(DEFAULTS);
  expect(logger.warn.mock.calls.map(([{ value }]) => value)).toEqual(['high', '0x1', 'no-values']);
});

it('MET-27 replaces the percentiles with values from 0 to 1, or turns them off, and keeps the rest', async () => {
  const { meters, quantiles } = await configured({ percentiles: 'some*=-0.1,0,1,1.1;off=' });
  expect(await quantiles('some.size')).toEqual([0, 1]);
  expect(await quantiles('some.time', 'timer')).toEqual([0, 1]);
  meters.histogram('off').record(3);
  const rest = ['count', 'sum', 'max'].map((name, at) => `off_${name}{mp_scope="application"} ${at ? 3 : 1}`);
  expect(await lines(meters, 'off')).toEqual(rest);

  const empty = await configured({ percentiles: '' });
  empty.meters.histogram('off').record(3);
  expect(await lines(empty.meters, 'off')).toEqual(rest);
  expect(await empty.quantiles('any', 'timer')).toEqual([]);
  expect(await (await configured({})).quantiles('any', 'timer')).toEqual(DEFAULTS);
});

it('MET-28 exports cumulative buckets in rising order, in place of the quantiles', async () => {
  const { meters } = await configured({
    'histogram.buckets': 'size=100,0,-1,2.5,100,1s;plain.time=1',
    'timer.buckets': 'work=1h,2m,3s,40ms,5,1.5s,1d,0,-1;plain.size=1',
  });
  for (const value of [2.5, 2.6, 101]) meters.histogram('size').record(value);
  meters.timer('work').record(3000);
  meters.timer('plain.time');
  meters.histogram('plain.size');

  expect((await lines(meters, '# TYPE')).filter((line) => !line.endsWith('gauge'))).toEqual([
    '# TYPE size histogram',
    '# TYPE work_seconds histogram',
    '# TYPE plain_time_seconds summary',
    '# TYPE plain_size summary',
  ]);
  expect(await lines(meters, 'size')).toEqual([
    'size_bucket{mp_scope="application",le="2.5"} 1',
    'size_bucket{mp_scope="application",le="100"} 2',
    'size_bucket{mp_scope="application",le="+Inf"} 3',
    'size_count{mp_scope="application"} 3',
    'size_sum{mp_scope="application"} 106.1',
    'size_max{mp_scope="application"} 101',
  ]);
  const buckets = (await lines(meters, 'work_seconds_bucket')).map((line) => line.replace(/.*le=/, ''));
  expect(buckets).toEqual(['"0.005"} 0', '"0.04"} 0', '"3"} 1', '"120"} 1', '"3600"} 1', '"+Inf"} 1']);
});

it('takes percentiles and buckets as options, which a key outranks', async () => {
  const alone = createMetrics({ runtime: false });
  alone.timer('work', { buckets: [250], tags: { id: 1 } });
  alone.timer('work', { tags: { id: 2 } });
  expect(await lines(alone, 'work_seconds_bucket')).toHaveLength(4);
  expect(() => alone.timer('work', { buckets: [1], tags: { id: 3 } })).toThrow('has the buckets "250", not "1"');
  for (const options of [{ buckets: [0] }, { percentiles: [99] }, { buckets: '1' as never }]) {
    expect(() => alone.histogram('bad', options)).toThrow(
      expect.objectContaining({ code: 'TENON_METRICS_BAD_OPTION' }),
    );
  }

  const { meters, quantiles } = await configured({ percentiles: 'keyed=0.2' });
  for (const name of ['keyed', 'free']) meters.histogram(name, { percentiles: [0.9] });
  expect([await quantiles('keyed'), await quantiles('free')]).toEqual([[0.2], [0.9]]);
});
