import { createApp, Inspectors } from '@tenon/core';
import { GraphQLApi, graphql, mutation, Query, query, type ResolverContext, t } from '@tenon/graphql';
import { Dependent, Inject, injection, RequestScoped } from '@tenon/inject';
import { openapi } from '@tenon/openapi';
import { auditServer } from 'graphql-http';
import { GraphQLClient } from 'graphql-request';
import { expect, it, vi } from 'vitest';
import { fakeLogger, start } from './server.js';

class Shown extends Error {}
class Hidden extends Shown {}

const api = {
  echo: query(t.string, { args: { text: t.string } }, ({ text }) => text),
  big: query(t.bigInteger, { args: { value: t.bigInteger } }, ({ value }) => value),
  shown: query(t.int, () => Promise.reject(new Shown('shown'))),
  hidden: query(t.int, () => Promise.reject(new Hidden('hidden'))),
  double: mutation(t.int, { args: { value: t.int.nonNull() } }, ({ value }) => value * 2),
};

it("passes all of graphql-http's audit", async () => {
  const results = await auditServer({ url: (await start([graphql({ apis: [api] })])).url });
  expect(results.length).toBeGreaterThan(50);
  expect(results.flatMap((result) => (result.status === 'ok' ? [] : `${result.name}: ${result.reason}`))).toEqual([]);
});

it('answers graphql-request', async () => {
  const { url } = await start([graphql({ apis: [api] })]);
  for (const method of ['GET', 'POST'] as const) {
    const client = new GraphQLClient(url, { method });
    expect(await client.request('query ($text: String) { echo(text: $text) }', { text: 'a & ü' })).toEqual({
      echo: 'a & ü',
    });
    await expect(client.request('{ unknown }')).rejects.toThrow('Cannot query field "unknown"');
  }
  expect(await new GraphQLClient(url).request('mutation { double(value: 4) }')).toEqual({ double: 8 });
});

it('GQL-10 GQL-11 GQL-12 serves the path of its key, with the statuses that it has alone', async () => {
  const defaults = { 'tenon.graphql.path': '/api/gql', 'tenon.graphql.max-body-size': 200 };
  const { url, origin, post, logger } = await start([graphql({ apis: [api], path: '/option' })], defaults);
  const send = (body: string, type = 'application/json') =>
    fetch(url, { method: 'POST', headers: { 'content-type': type }, body });

  const response = await send(
    '{"query":"query ($v: BigInteger) { big(value: $v) }","variables":{"v":9007199254740993}}',
  );
  expect(response.headers.get('content-type')).toBe('application/json; charset=utf-8');
  expect(await response.text()).toBe('{"data":{"big":9007199254740993}}');
  expect(await (await fetch(`${url}/schema.graphql`)).text()).toContain('echo(text: String): String');
  const mutating = await fetch(`${url}?query=mutation{double(value:1)}`);
  expect([mutating.status, mutating.headers.get('allow')]).toEqual([405, 'POST']);
  const strict = await post('{ unknown }', { accept: 'application/graphql-response+json' });
  expect([strict.status, strict.headers.get('content-type')]).toEqual([
    400,
    'application/graphql-response+json; charset=utf-8',
  ]);
  expect(await strict.json()).toEqual({
    errors: [{ message: expect.any(String), locations: [{ line: 1, column: 3 }] }],
  });

  const others = [
    post('{'),
    send('{'),
    send('{}'),
    send('{}', 'text/plain'),
    send(' '.repeat(201)),
    fetch(`${origin}/option`),
  ];
  expect((await Promise.all(others)).map(({ status }) => status)).toEqual([200, 400, 400, 415, 413, 404]);
  expect(logger.error).not.toHaveBeenCalled();
});

