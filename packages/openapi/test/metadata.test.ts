import { contract } from '@tenon/core';
import { createDocument, type EndpointOpenApiOptions } from '@tenon/openapi';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { Book, fakeLogger, json, ref, valid } from './support.js';

const withMetadata = (openapi: EndpointOpenApiOptions) =>
  contract('c', '/{id}', { get: { method: 'GET', query: z.object({ id: z.string() }), openapi } });

it('OAS-14 what is declared appears on the element that it was declared for', async () => {
  const externalDocs = { url: 'https://docs.test/add' };
  const examples = { emma: { value: { title: 'Emma', schema: { hidden: true }, missing: null } } };
  const encoding = { title: { contentType: 'text/plain' } };
  const links = { find: { operationId: 'add', parameters: { id: '$response.body#/id' } } };
  const callback = (schema: any) => ({ '{$request.query.url}': { post: { requestBody: { content: json(schema) } } } });
  const add = {
    method: 'POST',
    summary: 'Adds',
    description: 'Adds a book',
    deprecated: true,
    query: z.object({ url: z.string().meta({ deprecated: true }) }),
    consumes: ['multipart/form-data'],
    body: z.object({ title: z.string() }),
    status: 201,
    openapi: {
      externalDocs,
      'x-rate': 5,
      parameters: [{ name: 'url', example: 'https://hook.test', 'x-kind': 'hook' }],
      requestBody: { description: 'The book', content: { 'multipart/form-data': { examples, encoding } } },
      responses: { 201: { headers: { 'x-left': { schema: z.int() } }, links, 'x-cached': false } },
      callbacks: { done: callback(z.boolean()) },
    },
  } as const;
  const { paths } = await valid([contract('c', '/', { add, bare: { method: 'GET' } }, { openapi: { 'x-team': 'a' } })]);
  expect(paths['/'].post).toEqual({
    operationId: 'add',
    summary: 'Adds',
    description: 'Adds a book',
    deprecated: true,
    externalDocs,
    'x-rate': 5,
    'x-team': 'a',
    parameters: [
      expect.objectContaining({ name: 'url', deprecated: true, example: 'https://hook.test', 'x-kind': 'hook' }),
    ],
    requestBody: {
      description: 'The book',
      required: true,
      content: { 'multipart/form-data': { schema: expect.objectContaining({ type: 'object' }), examples, encoding } },
    },
    responses: {
      201: { description: 'Created', headers: { 'x-left': { schema: { type: 'integer' } } }, links, 'x-cached': false },
      400: expect.anything(),
    },
    callbacks: { done: callback({ type: 'boolean' }) },
  });
  expect(paths['/'].get).toStrictEqual({
    operationId: 'bare',
    responses: { 204: { description: 'No Content' } },
    'x-team': 'a',
  });
});

it("OAS-14 the application's metadata fills the root", async () => {
  const metadata = {
    info: {
      title: 'T',
      version: '1',
      summary: 'S',
      contact: { name: 'Team' },
      license: { name: 'MIT', identifier: 'MIT' },
    },
    externalDocs: { url: 'https://docs.test' },
    servers: [{ url: '/a' }],
    tags: [{ name: 'a', description: 'A' }],
    security: [{ key: [] }],
    webhooks: { sold: { post: { requestBody: { content: json({ type: 'string' }) } } } },
    components: { securitySchemes: { key: { type: 'mutualTLS' as const } } },
    'x-owner': 'shop',
  };
  expect(await valid([], metadata)).toStrictEqual({ openapi: '3.1.0', paths: {}, ...metadata });
});

