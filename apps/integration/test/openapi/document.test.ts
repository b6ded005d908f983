import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { contract, createApp, type Module } from '@tenon/core';
import { health } from '@tenon/health';
import { RolesAllowed } from '@tenon/jwt';
import { metrics } from '@tenon/metrics';
import { createDocument, openapi } from '@tenon/openapi';
import { errorMapper, GET, HttpServer, implement, Path, POST, type RestOptions, rest } from '@tenon/rest';
import { restClient } from '@tenon/rest-client';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { scratchFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { compile } from 'test-support/typescript';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { emma, startShop } from './shop.js';

const folder = scratchFolder();

async function served(options: RestOptions) {
  const app = createApp({ modules: [rest({ ...options, port: 0 }), openapi()] });
  onTestFinished(() => app.stop());
  await app.start();
  const { url } = app.get(HttpServer);
  return { url, document: (await (await fetch(`${url}/openapi?format=json`)).json()) as any };
}

it('serves YAML that an independent validator accepts as OpenAPI 3.1', async () => {
  const { url, document } = await startShop();
  const validator = new Validator();
  expect(await validator.validate(await (await fetch(`${url}/openapi`)).text())).toEqual({ valid: true });
  expect([validator.version, validator.specification]).toEqual(['3.1', await document()]);
});

it('gives openapi-typescript types through which openapi-fetch calls the running server', async () => {
  const { url, token, document } = await startShop();
  writeFileSync(join(folder, 'shop.d.ts'), astToString(await openapiTypescript(await document())));
  writeFileSync(
    join(folder, 'call.ts'),
    `import createClient from 'openapi-fetch';
import type { paths } from './shop.js';

const [baseUrl, token] = process.argv.slice(2);
const client = createClient<paths>({ baseUrl });
const found = await client.GET('/books/{id}', { params: { path: { id: 1 } } });
const title: string | undefined = found.data?.title;
const missing = await client.GET('/books/{id}', { params: { path: { id: 9 } } });
const body = { title: 'Sanditon', format: 'audio', published: null } as const;
const denied = await client.POST('/books', { body });
const added = await client.POST('/books', { body, headers: { authorization: 'Bearer ' + token } });
const search = await client.GET('/books', { params: { query: { tag: ['a', 'b'], ids: [3] }, header: { 'x-shop': 'main' } } });
const shelves = await client.GET('/books/shelves');
const removed = await client.DELETE('/books/{id}', { params: { path: { id: 1 } } });
const results = [title, missing.error?.status, denied.error?.status, added.data, search.data?.seen];
console.log(JSON.stringify([...results, shelves.data?.shelves[0]?.name, removed.response.status]));

export const wrong = () => [
  // @ts-expect-error: the id is a number.
  client.GET('/books/{id}', { params: { path: { id: 'one' } } }),
  // @ts-expect-error: there is no such format.
  client.POST('/books', { body: { title: 'a', format: 'scroll' } }),
];
`,
  );
  expect(compile([join(folder, 'call.ts')], { lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'] })).toBe('');
  const { stdout, stderr } = await runNode([join(folder, 'call.js'), url, token]);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([
    'Emma',
    404,
    401,
    { id: 2, title: 'Sanditon', format: 'audio', published: null },
    { tag: ['a', 'b'], ids: [3], size: 20, shop: 'main' },
    'inner',
    204,
  ]);
});

it('OAS-11 a contract and a resource class with the same endpoints give equal documents', async () => {
  const Note = z.object({ text: z.string() }).meta({ id: 'Note' });
  const group = { tags: ['notes'], openapi: { servers: [{ url: '/v1' }] } };
  const find = { params: z.object({ id: z.int() }), response: Note, openapi: { 'x-cached': true } };
  const add = { body: Note, status: 201 };

  @Path('/notes', group)
  class Notes {
    @GET('/{id: \\d+}', find)
    find() {
      return { text: 'a' };
    }
    @GET()
    ping() {}
    @POST(add)
    add() {}
  }
  const endpoints = {
    find: { method: 'GET', path: '/{id: \\d+}', ...find },
    ping: { method: 'GET' },
    add: { method: 'POST', ...add },
  };
  const Contract = contract('Notes', '/notes', endpoints, group);

  const { document } = await served({ resources: [Notes] });
  expect(Object.entries<object>(document.paths).map(([path, item]) => [path, Object.keys(item)])).toEqual([
    ['/notes/{id}', ['get']],
    ['/notes', ['get', 'post']],
  ]);
  expect((await served({ resources: [implement(Contract, new Notes() as any)] })).document).toEqual(document);
  expect([createDocument([Contract]), createDocument([Notes])]).toEqual([document, document]);
});

it('OAS-24 an endpoint guarded by jwt needs bearerAuth: a bearer JWT, or in cookie mode the cookie', async () => {
  const bearer = await (await startShop()).document();
  expect(bearer.paths['/books'].post.security).toEqual([{ bearerAuth: [] }]);
  expect(bearer.paths['/books'].get).not.toHaveProperty('security');
  expect(bearer.components.securitySchemes).toEqual({
    bearerAuth: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
  });

  const cookie = await startShop({ 'mp.jwt.token.header': 'Cookie', 'mp.jwt.token.cookie': 'session' });
  const { securitySchemes } = (await cookie.document()).components;
  expect(securitySchemes).toEqual({ bearerAuth: { type: 'apiKey', in: 'cookie', name: 'session' } });
  const headers = { cookie: `${securitySchemes.bearerAuth.name}=${cookie.token}`, 'content-type': 'application/json' };
  expect((await fetch(`${cookie.url}/books`, { method: 'POST', headers, body: JSON.stringify(emma) })).status).toBe(
    201,
  );

  @Path('/vault')
  class Vault {
    @RolesAllowed('admin')
    @GET()
    open() {}
  }
  expect(createDocument([Vault]).paths['/vault']?.get?.security).toEqual([{ bearerAuth: [] }]);
});

it('OAS-10 OAS-39 the document needs no token, and has no client contract and no management route', async () => {
  const Remote = restClient(contract('remote', '/remote', { get: { method: 'GET' } }));
  const caller: Module = { name: 'caller', declare: ({ app, onStart }) => onStart('plan', () => app.get(Remote)) };
  const { url, document } = await startShop({ 'remote/mp-rest/url': 'http://127.0.0.1:1' }, [
    health(),
    metrics(),
    caller,
  ]);
  for (const path of ['/health', '/metrics', '/openapi', '/openapi/ui'])
    expect((await fetch(url + path)).status).toBe(200);
  expect(Object.keys((await document()).paths).filter((path) => !path.startsWith('/books'))).toEqual([]);
});

it('OAS-8 without scanning, the endpoints keep serving', async () => {
  const { url, document } = await startShop({ 'mp.openapi.scan.disable': true });
  expect([(await document()).paths, await (await fetch(`${url}/books/1`)).json()]).toEqual([{}, emma]);
});

it('OAS-15 hiding changes nothing at run time', async () => {
  const schema = z.object({ pin: z.string().meta({ hidden: true }) });
  const Echo = contract('echo', '/', {
    shown: { method: 'GET', path: '/shown', query: schema, response: schema },
    secret: { method: 'GET', path: '/secret', query: schema, response: schema, openapi: { hidden: true } },
  });
  const { url, document } = await served({
    resources: [implement(Echo, { shown: ({ query }) => query, secret: ({ query }) => query })],
  });
  expect(JSON.stringify(document.paths)).not.toMatch(/pin|secret/);
  for (const path of ['/shown', '/secret']) {
    expect([await (await fetch(`${url}${path}?pin=1`)).json(), (await fetch(url + path)).status]).toEqual([
      { pin: '1' },
      400,
    ]);
  }
});

it('OAS-19 the response that a mapper of the app declares is the one that the server sends', async () => {
  class SoldOut extends Error {}
  const responses = { 409: { description: 'Sold out' } };
  const Orders = contract('orders', '/', { order: { method: 'POST', openapi: { errors: [SoldOut] } } });
  const { url, document } = await served({
    resources: [implement(Orders, { order: () => Promise.reject(new SoldOut()) })],
    errorMappers: [{ ...errorMapper(SoldOut, () => ({ status: 409 })), openapi: { responses } }],
  });
  const { status, headers } = await fetch(url, { method: 'POST' });
  const { description, content } = document.paths['/'].post.responses[status];
  expect([description, Object.keys(content)]).toEqual(['Sold out', [headers.get('content-type')]]);
});
