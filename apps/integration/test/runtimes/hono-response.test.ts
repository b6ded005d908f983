import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { serve } from '@hono/node-server';
import { contract } from '@tenon/core';
import { implement, rest } from '@tenon/rest';
import { toHono } from '@tenon/rest/hono';
import { Hono } from 'hono';
import { startApp } from 'test-support/apps';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';

const Answers = contract('answers', '/', {
  text: { method: 'GET', path: '/text' },
  json: { method: 'GET', path: '/json', response: z.object({ name: z.string() }) },
  away: { method: 'GET', path: '/away' },
  inner: { method: 'GET', path: '/inner' },
});

it("RST-104 takes the lightweight Response that Hono's server puts in place of the global one", async () => {
  const native = Response;
  const inner = new Hono().get('/', (context) => context.html('<p>Hello', 202));
  const answers = implement(Answers, {
    text: () => new Response('Hello', { status: 201 }),
    json: () => Response.json({ name: 'Ann', password: 'secret' }),
    away: () => Response.redirect('https://shop.test/'),
    inner: () => inner.request('/'),
  });
  const app = await startApp([rest({ resources: [answers], listen: false })]);
  const server = serve({ fetch: new Hono().use(toHono(app)).fetch, hostname: '127.0.0.1', port: 0 }) as Server;
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  expect(Response).not.toBe(native);

  async function get(path: string) {
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, {
      redirect: 'manual',
    });
    const { status, headers } = response;
    return [status, headers.get('location') ?? headers.get('content-type')?.split(';')[0], await response.text()];
  }
  expect(await get('/text')).toEqual([201, 'text/plain', 'Hello']);
  expect(await get('/json')).toEqual([200, 'application/json', '{"name":"Ann"}']);
  expect(await get('/away')).toEqual([302, 'https://shop.test/', '']);
  expect(await get('/inner')).toEqual([202, 'text/html', '<p>Hello']);
});
