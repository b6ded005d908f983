import { contract } from '@tenon/core';
import { createDocument } from '@tenon/openapi';
import { respond, serverEvent } from '@tenon/rest';
import { createClient } from '@tenon/rest-client';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { recordingLogger, sent, serving } from './support.js';

const dates = { decode: (wire: number | string) => new Date(wire), encode: (date: Date) => date.getTime() };
const Instant = z.codec(z.int(), z.date(), dates);
const IsoDate = z.codec(z.iso.datetime(), z.date(), { ...dates, encode: (date) => date.toISOString() });
const Euros = z.codec(z.int(), z.number().max(1000), {
  decode: (cents) => cents / 100,
  encode: (euros) => Math.round(euros * 100),
});
const Tags = z.codec(z.array(z.string()), z.set(z.string()), {
  decode: (list) => new Set(list),
  encode: (set) => [...set],
});
const Big = z.codec(z.string().regex(/^\d+$/), z.bigint(), { decode: BigInt, encode: String });
const at = new Date(1000);

async function pair(definition: object, handler: (input: any) => unknown) {
  const served = await serving(definition, handler);
  const client: any = createClient(served.api, { baseUrl: served.url });
  onTestFinished(() => client.close());
  return { ...served, call: client.call };
}

it('RST-109 RC-90 carries decoded values both ways, in every part of a call', async () => {
  const Data = z.object({ at: Instant, tags: Tags, big: Big, yes: z.stringbool() });
  const data = { at, tags: new Set(['a']), big: 2n ** 70n, yes: true };
  const one = z.object({ at: Instant });
  const seen: any[] = [];
  const { call, warnings } = await pair(
    { method: 'POST', path: '/{at}', params: one, query: Data, headers: one, cookies: one, body: Data, response: Data },
    ({ params, query, headers, cookies, body, request }) => {
      seen.push({ params, query, headers, cookies, body }, request.url, request.headers.other);
      return { ...body, passwordHash: 'secret' };
    },
  );
  const input = { params: { at }, query: data, headers: { at }, cookies: { at }, body: data };
  expect(await call({ ...input, headers: { at, other: 'kept' } })).toEqual(data);
  expect(seen).toEqual([input, `/1000?at=1000&tags=a&big=${2n ** 70n}&yes=true`, 'kept']);
  expect(warnings).toEqual([]);
});

it('RST-109 RC-90 carries them in events, forms and other statuses', async () => {
  const one = z.object({ at: Instant });
  const stream = await pair({ response: one, produces: ['text/event-stream'] }, async function* () {
    yield { at };
    yield serverEvent({ id: 1, data: { at } });
  });
  const events = [];
  for await (const event of stream.call()) events.push(event);
  expect(events).toEqual([{ at }, { at }]);
  expect((await stream.ask())[1]).toBe('data: {"at":1000}\n\nid: 1\ndata: {"at":1000}\n\n');

  for (const type of ['application/x-www-form-urlencoded', 'multipart/form-data']) {
    const form = await pair(
      { method: 'POST', consumes: [type], body: one, responses: { 202: { body: one } } },
      ({ body }) => respond(202, body),
    );
    expect(await form.call({ body: { at } })).toEqual({ at });
  }
  expect(await sent({ response: one }, Response.json({ at: 1000, passwordHash: 'secret' }))).toEqual([
    200,
    { at: 1000 },
  ]);
});

const Tree: any = z.object({
  at: Instant,
  get kids() {
    return z.array(Tree).optional();
  },
});
const Later = z.codec(z.int(), z.date(), {
  decode: async (ms) => new Date(ms),
  encode: async (date) => date.getTime(),
});
const Kinds = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('iso'), at: IsoDate }),
  z.object({ kind: z.literal('ms'), at: Instant }),
]);

it.each<[string, z.ZodType | mini.ZodMiniType, unknown, unknown]>([
  ['the codec itself', Instant, at, 1000],
  ['a list', z.array(Instant.nullable()), [at, null], [1000, null]],
  ['a tuple', z.tuple([IsoDate], Instant), [at, at], [at.toJSON(), 1000]],
  ['a record', z.record(z.string(), Instant), { a: at }, { a: 1000 }],
  ['further members', z.object({}).catchall(Instant), { a: at }, { a: 1000 }],
  [
    'a union',
    z.array(Kinds),
    [
      { kind: 'ms', at },
      { kind: 'iso', at },
    ],
    [
      { kind: 'ms', at: 1000 },
      { kind: 'iso', at: at.toJSON() },
    ],
  ],
  ['an intersection', z.object({ a: Instant }).and(z.object({ b: Instant })), { a: at, b: at }, { a: 1000, b: 1000 }],
  ['a recursive schema', Tree, { at, kids: [{ at }] }, { at: 1000, kids: [{ at: 1000 }] }],
  ['a lazy schema', z.lazy(() => Instant), at, 1000],
  ['a pipe', Instant.pipe(z.date().min(new Date(0))), at, 1000],
  ['an asynchronous codec', Later, at, 1000],
  ['zod/mini', mini.array(mini.codec(mini.int(), mini.date(), dates)), [at], [1000]],
])(
  'RST-109 RC-90 encodes within %s, beside an absent default and an encoded value',
  async (_, value: any, decoded, wire) => {
    const object: any = value instanceof z.ZodType ? z.object : mini.object;
    const schema = object({ value, size: z.int().default(3), other: Instant.optional() });
    const requests: unknown[] = [];
    const server = await serving({ method: 'POST' }, ({ body }) => void requests.push(body));
    const client: any = createClient(contract('api', '/', { call: { method: 'POST', body: schema } }), {
      baseUrl: server.url,
    });
    onTestFinished(() => client.close());
    await client.call({ body: { value: decoded, other: 5 } });
    expect(requests).toEqual([{ value: wire, other: 5 }]);

    const wanted = [200, { value: wire, size: 3, other: 5 }];
    expect(await sent({ response: schema }, { value: decoded, other: 5, passwordHash: 'secret' })).toEqual(wanted);
    expect(await sent({ response: schema }, { value: decoded, size: 3, other: new Date(5) })).toEqual(wanted);
  },
);

