import { type AccessRule, contract, decorate, intercept } from '@tenon/core';
import { restrict } from '@tenon/core/support';
import { createDocument, createDocumentHandler, loadDocument } from '@tenon/openapi';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { Book, Books, fakeLogger, json, ref, valid } from './support.js';

const problem = { 'application/problem+json': { schema: ref('ProblemDetails') } };

it('OAS-11 gives one operation for each endpoint, from a contract or from what holds one', async () => {
  const document = await valid([Books], { info: { title: 'Shelf', version: '2' } });
  expect(document.info).toEqual({ title: 'Shelf', version: '2' });
  expect(Object.keys(document.paths)).toEqual(['/books/{id}', '/books']);
  expect(Object.keys(document.paths['/books'])).toEqual(['get', 'post']);
  expect(createDocument([{ contract: Books }], { info: document.info })).toStrictEqual(document);
  expect(await valid([])).toStrictEqual({
    openapi: '3.1.0',
    info: { title: 'Generated API', version: '1.0' },
    paths: {},
  });
});

it('OAS-13 names operations after endpoints, and after contracts too where names collide', async () => {
  const { paths } = await valid([Books, contract('authors', '/authors', { list: { method: 'GET' } })]);
  const ids = Object.values<any>(paths).flatMap((item) => Object.values<any>(item).map((op) => op.operationId));
  expect(ids).toEqual(['find', 'books_list', 'add', 'authors_list']);
});

it('OAS-16 makes a parameter of each property, required only if the schema demands it', async () => {
  const get = {
    method: 'GET',
    query: z.object({ q: z.string().describe('Words'), size: z.int().default(9) }).meta({ id: 'Search' }),
    headers: z.object({ 'x-a': z.string().optional() }),
    cookies: z.object({ session: z.string() }),
  } as const;
  const document = await valid([contract('c', '/{shelf}', { get })]);
  expect(document.paths['/{shelf}'].get.parameters).toMatchObject([
    { name: 'shelf', in: 'path', required: true, schema: { type: 'string' } },
    { name: 'q', in: 'query', required: true, description: 'Words' },
    { name: 'size', in: 'query', required: false, schema: { type: 'integer', default: 9 } },
    { name: 'x-a', in: 'header', required: false },
    { name: 'session', in: 'cookie', required: true },
  ]);
  expect(document.components.schemas).not.toHaveProperty('Search');
});

it('OAS-17 a body schema gives a request body for each consumed type', async () => {
  const { paths } = await valid([
    contract('c', '/', {
      post: { method: 'POST', body: Book },
      put: { method: 'PUT', body: Book.optional(), consumes: ['text/csv', 'text/xml'] },
      remove: { method: 'DELETE' },
    }),
  ]);
  const media = { schema: ref('Book') };
  expect(paths['/'].post.requestBody).toEqual({ required: true, content: { 'application/json': media } });
  expect(paths['/'].put.requestBody).toEqual({ required: false, content: { 'text/csv': media, 'text/xml': media } });
  expect(paths['/'].delete).not.toHaveProperty('requestBody');
});

it('OAS-18 lists the status that the server sends, and the declared ones', async () => {
  const { paths } = await valid([
    contract('c', '/', {
      json: { method: 'GET', response: Book, responses: { 304: {}, 404: { description: 'No such book' } } },
      csv: { method: 'GET', produces: ['text/csv;qs=0.5'] },
      remove: { method: 'DELETE' },
    }),
  ]);
  expect(paths['/'].get.responses).toEqual({
    200: { description: 'OK', content: { 'application/json': { schema: ref('Book') }, 'text/csv': {} } },
    304: { description: 'Not Modified' },
    404: { description: 'No such book', content: problem },
  });
  expect(paths['/'].delete.responses).toEqual({ 204: { description: 'No Content' } });
});

it('OAS-20 validation and protection add problem responses, and declared ones win', async () => {
  const responses = { 400: { description: 'Mine', body: Book }, 403: { description: 'Not yours', body: Book } };
  const Own = contract('own', '/own', { put: { method: 'PUT', body: Book, access: 'authenticated', responses } });
  const { paths, components } = await valid([Books, Own]);
  expect(paths['/books'].post.responses).toMatchObject({
    400: { content: problem },
    401: { content: problem },
    403: { content: problem },
  });
  expect(Object.keys(paths['/books/{id}'].get.responses)).toEqual(['200', '400']);
  expect(Object.keys(paths['/books'].get.responses)).toEqual(['200']);
  const content = { 'application/json': { schema: ref('Book') } };
  expect(paths['/own'].put.responses[400]).toEqual({ description: 'Mine', content });
  expect(paths['/own'].put.responses[403]).toEqual({ description: 'Not yours', content });
  expect(components.schemas.ProblemDetails.properties).toHaveProperty('status');
});

