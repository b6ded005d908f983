import { query, t } from '@tenon/graphql';
import * as graphql16 from 'graphql';
import * as graphql17 from 'graphql-17';
import { expect, it } from 'vitest';
import { fail, problemsOf, serve } from './support.js';

it("GQL-24 serves a schema that the application's graphql 17 reads", async () => {
  const { ask, schema } = await serve({ greet: query(t.string, { args: { name: t.string } }, ({ name }) => name) });

  const introspected = graphql17.buildClientSchema((await ask(graphql17.getIntrospectionQuery())).data);

  for (const read of [introspected, graphql17.buildSchema(await schema())]) {
    expect(graphql17.printSchema(read)).toBe('type Query {\n  greet(name: String): String\n}');
  }
});

it("GQL-24 hides and logs the errors of the application's graphql 17", async () => {
  const err = new graphql17.GraphQLError('secret', { extensions: { secret: 1 } });
  const { ask, logger } = await serve({
    thrown: query(t.int, () => fail(err)),
    returned: query(t.int, () => err as never),
    listed: query(t.list(t.int), () => [err as never]),
  });

  for (const path of [['thrown'], ['returned'], ['listed', 0]]) {
    const { errors } = await ask(`{ ${path[0]} }`);
    expect(errors).toEqual([{ message: 'Server Error', locations: [{ line: 1, column: 3 }], path }]);
    expect(logger.error).toHaveBeenLastCalledWith({ err, path }, 'A GraphQL field failed');
  }
});

it.each([graphql16, graphql17])('GQL-25 refuses a type of graphql $version, and names the cure', (graphql) => {
  const api = {
    name: query(graphql.GraphQLString as never, () => null as never),
    find: query(t.int, { args: { id: new graphql.GraphQLScalarType({ name: 'UUID' }) as never } }, () => 1),
  };

  expect(problemsOf({ apis: [api] }).sort()).toEqual([
    expect.stringMatching(/^Query\.find\.id: UUID is a type of graphql-js.* Declare it with t/),
    expect.stringMatching(/^Query\.name: String is a type of graphql-js.* Declare it with t/),
  ]);
});
