import { contract, type Schema } from '@tenon/core';
import { createDocument, loadDocument } from '@tenon/openapi';
import { toJsonSchema, toStandardJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { Book, fakeLogger, loaded, ref, resources, valid } from './support.js';

const api = (path: string, response?: Schema, body?: Schema) =>
  contract(path, path, { call: { method: 'POST', response, body } });
const responseOf = (document: any, path: string) =>
  document.paths[`/${path}`].post.responses[200].content['application/json'].schema;
const bodyOf = (document: any, path: string) =>
  document.paths[`/${path}`].post.requestBody.content['application/json'].schema;

it('OAS-26 schemas are in the forms of 3.1, with nothing added', async () => {
  const body = z.object({ name: z.string().nullable(), price: z.number().gt(0) });
  const document = await valid([api('a', Book, body)]);
  expect(bodyOf(document, 'a')).toEqual({
    type: 'object',
    properties: { name: { type: ['string', 'null'] }, price: { type: 'number', exclusiveMinimum: 0 } },
    required: ['name', 'price'],
  });
  expect(document.components.schemas.Book.additionalProperties).toBe(false);
  expect(JSON.stringify(document)).not.toContain('$schema');
});

it('OAS-28 named and recursive schemas are stored once, and others are inline', async () => {
  const Tree: z.ZodType = z.object({ children: z.array(z.lazy(() => Tree)) });
  const Node: z.ZodType = z.object({ next: z.lazy(() => Node).optional() }).meta({ id: 'list/Node 1' });
  const document = await valid([
    api('a', Book),
    api('b', z.array(Book)),
    api('c', Tree),
    api('d', z.array(Tree)),
    api('e', Node),
  ]);
  const { schemas } = document.components;
  const tree = responseOf(document, 'c').$ref.split('/').pop();
  expect(Object.keys(schemas)).toEqual(['Book', tree, 'list_Node_1']);
  expect(responseOf(document, 'a')).toEqual(ref('Book'));
  expect(responseOf(document, 'b')).toEqual({ type: 'array', items: ref('Book') });
  expect(responseOf(document, 'd').items).toEqual(ref(tree));
  expect(schemas[tree].properties.children.items).toEqual(ref(tree));
  expect(schemas.list_Node_1.properties.next).toEqual(ref('list_Node_1'));
});

it('OAS-29 two different schemas cannot share a name', () => {
  const Other = z.string().meta({ id: 'Book' });
  for (const sources of [
    [api('a', Book), api('b', Other)],
    [api('a', Book, Other)],
    [api('a', z.object({ one: Book, other: Other }))],
    [api('a', Book, Book), api('b', z.int().meta({ id: 'BookInput' }))],
  ]) {
    expect(() => createDocument(sources)).toThrow(/1 problem.*the schema "Book(Input)?"/s);
  }
});

it('OAS-29 an input form that differs, even only in what it refers to, is stored apart', async () => {
  const Shelf = z.array(Book).meta({ id: 'Shelf' });
  const Isbn = z.string().meta({ id: 'Isbn' });
  const document = await valid([api('a', Shelf, Shelf), api('b', Isbn, Isbn)]);
  const { schemas } = document.components;
  expect(Object.keys(schemas)).toEqual(['Book', 'BookInput', 'Isbn', 'ProblemDetails', 'Shelf', 'ShelfInput']);
  expect([bodyOf(document, 'a'), responseOf(document, 'a')]).toEqual([ref('ShelfInput'), ref('Shelf')]);
  expect([schemas.ShelfInput.items, schemas.Shelf.items]).toEqual([ref('BookInput'), ref('Book')]);
});

it('OAS-30 a description at the place of use leaves the component as it was', async () => {
  const Isbn = z.string().meta({ id: 'Isbn', description: 'Any' });
  const document = await valid([api('a', z.object({ sequel: Isbn.describe('The next one') }))]);
  expect(responseOf(document, 'a').properties.sequel).toEqual({ ...ref('Isbn'), description: 'The next one' });
  expect(document.components.schemas.Isbn).toEqual({ type: 'string', description: 'Any' });
});

it('leaves data that looks like a reference alone', () => {
  const document = createDocument([api('a', z.object({ default: Book }).meta({ examples: [{ $ref: '#' }] }))]);
  expect(responseOf(document, 'a')).toMatchObject({ examples: [{ $ref: '#' }], properties: { default: ref('Book') } });
});

it('OAS-25 requests show what a validator accepts, and responses what it gives, with zod and with Valibot', async () => {
  const withZod = z.object({ size: z.number().default(9) });
  const withValibot = toStandardJsonSchema(v.pipe(v.string(), v.transform(Number), v.number()));
  const document = await valid([api('a', withZod, withZod), api('b', withValibot, withValibot)]);
  expect([bodyOf(document, 'a').required, responseOf(document, 'a').required]).toEqual([undefined, ['size']]);
  expect([bodyOf(document, 'b'), responseOf(document, 'b')]).toEqual([{ type: 'string' }, { type: 'number' }]);
});

it('OAS-25 a converter is asked only for a validator that has no Standard JSON Schema', async () => {
  const asked: unknown[] = [];
  const bare = v.array(v.boolean());
  const document = await valid([api('a', bare, z.string())], {
    convert(schema, side) {
      asked.push(schema);
      return { ...toJsonSchema(schema as any, { typeMode: side, target: 'draft-2020-12' }) };
    },
  });
  expect(responseOf(document, 'a')).toEqual({ type: 'array', items: { type: 'boolean' } });
  expect(new Set(asked)).toEqual(new Set([bare]));
});

it('OAS-25 what cannot be converted gives {} and a warning that names the endpoint', async () => {
  const logger = fakeLogger();
  const partly = z.object({ name: z.string(), odd: z.custom() });
  const document = await valid([api('a', z.custom()), api('b', v.string()), api('c', partly), api('d', Book)], {
    logger,
  });
  expect([responseOf(document, 'a'), responseOf(document, 'b')]).toEqual([{}, {}]);
  expect(responseOf(document, 'c').properties).toEqual({ name: { type: 'string' }, odd: {} });
  expect(logger.warn.mock.calls.map(([fields]) => fields.endpoint)).toEqual(['a.call', 'b.call', 'c.call']);
});

it("OAS-26 a converter's older forms become those of 3.1", async () => {
  const convert = () => ({ type: 'number', nullable: true, minimum: 1, exclusiveMinimum: true });
  const document = await valid([api('a', v.number())], { convert });
  expect(responseOf(document, 'a')).toEqual({ type: ['number', 'null'], exclusiveMinimum: 1 });
});

it('OAS-28 OAS-29 Valibot schemas are named by their id, and may be recursive', async () => {
  const Author = v.pipe(v.object({ name: v.string() }), v.metadata({ id: 'Author' }));
  const Node: any = v.pipe(v.object({ next: v.optional(v.lazy(() => Node)) }), v.metadata({ id: 'Node' }));
  const Tree: any = v.object({ children: v.array(v.lazy(() => Tree)) });
  const sources = Object.entries<any>({ a: Author, b: v.array(Author), c: Node, d: Tree, e: v.array(Tree) }).map(
    ([path, schema]) => api(path, toStandardJsonSchema(schema)),
  );
  const document = await valid(sources);
  const { schemas } = document.components;
  expect(Object.keys(schemas)).toEqual(['Author', 'Node', expect.stringMatching(/^Schema_/)]);
  expect([responseOf(document, 'a'), responseOf(document, 'b').items]).toEqual([ref('Author'), ref('Author')]);
  expect(schemas.Author).toEqual({ type: 'object', properties: { name: { type: 'string' } }, required: ['name'] });
  expect(schemas.Node.properties.next).toEqual(ref('Node'));
  expect(() => createDocument([...sources, api('f', z.int().meta({ id: 'Author' }))])).toThrow('the schema "Author"');
});

it('OAS-29 a schema in the options cannot take the name of a different validator', async () => {
  expect(() => createDocument([api('a', Book)], { components: { schemas: { Book: { type: 'string' } } } })).toThrow(
    'the schema "Book"',
  );
  const { components } = await valid([], { components: { schemas: { Book, Isbn: z.string() } } });
  expect(components.schemas).toMatchObject({ Book: { type: 'object' }, Isbn: { type: 'string' } });
});

it('OAS-27 constraints carry over, and can be dropped from converted schemas alone', async () => {
  const Sized = z.object({
    text: z.string().min(1).max(2).regex(/a/),
    list: z.array(z.boolean()).min(3).max(4),
    closed: z.number().min(5).max(6),
    open: z.number().gt(7).lt(8),
    minimum: z.boolean(),
  });
  const Counted = toStandardJsonSchema(v.pipe(v.record(v.string(), v.any()), v.minEntries(1), v.maxEntries(2)));
  const openapi = { responses: { 200: { headers: { etag: { schema: { minLength: 1 } } } } } };
  const sources = [api('a', Sized), api('b', Counted), contract('c', '/c', { get: { method: 'GET', openapi } })];
  const kept = await loaded(sources);
  expect(responseOf(kept, 'a').properties).toMatchObject({
    text: { minLength: 1, maxLength: 2, pattern: 'a' },
    list: { minItems: 3, maxItems: 4 },
    closed: { minimum: 5, maximum: 6 },
    open: { exclusiveMinimum: 7, exclusiveMaximum: 8 },
  });
  expect(responseOf(kept, 'b')).toMatchObject({ minProperties: 1, maxProperties: 2 });

  const dropped = await loaded(sources, {
    reader: () => ({ components: { schemas: { Read: { maximum: 1 } } } }),
    settings: {
      ...resources({ 'META-INF/openapi.yaml': 'components: { schemas: { Filed: { pattern: a } } }' }),
      'mp.openapi.scan.beanvalidation': false,
    },
  });
  expect(responseOf(dropped, 'a').properties).toEqual({
    text: { type: 'string' },
    list: { type: 'array', items: { type: 'boolean' } },
    closed: { type: 'number' },
    open: { type: 'number' },
    minimum: { type: 'boolean' },
  });
  expect(JSON.stringify(responseOf(dropped, 'b'))).not.toMatch(/m(in|ax)Properties/);
  expect(dropped.components.schemas).toEqual({ Read: { maximum: 1 }, Filed: { pattern: 'a' } });
  expect(dropped.paths['/c'].get.responses[200].headers.etag.schema).toEqual({ minLength: 1 });
});

it('reads well in tools: no safe-integer bounds, an example beside a format, and dates as they travel', async () => {
  const schema = z.object({
    any: z.int(),
    some: z.int().min(1),
    at: z.iso.datetime(),
    odd: z.email({ pattern: /^x@y$/ }),
    date: z.date(),
    big: z.bigint(),
  });
  const { properties } = responseOf(await valid([api('a', schema)]), 'a');
  expect([properties.any, properties.some]).toEqual([{ type: 'integer' }, { type: 'integer', minimum: 1 }]);
  expect([properties.at.examples, properties.odd.examples]).toEqual([['2024-01-31T12:00:00Z'], undefined]);
  expect([properties.date, properties.big]).toEqual([{ type: 'string', format: 'date-time' }, { type: 'integer' }]);
});

it('OAS-32 a schema from configuration replaces the generated one everywhere, under its own name if it has one', async () => {
  const Author = z.object({ name: z.string() }).meta({ id: 'Author' });
  const Novel = z.object({ author: Author }).meta({ id: 'Novel' });
  const sources = [api('a', Novel, Novel), api('b', z.array(Novel))];
  const replaced = await loaded(sources, { settings: { 'mp.openapi.schema.Novel': '{"type":"string"}' } });
  expect(Object.keys(replaced.components.schemas).sort()).toEqual(['Novel', 'ProblemDetails']);
  expect(replaced.components.schemas.Novel).toEqual({ type: 'string' });

  const moved = await loaded(sources, { settings: { 'mp.openapi.schema.Novel': '{"name":"Title","type":"string"}' } });
  expect(Object.keys(moved.components.schemas).sort()).toEqual(['ProblemDetails', 'Title']);
  expect(moved.components.schemas.Title).toEqual({ type: 'string' });
  expect([bodyOf(moved, 'a'), responseOf(moved, 'a'), responseOf(moved, 'b').items]).toEqual(
    Array(3).fill(ref('Title')),
  );
});

it('OAS-32 invalid JSON and a name that is taken are errors, and a key for no schema is warned of', async () => {
  const withKey = (name: string, value: string, logger = fakeLogger()) =>
    loadDocument([api('a', Book, z.string())], { logger, settings: { [`mp.openapi.schema.${name}`]: value } });
  await expect(withKey('Other', '{type}')).rejects.toThrow(/mp.openapi.schema.Other: .*not valid JSON/);
  await expect(withKey('Book', '[]')).rejects.toThrow('JSON object');
  await expect(withKey('Book', '{"name":"ProblemDetails"}')).rejects.toThrow('Another schema is called');
  const logger = fakeLogger();
  await withKey('Other', '{}', logger);
  expect(logger.warn).toHaveBeenCalledWith({ key: 'mp.openapi.schema.Other' }, expect.any(String));
});