it('OAS-20 lists 403 only where the rule of the contract or of the handler can give it', () => {
  function refusalsOf(access: AccessRule, rule?: AccessRule) {
    const handlers = { get: rule ? intercept(() => {}, restrict(rule)) : () => {} };
    const { paths } = createDocument([{ contract: contract('c', '/', { get: { method: 'GET', access } }), handlers }]);
    return Object.keys(paths['/']!.get!.responses!).slice(1).join();
  }
  const rules: AccessRule[] = ['permitAll', 'authenticated', { roles: ['a'] }, 'denyAll'];

  expect(rules.map((rule) => refusalsOf(rule))).toEqual(['', '401', '401,403', '403']);
  expect(rules.map((rule) => refusalsOf('permitAll', rule))).toEqual(['', '401', '401,403', '403']);
  expect(rules.map((rule) => refusalsOf('authenticated', rule))).toEqual(['401', '401', '401,403', '401,403']);
});

it('OAS-21 tags are inherited or replaced, and each is defined once', async () => {
  const endpoints = {
    a: { method: 'GET' },
    b: { method: 'PUT', tags: ['Shelf'] },
    c: { method: 'POST', tags: [] },
    d: { method: 'DELETE' },
  } as const;
  const { paths, tags } = await valid([contract('c', '/', endpoints, { tags: ['shelf'], description: 'Small' })], {
    tags: [{ name: 'Shelf', description: 'Capital' }],
  });
  expect(Object.values<any>(paths['/']).map((op) => op.tags)).toEqual([['shelf'], ['Shelf'], undefined, ['shelf']]);
  expect(tags).toEqual([
    { name: 'Shelf', description: 'Capital' },
    { name: 'shelf', description: 'Small' },
  ]);
});

it('OAS-24 asks for a bearer token where the contract or the handler needs a caller', async () => {
  const security = [{ bearerAuth: [] }];
  const { paths, components } = await valid([Books]);
  expect([paths['/books'].post.security, paths['/books'].get.security]).toEqual([security, undefined]);
  expect(components.securitySchemes).toEqual({ bearerAuth: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } });

  class Guarded {
    list() {}
  }
  decorate(Guarded, [restrict('authenticated')]);
  for (const handlers of [Guarded, new Guarded(), { list: intercept(() => {}, restrict({ roles: ['a'] })) }]) {
    expect(createDocument([{ contract: Books, handlers }]).paths['/books']!.get!.security).toEqual(security);
  }
});

it('OAS-64 lists several schemes as alternatives, and adds only those that are used', async () => {
  const securitySchemes = { a: { type: 'http', scheme: 'basic' }, b: { type: 'apiKey', in: 'header', name: 'Key' } };
  const { paths, components } = await valid([Books], { securitySchemes });
  expect([paths['/books'].post.security, components.securitySchemes]).toEqual([
    [{ a: [] }, { b: [] }],
    securitySchemes,
  ]);
  expect(
    createDocument([contract('c', '/', { get: { method: 'GET' } })], { securitySchemes }).components,
  ).toBeUndefined();
});

it('OAS-65 an endpoint that ignores credentials has no security but its own', async () => {
  const [security, basic] = [[{ bearerAuth: [] }], [{ basic: [] }]];
  async function securityOf(own: object, shared = {}, root = {}) {
    const login = contract('c', '/', { login: { method: 'POST', credentials: 'ignore', ...own } }, shared);
    const { post } = (await valid([login], root)).paths['/'];
    expect(Object.keys(post.responses)).toEqual(['204']);
    return post.security;
  }
  expect(await securityOf({})).toBeUndefined();
  expect(await securityOf({}, {}, { security })).toEqual([]);
  expect(await securityOf({ access: 'permitAll' }, { roles: ['a'], openapi: { security } })).toBeUndefined();
  expect(await securityOf({ openapi: { security: basic } }, {}, { security })).toEqual(basic);
  expect(await securityOf({}, { credentials: 'ignore', openapi: { security: basic } })).toEqual(basic);
});

it('warns of a method that OpenAPI cannot describe', async () => {
  const logger = fakeLogger();
  expect((await valid([contract('c', '/', { purge: { method: 'PURGE' } })], { logger })).paths).toEqual({});
  expect(logger.warn).toHaveBeenCalledWith({ endpoint: 'c.purge' }, expect.stringContaining('left out'));
});

it('reports all bad sources together', () => {
  const sources = [undefined as any, contract('c', '/{', { get: { method: 'GET' } })];
  expect(() => createDocument(sources)).toThrow(/2 problems.*item 1 .*neither a contract.*c\.get/s);
});

it('OAS-13 an explicit id is kept and makes a default give way, and two equal ones are an error', async () => {
  const named = (path: string) => contract(path, path, { get: { method: 'GET', openapi: { operationId: 'list' } } });
  const { paths } = await valid([Books, named('a')]);
  expect([paths['/a'].get.operationId, paths['/books'].get.operationId]).toEqual(['list', 'books_list']);
  expect(() => createDocument([named('a'), named('b')])).toThrow('the operationId "list": GET /a and GET /b both');
});

