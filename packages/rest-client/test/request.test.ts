import { Readable } from 'node:stream';
import { type ClientProvider, contract, createClient } from '@tenon/rest-client';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { answer, connect, registered, service, Things, TRANSPORTS } from './support.js';

const refused = { code: 'TENON_CLIENT_BAD_ARGUMENT' };

it('RC-4 a malformed endpoint is a build error, and all are listed', () => {
  const Bad = contract('bad', '/{tenant}', {
    methods: { method: 'GET POST' },
    uncovered: { method: 'GET', path: '/{id}', params: z.object({ id: z.int() }) },
    unused: { method: 'GET', params: z.object({ tenant: z.string(), id: z.int() }).meta({ id: 'Ids' }) },
    fine: { method: 'GET', params: z.object({ tenant: z.string() }) },
  });
  expect(() => createClient(Bad, { baseUrl: 'http://127.0.0.1' })).toThrow(
    /3 problems.*bad.methods: .*one HTTP method.*bad.uncovered: .*lacks "tenant".*bad.unused: .*lacks \{id\}/s,
  );
});

it.each([
  [{ baseUrl: undefined }, 'absolute http'],
  [{ baseUrl: [] }, 'absolute http'],
  [{ followRedirects: 'true' }, 'true or false'],
  [{ hostnameVerifier: 'name' }, 'a function'],
  [{ nested: { get: Things } }, 'does not have yet'],
  [{ providers: [() => {}] }, 'A provider is an object'],
  [{ providers: [{ onReqeust() {} }] }, 'one or more of these methods'],
  [{ providers: [{ onReqeust() {}, onResponse() {} }] }, '"onReqeust"'],
  [{ providers: [{ read() {} }] }, 'mediaTypes'],
  [{ providers: [{ provider: { toText() {} }, priority: '1' }] }, 'must be a number'],
  [{ baseUrl: 'localhost:8080' }, 'absolute http'],
  [{ baseUrl: 'http://me:secret@127.0.0.1' }, /^(?!.*secret).*no user, password/s],
  [{ readTimeout: -1 }, 'readTimeout'],
  [{ connectTimeout: true }, 'connectTimeout'],
  [{ maxResponseSize: 0 }, 'maxResponseSize'],
  [{ maxResponseSize: 'large' }, 'maxResponseSize'],
  [{ timeout: 5 }, 'not an option'],
  [{ headers: { authorization: undefined } }, 'has no value'],
  [{ interceptors: { fnid: [] } }, 'no endpoint'],
  [{ interceptors: { find: [() => {}] } }, 'no interceptor'],
])('refuses the options %j', (options: any, message) => {
  expect(() => createClient(Things, { baseUrl: 'http://127.0.0.1', ...options })).toThrow(message);
});

it.each(['', '/', '/api', '/api/'])('RC-7 RC-8 a slash stays in its segment under the base path %j', async (base) => {
  const { url, seen } = await service();
  await createClient(Things, { baseUrl: url + base }).find({ params: { id: 'a/b' } });
  await createClient(Things, { baseUrl: new URL(url + base) }).find({ params: { id: 'a/b' } });
  expect(seen.map(({ url }) => url)).toEqual(Array(2).fill(`${base.replace(/\/$/, '')}/things/a%2Fb`));
  await (await registered(Things, { 'things/mp-rest/url': url + base })).find({ params: { id: 'a/b' } });
  await createClient(Things, { baseUrl: url }).find({ params: { id: 'a/b' }, baseUrl: url + base });
  await createClient({ ...Things, client: { baseUrl: url + base } }).find({ params: { id: 'a/b' } });
  expect(seen.map(({ url }) => url)).toEqual(Array(5).fill(seen[0]!.url));
});

