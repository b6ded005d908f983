import { gunzipSync } from 'node:zlib';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import { InMemoryLogRecordExporter } from '@opentelemetry/sdk-logs';
import { AggregationTemporality, InMemoryMetricExporter } from '@opentelemetry/sdk-metrics';
import { InMemorySpanExporter } from '@opentelemetry/sdk-trace-base';
import { createApp, Logger, Meter, type Module, ServerFilters, SpanFactory } from '@tenon/core';
import { createTelemetry, createTracing, TelemetryMeter, telemetry, tracing } from '@tenon/tracing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { all, ENDLESS, runSdk, startCollector, startExporting, useAll } from './collector.js';
import { gate, grpcReceiver, listen, receiver, recorder, spyLogger, start } from './support.js';

async function exportAll(defaults: Record<string, string>, logger = spyLogger()) {
  const { app } = await start({ modules: all(), defaults, logger });
  useAll(app);
  await app.stop();
}

it('TEL-1 exports without tracing, and nothing while the SDK is disabled', async () => {
  for (const isDisabled of [false, true]) {
    const { app, collector } = await startExporting({ defaults: { 'otel.sdk.disabled': isDisabled } });
    app.get(TelemetryMeter).createCounter('orders').add(1);
    app.get(Logger).info('Hello');
    expect([app.get(Meter).enabled, app.all(ServerFilters).length]).toEqual(isDisabled ? [false, 0] : [true, 1]);
    await app.stop();
    expect(collector.posts.map(({ path }) => path).sort()).toEqual(isDisabled ? [] : ['/v1/logs', '/v1/metrics']);
  }
});

it('TEL-2 exports a signal by OTLP once it has an endpoint, unless its key says none', async () => {
  const pathsWith = async (keys: (url: string) => Record<string, string>) => {
    const { url, posts } = await receiver();
    await exportAll(keys(url));
    return posts.map(({ path }) => path).sort();
  };
  expect(await pathsWith((url) => ({ 'otel.exporter.otlp.traces.endpoint': `${url}/t` }))).toEqual(['/t']);
  expect(await pathsWith((url) => ({ 'otel.exporter.otlp.logs.endpoint': `${url}/l` }))).toEqual(['/l']);
  const without = (signal: string) => (url: string) => ({
    'otel.exporter.otlp.endpoint': url,
    [`otel.${signal}.exporter`]: 'none',
  });
  expect(await pathsWith(without('metrics'))).toEqual(['/v1/logs', '/v1/traces']);
  expect(await pathsWith(without('logs'))).toEqual(['/v1/metrics', '/v1/traces']);
  expect((await start({ modules: all() })).app.get(Meter).enabled).toBe(false);
});

it('TEL-2 gives everything to each exporter that is listed', async () => {
  const printed = vi.spyOn(console, 'dir').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const [measured, logged] = [
    new InMemoryMetricExporter(AggregationTemporality.CUMULATIVE),
    new InMemoryLogRecordExporter(),
  ];
  const options = { metricExporters: { mine: () => measured }, logExporters: { mine: async () => logged } };
  const { app, collector, flush } = await startExporting({
    modules: [tracing(), telemetry(options)],
    defaults: { 'otel.metrics.exporter': 'otlp, Console,mine', 'otel.logs.exporter': 'mine,console,otlp' },
  });
  useAll(app);
  await flush();
  const kept = [
    measured.getMetrics().map(({ scopeMetrics }) => scopeMetrics),
    logged.getFinishedLogRecords().map(({ body }) => body),
  ];
  for (const got of [collector.posts, printed.mock.calls, kept])
    expect(JSON.stringify(got)).toMatch(/^(?=.*the\.counter)(?=.*the-line)/);
});

