import { ActiveConsole, Inspectors, type Module, ServerFilters, SpanFactory } from '@tenon/core';
import { type TracingModuleOptions, tracing } from '@tenon/tracing';
import { expect, it } from 'vitest';
import { listen, recorder, start } from './support.js';

const tool: Module = { name: 'tool', declare: ({ provide }) => provide(ActiveConsole, () => ({ path: '/console' })) };

async function watched(defaults = {}, options?: TracingModuleOptions) {
  const { app } = await start({ name: 'shop', defaults, modules: [tracing(options), tool] });
  const inspector = app.all(Inspectors)[0]!;
  const spans: any[] = [];
  return { app, inspector, spans, stop: inspector.watch!((span) => spans.push(span)) };
}

it('TRC-49 hands over no span without a console', async () => {
  const { app } = await start({});
  expect(app.all(Inspectors).map(({ name, watch }) => [name, watch])).toEqual([['spans', undefined]]);
});

it('TRC-49 hands a console each span that ends, with no exporter set, and keeps none', async () => {
  const { app, inspector, spans, stop } = await watched();
  const factory = app.get(SpanFactory);
  const outer = factory.start({ name: 'outer', kind: 'consumer', attributes: { size: 2 } });
  outer.within(() => factory.start({ name: 'inner', kind: 'client' }).fail(new RangeError('too far')));
  outer.end();
  stop();
  factory.start({ name: 'unseen', kind: 'internal' }).end();

  const [inner, { traceId, spanId, start, duration }] = spans;
  expect(JSON.parse(JSON.stringify(spans))).toMatchObject([
    { name: 'inner', traceId, parentSpanId: spanId, failure: expect.any(String), events: [{ name: 'exception' }] },
    { name: 'outer', service: 'shop', kind: 'consumer', attributes: { size: 2 }, events: [] },
  ]);
  expect(spans[1].failure).toBeUndefined();
  for (const time of [start, start + duration, inner.events[0].time]) expect(time / Date.now()).toBeCloseTo(1, 6);
  expect(inspector.inspect()).toEqual({ obstacle: null });
});

it('TRC-49 says why it cannot hand over spans', async () => {
  const off = await watched({ 'otel.sdk.disabled': true });
  const borrowed = await watched({}, { tracerProvider: recorder().tracerProvider });
  expect(off.inspector.inspect()).toEqual({ obstacle: expect.stringContaining('otel.sdk.disabled') });
  expect(borrowed.inspector.inspect()).toEqual({ obstacle: expect.stringContaining('made elsewhere') });
});

it("TRC-49 gives the console's requests no span, though management routes are traced", async () => {
  const { app, spans } = await watched({ 'tenon.tracing.management.enabled': true });
  const [filter] = app.all(ServerFilters);
  const url = await listen((request, response) => {
    void filter!.around({ request, response } as any, async () => void response.end());
  });
  for (const path of ['/console', '/console/v1/traces', '/health']) await fetch(url + path);
  await expect.poll(() => spans.map(({ attributes }) => attributes['url.path'])).toEqual(['/health']);
});