it('OAS-15 hidden operations, parameters and properties are left out, with the schemas that only they use', async () => {
  const Secret = z.object({ pin: z.string() }).meta({ id: 'Secret' });
  const Internal = z.string().meta({ id: 'Internal', hidden: true });
  const hidden = z.string().meta({ hidden: true });
  const response = z.object({
    name: z.string(),
    hidden: z.boolean(),
    a: hidden,
    b: hidden.nullable(),
    c: Secret.meta({ hidden: true }),
    d: Internal,
  });
  const document = await valid([
    contract('c', '/', {
      get: {
        method: 'GET',
        query: z.object({ shown: z.string(), marked: hidden, listed: Internal.meta({ hidden: false }) }),
        response,
        openapi: { parameters: [{ name: 'listed', hidden: true }] },
      },
      put: { method: 'PUT', body: Secret, openapi: { hidden: true } },
      alone: { method: 'GET', path: '/alone', openapi: { hidden: true } },
    }),
    contract('group', '/group', { get: { method: 'GET' } }, { openapi: { hidden: true } }),
  ]);
  expect(document.paths).toEqual({ '/': { get: expect.anything() } });
  const { parameters, responses } = document.paths['/'].get;
  expect(parameters.map(({ name }: any) => name)).toEqual(['shown']);
  expect(responses[200].content).toEqual(
    json({
      type: 'object',
      properties: { name: { type: 'string' }, hidden: { type: 'boolean' } },
      required: ['name', 'hidden'],
    }),
  );
  expect(Object.keys(document.components.schemas)).toEqual(['ProblemDetails']);
});

it("OAS-19 an operation has its own responses, then its group's, then those of the mappers of its errors", async () => {
  class Missing extends Error {}
  class Withdrawn extends Missing {}
  const described = (description: string, ...statuses: number[]) =>
    Object.fromEntries(statuses.map((status) => [status, { description }]));
  const map = () => ({ status: 404 });
  const errorMappers = [
    { type: Error, map, openapi: { responses: described('too general', 500) } },
    { type: Missing, map, priority: 9000, openapi: { responses: described('outranked', 404) } },
    { type: Missing, map, openapi: { responses: described('mapper', 404, 409, 410) } },
  ];
  const endpoints = {
    get: { method: 'GET', responses: described('own', 410), openapi: { errors: [Withdrawn] } },
    put: { method: 'PUT' },
  } as const;
  const group = contract('c', '/', endpoints, { openapi: { responses: described('group', 409, 410) } });
  const { paths } = await valid([group], { errorMappers });
  const descriptions = ({ responses }: any) =>
    Object.entries<any>(responses).map(([at, it]) => `${at} ${it.description}`);
  expect(descriptions(paths['/'].get)).toEqual(['204 No Content', '404 mapper', '409 group', '410 own']);
  expect(descriptions(paths['/'].put)).toEqual(['204 No Content', '409 group', '410 group']);
  expect(() => createDocument([group])).toThrow(/c\.get: It lists the error Withdrawn/);
});

it("OAS-22 an operation has its own servers or else its group's, and the root has neither", async () => {
  const variables = { region: { default: 'eu', enum: ['eu', 'us'], description: 'Where' } };
  const servers = [{ url: 'https://{region}.api.test', variables }];
  const endpoints = { get: { method: 'GET' }, put: { method: 'PUT', openapi: { servers: [{ url: '/own' }] } } };
  const document = await valid([contract('c', '/', endpoints, { openapi: { servers } })]);
  expect([document.paths['/'].get.servers, document.paths['/'].put.servers]).toEqual([servers, [{ url: '/own' }]]);
  expect(document).not.toHaveProperty('servers');
});

