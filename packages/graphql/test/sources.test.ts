import { BatchSource, batchSource, GraphQLException, mutation, Query, query, Source, source, t } from '@tenon/graphql';
import { expect, it, vi } from 'vitest';
import { fail, nextTurn, serve } from './support.js';

const Item = t.entity('Item', { id: t.int.nonNull() });
const items = query(t.list(Item), () => [{ id: 1 }, { id: 2 }, { id: 3 }]);
type Item = { id: number };

it('GQL-8 gives a source its parent and arguments, and runs it only when it is selected', async () => {
  const times = vi.fn(({ id }: Item, { by }: { by: number }) => id * by);
  const { ask } = await serve({ items, times: source(Item, t.int, { args: { by: t.int.nonNull() } }, times) });

  await ask('{ items { id times(by: 2) @skip(if: true) } }');
  expect(times).not.toHaveBeenCalled();
  expect((await ask('{ items { times(by: 2) } }')).data.items).toEqual([{ times: 2 }, { times: 4 }, { times: 6 }]);
});

it('GQL-8 makes a source that is marked @Query a root field too, with the parent as an argument', async () => {
  class Sums {
    @Query()
    @Source(Item, t.int, { args: { by: t.int.nonNull() } })
    plus({ id }: Item, { by }: { by: number }) {
      return id + by;
    }

    @Query({ name: 'negate' })
    @BatchSource(Item, t.int)
    getMinus(parents: Item[]) {
      return parents.map(({ id }) => (id ? -id : new GraphQLException('Zero has no sign.')));
    }
  }
  const { ask, schema } = await serve(Sums);

  expect(await schema()).toBe(
    'type Item { id: Int! minus: Int plus(by: Int!): Int } input ItemInput { id: Int! } ' +
      'type Query { negate(item: ItemInput!): Int plus(by: Int!, item: ItemInput!): Int }',
  );
  expect(
    await ask('{ plus(item: { id: 1 }, by: 2) negate(item: { id: 4 }) zero: negate(item: { id: 0 }) }'),
  ).toMatchObject({
    data: { plus: 3, negate: -4, zero: null },
    errors: [{ message: 'Zero has no sign.', path: ['zero'] }],
  });
});

it('GQL-8 calls a batch once with all parents of a level, though they arrive apart', async () => {
  const calls: number[][] = [];
  const { ask } = await serve({
    items,
    late: query(Item, async () => {
      for (let turn = 0; turn < 5; turn++) await nextTurn();
      return { id: 4 };
    }),
    next: batchSource(Item, Item, (parents) => {
      calls.push(parents.map(({ id }) => id));
      return parents.map(({ id }) => ({ id: id * 10 }));
    }),
  });

  const { data } = await ask('{ items { next { next { id } } } late { next { next { id } } } }');

  expect(calls).toEqual([
    [1, 2, 3, 4],
    [10, 20, 30, 40],
  ]);
  expect([...data.items, data.late].map(({ next }) => next.next.id)).toEqual([100, 200, 300, 400]);
});

it('keeps batches with different arguments apart, and joins those with the same', async () => {
  const times = vi.fn((parents: Item[], { by }: { by: number }) => parents.map(({ id }) => id * by));
  const { ask } = await serve({ items, times: batchSource(Item, t.int, { args: { by: t.int.nonNull() } }, times) });

  const { data } = await ask('{ items { a: times(by: 2) b: times(by: 3) c: times(by: 2) } }');

  expect(data.items[2]).toEqual({ a: 6, b: 9, c: 6 });
  expect(times.mock.calls.map(([parents, { by }]) => [parents.length, by])).toEqual([
    [3, 2],
    [3, 3],
  ]);
});

it('keeps the batches of two types apart when one fragment on their interface selects them', async () => {
  const Face = t.interface('Face', { id: t.int });
  const types = ['A', 'B'].map((name) => t.entity(name, { id: t.int }, { implements: [Face] }));
  const apis = types.map((type, index) => ({ kind: batchSource(type, t.int, (all) => all.map(() => index)) }));
  const faces = query(t.list(Face), () => ['A', 'B', 'A'].map((__typename) => ({ id: 1, __typename })));
  const { ask } = await serve({}, { apis: [{ faces }, ...apis] });

  const { data } = await ask('{ faces { ... on A { kind } ... on B { kind } } }');
  expect(data.faces).toEqual([{ kind: 0 }, { kind: 1 }, { kind: 0 }]);
});

