import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type RequestListener } from 'node:http';
import * as http2 from 'node:http2';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { SpanKind } from '@opentelemetry/api';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { type App, type AppOptions, ClientFilters, contract, createApp, ServerFilters } from '@tenon/core';
import { endpointOf } from '@tenon/core/support';
import { Tracing, tracing } from '@tenon/tracing';
import { expect, onTestFinished, vi } from 'vitest';

export const TRACE_ID = 'a1'.repeat(16);
export const PARENT_ID = 'b2'.repeat(8);
export const TRACEPARENT = `00-${TRACE_ID}-${PARENT_ID}-01`;

export async function listen(listener: RequestListener): Promise<string> {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export async function start(options: AppOptions) {
  const app = createApp({ modules: [tracing()], ...options });
  onTestFinished(() => app.stop());
  await app.start();
  return { app, traces: app.get(Tracing) };
}

export function recorder() {
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  async function finished(count: number) {
    await expect.poll(() => exporter.getFinishedSpans()).toHaveLength(count);
    return exporter.getFinishedSpans();
  }
  return { tracerProvider, finished };
}

export async function startRecording({ modules = [], ...options }: AppOptions = {}) {
  const { tracerProvider, finished } = recorder();
  return { finished, ...(await start({ ...options, modules: [tracing({ tracerProvider }), ...modules] })) };
}

const endpoint = endpointOf(contract('stock', '/stock', { list: { method: 'GET' } }), 'list');

/** Passes a request through the client filter, with no network behind it. It gives the headers that would be sent. */
export async function send(
  app: App,
  changes: object = {},
  next = async (): Promise<{ status: number; headers?: object }> => ({ status: 200 }),
) {
  const headers: Record<string, string> = {};
  const request = { endpoint, method: 'GET', url: new URL('http://stock.test/'), headers, resendCount: 0, ...changes };
  await app.all(ClientFilters)[0]!.around(request, next);
  return request.headers;
}

export function gate<T = void>() {
  let open!: (value: T) => void;
  const opened = new Promise<T>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** A server behind the app's filter. It answers `/<status>`, with the headers that a call from there would carry. */
export async function serveFiltered({ error, defaults }: { error?: Error; defaults?: Record<string, string> } = {}) {
  const recording = await startRecording({ defaults });
  const url = await listen((request, response) => {
    const exchange = { request, response, endpoint: undefined, route: '/{status}', error };
    recording.app.all(ServerFilters)[0]!.around(exchange, async () => {
      const status = Number.parseInt(request.url!.slice(1), 10);
      response.writeHead(status, { 'x-served-by': 'one' }).end(JSON.stringify(await send(recording.app)));
    });
  });
  const outbound = async (headers: Record<string, string>): Promise<any> =>
    (await fetch(`${url}/200`, { headers })).json();
  const served = async (requests: number) =>
    (await recording.finished(requests * 2)).filter(({ kind }) => kind === SpanKind.SERVER);
  return { ...recording, url, outbound, served };
}

export const spyLogger = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });

/** Takes OTLP posts. Without a status, it never answers. */
export async function receiver(status: number | null = 200) {
  const posts: { path: string; headers: IncomingHttpHeaders; body: Buffer }[] = [];
  const url = await listen(async (request, response) => {
    posts.push({ path: request.url!, headers: request.headers, body: await buffer(request) });
    if (status) response.writeHead(status).end();
  });
  return { url, posts };
}

/** Takes OTLP calls without TLS, on a port or else on the socket at `path`. */
export async function grpcReceiver(path?: string) {
  const calls: { headers: http2.IncomingHttpHeaders; body: Buffer }[] = [];
  const server = http2.createServer(async (request, response) => {
    calls.push({ headers: request.headers, body: await buffer(request) });
    response.writeHead(200, { 'content-type': 'application/grpc' }).addTrailers({ 'grpc-status': '0' });
    response.end(Buffer.alloc(5));
  });
  await once(server.listen(path ? { path } : { port: 0, host: '127.0.0.1' }), 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, calls };
}

export async function exportOne(options: AppOptions) {
  const { app, traces } = await start(options);
  traces.tracer.startSpan('the-span').end();
  await app.stop();
}
