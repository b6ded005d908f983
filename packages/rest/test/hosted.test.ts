import { once } from 'node:events';
import { currentContext, ServerFilters } from '@tenon/core';
import { created, HttpError, HttpHandler, HttpServer, type RestOptions, respond, rest } from '@tenon/rest';
import { toFastify } from '@tenon/rest/fastify';
import { toHono } from '@tenon/rest/hono';
import { toKoa } from '@tenon/rest/koa';
import express from 'express';
import { expect, it, vi } from 'vitest';
import {
  appOf,
  call,
  fakeLogger,
  gate,
  listenWith,
  moduleOf,
  one,
  open,
  probe,
  served,
  watch,
  work,
} from './support.js';

/** In node:http, with `route` as the host's only one. */
async function hosted(options: RestOptions, route: (request: any, response: any) => unknown = theirs, more: any = {}) {
  const app = appOf(
    [rest({ resources: work(), listen: false, ...options }), probe, ...(more.modules ?? [])],
    more.keys,
  );
  await app.start();
  const { middleware } = app.get(HttpHandler);
  const url = await listenWith((request, response) => middleware(request, response, () => route(request, response)));
  return { app, url };
}

const theirs = (_request: unknown, response: any) => void response.end('theirs');

function routeRecorder() {
  const routes: unknown[] = [];
  const around = (exchange: any, next: () => Promise<void>) => next().then(() => void routes.push(exchange.route));
  return {
    routes,
    module: { ...moduleOf((setup) => setup.add(ServerFilters, () => [{ priority: 0, around }])), name: 'routes' },
  };
}

it('RST-70 opens no port with listen: false, by option or by key, and has HttpHandler either way', async () => {
  const servers = () => process.getActiveResourcesInfo().filter((name) => name === 'TCPServerWrap').length;
  const before = servers();
  for (const app of [
    appOf([rest({ resources: work(), listen: false })]),
    appOf([rest({ resources: work() })], { 'server.listen': false }),
  ]) {
    await app.start();
    expect(servers()).toBe(before);
    expect(() => app.get(HttpServer).url).toThrow(expect.objectContaining({ code: 'TENON_REST_NOT_LISTENING' }));
    expect(await (await app.get(HttpHandler).fetch('/work/1')).text()).toBe('done');
  }
  const listening = appOf([rest({ resources: work() })]);
  await listening.start();
  expect(servers()).toBe(before + 1);
  const url = await listenWith(listening.get(HttpHandler).middleware);
  expect([(await call(url, '/work/1')).text, (await call(url, '/other')).status]).toEqual(['done', 404]);
});

it('RST-70 matches below a mount prefix, and counts a request once under a template without its values', async () => {
  const { routes, module } = routeRecorder();
  const app = appOf([rest({ resources: work(() => created('/work/2')), listen: false }), probe, module]);
  await app.start();
  const { middleware } = app.get(HttpHandler);
  const url = await listenWith(express().use('/t/:tenant', middleware, middleware).get('/t/:tenant/own', theirs));
  expect((await call(url, '/t/acme/work/1')).headers.location).toBe(`${url}/t/acme/work/2`);
  expect((await call(url, '/t/acme/probe')).text).toBe('up');
  expect((await call(url, '/t/acme/own')).text).toBe('theirs');
  await expect.poll(() => routes).toEqual(['/t/{tenant}/work/{id}', '/t/{tenant}/own']);
});

it('RST-73 passes on what no endpoint has, but answers a preflight for one, and what a filter takes', async () => {
  const preMatching = (request: any) => {
    if (request.path === '/old') request.path = '/work/1';
    if (request.path === '/thrown') throw new HttpError(410);
    return request.path === '/gone' ? respond(410) : undefined;
  };
  const { url } = await hosted({ cors: { origins: ['*'] }, filters: [{ preMatching }], afterRoutes: [theirs] });
  const preflight = (method: string) => ({
    method: 'OPTIONS',
    headers: { origin: 'https://a.example', 'access-control-request-method': method },
  });
  const outcomes = await Promise.all([
    call(url, '/work/1', { method: 'PUT' }),
    call(url, '/work/1', { method: 'OPTIONS' }),
    call(url, '/work/1', preflight('PUT')),
    call(url, '/other', preflight('GET')),
    call(url, '/work/1', preflight('GET')),
    call(url, '/old'),
    call(url, '/gone'),
    call(url, '/thrown'),
  ]);
  expect(outcomes.map(({ status, text }) => (text === 'theirs' ? text : status))).toEqual([
    ...Array(4).fill('theirs'),
    204,
    200,
    410,
    410,
  ]);
});

