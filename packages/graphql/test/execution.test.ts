import { AccessError } from '@tenon/core';
import { GraphQLException, mutation, query, type ResolverContext, source, t } from '@tenon/graphql';
import { GraphQLError } from 'graphql';
import { expect, it, vi } from 'vitest';
import { fail, gate, nextTurn, post, refusal, serve } from './support.js';

const Item = t.entity('Item', { id: t.int.nonNull(), name: t.string });

it('GQL-13 runs the fields of a query together, and those of a mutation in turn', async () => {
  const second = gate();
  const steps: string[] = [];
  const { ask } = await serve({
    waits: query(t.int, () => second.opened.then(() => 1)),
    opens: query(t.int, () => void second.open()),
    step: mutation(t.int, { args: { name: t.string } }, async ({ name }) => {
      steps.push(`${name} starts`);
      await nextTurn();
      return steps.push(`${name} ends`);
    }),
  });

  expect(await ask('{ waits opens }')).toEqual({ data: { waits: 1, opens: null } });
  await ask('mutation { z: step(name: "z") a: step(name: "a") }');
  expect(steps).toEqual(['z starts', 'z ends', 'a starts', 'a ends']);
});

it('GQL-13 gives all resolvers of a request one context, whose signal fires only if the client leaves', async () => {
  const contexts: ResolverContext[] = [];
  const { ask, url, logger } = await serve({
    item: query(Item, (_, context) => ({ id: contexts.push(context) })),
    more: source(Item, t.int, (_, __, context) => contexts.push(context)),
    hangs: query(t.int, (_, context) => {
      contexts.push(context);
      return new Promise((_, reject) => context.signal.addEventListener('abort', () => reject(context.signal.reason)));
    }),
  });

  await ask('{ item { more } }');
  const client = new AbortController();
  const left = post(url, { query: '{ hangs }' }, {}, client.signal).catch(() => {});
  await expect.poll(() => contexts.length).toBe(3);
  expect(contexts[2]?.signal.aborted).toBe(false);
  client.abort();
  await left;

  await expect.poll(() => contexts.map(({ signal }) => signal.aborted)).toEqual([false, false, true]);
  expect(contexts[1]).toBe(contexts[0]);
  expect(contexts[2]?.properties).not.toBe(contexts[0]?.properties);
  expect(logger.error).not.toHaveBeenCalled();
});

it.each([
  ['{ item(id: 1) { id }', {}, 'Syntax Error'],
  ['{ item(id: 1) { id } other }', {}, 'Cannot query field "other"'],
  ['{ item(id: "one") { id } }', {}, 'Int cannot represent'],
  ['{ item { id } }', {}, /(argument "id"|Argument "Query.item\(id:\)") of type "Int!" is required/],
  ['query ($id: Int!) { item(id: $id) { id } }', {}, /"\$id" .* type "Int!" (was not|to be) provided/],
  ['query ($id: Int!) { item(id: $id) { id } }', { id: 'one' }, /"\$id" (got|has) invalid value.* "one"/],
  ['query A { item(id: 1) { id } } query B { item(id: 2) { id } }', {}, 'Choose one with "operationName"'],
  ['{ ...A } fragment A on Query { item(id: 1) { id } ...A }', {}, 'within itself'],
  ['subscription { item(id: 1) { id } }', {}, /no subscriptions|subscription operation is not supported/],
])('GQL-14 refuses %s with %j, and runs nothing', async (document, variables, message) => {
  const resolve = vi.fn();
  const { ask } = await serve({ item: query(Item, { args: { id: t.int.nonNull() } }, resolve) });
  expect(await ask(document, variables)).toEqual(refusal(message));
  expect(resolve).not.toHaveBeenCalled();
});

