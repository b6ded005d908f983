import type { RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { propagation, SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { contract, intercept } from '@tenon/core';
import { Bulkhead, faultTolerance, Retry, Timeout } from '@tenon/fault-tolerance';
import { HttpServer, implement, rest } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import { Tracing, tracing } from '@tenon/tracing';
import { listen, startApp } from 'test-support/apps';
import { gate } from 'test-support/gate';
import { expect, it } from 'vitest';
import { recorder } from '../support/spans.js';

const { UNSET, ERROR } = SpanStatusCode;

const Stock = contract('stock', '/stock', {
  list: { method: 'GET' },
  watch: { method: 'GET', path: '/events', produces: ['text/event-stream'] },
});

async function calling(remote: RequestListener, options: object = {}, defaults = {}) {
  const { tracerProvider, finished } = recorder();
  const url = await listen(remote);
  const app = await startApp([faultTolerance(), tracing({ tracerProvider })], {
    'stock/mp-rest/url': url,
    ...defaults,
  });
  return { client: app.get(restClient(Stock, options)) as any, traces: app.get(Tracing), finished };
}

it('TRC-31 gives a request a client span, whose id replaces a header and parents the remote span', async () => {
  const { tracerProvider, finished } = recorder();
  const resources = [implement(Stock, { list: () => [], watch: async function* () {} } as any)];
  const stock = await startApp([rest({ resources }), tracing({ tracerProvider })]);
  const shop = await startApp([tracing({ tracerProvider })], { 'stock/mp-rest/url': stock.get(HttpServer).url });
  const client = shop.get(restClient(Stock, { headers: { Traceparent: `00-${'a'.repeat(32)}-${'b'.repeat(16)}-01` } }));

  await client.list();
  await finished(2);
  await shop.get(Tracing).wrap(() => client.list())();

  const all = await finished(5);
  const ofKind = (wanted: SpanKind) => all.filter(({ kind }) => kind === wanted);
  const [clients, [caller]] = [ofKind(SpanKind.CLIENT), ofKind(SpanKind.INTERNAL)];
  expect(clients.map((span) => span.parentSpanContext)).toEqual([undefined, caller!.spanContext()]);
  expect(ofKind(SpanKind.SERVER).map((span) => span.parentSpanContext?.spanId)).toEqual(
    clients.map((span) => span.spanContext().spanId),
  );
});

it.each([undefined, new Error('not needed'), 'text'])(
  'TRC-34 takes an abort with the reason %s for no failure',
  async (reason) => {
    for (const list of [[], [Timeout(100_000)]]) {
      const caller = new AbortController();
      const { client, finished } = await calling(() => caller.abort(reason), { interceptors: { list } });
      await expect(client.list({ signal: caller.signal })).rejects.toBeDefined();
      const [span] = await finished(1);
      expect([span!.status.code, span!.attributes['error.type'], span!.events]).toEqual([UNSET, undefined, []]);
    }
  },
);

it('TRC-34 takes an abort by a timeout for an error', async () => {
  const caller = new AbortController();
  const signalled = await calling(() => caller.abort(new DOMException('late', 'TimeoutError')));
  await expect(signalled.client.list({ signal: caller.signal })).rejects.toThrow('late');
  expect(await signalled.finished(1)).toMatchObject([
    { status: { code: ERROR }, attributes: { 'error.type': 'TimeoutError' } },
  ]);

  const guarded = await calling(() => {}, { interceptors: { list: [Timeout(1000)] } });
  await expect(guarded.client.list()).rejects.toThrow();
  const failed = { status: { code: ERROR }, attributes: { 'error.type': expect.stringMatching(/TIMEOUT|DEADLINE/) } };
  expect(await guarded.finished(1)).toMatchObject([failed]);
});

it('TRC-35 gives each redirect and each retry a span of its own, under one parent', async () => {
  const statuses = [503, 307, 302, 204];
  const parents: unknown[] = [];
  const { client, traces, finished } = await calling(
    (request, response) => {
      parents.push(String(request.headers.traceparent).split('-')[2]);
      response.writeHead(statuses[parents.length - 1]!, { location: `/hop${parents.length}` }).end();
    },
    { followRedirects: true, interceptors: { list: [Retry({ jitter: 0 })] } },
  );
  await traces.wrap(() => client.list())();

  const all = await finished(5);
  const hops = all.slice(0, -1);
  expect(hops.map(({ attributes }) => attributes['http.response.status_code'])).toEqual(statuses);
  expect(hops.map(({ attributes }) => attributes['http.request.resend_count'])).toEqual([undefined, undefined, 1, 2]);
  expect(hops.map((span) => span.parentSpanContext)).toEqual(Array(4).fill(all[4]!.spanContext()));
  expect(hops.map((span) => span.spanContext().spanId)).toEqual(parents);
});

it('TRC-35 ends the span at the headers, while an event stream goes on', async () => {
  const { client, finished } = await calling(
    (_, response) => void response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n'),
    {},
    { 'otel.instrumentation.http.client.capture-response-headers': 'content-type' },
  );
  const events = (await client.watch())[Symbol.asyncIterator]();
  await events.next();
  expect(await finished(1)).toMatchObject([
    { status: { code: UNSET }, attributes: { 'http.response.header.content-type': ['text/event-stream'] } },
  ]);
  await events.return();
});

it('TRC-45 keeps the span and baggage of each request across timers, callbacks and a bulkhead queue', async () => {
  const { tracerProvider, finished } = recorder();
  const echo = await listen((request, response) =>
    response.setHeader('content-type', 'application/json').end(JSON.stringify({ baggage: request.headers.baggage })),
  );
  const [allQueued, names] = [gate(), ['a', 'b', 'c']];
  let arrived = 0;
  const work = intercept(
    async () => {
      await allQueued.opened;
      await sleep(1);
      await new Promise((resolve) => setImmediate(() => resolve(note())));
    },
    Bulkhead({ value: 1, waitingTaskQueue: 5 }),
  );
  const note = () => traces.currentSpan().setAttribute('tenant', traces.currentBaggage().getEntry('tenant')!.value);
  const list = async () => {
    const working = work();
    if (++arrived === names.length) allQueued.open();
    await working;
    const baggage = traces.currentBaggage().setEntry('added', { value: '1' });
    return [
      await traces.within(propagation.setBaggage(traces.activeContext(), baggage), () => client.list()),
      await client.list(),
    ];
  };
  const resources = [implement(contract('shop', '/shop', { list: { method: 'GET' } }), { list })];
  const app = await startApp([rest({ resources }), tracing({ tracerProvider })], { 'stock/mp-rest/url': echo });
  const [traces, client] = [app.get(Tracing), app.get(restClient(Stock))];

  const asking = names.map(async (name) => {
    return (await fetch(`${app.get(HttpServer).url}/shop?${name}`, { headers: { baggage: `tenant=${name}` } })).json();
  });
  expect(await Promise.all(asking)).toEqual(
    names.map((name) => [{ baggage: `tenant=${name},added=1` }, { baggage: `tenant=${name}` }]),
  );
  const served = (await finished(9)).filter(({ kind }) => kind === SpanKind.SERVER);
  expect(served.map(({ attributes }) => `${attributes['url.query']}${attributes.tenant}`).sort()).toEqual([
    'aa',
    'bb',
    'cc',
  ]);
});
