import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTracing, tracing } from '@tenon/tracing';
import { expect, it, vi } from 'vitest';
import { gate, spyLogger, start } from './support.js';

async function exportingTo(collector: Promise<void>, keys = {}) {
  const exported: string[] = [];
  const slow = () => ({
    export(spans: { name: string }[], done: (result: { code: number }) => void) {
      void collector.then(() => {
        exported.push(...spans.map(({ name }) => name));
        done({ code: 0 });
      });
    },
    async shutdown() {},
  });
  const logger = spyLogger();
  const defaults = { 'otel.traces.exporter': 'slow', 'otel.bsp.schedule.delay': 3_600_000, ...keys };
  const { traces } = await start({ logger, defaults, modules: [tracing({ exporters: { slow } })] });
  return { traces, exported, logger, finish: (name: string) => traces.tracer.startSpan(name).end() };
}

it('TRC-50 a flush waits for a batch that is on its way and for those that are queued, and tracing goes on', async () => {
  const collector = gate();
  const { traces, exported, finish } = await exportingTo(collector.opened, { 'otel.bsp.max.export.batch.size': 2 });
  for (const name of ['a', 'b']) finish(name);

  const flushed = traces.flush!().then(() => [...exported]);
  await nextTurn();
  collector.open();
  expect(await flushed).toEqual(['a', 'b']);
  finish('c');
  await traces.flush!();
  expect(exported).toEqual(['a', 'b', 'c']);
});

it('TRC-50 a flush gives up with a warning at the export timeout', async () => {
  const { traces, logger, finish } = await exportingTo(new Promise(() => {}), { 'otel.bsp.export.timeout': 20 });
  finish('a');
  await traces.flush!();
  expect(logger.warn).toHaveBeenCalledWith(expect.anything(), 'Flushing the spans failed');
});

it("TRC-50 a flush reaches a provider of the user's, and does nothing while tracing is off", async () => {
  const forceFlush = vi.fn(async () => {});
  const tracerProvider = { getTracer: () => createTracing().tracer, forceFlush };
  await createTracing({ tracerProvider, settings: { 'otel.sdk.disabled': true } }).flush!();
  expect(forceFlush).not.toHaveBeenCalled();
  await createTracing({ tracerProvider }).flush!();
  expect(forceFlush).toHaveBeenCalledOnce();
});
