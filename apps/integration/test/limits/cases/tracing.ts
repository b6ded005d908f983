import { createTracing } from '@tenon/tracing';
import { logger } from '../../support/loopback.js';
import { type Case, requireWhole } from '../case.js';

type Tracer = ReturnType<typeof createTracing>['tracer'];

/** `work` ends before any export does, as if the collector had stalled. */
async function exportedBy(work: (tracer: Tracer) => void) {
  const spans: any[] = [];
  const exporter = {
    export(batch: unknown[], done: (result: { code: number }) => void) {
      spans.push(...batch);
      setImmediate(done, { code: 0 });
    },
    async shutdown() {},
  };
  const traces = createTracing({
    settings: { 'otel.traces.exporter': 'kept' },
    exporters: { kept: () => exporter },
    logger,
  });
  work(traces.tracer);
  await traces.close();
  return spans;
}

export const CASES: Record<string, Case> = {
  'Spans that await export': {
    async offer(count) {
      // The first batch has left the queue.
      const all = count + 512;
      const spans = await exportedBy((tracer) => {
        for (let n = 0; n < all; n++) tracer.startSpan('work').end();
      });
      requireWhole(spans.length, all);
    },
    refusal: /^2560 are kept/,
    far: 1_000_000,
  },
  'Attributes, events and links of a span': {
    async offer(count) {
      const [{ attributes, events, links }] = await exportedBy((tracer) => {
        const span = tracer.startSpan('work');
        for (let n = 0; n < count; n++)
          span.setAttribute(`a${n}`, n).addEvent('event').addLink({ context: span.spanContext() });
        span.end();
      });
      requireWhole(Object.keys(attributes).length + events.length + links.length, 3 * count);
    },
    refusal: /^384 are kept/,
    far: 1_000_000,
  },
};
