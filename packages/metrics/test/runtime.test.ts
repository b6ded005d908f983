import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createMetrics } from '@tenon/metrics';
import { expect, it } from 'vitest';
import { lines, values } from './support.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

it('MET-29 has the runtime metrics of MicroProfile in base, and those of Node in vendor, unless switched off', async () => {
  const meters = createMetrics();
  const listed = (scope: string) => {
    const metrics = meters.scope(scope).list();
    return [...new Set(metrics.map((it) => [it.type, it.name, it.unit, ...Object.keys(it.tags)].join(' ')))];
  };
  expect(listed('base')).toEqual([
    'gauge memory.usedHeap bytes',
    'gauge memory.committedHeap bytes',
    'gauge memory.maxHeap bytes',
    'gauge cpu.availableProcessors none',
    'gauge cpu.systemLoadAverage none',
    'gauge cpu.processCpuLoad percent',
    'gauge cpu.processCpuTime seconds',
    'gauge jvm.uptime seconds',
    'counter gc.total none name',
    'gauge gc.time seconds name',
  ]);
  expect(listed('vendor')).toContain('gauge eventLoop.lag seconds');

  const read = async (name: string) => (await values(meters, name))[0]!;
  expect((await values(meters, '')).filter((value) => value < 0)).toEqual([]);
  expect((await lines(meters)).filter((line) => /nan$/i.test(line))).toEqual([]);
  expect(await read('cpu_availableProcessors')).toBe(availableParallelism());
  expect(await read('memory_usedHeap_bytes')).toBeLessThan(await read('memory_maxHeap_bytes'));
  expect(process.uptime()).toBeLessThanOrEqual(await read('jvm_uptime_seconds'));
  for (const name of ['cpu_processCpuLoad_percent', 'cpu_processCpuTime_seconds', 'memory_committedHeap_bytes']) {
    expect(await read(name)).toBeGreaterThan(0);
  }
  collectGarbage();
  await expect.poll(() => read('gc_total{mp_scope="base",name="major"}')).toBeGreaterThan(0);
  expect(await read('gc_time_seconds{mp_scope="base",name="major"}')).toBeGreaterThan(0);
  expect(await lines(createMetrics({ runtime: false }))).toEqual([]);
  meters.close();
});

it('MET-46 stops watching the garbage collector when closed, also by await using', async () => {
  const [closed, disposed, open] = [createMetrics(), createMetrics(), createMetrics()];
  closed.close();
  {
    await using _ = disposed;
  }
  collectGarbage();
  await setImmediate();
  await expect.poll(async () => Math.max(...(await values(open, 'gc_total')))).toBeGreaterThan(0);
  for (const meters of [closed, disposed]) expect(await values(meters, 'gc_total')).toEqual([0, 0, 0, 0]);
  open.close();
});
