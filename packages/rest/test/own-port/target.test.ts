import { createHandler, HttpServer, rest } from '@tenon/rest';
import { expect, it, vi } from 'vitest';
import { auth, listenWith, one, probe, served, startApp, work } from '../support.js';
import { get, wire } from '../wire.js';

const echo = one({ path: '/{rest: .*}' }, ({ request, baseUrl }) => {
  const { url, headers, headersDistinct, rawHeaders } = request;
  return { url, baseUrl, hosts: [headers.host, ...headersDistinct.host, rawHeaders[1]] };
});

it.each([
  ['http://shop.example/books?a=1', '/books?a=1', 'shop.example'],
  ['HTTPS://shop.example:8443/a%2Fb', '/a%2Fb', 'shop.example:8443'],
  ['http://[::1]:81', '/', '[::1]:81'],
  ['http://shop.example?to=http://b/c', '/?to=http://b/c', 'shop.example'],
])('RST-93 takes %s as %s on the host %s', async (target, url, host) => {
  const server = await served({ resources: [echo] });
  for (const request of [get(target), `GET ${target} HTTP/1.0\r\n\r\n`]) {
    const { body } = await wire(server.url).ask(request);
    expect(JSON.parse(body)).toEqual({ url, baseUrl: `http://${host}/`, hosts: [host, host, host] });
  }
});

it('RST-93 shows middleware the path as written, and gives the answer that this path gets', async () => {
  const seen: string[] = [];
  const beforeRoutes = [(request: any, _: unknown, next: any) => seen.push(request.originalUrl) && next()];
  const resources = [one({ path: '/admin', roles: ['admin'] }, () => 'secret'), ...work()];
  const client = wire((await served({ resources, auth, beforeRoutes })).url);
  for (const path of ['/admin', '//admin', '/work/../admin', '/work/%2e%2e/admin', '/work\\..\\admin', '/work/1']) {
    const [plain, absolute] = [await client.ask(get(path)), await client.ask(get(`http://a${path}`))];
    expect([absolute.status, absolute.body, seen.splice(0)]).toEqual([plain.status, plain.body, [path, path]]);
  }
});

it.each([{}, { 'management.port': 0 }])('RST-93 finds the management routes, with %o', async (keys) => {
  const { app } = await startApp([rest(), probe], keys);
  expect((await wire(app.get(HttpServer).managementUrl).ask(get('http://a/probe'))).body).toBe('up');
});

it.each(['http://user:sesame@a/probe', 'ftp://a/probe', 'http:///probe', 'http://a:b/probe', '*/probe'])(
  'RST-93 refuses %s before any middleware',
  async (target) => {
    const middleware = vi.fn();
    const { url } = await startApp([rest({ resources: [echo], beforeRoutes: [middleware] }), probe]);
    const { status, body } = await wire(url).ask(get(target));
    expect([status, body.includes('sesame'), middleware.mock.calls]).toEqual([400, false, []]);
  },
);

it('RST-93 leaves OPTIONS * alone, and the targets of a host', async () => {
  const show = (request: any, response: any) => response.end(request.url);
  const { url } = await served({ resources: work(), beforeRoutes: [show] });
  expect((await wire(url).ask('OPTIONS * HTTP/1.1\r\nhost: a\r\n\r\n')).body).toBe('*');
  const handler = createHandler({ resources: work() });
  const host = await listenWith((request, response) => handler(request, response, () => show(request, response)));
  expect((await wire(host).ask(get('http://a/work/1'))).body).toBe('http://a/work/1');
});
