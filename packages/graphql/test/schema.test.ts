import { decorate } from '@tenon/core';
import { GraphQLApi, Mutation, mutation, Name, Query, query, source, t } from '@tenon/graphql';
import { buildSchema } from 'graphql';
import { expect, it, vi } from 'vitest';
import { problemsOf, refusal, serve } from './support.js';

it('GQL-1 makes a root field of each marked method, which gets its arguments as one object', async () => {
  @GraphQLApi()
  class Counter {
    #count = 0;

    @Query(t.int)
    count() {
      return this.#count;
    }

    @Mutation(t.int, { args: { by: t.int.nonNull(), times: t.int.nonNull() } })
    add({ by, times }: { by: number; times: number }) {
      this.#count += by * times;
      return this.#count;
    }

    unmarked() {}
  }
  const { ask, schema } = await serve(Counter);

  expect(await schema()).toBe('type Mutation { add(by: Int!, times: Int!): Int } type Query { count: Int }');
  expect(await ask('mutation { add(by: 2, times: 3) }')).toEqual({ data: { add: 6 } });
  expect(await ask('{ count }')).toEqual({ data: { count: 6 } });
});

it('GQL-1 has no Mutation type without mutations', async () => {
  const { ask, schema } = await serve({ one: query(t.int, () => 1) });
  expect(await schema()).toBe('type Query { one: Int }');
  expect(await ask('mutation { one }')).toEqual(refusal(/no mutations|mutation operation is not supported/));
});

it('takes an instance, inherited methods, and a class that was decorated without decorator syntax', async () => {
  class Base {
    constructor(readonly text: string) {}

    greeting() {
      return this.text;
    }
  }
  decorate(Base, [], { greeting: [Query(t.string)] });
  const { ask } = await serve(new (class extends Base {})('Moin'));
  expect(await ask('{ greeting }')).toEqual({ data: { greeting: 'Moin' } });
});

it('GQL-2 names a field by its option, then by @Name, then after its method', async () => {
  class Names {
    @Query(t.int, { name: 'option' }) @Name('lost') first() {
      return 1;
    }
    @Name('getNamed') @Query(t.int) second() {
      return 2;
    }
    @Mutation(t.int, { name: 'setByOption' }) third() {
      return 3;
    }
  }
  const methods = ['getTitle', 'isOpen', 'getaway', 'issue', 'get', 'setUp', 'getURL'];
  for (const method of methods) Object.assign(Names.prototype, { [method]: () => 0 });
  const both = Object.fromEntries(methods.map((method) => [method, [Query(t.int), Mutation(t.int)]]));
  const { schema } = await serve(decorate(Names, [], both), { apis: [Names, { settle: mutation(t.int, () => 0) }] });

  expect((await schema()).replaceAll(': Int', '')).toBe(
    'type Mutation { get getTitle getURL getaway isOpen issue setByOption settle up } ' +
      'type Query { get getNamed getaway issue open option setUp title uRL }',
  );
});

it('GQL-3 makes a type and an input type of an entity, which may refer to itself and to others', async () => {
  const Team = t.entity(
    'Team',
    {
      get lead() {
        return Person;
      },
    },
    { typeName: 'Crew', inputName: 'NewCrew' },
  );
  const Person = t.entity('Person', {
    name: t.string,
    team: Team,
    get friends() {
      return t.list(Person);
    },
  });
  const { ask, schema } = await serve({ echo: query(Person, { args: { person: Person } }, ({ person }) => person) });

  expect(await schema()).toBe(
    'type Crew { lead: Person } input NewCrew { lead: PersonInput } ' +
      'type Person { friends: [Person] name: String team: Crew } ' +
      'input PersonInput { friends: [PersonInput] name: String team: NewCrew } ' +
      'type Query { echo(person: PersonInput): Person }',
  );
  const person = { friends: [{ team: { lead: { name: 'a' } } }] };
  const result = await ask(
    'query ($person: PersonInput) { echo(person: $person) { friends { team { lead { name } } } } }',
    { person },
  );
  expect(result).toEqual({ data: { echo: person } });
});

it('GQL-3 renames, requires and ignores a field on either side or both, and code sees the property', async () => {
  const Row = t.entity('Row', {
    a: t.int.named('both').nonNull(),
    b: t.int.named('bIn', 'input').nonNull('input'),
    c: t.int.named('cOut', 'output').nonNull('output'),
    d: t.int.ignore(),
    e: t.int.ignore('input'),
    f: t.int.ignore('output'),
  });
  const resolve = vi.fn(() => ({ a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 }));
  const { ask, schema } = await serve({ row: query(Row, { args: { rows: t.list(Row).named('all') } }, resolve) });

  expect(await schema()).toContain(
    'type Row { b: Int both: Int! cOut: Int! e: Int } input RowInput { bIn: Int! both: Int! c: Int f: Int }',
  );
  const { data } = await ask('{ row(all: [{ both: 1, bIn: 2, c: 3, f: 6 }]) { both b cOut e } }');
  expect(data.row).toEqual({ both: 1, b: 2, cOut: 3, e: 5 });
  expect(resolve).toHaveBeenCalledWith({ rows: [{ a: 1, b: 2, c: 3, f: 6 }] }, expect.anything());
});