it('OAS-16 a parameter keeps its declared style, and a commaSeparated list is not exploded', async () => {
  const list = z.array(z.string());
  const get = {
    method: 'GET',
    params: z.object({ id: z.int().optional() }),
    query: z.object({
      plain: list,
      joined: list,
      piped: list.meta({ style: 'pipeDelimited', explode: false }),
      spaced: list,
    }),
    commaSeparated: ['joined'],
    openapi: { parameters: [{ name: 'spaced', style: 'spaceDelimited', explode: false }] },
  } as const;
  const { paths } = await valid([contract('c', '/{id}', { get })]);
  const common = { in: 'query', required: true, schema: { type: 'array', items: { type: 'string' } } };
  expect(paths['/{id}'].get.parameters).toEqual([
    { name: 'id', in: 'path', required: true, schema: { type: 'integer' } },
    { name: 'plain', ...common },
    { name: 'joined', ...common, style: 'form', explode: false },
    { name: 'piped', ...common, style: 'pipeDelimited', explode: false },
    { name: 'spaced', ...common, style: 'spaceDelimited', explode: false },
  ]);
});

it('OAS-18 a declared response has each produced type, under its status or default, and a bare POST gives 204', async () => {
  const { paths } = await valid([
    contract('c', '/', {
      get: {
        method: 'GET',
        produces: ['application/json', 'application/xml'],
        response: Book,
        responses: { 409: { body: Book } },
        openapi: { responses: { default: { description: 'Else', body: Book } } },
      },
      post: { method: 'POST' },
      put: { method: 'PUT', status: 202 },
    }),
  ]);
  const content = { ...json(ref('Book')), 'application/xml': { schema: ref('Book') } };
  expect(paths['/'].get.responses).toEqual({
    200: { description: 'OK', content },
    409: { description: 'Conflict', content },
    default: { description: 'Else', content },
  });
  expect(paths['/'].post.responses).toEqual({ 204: { description: 'No Content' } });
  expect(paths['/'].put.responses).toEqual({ 202: { description: 'Accepted' } });
});

it('describes forms, multipart bodies and event streams', async () => {
  const upload = z.object({
    note: z.string(),
    cover: z.file().mime(['image/png', 'image/gif']),
    scans: z.array(z.file()),
  });
  const { paths } = await valid([
    contract('c', '/', {
      form: { method: 'PUT', consumes: ['application/x-www-form-urlencoded'], body: z.object({ age: z.int() }) },
      upload: { method: 'POST', consumes: ['multipart/form-data'], body: upload },
      watch: { method: 'GET', produces: ['text/event-stream'], response: Book, responses: { 410: { body: Book } } },
    }),
  ]);
  const { put, post, get } = paths['/'];
  expect(put.requestBody.content).toEqual({
    'application/x-www-form-urlencoded': {
      schema: { type: 'object', properties: { age: { type: 'integer' } }, required: ['age'] },
    },
  });
  const file = { type: 'string', format: 'binary' };
  const multipart = post.requestBody.content['multipart/form-data'];
  expect(multipart.schema.properties).toMatchObject({ note: { type: 'string' }, cover: file, scans: { items: file } });
  expect(multipart.encoding).toEqual({ cover: { contentType: 'image/png, image/gif' } });
  expect(get.responses[200].content).toEqual({
    'text/event-stream': { schema: { type: 'array', items: ref('Book') } },
  });
  expect(get.responses[410].content).toEqual(json(ref('Book')));
});

it('OAS-47 refuses an option that is unknown, or that only loadDocument has', async () => {
  const refusal = { code: 'TENON_OPENAPI_BAD_OPTION', message: expect.stringContaining('"server" is not an option') };
  const misspelt: any = { server: [], 'x-team': 'shop' };
  expect(() => createDocument([], misspelt)).toThrow(expect.objectContaining(refusal));
  await expect(loadDocument([], misspelt)).rejects.toMatchObject(refusal);
  expect(() => createDocumentHandler(createDocument([]), { origin: ['*'] } as any)).toThrow('"origin" is not');
  expect(() => createDocument([], { file: 'openapi.yaml' } as any)).toThrow('"file" needs loadDocument()');
});

it('describes a body that has no schema by the types that its own endpoint consumes', async () => {
  const endpoints = { put: { method: 'PUT', consumes: ['image/png'] }, post: { method: 'POST' } };
  const { paths } = await valid([contract('c', '/', endpoints, { consumes: ['text/csv'] })]);
  expect([paths['/'].put.requestBody, paths['/'].post.requestBody]).toEqual([
    { content: { 'image/png': {} } },
    undefined,
  ]);
});
