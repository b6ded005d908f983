import { once } from 'node:events';
import { connect } from 'node:net';
import { sendProblem } from '@tenon/core';
import { expressRouteOf, isWithin, onResponseClose, splitUrl, trackExpressRoute } from '@tenon/core/support';
import express from 'express';
import { expect, it, onTestFinished, vi } from 'vitest';

async function serve(router: express.Router) {
  const server = express().use('/api', router).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as any).port}/api`;
}

it.each([
  ['/a', '/a', ''],
  ['/a?', '/a', ''],
  ['?b', '', 'b'],
  ['/a%3F?b=%20?c', '/a%3F', 'b=%20?c'],
  [undefined, '/', ''],
])('splits the target %j at its first question mark', (url, path, query) => {
  expect(splitUrl(url)).toEqual({ path, query });
});

it('takes a path as within a root only at a slash', () => {
  const paths = ['/health', '/health/', '/health/live', '/healthy', '/heal', '/wealth', '/wealth/a', '/a/health'];

  expect(paths.filter((path) => isWithin('/health', path))).toEqual(['/health', '/health/', '/health/live']);
});

it('CORE-43 a problem is sent as an RFC 9457 document', async () => {
  const problem = {
    status: 429,
    detail: 'Später.',
    headers: { 'retry-after': '3' },
    extensions: { limit: 5, status: 200 },
  };
  const url = await serve(express.Router().use((request, response) => sendProblem(request, response, problem)));

  const response = await fetch(`${url}/books?secret=1`);

  expect([response.status, response.headers.get('content-type'), response.headers.get('retry-after')]).toEqual([
    429,
    'application/problem+json',
    '3',
  ]);
  expect(await response.json()).toEqual({
    type: 'about:blank',
    title: 'Too Many Requests',
    status: 429,
    detail: 'Später.',
    instance: '/api/books',
    limit: 5,
  });
});

it('CORE-44 an Express route is given as a template', async () => {
  const answer: express.RequestHandler = (request, response) => void response.send(String(expressRouteOf(request)));
  const url = await serve(express.Router().get('/', answer).get('/books/:id', answer).use(answer));

  const routes = await Promise.all(['', '/books/7', '/other'].map(async (path) => (await fetch(url + path)).text()));

  expect(routes).toEqual(['/api', '/api/books/{id}', 'undefined']);
});

it('CORE-44 a tracked request keeps the templates of its mounts, also after an error has left them', async () => {
  const answer: express.RequestHandler = (request, response) =>
    void response.send(`${expressRouteOf(request)} in ${request.baseUrl}`);
  const items = express
    .Router({ mergeParams: true })
    .get('/a/:id', answer)
    .get('/fails', () => JSON.parse('{'));
  const url = await serve(
    express
      .Router()
      .use((request, _response, next) => {
        trackExpressRoute(request);
        trackExpressRoute(request);
        next();
      })
      .use('/shops/:shop', express.Router().use('/v:version', items), items)
      .use(/^\/old-([^/]+)/, items)
      .use('/sub/:tenant', express().use(items))
      .get('/shops/:shop/beside', answer)
      .use(answer)
      .use(((_error, request, response, next) => answer(request, response, next)) as express.ErrorRequestHandler),
  );
  const routeOf = async (path: string) => (await fetch(url + path)).text();

  expect(await routeOf('/shops/9/a/1')).toBe('/api/shops/{shop}/a/{id} in /api/shops/9');
  expect(await routeOf('/SHOPS/shops/a/1')).toBe('/api/shops/{shop}/a/{id} in /api/SHOPS/shops');
  expect(await routeOf('/shops/9/v9/a/9')).toBe('/api/shops/{shop}/v{version}/a/{id} in /api/shops/9/v9');
  expect(await routeOf('/old-a%20b/a/1')).toBe('/api/old-{0}/a/{id} in /api/old-a%20b');
  expect(await routeOf('/sub/x/a/1')).toBe('/api/sub/{tenant}/a/{id} in /api/sub/x');
  expect(await routeOf('/shops/9/fails')).toBe('/api/shops/{shop}/fails in /api');
  expect(await routeOf('/shops/9/beside')).toBe('/api/shops/{shop}/beside in /api');
  expect(await routeOf('/shops/9/other')).toBe('undefined in /api');
});

it('CORE-44 no value of a mount gets into the route, however the mount is written', async () => {
  const items = express.Router({ mergeParams: true }).use((request, _response, next) => {
    trackExpressRoute(request);
    next();
  });
  items.get('/a', (request, response) => void response.send(expressRouteOf(request)));
  const url = await serve(
    express
      .Router()
      .use((request, _response, next) => {
        trackExpressRoute(request);
        next();
      })
      .use(/^\/pair-(\d+)-(\d+)/, items)
      .use(/^\/maybe(\d*)/, items)
      .use('/slash/:id/', items)
      .use('/outer/:id', express.Router({ mergeParams: true }).use(/^\/v1/, items)),
  );
  const routeOf = async (path: string) => (await fetch(url + path)).text();

  expect(await routeOf('/pair-7-7/a')).toBe('/api/pair-{0}-{1}/a');
  expect(await routeOf('/maybe/a')).toBe('/api/maybe/a');
  expect(await routeOf('/slash/7/a')).toBe('/api/slash/{id}/a');
  expect(await routeOf('/outer/1/v1/a')).toBe('/api/outer/{id}/v1/a');
});

it('CORE-46 the close of a response is heard once: ended, broken off, waiting in a pipeline or past', async () => {
  const [arrived, closed]: [any[], string[]] = [[], []];
  const url = await serve(
    express.Router().use((request, response) => {
      arrived.push([request, response]);
      onResponseClose(request, response, () => closed.push(request.path));
      if (request.path === '/ends') response.end();
    }),
  );
  const socket = connect(Number(new URL(url).port), '127.0.0.1').resume();
  socket.write(['ends', 'hangs', 'waits'].map((path) => `GET /api/${path} HTTP/1.1\r\nHost: a\r\n\r\n`).join(''));
  await expect.poll(() => [arrived.length, closed]).toEqual([3, ['/ends']]);

  socket.destroy();
  await expect.poll(() => closed.toSorted()).toEqual(['/ends', '/hangs', '/waits']);
  for (const [request, response] of arrived) onResponseClose(request, response, () => closed.push('past'));
  expect(closed.slice(3)).toEqual(['past', 'past', 'past']);
});

it('CORE-46 a response that waited in a pipeline leaves no listener on its connection', async () => {
  const responses: express.Response[] = [];
  const closed = vi.fn();
  const url = await serve(express.Router().use((_request, response) => void responses.push(response)));
  const socket = connect(Number(new URL(url).port), '127.0.0.1').resume();
  onTestFinished(() => void socket.destroy());
  socket.write('GET /api HTTP/1.1\r\nHost: a\r\n\r\n'.repeat(2));
  await expect.poll(() => responses.length).toBe(2);
  const [first, waiting] = responses as [express.Response, express.Response];
  const connection = waiting.req.socket;
  const before = connection.listeners('close');

  onResponseClose(waiting.req, waiting, closed);
  first.end();
  waiting.end();
  await once(waiting, 'close');

  expect(closed).toHaveBeenCalledOnce();
  expect(before).toEqual(expect.arrayContaining(connection.listeners('close')));
});
