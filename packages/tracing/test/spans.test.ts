import { propagation, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { Logger, type Module } from '@tenon/core';
import { adopterFor } from '@tenon/core/support';
import { CurrentBaggage, CurrentSpan, createTracing, Traced, Tracer } from '@tenon/tracing';
import { expect, it } from 'vitest';
import { gate, listen, recorder, spyLogger, startRecording } from './support.js';

function alone() {
  const { tracerProvider, finished } = recorder();
  return { traces: createTracing({ tracerProvider }), finished };
}

it('TRC-39 runs a marked method or wrapped function in a current child span', async () => {
  class Shop {
    @Traced() sell(work: () => void) {
      work();
    }
    @Traced({ name: 'announce', kind: SpanKind.PRODUCER }) tell() {}
  }
  let shop!: Shop;
  // Its name sorts first, so it binds the interceptors before the tracing module has planned.
  const early: Module = {
    name: 'a',
    declare: ({ app, onStart }) =>
      onStart('plan', () => {
        shop = adopterFor(app, Shop)(new Shop());
      }),
  };
  const { traces, finished } = await startRecording({ modules: [early] });
  const pack = () => shop.tell();
  shop.sell(traces.wrap(pack));
  new Shop().tell();

  const [tell, packing, sell] = await finished(3);
  expect(tell).toMatchObject({ name: 'announce', kind: SpanKind.PRODUCER, parentSpanContext: packing!.spanContext() });
  expect(packing).toMatchObject({ name: 'pack', kind: SpanKind.INTERNAL, parentSpanContext: sell!.spanContext() });
  expect(sell).toMatchObject({ name: 'Shop.sell', kind: SpanKind.INTERNAL, parentSpanContext: undefined });
});

it('TRC-40 ends the span when the call settles, and passes everything through', async () => {
  const { traces, finished } = alone();
  const target = {
    echo: traces.wrap(function (this: unknown, ...args: unknown[]) {
      return [this, ...args];
    }),
  };
  expect(target.echo(1, 2)).toEqual([target, 1, 2]);
  const { open, opened } = gate<string>();
  const pending = traces.wrap(() => opened)();
  await finished(1);
  open('late');
  expect(await pending).toBe('late');

  const error = new RangeError('odd');
  const fail = () => {
    throw error;
  };
  expect(traces.wrap(fail)).toThrow(error);
  await expect(traces.wrap(async () => fail())()).rejects.toBe(error);
  const fine = { status: { code: SpanStatusCode.UNSET }, events: [] };
  const failed = { status: { code: SpanStatusCode.ERROR }, events: [{ attributes: { 'exception.message': 'odd' } }] };
  expect(await finished(4)).toMatchObject([fine, fine, failed, failed]);
});

it('TRC-41 records only the arguments that are given a name', async () => {
  const { traces, finished } = alone();
  const args = ['text', undefined, 'count', 'flag', 'list', 'mixed', 'url', 'bare', 'nothing', 'missing'];
  const call = traces.wrap((..._: unknown[]) => {}, { args });
  call(
    'a',
    'secret',
    1,
    false,
    [1, 2],
    [1, 'b'],
    new URL('http://a.test'),
    Object.create(null),
    null,
    undefined,
    'extra',
  );
  expect((await finished(1))[0]!.attributes).toEqual({
    text: 'a',
    count: 1,
    flag: false,
    list: [1, 2],
    mixed: '1,b',
    url: 'http://a.test/',
    bare: expect.any(String),
  });
});

it('TRC-42 traces all methods of a marked class, but for those that say otherwise', async () => {
  class Base {
    inherited() {}
  }
  @Traced()
  class Shop extends Base {
    plain() {}
    @Traced({ enabled: false }) quiet() {}
    @Traced({ name: 'own' }) marked() {}
  }
  @Traced({ name: 'store' })
  class Named {
    open() {}
  }
  const { app, finished } = await startRecording();
  const shop = adopterFor(app, Shop)(new Shop());
  for (const method of ['inherited', 'plain', 'quiet', 'marked'] as const) shop[method]();
  adopterFor(app, Named)(new Named()).open();
  expect((await finished(4)).map(({ name }) => name)).toEqual(['Shop.inherited', 'Shop.plain', 'own', 'store.open']);
});

it('TRC-42 starts a new trace on request, linked to the span that was current', async () => {
  const { traces, finished } = alone();
  const job = traces.wrap(() => {}, { relation: 'newTrace' });
  traces.wrap(() => job())();
  job();
  const [linked, caller, unlinked] = await finished(3);
  expect(linked).toMatchObject({ parentSpanContext: undefined, links: [{ context: caller!.spanContext() }] });
  expect(linked!.spanContext().traceId).not.toBe(caller!.spanContext().traceId);
  expect(unlinked!.links).toEqual([]);
});

it('TRC-43 gives the tracer, and live views of the span and the baggage', async () => {
  const { app, traces, finished } = await startRecording();
  const [tracer, span, baggage] = [app.get(Tracer), app.get(CurrentSpan), app.get(CurrentBaggage)];
  expect(tracer).toBe(traces.tracer);

  for (const name of ['a', 'b']) {
    const context = propagation.setBaggage(traces.activeContext(), baggage.setEntry('tenant', { value: name }));
    tracer.startActiveSpan(name, {}, context, (actual) => {
      expect([traces.currentSpan(), traces.currentBaggage().getEntry('tenant')]).toEqual([actual, { value: name }]);
      // Even made current themselves, the views show the real ones.
      traces.within(propagation.setBaggage(trace.setSpan(context, span), baggage), () => {
        span.setAttribute('tenant', baggage.getEntry('tenant')!.value);
      });
      actual.end();
    });
  }
  expect((await finished(2)).map(({ attributes }) => attributes.tenant)).toEqual(['a', 'b']);
  expect([span, traces.currentSpan()].map((it) => it.isRecording())).toEqual([false, false]);
  expect([baggage, traces.currentBaggage()].map((it) => it.getAllEntries())).toEqual([[], []]);
});

it('TRC-44 puts what a handler adds on the server span, and makes a span current only when told to', async () => {
  const { traces, finished } = alone();
  const note = (name: string) => traces.currentSpan().addEvent(name).setAttribute(name, true);
  let child!: ReturnType<typeof note>;
  const url = await listen((request, response) =>
    traces.middleware(request, response, () => {
      child = traces.tracer.startSpan('child');
      note('before');
      traces.within(trace.setSpan(traces.activeContext(), child), () => note('inside'));
      note('after');
      response.end();
    }),
  );
  await fetch(url);

  const [server] = await finished(1);
  expect(server).toMatchObject({
    attributes: { before: true, after: true },
    events: [{ name: 'before' }, { name: 'after' }],
  });
  child.end();
  expect((await finished(2))[1]).toMatchObject({
    parentSpanContext: server!.spanContext(),
    events: [{ name: 'inside' }],
  });
});

it('TRC-47 puts the ids of the current span on log lines, and on no others', async () => {
  const logger = spyLogger();
  const { app, traces, finished } = await startRecording({ logger });
  traces.wrap(() => app.get(Logger).info({ a: 1 }, 'inside'))();
  app.get(Logger).info('outside');
  const { traceId, spanId } = (await finished(1))[0]!.spanContext();
  expect(logger.info.mock.calls).toEqual([
    [{ a: 1, trace_id: traceId, span_id: spanId }, 'inside'],
    [{}, 'outside'],
  ]);
});

it('TRC-47 keeps a follows-from span in the trace, linked to a span that it outlives', async () => {
  const { traces, finished } = alone();
  const { open, opened } = gate();
  traces.wrap(() => void traces.wrap(() => opened, { relation: 'followsFrom' })())();
  const context = (await finished(1))[0]!.spanContext();
  open();
  const [, follower] = await finished(2);
  expect(follower!.spanContext().traceId).toBe(context.traceId);
  expect(follower!.links).toEqual([{ context, attributes: { 'opentracing.ref_type': 'follows_from' } }]);
});

it('puts app events on the current span', async () => {
  const { app, traces, finished } = await startRecording();
  traces.wrap(() => app.events.emit('retry' as never, { attempt: 2, error: new RangeError('odd') } as never))();
  const [span] = await finished(1);
  expect(span!.events).toMatchObject([{ name: 'retry', attributes: { attempt: 2, 'error.type': 'RangeError' } }]);
});
