import { contract } from '@tenon/core';
import { type LoadDocumentOptions, loadDocument } from '@tenon/openapi';
import { expect, it, onTestFinished, vi } from 'vitest';
import { stringify } from 'yaml';
import { z } from 'zod';
import { Books, fakeLogger, json, loaded, ref, resources } from './support.js';

const filed = (content: string | Buffer | object) =>
  resources({
    'META-INF/openapi.yaml': typeof content === 'string' || Buffer.isBuffer(content) ? content : stringify(content),
  });

const fail = () => {
  throw new Error('out of ink');
};

it('OAS-1 each step overrides those before it: reader, file, endpoints, configured servers, filter', async () => {
  const servers = (url: string) => [{ url }];
  const operation = (url: string) => ({ paths: { '/': { get: { servers: servers(url) } } } });
  const winnerAmong = async (steps: number) => {
    const openapi = steps > 2 ? { servers: servers('endpoint') } : {};
    const { paths } = await loaded([contract('c', '/', { get: { method: 'GET', openapi } })], {
      reader: () => operation('reader'),
      settings: {
        ...(steps > 1 && filed(operation('file'))),
        ...(steps > 3 && { 'mp.openapi.servers.operation.get': 'configured' }),
      },
      filter: steps > 4 ? { server: ({ url }) => ({ url: `filtered ${url}` }) } : undefined,
    });
    return paths['/'].get.servers[0].url;
  };
  expect(await Promise.all([1, 2, 3, 4, 5].map(winnerAmong))).toEqual([
    'reader',
    'file',
    'endpoint',
    'configured',
    'filtered configured',
  ]);
});

it('OAS-2 objects, parameters and root tags combine, and other lists, scalars and schemas are replaced', async () => {
  const document = await loaded([contract('c', '/', { get: { method: 'GET', query: z.object({ q: z.int() }) } })], {
    reader: () => ({
      info: { title: 'Reader', contact: { name: 'Team' } },
      servers: [{ url: '/a' }, { url: '/b' }],
      tags: [{ name: 'a', description: 'A' }, { name: 'b' }],
      components: { schemas: { S: { type: 'string', minLength: 1 } } },
    }),
    settings: filed(`
info: { title: File, contact: { url: 'https://team.test' } }
servers: [{ url: /c }]
tags: [{ name: c }, { name: a, x-order: 1 }]
components: { schemas: { S: { type: integer } } }
paths:
  /:
    get:
      parameters:
        - { name: q, in: header, schema: { type: string } }
        - { name: q, in: query, description: Kept, schema: { type: string, maxLength: 3 } }
`),
  });
  expect(document.info).toEqual({ title: 'File', version: '1.0', contact: { name: 'Team', url: 'https://team.test' } });
  expect(document.servers).toEqual([{ url: '/c' }]);
  expect(document.tags).toEqual([{ name: 'a', description: 'A', 'x-order': 1 }, { name: 'b' }, { name: 'c' }]);
  expect(document.components.schemas.S).toEqual({ type: 'integer' });
  expect(document.paths['/'].get.parameters).toEqual([
    { name: 'q', in: 'header', schema: { type: 'string' } },
    { name: 'q', in: 'query', description: 'Kept', required: true, schema: { type: 'integer' } },
  ]);
});

it('OAS-2 a generated default gives way to what an earlier source spelled out', async () => {
  const get = {
    operationId: 'mine',
    parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
    responses: {
      200: { description: 'Mine' },
      401: { $ref: '#/components/responses/Denied' },
      403: { description: 'No', content: json({ type: 'string' }) },
    },
    security: [{ tls: [] }],
  };
  const components = {
    responses: { Denied: { description: 'Denied' } },
    securitySchemes: { tls: { type: 'mutualTLS' } },
  };
  const document = await loaded([contract('c', '/{id}', { get: { method: 'GET', roles: ['a'] } })], {
    settings: filed({ paths: { '/{id}': { get } }, components }),
  });
  expect(document.paths['/{id}'].get).toEqual(get);
});

it('OAS-2 a parameter behind a reference is matched by its target', async () => {
  const $ref = '#/components/parameters/Page';
  const { paths } = await loaded([contract('c', '/', { get: { method: 'GET', query: z.object({ page: z.int() }) } })], {
    reader: () => ({
      paths: { '/': { get: { parameters: [{ $ref }] } } },
      components: { parameters: { Page: { name: 'page', in: 'query', schema: {} } } },
    }),
  });
  expect(paths['/'].get.parameters).toEqual([
    { name: 'page', in: 'query', required: true, schema: { type: 'integer' } },
  ]);
});

it('OAS-3 the result always has a version, a title and paths', async () => {
  const least = { openapi: '3.1.0', info: { title: 'Generated API', version: '1.0' }, paths: {} };
  const components = { schemas: { S: { type: 'string' } } };
  const webhooks = { sold: { post: {} } };
  expect(await loaded([], { reader: () => ({ components }) })).toEqual({ ...least, components });
  expect(await loaded([], { settings: filed({ webhooks }) })).toEqual({ ...least, webhooks });
  expect(await loaded([], { settings: filed('openapi: 3.1.1\npaths:') })).toEqual({ ...least, openapi: '3.1.1' });
  expect(await loaded([Books], { filter: { document: () => ({}) as any } })).toEqual(least);
});