it('RST-109 encodes beside a one-way transform, and with the check turned off', async () => {
  const response = z.object({ at: Instant, name: z.string().transform((name) => name.toUpperCase()) });
  expect(await sent({ response }, { at, name: 'a' })).toEqual([200, { at: 1000, name: 'A' }]);
  expect(await sent({ response }, { at, more: 1 }, { validateResponses: false })).toEqual([200, { at: 1000, more: 1 }]);
  expect(await sent({ response }, { at: 'soon' }, { validateResponses: false })).toEqual([200, { at: 'soon' }]);
  for (const bad of [{ at: 'soon', name: 'a' }, { at }, { at: new Date(Number.NaN), name: 'a' }]) {
    expect((await sent({ response }, bad))[0]).toBe(500);
  }
});

it('RST-110 sends what passes forwards as its schema outputs it, and warns once if that is not the wire form', async () => {
  const iso = await serving({ response: z.object({ at: IsoDate }) }, () => ({ at: '2026-01-02T03:04:05Z' }));
  expect(await iso.ask()).toEqual([200, { at: '2026-01-02T03:04:05.000Z' }]);
  expect(iso.warnings).toEqual([]);

  const ms = await serving({ response: z.object({ at: Instant }) }, () => ({ at: 1000 }));
  for (const _ of [1, 2]) expect(await ms.ask()).toEqual([200, { at: at.toJSON() }]);
  expect(ms.warnings).toMatchObject([
    { endpoint: 'api.call', message: expect.stringMatching(/sent decoded.*alwaysEncode/) },
  ]);
});

it('RST-110 RC-90 needs alwaysEncode for a codec whose sides look alike', async () => {
  const Priced = z.object({ price: Euros });
  const plain = await serving({ response: Priced }, () => ({ price: 1250 }));
  expect(await plain.ask()).toEqual([200, { price: 12.5 }]);
  expect(plain.warnings).toMatchObject([{ at: ['/price'], message: expect.stringMatching(/alwaysEncode/) }]);
  expect((await serving({ response: Instant.catch(at) }, () => at)).warnings).toMatchObject([{ at: ['/'] }]);
  const Renamed = z.codec(z.object({ a_b: z.int() }), z.object({ aB: z.int() }), {
    decode: (wire) => ({ aB: wire.a_b }),
    encode: (own) => ({ a_b: own.aB }),
  });
  expect((await serving({ response: Renamed }, () => ({ aB: 1 }))).warnings).toEqual([]);

  const seen: unknown[] = [];
  const { call, ask, warnings, url } = await pair(
    { query: Priced, response: Priced, alwaysEncode: true },
    ({ query, request }) => {
      seen.push(request.url);
      return query;
    },
  );
  expect(await call({ query: { price: 12 } })).toEqual({ price: 12 });
  expect(await ask('?price=1200')).toEqual([200, { price: 1200 }]);
  await expect(call({ query: { price: 1001 } })).rejects.toMatchObject({
    code: 'TENON_CLIENT_BAD_ARGUMENT',
    message: expect.stringMatching(/query.*price/),
  });

  const shared = contract(
    'api',
    '/',
    { a: { method: 'GET', query: Priced }, b: { method: 'GET', query: Priced, alwaysEncode: false } },
    { alwaysEncode: true },
  );
  const client = createClient(shared, { baseUrl: url });
  onTestFinished(() => client.close());
  await client.a({ query: { price: 3 } });
  await client.b({ query: { price: 3 } });
  expect(seen).toEqual(['/?price=1200', '/?price=1200', '/?price=300', '/?price=3']);
  expect(warnings).toEqual([]);
});

it('OAS-50 shows the wire side of each codec, and the output of all else', async () => {
  const Author = z.object({ name: z.string().default('anonymous') }).meta({ id: 'Author' });
  const Post = z
    .object({ at: Instant.describe('When it was written'), tags: Tags.optional(), author: Author })
    .meta({ id: 'Post' });
  const api = contract('api', '/', {
    add: { method: 'POST', query: z.object({ at: Instant }), body: Post, response: Post },
    author: { method: 'GET', response: Author, responses: { 410: { body: Instant } } },
  });
  const { warnings, logger } = recordingLogger();
  const { components, paths }: any = createDocument([api], { logger });
  const properties = {
    at: { type: 'integer', description: 'When it was written' },
    tags: { type: 'array', items: { type: 'string' } },
  };
  expect(components.schemas).toMatchObject({
    Post: { properties, required: ['at', 'author'] },
    PostInput: { properties },
    Author: { required: ['name'] },
  });
  expect(components.schemas.Post.properties.at).toEqual(properties.at);
  expect(paths['/'].post.parameters[0].schema).toEqual({ type: 'integer' });
  expect(paths['/'].get.responses[410].content['application/json'].schema).toEqual({ type: 'integer' });
  expect(warnings).toEqual([]);
  expect(Post.parse({ at: 1000, tags: ['a'], author: {} })).toMatchObject({ at, tags: new Set(['a']) });
});