it('GQL-4 marks a list and its items separately', async () => {
  const args = { a: t.list(t.int), b: t.list(t.int.nonNull()), c: t.list(t.int).nonNull() };
  const { schema } = await serve({ lists: query(t.list(t.int.nonNull()).nonNull(), { args }, () => []) });
  expect(await schema()).toBe('type Query { lists(a: [Int], b: [Int!], c: [Int]!): [Int!]! }');
});

it('GQL-4 shows and applies a default, which cancels non-null, and passes an explicit null on', async () => {
  const Page = t.entity('Page', { size: t.int.nonNull().default(20).named('limit'), from: t.int });
  const args = { page: Page.default({ size: 5 }), sort: t.string.nonNull().default('name'), plain: t.int };
  const { ask, schema } = await serve({ seen: query(t.string, { args }, (given) => JSON.stringify(given)) });
  const seen = async (text: string) => JSON.parse((await ask(`{ seen${text} }`)).data.seen);

  expect((await schema()).replace('{ limit: 5 }', '{limit: 5}')).toBe(
    'input PageInput { from: Int limit: Int = 20 } ' +
      'type Query { seen(page: PageInput = {limit: 5}, plain: Int, sort: String = "name"): String }',
  );
  expect(await seen('')).toEqual({ page: { size: 5 }, sort: 'name' });
  expect(await seen('(page: { from: 1 })')).toEqual({ page: { size: 20, from: 1 }, sort: 'name' });
  expect(await seen('(page: { limit: null }, sort: null, plain: null)')).toEqual({
    page: { size: null },
    sort: null,
    plain: null,
  });
});

it('GQL-4 allows no default on a result or an item', () => {
  const api = { result: query(t.int.default(1), () => 1), item: query(t.list(t.int.default(1)), () => []) };
  expect(problemsOf({ apis: [api] })).toEqual([
    'Query.result: Only arguments and input fields have defaults.',
    'Query.item: Only arguments and input fields have defaults.',
  ]);
});

it('gives each call a default of its own to change', async () => {
  const args = { list: t.list(t.int).default([1]) };
  const { ask } = await serve({ push: query(t.int, { args }, ({ list }) => list?.push(2)) });
  expect(await ask('{ a: push b: push }')).toEqual({ data: { a: 2, b: 2 } });
});

it('GQL-7 sends an enum as the names of its members, and refuses an unknown one', async () => {
  enum Size {
    SMALL,
    LARGE,
  }
  const Sizes = t.enum('ShirtSize', Size);
  const Colour = t.enum('Colour', ['RED', 'BLUE']);
  const larger = vi.fn(({ size }) => size + 1);
  const { ask, schema } = await serve({
    larger: query(Sizes, { args: { size: Sizes.default(Size.SMALL) } }, larger),
    colour: query(Colour, { args: { colour: Colour } }, ({ colour }) => colour),
  });

  expect(await schema()).toBe(
    'enum Colour { BLUE RED } type Query { colour(colour: Colour): Colour larger(size: ShirtSize = SMALL): ShirtSize } ' +
      'enum ShirtSize { LARGE SMALL }',
  );
  expect(await ask('{ larger(size: HUGE) }')).toEqual(refusal('"HUGE" does not exist'));
  expect(larger).not.toHaveBeenCalled();
  const { data } = await ask('query ($c: Colour) { larger(size: SMALL) colour(colour: $c) }', { c: 'BLUE' });
  expect(data).toEqual({ larger: 'LARGE', colour: 'BLUE' });
});

it('GQL-7 lists all registered types behind an interface, and gives the concrete one', async () => {
  const Pet = t.interface('Pet', { name: t.string });
  const Cat = t.entity('Cat', { name: t.string, lives: t.int }, { implements: [Pet], is: (pet) => 'lives' in pet });
  const Dog = t.entity('Dog', { name: t.string }, { implements: [Pet] });
  const api = {
    pets: query(t.list(Pet), () => [{ name: 'a', lives: 9 }, { name: 'b', __typename: 'Dog' }, { name: 'c' }]),
    loud: source(Pet, t.string, ({ name }) => name?.toUpperCase()),
  };
  const { ask, logger } = await serve(api, { types: [Cat, Dog] });

  const { data, errors } = await ask(
    '{ pets { __typename loud ... on Cat { lives } } __type(name: "Pet") { possibleTypes { name } } }',
  );
  expect(data.__type.possibleTypes).toEqual([{ name: 'Cat' }, { name: 'Dog' }]);
  expect(data.pets).toEqual([{ __typename: 'Cat', loud: 'A', lives: 9 }, { __typename: 'Dog', loud: 'B' }, null]);
  expect(errors).toMatchObject([{ message: 'Server Error', path: ['pets', 2] }]);
  expect(logger.error).toHaveBeenCalledOnce();
});