it('TEL-3 describes all three signals by one resource, which tells replicas apart', async () => {
  const resourcesWith = async (attributes: string) => {
    const resource = vi.fn((made) => made);
    const modules = [tracing({ resourceAttributes: { team: 'tea' }, customize: { resource } }), telemetry()];
    const { app, collector } = await startExporting({
      name: 'shop',
      modules,
      defaults: { 'otel.resource.attributes': attributes },
    });
    useAll(app);
    await app.stop();
    expect(resource).toHaveBeenCalledOnce();
    const [first] = collector.resources();
    expect(collector.resources()).toEqual([first, first, first]);
    return first!;
  };
  const [one, other] = [await resourcesWith('zone=north'), await resourcesWith('zone=north')];
  expect(one).toMatchObject({ 'service.name': 'shop', team: 'tea', zone: 'north' });
  expect(one['service.instance.id']).not.toBe(other['service.instance.id']);
  expect((await resourcesWith('service.instance.id=pod-1'))['service.instance.id']).toBe('pod-1');
});

it('TEL-4 sends all signals by the general keys, and one by its twins', async () => {
  const [usual, other] = [await receiver(), await receiver()];
  await exportAll({
    'otel.exporter.otlp.endpoint': `${usual.url}/base/`,
    'otel.exporter.otlp.headers': 'x-key=a%20b',
    'otel.exporter.otlp.compression': 'gzip',
    'otel.exporter.otlp.logs.endpoint': `${other.url}/lines`,
    'otel.exporter.otlp.logs.headers': 'x-key=logs',
    'otel.exporter.otlp.logs.protocol': 'http/json',
  });
  const seen = [...usual.posts, ...other.posts].map(({ path, headers, body }) => {
    return [
      path,
      headers['x-key'],
      headers['content-type'],
      /the.(span|counter|line)/.exec(`${gunzipSync(body)}`)?.[0],
    ];
  });
  expect(seen.sort()).toEqual([
    ['/base/v1/metrics', 'a b', 'application/x-protobuf', 'the.counter'],
    ['/base/v1/traces', 'a b', 'application/x-protobuf', 'the-span'],
    ['/lines', 'logs', 'application/json', 'the-line'],
  ]);
});

it('TEL-4 sends all signals over gRPC', async () => {
  const { url, calls } = await grpcReceiver();
  await exportAll({
    'otel.exporter.otlp.endpoint': url,
    'otel.exporter.otlp.protocol': 'grpc',
    'otel.exporter.otlp.headers': 'x-key=a',
  });
  const seen = calls.map(({ headers, body }) => [
    headers[':path'],
    headers['x-key'],
    /the.(span|counter|line)/.exec(`${body}`)?.[0],
  ]);
  expect(seen.sort()).toEqual([
    ['/opentelemetry.proto.collector.logs.v1.LogsService/Export', 'a', 'the-line'],
    ['/opentelemetry.proto.collector.metrics.v1.MetricsService/Export', 'a', 'the.counter'],
    ['/opentelemetry.proto.collector.trace.v1.TraceService/Export', 'a', 'the-span'],
  ]);
});

it('TEL-5 reports every bad key of its own at once, judges a shared one once, and sends nothing', async () => {
  const { url, posts } = await receiver();
  const bad = {
    'otel.metrics.exporter': 'prometheus',
    'otel.logs.exporter': 'otlp,none',
    'otel.metric.export.interval': '0',
    'otel.exporter.otlp.metrics.temporality.preference': 'often',
    'otel.exporter.otlp.logs.timeout': 'soon',
    'otel.exporter.otlp.headers': 'hush',
    'otel.blrp.max.queue.size': '-1',
    'tenon.telemetry.max-series': '0',
  };
  const logger = spyLogger();
  const defaults = { ...bad, 'otel.exporter.otlp.endpoint': url, 'otel.exporter.otlp.compression': 'zip' };
  const error = await createApp({ modules: all(), defaults, logger })
    .start()
    .catch((thrown) => thrown);
  expect(error.problems.map(({ where }: any) => where).sort()).toEqual(Object.keys(bad).sort());
  expect(error.message).toContain('add metrics()');
  expect(logger.warn.mock.calls.map(([{ key }]) => key)).toEqual(['otel.exporter.otlp.compression']);

  const failing: Module = {
    name: 'failing',
    declare: ({ onStart }) => onStart('check', () => Promise.reject(new Error('No'))),
  };
  const app = createApp({ modules: [...all(), failing], defaults: { 'otel.exporter.otlp.endpoint': url } });
  await expect(app.start()).rejects.toThrow('No');
  expect(posts).toEqual([]);
});