it("RST-75 keeps a host's route in its call while it waits for the events of a body", async () => {
  const begun = gate();
  const { url } = await hosted({}, (request, response) => {
    begun.open();
    request.resume().on('end', () => response.end(String(currentContext().headers?.['x-id'])));
  });
  const { request, answer } = open(url, '/own', { method: 'POST', headers: { 'x-id': '7' } });
  request.write('a');
  await begun.opened;
  request.end('b');
  expect((await answer).text).toBe('7');
});

it("RST-76 does not count the host's routes towards the limit of requests, or refuse them at it", async () => {
  const [begun, released] = [gate(), gate()];
  const resources = work(() => {
    begun.open();
    return released.opened;
  });
  const { url } = await hosted({ resources, maxConcurrentRequests: 1 }, (_request, response) => response.write('x'));
  await watch(url, '/own');
  const first = call(url, '/work/1');
  await begun.opened;
  expect((await call(url, '/work/2')).status).toBe(503);
  expect((await watch(url, '/own')).response.statusCode).toBe(200);
  released.open();
  expect((await first).status).toBe(204);
});

it('RST-77 answers an error without the headers of the body that the route was about to send', async () => {
  const app = appOf([rest({ listen: false })]);
  await app.start();
  const { middleware, errorHandler } = app.get(HttpHandler);
  const passedOn = vi.fn((_error, _request, response, _next) => response.end());
  const server = express()
    .use(middleware)
    .get('/file', (_request, response) => {
      response.attachment('a.csv').set({ 'content-encoding': 'gzip', 'x-kept': '1' });
      throw new HttpError(409);
    })
    .get('/late', (_request, response) => {
      response.write('x');
      throw new HttpError(409);
    })
    .use(errorHandler, (a: any, b: any, c: any, d: any) => passedOn(a, b, c, d));
  const url = await listenWith(server);
  const { body, headers } = await call(url, '/file');
  expect([body.status, headers['x-kept'], headers['content-disposition']]).toEqual([409, '1', undefined]);
  expect(passedOn).not.toHaveBeenCalled();
  expect((await call(url, '/late')).text).toBe('x');
  expect(passedOn).toHaveBeenCalledOnce();
});

it('RST-77 answers what a route in node:http throws', async () => {
  const { url } = await hosted({}, () => Promise.reject(new HttpError(409)));
  expect((await call(url, '/own')).status).toBe(409);
});

it('RST-78 opens the management port without a port for the endpoints', async () => {
  const { app, url } = await hosted({}, theirs, { keys: { 'management.port': 0 } });
  expect((await call(app.get(HttpServer).managementUrl, '/probe')).text).toBe('up');
  expect((await call(url, '/probe')).text).toBe('theirs');
  expect((await app.get(HttpHandler).fetch('/probe')).status).toBe(404);
});

it("RST-79 gives 503 for endpoints before the app runs and after it stops, and leaves the host's routes alone", async () => {
  const [waiting, released] = [gate(), gate()];
  const slow = moduleOf((setup) =>
    setup.onStart('services', () => {
      waiting.open();
      return released.opened;
    }),
  );
  const app = appOf([rest({ resources: work(), listen: false }), probe, { ...slow, name: 'slow' }]);
  const started = app.start();
  await waiting.opened;
  const url = await listenWith(express().use(app.get(HttpHandler).middleware, theirs));
  const seen = async () =>
    (await Promise.all(['/work/1', '/probe', '/own'].map((path) => call(url, path)))).map(
      ({ body }) => body.detail ?? body,
    );
  expect(await seen()).toEqual(['The service is starting.', 'up', 'theirs']);
  released.open();
  await started;
  expect(await seen()).toEqual(['done', 'up', 'theirs']);
  await app.stop();
  expect(await seen()).toEqual(['The service is stopping.', 'up', 'theirs']);
});

