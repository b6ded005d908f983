import { encodePayload } from '@tenon/messaging/connector';
import { createDocument } from '@tenon/openapi';
import { HttpError } from '@tenon/rest';
import * as v from 'valibot';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { recordingLogger, sent, serving } from './support.js';

const blankAsAbsent = (value: unknown) => (value === '' ? undefined : value);
const REFUSED = Symbol('refused');

it.each<[string, z.ZodType, string, unknown]>([
  ['preprocess', z.preprocess(blankAsAbsent, z.int().optional()), '', undefined],
  ['preprocess before coerce', z.preprocess(blankAsAbsent, z.coerce.number().optional()), '', undefined],
  ['preprocess to a default', z.preprocess(blankAsAbsent, z.int().default(0)), '', 0],
  ['preprocess to null', z.preprocess((value) => (value === '' ? null : value), z.number().nullable()), '', null],
  ['preprocess to false', z.preprocess(blankAsAbsent, z.boolean().default(false)), '', false],
  ['a checkbox', z.preprocess((value) => value === 'on' || value === true, z.boolean()), 'on', true],
  ['catch', z.int().catch(1), '', 1],
  ['catch with 0', z.int().catch(0), '', 0],
  ['catch with false', z.boolean().catch(false), '', false],
  ['catch of a word', z.int().catch(1), 'abc', 1],
  ['catch after coerce', z.coerce.number().catch(5), '', 5],
  [
    'an asynchronous catch',
    z
      .int()
      .refine(async () => true)
      .catch(1),
    '',
    1,
  ],
  ['catch of an item', z.array(z.int().catch(1)), '&n=2&n=', [1, 2, 1]],
  ['no cure', z.int().optional(), '', REFUSED],
  ['coerce', z.coerce.number(), '', REFUSED],
  ['coerce of a space', z.coerce.number(), '+', REFUSED],
  ['coerce of hex', z.coerce.number(), '0x10', REFUSED],
  ['coerce before a transform', z.coerce.number().transform((n) => n + 1), '', REFUSED],
  ['coerce with a default', z.coerce.number().default(5), '', REFUSED],
  ['Number as preprocess', z.preprocess(Number, z.number()), '', REFUSED],
  ['coerce to a boolean', z.coerce.boolean(), '', REFUSED],
  ['coerce of a word to a boolean', z.coerce.boolean(), 'no', REFUSED],
  ['coerce in a list', z.array(z.coerce.number()), '1&n=', REFUSED],
  ['a preprocess that throws', z.preprocess((n: any) => (n === '' ? n.toFixed() : n), z.number()), '', REFUSED],
])('RST-113 lets %s decide on text that is not of its type, but never coercion', async (_, n, text, wanted) => {
  const schema = z.object({ n });
  const consumes = ['application/x-www-form-urlencoded'];
  const inQuery = await serving({ query: schema }, ({ query }) => query);
  const inForm = await serving({ method: 'POST', body: schema, consumes }, ({ body }) => body);
  const answers = [
    await inQuery.ask(`?n=${text}`),
    await inForm.ask('', { method: 'POST', body: new URLSearchParams(`n=${text}`) }),
  ];
  for (const [status, body] of answers) {
    if (wanted !== REFUSED) expect([status, body.n]).toEqual([200, wanted]);
    else
      expect([status, body.errors]).toEqual([
        400,
        [
          {
            in: expect.any(String),
            pointer: expect.stringMatching(/^\/n/),
            detail: expect.stringMatching(/^Expected (a|true)/),
          },
        ],
      ]);
  }
});

it('RST-113 holds for the members of an encoded object', async () => {
  const filter = z.object({
    floor: z.preprocess(blankAsAbsent, z.int().optional()),
    size: z.coerce.number().optional(),
  });
  const encoding = { query: { filter: { style: 'deepObject' } } };
  const { ask } = await serving({ query: z.object({ filter }), encoding }, ({ query }) => query);
  expect(await ask('?filter[floor]=&filter[size]=2')).toEqual([200, { filter: { size: 2 } }]);
  expect((await ask('?filter[floor]=&filter[size]='))[1].errors).toMatchObject([{ pointer: '/filter/size' }]);
});

it('RST-113 lists only what stays wrong, and offers nothing in the path or from a converter', async () => {
  const query = z.object({
    page: z.int().catch(1),
    size: z.int(),
    big: z.coerce.bigint().optional(),
    code: z.string().catch('none'),
  });
  const server = { types: { query: { big: 'bigint', code: 'code' } } };
  const { ask } = await serving(
    { path: '/{id}', params: z.object({ id: z.int().catch(1) }), query, server },
    () => 'ok',
    { converters: { code: () => undefined } },
  );
  const pointersOf = async (target: string) => (await ask(target))[1].errors.map(({ pointer }: any) => pointer);
  expect(await pointersOf('1?page=&size=')).toEqual(['/size']);
  expect(await pointersOf('1?size=1&big=')).toEqual(['/big']);
  expect(await pointersOf('1?size=1&big=0xffffffffffffffffff')).toEqual(['/big']);
  expect(await pointersOf('1?size=1&code=x')).toEqual(['/code']);
  expect((await ask('x?size=1'))[0]).toBe(404);
});

