import { gunzipSync } from 'node:zlib';
import type { ReadableSpan, SpanExporter } from '@opentelemetry/sdk-trace-base';
import type { AppOptions, Module } from '@tenon/core';
import { createTracing, Tracing, tracing } from '@tenon/tracing';
import { afterEach, expect, it, vi } from 'vitest';
import { exportOne, grpcReceiver, listen, receiver, send, spyLogger, start } from './support.js';

afterEach(() => void vi.useRealTimers());

const otlp = (keys: Record<string, string | number>) =>
  Object.fromEntries(Object.entries(keys).map(([key, value]) => [`otel.exporter.otlp.${key}`, value]));

it('TRC-11 has a default address for each protocol, and refuses one that is not http or https', async () => {
  // No span is made, so nothing connects.
  const chosenBy = async (keys: Record<string, string>) => {
    const logger = spyLogger();
    await start({ logger, defaults: { 'otel.traces.exporter': 'otlp', ...otlp(keys) } });
    return logger.info.mock.calls[0]![0];
  };
  expect(await chosenBy({})).toEqual({ protocol: 'http/protobuf', url: 'http://localhost:4318/v1/traces' });
  expect(await chosenBy({ protocol: 'grpc' })).toEqual({ protocol: 'grpc', url: 'http://localhost:4317/' });
  for (const endpoint of ['localhost:4317', 'ftp://a.test']) {
    await expect(chosenBy({ endpoint })).rejects.toThrow('an http or https URL');
  }
});

it('TRC-11 posts protobuf to v1/traces after exactly one slash, or calls by gRPC', async () => {
  const { url, posts } = await receiver();
  for (const path of ['', '/', '/base', '/base//']) await exportOne({ defaults: otlp({ endpoint: url + path }) });
  expect(posts.map(({ path }) => path)).toEqual(['/v1/traces', '/v1/traces', '/base/v1/traces', '/base/v1/traces']);
  expect(posts[0]!.headers['content-type']).toBe('application/x-protobuf');
  expect(posts[0]!.body.toString()).toContain('the-span');

  const grpc = await grpcReceiver();
  await exportOne({ defaults: otlp({ endpoint: grpc.url, protocol: 'grpc' }) });
  expect(grpc.calls[0]!.headers[':path']).toBe('/opentelemetry.proto.collector.trace.v1.TraceService/Export');
  expect(grpc.calls[0]!.body.toString()).toContain('the-span');
});

it('TRC-12 sends the headers, compresses on request, and lets each traces key override its twin', async () => {
  const { url, posts } = await receiver();
  const general = { endpoint: url, headers: 'x-key=a%20b=, x-other=1' };
  await exportOne({ defaults: otlp(general) });
  const twins = { 'traces.endpoint': `${url}/exact`, 'traces.compression': 'gzip', 'traces.headers': 'x-key=twin' };
  await exportOne({ defaults: otlp({ ...general, compression: 'none', ...twins }) });

  expect(
    posts.map(({ path, headers }) => [path, headers['x-key'], headers['x-other'], headers['content-encoding']]),
  ).toEqual([
    ['/v1/traces', 'a b=', '1', undefined],
    ['/exact', 'twin', undefined, 'gzip'],
  ]);
  expect(gunzipSync(posts[1]!.body).toString()).toContain('the-span');

  const grpc = await grpcReceiver();
  const overGrpc = { ...general, protocol: 'http/protobuf', 'traces.protocol': 'grpc', endpoint: grpc.url };
  await exportOne({ defaults: otlp(overGrpc) });
  await exportOne({ defaults: otlp({ ...overGrpc, compression: 'gzip', timeout: 1, 'traces.timeout': 25_000 }) });
  // gRPC tells the receiver the time that is left.
  const [usual, longer] = grpc.calls.map(({ headers }) => Number.parseInt(String(headers['grpc-timeout']), 10));
  expect(usual).toBeLessThanOrEqual(10_001);
  expect(longer).toBeGreaterThan(10_001);
  expect(grpc.calls[1]!.headers).toMatchObject({ 'x-key': 'a b=', 'grpc-encoding': 'gzip' });
});

it.each([400, null])('TRC-12 gives an export up, with a warning, when the receiver answers %s', async (status) => {
  const { url } = await receiver(status);
  const logger = spyLogger();
  await exportOne({ logger, defaults: otlp({ endpoint: url, timeout: status ? 10_000 : 50 }) });
  expect(logger.warn.mock.calls).toEqual([[expect.anything(), 'Spans are being lost: an export failed']]);
});

