import { withContext } from '@tenon/core';
import { createMetrics } from '@tenon/metrics';
import { onTestFinished } from 'vitest';

/** One metric of each type, with the values and texts that a parser could trip over. */
export function awkwardMetrics() {
  const meters = createMetrics({ tags: { zone: 'a"b' }, logger: { warn() {} } as never });
  onTestFinished(meters.close);
  meters.counter('5xx.größe', { description: 'Line\none \\ "two"', tags: { text: 'a\\b"c\nd} ü' } }).inc();
  meters.scope('own').counter('5xx.größe');
  meters.gauge('failing', () => JSON.parse('{'));
  meters.gauge('endless', () => -Infinity);
  meters.histogram('empty');
  meters.timer('work').record(1e-4);
  meters.rate('hits').mark();
  const span = { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16), traceFlags: 1 };
  withContext({ span }, () => meters.histogram('size', { buckets: [1e-7, 10] }).record(5));
  return meters;
}
