import { batchSource, type GraphQLHandlerOptions, query, source, t } from '@tenon/graphql';
import { getIntrospectionQuery } from 'graphql';
import { expect, it, vi } from 'vitest';
import { fail, refusal, serve } from './support.js';

const Node = t.entity('Node', {
  id: t.int,
  get next() {
    return Node;
  },
});
const node = { id: 1, next: {} };
node.next = node;

async function serveNodes(options?: GraphQLHandlerOptions) {
  const resolve = vi.fn(() => node);
  const { ask } = await serve({ next: query(Node, { args: { like: Node } }, resolve) }, options);
  return {
    async passes(document: string, variables?: object) {
      expect(await ask(document, variables)).toEqual({ data: expect.any(Object) });
    },
    async refuses(document: string, message: string, key?: string, variables?: object) {
      resolve.mockClear();
      expect(await ask(document, variables)).toEqual({
        errors: [
          {
            message: expect.stringContaining(message),
            extensions: { code: 'TENON_GRAPHQL_LIMIT', limit: key && `tenon.graphql.${key}` },
          },
        ],
      });
      expect(resolve).not.toHaveBeenCalled();
    },
    ask,
  };
}

const times = (count: number, part: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => part(index)).join(' ');
const nested = (levels: number, inner: string) => `${'next { '.repeat(levels)}${inner}${' }'.repeat(levels)}`;

it('GQL-14 allows 20 levels and no more, counted through fragments', async () => {
  const { passes, refuses } = await serveNodes();
  const split = (levels: number) =>
    `{ ${nested(10, '...F')} } fragment F on Node { ... on Node { ${nested(levels - 11, 'id')} } }`;

  await passes(`{ ${nested(19, 'id')} }`);
  await passes(split(20));
  await refuses(`{ ${nested(20, 'id')} }`, 'deeper than 20 levels', 'max-depth');
  await refuses(split(21), 'deeper than 20 levels', 'max-depth');
});

it('GQL-14 counts a fragment at the deepest place where it is spread', async () => {
  const { refuses } = await serveNodes({ maxDepth: 3 });
  await refuses('{ next { ...F next { ...F } } } fragment F on Node { next { id } }', 'than 3', 'max-depth');
});

it('GQL-22 allows 102400 bytes and no more', async () => {
  const { passes, refuses } = await serveNodes();
  await passes('{ next { id } } #'.padEnd(102_400, 'a'));
  await refuses(`${'{ next { id } } #'.padEnd(102_399, 'a')}ä`, 'larger than 102400 bytes', 'max-document-size');
});

it('GQL-22 allows as many tokens as is set, 10000 by default', async () => {
  const { passes, refuses } = await serveNodes({ maxTokens: 6 });
  await passes('{ next { id } }');
  await refuses('{ next { id id } }', 'more than 6 tokens', 'max-tokens');
  await (await serveNodes()).refuses(`{ next ${'@a '.repeat(5000)} }`, 'more than 10000 tokens', 'max-tokens');
});

it('GQL-22 allows 100 aliases and no more, with fragments written out', async () => {
  const { passes, refuses } = await serveNodes();
  const spread = (count: number) =>
    `{ ${times(count, (i) => `a${i}: next { ...F }`)} } fragment F on Node { ${times(9, (i) => `b${i}: id`)} }`;

  await passes(`{ next { ${times(100, (i) => `a${i}: id`)} } }`);
  await passes(spread(10));
  await refuses(`{ next { ${times(101, (i) => `a${i}: unknown`)} } }`, 'more than 100 aliases', 'max-aliases');
  await refuses(spread(11), 'more than 100 aliases', 'max-aliases');
});

it('GQL-22 counts the fields of all operations and of unused fragments', async () => {
  const { passes, refuses } = await serveNodes({ maxFields: 3 });
  await passes('{ next { ...F ...F } } fragment F on Node { id }');
  await refuses('{ next { ...F ...F ...F } } fragment F on Node { id }', 'more than 3 fields', 'max-fields');
  await refuses('query A { next { id } } query B { next { id } }', 'more than 3 fields', 'max-fields');
  await refuses('{ next { id } } fragment F on Node { id id }', 'more than 3 fields', 'max-fields');
});