it.each([{ runtme: false }, { maxSeries: 0 }, { logExporters: { mine: {} } }])(
  'TEL-5 refuses the options %j',
  async (options) => {
    await expect(createApp({ modules: [telemetry(options as never)] }).start()).rejects.toThrow(
      Object.keys(options)[0],
    );
  },
);

it('TEL-6 TEL-7 warns once for each signal and outage, and does not export that', async () => {
  const { app, collector, flush, warnings } = await startExporting({ modules: all() });
  for (const status of [400, 400, 200, 500, 200]) {
    collector.answer = () => status;
    useAll(app);
    await flush();
  }
  const lost = ['Log records', 'Metrics', 'Spans'].map((items) => `${items} are being lost: an export failed`);
  expect(warnings().sort()).toEqual(lost.flatMap((one) => [one, one]));
  expect(collector.logs().map(({ body }) => body)).toEqual(Array(5).fill('the-line'));
});

it('TEL-6 warns once in all of a collector that takes only traces', async () => {
  const { app, collector, flush, warnings } = await startExporting({ modules: all() });
  for (const status of [404, 404, 200, 404]) {
    collector.answer = (path) => (path === '/v1/traces' ? 200 : status);
    useAll(app);
    await flush();
  }
  expect(warnings().sort()).toEqual([
    expect.stringMatching(/takes no logs.*otel\.logs\.exporter=none/),
    expect.stringMatching(/takes no metrics.*otel\.metrics\.exporter=none/),
  ]);
});

it('TEL-6 serves requests while no export is answered', async () => {
  const collector = await startCollector();
  const answered = gate<number>();
  collector.answer = () => answered.opened;
  const eager = { 'otel.blrp.schedule.delay': 1, 'otel.bsp.schedule.delay': 1, 'otel.metric.export.interval': 1 };
  const signals = await createTelemetry({
    settings: { ...collector.settings(), ...eager, ...ENDLESS },
    logger: spyLogger(),
  });
  const url = await listen((request, response) =>
    signals.middleware(request, response, () => {
      signals.logger.info('Served');
      response.end('tea');
    }),
  );
  await fetch(url);
  await expect.poll(() => collector.posts).toHaveLength(3);
  for (let count = 0; count < 20; count++) expect(await (await fetch(url)).text()).toBe('tea');
  expect(collector.posts).toHaveLength(3);
  answered.open(200);
  await signals.close();
  expect(collector.logs()).toHaveLength(21);
});

it('TRC-69 warns of what a collector rejects, once until it takes a whole batch', async () => {
  const { app, collector, flush, logger } = await startExporting({ modules: all() });
  const counts = {
    '/v1/traces': 'rejectedSpans',
    '/v1/metrics': 'rejectedDataPoints',
    '/v1/logs': 'rejectedLogRecords',
  };
  for (const count of ['2', '3', '0', '4']) {
    collector.answer = (path) => ({ partialSuccess: { [Reflect.get(counts, path)]: count, errorMessage: 'Too old' } });
    useAll(app);
    await flush();
  }
  expect(logger.warn.mock.calls.map(([fields]) => fields)).toEqual(
    [2, 2, 2, 4, 4, 4].map((count) => ({ count, reason: 'Too old' })),
  );
});

it('TEL-8 exports what other modules record and log while they stop, and reads gauges before that', async () => {
  const closing = (name: string): Module => ({
    name,
    declare({ app, onStart, onStop }) {
      let isOpen = true;
      onStop(() => useAll(app));
      onStart('connections', () => {
        app.get(Meter).gauge({ name }, () => (isOpen ? 7 : JSON.parse('closed')));
        onStop(() => {
          isOpen = false;
          useAll(app);
        });
      });
    },
  });
  const { app, collector, warnings } = await startExporting({ modules: [closing('a'), ...all(), closing('z')] });
  await app.stop();
  expect([collector.spans().length, collector.logs().length]).toEqual([4, 4]);
  expect(['the.counter', 'a', 'z'].map((name) => collector.metric(name)?.points[0].value)).toEqual([4, 7, 7]);
  expect(warnings()).toEqual([]);
});

