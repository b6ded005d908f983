import { Readable } from 'node:stream';
import { contract, GET, implement, Path, respond } from '@tenon/rest';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { call, callUnfinished, one, statusesOf, ways } from '../support.js';

/** One resource for each template, which answers with the template and its variables. */
const echoes = (...paths: string[]) =>
  paths.map((path) =>
    implement(contract(path, path, { get: { method: 'GET' } }), { get: ({ params }) => [path, params] }),
  );

describe.each(ways)('%s', (way, start) => {
  it('RST-2 a variable takes as little as it can of a segment, or what its expression says', async () => {
    const deep = '/r/{year: (\\d{2}){2}}/{rest: .+}/{last}';
    const url = await start({ resources: echoes('/f/{name}.{ext}', '/v{n}x', deep) });
    expect((await call(url, '/f/a.tar.gz')).body[1]).toEqual({ name: 'a', ext: 'tar.gz' });
    expect((await call(url, '/vxx')).body[1]).toEqual({ n: 'x' });
    expect((await call(url, '/r/2024/a/b/c')).body[1]).toEqual({ year: '2024', rest: 'a/b', last: 'c' });
    for (const path of ['/f/.gz', '/f/a.', '/f/a/b.c', '/vx', '/r/24/a/b']) {
      expect((await call(url, path)).status).toBe(404);
    }
  });

  it('RST-2 does not try every way to split a segment before an expression refuses the path', async () => {
    const url = await start({ resources: echoes('/s/{a}-{b}-{c}-{d}/{n: \\d+}') });
    expect((await call(url, '/s/1-2-3-4-5/6')).body[1]).toEqual({ a: '1', b: '2', c: '3', d: '4-5', n: '6' });
    expect((await call(url, `/s/${'-'.repeat(8000)}/x`)).status).toBe(404);
  });

  it('RST-3 the most specific whole template wins, in whatever order they were registered', async () => {
    const pairs = [
      ['/a/new', '/a/new', '/a/{id}'],
      ['/b/12', '/b/{x}{y}', '/b/{x}'],
      ['/c/7', '/c/{x: \\d+}', '/c/{x}'],
      ['/d/e', '/d/{x}', '/{x}/e'],
      ['/f/longer', '/{x}/longer', '/f/{x}'],
    ] as const;
    const templates = pairs.flatMap(([, ...both]) => both);
    for (const order of [templates, templates.toReversed()]) {
      const url = await start({ resources: echoes(...order, '/t/{x: \\d+}', '/t/{x: \\w+}') });
      for (const [path, winner] of pairs) expect((await call(url, path)).body[0]).toBe(winner);
      expect((await call(url, '/t/1')).body[0]).toBe('/t/{x: \\d+}');
    }
  });

  it('RST-4 refuses dot segments and fragments, and compares literal text in its encoded form', async () => {
    const url = await start({ resources: echoes('/files/{path: .+}', '/café', '/admin') });
    for (const path of ['/files/../admin', '/files/%2e%2E/a', '/files/./a', '/files/a/..', '/files/a#/b']) {
      // The URL of a Request has lost them before Tenon sees it.
      if (way !== 'http.fetch') expect((await call(url, path)).status).toBe(400);
    }
    for (const path of ['/caf%C3%A9', '/caf%c3%a9', '/files/..a', '/files/a%23'])
      expect((await call(url, path)).status).toBe(200);
    for (const path of ['/%61dmin', '/Admin', '//admin', '/admin//']) expect((await call(url, path)).status).toBe(404);
  });

  it('RST-1 joins the base, contract and endpoint paths, and tolerates only one trailing slash', async () => {
    @Path('shelves//')
    class Shelves {
      @GET('//top/') top() {
        return 'top';
      }
    }
    const url = await start({ resources: [Shelves, ...echoes('/', 'a/{x}/')], basePath: 'v1/' });
    const found = ['/v1/shelves/top', '/v1/shelves/top/', '/v1/shelves/top?a=/b', '/v1', '/v1/', '/v1/a/1'];
    expect(await statusesOf(found.map((path) => call(url, path)))).toEqual(found.map(() => 200));
    const lost = ['/shelves/top', '/v1/Shelves/top', '/v1/shelves/top//', '/v1//shelves/top', '/v1/shelves//top'];
    expect(await statusesOf(lost.map((path) => call(url, path)))).toEqual(lost.map(() => 404));
  });

  it('RST-5 decodes variables once, after matching, unless the endpoint wants them encoded', async () => {
    const raw = one({ path: '/raw/{x}/{y}', server: { encoded: true } }, ({ params, query }) => [params, query]);
    const url = await start({ resources: [...echoes('/a/{x}'), raw] });
    expect((await call(url, '/a/b%2Fc+%2541%C3%A9')).body[1]).toEqual({ x: 'b/c+%41é' });
    expect(await statusesOf(['/a/%FF', '/a/%2', '/a/%zz', '/raw/%FF/a'].map((path) => call(url, path)))).toEqual([
      400, 400, 400, 400,
    ]);
    expect((await call(url, '/raw/a%2f/a%2F?q=%41+b')).body).toEqual([{ x: 'a%2f', y: 'a%2F' }, { q: '%41+b' }]);
  });

  it('RST-7 selection fails with 404, 405, 415 and 406 in that order, before any body or handler', async () => {
    const handler = vi.fn();
    const types = { method: 'POST', consumes: ['text/csv'], produces: ['text/csv'] };
    const resources = [
      one({ ...types, path: '/n/{id}' }, handler),
      one({ path: '/n/all' }, handler),
      one({ method: 'POST', path: '/{a}/{b}' }, handler),
    ];
    const url = await start({ resources });
    const wrong = { 'content-type': 'text/plain', accept: 'text/html' };
    const answers = [
      call(url, '/n', { method: 'POST', headers: wrong }),
      callUnfinished(url, '/n/all', wrong),
      callUnfinished(url, '/n/1', wrong),
      callUnfinished(url, '/n/1', { ...wrong, 'content-type': 'text/csv' }),
    ];
    expect(await statusesOf(answers)).toEqual([404, 405, 415, 406]);
    expect(handler).not.toHaveBeenCalled();
  });

  it('RST-8 another method gives 405 with Allow, and OPTIONS gives 204 with it', async () => {
    const Things = contract('things', '/things', { put: { method: 'PUT' }, get: { method: 'GET' } });
    const url = await start({ resources: [implement(Things, { get: () => 1, put: () => 2 })] });
    const headers = { allow: 'GET, HEAD, OPTIONS, PUT' };
    expect(await call(url, '/things', { method: 'POST' })).toMatchObject({ status: 405, headers });
    expect(await call(url, '/things', { method: 'OPTIONS' })).toMatchObject({ status: 204, headers });
    expect(await statusesOf(['POST', 'OPTIONS'].map((method) => call(url, '/other', { method })))).toEqual([404, 404]);
  });

  it('RST-9 HEAD gives the status and headers of GET, and cancels a stream unread', async () => {
    const read = vi.fn();
    const stream = new Readable({ read });
    const cancel = vi.fn();
    const resources = [
      one({ path: '/text' }, () => respond(203, 'é', { 'x-a': '1' })),
      one({ path: '/node' }, () => stream),
      one({ path: '/web' }, () => new ReadableStream({ pull: read, cancel }, { highWaterMark: 0 })),
      one({ path: '/own' }, read),
      one({ path: '/own', method: 'HEAD' }, () => respond(200, undefined, { 'content-length': '7' })),
    ];
    const url = await start({ resources });
    const head = (path: string) => call(url, path, { method: 'HEAD' });
    const { date: _, ...headers } = (await call(url, '/text')).headers;
    expect(headers).toMatchObject({ 'content-length': '2', 'x-a': '1' });
    expect(await head('/text')).toMatchObject({ status: 203, headers, body: '' });
    expect(await statusesOf([head('/node'), head('/web')])).toEqual([200, 200]);
    expect((await head('/own')).headers['content-length']).toBe('7');
    await expect.poll(() => [stream.destroyed, cancel.mock.calls.length]).toEqual([true, 1]);
    expect(read).not.toHaveBeenCalled();
  });

  it('RST-6 lists every fault of the definitions in one error', async () => {
    const get = { method: 'GET' };
    const endpoints: any = {
      malformed: { ...get, path: '/{a' },
      twice: { ...get, path: '/{a}/{a}' },
      pattern: { ...get, path: '/{a: (}' },
      params: { ...get, path: '/p/{a}', params: z.object({ b: z.string() }) },
      first: { ...get, path: '/d/{a}', produces: ['a/b', 'a/c'] },
      second: { ...get, path: '/d/{b}', produces: ['A/C;qs=0.5', 'a/b'] },
      otherMethod: { method: 'PUT', path: '/d/{b}', produces: ['a/b', 'a/c'] },
      otherProduced: { ...get, path: '/d/{b}', produces: ['a/b'] },
      otherConsumed: { ...get, path: '/d/{b}', produces: ['a/b'], consumes: ['a/b'] },
      date: { ...get, path: '/date', response: z.object({ at: z.date() }) },
      file: { method: 'POST', body: z.object({ file: z.file() }) },
      big: { ...get, path: '/big', query: z.object({ a: z.bigint() }) },
      nested: { ...get, path: '/nested', query: z.object({ a: z.object({}) }) },
      type: { ...get, path: '/type', produces: ['csv'] },
      qs: { ...get, path: '/qs', produces: ['text/csv;qs=2'] },
      commas: { ...get, path: '/commas', query: z.object({ a: z.string() }), commaSeparated: ['a'] },
      types: { method: 'PUT', body: z.object({ a: z.any() }), server: { types: { body: { a: 'date' } } } },
      misspelt: { ...get, path: '/misspelt', server: { binding: ['audit'] } },
      converter: { ...get, path: '/c', query: z.object({ a: z.any() }), server: { types: { query: { a: 'money' } } } },
    };
    const handlers: any = Object.fromEntries(Object.keys(endpoints).map((name) => [name, () => 1]));
    @Path('/needy')
    class Needy {
      constructor(readonly name: string) {}
      @GET() get() {}
    }
    const resources = [
      implement(contract('c', '/', { ...endpoints, lost: get }) as any, handlers),
      class Bare {},
      Needy,
    ];
    const providers: any = {
      filters: [() => {}],
      readers: [{}],
      writers: [{}],
      converters: { a: 1 },
      errorMappers: [{}],
    };

    const { problems } = await start({ resources, ...providers }).catch((error) => error);

    expect(Object.fromEntries(problems.map(({ where, code }: any) => [where, code]))).toEqual({
      'c.malformed': 'TENON_BAD_TEMPLATE',
      'c.twice': 'TENON_BAD_TEMPLATE',
      'c.pattern': 'TENON_BAD_TEMPLATE',
      'c.params': 'TENON_REST_PARAMS_MISMATCH',
      'c.second': 'TENON_REST_DUPLICATE_ROUTE',
      'c.date': 'TENON_REST_BAD_SCHEMA',
      'c.file': 'TENON_REST_BAD_SCHEMA',
      'c.big': 'TENON_REST_BAD_SCHEMA',
      'c.nested': 'TENON_REST_BAD_SCHEMA',
      'c.type': 'TENON_BAD_ENDPOINT',
      'c.qs': 'TENON_BAD_ENDPOINT',
      'c.commas': 'TENON_BAD_ENDPOINT',
      'c.types': 'TENON_BAD_ENDPOINT',
      'c.misspelt': 'TENON_BAD_ENDPOINT',
      'c.converter': 'TENON_BAD_ENDPOINT',
      'c.lost': 'TENON_REST_NO_HANDLER',
      Bare: 'TENON_REST_BAD_RESOURCE',
      Needy: 'TENON_NEEDS_INJECTION',
      'filters[0]': 'TENON_REST_BAD_FILTER',
      readers: 'TENON_REST_BAD_PROVIDER',
      writers: 'TENON_REST_BAD_PROVIDER',
      'converters.a': 'TENON_REST_BAD_PROVIDER',
      errorMappers: 'TENON_REST_BAD_PROVIDER',
    });
  });
});
