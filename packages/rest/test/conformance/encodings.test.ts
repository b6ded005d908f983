import { contract, createHandler, implement, pathTo } from '@tenon/rest';
import express from 'express';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { call, FORM, listenWith, one, send, statusesOf, ways } from '../support.js';

const MULTIPART = 'multipart/form-data; boundary=edge';
const parts = (...all: [name: string, content: string, more?: string][]) =>
  `${all.map(([name, content, more = '']) => `--edge\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${content}\r\n`).join('')}--edge--\r\n`;
const pointersOf = ({ body }: any) => [...new Set(body.errors.map(({ pointer }: any) => pointer))];

const Size = z.object({ w: z.int(), h: z.int() });
const Values = z
  .object({
    filter: z.record(z.string(), z.int()),
    range: z
      .object({ from: z.int(), tags: z.array(z.string()) })
      .partial()
      .meta({ id: 'Range' }),
    created: z.union([z.int(), z.object({ gt: z.int() })]),
    expand: z.array(z.string()),
    piped: z.array(z.int()),
    spaced: z.array(z.string()),
    joined: Size,
    where: z.object({ and: z.array(Size) }),
    each: z.array(Size),
    page: z.int(),
  })
  .partial();
const encodings = {
  filter: { style: 'deepObject' },
  range: { style: 'deepObject' },
  created: { style: 'deepObject' },
  expand: { style: 'deepObject' },
  piped: { style: 'pipeDelimited' },
  spaced: { style: 'spaceDelimited' },
  joined: { explode: false },
  where: { contentType: 'application/json' },
  each: { contentType: 'application/json', explode: true },
} as const;
const sent: [string, string][] = [
  ['filter[a b]', '1'],
  ['filter[__proto__x]', '2'],
  ['range[from]', '3'],
  ['range[tags][0]', 'x'],
  ['range[tags][1]', 'y'],
  ['created', '4'],
  ['expand[0]', 'e'],
  ['piped', '5|6'],
  ['spaced', 'a b'],
  ['joined', 'w,7,h,8'],
  ['where', '{"and":[{"w":1,"h":2}]}'],
  ['each', '{"w":1,"h":1}'],
  ['each', '{"w":2,"h":2}'],
  ['page', '9'],
];
const pairs = String(new URLSearchParams(sent)).replaceAll('%2C7%2Ch%2C', ',7,h,');
const read = {
  filter: { 'a b': 1, __proto__x: 2 },
  range: { from: 3, tags: ['x', 'y'] },
  created: 4,
  expand: ['e'],
  piped: [5, 6],
  spaced: ['a', 'b'],
  joined: { w: 7, h: 8 },
  where: { and: [{ w: 1, h: 2 }] },
  each: [
    { w: 1, h: 1 },
    { w: 2, h: 2 },
  ],
  page: 9,
};
const form = one(
  { method: 'POST', consumes: [FORM, 'multipart/form-data'], body: Values, encoding: { body: encodings } },
  ({ body }) => body,
);

