import { type AppOptions, contract, createApp, type Module } from '@tenon/core';
import { jwt } from '@tenon/jwt';
import { createTestIssuer } from '@tenon/jwt/testing';
import { openapi } from '@tenon/openapi';
import { HttpError, HttpServer, implement, rest } from '@tenon/rest';
import { onTestFinished } from 'vitest';
import { z } from 'zod';

const NewBook = z
  .object({
    title: z.string().min(1).describe('As on the cover'),
    format: z.enum(['paper', 'audio']),
    published: z.iso.datetime().nullable().optional(),
  })
  .meta({ id: 'NewBook' });
const Book = z.object({ id: z.int(), ...NewBook.shape }).meta({ id: 'Book' });

const Shelf = z
  .object({
    name: z.string(),
    get shelves() {
      return z.array(Shelf);
    },
  })
  .meta({ id: 'Shelf' });

const params = z.object({ id: z.int() });

/** One endpoint for each way in which a value can travel. */
export const Shop = contract('shop', '/books', {
  find: { method: 'GET', path: '/{id}', params, response: Book, responses: { 404: { description: 'No such book' } } },
  search: {
    method: 'GET',
    query: z.object({ tag: z.array(z.string()), ids: z.array(z.int()), size: z.int().default(20) }),
    commaSeparated: ['ids'],
    headers: z.object({ 'x-shop': z.string() }),
    cookies: z.object({ visit: z.string().optional() }),
    response: z.object({ seen: z.unknown() }),
  },
  add: { method: 'POST', body: NewBook, response: Book, status: 201, roles: ['admin'] },
  remove: { method: 'DELETE', path: '/{id}', params },
  rate: {
    method: 'POST',
    path: '/ratings',
    consumes: ['application/x-www-form-urlencoded'],
    body: z.object({ stars: z.int(), words: z.string() }),
    response: z.string(),
  },
  upload: {
    method: 'POST',
    path: '/covers',
    consumes: ['multipart/form-data'],
    body: z.object({ caption: z.string(), cover: z.file() }),
    response: z.string(),
  },
  shelves: { method: 'GET', path: '/shelves', response: Shelf },
  watch: { method: 'GET', path: '/news', produces: ['text/event-stream'], response: Book },
});

export const emma = { id: 1, title: 'Emma', format: 'paper' } as const;

export const shop = implement(Shop, {
  find({ params }) {
    if (params.id === emma.id) return emma;
    throw new HttpError(404);
  },
  search: ({ query, headers, cookies }) => ({ seen: { ...query, shop: headers['x-shop'], ...cookies } }),
  add: ({ body }) => ({ id: 2, ...body }),
  remove() {},
  rate: ({ body }) => `${body.stars + 1} ${body.words}`,
  upload: async ({ body }) => `${body.caption} ${body.cover.name} ${await body.cover.text()}`,
  shelves: () => ({ name: 'top', shelves: [{ name: 'inner', shelves: [] }] }),
  async *watch() {
    yield emma;
  },
});

/** The shop with a real verifier, its document and its UI, for the running test. */
export async function startShop(settings: AppOptions['defaults'] = {}, modules: Module[] = []) {
  const { publicKey, issuer, sign } = await createTestIssuer();
  const defaults = {
    'mp.jwt.verify.publickey': publicKey,
    'mp.jwt.verify.issuer': issuer,
    'openapi.ui.enabled': true,
    ...settings,
  };
  const all = [rest({ resources: [shop], port: 0 }), jwt(), openapi(), ...modules];
  const app = createApp({ name: 'Shop', defaults, modules: all });
  onTestFinished(() => app.stop());
  await app.start();
  const { url, managementUrl } = app.get(HttpServer);
  const document = async (): Promise<any> => (await fetch(`${managementUrl}/openapi?format=json`)).json();
  return { app, url, managementUrl, document, token: await sign({ upn: 'clerk', groups: ['admin'] }) };
}