it("OAS-23 an operation's security replaces its group's, which replaces the root's", async () => {
  const securitySchemes = {
    key: { type: 'apiKey', in: 'header', name: 'x-key' },
    basic: { type: 'http', scheme: 'basic' },
    oauth: {
      type: 'oauth2',
      flows: { clientCredentials: { tokenUrl: 'https://id.test/token', scopes: { read: 'R' } } },
    },
    oidc: { type: 'openIdConnect', openIdConnectUrl: 'https://id.test/.well-known/openid-configuration' },
    tls: { type: 'mutualTLS' },
  } as const;
  const own: any = [{ oauth: ['read'], tls: [] }, { oidc: [] }, {}];
  const endpoints = {
    get: { method: 'GET' },
    put: { method: 'PUT', openapi: { security: own } },
    post: { method: 'POST', openapi: { security: [] } },
  };
  const document = await valid(
    [
      contract('a', '/a', endpoints, { openapi: { security: [{ basic: [] }] } }),
      contract('b', '/b', { inherits: { method: 'GET' } }),
    ],
    { security: [{ key: [] }], components: { securitySchemes } },
  );
  expect(Object.values<any>(document.paths['/a']).map(({ security }) => security)).toEqual([[{ basic: [] }], own, []]);
  expect([document.paths['/b'].get.security, document.security]).toEqual([undefined, [{ key: [] }]]);
  expect(document.components.securitySchemes).toEqual(securitySchemes);
});

it('OAS-24 declared security, and a declared bearerAuth, are left as they are', async () => {
  const guarded = (openapi = {}) => contract('c', '/', { get: { method: 'GET', roles: ['a'], openapi } });
  const tls = { type: 'mutualTLS' } as const;
  const declared = await valid([guarded({ security: [{ tls: [] }] })], { components: { securitySchemes: { tls } } });
  expect([declared.paths['/'].get.security, declared.components.securitySchemes]).toEqual([[{ tls: [] }], { tls }]);
  const bearerAuth = { type: 'http', scheme: 'bearer' } as const;
  const { components } = await valid([guarded()], { components: { securitySchemes: { bearerAuth } } });
  expect(components.securitySchemes).toEqual({ bearerAuth });
});

it('OAS-31 a bare name expands into the section of its place, and any other reference is kept', () => {
  const name = { $ref: 'X' };
  const to = (section: string) => ({ $ref: `#/components/${section}/X` });
  const shape = (at: (section: string) => { $ref: string }) => ({
    parameters: [at('parameters'), { $ref: 'shared.yaml#/Page' }, { $ref: './Size' }, { $ref: '#Top' }],
    requestBody: at('requestBodies'),
    responses: {
      200: {
        description: 'OK',
        headers: { a: at('headers') },
        links: { a: at('links') },
        content: { 'text/plain': { schema: { items: at('schemas') }, examples: { a: at('examples') } } },
      },
      404: at('responses'),
    },
    callbacks: { a: at('callbacks'), b: { '{$url}': at('pathItems') } },
  });
  const logger = fakeLogger();
  const document = createDocument([contract('c', '/', { get: { method: 'GET', openapi: shape(() => name) } })], {
    webhooks: { a: name },
    components: { securitySchemes: { a: name } },
    logger,
  });
  expect(document.paths['/']?.get).toEqual({ operationId: 'get', ...shape(to) });
  expect(document.webhooks).toEqual({ a: to('pathItems') });
  expect(document.components?.securitySchemes).toEqual({ a: to('securitySchemes') });
  expect(logger.warn).toHaveBeenCalledWith(
    { ref: '#/components/links/X' },
    expect.stringContaining('points at nothing'),
  );
});

it('stores a named validator that only metadata uses, in the form of its direction', async () => {
  const document = await valid([
    contract('c', '/', {
      put: { method: 'PUT', openapi: { requestBody: { content: json(Book) }, responses: { 200: { body: Book } } } },
    }),
  ]);
  expect(document.paths['/'].put).toMatchObject({
    requestBody: { content: json(ref('BookInput')) },
    responses: { 200: { content: json(ref('Book')) } },
  });
});

it.each([
  [{ hiden: true }, 'no member "hiden"'],
  [{ parameters: [{ name: 'other' }] }, '"other" in "openapi.parameters"'],
  [{ parameters: [{ name: 'id' }] }, 'add "in"'],
  [{ parameters: [{ name: 'id', in: 'path', hidden: true }] }, 'A path needs its {id}'],
  [{ responses: { ok: {} } }, '"ok" is no status'],
])('refuses the metadata %j', (openapi: any, message) => {
  expect(() => createDocument([withMetadata(openapi)])).toThrow(message);
});
