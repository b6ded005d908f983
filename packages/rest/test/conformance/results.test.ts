import { bodyWriter, contract, created, GET, noContent, Path, pathTo, redirect, respond } from '@tenon/rest';
import { describe, expect, it } from 'vitest';
import { call, fakeLogger, one, returning, statusesOf, ways } from '../support.js';

describe.each(ways)('%s', (_way, start) => {
  async function answersTo(results: unknown[], options = {}, definition = {}) {
    const url = await start({ resources: [returning(results, definition)], logger: fakeLogger(), ...options });
    return Promise.all(results.map((_, n) => call(url, `/${n}`)));
  }
  const typed = (body: unknown, type: string) => respond(200, body, { 'Content-Type': type });

  it('RST-24 sends text in the named charset, or else in UTF-8, with its length in bytes', async () => {
    const named = ['ISO-8859-1', 'utf-16le', 'UTF-16BE', 'utf-16', 'klingon'].map((name) =>
      typed('é', `text/plain; charset=${name}`),
    );
    const answers = await answersTo([
      'é',
      typed('é', 'text/html'),
      ['é'],
      Buffer.from('é'),
      ...named,
      typed('a', 'text/a; charset=us-ascii'),
    ]);
    expect(
      answers.map(({ headers, bytes }) => [headers['content-type'], bytes.toString('hex'), headers['content-length']]),
    ).toEqual([
      ['text/plain; charset=utf-8', 'c3a9', '2'],
      ['text/html; charset=utf-8', 'c3a9', '2'],
      ['application/json', '5b22c3a9225d', '6'],
      ['application/octet-stream', 'c3a9', '2'],
      ['text/plain; charset=ISO-8859-1', 'e9', '1'],
      ['text/plain; charset=utf-16le', 'e900', '2'],
      ['text/plain; charset=UTF-16BE', '00e9', '2'],
      ['text/plain; charset=utf-16', '00e9', '2'],
      ['text/plain; charset=utf-8', 'c3a9', '2'],
      ['text/a; charset=us-ascii', '61', '1'],
    ]);
    const [declared, lacking] = await answersTo(['é', '世'], {}, { produces: ['text/csv; charset=iso-8859-1'] });
    expect([declared!.bytes.toString('hex'), lacking!.status]).toEqual(['e9', 500]);
  });

  it('RST-25 writes JSON with dates and big integers, and refuses what has no JSON form', async () => {
    const loop: any = {};
    loop.self = loop;
    const data = { gone: undefined, none: null, at: new Date(0), big: [-(2n ** 70n)], text: '1n' };
    const results = [data, '{"a":1}', Buffer.from('{"a":1}'), loop, () => 1, respond(200, new Response(''))];
    const answers = await answersTo(results, {}, { produces: ['application/json'] });
    expect(answers.slice(0, 3).map(({ text }) => text)).toEqual([
      '{"none":null,"at":"1970-01-01T00:00:00.000Z","big":[-1180591620717411303424],"text":"1n"}',
      '"{\\"a\\":1}"',
      '{"a":1}',
    ]);
    expect(answers.slice(3).map(({ status }) => status)).toEqual([500, 500, 500]);
  });

  it('RST-26 ranks writers by class, then media type, then priority, all above the built-in ones', async () => {
    class Animal {}
    class Dog extends Animal {}
    class Puppy extends Dog {}
    const writers = [
      bodyWriter(Animal, 'text/csv', () => 'animal', 1),
      bodyWriter(Dog, 'text/*', () => 'dog, any text', 1),
      bodyWriter(Dog, 'text/html', () => 'dog, html, late', 5001),
      bodyWriter(Dog, 'text/html', async () => Buffer.from('dog, html')),
      bodyWriter(Object, 'application/*', () => '"own"'),
      bodyWriter(Map, 'text/csv', () => 7 as any),
    ];
    const results = [
      typed(new Puppy(), 'text/csv'),
      typed(new Puppy(), 'text/html'),
      typed(new Animal(), 'text/csv'),
      1,
      Object.create(null),
      typed(new Animal(), 'text/html'),
      typed(new Map(), 'text/csv'),
    ];
    for (const order of [writers, writers.toReversed()]) {
      const answers = await answersTo(results, { writers: order });
      expect(answers.map(({ body }) => body.status ?? body)).toEqual([
        'dog, any text',
        'dog, html',
        'animal',
        'own',
        'own',
        500,
        500,
      ]);
    }
  });

  it('RST-29 a value gives 200 or the declared status, and nothing gives 204', async () => {
    const results = [
      0,
      false,
      '',
      [],
      undefined,
      null,
      respond(204, 'a', { 'Content-Type': 'a/b' }),
      respond(304, 'a'),
    ];
    const url = await start({ resources: [returning(results), returning(results, { method: 'PUT', status: 202 })] });
    const answers = await Promise.all(results.map((_, n) => call(url, `/${n}`)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 204, 204, 204, 304]);
    expect(answers.map(({ body }) => body)).toEqual([0, false, '', [], '', '', '', '']);
    for (const { headers } of answers.slice(4)) {
      expect([headers['content-length'], headers['content-type']]).toEqual([undefined, undefined]);
    }
    for (const path of ['/0', '/4']) expect((await call(url, path, { method: 'PUT' })).status).toBe(202);
  });

  it('RST-30 sends an explicit response with its cookies, and no header that holds a line break', async () => {
    const explicit = respond(202, 'a', { 'Set-Cookie': ['a=1', 'b=2'], 'X-A': '1' }).withCookie('c', 'x; y', {
      httpOnly: true,
    });
    const broken = ['a\r\nb: c', 'a\nb', 'a\rb'].map((bad) => noContent().withHeaders({ 'x-good': '1', 'x-bad': bad }));
    const [first, plain, ...refused] = await answersTo([explicit, { status: 404 }, ...broken, redirect('a\nb')]);
    expect(first).toMatchObject({
      status: 202,
      body: 'a',
      headers: { 'x-a': '1', 'set-cookie': ['a=1', 'b=2', 'c=x%3B%20y; HttpOnly'] },
    });
    expect(plain).toMatchObject({ status: 200, body: { status: 404 } });
    for (const { status, headers } of refused)
      expect([status, headers['x-good'], headers['x-bad'], headers.b]).toEqual([500, undefined, undefined, undefined]);
  });

  it('RST-30 frames the body itself, whatever Transfer-Encoding the handler has copied', async () => {
    const [answer] = await answersTo([respond(200, 'abc', { 'Transfer-Encoding': 'chunked' })]);
    expect(answer).toMatchObject({ body: 'abc', headers: { 'content-length': '3' } });
  });

  it('RST-31 makes a Location absolute against the root of the application', async () => {
    const results = [
      created('/e/7', 1),
      created('e/7'),
      redirect('//e/7'),
      created('e/世'),
      redirect('https://a.invalid/b'),
    ];
    const url = await start({ resources: [returning(results, { path: '/deep/{n}' })] });
    const answers = await Promise.all(results.map((_, n) => call(url, `/deep/${n}`)));
    expect(answers.map(({ status, headers }) => `${status} ${headers.location}`)).toEqual([
      `201 ${url}/e/7`,
      `201 ${url}/e/7`,
      `303 ${url}/e/7`,
      `201 ${url}/e/%E4%B8%96`,
      '303 https://a.invalid/b',
    ]);
  });

  it('RST-31 believes the headers of a proxy only when it is trusted', async () => {
    const resources = [one({}, ({ baseUrl }) => created('a', baseUrl))];
    const [wary, trusting] = [
      await start({ resources, basePath: '/v1' }),
      await start({ resources, basePath: '/v1', trustProxy: true }),
    ];
    const mount = new URL(wary).pathname.replace(/\/$/, '');
    const cases = [
      [{ forwarded: 'for=1.2.3.4;Proto=https;host="a.example:8443", proto=http;host=b' }, 'https://a.example:8443'],
      [
        {
          'x-forwarded-proto': 'https, http',
          'x-forwarded-host': 'a.example',
          'x-forwarded-port': '444',
          'x-forwarded-prefix': '/p/',
        },
        'https://a.example:444/p',
      ],
      [
        { 'x-forwarded-proto': 'javascript', 'x-forwarded-host': 'a@b/', 'x-forwarded-prefix': '?' },
        new URL(trusting).origin,
      ],
    ] as const;
    for (const [headers, origin] of cases) {
      expect((await call(wary, '/v1', { headers })).headers.location).toBe(`${wary}/v1/a`);
      expect(await call(trusting, '/v1', { headers })).toMatchObject({
        body: `${origin}${mount}/v1/`,
        headers: { location: `${origin}${mount}/v1/a` },
      });
    }
  });

  it('sends a File with its type and length, and an error body by its own kind', async () => {
    const url = await start({
      resources: [
        returning([new File(['abc'], 'a', { type: 'image/png' })]),
        one({ produces: ['text/csv'] }, () => respond(404, { a: 1 })),
      ],
    });
    expect(await call(url, '/0')).toMatchObject({
      body: 'abc',
      headers: { 'content-type': 'image/png', 'content-length': '3' },
    });
    expect((await call(url, '/')).body).toEqual({ a: 1 });
    expect(await statusesOf([call(url, '/0', { headers: { accept: 'text/*' } })])).toEqual([406]);
  });
});

it('RST-31 builds a path from a template, with each value encoded and none missing', () => {
  const Files = contract('files', '/shelves/{shelf}', { find: { method: 'GET', path: '/{name: .+}' } });
  @Path('/books')
  class Books {
    @GET('/{id}') find() {}
  }
  expect(pathTo(Files, 'find', { shelf: 0, name: 'a/b é?%' })).toBe('/shelves/0/a%2Fb%20%C3%A9%3F%25');
  expect(pathTo(Books, 'find', { id: 7 })).toBe('/books/7');
  for (const id of [undefined, null, '', '..'] as any[])
    expect(() => pathTo(Books, 'find', { id })).toThrow('needs a value for {id}');
});