it('TEL-8 flushes the three signals side by side, and all batches at once', async () => {
  const { app, collector } = await startExporting({
    modules: all(),
    defaults: { ...ENDLESS, 'otel.blrp.max.export.batch.size': 2 },
  });
  const answered = gate<number>();
  collector.answer = () => answered.opened;
  useAll(app);
  for (let count = 0; count < 6; count++) app.get(Logger).info('More');
  const stopped = app.stop();
  await expect.poll(() => collector.posts).toHaveLength(6);
  answered.open(200);
  await stopped;
});

it('TEL-8 TEL-9 gives up a flush and a stop at the export timeouts, and fails neither', async () => {
  const mute = {
    mine: () => ({ export() {}, forceFlush: async () => {}, shutdown: () => new Promise<void>(() => {}) }),
  };
  const { app, flush, warnings } = await startExporting({
    modules: [telemetry({ metricExporters: mute, logExporters: mute })],
    defaults: {
      'otel.metrics.exporter': 'mine',
      'otel.logs.exporter': 'mine',
      'otel.metric.export.timeout': 20,
      'otel.blrp.export.timeout': 20,
    },
  });
  app.get(Logger).info('Hello');
  await flush();
  await app.stop();
  expect(warnings()).toEqual(expect.arrayContaining(['Flushing the metrics failed', 'Flushing the log failed']));
});

it('TEL-9 gives all three signals to a program without an app, and goes on after a flush', async () => {
  const [collector, logger] = [await startCollector(), spyLogger()];
  const signals = await createTelemetry({
    settings: collector.settings(),
    logger,
    runtime: false,
    tracing: { resourceAttributes: { team: 'tea' } },
  });
  const orders = signals.meter.createCounter('orders');
  const url = await listen((request, response) =>
    signals.middleware(request, response, () => {
      if (request.url === '/') {
        orders.add(1);
        signals.logger.warn('Ordered');
      }
      response.end();
    }),
  );
  await fetch(`${url}/health`);
  await fetch(url);
  await signals.flush();
  expect(collector.logs()).toMatchObject([{ body: 'Ordered', spanId: collector.spans()[0].spanId }]);
  expect(collector.resources().map(({ team }) => team)).toEqual(['tea', 'tea', 'tea']);
  await fetch(url);
  await signals.close();
  expect(collector.metric('orders')?.points).toMatchObject([{ value: 2 }]);
  expect(collector.metric('http.server.request.duration')?.points).toMatchObject([{ count: 2 }]);
  expect(logger.warn).toHaveBeenCalledTimes(2);
});

it('TRC-67 warns of the keys for metrics and logs without telemetry()', async () => {
  const idle = { 'otel.metrics.exporter': 'console', 'otel.metric.export.interval': 5, 'otel.blrp.schedule.delay': 5 };
  const [inApp, alone, quiet] = [spyLogger(), spyLogger(), spyLogger()];
  await start({ defaults: { ...idle, 'otel.logs.exporter': 'none' }, logger: inApp });
  expect(inApp.warn.mock.calls).toEqual(
    Object.keys(idle).map((key) => [{ key }, expect.stringContaining('without telemetry()')]),
  );
  createTracing({ settings: { 'otel.logs.exporter': 'otlp' }, logger: alone });
  expect(alone.warn).toHaveBeenCalledExactlyOnceWith(
    { key: 'otel.logs.exporter' },
    expect.stringContaining('createTelemetry()'),
  );
  runSdk();
  await start({ defaults: idle, logger: quiet });
  expect(quiet.warn).not.toHaveBeenCalled();
});

