import { Type as OldType } from '@sinclair/typebox';
import { contract } from '@tenon/core';
import { createDocument } from '@tenon/openapi';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import Type from 'typebox';
import { Compile } from 'typebox/compile';
import * as v from 'valibot';
import { expect, it } from 'vitest';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod3';
import { z as z41 } from 'zod41';
import { inArkType, type Library, librarySuite } from './libraries-suite.js';
import { recordingLogger, sent, serving } from './support.js';

const inEuros = (cents: number) => cents / 100;

/** zod's functions and Valibot's have the same names. */
function written(s: any, price: unknown, cure?: RegExp): Library {
  const id = s.object({ id: s.number() });
  return {
    params: id,
    fields: s.object({
      page: s.number(),
      all: s.optional(s.boolean()),
      ids: s.optional(s.array(s.number())),
      size: s.optional(s.union([s.literal(10), s.literal(20)])),
      name: s.optional(s.string()),
    }),
    user: s.object({
      id: s.number(),
      friends: s.array(id),
      byName: s.record(s.string(), id),
      pet: s.union([
        s.object({ kind: s.literal('dog'), tricks: s.number() }),
        s.object({ kind: s.literal('cat'), lives: s.number() }),
      ]),
      contact: s.union([s.object({ mail: s.string() }), s.object({ phone: s.string() })]),
    }),
    priced: price && s.object({ lines: s.array(s.object({ price })) }),
    cure,
  };
}

const wrapped = (library: Library, wrap: (schema: any) => unknown): any =>
  Object.fromEntries(Object.entries(library).map(([name, schema]) => [name, schema && wrap(schema)]));

function standard(schema: any) {
  const validator = Compile(schema);
  const validate = (value: unknown) => (validator.Check(value) ? { value } : { issues: validator.Errors(value) });
  return {
    '~standard': { version: 1, vendor: 'typebox', validate, jsonSchema: { input: () => schema, output: () => schema } },
  };
}
const typeBox = Object.fromEntries(Object.entries(Type).map(([name, make]) => [name.toLowerCase(), make]));
const valibotPrice = v.pipe(v.number(), v.transform(inEuros));

librarySuite('zod 4', written(z, z.number().transform(inEuros)));
librarySuite('zod 4.1', written(z41, z41.number().transform(inEuros), /toJSONSchema/));
librarySuite('zod/mini', written(mini, mini.pipe(mini.number(), mini.transform(inEuros)), /toJSONSchema/));
librarySuite('zod 3', written(z3, z3.number().transform(inEuros), /zod-to-json-schema/));
librarySuite('Valibot', written(v, valibotPrice, /toStandardJsonSchema/));
librarySuite('Valibot with JSON Schema', wrapped(written(v, valibotPrice), toStandardJsonSchema));
librarySuite('ArkType 3', inArkType(type));
librarySuite('TypeBox, wrapped', wrapped(written(typeBox, undefined), standard));

it('OAS-51 describes zod/mini by the cure that the warning names', () => {
  const api = contract('api', '/', { get: { method: 'GET', response: mini.object({ id: mini.number() }) } });
  const document: any = createDocument([api], { convert: (schema, io) => mini.toJSONSchema(schema as any, { io }) });
  expect(document.paths['/'].get.responses[200].content['application/json'].schema.properties).toEqual({
    id: { type: 'number' },
  });
});

it.each([
  ['1', Type.Object({})],
  ['1, compiled', Compile(Type.Object({}))],
  ['0.34', OldType.Object({})],
])('RST-112 OAS-51 refuses a bare type of TypeBox %s with the way to wrap it', async (_, schema: any) => {
  for (const member of ['query', 'body', 'response']) {
    await expect(serving({ method: 'POST', [member]: schema }, () => ({}))).rejects.toThrow(/TypeBox.*Wrap it/);
  }
  const { warnings, logger } = recordingLogger();
  createDocument([contract('api', '/', { add: { method: 'POST', body: schema } })], { logger });
  expect(warnings).toMatchObject([{ reason: expect.stringMatching(/TypeBox.*wrap/) }]);
});

