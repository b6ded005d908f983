import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { config } from '@tenon/config';
import { adopt, createApp, type Module } from '@tenon/core';
import { ApplyGuard, createGuard, faultTolerance, Retry } from '@tenon/fault-tolerance';
import { health, Readiness } from '@tenon/health';
import { injection } from '@tenon/inject';
import { Counted, Gauge, metrics } from '@tenon/metrics';
import { HttpHandler, rest } from '@tenon/rest';
import { Traced, tracing } from '@tenon/tracing';
import { silent } from 'test-support/apps';
import { expect, it, onTestFinished, vi } from 'vitest';
import { started } from './started.js';

function appWith(defaults = {}) {
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  const guard = createGuard({ name: 'bank', circuitBreaker: {}, retry: { maxRetries: 1, jitter: 0 } });
  const logger = { ...silent, warn: vi.fn() };
  const modules = [config(), faultTolerance({ guards: [guard] }), metrics(), tracing({ tracerProvider })];
  const app = createApp({ modules: [...modules, rest({ listen: false })], defaults, logger });
  onTestFinished(() => app.stop());
  const scrape = async () => (await app.get(HttpHandler).fetch('/metrics')).text();
  return { app, guard, logger, scrape, spans: () => exporter.getFinishedSpans() };
}

const busy = () => Promise.reject(new Error('Busy'));

it("CORE-64 CORE-65 gives a factory's objects the app's keys, metrics and spans, before and after the start", async () => {
  class Rates {
    @Retry({ maxRetries: 0, jitter: 0 }) @Counted() @Traced() async find() {
      return busy();
    }

    @ApplyGuard('bank') async pay() {}
  }
  const { app, logger, scrape, spans } = appWith({ 'Rates/find/Retry/maxRetries': 2 });
  const make = () => adopt(app, new Rates());
  const early = make();
  await app.start();
  for (const rates of [early, make()]) await Promise.all([rates.find().catch(() => {}), rates.pay()]);

  expect(spans().map(({ name }) => name)).toEqual(['Rates.find', 'Rates.find']);
  expect(await scrape()).toMatch(/^Rates_find_total.* 2$/m);
  expect(await scrape()).toMatch(/^ft_retry_retries_total.*"Rates.find".* 4$/m);
  expect(logger.warn).not.toHaveBeenCalled();
});

it("FT-80 puts a plain object's use of a listed guard into the app's metrics and spans, beside an adopted one's", async () => {
  const { app, guard, scrape, spans } = appWith();
  class Payments {
    @ApplyGuard(guard) async pay() {
      return busy();
    }
  }
  class Checkout {
    @Traced() async run(payments: Payments) {
      await payments.pay().catch(() => {});
    }
  }
  await app.start();
  for (const payments of [new Payments(), adopt(app, new Payments())]) await adopt(app, new Checkout()).run(payments);

  expect((await scrape()).match(/(?<=^ft_retry_retries_total.*"Payments.pay".* )\d+$/gm)).toEqual(['2']);
  expect(spans().map(({ events }) => events.map(({ name }) => name))).toEqual([['ft.retry'], ['ft.retry']]);
});

it('CORE-64 warns once of the decorators that only work on a class that the app makes', async () => {
  @Readiness()
  class Stock {
    @Gauge({ unit: 'none' })
    size() {
      return 1;
    }

    check() {
      return true;
    }
  }
  const warningsWith = async (modules: Module[]) => {
    const warn = vi.fn();
    const app = await started({ modules, logger: { ...silent, warn } });
    for (const _ of [1, 2]) adopt(app, new Stock());
    return warn.mock.calls;
  };
  expect(await warningsWith([])).toEqual([[{ type: 'Stock' }, expect.stringContaining('health check or @Gauge')]]);
  expect(await warningsWith([injection({ beans: [Stock] }), health(), metrics()])).toEqual([]);
});
