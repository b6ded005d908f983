import { ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { InMemorySpanExporter, type ReadableSpan, SamplingDecision } from '@opentelemetry/sdk-trace-base';
import { type AppOptions, ClientFilters, interceptAs, type Module, ServerFilters, Settings } from '@tenon/core';
import { createTracing, Traced, tracing } from '@tenon/tracing';
import { afterEach, expect, it, vi } from 'vitest';
import { exportOne, listen, PARENT_ID, receiver, recorder, send, spyLogger, start, TRACE_ID } from './support.js';

afterEach(() => void vi.restoreAllMocks());
it('TRC-1 is on once added, and off with otel.sdk.disabled', async () => {
  const recording = async (defaults = {}) => (await start({ defaults })).traces.tracer.startSpan('a').isRecording();
  expect(await recording()).toBe(true);
  expect(await recording({ 'otel.sdk.disabled': false })).toBe(true);
  expect(await recording({ 'otel.sdk.disabled': true })).toBe(false);

  const values = new Map<string, string>();
  const settings = { profiles: [], get: (key: string) => values.get(key), keys: () => [], onChange: () => () => {} };
  const live: Module = { name: 'live', declare: (setup) => setup.provide(Settings, () => settings) };
  const { traces } = await start({ modules: [tracing(), live] });
  values.set('otel.sdk.disabled', 'true');
  expect(traces.tracer.startSpan('a').isRecording()).toBe(true);
});

it('TRC-2 records, exports and propagates nothing while off, and all its parts still work', async () => {
  const { url, posts } = await receiver();
  const timers = vi.spyOn(globalThis, 'setTimeout');
  const { app, traces } = await start({ defaults: { 'otel.sdk.disabled': true, 'otel.exporter.otlp.endpoint': url } });
  const next = vi.fn();
  traces.middleware(undefined as never, undefined as never, next);
  expect(next).toHaveBeenCalledOnce();
  expect([...app.all(ServerFilters), ...app.all(ClientFilters)]).toEqual([]);
  expect(interceptAs({ app, method: 'f' }, () => 1, [Traced()])()).toBe(1);
  expect(traces.tracer.startActiveSpan('a', () => traces.currentSpan().setAttribute('a', 1).isRecording())).toBe(false);
  expect(traces.currentBaggage().getAllEntries()).toEqual([]);
  await app.stop();
  expect(timers).not.toHaveBeenCalled();
  expect(posts).toEqual([]);
});

it('TRC-5 uses a given provider in place of the keys, and leaves it running', async () => {
  const { tracerProvider, finished } = recorder();
  const modules = [tracing({ tracerProvider })];
  const ignored = { 'otel.traces.sampler': 'always_off', 'otel.traces.exporter': 'odd', 'otel.service.name': 'odd' };
  await exportOne({ modules, defaults: ignored });
  await exportOne({ modules, defaults: { 'otel.sdk.disabled': true } });
  tracerProvider.getTracer('owner').startSpan('later').end();
  const spans = await finished(2);
  expect(spans.map(({ name }) => name)).toEqual(['the-span', 'later']);
  expect(spans[0]!.resource.attributes['service.name']).not.toBe('odd');
});

const spanOf = async (options: AppOptions) =>
  (await start(options)).traces.tracer.startSpan('a') as unknown as ReadableSpan;

it('TRC-6 describes the resource by configuration, over what the code says', async () => {
  const { resource } = await spanOf({
    modules: [tracing({ resourceAttributes: { zone: 'code', team: 'shop' } })],
    defaults: { 'otel.resource.attributes': ' zone = north%2Cpole , tier=gold' },
  });
  expect(resource.attributes).toMatchObject({ zone: 'north,pole', tier: 'gold', team: 'shop' });
});

it('TRC-7 names the service by its key, its attribute, the app or else a default', async () => {
  const nameFor = async (options: AppOptions) => (await spanOf(options)).resource.attributes['service.name'];
  const attribute = { 'otel.resource.attributes': 'service.name=attribute' };
  expect(await nameFor({ name: 'app', defaults: { ...attribute, 'otel.service.name': 'key' } })).toBe('key');
  expect(await nameFor({ name: 'app', defaults: attribute })).toBe('attribute');
  expect(await nameFor({ name: 'app' })).toBe('app');
  expect(await nameFor({})).toBe('unknown_service:node');
  expect((await spanOf({})).instrumentationScope.name).toBe('@tenon/tracing');
});

// The outcomes are for a root span, a child of a sampled parent and a child of an unsampled one.
it.each([
  ['', '', [1, 1, 0]],
  ['always_on', '', [1, 1, 1]],
  ['always_off', '', [0, 0, 0]],
  ['traceidratio', '', [1, 1, 1]],
  ['traceidratio', '0', [0, 0, 0]],
  ['parentbased_always_on', '', [1, 1, 0]],
  ['parentbased_always_off', '', [0, 1, 0]],
  ['parentbased_traceidratio', '0', [0, 1, 0]],
  ['parentbased_traceidratio', '1', [1, 1, 0]],
])('TRC-8 samples by "%s" with the ratio "%s"', async (sampler, ratio, outcomes) => {
  const { traces } = await start({ defaults: { 'otel.traces.sampler': sampler, 'otel.traces.sampler.arg': ratio } });
  const parent = (traceFlags: number) =>
    trace.setSpanContext(ROOT_CONTEXT, { traceId: TRACE_ID, spanId: PARENT_ID, traceFlags, isRemote: true });
  const spans = [ROOT_CONTEXT, parent(1), parent(0)].map((context) => traces.tracer.startSpan('a', {}, context));
  expect(spans.map((span) => span.spanContext().traceFlags)).toEqual(outcomes);
});

it('TRC-10 exports to every listed exporter, and by default to OTLP once there is an endpoint', async () => {
  const printed = vi.spyOn(console, 'dir').mockImplementation(() => {});
  const { url, posts } = await receiver();
  const countsFor = async (exporter: string) => {
    await exportOne({ defaults: { 'otel.exporter.otlp.endpoint': url, 'otel.traces.exporter': exporter } });
    return [posts.splice(0).length, printed.mock.calls.splice(0).length];
  };
  expect(await countsFor('')).toEqual([1, 0]);
  expect(await countsFor('console')).toEqual([0, 1]);
  expect(await countsFor('otlp, console')).toEqual([1, 1]);
  expect(await countsFor('none')).toEqual([0, 0]);
  await expect(countsFor('none,console')).rejects.toMatchObject({ problems: [{ where: 'otel.traces.exporter' }] });
  // The OTLP exporter would refuse this key, so without an endpoint it was not chosen.
  expect((await start({ defaults: { 'otel.exporter.otlp.headers': 'odd' } })).app.state).toBe('running');
});

it('TRC-9 propagates an unsampled span without exporting it, and shows the sampler the request', async () => {
  const exporter = new InMemorySpanExporter();
  const exported = vi.spyOn(exporter, 'export');
  const shouldSample = vi.fn((..._: unknown[]) => ({ decision: SamplingDecision.NOT_RECORD }));
  const { app } = await start({
    modules: [tracing({ samplers: { spy: () => ({ shouldSample }) }, exporters: { memory: () => exporter } })],
    defaults: { 'otel.traces.sampler': 'spy', 'otel.traces.exporter': 'memory' },
  });
  const url = await listen((request, response) => {
    const exchange = { request, response, endpoint: undefined, route: '/a/{id}', error: undefined };
    app.all(ServerFilters)[0]!.around(exchange, async () => void response.end((await send(app)).traceparent));
  });

  expect(await (await fetch(`${url}/a/7`)).text()).toMatch(/^00-(?!0{32})[0-9a-f]{32}-(?!0{16})[0-9a-f]{16}-00$/);
  await app.stop();
  expect(exported).not.toHaveBeenCalled();
  const served = { 'url.path': '/a/7', 'url.scheme': 'http', 'http.route': '/a/{id}', 'server.address': '127.0.0.1' };
  expect(shouldSample.mock.calls.map((call) => call[4])).toMatchObject([
    { 'http.request.method': 'GET', ...served },
    {
      'http.request.method': 'GET',
      'url.full': 'http://stock.test/',
      'server.address': 'stock.test',
      'server.port': 80,
    },
  ]);
});

it('TRC-15 chooses custom exporters, samplers and propagators by name, and makes only those chosen', async () => {
  const exporter = new InMemorySpanExporter();
  const exported = vi.spyOn(exporter, 'export');
  const unchosen = vi.fn();
  const decision = SamplingDecision.RECORD_AND_SAMPLED;
  const module = tracing({
    exporters: { myStore: async () => exporter, unchosen },
    samplers: {
      tagging: (setting) => ({
        shouldSample: () => ({ decision, attributes: { tag: setting('otel.traces.sampler.arg') } }),
      }),
      unchosen,
    },
    propagators: {
      own: () => ({ fields: () => [], extract: (it) => it, inject: (_, to, setter) => setter.set(to, 'X-Own', '1') }),
      unchosen,
    },
  });
  const defaults = {
    'otel.traces.exporter': 'myStore',
    'otel.traces.sampler': 'tagging',
    'otel.traces.sampler.arg': 'no ratio',
    'otel.propagators': 'own',
  };
  const { app } = await start({ modules: [module], defaults });
  expect(await send(app)).toEqual({ 'x-own': '1' });
  await app.stop();
  expect(exported.mock.calls[0]![0]).toMatchObject([{ attributes: { tag: 'no ratio' } }]);
  expect(unchosen).not.toHaveBeenCalled();
});

it('TRC-15 lets customizers supply or alter settings, and wrap every part', async () => {
  const printed = vi.spyOn(console, 'dir').mockImplementation(() => {});
  const seen: [string, ReadableSpan][] = [];
  const module = tracing({
    customize: {
      setting: (key, value) => ({ 'otel.traces.exporter': 'console', 'otel.service.name': `${value}!` })[key] ?? value,
      resource: (resource) => resource.merge(resourceFromAttributes({ team: 'shop' })),
      sampler: (inner) => ({ shouldSample: (...args) => ({ ...inner.shouldSample(...args), attributes: { a: 1 } }) }),
      propagator: (inner) => ({
        fields: () => inner.fields(),
        extract: (...args) => inner.extract(...args),
        inject: (context, to, setter) =>
          inner.inject(context, to, { set: (_, key, it) => setter.set(to, `x-${key}`, it) }),
      }),
      exporter: (inner, name) => ({
        export(spans, done) {
          seen.push([name, spans[0]!]);
          inner.export(spans, done);
        },
        shutdown: () => inner.shutdown(),
      }),
      provider: (inner) => ({ getTracer: (name) => inner.getTracer(name, 'wrapped') }),
    },
  });
  const { app } = await start({ modules: [module], defaults: { 'otel.service.name': 'given' } });
  expect(Object.keys(await send(app))).toEqual(['x-traceparent']);
  await app.stop();

  expect(printed).toHaveBeenCalledOnce();
  expect(seen).toMatchObject([['console', { attributes: { a: 1 }, instrumentationScope: { version: 'wrapped' } }]]);
  expect(seen[0]![1].resource.attributes).toMatchObject({ team: 'shop', 'service.name': 'given!' });
});

it('TRC-16 reports all bad settings at once, by key and without their values, unless tracing is off', async () => {
  const defaults = {
    'otel.exporter.otlp.endpoint': 'secret:4318',
    'otel.propagators': 'tracecontext,none',
    'otel.exporter.otlp.headers': 'key=secret%0A',
    'otel.exporter.otlp.traces.certificate': 'secret.pem',
    'tenon.tracing.join-sdk': 'secret',
  };
  const error = await start({ defaults }).catch((error) => error);
  expect(error.problems.map(({ where }: any) => where).sort()).toEqual(Object.keys(defaults).sort());
  expect(error.message).not.toContain('secret');
  expect((await start({ defaults: { ...defaults, 'otel.sdk.disabled': true } })).app.state).toBe('running');
});

it('limits spans by the usual keys', async () => {
  const span = await spanOf({ logger: spyLogger(), defaults: { 'otel.attribute.value.length.limit': 2 } });
  expect((span as any).setAttribute('a', 'long').attributes).toEqual({ a: 'lo' });
});

it('refuses an option that is wrong, or that a given provider would not heed', () => {
  const { tracerProvider } = recorder();
  const faults = {
    tracerProvider: { tracerProvider: {} },
    global: { global: true },
    resourceAttributes: { tracerProvider, resourceAttributes: { a: 1 } },
    exporters: { tracerProvider, exporters: {} },
    customize: { tracerProvider, customize: { sampler: vi.fn() } },
  };
  for (const [where, options] of Object.entries(faults)) {
    const problems = [expect.objectContaining({ code: 'TENON_TRACING_BAD_OPTION', where })];
    expect(() => createTracing(options as never)).toThrow(expect.objectContaining({ problems }));
  }
  expect(() => createTracing().wrap(() => {}, { relation: 'odd' as never })).toThrow('"relation" must be');
});

it('refuses a misspelt customizer, alone and in an app', async () => {
  const options = { customize: { samplr: vi.fn() } } as never;
  expect(() => createTracing(options)).toThrow('In "customize": "samplr" is not an option');
  await expect(start({ modules: [tracing(options)] })).rejects.toThrow('In "customize": "samplr" is not an option');
});
