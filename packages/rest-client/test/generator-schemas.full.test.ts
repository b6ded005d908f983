import { scratchFolder } from 'test-support/folders';
import { expect, it } from 'vitest';
import { expectNotes, generated, ref } from './generator.js';

const folder = scratchFolder();

const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const json = (schema: object) => ({ content: { 'application/json': { schema } } });
const tagged = (kind: string, properties = {}) => ({
  required: ['kind'],
  properties: { kind: { const: kind }, ...properties },
});
const verdicts = (schema: any, values: unknown[]) => values.map((value) => schema.safeParse(value).success);

it('RC-77 a keyword counts behind $ref and allOf, or is listed by its name', async () => {
  const schemas = {
    Id: { ...integer, readOnly: true },
    Stored: {
      required: ['id', 'key', 'name'],
      properties: { id: ref('Id'), key: { allOf: [{ ...string, writeOnly: true }] }, name: string },
    },
    Later: { allOf: [{ properties: { id: ref('Id') } }, { required: ['id'] }] },
    Base: { required: ['at'], properties: { at: string } },
    Child: { allOf: [ref('Base'), { properties: { at: { readOnly: true } } }] },
    Maybe: { allOf: [ref('Base'), { nullable: true }] },
    Marked: { ...string, 'x-nullable': true },
    List: { type: 'array', items: integer },
    Short: { allOf: [ref('List'), { maxItems: 1 }] },
    Stray: { allOf: [ref('Marked'), { maxItems: 1 }] },
    Whole: { ...integer, allOf: [{ type: 'number' }] },
    Pinned: { oneOf: [tagged('a'), tagged('b')], discriminator: { propertyName: 'kind' } },
    Loose: { oneOf: [ref('Base'), ref('Stored')], discriminator: { propertyName: 'type', defaultMapping: 'Base' } },
    Closed: { allOf: [{ unevaluatedProperties: false, maxProperties: 0 }] },
    Packed: { ...string, contentEncoding: 'base64', contentSchema: {}, $schema: 'https://example.com/own' },
    Idle: { type: 'array', uniqueItems: false, unevaluatedItems: true },
  };
  const { exports, report } = await generated(folder, 'keywords', {
    openapi: '3.1.0',
    servers: [{ url: 'https://{region}.example.com', variables: { region: { default: 'eu' } } }],
    paths: { '/': { get: { responses: { 200: json({ anyOf: Object.keys(schemas).map(ref) }) } } } },
    components: { schemas },
  });
  expect(verdicts(exports.Stored, [{ name: 'a' }, { id: 1, key: 'k' }, { name: 'a', id: 'a' }])).toEqual([
    true,
    false,
    false,
  ]);
  expect([exports.Later, exports.Child, exports.Base].flatMap((schema) => verdicts(schema, [{}]))).toEqual([
    true,
    true,
    false,
  ]);
  expect([...verdicts(exports.Maybe, [null, {}]), ...verdicts(exports.Marked, [null])]).toEqual([true, false, true]);
  expect([...verdicts(exports.Short, [[1], [1, 2]]), ...verdicts(exports.Whole, [1, 1.5])]).toEqual([
    true,
    false,
    true,
    false,
  ]);
  expect(verdicts(exports.Stray, ['ab', []])).toEqual([true, false]);
  expect(verdicts(exports.Pinned, [{ kind: 'b' }, { kind: 'c' }])).toEqual([true, false]);
  expectNotes(report, [
    /"readOnly" or "writeOnly".* Stored\.id .*Stored\.key .*Later\.id .*Child\.at/,
    /"discriminator".*yourself\. schema Loose: type$/,
    /"unevaluatedProperties".* Closed/,
    /"maxProperties".* Closed/,
    /"contentEncoding".* Packed: base64/,
    /"contentSchema".* Packed/,
    /"\$schema".* Packed/,
    /"servers".*\{region\}/,
  ]);
  expect(report).not.toContain('Idle');
});

const usage = `import type { Order } from './tolerant.js';
export function use(order: Order) {
  order.state satisfies string;
  // @ts-expect-error: it may be null.
  order.note satisfies string | undefined;
  // @ts-expect-error: it may be new.
  order.state satisfies 'open' | 'paid';
  if (order.payment?.kind === 'card') order.payment.digits satisfies number | null | undefined;
  // @ts-expect-error: so may the kind of payment.
  order.payment?.kind satisfies 'card' | 'cash' | undefined;
}`;

it('RC-78 with --tolerant, a response may break the finer points of its schema, but not its structure', async () => {
  const properties = {
    id: { ...string, format: 'uuid', pattern: '^a', maxLength: 3 },
    state: ref('State'),
    version: { enum: [1] },
    note: string,
    at: { ...string, format: 'date-time' },
    count: { ...integer, minimum: 1 },
    lines: { type: 'array', minItems: 1, items: { properties: { headers: ref('Header') } } },
    payment: { oneOf: [tagged('card', { digits: integer }), tagged('cash')] },
  };
  const post = { operationId: 'place', requestBody: json(ref('Draft')), responses: { 200: json(ref('Order')) } };
  const schemas = {
    Order: { required: ['id', 'state'], properties },
    State: { ...string, enum: ['open', 'paid'] },
    Header: { properties: { name: string } },
    Draft: { properties: { size: { enum: ['s', 'l'] }, note: string } },
  };
  const document = { openapi: '3.0.3', paths: { '/': { post } }, components: { schemas } };
  const strict = (await generated(folder, 'strict', document)).exports;
  const tolerant = (await generated(folder, 'tolerant', document, usage, ['--tolerant'])).exports;

  const order = { id: '1234', state: 'held' };
  const liberties = [
    { version: 2 },
    { note: null },
    { at: '2024-01-31T12:00:00+0000' },
    { count: 0 },
    { lines: [] },
    { lines: [{ headers: { name: null } }] },
    { payment: { kind: 'voucher', code: 1 } },
  ].map((liberty) => ({ ...order, ...liberty }));
  expect(liberties.map((value) => tolerant.Order.parse(value))).toEqual(liberties);
  const paths = liberties.map((value) => strict.Order.safeParse(value).error.issues.map(({ path }: any) => path[0]));
  expect(paths).toEqual(liberties.map((value) => expect.arrayContaining(Object.keys(value))));

  const faults = [
    { id: undefined },
    { id: null },
    { state: 1 },
    { count: '1' },
    { payment: { kind: 'card', digits: 'a' } },
  ];
  expect(faults.filter((fault) => tolerant.Order.safeParse({ ...order, ...fault }).success)).toEqual([]);
  expect(verdicts(tolerant.Draft, [{ size: 's' }, { size: 'm' }, { note: null }])).toEqual([true, false, false]);
});