// Written out, these have 2 ** 100 or 10 ** 18 fields, so whatever walks them does not come back.
it.each([
  ['side by side', 100, (next: string) => `${next} ${next}`, 'id', 'max-fields'],
  ['below fields', 18, (next: string) => `next { ${next} } `.repeat(10), 'id', 'max-fields'],
  ['below aliases', 18, (next: string) => times(10, (i) => `a${i}: next { ${next} }`), 'id', 'max-aliases'],
  ['down to an unknown one', 100, (next: string) => `${next} ${next}`, '...Unknown', 'max-fields'],
])('GQL-22 refuses fragments that multiply %s', async (_, count, body, last, key) => {
  const { refuses } = await serveNodes();
  const fragments = `${times(count, (i) => `fragment F${i} on Node { ${body(`...F${i + 1}`)} }`)} fragment F${count} on Node { ${last} }`;
  await refuses(`{ next { ...F0 } } ${fragments}`, 'more than', key);
  await refuses(`{ next { id } } ${fragments}`, 'more than', key);
});

it('refuses nesting that would overflow the stack', async () => {
  const { refuses, passes } = await serveNodes();
  const chain = times(1000, (i) => `fragment F${i} on Query { ...F${i + 1} }`);
  const like = (levels: number): object => (levels > 0 ? { next: like(levels - 1) } : {});
  const byVariable = 'query ($like: NodeInput) { next(like: $like) { id } }';

  await refuses(`{ next(like: ${'['.repeat(9000)}`, 'deeper than 128');
  await refuses(`{ ${'... { '.repeat(4000)}`, 'deeper than 128');
  await refuses(`{ ...F0 } ${chain}`, 'deeper than 128');
  await passes(byVariable, { like: like(126) });
  await refuses(byVariable, 'variables are nested deeper than 128', undefined, { like: like(127) });
});

it('limits how often one place repeats a field or renames __typename', async () => {
  const { passes, refuses } = await serveNodes();
  await passes(`{ next { ${'id '.repeat(50)} ${times(10, (i) => `a${i}: __typename`)} } }`);
  await refuses(`{ next { ${'id '.repeat(25)} } next { ${'id '.repeat(26)} } }`, '"id" is selected over 50 times');
  await refuses(`{ ${times(11, (i) => `a${i}: __typename`)} }`, 'over 10 names');
});

it('says why graphql-js gives up on hundreds of fragments in one place', async () => {
  const { refuses } = await serveNodes({ maxTokens: 20_000, maxAliases: 1000, maxFields: 2000 });
  const fragments = times(990, (i) => `fragment F${i} on Query { a${i}: next { id } }`);
  await refuses(`{ ${times(990, (i) => `...F${i}`)} } ${fragments}`, 'too many fragments');
});

it('works through large arguments once, however many parents a field has', async () => {
  const parse = vi.fn((text: string) => (text === 'bad' ? undefined : text));
  const args = { texts: t.list(t.formatted({ format: String, parse })) };
  const { ask } = await serve({
    nodes: query(t.list(Node), { args }, () => Array(20).fill(node)),
    count: source(Node, t.int, { args }, (_, { texts }) => texts?.length),
  });
  const byVariable = 'query ($texts: [String]) { nodes { count(texts: $texts) } }';

  expect((await ask(byVariable, { texts: Array(500).fill('a') })).data.nodes).toEqual(Array(20).fill({ count: 500 }));
  expect((await ask(byVariable, { texts: ['bad'] })).errors).toHaveLength(20);
  expect(parse).toHaveBeenCalledTimes(501);
});

it('keeps a refusal short', async () => {
  const { ask } = await serveNodes();
  expect((await ask(`{ ${times(500, (i) => `unknown${i}`)} }`)).errors).toHaveLength(21);
  const result = await ask('query ($like: NodeInput) { next(like: $like) { id } }', { like: 'a'.repeat(50_000) });
  expect(result).toEqual(refusal('to be an object'));
  expect(result.errors[0].message.length).toBeLessThan(1100);
});