it('OAS-4 the reader, given in code or by name, is called once and its result is not changed', async () => {
  const model = { info: { title: 'Read' }, paths: { '/books': { get: { summary: 'Read' } } } };
  const before = structuredClone(model);
  const reader = vi.fn(async () => model);
  const filter = { operation: (operation: any) => void Object.assign(operation, { summary: 'Changed' }) };
  const byName = { reader: fail, readers: { mine: reader }, settings: { 'mp.openapi.model.reader': 'mine' } };
  for (const options of [{ reader }, byName]) {
    reader.mockClear();
    expect((await loaded([Books], { ...options, filter })).info.title).toBe('Read');
    expect([reader.mock.calls, model]).toEqual([[[]], before]);
  }
});

it('OAS-5 the first static file is used, with a warning if there are more, and a path in code beats them', async () => {
  const names = ['META-INF/openapi.yaml', 'META-INF/openapi.yml', 'META-INF/openapi.json'];
  const having = (list: string[]) =>
    resources(Object.fromEntries(list.map((name) => [name, JSON.stringify({ info: { title: name } })])));
  for (const first of [0, 1, 2, 3]) {
    const logger = fakeLogger();
    const { info } = await loaded([], { settings: having(names.slice(first)), logger });
    expect([info.title, logger.warn.mock.calls.length]).toEqual([names[first] ?? 'Generated API', first < 2 ? 1 : 0]);
  }
  expect((await loaded([], { file: 'api.json', settings: having([...names, 'api.json']) })).info.title).toBe(
    'api.json',
  );
});

it('reads a file as editors save it, and a version as it was typed', async () => {
  const text = '\ufeffinfo:\r\n  title: Café\r\n  version: 1.10\r\n';
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
    expect((await loaded([], { settings: filed(bytes) })).info).toEqual({ title: 'Café', version: '1.10' });
  }
});

it('OAS-6 what the reader or the file holds survives, with its references', async () => {
  const response = {
    description: 'OK',
    links: { self: { operationRef: '#/paths/~1old/get' } },
    content: { 'text/csv': { schema: { $ref: 'schemas/row.json' }, examples: { one: { value: { nullable: true } } } } },
  };
  const callbacks = { done: { '{$url}': { post: { responses: { 200: { $ref: 'shared.yaml#/Ok' } } } } } };
  const held = {
    jsonSchemaDialect: 'https://dialect.test/base',
    'x-owner': { constructor: null },
    paths: { '/old': { get: { responses: { 200: response }, callbacks } }, 'x-note': 'kept' },
    webhooks: { sold: { $ref: '#/components/pathItems/Sold' } },
    components: {
      pathItems: { Sold: { post: {} } },
      schemas: { Odd: { $schema: 'https://dialect.test/odd', nullable: 'maybe', hidden: true, $ref: 'Bare' } },
    },
  } as any;
  const fetched = vi.spyOn(globalThis, 'fetch');
  for (const options of [{ reader: () => held }, { settings: filed(held) }]) {
    const document = await loadDocument([Books], options);
    expect(document).toMatchObject(held);
    expect(document.paths['/books']).toHaveProperty('get');
  }
  expect(fetched).not.toHaveBeenCalled();
  fetched.mockRestore();
});

it.each<[string, () => LoadDocumentOptions, RegExp]>([
  ['broken YAML', () => ({ settings: filed('a: 1\nb: [') }), /openapi\.yaml: It cannot be read: .*line 2/],
  [
    'broken JSON',
    () => ({ settings: resources({ 'META-INF/openapi.json': '{' }) }),
    /openapi\.json: It cannot be read/,
  ],
  ['a code page', () => ({ settings: filed(Buffer.from('a: é', 'latin1')) }), /Save it as UTF-8/],
  ['an endless anchor', () => ({ settings: filed('a: &a { b: *a }') }), /It cannot be read/],
  ['a list', () => ({ settings: filed('- a') }), /must give an object/],
  ['a malformed member', () => ({ settings: filed('tags: a') }), /"tags" must be a list/],
  ['a missing file', () => ({ file: 'none.yaml', settings: resources({}) }), /none\.yaml: .*ENOENT/],
  ['Swagger 2', () => ({ settings: filed('swagger: "2.0"') }), /version "2.0"/],
  ['OpenAPI 3.2', () => ({ settings: filed('openapi: 3.2.0') }), /version "3.2.0"/],
  ['an unknown reader', () => ({ settings: { 'mp.openapi.model.reader': 'toString' } }), /reader: "toString" is not/],
  ['an unknown filter', () => ({ filters: { a: {} }, settings: { 'mp.openapi.filter': 'b' } }), /"b" is not .*has: a/],
  ['a reader that throws', () => ({ reader: async () => fail() }), /model reader: out of ink/],
  ['a filter that throws', () => ({ filter: { operation: fail } }), /filter: Its "operation" hook threw: out of ink/],
  ['an async hook', () => ({ filter: { document: async () => fail() } as any }), /cannot be asynchronous/],
  ['a misspelt hook', () => ({ filter: { operations: fail } as any }), /"operations" is not an option.*pathItem/],
])('OAS-7 %s is an error that names the cause', async (_, options, message) => {
  await expect(loadDocument([Books], options())).rejects.toThrow(message);
});