it('RC-7 a nested contract adds its path, and shares the settings, providers and pool of its parent', async () => {
  const mark = (name: string): ClientProvider => ({
    onRequest: ({ headers }) => void Object.assign(headers, { [name]: 'y' }),
  });
  const client = { headers: { a: 'parent', b: 'parent' }, providers: [mark('of-parent')] };
  const Shops = contract('shops', '/shops/{shop}', { show: { method: 'GET' } }, { client });
  const Books = contract(
    'books',
    '/books',
    { find: { method: 'GET', path: '/{id}', params: z.object({ id: z.int() }) } },
    { client: { headers: { b: 'child' }, providers: [mark('of-child')] } },
  );
  const { url, seen } = await service();
  const options = { baseUrl: url, queryParamStyle: 'ARRAY_PAIRS', providers: [mark('of-option')] } as const;
  const shops = createClient(Shops, { ...options, nested: { books: Books } });
  await shops.books.find({ params: { shop: 'x', id: 1 }, query: { k: [1] } });
  await shops.show({ params: { shop: 'x' } });
  expect(seen[0]).toMatchObject({
    url: '/shops/x/books/1?k[]=1',
    headers: { a: 'parent', b: 'child', 'of-parent': 'y', 'of-option': 'y', 'of-child': 'y' },
  });
  expect(seen[1]!.headers).not.toHaveProperty('of-child');
  await shops.close();
  await expect(shops.books.find({ params: { shop: 'x', id: 1 } })).rejects.toMatchObject({
    code: 'TENON_CLIENT_CLOSED',
  });
});

