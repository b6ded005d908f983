import { TenonError } from '@tenon/core';
import { createMetrics } from '@tenon/metrics';
import { listen, logger, send } from '../../support/loopback.js';
import type { Case } from '../case.js';

export const CASES: Record<string, Case> = {
  'Tag combinations of a metric': {
    async offer(count) {
      const meters = createMetrics({ logger, runtime: false });
      for (let id = 0; id < count; id++) meters.counter('orders', { tags: { id: String(id) } }).inc();
      const page = await send(await listen(meters.handler), { path: '/metrics' });
      const values = [...page.matchAll(/^orders_total.* (\d+)$/gm)].map(([, value]) => Number(value));
      if (values.reduce((sum, value) => sum + value) !== count) throw new Error('Counts are lost');
      if (page.includes('overflow')) throw new TenonError('SEEN', `${values.length} series`);
    },
    refusal: /^2001 series/,
    far: 1_000_000,
  },
  'Tag combinations of a metric; gauges': {
    offer(count) {
      const meters = createMetrics({ logger, runtime: false });
      for (let id = 0; id < count; id++) meters.gauge('level', () => id, { tags: { id: String(id) } });
    },
    refusal: /has 2000 gauges/,
    far: 1_000_000,
  },
};