it('OAS-7 a file of version 3.0 is upgraded', async () => {
  const schemas = {
    A: { type: 'string', enum: ['a'], nullable: true },
    B: { type: 'number', minimum: 1, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false, nullable: false },
    C: { properties: { nullable: { allOf: [ref('B')], nullable: true } } },
  };
  const document = await loaded([], { settings: filed({ openapi: '3.0.3', components: { schemas } }) });
  expect(document.openapi).toBe('3.1.0');
  expect(document.components.schemas).toEqual({
    A: { type: ['string', 'null'], enum: ['a', null] },
    B: { type: 'number', exclusiveMinimum: 1, maximum: 2 },
    C: { properties: { nullable: { anyOf: [{ allOf: [ref('B')] }, { type: 'null' }] } } },
  });
});

it('OAS-8 without scanning, the endpoints add nothing and all other sources still apply', async () => {
  const Tagged = contract('c', '/', { get: { method: 'GET', tags: ['a'] } });
  const document = await loaded([Books, Tagged], {
    reader: () => ({ 'x-reader': 1 }),
    filter: { document: (whole) => ({ ...whole, 'x-filter': 1 }) },
    settings: { ...filed('x-file: 1'), 'mp.openapi.scan.disable': true, 'mp.openapi.servers': '/a' },
  });
  expect(document).toEqual({
    ...(await loaded([])),
    servers: [{ url: '/a' }],
    'x-reader': 1,
    'x-file': 1,
    'x-filter': 1,
  });
});

it.each([
  [{}, 'a.X a.b.Y a.b.c.Z ab.X'],
  [{ classes: 'a.X, a.b' }, 'a.X'],
  [{ packages: 'a' }, 'a.X a.b.Y a.b.c.Z'],
  [{ 'exclude.packages': 'a' }, 'ab.X'],
  [{ 'exclude.classes': 'a.X' }, 'a.b.Y a.b.c.Z ab.X'],
  [{ classes: 'a.X, ab.X', 'exclude.classes': 'a.X' }, 'ab.X'],
  [{ classes: 'a.b.Y', 'exclude.packages': 'a.b' }, 'a.b.Y'],
  [{ packages: 'a, a.b.c', 'exclude.packages': 'a.b' }, 'a.X a.b.c.Z'],
  [{ packages: 'a.b, ab', 'exclude.packages': 'a.b' }, 'ab.X'],
])('OAS-9 scanning with %j describes %s', async (keys, expected) => {
  const groups = ['a.X', 'a.b.Y', 'a.b.c.Z', 'ab.X'].map((name) => contract(name, name, { get: { method: 'GET' } }));
  const settings = Object.fromEntries(Object.entries(keys).map(([key, value]) => [`mp.openapi.scan.${key}`, value]));
  expect(
    Object.keys((await loaded(groups, { settings })).paths)
      .join(' ')
      .replaceAll('/', ''),
  ).toBe(expected);
});

it('OAS-33 OAS-34 each level of configured servers replaces its own and leaves the others', async () => {
  const old = [{ url: '/old' }];
  const reader = () => ({ servers: old, paths: { '/books/{id}': { servers: old, get: { servers: old } } } });
  const levels = async (settings: Record<string, string>) => {
    const { servers, paths } = await loaded([Books], { reader, settings });
    expect(JSON.stringify(paths['/books'])).not.toContain('servers');
    const lists = [servers, paths['/books/{id}'].servers, paths['/books/{id}'].get.servers];
    return lists.map((list) => list.map(({ url }: any) => url).join());
  };
  expect(await levels({ 'mp.openapi.servers': '/b, /a' })).toEqual(['/b,/a', '/old', '/old']);
  expect(await levels({ 'mp.openapi.servers.path./books/{id}': '/b, /a' })).toEqual(['/old', '/b,/a', '/old']);
  expect(await levels({ 'mp.openapi.servers.operation.find': '/b, /a' })).toEqual(['/old', '/old', '/b,/a']);
  const settings = { 'mp.openapi.servers.path.books': '/a', 'mp.openapi.servers.operation.none': '/a' };
  expect(await loaded([Books], { settings })).toEqual(await loaded([Books]));
});

it.each(['LOG_STREAM', 'LOG_TOKENS'])('prints nothing of a static file if the environment has %s', async (name) => {
  vi.stubEnv(name, '1');
  const printers = [vi.spyOn(console, 'log'), vi.spyOn(console, 'dir')];
  onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());
  expect((await loaded([], { settings: filed('info: { title: File }') })).info.title).toBe('File');
  for (const printer of printers) expect(printer).not.toHaveBeenCalled();
});