it.each([
  [-1.5, '-1.5'],
  [false, 'false'],
  [10n ** 20n, '100000000000000000000'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [new URL('urn:converted'), 'converted'],
  [true, 'yes'],
])('RC-11 %s becomes %s in the path, the query, a header, a cookie and a form', async (value: any, text) => {
  const Form = contract('c', '/{v}', { go: { method: 'POST', consumes: ['application/x-www-form-urlencoded'] } });
  const providers: ClientProvider[] = [
    { toText: (item) => (item instanceof URL ? item.pathname : undefined) },
    { toText: (item) => (item === true ? 'yes' : undefined) },
  ];
  const { client, seen } = await connect(Form, undefined, { providers });
  const values = { v: value };
  await client.go({ params: values, query: values, headers: values, cookies: { v: value, w: 'x; y=%' }, body: values });
  const encoded = encodeURIComponent(text);
  expect(seen[0]).toMatchObject({
    url: `/${encoded}?v=${encoded}`,
    lines: { v: [text], cookie: [`v=${text}; w=x%3B%20y=%25`] },
    body: `v=${encoded}`,
  });
});

const Uploads = contract('uploads', '/', { send: { method: 'POST', consumes: ['multipart/form-data'] } });

it('RC-14 a list of parts is sent in order under a new boundary, and can be read back', async () => {
  const { client, seen } = await connect(Uploads, (response) => {
    const { headers, body } = seen.at(-1)!;
    response.writeHead(200, { 'content-type': headers['content-type'] }).end(body);
  });
  const body = [
    { name: 'a', content: 'ü\r\n--' },
    { name: 'b', content: Buffer.from('{}'), filename: 'ä.json', type: 'application/json', headers: { 'X-Id': '7' } },
    { name: 'a', content: '' },
  ];
  expect(await client.send({ body })).toEqual([
    { name: 'a', content: Buffer.from('ü\r\n--'), type: 'text/plain', headers: {} },
    { name: 'b', content: Buffer.from('{}'), filename: 'ä.json', type: 'application/json', headers: { 'x-id': '7' } },
    { name: 'a', content: Buffer.alloc(0), type: 'text/plain', headers: {} },
  ]);
  await client.send({ body });
  const [first, second] = seen.map(({ headers }) => headers['content-type']);
  expect(first).toMatch(/^multipart\/form-data; boundary=[\w-]{30,70}$/);
  expect(first).not.toBe(second);
});

it.each([
  ['multipart/form-data', '--b--'],
  ['multipart/form-data; boundary=b', 'no parts'],
  ['multipart/form-data; boundary=b', '--b\r\ncontent-disposition: form-data; name="a"\r\n\r\ncut short'],
])('refuses a broken multipart response (%#)', async (type, body) => {
  const { client } = await connect(Things, answer(200, body, { 'content-type': type }));
  await expect(client.get()).rejects.toMatchObject({ code: 'TENON_CLIENT_BAD_RESPONSE' });
});

describe.each(TRANSPORTS)('over $name', ({ connect, createClient }) => {
  it('refuses an endpoint whose name the client needs itself', () => {
    const Doors = contract('doors', '/', { close: { method: 'POST' } });
    expect(() => createClient(Doors, { baseUrl: 'http://127.0.0.1' })).toThrow('called "close"');
  });

  it('RC-8 a path value cannot alter the route', async () => {
    const { client, seen } = await connect(Things);
    for (const id of [undefined, '', '.', '..']) {
      await expect(client.find({ params: { id: id as any } })).rejects.toMatchObject(refused);
    }
    await client.find({ params: { id: '/?#% \\ü' } });
    await client.find({ params: { id: '%2e%2e' } });
    expect(seen.map(({ url }) => url)).toEqual(['/things/%2F%3F%23%25%20%5C%C3%BC', '/things/%252e%252e']);
  });

  it.each([
    [undefined, 'k=b&k=a'],
    ['MULTI_PAIRS', 'k=b&k=a'],
    ['COMMA_SEPARATED', 'k=b,a'],
    ['ARRAY_PAIRS', 'k[]=b&k[]=a'],
  ] as const)('RC-9 the style %s writes %s', async (queryParamStyle, query) => {
    const { client, seen, url } = await connect(Things, undefined, { queryParamStyle });
    await client.get({ query: { k: ['b', 'a'] } });
    expect(seen[0]!.url).toBe(`/things?${query}`);
    expect(() => createClient(Things, { baseUrl: url, queryParamStyle: 'PIPES' as any })).toThrow('one of MULTI_PAIRS');
  });

  it('RC-10 the query is encoded, and absent values are left out', async () => {
    const { client, seen } = await connect(Things, undefined, { queryParamStyle: 'ARRAY_PAIRS' });
    await client.get({ query: { 'ä b': 'x, y&ü', a: undefined, b: null, c: [], empty: '', one: [1] } });
    expect(seen[0]!.url).toBe('/things?%C3%A4%20b=x%2C%20y%26%C3%BC&empty=&one[]=1');
  });

  it('RC-12 the media types come from the endpoint, the contract or the default', async () => {
    const Files = contract(
      'files',
      '/',
      { shared: { method: 'PUT' }, own: { method: 'PUT', consumes: ['text/html'], produces: ['image/png', 'a/b'] } },
      { consumes: ['text/csv'], produces: ['text/plain'] },
    );
    const { client, seen, url } = await connect(Files);
    await client.shared({ body: 'x' });
    await client.own({ body: 'x' });
    await client.own();
    await createClient(Things, { baseUrl: url }).post({ body: 'x' });
    const Typed = contract('typed', '/', { get: { method: 'GET', response: z.unknown() } });
    await createClient(Typed, { baseUrl: url }).get();
    expect(seen.map(({ headers }) => [headers['content-type'], headers.accept])).toEqual([
      ['text/csv', 'text/plain'],
      ['text/html', 'image/png, a/b'],
      [undefined, 'image/png, a/b'],
      ['application/json', 'application/json, */*;q=0.8'],
      [undefined, 'application/json'],
    ]);
  });

  it.each([
    ['application/json', { a: ['ü'] }, '{"a":["ü"]}'],
    ['application/merge-patch+json', 'text', '"text"'],
    ['application/x-www-form-urlencoded', { a: [1, 2], b: 'x&y' }, 'a=1&a=2&b=x%26y'],
    ['application/json', Buffer.from('{ }'), '{ }'],
    ['application/json', Readable.from(['[1,', ' 2]']), '[1, 2]'],
    ['image/png', new Blob(['ab']).stream(), 'ab'],
    ['text/csv', 'a,b', 'a,b'],
    ['text/plain', 1.5, '1.5'],
    ['text/plain', false, 'false'],
  ])('RC-13 a body is written as %s (%#)', async (type, body, sent) => {
    const { client, seen } = await connect(contract('c', '/', { put: { method: 'PUT', consumes: [type] } }));
    await client.put({ body });
    expect(seen[0]!.body).toBe(sent);
  });

  it.each(['\ufeffa', 'a\ud800'])('RC-13 the string %j would not arrive as it is, and is refused', async (body) => {
    const { client, seen } = await connect(Things);
    await expect(client.post({ body, headers: { 'content-type': 'text/csv' } })).rejects.toMatchObject(refused);
    expect(seen).toEqual([]);
  });

  it('refuses to send a stream a second time', async () => {
    const { client, seen } = await connect(Things);
    const body = Readable.from(['[]']);
    await client.post({ body });
    await expect(client.post({ body })).rejects.toMatchObject(refused);
    expect(seen).toHaveLength(1);
  });

  it.each([
    { headers: { a: 'x\r\ny: z' } },
    { headers: { 'a b': 'x' } },
    { headers: new Headers({ a: 'x' }) },
    { headers: { 'transfer-encoding': 'chunked' } },
    { query: { a: { nested: 1 } } },
    { query: { a: Number.NaN } },
    { query: { a: '\ud800' } },
    { headers: { a: ' padded' } },
    { headers: { ['__proto__']: 'x' } },
    { cookies: { 'a=b': 'x' } },
    { baseUrl: 'ftp://127.0.0.1' },
    { body: { a: 1n } },
    { body: { a: Number.NaN } },
    { body: { a: new Set([1]) } },
    { body: { a: new Date(Number.NaN) } },
    { body: [undefined] },
    { body: '\ud800', headers: { 'content-type': 'text/plain' } },
    { body: {}, headers: { 'content-type': 'text/csv' } },
    { body: [{ name: 'a', content: 1 }], headers: { 'content-type': 'multipart/form-data' } },
    { body: [{ name: 'a', content: '', type: 'a\r\nb: c' }], headers: { 'content-type': 'multipart/form-data' } },
    { body: new Map([[1, 2]]) },
    { signal: new AbortController() },
    { name: 'a body without its wrapper' },
    7,
  ])('rejects a bad argument, and sends nothing (%#)', async (input: any) => {
    const { client, seen } = await connect(Things);
    await expect(client.post(input)).rejects.toMatchObject(refused);
    expect(seen).toEqual([]);
  });

  it.each([
    ['', 'a', 'b', '/a/b'],
    ['/', '/a/', '/b/', '/a/b'],
    ['/api/v1//', '//a', 'b', '/api/v1/a/b'],
    ['/api', '/', '/', '/api'],
    ['', '', '', '/'],
    ['', '/bücher', '/a b?', '/b%C3%BCcher/a%20b%3F'],
  ])('RC-7 the base path %j, %j and %j are joined as %s', async (base, shared, path, target) => {
    const { url, seen } = await service();
    await createClient(contract('c', shared, { go: { method: 'PROPFIND', path } }), { baseUrl: url + base }).go();
    expect(seen).toMatchObject([{ method: 'PROPFIND', url: target }]);
  });

  it('writes the lists that an endpoint names in commaSeparated with commas, whatever the style', async () => {
    const { client, seen } = await connect(contract('c', '/', { go: { method: 'GET', commaSeparated: ['a'] } }));
    await client.go({ query: { a: ['x,y', 2], b: [1, 2] } });
    expect(seen[0]!.url).toBe('/?a=x%2Cy,2&b=1&b=2');
  });

  it("sends an object or a FormData as parts that Node's own parser reads", async () => {
    const { client, seen } = await connect(Uploads);
    const file = new File(['text'], 'a"b\r\n.txt', { type: 'text/markdown' });
    const form = new FormData();
    form.append('file', file);
    await client.send({ body: { tags: ['x', 2], data: { a: 1 }, none: undefined, file } });
    await client.send({ body: form });
    const [object, whole] = await Promise.all(
      seen.map(({ body, headers }) => new Response(body, { headers }).formData()),
    );
    expect([...object!].slice(0, 3).flat()).toEqual(['tags', 'x', 'tags', '2', 'data', '{"a":1}']);
    for (const received of [object!.get('file'), whole!.get('file')] as File[]) {
      expect([received.name, received.type, await received.text()]).toEqual([file.name, file.type, 'text']);
    }
  });

  it.each([
    [{ client: { row: true } }, {}, '"row" is not an option'],
    [{}, { client: { url: 'x' } }, '"url" is not an option'],
    [{ client: { raw: true, stream: true } }, {}, 'both "raw" and "stream"'],
    [{}, { produces: ['text/event-stream'] }, 'on the endpoint itself'],
  ])('refuses an endpoint with %j in a contract with %j', (endpoint: any, options: any, message) => {
    const Bad = contract('bad', '/', { go: { method: 'GET', ...endpoint } }, options);
    expect(() => createClient(Bad, { baseUrl: 'http://127.0.0.1' })).toThrow(message);
  });
});