describe.each(ways)('%s', (_, start) => {
  it('RST-115 serves a path with trailingSlash with and without its slash, and pathTo keeps it', async () => {
    const endpoints = {
      list: { method: 'GET' },
      find: { method: 'GET', path: '/{id}' },
      below: { method: 'GET', path: '/below/{rest: .+}' },
      bare: { method: 'GET', path: '/bare/', trailingSlash: false },
    } as const;
    const Items = contract('items', '/items', endpoints, { trailingSlash: true });
    const echo = ({ params }: any) => params;
    const url = await start({ resources: [implement(Items, { list: echo, find: echo, below: echo, bare: echo })] });
    const paths = ['/items', '/items/', '/items/7', '/items/7/', '/items/below/a/b/'];
    const bodies = await Promise.all(paths.map(async (path) => (await call(url, path)).body));
    expect(bodies).toEqual([{}, {}, { id: '7' }, { id: '7' }, { rest: 'a/b' }]);
    expect([pathTo(Items, 'find', { id: 7 }), pathTo(Items, 'bare')]).toEqual(['/items/7/', '/items/bare']);
  });

  it('RST-116 reads each encoding from a query, a form and a multipart body', async () => {
    const query = one({ query: Values, encoding: { query: encodings } }, ({ query }) => query);
    const url = await start({ resources: [query, form] });
    expect((await call(url, `/?${pairs}`)).body).toEqual(read);
    expect((await call(url, '/', send(FORM, pairs))).body).toEqual(read);
    expect((await call(url, '/', send(MULTIPART, parts(...sent)))).body).toEqual(read);
    expect((await call(url, '/?created[gt]=1&piped=')).body).toEqual({ created: { gt: 1 }, piped: [] });
    const refused = await call(url, '/?filter[a]=x&range[a][b]=1&joined=w,1,h&where={&piped=1|x');
    expect([refused.status, pointersOf(refused)]).toEqual([
      400,
      expect.arrayContaining(['/filter/a', '/range', '/joined', '/where', '/piped/1']),
    ]);
    expect((await call(url, `/?where=${'['.repeat(500)}${']'.repeat(500)}`)).body.detail).toMatch(/nested deeper/);
  });

  it('RST-116 gives an exploded map the names that nothing else has, and splits a path at unescaped commas', async () => {
    const definition = {
      path: '/{ids}',
      params: z.object({ ids: z.array(z.string()) }),
      query: z.object({ others: z.record(z.string(), z.int()), size: Size.optional(), page: z.int().optional() }),
      encoding: { params: { ids: { style: 'simple' } }, query: { others: { explode: true }, size: { explode: true } } },
    } as const;
    const url = await start({ resources: [one(definition, ({ params, query }) => ({ ...params, ...query }))] });
    const all = { ids: ['a,b', 'c'], others: { x: 1 }, size: { w: 2, h: 3 }, page: 4 };
    expect((await call(url, '/a%2Cb,c?x=1&w=2&h=3&page=4')).body).toEqual(all);
    expect((await call(url, '/a')).body).toEqual({ ids: ['a'], others: {} });
  });

  it('RST-117 takes a form under a wildcard, and a 415 lists only what can be read', async () => {
    const taking = (path: string, consumes: string, body: z.ZodType) =>
      one({ method: 'POST', path, consumes: [consumes], body }, (input) => input.body);
    const nested = taking('/nested', '*/*', z.object({ size: Size }));
    const url = await start({
      resources: [taking('/any', '*/*', Size), taking('/parts', 'multipart/*', Size), nested],
    });
    const asParts = send(MULTIPART, parts(['w', '1'], ['h', '2']));
    const answers = [
      call(url, '/any', send(FORM, 'w=1&h=2')),
      call(url, '/any', asParts),
      call(url, '/parts', asParts),
    ];
    for (const answer of answers) expect((await answer).body).toEqual({ w: 1, h: 2 });
    const { status, headers } = await call(url, '/nested', send(FORM, 'size=1'));
    expect([status, headers.accept]).toEqual([415, 'application/json, multipart/form-data']);
  });

  it('RST-118 writes a FormData, or an object under a multipart type, as parts', async () => {
    const data = new FormData();
    data.append('na"me', 'é');
    const result = {
      id: 7,
      tags: ['a', 'b'],
      size: { w: 1 },
      none: null,
      scan: new File(['x'], 'a.png', { type: 'image/png' }),
    };
    const object = one({ path: '/object', produces: ['multipart/form-data'] }, () => result);
    const url = await start({ resources: [one({}, () => data), object] });
    const entriesAt = async (path: string) => {
      const { bytes, headers } = await call(url, path);
      const entries = [
        ...(await new Response(bytes, { headers: { 'content-type': headers['content-type'] } }).formData()),
      ];
      return Promise.all(
        entries.map(async ([name, value]: any) => [
          name,
          value.name ? [value.name, value.type, await value.text()] : value,
        ]),
      );
    };
    expect(await entriesAt('/')).toEqual([['na"me', 'é']]);
    expect(await entriesAt('/object')).toEqual([
      ['id', '7'],
      ['tags', 'a'],
      ['tags', 'b'],
      ['size', '{"w":1}'],
      ['scan', ['a.png', 'image/png', 'x']],
    ]);
  });

  it("RST-119 undoes a collected file's Content-Transfer-Encoding", async () => {
    const body = z.object({ files: z.array(z.file()) });
    const texts = ({ body }: any) => Promise.all(body.files.map((file: File) => file.text()));
    const url = await start({ resources: [one({ method: 'POST', consumes: ['multipart/form-data'], body }, texts)] });
    const as = (encoding: string) => `; filename="a"\r\nContent-Transfer-Encoding: ${encoding}`;
    const content = parts(
      ['files', 'w6l0\r\nw6k=', as('BASE64')],
      ['files', '=C3=A9t=\r\n=C3=A9', as('quoted-printable')],
      ['files', 'a=3D', as('binary')],
    );
    expect((await call(url, '/', send(MULTIPART, content))).body).toEqual(['été', 'été', 'a=3D']);
  });
});

it('RST-116 converts the members of an encoded value for a library without JSON Schema', async () => {
  const query = z3.object({
    filter: z3.record(z3.number()),
    size: z3.object({ w: z3.number() }),
    piped: z3.array(z3.number()),
  });
  const encoding = { query: { filter: encodings.filter, size: { explode: true }, piped: encodings.piped } };
  const url = await listenWith(createHandler({ resources: [one({ query, encoding }, (input) => input.query)] }));
  expect((await call(url, '/?filter[a]=1&w=2&piped=3|4')).body).toEqual({
    filter: { a: 1 },
    size: { w: 2 },
    piped: [3, 4],
  });
});

it('RST-116 decodes a form that Express has parsed, and counts joined items as fields', async () => {
  const handler = createHandler({ resources: [form], maxFields: 3 });
  const parsed = await listenWith(express().use(express.urlencoded()).use(handler));
  expect((await call(parsed, '/', send(FORM, 'piped=1|2&filter[a]=3'))).body).toEqual({
    piped: [1, 2],
    filter: { a: 3 },
  });
  const url = await listenWith(handler);
  expect(await statusesOf(['1|2|3', '1|2|3|4'].map((items) => call(url, '/', send(FORM, `piped=${items}`))))).toEqual([
    200, 413,
  ]);
});

it.each([
  [{ query: Size, encoding: { query: { depth: { style: 'deepObject' } } } }, /"encoding" names "depth"/],
  [{ encoding: { query: { depth: { style: 'deepObject' } } } }, /"encoding.query" needs a "query" schema/],
  [{ method: 'POST', body: Values, encoding: { body: encodings } }, /"encoding.body" is for the fields of a form/],
  [
    { query: z.object({ a: z.object({ size: Size }) }), encoding: { query: { a: { style: 'deepObject' } } } },
    /"size" is nested/,
  ],
] as const)('RST-116 refuses at start an encoding that can have no effect (%#)', (definition, reason) => {
  expect(() => createHandler({ resources: [one(definition, () => {})] })).toThrow(reason);
});
