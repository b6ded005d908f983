import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { call, fakeLogger, one, served } from './support.js';

/** Gives a function that answers with a value, once the schema is compiled, as that of any busy endpoint is. */
async function answering(response: z.ZodType, example: unknown, options = {}) {
  let result = example;
  const resources = [one({ method: 'GET', response }, () => result)];
  const { url } = await served({ resources, logger: fakeLogger(), ...options });
  const asked = vi.spyOn(response['~standard'], 'validate');
  const answer = async (value: unknown) => {
    result = value;
    return (await call(url, '/')).text;
  };
  await expect
    .poll(async () => {
      asked.mockClear();
      await answer(example);
      return asked.mock.calls.length;
    })
    .toBe(0);
  return answer;
}

const ODD_NAME = 'a"\\\n${b}`\u2028';
const Row = z.strictObject({
  first: z.string().optional(),
  note: z.string().nullish(),
  7: z.null().optional(),
  [ODD_NAME]: z.number(),
  state: z.enum(['new', 'used']),
  sign: z.literal(['"', 1, true, null]),
  flags: z.array(z.array(z.boolean().nullable())),
  inner: z.object({ id: z.int(), name: z.string().optional(), empty: z.object({}) }).nullable(),
  sparse: z.object({ a: z.int().optional(), b: z.int().optional() }),
});

it('RST-190 writes the output of a compiled schema as JSON.stringify does', async () => {
  const units = fc.constantFrom(...'a"\\/\0\n\x1f\x7f é\u2028#[]!', '\ud83d', '\ude00', '\uffff');
  const text = fc.string({ unit: units, maxLength: 4 });
  const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
  const row = fc.record({
    first: maybe(text),
    note: maybe(fc.option(text)),
    7: maybe(fc.constant(null)),
    [ODD_NAME]: fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constant(-0)),
    state: fc.constantFrom('new', 'used'),
    sign: fc.constantFrom('"', 1, true, null),
    flags: fc.array(fc.array(fc.option(fc.boolean()), { maxLength: 2 }), { maxLength: 2 }),
    inner: fc.option(fc.record({ secret: text, name: maybe(text), id: fc.integer(), empty: fc.constant({ a: 1 }) })),
    sparse: fc.record({ a: fc.integer(), b: fc.integer() }, { requiredKeys: [] }),
  });
  const Rows = z.array(Row);
  const answer = await answering(Rows, []);
  for (const rows of [[], fc.sample(row, { seed: 1, numRuns: 1000 })]) {
    expect(await answer(rows)).toBe(JSON.stringify(Rows.parse(rows)));
  }
});

const Tree = z.object({
  id: z.int(),
  get children() {
    return z.array(Tree);
  },
});

it.each<[string, z.ZodType, unknown, string]>([
  ['an open object', z.looseObject({ a: z.int() }), { a: 1, b: 2 }, '{"a":1,"b":2}'],
  ['an overwrite', z.object({ a: z.int() }).overwrite((it) => ({ ...it, b: 2 })), { a: 1 }, '{"a":1,"b":2}'],
  ['an overwritten number', z.array(z.number().overwrite(() => Number.NaN)), [1], '[null]'],
  [
    'an overwritten member',
    z.object({
      a: z
        .int()
        .optional()
        .overwrite(() => Number.NaN),
    }),
    { a: 1 },
    '{"a":null}',
  ],
  ['a gap in a list', z.array(z.int().optional()), [undefined, 1], '[null,1]'],
  ['a default', z.object({ a: z.string().default('x') }), {}, '{"a":"x"}'],
  ['an inherited name', z.object({ valueOf: z.string().optional() }), Object.create(null), '{}'],
  ['any value', z.object({ a: z.unknown() }), { a: 12n }, '{"a":12}'],
  ['empty texts', z.array(z.string()), ['', ''], '["",""]'],
])('RST-190 writes %s rightly', async (_, schema, value, json) => {
  expect(await (await answering(schema, value))(value)).toBe(json);
});

it('RST-190 writes a schema that holds itself', async () => {
  const tree = { id: 1, children: [{ id: 2, children: [] }] };
  const { url } = await served({ resources: [one({ method: 'GET', response: Tree }, () => tree)] });
  await answering(z.object({ id: z.int() }), tree);
  await call(url, '/');
  await answering(z.object({ id: z.int() }), tree);
  expect((await call(url, '/')).text).toBe(JSON.stringify(tree));
});

it('RST-190 writes what a response filter has changed in the body', async () => {
  const filters = [{ onResponse: (_: unknown, response: any) => void Object.assign(response.body, { seen: true }) }];
  const answer = await answering(z.object({ id: z.int() }), { id: 1 }, { filters });
  expect(await answer({ id: 2 })).toBe('{"id":2,"seen":true}');
});