it('calls the batch of an interface once for parents of several types', async () => {
  const Face = t.interface('Face', { id: t.int });
  const types = ['A', 'B'].map((name) => t.entity(name, { id: t.int }, { implements: [Face] }));
  const faces = query(t.list(Face), () => ['A', 'B', 'A'].map((__typename) => ({ id: 1, __typename })));
  const { ask } = await serve({ faces, of: batchSource(Face, t.int, (all) => all.map(() => all.length)) }, { types });

  expect((await ask('{ faces { of } }')).data.faces).toEqual(Array(3).fill({ of: 3 }));
});

it('remembers no batch result from one mutation to the next, or from one request to the next', async () => {
  const item = { id: 0 };
  const { ask } = await serve({
    items,
    raise: mutation(Item, () => Object.assign(item, { id: item.id + 1 })),
    copy: batchSource(Item, t.int, (parents) => parents.map(({ id }) => id)),
  });
  const document = 'mutation { a: raise { copy } b: raise { copy } }';
  expect((await ask(document)).data).toEqual({ a: { copy: 1 }, b: { copy: 2 } });
  expect((await ask(document)).data).toEqual({ a: { copy: 3 }, b: { copy: 4 } });
});

it.each([[[1, 2]], [[1, 2, 3, 4]], [undefined]])('GQL-8 fails each field of a batch that gives %j', async (results) => {
  const { ask, logger } = await serve({ items, size: batchSource(Item, t.int, () => results as number[]) });

  const { data, errors } = await ask('{ items { id size } }');

  expect(data.items).toEqual([1, 2, 3].map((id) => ({ id, size: null })));
  expect(errors).toMatchObject([0, 1, 2].map((index) => ({ path: ['items', index, 'size'] })));
  expect(logger.error.mock.calls).toMatchObject([
    [
      { err: { code: 'TENON_GRAPHQL_BAD_BATCH', message: expect.stringMatching(/^Item.size gave .* 3 parents/) } },
      expect.any(String),
    ],
  ]);
});

it('GQL-18 gives one error for each parent that fails, and leaves the others intact', async () => {
  const odd = (id: number) => new GraphQLException(`${id} is odd.`);
  const { ask } = await serve({
    items,
    single: source(Item, t.int, async ({ id }) => (id % 2 ? fail(odd(id)) : id)),
    batched: batchSource(Item, t.int, (parents) => parents.map(({ id }) => (id % 2 ? odd(id) : id))),
  });

  for (const field of ['single', 'batched']) {
    expect(await ask(`{ items { half: ${field} } }`)).toMatchObject({
      data: { items: [{ half: null }, { half: 2 }, { half: null }] },
      errors: [
        { message: '1 is odd.', path: ['items', 0, 'half'] },
        { message: '3 is odd.', path: ['items', 2, 'half'] },
      ],
    });
  }
});

it('shares out the partial results that a whole batch throws', async () => {
  const stale = new GraphQLException('Stale.', { partialResults: [10, null, 30], extensions: { age: 5 } });
  const { ask } = await serve({ items, size: batchSource(Item, t.int, () => fail(stale)) });

  const { data, errors } = await ask('{ items { size } }');

  expect(data.items).toEqual([{ size: 10 }, { size: null }, { size: 30 }]);
  expect(errors).toMatchObject(Array(3).fill({ message: 'Stale.', extensions: { age: 5 } }));
});

it('leaves no rejection unhandled when a non-null item fails while those before it are under way', async () => {
  const { ask } = await serve({
    strict: query(t.list(Item.nonNull()), () => [{ id: 1 }, null as never]),
    late: source(Item, t.int.nonNull(), () => nextTurn().then(() => fail(new Error('late')))),
  });
  const unhandled = vi.fn();
  process.once('unhandledRejection', unhandled);

  expect((await ask('{ strict { late } }')).data).toEqual({ strict: null });

  await nextTurn();
  process.off('unhandledRejection', unhandled);
  expect(unhandled).not.toHaveBeenCalled();
});

it('keeps the batches of two levels apart when one fragment selects them', async () => {
  const Link = t.entity('Link', { id: t.int.nonNull() });
  const sizes: number[] = [];
  const { ask } = await serve({
    first: query(Link, () => ({ id: 1 })),
    later: source(Link, Link, async ({ id }) => nextTurn().then(() => ({ id: id + 1 }))),
    double: batchSource(Link, t.int, (links) => {
      sizes.push(links.length);
      return links.map(({ id }) => id * 2);
    }),
  });

  const { data } = await ask('{ first { ...F later { ...F } } } fragment F on Link { double }');

  expect([data, sizes]).toEqual([{ first: { double: 2, later: { double: 4 } } }, [1, 1]]);
});