it('says where in the document a mistake is', async () => {
  const { ask } = await serve({ item: query(Item, () => null) });
  expect((await ask('{\n  item { nam }\n}')).errors).toEqual([
    { message: 'Cannot query field "nam" on type "Item". Did you mean "name"?', locations: [{ line: 2, column: 10 }] },
  ]);
  expect((await ask('{\n  item }}')).errors).toMatchObject([{ locations: [{ line: 2, column: 9 }] }]);
});

it('GQL-15 nulls a field that throws, says where it is, and delivers the others', async () => {
  const { ask } = await serve({
    items: query(t.list(Item), () => [{ id: 1 }, { id: 2 }]),
    price: source(Item, t.int, ({ id }) => (id === 2 ? fail(new GraphQLException('No price.')) : 5)),
  });

  expect(await ask('{\n  all: items {\n    id cost: price\n  }\n}')).toEqual({
    data: {
      all: [
        { id: 1, cost: 5 },
        { id: 2, cost: null },
      ],
    },
    errors: [{ message: 'No price.', locations: [{ line: 3, column: 8 }], path: ['all', 1, 'cost'] }],
  });
  expect(Object.keys(await ask('{ items { id } }'))).toEqual(['data']);
});

it('GQL-15 moves a null in a non-null position up to the nearest nullable parent, or to data', async () => {
  const broken = () => [{ id: 1 }, { id: null as never }];
  const { ask } = await serve({
    loose: query(t.list(Item), broken),
    strict: query(t.list(Item.nonNull()), broken),
    strictest: query(t.list(Item.nonNull()).nonNull(), broken),
  });
  const message = 'Cannot return null for non-nullable field Item.id.';

  expect(await ask('{ loose { id } strict { id } }')).toMatchObject({
    data: { loose: [{ id: 1 }, null], strict: null },
    errors: [
      { message, path: ['loose', 1, 'id'] },
      { message, path: ['strict', 1, 'id'] },
    ],
  });
  expect(await ask('{ strictest { id } }')).toMatchObject({ data: null, errors: [{ message }] });
});

it.each([
  ['an Error', new TypeError('secret')],
  ['a string', 'secret'],
  ['nothing', undefined],
  ['an error with a path', Object.assign(new Error('secret'), { path: ['secret'], extensions: { secret: 1 } })],
  ['a GraphQLError', new GraphQLError('Argument "secret" of another service')],
])('GQL-16 hides and logs %s that a resolver throws', async (_, err) => {
  const { ask, logger } = await serve({
    now: query(t.int, () => fail(err)),
    later: query(t.int, async () => fail(err)),
  });

  for (const name of ['now', 'later']) {
    expect(await ask(`{ ${name} }`)).toEqual({
      data: { [name]: null },
      errors: [{ message: 'Server Error', locations: [{ line: 1, column: 3 }], path: [name] }],
    });
    expect(logger.error).toHaveBeenLastCalledWith({ err, path: [name] }, 'A GraphQL field failed');
  }
});

it('GQL-16 shows only a GraphQLException, its subclasses and a refusal, and takes another default message', async () => {
  class SoldOut extends GraphQLException {}
  const errors = [
    new GraphQLException('a', { extensions: { b: 1 } }),
    new SoldOut('c'),
    new AccessError(403),
    new Error('d'),
  ];
  const api = Object.fromEntries(errors.map((error, index) => [`f${index}`, query(t.int, () => fail(error))]));
  const { ask, logger } = await serve(api, { defaultErrorMessage: 'Sorry' });

  const result = await ask('{ f0 f1 f2 f3 }');

  expect(result.errors.map(({ message, extensions }: any) => [message, extensions])).toEqual([
    ['a', { b: 1 }],
    ['c', undefined],
    ['The caller may not do this.', { code: 'TENON_FORBIDDEN' }],
    ['Sorry', undefined],
  ]);
  expect(logger.error).toHaveBeenCalledOnce();
});