it('RST-107 gives text to a schema without JSON Schema that reads text itself', async () => {
  const query = z3.object({
    hex: z3.coerce.number().optional(),
    flag: z3.coerce.boolean().optional(),
    on: z3.preprocess((text) => text === 'true', z3.boolean()).catch(false),
    floor: z3.preprocess((text) => (text === '' ? undefined : text), z3.number().optional()),
    tags: z3.preprocess((text: any) => text?.split(','), z3.array(z3.string()).optional()),
    page: z3.number().catch(1),
    day: z3.date().optional(),
    nested: z3.object({}).optional(),
  });
  const { ask } = await serving({ query }, ({ query }) => query);
  expect(await ask('?hex=0x10&flag=1&on=true&floor=3&tags=a,b&page=5&day=2026-01-02')).toEqual([
    200,
    { hex: 16, flag: true, on: true, floor: 3, tags: ['a', 'b'], page: 5, day: '2026-01-02T00:00:00.000Z' },
  ]);
  expect(await ask('?flag=false&on=&floor=&page=')).toEqual([200, { flag: false, on: false, page: 1 }]);
  for (const blank of ['hex=', 'hex=+', 'flag=']) expect((await ask(`?${blank}`))[0]).toBe(400);

  const piped = v.strictObject({ n: v.pipe(v.string(), v.transform(Number)), page: v.fallback(v.number(), 1) });
  const other = await serving({ query: piped }, ({ query }) => query);
  expect(await other.ask('?n=7&page=5')).toEqual([200, { n: 7, page: 5 }]);
  expect((await other.ask('?n=7&stray=1'))[0]).toBe(400);
});

it('RST-107 RST-108 reports a schema that tells nothing of itself', async () => {
  const mute = { '~standard': { version: 1, vendor: 'own', validate: (value: unknown) => ({ value }) } };
  const { ask, warnings } = await serving({ query: mute, response: mute }, ({ query }) => query);
  expect(await ask('?n=1')).toEqual([200, { n: '1' }]);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/text alone.*server\.types\.query/),
    expect.stringMatching(/undeclared members are sent/),
  ]);
  expect((await serving({ query: mute, server: { types: { query: {} } } }, () => 1)).warnings).toEqual([]);
});

it('RST-108 strips recursive types, tuples, intersections, checked and transformed objects, and instances', async () => {
  const secret = { passwordHash: 'secret' };
  const id = type({ id: 'number' });
  const { node } = type.module({ node: { id: 'number', 'kids?': 'node[]' } });
  class Row {
    passwordHash = 'secret';
    get id() {
      return 1;
    }
  }
  const cases: [unknown, unknown, unknown][] = [
    [
      node,
      { id: 1, ...secret, kids: [{ id: 2, kids: [{ id: 3, ...secret }] }] },
      { id: 1, kids: [{ id: 2, kids: [{ id: 3 }] }] },
    ],
    [type([id, 'string']), [{ id: 1, ...secret }, 'a'], [{ id: 1 }, 'a']],
    [id.and({ name: 'string' }), { id: 1, name: 'a', ...secret }, { id: 1, name: 'a' }],
    [id.narrow((user) => user.id > 0), { id: 1, ...secret }, { id: 1 }],
    [id.pipe((user) => ({ ...user, shown: true })), { id: 1, ...secret }, { id: 1, shown: true }],
    [type({ user: id.or('null') }), { user: { id: 1, ...secret } }, { user: { id: 1 } }],
    [
      type({ id: 'number', at: 'Date', size: 'number = 3' }),
      { id: 1, at: new Date(0), ...secret },
      { id: 1, at: new Date(0).toJSON(), size: 3 },
    ],
    [id, new Row(), { id: 1 }],
    [
      standard(Type.Intersect([Type.Object({ a: Type.Number() }), Type.Object({ b: Type.Number() })])),
      { a: 1, b: 2, ...secret },
      { a: 1, b: 2 },
    ],
  ];
  for (const [response, result, wanted] of cases) expect(await sent({ response }, result)).toEqual([200, wanted]);
});

it('RST-108 keeps what a schema declares to be open', async () => {
  const open = type({
    any: 'object',
    free: 'unknown',
    more: { id: 'number', '[string]': 'unknown' },
    all: 'Record<string, unknown>',
  });
  const value = { any: { a: 1 }, free: { b: 2 }, more: { id: 1, c: { d: 3 } }, all: { e: { f: 4 } } };
  expect(await sent({ response: open }, value)).toEqual([200, value]);
});

it('OAS-51 shows the dates of ArkType as they travel, and reports what stays empty', () => {
  function described(response: any) {
    const { warnings, logger } = recordingLogger();
    const { paths }: any = createDocument([contract('api', '/', { get: { method: 'GET', response } })], { logger });
    return [paths['/'].get.responses[200].content['application/json'].schema.properties, warnings];
  }
  const even = type('number').narrow((n) => n % 2 === 0);
  expect(described(type({ at: 'Date', even, 'note?': 'string | null' }))).toMatchObject([
    { at: { type: 'string', format: 'date-time' }, even: { type: 'number' } },
    [],
  ]);
  expect(described(type({ id: 'number', all: 'Map' }))).toMatchObject([
    { id: { type: 'number' }, all: {} },
    [{ reason: expect.stringMatching(/JSON lacks/) }],
  ]);
});
