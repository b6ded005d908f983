// Serves an app on the server of Bun or Deno. The argument is "fetch" or "hono".
import process from 'node:process';
import { contract, createApp } from '@tenon/core';
import { health } from '@tenon/health';
import { metrics } from '@tenon/metrics';
import { HttpError, HttpHandler, implement, rest } from '@tenon/rest';
import { toHono } from '@tenon/rest/hono';
import { Hono } from 'hono';
import { z } from 'zod';

const Book = z.object({ title: z.string() });
const Books = contract('books', '/books', {
  add: { method: 'POST', body: Book, response: Book },
  copy: { method: 'POST', path: '/copy', server: { bodyAs: 'stream' } },
  address: { method: 'GET', path: '/address' },
  cookies: { method: 'GET', path: '/cookies' },
  proxied: { method: 'GET', path: '/proxied' },
  broken: { method: 'GET', path: '/broken' },
  slow: { method: 'GET', path: '/slow' },
  watch: { method: 'GET', path: '/events', produces: ['text/event-stream'] },
});

const stopping = Promise.withResolvers();
const books = implement(Books, {
  add: ({ body }) => ({ ...body, cost: 3 }),
  copy: ({ body }) => body,
  address: ({ clientAddress }) => clientAddress,
  cookies: () => new Response('Hello', { headers: ['a=1', 'b=2'].map((line) => ['set-cookie', line]) }),
  proxied: () => fetch(process.env.UPSTREAM),
  async *broken() {
    yield 'half';
    await new Promise((resolve) => setTimeout(resolve, 20));
    throw new Error('Broken');
  },
  slow() {
    console.log('The slow request runs');
    return stopping.promise;
  },
  async *watch({ signal }) {
    try {
      yield 'first';
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
    } finally {
      console.log(`The events are closed: ${signal.reason?.code}`);
    }
  },
});

const app = createApp({ modules: [rest({ resources: [books], listen: false }), health(), metrics()] });
await app.start();
const http = app.get(HttpHandler);

const hono = new Hono().use(toHono(app)).get('/own/:id', (context) => {
  if (context.req.param('id') === 'many') throw new HttpError(429);
  return context.text('own');
});
// Hono's default would log each error, also those that Tenon answers.
hono.onError((_, context) => context.text('Failed', 500));
const inHono = process.argv.at(-1) === 'hono';

const { Bun, Deno } = globalThis;
const place = { hostname: '127.0.0.1', port: 0 };
const onBun = (request, server) => http.fetch(request, { remoteAddress: server.requestIP(request)?.address });
const onDeno = (request, { remoteAddr }) => http.fetch(request, { remoteAddress: remoteAddr.hostname });
const server = Bun
  ? Bun.serve({ ...place, idleTimeout: 0, fetch: inHono ? hono.fetch : onBun })
  : Deno.serve({ ...place, onListen() {} }, inHono ? hono.fetch : onDeno);

process.once('SIGTERM', async () => {
  const stopped = app.stop();
  setTimeout(stopping.resolve, 50, 'finished');
  await stopped;
  await (Bun ? server.stop() : server.shutdown());
  console.log('Stopped');
});
console.log(`Port ${server.port ?? server.addr.port}.`);