/** An app whose exporter does what `send` does with a batch. */
async function exportingTo(send: SpanExporter['export'], { defaults, ...options }: AppOptions = {}) {
  const batches: ReadableSpan[][] = [];
  const exporter: SpanExporter = {
    export: (spans, done) => batches.push(spans) && send(spans, done),
    shutdown: async () => {},
  };
  const modules = [tracing({ exporters: { test: () => exporter } })];
  const started = await start({ modules, defaults: { 'otel.traces.exporter': 'test', ...defaults }, ...options });
  const make = async (count: number) => {
    for (let index = 0; index < count; index++) started.traces.tracer.startSpan(String(index)).end();
    await new Promise(process.nextTick);
  };
  return { ...started, make, batches, sizes: () => batches.map(({ length }) => length) };
}

const succeed: SpanExporter['export'] = (_, done) => done({ code: 0 });

it.each([
  [5000, 2048, 512, 30_000, {}],
  [70, 5, 2, 900, { 'schedule.delay': 70, 'max.queue.size': 5, 'max.export.batch.size': 2, 'export.timeout': 900 }],
])(
  'TRC-13 batches after %i ms, queues %i, sends %i at a time and waits %i ms',
  async (delay, queue, batch, wait, keys) => {
    vi.useFakeTimers();
    const defaults = Object.fromEntries(Object.entries(keys).map(([key, value]) => [`otel.bsp.${key}`, value]));
    let isHung = false;
    const { app, make, sizes, batches } = await exportingTo((...args) => isHung || succeed(...args), { defaults });

    await make(batch - 1);
    await vi.advanceTimersByTimeAsync(delay - 1);
    expect(sizes()).toEqual([]);
    await vi.advanceTimersByTimeAsync(1);
    expect(sizes()).toEqual([batch - 1]);

    isHung = true;
    await make(batch + queue + 3);
    await vi.advanceTimersByTimeAsync(wait - 1);
    expect(sizes()).toEqual([batch - 1, batch]);
    isHung = false;
    await vi.advanceTimersByTimeAsync(1);
    expect(sizes()[2]).toBe(batch);
    await app.stop();
    expect(
      batches
        .slice(1)
        .flat()
        .map(({ name }) => Number(name)),
    ).toEqual([...Array(batch + queue).keys()]);
  },
);

it('TRC-14 serves requests while the exporter hangs, fails or throws, and warns once of an outage', async () => {
  const faults: SpanExporter['export'][] = [() => {}, (_, done) => done({ code: 1 }), () => JSON.parse('{')];
  for (const [index, fault] of faults.entries()) {
    const logger = spyLogger();
    const defaults = { 'otel.bsp.max.export.batch.size': 1, 'otel.bsp.export.timeout': index ? 30_000 : 300 };
    const { traces, batches } = await exportingTo(fault, { logger, defaults });
    const url = await listen((request, response) => traces.middleware(request, response, () => response.end('ok')));
    for (let call = 0; call < 3; call++) expect(await (await fetch(url)).text()).toBe('ok');
    await expect.poll(() => batches.length).toBeGreaterThan(index ? 2 : 0);
    expect(logger.warn).toHaveBeenCalledTimes(index ? 1 : 0);
  }
});

it('TRC-14 does not trace what an exporter does', async () => {
  const sent: object[] = [];
  const { app, make, sizes } = await exportingTo(
    async (...args) => {
      sent.push(await send(app));
      succeed(...args);
    },
    { defaults: { 'otel.bsp.max.export.batch.size': 1 } },
  );
  await make(1);
  await expect.poll(() => sent).toEqual([{}]);
  await app.stop();
  expect(sizes()).toEqual([1]);
});

it('TRC-14 waits for the last export until its timeout, and no longer', async () => {
  vi.useFakeTimers();
  const logger = spyLogger();
  const { app, make } = await exportingTo(() => {}, { logger });
  await make(1);
  app.stop();
  await vi.advanceTimersByTimeAsync(29_999);
  expect(app.state).toBe('stopping');
  await vi.advanceTimersByTimeAsync(1);
  expect(app.state).toBe('stopped');
  expect(logger.warn).toHaveBeenCalledOnce();
  expect(vi.getTimerCount()).toBe(0);
});

it('TRC-14 flushes on stop, the spans that services make while they stop included', async () => {
  const { url, posts } = await receiver();
  const service: Module = {
    name: 'service',
    declare: ({ app, onStart, onStop }) =>
      onStart('services', () => onStop(() => app.get(Tracing).tracer.startSpan('goodbye').end())),
  };
  await exportOne({ modules: [tracing(), service], defaults: otlp({ endpoint: url }) });
  expect(posts[0]!.body.toString()).toMatch(/the-span.*goodbye/s);
});

it('exports by its settings without an app', async () => {
  const { url, posts } = await receiver();
  const traces = createTracing({ settings: { 'otel.service.name': 'alone', ...otlp({ endpoint: url }) } });
  traces.tracer.startSpan('the-span').end();
  await traces.close();
  expect(posts[0]!.body.toString()).toMatch(/alone.*the-span/s);
});