it("RST-79 after the timeout cuts its own responses, and only fires the signal of the host's", async () => {
  const [ours, hosts] = [gate<AbortSignal>(), gate<any>()];
  const resources = work(({ signal }) => {
    ours.open(signal);
    return once(signal, 'abort');
  });
  const { app, url } = await hosted({ resources, shutdownTimeout: 10 }, (_request, response) =>
    hosts.open({ response, signal: currentContext().limit?.signal }),
  );
  const [cut, spared] = [call(url, '/work/1').catch(({ code }) => code), call(url, '/own')];
  const [signal, host] = [await ours.opened, await hosts.opened];
  await app.stop();
  expect([signal.aborted, await cut, host.signal.reason.code]).toEqual([true, 'ECONNRESET', 'TENON_REST_STOPPING']);
  host.response.end('late');
  expect((await spared).text).toBe('late');
});

it("RST-79 does not wait for a host's event stream", async () => {
  const { app, url } = await hosted({ shutdownTimeout: '1h' }, (_request, response) => {
    response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(':\n\n');
  });
  const stream = await watch(url, '/own');
  await app.stop();
  expect([app.state, stream.response.destroyed]).toEqual(['stopped', false]);
});

it('RST-81 names what is wrong with an adapter’s app', async () => {
  const without = appOf([]);
  await without.start();
  for (const adapter of [toFastify, toKoa, toHono]) {
    expect(() => adapter(without)).toThrow(`${adapter.name}() needs rest({ listen: false })`);
    expect(() => adapter({} as never)).toThrow(expect.objectContaining({ code: 'TENON_REST_BAD_HOST' }));
  }
  const early = toKoa(appOf([rest({ listen: false })]));
  await expect(early({}, async () => {})).rejects.toThrow('await app.start()');
});

it("RST-81 warns of protection that a host's port does not get", async () => {
  const logger = fakeLogger();
  await appOf([rest({ listen: false, loadShedding: true, maxConnections: 5 })], {}, logger).start();
  await appOf([rest({ loadShedding: true })], { 'server.listen': false }, logger).start();
  expect(logger.warn.mock.calls.map(([{ key }]) => key)).toEqual([
    'server.load-shedding.enabled',
    'server.limits.max-connections',
  ]);
});

const PEER = '127.0.0.1';
it.each([
  [{}, { 'x-forwarded-for': '203.0.113.1' }, PEER],
  [{ trustProxy: true }, {}, PEER],
  [{ trustProxy: true }, { 'x-forwarded-for': '198.51.100.6, 203.0.113.1:4711' }, '203.0.113.1'],
  [{ trustProxy: true }, { 'x-forwarded-for': ['198.51.100.6', '::ffff:203.0.113.1'] }, '203.0.113.1'],
  [{ trustProxy: true }, { 'x-forwarded-for': '198.51.100.6, unknown' }, PEER],
  [{ trustProxy: true }, { forwarded: 'for=198.51.100.6' }, PEER],
  [{ trustProxy: true, proxyHops: 2 }, { 'x-forwarded-for': '198.51.100.6, 2001:db8::1, 10.0.0.1' }, '2001:db8::1'],
  [{ trustProxy: true, proxyHops: 2 }, { 'x-forwarded-for': '203.0.113.1' }, '203.0.113.1'],
  [
    { trustProxy: true, proxyHeader: 'X-Real-IP' },
    { 'x-real-ip': '203.0.113.1', 'x-forwarded-for': '::2' },
    '203.0.113.1',
  ],
  [
    { trustProxy: true, proxyHeader: 'forwarded' },
    { forwarded: 'for="::6, For="[2001:db8::1]:47";proto=https' },
    '2001:db8::1',
  ],
])('RST-82 with %j and %j the client is %s', async (options, headers, expected) => {
  const onRequest = vi.fn();
  const resources = [one({}, ({ clientAddress }) => clientAddress)];
  const { url } = await served({ resources, filters: [{ onRequest }], ...options });
  expect([(await call(url, '/', { headers })).text, onRequest.mock.calls[0]![0].clientAddress]).toEqual([
    expected,
    expected,
  ]);
});

it('RST-82 takes no address from the URL of a request without a peer', async () => {
  const app = appOf([rest({ resources: [one({}, ({ clientAddress }) => ({ clientAddress }))], listen: false })]);
  await app.start();
  expect(await (await app.get(HttpHandler).fetch('http://127.0.0.1/')).json()).toEqual({});
});