it("TRC-65 posts spans in Zipkin's format", async () => {
  const { url, posts } = await receiver(202);
  const defaults = {
    'otel.traces.exporter': 'zipkin',
    'otel.exporter.zipkin.endpoint': `${url}/in`,
    'otel.resource.attributes': 'zone=north',
  };
  const { app, traces } = await start({ name: 'shop', defaults });
  const ids = traces.tracer.startActiveSpan('order', { attributes: { error: false, items: ['a', 'b'] } }, (outer) => {
    const attributes = { 'server.address': '10.0.0.1', 'server.port': 80 };
    const call = traces.tracer.startSpan('GET', { kind: SpanKind.CLIENT, attributes, startTime: new Date(5000) });
    call
      .addEvent('retry', { attempt: 2 }, new Date(5001))
      .setStatus({ code: SpanStatusCode.ERROR })
      .end(new Date(5002));
    outer.end();
    return { ...outer.spanContext(), callId: call.spanContext().spanId };
  });
  await app.stop();
  expect(posts).toMatchObject([{ path: '/in', headers: { 'content-type': 'application/json' } }]);
  const [call, outer] = JSON.parse(`${posts[0]!.body}`);
  expect(call).toEqual({
    traceId: ids.traceId,
    id: ids.callId,
    parentId: ids.spanId,
    name: 'GET',
    kind: 'CLIENT',
    timestamp: 5_000_000,
    duration: 2000,
    localEndpoint: { serviceName: 'shop' },
    remoteEndpoint: { serviceName: '10.0.0.1', ipv4: '10.0.0.1', port: 80 },
    annotations: [{ timestamp: 5_001_000, value: '"retry":{"attempt":2}' }],
    tags: expect.objectContaining({ zone: 'north', 'server.port': '80', 'otel.status_code': 'ERROR', error: 'true' }),
  });
  expect([outer.kind, outer.parentId, outer.tags.error, outer.tags.items]).toEqual([
    undefined,
    undefined,
    undefined,
    '["a","b"]',
  ]);
});

it('TRC-66 gives up on a Zipkin that does not answer, sends nothing for a bad endpoint, and yields its name', async () => {
  const mine = new InMemorySpanExporter();
  async function warningsWith(endpoint: string, modules = [tracing()]) {
    const logger = spyLogger();
    const defaults = {
      'otel.traces.exporter': 'zipkin',
      'otel.exporter.zipkin.endpoint': endpoint,
      'otel.exporter.zipkin.timeout': 20,
    };
    const { traces } = await start({ modules, defaults, logger });
    traces.tracer.startSpan('a').end();
    await traces.flush?.();
    return logger.warn.mock.calls.map(([, message]) => message);
  }
  const { url } = await receiver(null);
  expect(await warningsWith(url)).toEqual(['Spans are being lost: an export failed']);
  expect(await warningsWith('zipkin')).toEqual([
    expect.stringMatching(/^otel.exporter.zipkin.endpoint: .*No spans are sent/),
  ]);
  expect(await warningsWith(url, [tracing({ exporters: { zipkin: () => mine } })])).toEqual([]);
  expect(mine.getFinishedSpans()).toHaveLength(1);
});

it.each([
  [false, undefined, 'ours'],
  [false, 'conventional', 'theirs'],
  [true, undefined, 'theirs'],
  [true, 'configured', 'ours'],
])('TRC-68 with telemetry %s and span-names %s, a span is %s', async (hasTelemetry, names, whose) => {
  const { tracerProvider, finished } = recorder();
  const modules = [tracing({ tracerProvider }), ...(hasTelemetry ? [telemetry()] : [])];
  const { app } = await start({ modules, defaults: { 'tenon.tracing.span-names': names } });
  const conventional = { name: 'theirs', attributes: { whose: 'theirs' } };
  const span = app
    .get(SpanFactory)
    .start({ name: 'ours', kind: 'client', attributes: { whose: 'ours', kept: 1 }, conventional });
  span.fail(new Error('No'), { 'error.type': '23505', more: true });
  const [{ name, attributes }] = (await finished(1)) as [any];
  expect([name, attributes]).toEqual([whose, { whose, kept: 1, 'error.type': '23505', more: true }]);
});

it('TRC-71 await using exports what a tracing and a telemetry hold', async () => {
  const collector = await startCollector();
  {
    await using traces = createTracing({ settings: collector.settings() });
    await using signals = await createTelemetry({ settings: collector.settings(), runtime: false });
    traces.tracer.startSpan('import').end();
    signals.meter.createCounter('orders').add(1);
  }
  expect(collector.spans()).toMatchObject([{ name: 'import' }]);
  expect(collector.metric('orders')?.points).toMatchObject([{ value: 1 }]);
});
