import { trace } from '@opentelemetry/api';
import { SpanFactory } from '@tenon/core';
import { expect, it } from 'vitest';
import { PARENT_ID, serveFiltered, TRACE_ID, TRACEPARENT } from './support.js';

const OTHER_ID = 'c3'.repeat(16);
const using = (propagators: string) => serveFiltered({ defaults: { 'otel.propagators': propagators } });
const withSpanId = (pattern: string) =>
  expect.stringMatching(`^${pattern.replace('SPAN', `(?!${PARENT_ID})[0-9a-f]{16}`)}$`);

it.each([
  ['', ['baggage', 'traceparent']],
  ['baggage', ['baggage']],
  ['none', []],
  ['b3,tracecontext', ['b3', 'traceparent']],
  ['b3multi', ['x-b3-sampled', 'x-b3-spanid', 'x-b3-traceid']],
  ['jaeger,baggage', ['baggage', 'uber-trace-id', 'uberctx-a']],
])('TRC-17 with "%s" sends %j and no other header', async (propagators, names) => {
  const { outbound } = await using(propagators);
  expect(Object.keys(await outbound({ traceparent: TRACEPARENT, baggage: 'a=1' })).sort()).toEqual(names);
});

it('TRC-17 takes the parent from the last listed format that is present and valid', async () => {
  const traceFor = async (propagators: string, headers: Record<string, string>) => {
    const { outbound } = await using(propagators);
    return (await outbound({ traceparent: TRACEPARENT, ...headers })).traceparent.split('-')[1];
  };
  const b3 = { b3: `${OTHER_ID}-${PARENT_ID}-1` };
  expect(await traceFor('tracecontext,b3', b3)).toBe(OTHER_ID);
  expect(await traceFor('b3,tracecontext', b3)).toBe(TRACE_ID);
  expect(await traceFor('tracecontext', b3)).toBe(TRACE_ID);
  expect(await traceFor('tracecontext,b3,jaeger', {})).toBe(TRACE_ID);
  expect(await traceFor('tracecontext,b3,jaeger', { b3: 'odd', 'uber-trace-id': 'not:hex:0:1' })).toBe(TRACE_ID);
});

it('TRC-18 passes traceparent on with its own span id, with the sampled flag and the tracestate', async () => {
  const { outbound, finished } = await serveFiltered();
  const sent = await outbound({ traceparent: TRACEPARENT, tracestate: 'a=1,b=2' });
  const [client, server] = await finished(2);
  expect(sent).toEqual({ traceparent: `00-${TRACE_ID}-${client!.spanContext().spanId}-01`, tracestate: 'a=1,b=2' });
  expect(client!.parentSpanContext?.spanId).toBe(server!.spanContext().spanId);
  const unsampled = await outbound({ traceparent: TRACEPARENT.replace(/01$/, '00') });
  expect(unsampled.traceparent).toMatch(new RegExp(`^00-${TRACE_ID}-[0-9a-f]{16}-00$`));
});

it.each([
  'nonsense',
  `ff-${TRACE_ID}-${PARENT_ID}-01`,
  `00-${'0'.repeat(32)}-${PARENT_ID}-01`,
  `00-${TRACE_ID}-${'0'.repeat(16)}-01`,
])('TRC-19 serves a request with the traceparent %s under a new trace', async (traceparent) => {
  const { outbound, served } = await serveFiltered();
  const sent = await outbound({ traceparent, tracestate: 'a=1' });
  expect(sent).toEqual({ traceparent: expect.not.stringContaining(TRACE_ID) });
  expect((await served(1))[0]!.parentSpanContext).toBeUndefined();
});

it('TRC-20 passes baggage on intact, without its malformed entries, and keeps it out of spans', async () => {
  const { outbound, finished } = await serveFiltered();
  const sent = await outbound({ baggage: 'tenant=north%20pole;ttl=5,broken,odd=%zz,tier=gold' });
  expect(sent.baggage).toBe('tenant=north%20pole;ttl=5,tier=gold');
  expect(JSON.stringify((await finished(2)).map(({ attributes }) => attributes))).not.toMatch(/north|gold/);
});

it('TRC-21 writes B3 in one header or in three, reads both forms, and carries no baggage', async () => {
  const forms = (sampled: string): Record<string, string>[] => [
    { b3: `${TRACE_ID}-${PARENT_ID}-${sampled}` },
    { 'X-B3-TraceId': TRACE_ID, 'X-B3-SpanId': PARENT_ID, 'X-B3-Sampled': sampled },
  ];
  const [single, multi] = [await using('b3'), await using('b3multi')];
  for (const sampled of ['1', '0']) {
    for (const form of forms(sampled)) {
      const headers = { ...form, baggage: 'a=1' };
      expect(await single.outbound(headers)).toEqual({ b3: withSpanId(`${TRACE_ID}-SPAN-${sampled}`) });
      expect(await multi.outbound(headers)).toEqual({
        'x-b3-traceid': TRACE_ID,
        'x-b3-spanid': withSpanId('SPAN'),
        'x-b3-sampled': sampled,
      });
    }
  }
});