it('GQL-7 shows descriptions in the schema and in introspection', async () => {
  const Book = t.entity(
    'Book',
    { title: t.string.describe('Of a field').deprecate('Old') },
    { description: 'Of a type' },
  );
  const options = { args: { id: t.id.describe('Of an argument') }, description: 'Of an operation', deprecated: 'Gone' };
  const { ask, schema } = await serve({ book: query(Book, options, () => null) });

  expect(await schema()).toBe(
    '"""Of a type""" type Book { """Of a field""" title: String @deprecated(reason: "Old") } ' +
      'type Query { """Of an operation""" book( """Of an argument""" id: ID ): Book @deprecated(reason: "Gone") }',
  );
  const fields = 'fields(includeDeprecated: true)';
  const { data } = await ask(
    `{ __type(name: "Query") { ${fields} { description args { description } type { description ${fields} { description } } } } }`,
  );
  expect(data.__type.fields).toEqual([
    {
      description: 'Of an operation',
      args: [{ description: 'Of an argument' }],
      type: { description: 'Of a type', fields: [{ description: 'Of a field' }] },
    },
  ]);
});

it('does not let an entity named Subscription pass for a root type', async () => {
  const { schema } = await serve({ plan: query(t.entity('Subscription', { id: t.id }), () => null) });
  const read = buildSchema(await schema());
  expect(read.getSubscriptionType()).toBeUndefined();
  expect(read.getQueryType()?.name).toBe('Query');
});

it('GQL-9 lists all problems of a schema in one error', () => {
  const nothing = () => null;
  const api = {
    untyped: mutation(undefined as never, nothing as never),
    twin: mutation(t.entity('Twin', { a: t.int }), nothing),
    other: mutation(t.entity('Twin', { b: t.int }), { name: 'twin' }, nothing),
    'no-name': mutation(t.entity('2nd', { 'a b': t.int }), nothing),
    face: mutation(t.int, { args: { shape: t.interface('Shape', { a: t.int }) } }, nothing),
    unfit: mutation(t.int, { args: { size: t.int.default('many' as never) } }, nothing),
    empty: mutation(t.entity('Empty', {}), nothing),
  };
  expect(problemsOf({ apis: [api] }).sort()).toEqual(
    [
      /^2nd\.a b: It is not a GraphQL name/,
      /^2nd: It is not a GraphQL name/,
      /^Mutation\.face\.shape: The interface Shape cannot be an input/,
      /^Mutation\.no-name: It is not a GraphQL name/,
      /^Mutation\.other: Mutation has "twin" twice/,
      /^Mutation\.unfit\.size: Its default does not fit its type.*"many"/,
      /^Mutation\.untyped: It has no type/,
      /Query root type must be provided\. Add a query/,
      /Type Empty must define one or more fields/,
      /^Twin: Two types have this name/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

const Face = t.interface('Face', { a: t.int });
const giving = (type: any) => ({ apis: [{ one: query(type, () => null as never) }] });

it.each<[string, any]>([
  ['Query: Two types have this name', giving(t.entity('Query', { a: t.int }))],
  ['Date: Two types have this name', giving(t.entity('Date', { a: t.date }))],
  ['__Type: GraphQL reserves', giving(t.entity('__Type', { a: t.int }))],
  ['Enum type None must define one or more values', giving(t.enum('None', []))],
  ['E.true: It is not a GraphQL name', giving(t.enum('E', ['A', 'true']))],
  ['A.b: It has no type', giving(t.entity('A', { b: String }))],
  ['"implement" is not an option', giving(t.entity('A', { a: t.int }, { implement: [Face] } as never))],
  ['"implements" takes a list', giving(t.entity('A', { a: t.int }, { implements: Face as never }))],
  ['Face.a expected but A does not provide it', giving(t.entity('A', { b: t.int }, { implements: [Face] }))],
  ['needs a "format" and a "parse"', giving(t.formatted({ format: String } as never))],
  ['The parent of a source must be an entity', { apis: [{ a: source(t.int, t.int, () => 1) }] }],
  ['"a" is no operation', { apis: [{ a: () => 1 }] }],
  ['Idle: It has no operations', { apis: [class Idle {}] }],
  ['apis[0]: It has no operations', { apis: [undefined] }],
  ['apis: It must be an array', { apis: {} }],
  ['types[0]: It has no type', { ...giving(t.int), types: ['Cat'] }],
  ['"maxDeph" is not an option', { ...giving(t.int), maxDeph: 3 }],
  ['maxDepth: It must be 1 or more', { ...giving(t.int), maxDepth: 0 }],
  ['path: It must be a plain path', { ...giving(t.int), path: 'graphql/' }],
  ['names of error classes', { ...giving(t.int), showErrorMessage: [TypeError] }],
])('fails the start with: %s', (problem, options) => {
  expect(problemsOf(options)).toContainEqual(expect.stringContaining(problem));
});

it('refuses a decorator that is misplaced or not called', () => {
  const misplaced = () =>
    class {
      @Query(t.int) static one() {
        return 1;
      }
      other() {}
    };
  expect(misplaced).toThrow('@Query goes on a public instance method.');
  class Plain {
    one() {}
  }
  expect(() => decorate(Plain, [], { one: [Query] })).toThrow('Write @Query(...)');
});
