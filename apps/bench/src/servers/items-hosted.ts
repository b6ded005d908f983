import assert from 'node:assert/strict';
import { HttpHandler, HttpServer } from '@tenon/rest';
import { announce, listen } from '../support/serving.js';
import { startItems } from './items-app.js';

const [, , host = ''] = process.argv;
const app = await startItems(host === 'own');

/** Each loads only its own library, and gives its URL. */
const HOSTS: Readonly<Record<string, () => Promise<string>>> = {
  own: async () => app.get(HttpServer).url,
  node: () => listen(app.get(HttpHandler).middleware),
  async express() {
    const { default: express } = await import('express');
    return listen(express().use(app.get(HttpHandler).middleware));
  },
  async fastify() {
    const [{ default: Fastify }, { toFastify }] = await Promise.all([import('fastify'), import('@tenon/rest/fastify')]);
    return Fastify().register(toFastify(app)).listen({ host: '127.0.0.1', port: 0 });
  },
  async hono() {
    const [{ Hono }, { toHono }] = await Promise.all([import('hono'), import('@tenon/rest/hono')]);
    const { getRequestListener } = await import('@hono/node-server');
    return listen(getRequestListener(new Hono().use(toHono(app)).fetch));
  },
};

const serve = HOSTS[host];
assert(serve, `Name one of: ${Object.keys(HOSTS).join(', ')}.`);
announce(await serve());
