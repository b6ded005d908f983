import { tracing } from '@tenon/tracing';
import { expect, it } from 'vitest';
import { gate, receiver, spyLogger, start } from './support.js';

it('TRC-13 warns once each time that the queue overflows', async () => {
  const logger = spyLogger();
  let collector = gate();
  let exported = 0;
  const slow = () => ({
    export(spans: unknown[], done: (result: { code: number }) => void) {
      void collector.opened.then(() => {
        exported += spans.length;
        done({ code: 0 });
      });
    },
    async shutdown() {},
  });
  const defaults = {
    'otel.traces.exporter': 'slow',
    'otel.bsp.max.queue.size': 4,
    'otel.bsp.max.export.batch.size': 1,
  };
  const { traces } = await start({ logger, defaults, modules: [tracing({ exporters: { slow } })] });
  const finish = (count: number) => {
    for (let left = count; left > 0; left--) traces.tracer.startSpan('work').end();
  };

  for (const round of [1, 2]) {
    // One is on its way, and four wait.
    finish(5);
    expect(logger.warn).toHaveBeenCalledTimes(round - 1);
    finish(20);
    expect(logger.warn).toHaveBeenCalledTimes(round);
    collector.open();
    await expect.poll(() => exported).toBe(5 * round);
    if (round === 1) collector = gate();
  }
  expect(logger.warn).toHaveBeenLastCalledWith({ maxQueueSize: 4 }, expect.stringContaining('the queue is full'));
});

it('sends every waiting batch when it stops, however many there are', async () => {
  const { url, posts } = await receiver();
  const logger = spyLogger();
  const defaults = { 'otel.exporter.otlp.endpoint': url, 'otel.bsp.max.export.batch.size': 1 };
  const { app, traces } = await start({ logger, defaults });
  for (let left = 60; left > 0; left--) traces.tracer.startSpan('work').end();
  await app.stop();
  expect(logger.warn).not.toHaveBeenCalled();
  expect(posts).toHaveLength(60);
});