it('GQL-12 turns the schema and introspection off by its key', async () => {
  const { url, ask } = await start([graphql({ apis: [api] })], { 'tenon.graphql.introspection': false });
  expect((await fetch(`${url}/schema.graphql`)).status).toBe(404);
  expect(Object.keys(await ask('{ __schema { __typename } }'))).toEqual(['errors']);
  expect(await ask('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
});

it.each([
  ['max-depth', 1, '{ __schema { __typename } }'],
  ['max-document-size', 8, '{ echo  }'],
  ['max-tokens', 3, '{ echo big }'],
  ['max-aliases', 0, '{ a: echo }'],
  ['max-fields', 1, '{ echo big }'],
  ['max-result-fields', 1, '{ echo big }'],
])('GQL-14 GQL-22 GQL-23 takes %s from its key', async (name, value, document) => {
  const limit = `tenon.graphql.${name}`;
  const { ask } = await start([graphql({ apis: [api] })], { [limit]: value });
  expect(await ask('{ echo }')).toEqual({ data: { echo: null } });
  expect((await ask(document)).errors).toMatchObject([{ extensions: { code: 'TENON_GRAPHQL_LIMIT', limit } }]);
});

it.each([
  [{ showErrorMessage: 'RangeError,com.example.Shown', hideErrorMessage: 'Hidden' }, ['shown', 'Server Error']],
  [{ exceptionsWhiteList: 'Shown', exceptionsBlackList: 'Hidden' }, ['shown', 'Server Error']],
  [{ showErrorMessage: 'Hidden', exceptionsWhiteList: 'Shown' }, ['Server Error', 'hidden']],
  [{ showErrorMessage: 'Shown', hideErrorMessage: 'RangeError', exceptionsBlackList: 'Hidden' }, ['shown', 'hidden']],
  [{ defaultErrorMessage: 'Sorry' }, ['Sorry', 'Sorry']],
])('GQL-16 GQL-17 reads the keys %j', async (keys, messages) => {
  const defaults = Object.fromEntries(Object.entries(keys).map(([key, value]) => [`mp.graphql.${key}`, value]));
  const { ask } = await start([graphql({ apis: [api] })], defaults);
  expect((await ask('{ shown hidden }')).errors.map(({ message }: Error) => message)).toEqual(messages);
});

it('GQL-13 makes a dependent API once, and has the resolvers of a request share its scope', async () => {
  const made = { visits: 0, apis: 0 };
  @RequestScoped()
  class Visit {
    readonly #id = ++made.visits;

    id() {
      return this.#id;
    }
  }
  @GraphQLApi()
  @Dependent()
  @Inject(Visit)
  class Visits {
    constructor(private readonly visit: Visit) {
      made.apis++;
    }

    @Query(t.int)
    async id() {
      await new Promise((resolve) => setImmediate(resolve));
      return this.visit.id();
    }
  }
  const { ask } = await start([injection({ beans: [Visit, Visits] }), graphql()]);

  expect(await ask('{ a: id b: id }')).toEqual({ data: { a: 1, b: 1 } });
  expect(await ask('{ a: id b: id }')).toEqual({ data: { a: 2, b: 2 } });
  expect(made.apis).toBe(1);
});

it('GQL-13 fires the signal when the client leaves, and logs nothing for it', async () => {
  const hang = vi.fn((_: object, { signal }: ResolverContext) => {
    return new Promise<number>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  });
  const { post, logger } = await start([graphql({ apis: [{ hang: query(t.int, hang) }] })]);
  const client = new AbortController();

  const left = post('{ hang }', {}, client.signal).catch(() => {});
  await expect.poll(() => hang.mock.calls.length).toBe(1);
  client.abort();
  await left;

  await expect.poll(() => hang.mock.settledResults[0]?.type).toBe('rejected');
  expect(logger.error).not.toHaveBeenCalled();
});

it('GQL-9 reports its problems together with those of keys and beans', async () => {
  class Missing {}
  @Inject(Missing)
  class Needy {
    constructor(readonly missing: Missing) {}

    @Query(t.entity('Empty', {}))
    empty() {
      return {};
    }
  }
  const modules = [injection({ beans: [Needy] }), graphql({ apis: [Needy] })];

  const { message } = await start(modules, { 'tenon.graphql.max-depth': 'deep' }).catch((error) => error);

  for (const part of ['tenon.graphql.max-depth', 'Type Empty must define', 'Missing']) expect(message).toContain(part);
});

it('fails the start if nothing would serve it', async () => {
  const app = createApp({ modules: [graphql({ apis: [api] })], logger: fakeLogger() });
  await expect(app.start()).rejects.toMatchObject({ problems: [{ code: 'TENON_GRAPHQL_NO_SERVER' }] });
});

it('lists its resolvers for a console, and stays out of the OpenAPI document', async () => {
  const { app, origin } = await start([graphql({ apis: [{ echo: api.echo }] }), openapi()]);

  expect(
    app
      .all(Inspectors)
      .find(({ name }) => name === 'graphql')
      ?.inspect(),
  ).toEqual({
    path: '/graphql',
    fields: [{ type: 'Query', name: 'echo', resolver: 'Query.echo', access: [], isBatch: false }],
  });
  const response = await fetch(`${origin}/openapi`);
  expect(response.status).toBe(200);
  expect(await response.text()).not.toContain('graphql');
});