it.each<[string, object, boolean]>([
  ['nullable', { response: z.object({}).nullable() }, true],
  ['optional', { response: z.string().optional() }, true],
  [
    'nullable and asynchronous',
    {
      response: z
        .string()
        .nullable()
        .refine(async () => true),
    },
    true,
  ],
  ['nullable in Valibot', { response: v.nullable(v.string()) }, true],
  ['nullable with a status', { response: z.string().nullable(), status: 200 }, false],
])('OAS-52 lists the status that an empty result gives for a response that is %s', async (_, definition, isEmpty) => {
  const { api, ask } = await serving(definition, () => null);
  const { responses } = (createDocument([api], { logger: recordingLogger().logger }) as any).paths['/'].get;
  expect((await ask())[0]).toBe(isEmpty ? 204 : 200);
  expect(Object.keys(responses)).toEqual(isEmpty ? ['200', '204'] : ['200']);
  expect(responses[204]?.content).toBeUndefined();
});

it('OAS-52 lists no 204 for a response that cannot be empty, nor for a stream of events', async () => {
  for (const definition of [{ response: z.string() }, { response: z.null(), produces: ['text/event-stream'] }]) {
    const { api } = await serving(definition, () => null);
    expect(Object.keys(createDocument([api]).paths?.['/']?.get?.responses ?? {})).toEqual(['200']);
  }
});

const collections = {
  tags: new Set(['a', new Set([1])]),
  byId: new Map([[1, { at: new Date(0), of: new Map([['__proto__', 2]]) }]]),
  none: [new Set(), new Map(), {}],
};
const expanded = `{"tags":["a",[1]],"byId":{"1":{"at":"1970-01-01T00:00:00.000Z","of":{"__proto__":2}}},"none":[[],{},{}]}`;

class Order {
  lines = new Map([['a', 1]]);
}

it('RST-114 sends a Set as a list and a Map as an object, in a result, an event and a problem', async () => {
  const { url, warnings } = await serving({}, () => collections);
  expect(await (await fetch(url)).text()).toBe(expanded);
  expect(warnings).toEqual([]);
  expect(await sent({}, new Set([1n]))).toEqual([200, [1]]);
  expect(await sent({ response: z.object({ free: z.unknown() }) }, { free: { toJSON: () => new Set([1]) } })).toEqual([
    200,
    { free: [1] },
  ]);
  const events = (async function* () {
    yield collections;
  })();
  expect(await sent({ produces: ['text/event-stream'] }, events)).toEqual([200, `data: ${expanded}\n\n`]);
  const refusing = await serving({}, () =>
    Promise.reject(new HttpError(409, 'Taken', { extensions: { ids: new Set([1]) } })),
  );
  expect((await refusing.ask())[1].ids).toEqual([1]);
  const circular = new Map();
  expect((await sent({}, circular.set('self', circular)))[0]).toBe(500);
});

it.each([
  ['Map', new Map([[{}, 1]])],
  [
    'Map',
    new Map<unknown, number>([
      [1, 1],
      ['1', 2],
    ]),
  ],
  ['Promise', Promise.resolve(1)],
  ['Headers', new Headers({ a: 'b' })],
  ['Map Iterator', new Map([[1, 2]]).values()],
  ['Blob', new Blob(['a'])],
])('RST-114 MSG-40 does not lose a %s in silence', async (kind, value) => {
  const { ask, warnings } = await serving({}, () => ({ list: [value] }));
  for (const _ of [1, 2]) expect(await ask()).toEqual([200, { list: [{}] }]);
  expect(warnings).toEqual([
    { endpoint: 'api.call', at: '/list/0', message: expect.stringContaining(`a ${kind} that`) },
  ]);
  expect(() => encodePayload({ list: [value] })).toThrow(
    expect.objectContaining({
      code: 'TENON_MESSAGING_BAD_PAYLOAD',
      message: expect.stringContaining(`${kind} at /list/0`),
    }),
  );
});

it('RST-114 sends no collection that an instance holds, and says so', async () => {
  const { ask, warnings } = await serving({}, () => [new Order()]);
  expect(await ask()).toEqual([200, [{ lines: {} }]]);
  expect(warnings).toMatchObject([{ at: '/0/lines', message: expect.stringMatching(/Map.*toJSON/) }]);
});

it('MSG-40 writes a Set as a list and a Map as an object', () => {
  expect(encodePayload(collections)).toBe(expanded);
  expect(encodePayload(new Order())).toBe('{"lines":{"a":1}}');
  const circular = new Set();
  expect(() => encodePayload(circular.add(circular))).toThrow(/cycle/);
});