const tooLarge = {
  data: null,
  errors: [
    {
      message: expect.stringContaining('The result has more than'),
      extensions: { code: 'TENON_GRAPHQL_LIMIT', limit: 'tenon.graphql.max-result-fields' },
    },
  ],
};

it('GQL-23 counts each field and item of a result', async () => {
  const api = {
    nodes: query(t.list(Node), () => [node, node]),
    grid: query(t.list(t.list(t.int)), () => [null, [1, 2, 3]]),
  };
  const { ask } = await serve(api, { maxResultFields: 5 });
  expect(await ask('{ nodes { id } }')).toEqual({ data: { nodes: [{ id: 1 }, { id: 1 }] } });
  expect(await ask('{ nodes { next { id } } }')).toEqual(tooLarge);
  expect(await ask('{ grid }')).toEqual(tooLarge);
});

it('GQL-23 counts a failure as 20 fields, and 10 written values as one', async () => {
  const args = { list: t.list(t.int) };
  const api = { broken: query(t.int, () => fail(new Error('down'))), one: query(t.int, { args }, () => 1) };
  const { ask, logger } = await serve(api, { maxResultFields: 20 });

  expect((await ask('{ broken }')).data).toEqual({ broken: null });
  expect(await ask('{ broken one }')).toEqual(tooLarge);
  expect(logger.error).toHaveBeenCalledTimes(2);
  expect(await ask(`{ one(list: [${'1 '.repeat(198)}]) }`)).toEqual({ data: { one: 1 } });
  expect(await ask(`{ one(list: [${'1 '.repeat(199)}]) }`)).toEqual(tooLarge);
});

it.each(['now', 'later', 'batched'])('GQL-23 stops lists that multiply, resolved %s', async (field) => {
  let calls = 0;
  const hundred = () => Array.from({ length: 100 }, (_, id) => ({ id }));
  function counted() {
    calls++;
    return hundred();
  }
  const Nodes = t.list(Node.nonNull());
  const { ask, logger } = await serve(
    {
      all: query(Nodes, hundred),
      now: source(Node, Nodes, counted),
      later: source(Node, Nodes, async () => counted()),
      batched: batchSource(Node, Nodes, (parents) => parents.map(counted)),
    },
    { maxResultFields: 2000 },
  );

  expect(await ask(`{ all { ${`${field} { `.repeat(10)} __typename ${'} '.repeat(10)} } }`)).toEqual(tooLarge);
  expect(calls).toBeLessThan(2000);
  expect(logger.error).not.toHaveBeenCalled();
});

it('GQL-23 refuses introspection whose lists multiply, but never the usual query', async () => {
  const Wide: any = t.entity('Wide', {});
  for (let index = 0; index < 30; index++) Wide.definition.shape.fields[`f${index}`] = Wide;
  const { ask } = await serve({ wide: query(Wide, () => null) }, { maxResultFields: 500 });
  const names = `fragment Names on __Field { ${times(10, (index) => `a${index}: name`)} }`;
  const twice = '{ fields { type { ... on __Type { fields { ...Names } } } } }';

  for (const document of [
    `{ __schema { types ${twice} } } ${names}`,
    `{ ...Root } fragment Root on Query { __type(name: "Wide") ${twice} } ${names}`,
    `query ($name: String! = "Wide") { __type(name: $name) ${twice} } ${names}`,
  ]) {
    expect(await ask(document)).toEqual({
      errors: [{ ...tooLarge.errors[0], message: expect.stringContaining('introspection') }],
    });
  }
  expect(await ask(`{ __type(name: "Query") ${twice} } ${names}`)).toEqual({ data: expect.any(Object) });
  expect(await ask(getIntrospectionQuery())).toEqual({ data: expect.any(Object) });
});

it('lists 20 faults of the variables, and says that there are more', async () => {
  const { ask } = await serve({ one: query(t.int, { args: { list: t.list(t.int) } }, () => 1) });
  const { errors } = await ask('query ($list: [Int]) { one(list: $list) }', { list: Array(99).fill('x') });
  expect([errors.length, errors.at(-1).message]).toEqual([21, expect.stringContaining('Too many errors')]);
});