it('does not quote a result that does not fit its type, nor call a function that it finds in one', async () => {
  const name = vi.fn();
  const { ask, logger } = await serve({
    item: query(Item, () => ({ id: 1, name }) as never),
    count: query(t.int, () => 'secret' as never),
  });

  const result = await ask('{ count item { name } }');

  expect(result.errors).toMatchObject([{ message: 'Server Error' }, { message: 'Server Error' }]);
  expect(logger.error.mock.calls[0]?.[0].err.message).toContain('secret');
  expect(name).not.toHaveBeenCalled();
});

it('logs 20 errors of a request, and counts the rest', async () => {
  const { ask, logger } = await serve({
    items: query(t.list(Item), () => Array.from({ length: 50 }, (_, id) => ({ id }))),
    price: source(Item, t.int, () => fail(new Error('down'))),
  });
  expect((await ask('{ items { price } }')).errors).toHaveLength(50);
  expect(logger.error).toHaveBeenCalledTimes(21);
  expect(logger.error).toHaveBeenLastCalledWith({ count: 30 }, 'More GraphQL fields failed');
});

class Outer extends Error {}
class Middle extends Outer {}
class Inner extends Middle {}

it.each([
  [['Outer'], [], 'Outer Middle Inner GraphQLException'],
  [['com.example.Middle'], [], 'Middle Inner GraphQLException'],
  [['Outer', 'Inner'], ['Middle'], 'Outer Inner GraphQLException'],
  [['Middle'], ['Middle', 'GraphQLException'], ''],
])('GQL-17 showing %j and hiding %j shows "%s"', async (showErrorMessage, hideErrorMessage, shown) => {
  const types = [Outer, Middle, Inner, GraphQLException];
  const api = Object.fromEntries(types.map((Type) => [Type.name, query(t.int, () => fail(new Type(Type.name)))]));
  const { ask } = await serve(api, { showErrorMessage, hideErrorMessage });

  const { errors } = await ask('{ Outer Middle Inner GraphQLException }');

  const messages: string[] = errors.map(({ message }: Error) => message);
  expect(messages).toHaveLength(4);
  expect(messages.filter((message) => message !== 'Server Error').join(' ')).toBe(shown);
});

it('GQL-18 delivers partial results, with the selection applied, next to the error', async () => {
  const partialResults = [{ id: 1, name: 'unselected' }];
  const { ask } = await serve({
    items: query(t.list(Item).nonNull(), async () => fail(new GraphQLException('One is missing.', { partialResults }))),
    twice: source(Item, t.int, ({ id }) => id * 2),
  });
  expect(await ask('{ some: items { id twice } }')).toEqual({
    data: { some: [{ id: 1, twice: 2 }] },
    errors: [{ message: 'One is missing.', locations: [{ line: 1, column: 3 }], path: ['some'] }],
  });
});

it('takes a field that is named like a member of Object for missing when it is', async () => {
  const Car = t.entity('Car', { name: t.string, constructor: t.string });
  const args = { cars: t.list(Car).default([{ name: 'default' } as never]) };
  const { ask } = await serve({ echo: query(t.list(Car), { args }, ({ cars }) => cars) });
  const cars = [{ name: 'a' }, { name: 'b', constructor: 'Lotus' }];

  expect(await ask('query ($cars: [CarInput]) { echo(cars: $cars) { constructor } }', { cars })).toEqual({
    data: { echo: [{ constructor: null }, { constructor: 'Lotus' }] },
  });
  expect(await ask('{ echo { name } }')).toEqual({ data: { echo: [{ name: 'default' }] } });
});

it('GQL-15 names the argument that a null variable leaves without a value', async () => {
  const { ask, logger } = await serve({ item: query(t.int, { args: { id: t.int.nonNull() } }, ({ id }) => id) });

  const { data, errors } = await ask('query ($id: Int = 1) { item(id: $id) }', { id: null });

  expect(data).toEqual({ item: null });
  expect(errors).toMatchObject([{ message: expect.stringMatching(/^Argument ".*id.*null/), path: ['item'] }]);
  expect(logger.error).not.toHaveBeenCalled();
});