it('TRC-22 speaks Jaeger, with baggage values but not their metadata', async () => {
  const { outbound, served } = await using('baggage,jaeger');
  const sent = await outbound({
    'uber-trace-id': `${TRACE_ID}:${PARENT_ID}:0:1`,
    'uberctx-tenant': 'north%20pole',
    baggage: 'tier=gold;ttl=5,no%20header=1',
  });
  expect(sent).toEqual({
    'uber-trace-id': withSpanId(`${TRACE_ID}:SPAN:0:01`),
    'uberctx-tenant': 'north%20pole',
    'uberctx-tier': 'gold',
    baggage: expect.any(String),
  });
  expect((await served(1))[0]!.parentSpanContext?.spanId).toBe(PARENT_ID);
});

it('TRC-61 reads and writes the headers of X-Ray and of OpenTracing', async () => {
  const root = `Root=1-${TRACE_ID.slice(0, 8)}-${TRACE_ID.slice(8)}`;
  const xray = await (await using('xray')).outbound({ 'x-amzn-trace-id': `${root};Parent=${PARENT_ID};Sampled=1` });
  expect(xray).toEqual({ 'x-amzn-trace-id': withSpanId(`${root};Parent=SPAN;Sampled=1`) });
  const ot = { 'ot-tracer-traceid': TRACE_ID.slice(16), 'ot-tracer-spanid': PARENT_ID, 'ot-tracer-sampled': 'true' };
  expect(await (await using('ottrace')).outbound(ot)).toEqual({ ...ot, 'ot-tracer-spanid': withSpanId('SPAN') });
});

it('TRC-63 passes the random flag on with its trace, and clears the flags that it does not know', async () => {
  const { app, traces, outbound } = await serveFiltered();
  const flagsAfter = async (flags: string) =>
    (await outbound({ traceparent: TRACEPARENT.replace(/01$/, flags) })).traceparent.slice(-3);
  const flags = await Promise.all(['00', '01', '02', '03', 'fd', 'ff'].map(flagsAfter));
  expect(flags).toEqual(['-00', '-01', '-02', '-03', '-01', '-03']);

  const factory = app.get(SpanFactory);
  const parent = factory.extract({ traceparent: TRACEPARENT.replace(/01$/, '03') });
  const published = () => factory.start({ name: 'send', kind: 'producer' }).headers().traceparent;
  expect(factory.within(parent, published)).toMatch(/-03$/);
  expect(factory.within(parent, traces.wrap(published, { relation: 'newTrace' }))).toMatch(/-01$/);
});

const members = (count: number, value = 'v') => Array.from({ length: count }, (_, at) => `k${at}=${value}`).join();

it('TRC-64 passes a valid tracestate on, and drops a malformed one whole', async () => {
  const { outbound } = await serveFiltered();
  const after = async (tracestate: string) => {
    const sent = await outbound({ traceparent: TRACEPARENT, tracestate });
    expect(sent.traceparent).toContain(TRACE_ID);
    return sent.tracestate;
  };
  for (const valid of ['shop@=1,7up@a@b= x y', `${'k'.repeat(256)}=1`, `k=${'~'.repeat(256)}`, members(32)]) {
    expect(await after(valid)).toBe(valid);
  }
  expect(await after('new=2 ,\t, other=1,new=1')).toBe('new=2,other=1');
  const faults = ['@shop=1', 'Shop=1', 'shop =1', 'shop', 'shop=', 'shop=1=2', 'shop=é', 'shop=a\tb', members(32)];
  for (const fault of [...faults, `${'k'.repeat(257)}=1`, `k=${'v'.repeat(257)}`]) {
    expect(await after(`good=1,${fault}`), fault).toBeUndefined();
  }
  expect(await after(' , ')).toBeUndefined();
});

it('TRC-64 cuts a tracestate to 512 characters by whole members, the long ones first', async () => {
  const { outbound } = await serveFiltered();
  const after = async (tracestate: string) => (await outbound({ traceparent: TRACEPARENT, tracestate })).tracestate;
  const [long, short] = ['v'.repeat(200), 'v'.repeat(100)];
  expect(await after(`${members(3, long)},last=1`)).toBe(`${members(2, long)},last=1`);
  expect(await after(members(6, short))).toBe(members(4, short));
});

it('TRC-64 puts a member that is set first, and keeps 32 at most', async () => {
  const { app } = await serveFiltered();
  const context = app.get(SpanFactory).extract({ traceparent: TRACEPARENT, tracestate: members(32) });
  const state = trace.getSpanContext(context as never)!.traceState!;
  expect(state.set('own', '1').serialize()).toBe(`own=1,${members(31)}`);
  expect(state.set('k1', 'new').unset('k0').serialize()).toMatch(/^k1=new,k2=v,/);
  expect([state.get('k1'), state.set('Bad', '1').get('Bad')]).toEqual(['v', undefined]);
});
