import { created, HttpError } from '@tenon/rest';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { call, FORM, fakeLogger, OWN_JSON, one, post, returning, send, statusesOf, ways } from '../support.js';

const query = ({ query }: any) => query;
const body = ({ body }: any) => body;

describe.each(ways)('%s', (way, start) => {
  /** Serves one schema as a query and as a form, and gives a function for each. */
  async function pairsOf(schema: any, types?: any, options = {}) {
    const resources = [
      one({ query: schema, server: { types: { query: types } } }, query),
      one({ method: 'POST', consumes: [FORM], body: schema, server: { types: { body: types } } }, body),
    ];
    const url = await start({ resources, ...options });
    return [(text: string) => call(url, `/?${text}`), (text: string) => call(url, '/', send(FORM, text))];
  }

  it('RST-15 RST-27 splits queries and forms on & and the first =, and ignores undeclared keys', async () => {
    const text = z.string().optional();
    for (const ask of await pairsOf(z.strictObject({ a: text, 'b[c]': text, 'd.e': text, 'f g': text }))) {
      expect((await ask('a=1=2+3%2B;x&&b[c]&d.e=%C3%A9&f+g=&other=1')).body).toEqual({
        a: '1=2 3+;x',
        'b[c]': '',
        'd.e': 'é',
        'f g': '',
      });
      expect(await statusesOf(['a=%', 'a=%E9', '%zz=1', 'other=%C3'].map(ask))).toEqual([400, 400, 400, 400]);
    }
  });

  it('RST-16 RST-27 a list takes every occurrence, and a single value the first', async () => {
    for (const ask of await pairsOf(z.object({ list: z.array(z.string()), one: z.string() }))) {
      expect((await ask('list=b&one=1&list=a,c&one=2')).body).toEqual({ list: ['b', 'a,c'], one: '1' });
      expect([(await ask('one&list=a')).body.list, (await ask('one')).body.list]).toEqual([['a'], []]);
    }
    const lists = z.object({ ids: z.array(z.int()), tags: z.array(z.string()) });
    const headers = z.object({ many: z.array(z.string()), first: z.string() });
    const url = await start({
      resources: [
        one({ query: lists, commaSeparated: ['ids', 'tags'] }, query),
        one({ path: '/h', headers }, (input) => input.headers),
      ],
    });
    expect((await call(url, '/?ids=1,2&ids=3&tags=a%2Cb,c')).body).toEqual({ ids: [1, 2, 3], tags: ['a,b', 'c'] });
    expect((await call(url, '/?ids=')).body).toEqual({ ids: [], tags: [] });
    // A Request has joined the lines of a header already.
    if (way === 'http.fetch') return;
    expect((await call(url, '/h', { headers: { many: ['a, b', 'c'], first: ['1', '2'] } })).body).toEqual({
      many: ['a, b', 'c'],
      first: '1',
    });
  });

  it('RST-17 an absent parameter is its default or undefined, and an empty one is not absent', async () => {
    const query = z.object({
      must: z.string(),
      page: z.int().default(1),
      sort: z.string().default('name'),
      max: z.int().optional(),
      all: z.boolean().optional(),
    });
    const handler = vi.fn();
    const url = await start({ resources: [one({ query }, handler)] });
    await call(url, '/?must=a');
    await call(url, '/?must=a&sort=');
    expect(handler.mock.calls.map(([input]) => input.query)).toEqual([
      { must: 'a', page: 1, sort: 'name' },
      { must: 'a', page: 1, sort: '' },
    ]);
    expect([(await call(url, '/')).status, (await call(url, '/?must=a&page=')).status]).toEqual([400, 400]);
  });

  it('RST-27 a form has defaults as a query does, and the two are never mixed', async () => {
    const schema = z.object({ a: z.string().default('none'), b: z.string().default('none'), n: z.int().optional() });
    const url = await start({
      resources: [
        one({ method: 'POST', consumes: [FORM], query: schema, body: schema }, ({ query, body }) => [query, body]),
      ],
    });
    expect((await call(url, '/?a=query', send(FORM, 'b='))).body).toEqual([
      { a: 'query', b: 'none' },
      { a: 'none', b: '' },
    ]);
    expect((await call(url, '/', send(`${FORM}; charset=ISO-8859-1`, 'a=%E9'))).body[1].a).toBe('é');
    expect((await call(url, '/?n=1', send(FORM, 'n=x'))).body.errors).toMatchObject([{ in: 'body', pointer: '/n' }]);
  });

  it('RST-18 RST-27 converts text to the type of the schema, or to the declared one', async () => {
    const schema = z
      .object({
        n: z.number(),
        i: z.int().meta({ id: 'I' }),
        b: z.boolean(),
        big: z.bigint(),
        d: z.date(),
        u: z.union([z.int(), z.literal('all')]),
      })
      .partial();
    for (const ask of await pairsOf(schema, { big: 'bigint', d: 'date' })) {
      expect(
        (await ask('n=-1.5e2&i=%2B9007199254740991&b=tRuE&big=-9007199254740993&d=2024-02-29T01:00%2B01:00&u=all'))
          .text,
      ).toBe(
        '{"n":-150,"i":9007199254740991,"b":true,"big":-9007199254740993,"d":"2024-02-29T00:00:00.000Z","u":"all"}',
      );
      expect((await ask('b=FALSE&d=2024-01-02&u=5')).body).toEqual({ b: false, d: '2024-01-02T00:00:00.000Z', u: 5 });
      expect(await statusesOf([1000, 1001].map((digits) => ask(`big=${'9'.repeat(digits)}`)))).toEqual([200, 400]);
      const wrong =
        'n= n=+1 n=0x10 n=NaN n=Infinity n=1e999 i=1.0 i=1e2 i=9007199254740992 b=1 b=yes big=1.5 big= d=2023-02-29 d=2024-13-01 d=1+May+2024 d=2024-01-02T10:00'.split(
          ' ',
        );
      expect(await statusesOf(wrong.map(ask))).toEqual(wrong.map(() => 400));
    }
  });

  it('RST-18 a schema that does not tell its type gets the text, and a converter outranks the built-in ones', async () => {
    const [silent] = await pairsOf(v.object({ raw: v.string(), n: v.number(), all: v.array(v.number()) }), {
      n: 'number',
      all: ['integer'],
    });
    expect((await silent!('raw=1&n=1&all=2')).body).toEqual({ raw: '1', n: 1, all: [2] });
    const [told] = await pairsOf(
      toStandardJsonSchema(
        v.object({
          n: v.pipe(
            v.number(),
            v.check((n) => n > 0),
          ),
        }),
      ),
    );
    expect([(await told!('n=1')).body, (await told!('n=-1')).status]).toEqual([{ n: 1 }, 400]);

    const converters = {
      boolean: (text: string) => text === 'on',
      uuid: (text: string) => text.toLowerCase(),
      point: (text: string) => text.split('x').map(Number),
    };
    const schema = z.object({ b: z.boolean(), id: z.string().meta({ format: 'uuid' }), at: z.unknown() });
    for (const ask of await pairsOf(schema, { at: 'point' }, { converters })) {
      expect((await ask('b=on&id=AB&at=1x2')).body).toEqual({ b: true, id: 'ab', at: [1, 2] });
    }
  });

  it('RST-19 RST-27 a value that cannot be converted gives 404 in the path and 400 elsewhere', async () => {
    const n = z.object({ n: z.int().optional() });
    const integer = (text: string) => {
      if (text === 'gone') throw new HttpError(410);
      return Number(BigInt(text));
    };
    const resources = [
      one(
        { method: 'POST', path: '/{n}', params: n, query: n, headers: n, cookies: n, consumes: [FORM], body: n },
        () => 1,
      ),
    ];
    for (const converters of [{}, { integer }] as any[]) {
      const url = await start({ resources, converters });
      const everywhere = (text: string) =>
        statusesOf([
          call(url, `/${text}`, send(FORM, '')),
          call(url, `/1?n=${text}`, send(FORM, '')),
          call(url, '/1', send(FORM, '', { n: text })),
          call(url, '/1', send(FORM, '', { cookie: `n=${text}` })),
          call(url, '/1', send(FORM, `n=${text}`)),
        ]);
      expect(await everywhere('1')).toEqual([200, 200, 200, 200, 200]);
      expect(await everywhere('x')).toEqual([404, 400, 400, 400, 400]);
      if (converters.integer) expect(await everywhere('gone')).toEqual([410, 410, 410, 410, 410]);
    }
  });

  it('RST-20 headers match in any case, cookies in one, and no key reaches a prototype', async () => {
    const keysOf = (value: object) => [Object.keys(value), 'polluted' in value];
    const resources = [
      one({}, ({ headers, cookies }) => [headers['x-count'], cookies]),
      one(
        {
          path: '/declared',
          headers: z.object({ 'X-Count': z.int() }),
          query: z.object({ constructor: z.string().optional() }),
        },
        ({ headers }) => headers,
      ),
      one({ method: 'POST' }, ({ query, cookies, body }) => [query, cookies, body].map(keysOf)),
    ];
    const url = await start({ resources });
    const headers = { 'X-COUNT': '3', cookie: 'a=1; broken; A=2; =x; a=3; b=%C3%A9%20' };
    expect((await call(url, '/', { headers })).body).toEqual(['3', { a: '1', A: '2', b: 'é ' }]);
    expect((await call(url, '/declared', { headers })).body).toEqual({ 'X-Count': 3 });

    const pairs = '__proto__=polluted&constructor=1';
    const json = '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}';
    for (const [type, text] of [
      [FORM, pairs],
      [OWN_JSON, json],
      ['application/json', json],
    ]) {
      const answer = await call(url, `/?${pairs}`, send(type, text!, { cookie: pairs.replace('&', '; ') }));
      expect(answer.body).toEqual(Array(3).fill([['__proto__', 'constructor'], false]));
    }
    expect('polluted' in {}).toBe(false);
  });

  it('RST-21 reports the violations of all parts together, and gives the handler the output of the schemas', async () => {
    const upper = z.object({ t: z.string().transform(async (text) => text.toUpperCase()) });
    const definition = {
      method: 'POST',
      path: '/{id}',
      params: z.object({ id: z.int().positive().transform(String) }),
      query: upper,
      headers: upper,
      cookies: upper,
      body: z.object({
        'a/b': z.array(
          z
            .string()
            .trim()
            .refine(async (text) => text !== 'bad'),
        ),
      }),
    };
    const url = await start({ resources: [one(definition, ({ principal, request, ...parts }) => parts)] });
    const { status, body } = await call(url, '/0', post({ 'a/b': ['good', 'bad'] }));
    expect(status).toBe(400);
    const expected = [
      ['path', '/id'],
      ['query', '/t'],
      ['header', '/t'],
      ['cookie', '/t'],
      ['body', '/a~1b/1'],
    ];
    expect(body.errors).toEqual(expected.map(([part, pointer]) => ({ in: part, pointer, detail: expect.any(String) })));
    expect((await call(url, '/1?t=q', post({ 'a/b': [' a '] }, { t: 'h', cookie: 't=c' }))).body).toEqual({
      params: { id: '1' },
      query: { t: 'Q' },
      headers: { t: 'H' },
      cookies: { t: 'C' },
      body: { 'a/b': ['a'] },
    });
  });

  it('RST-21 strips a result by its schema, and answers a wrong one with a logged 500', async () => {
    const logger = fakeLogger();
    const user = { name: 'a', password: 'p' };
    const resources = [
      returning([user, created('/1', user), { name: 7 }], { response: z.object({ name: z.string() }) }),
    ];
    const url = await start({ resources, logger });
    expect([(await call(url, '/0')).body, (await call(url, '/1')).body]).toEqual([{ name: 'a' }, { name: 'a' }]);
    const wrong = await call(url, '/2');
    expect([wrong.status, wrong.body.detail, wrong.body.errors]).toEqual([500, undefined, undefined]);
    expect(logger.error.mock.calls).toMatchObject([[{ err: { code: 'TENON_REST_BAD_RESULT' } }, 'A request failed']]);
    const unchecked = await start({ resources, validateResponses: false });
    expect([(await call(unchecked, '/0')).body, (await call(unchecked, '/2')).body]).toEqual([user, { name: 7 }]);
  });
});
