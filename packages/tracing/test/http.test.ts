import { once } from 'node:events';
import { get } from 'node:http';
import * as http2 from 'node:http2';
import { connect } from 'node:net';
import { SpanStatusCode } from '@opentelemetry/api';
import { createTracing } from '@tenon/tracing';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import { gate, listen, recorder, serveFiltered } from './support.js';

const { UNSET, ERROR } = SpanStatusCode;

it('TRC-24 names the span by the whole template under a mount prefix, and by the method if nothing matched', async () => {
  const { tracerProvider, finished } = recorder();
  const traces = createTracing({ tracerProvider });
  const router = express
    .Router()
    .use(express.json())
    .post('/orders/:id', (_, response) => {
      traces.currentSpan().setAttribute('seen', true);
      response.end();
    });
  const url = await listen(express().use(traces.middleware, traces.middleware).use('/:tenant', router));
  await fetch(`${url}/api/orders/7?x=1`, {
    method: 'POST',
    body: '{}',
    headers: { 'content-type': 'application/json' },
  });
  await fetch(`${url}/nope/7`);

  const [matched, unmatched] = await finished(2);
  expect(matched).toMatchObject({
    name: 'POST /{tenant}/orders/{id}',
    attributes: { 'http.route': '/{tenant}/orders/{id}', seen: true },
  });
  expect(unmatched!.name).toBe('GET');
  expect(unmatched!.attributes).not.toHaveProperty(['http.route']);
});

it('TRC-29 ends the span once, as an error, when the client hangs up', async () => {
  const { tracerProvider, finished } = recorder();
  const arrived = gate<express.Response>();
  const app = express().use(createTracing({ tracerProvider }).middleware);
  const url = await listen(app.get('/slow', (_, response) => arrived.open(response)));
  const request = get(`${url}/slow`).on('error', () => {});
  const response = await arrived.opened;
  request.destroy();
  await finished(1);
  response.send('too late');
  await new Promise(setImmediate);

  const [span] = await finished(1);
  expect(span).toMatchObject({ name: 'GET /slow', status: { code: ERROR }, attributes: { 'error.type': 'aborted' } });
  expect(span!.attributes).not.toHaveProperty(['http.response.status_code']);
});

it('TRC-25 describes the request and the response by the stable conventions', async () => {
  const { url, served } = await serveFiltered();
  await fetch(`${url}/201%20x?a=1`, { headers: { 'user-agent': 'probe', authorization: 'secret' } });
  await new Promise((resolve) => get(`${url}/200`, { headers: { host: '[::1]' } }, resolve));
  const [full, bare] = await served(2);
  expect(full!.attributes).toEqual({
    'http.request.method': 'GET',
    'http.route': '/{status}',
    'http.response.status_code': 201,
    'url.scheme': 'http',
    'url.path': '/201%20x',
    'url.query': 'a=1',
    'network.protocol.version': '1.1',
    'client.address': '127.0.0.1',
    'server.address': '127.0.0.1',
    'server.port': Number(new URL(url).port),
    'user_agent.original': 'probe',
  });
  expect(Object.keys(bare!.attributes).filter((name) => /query|agent/.test(name))).toEqual([]);
  expect(bare!.attributes).toMatchObject({ 'server.address': '::1', 'server.port': 80 });
});

it('TRC-27 fails a server span from status 500 on', async () => {
  const { url, served } = await serveFiltered();
  for (const status of [200, 499, 500]) await fetch(`${url}/${status}`);
  expect((await served(3)).map(({ status, attributes }) => [status, attributes['error.type']])).toEqual([
    [{ code: UNSET }, undefined],
    [{ code: UNSET }, undefined],
    [{ code: ERROR }, '500'],
  ]);
});

it('TRC-29 ends the span of a pipelined request that never got its turn', async () => {
  const { tracerProvider, finished } = recorder();
  const { middleware } = createTracing({ tracerProvider });
  let arrived = 0;
  const url = await listen((request, response) => middleware(request, response, () => arrived++));
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write('GET / HTTP/1.1\r\nhost: a\r\n\r\n'.repeat(2));
  await expect.poll(() => arrived).toBe(2);
  socket.destroy();
  expect((await finished(2)).map(({ attributes }) => attributes['error.type'])).toEqual(['aborted', 'aborted']);
});

it('TRC-26 believes the headers of a proxy only when it is trusted', async () => {
  const legacy = {
    'x-forwarded-for': '2001:db8::1, 10.0.0.1',
    'x-forwarded-host': 'x.test',
    'x-forwarded-proto': 'https',
  };
  const requests = [
    { host: 'own.test:81' },
    legacy,
    { ...legacy, 'x-forwarded-port': '8443' },
    { ...legacy, forwarded: 'For="[2001:db8::2]:47";proto=http;host="f.test:82", for=10.0.0.1' },
    { 'x-forwarded-proto': 'odd', 'x-forwarded-port': 'odd' },
  ];
  const seenWith = async (defaults: Record<string, string>) => {
    const { url, served } = await serveFiltered({ defaults });
    for (const headers of requests) {
      await new Promise((resolve) => get(`${url}/200`, { headers: { host: 'own.test', ...headers } }, resolve));
    }
    const names = ['url.scheme', 'server.address', 'server.port', 'client.address'];
    return (await served(requests.length)).map(({ attributes }) => names.map((name) => attributes[name]));
  };
  const direct = (port: number) => ['http', 'own.test', port, '127.0.0.1'];
  expect(await seenWith({})).toEqual([81, 80, 80, 80, 80].map(direct));
  expect(await seenWith({ 'server.trust-proxy': 'true' })).toEqual([
    direct(81),
    ['https', 'x.test', 443, '2001:db8::1'],
    ['https', 'x.test', 8443, '2001:db8::1'],
    ['http', 'f.test', 82, '2001:db8::2'],
    direct(80),
  ]);
});

it('TRC-26 takes the address from :authority in HTTP/2', async () => {
  const { tracerProvider, finished } = recorder();
  const { middleware } = createTracing({ tracerProvider });
  const server = http2.createServer((request: any, response: any) =>
    middleware(request, response, () => response.end()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = http2.connect(`http://127.0.0.1:${(server.address() as any).port}`);
  onTestFinished(() => void session.close(() => server.close()));
  session.request({ ':authority': 'own.test:81' }).resume();
  expect(await finished(1)).toMatchObject([
    {
      status: { code: UNSET },
      attributes: { 'server.address': 'own.test', 'server.port': 81, 'network.protocol.version': '2' },
    },
  ]);
});

it('TRC-30 alone, leaves out the management paths unless asked, and the paths that are excluded', async () => {
  const paths = ['/health/ready', '/metrics?scope=base', '/openapi', '/static', '/static/a', '/statics', '/healthy'];
  const tracedWith = async (settings: Record<string, string>, count: number) => {
    const { tracerProvider, finished } = recorder();
    const url = await listen(express().use(createTracing({ tracerProvider, settings }).middleware));
    for (const path of paths) await fetch(url + path);
    return (await finished(count)).map(({ attributes }) => attributes['url.path']);
  };
  expect(await tracedWith({ 'tenon.tracing.excluded-paths': '/static/' }, 2)).toEqual(['/statics', '/healthy']);
  expect(await tracedWith({ 'tenon.tracing.management.enabled': 'true' }, 7)).toContain('/metrics');
  expect(() => createTracing({ settings: { 'tenon.tracing.excluded-paths': '/static/*' } })).toThrow('no wildcard');
});
