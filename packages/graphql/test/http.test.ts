import { createGraphQLHandler, mutation, query, t } from '@tenon/graphql';
import express from 'express';
import { buildClientSchema, getIntrospectionQuery, printSchema } from 'graphql';
import { expect, it, vi } from 'vitest';
import { fail, fakeLogger, listen, post, refusal, serve } from './support.js';

const api = {
  echo: query(t.string, { args: { text: t.string } }, ({ text }) => text),
  broken: query(t.int, () => fail(new Error('down'))),
};
const request = {
  query: 'query A { broken } query B($text: String) { echo(text: $text) }',
  variables: { text: 'Grüße 🌍' },
  operationName: 'B',
};
const answer = { data: { echo: 'Grüße 🌍' } };

it('GQL-10 answers a POST in UTF-8 JSON, at its path below a mount prefix', async () => {
  const app = express().use('/api', createGraphQLHandler({ apis: [api], path: '/gql' }));
  const url = await listen(app.use((_, response) => void response.status(418).end()));

  const response = await post(`${url}/api/gql`, request);

  expect(response.headers.get('content-type')).toBe('application/json; charset=utf-8');
  expect(await response.json()).toEqual(answer);
  expect((await post(`${url}/api/graphql`, request)).status).toBe(418);
});

it.each([
  [400, '{"query":', {}],
  [400, '', {}],
  [400, {}, {}],
  [400, [request], {}],
  [400, { ...request, variables: '{}' }, {}],
  [415, request, { 'content-type': 'text/plain' }],
  [415, request, { 'content-type': 'application/json; charset=latin1' }],
  [415, request, { 'content-encoding': 'gzip' }],
  [406, request, { accept: 'text/html' }],
  [200, { query: '{' }, {}],
  [200, { query: '{ broken }' }, {}],
  [200, { ...request, operationName: 'C' }, {}],
  [400, { query: '{' }, { accept: 'application/graphql-response+json' }],
  [200, { query: '{ broken }' }, { accept: 'application/graphql-response+json' }],
])('GQL-10 gives %i and an error for %j with %j', async (status, body, headers) => {
  const response = await post((await serve(api)).url, body, headers);
  expect(response.status).toBe(status);
  expect(await response.json()).toMatchObject({ errors: [{ message: expect.any(String) }] });
});

it('refuses bytes that are not UTF-8, other methods and other paths', async () => {
  const { url } = await serve(api);
  const body = Buffer.from('{"query":"{ echo(text: \\"\xff\\") }"}', 'latin1');
  expect((await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body })).status).toBe(
    400,
  );
  const put = await fetch(url, { method: 'PUT' });
  expect([put.status, put.headers.get('allow')]).toEqual([405, 'GET, HEAD, POST']);
  expect((await fetch(`${url}/other`)).status).toBe(404);
});

it('takes a body up to the limit, and refuses a larger one whether or not its length is declared', async () => {
  const { url } = await serve(api, { maxBodySize: 100 });
  const body = (size: number) => '{"query":"{ echo }"}'.padEnd(size);
  const streamed = { method: 'POST', headers: { 'content-type': 'application/json' }, duplex: 'half' } as const;

  expect((await post(url, body(100))).status).toBe(200);
  expect((await post(url, body(101))).status).toBe(413);
  expect((await fetch(url, { ...streamed, body: new Blob([body(101)]).stream() })).status).toBe(413);
});

it('takes a body that express.json() has parsed, but no number that it has rounded', async () => {
  const big = query(t.string, { args: { value: t.bigInteger } }, ({ value }) => String(value));
  const url = `${await listen(express().use(express.json(), createGraphQLHandler({ apis: [api, { big }] })))}/graphql`;
  const send = async (value: string) =>
    (await post(url, `{"query":"query ($v: BigInteger) { big(value: $v) }","variables":{"v":${value}}}`)).json();

  expect(await (await post(url, request)).json()).toEqual(answer);
  expect(await send('9007199254740993')).toEqual(refusal('may have lost digits'));
  expect(await send('"9007199254740993"')).toEqual({ data: { big: '9007199254740993' } });
});

it('logs that other middleware has used the body up', async () => {
  const logger = fakeLogger();
  const handler = createGraphQLHandler({ apis: [api], logger });
  const url = await listen((incoming, response) => incoming.resume().on('end', () => handler(incoming, response)));

  expect((await post(`${url}/graphql`, request)).status).toBe(500);
  expect(logger.error.mock.calls[0]?.[0].err.code).toBe('TENON_GRAPHQL_BODY_TAKEN');
});

it('GQL-11 takes the same values by GET, and runs no mutation', async () => {
  const change = vi.fn();
  const { url } = await serve({ ...api, change: mutation(t.int, change) });
  const get = (values: Record<string, string>) => fetch(`${url}?${new URLSearchParams(values)}`);

  expect(await (await get({ ...request, variables: JSON.stringify(request.variables) })).json()).toEqual(answer);
  expect((await get({ ...request, variables: '{' })).status).toBe(400);
  expect((await get({})).status).toBe(400);

  const refused = await get({ query: 'query A { echo } mutation B { change }', operationName: 'B' });
  expect([refused.status, refused.headers.get('allow')]).toEqual([405, 'POST']);
  expect(change).not.toHaveBeenCalled();
});

it('GQL-12 serves the schema as text, sorted whatever the order of the code, and as introspection has it', async () => {
  const zebra = query(t.entity('Zebra', { b: t.int, a: t.int }), () => null);
  const ant = query(t.entity('Ant', { a: t.int }), () => null);
  const text =
    'type Ant {\n  a: Int\n}\n\ntype Query {\n  ant: Ant\n  zebra: Zebra\n}\n\ntype Zebra {\n  a: Int\n  b: Int\n}\n';

  for (const operations of [
    { zebra, ant },
    { ant, zebra },
  ]) {
    const { url, ask } = await serve(operations);
    const response = await fetch(`${url}/schema.graphql`);
    expect(response.headers.get('content-type')).toBe('text/plain; charset=utf-8');
    expect(await response.text()).toBe(text);
    expect(`${printSchema(buildClientSchema((await ask(getIntrospectionQuery())).data))}\n`).toBe(text);
  }
});

it('GQL-12 gives away nothing but __typename without introspection', async () => {
  const filter = query(t.int, { args: { by: t.entity('Filter', { secret: t.int }) } }, () => 1);
  const { url, ask } = await serve({ ...api, filter }, { introspection: false });

  expect((await fetch(`${url}/schema.graphql`)).status).toBe(404);
  for (const document of [
    '{ __schema { __typename } }',
    '{ ...F } fragment F on Query { a: __type(name: "Query") { __typename } }',
  ]) {
    expect(await ask(document)).toEqual(refusal('introspection has been disabled'));
  }
  expect(await ask('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
  expect((await ask('{ eco }')).errors[0].message).toBe('Cannot query field "eco" on type "Query".');
  const { errors } = await ask('query ($by: FilterInput) { filter(by: $by) }', { by: { secre: 1 } });
  expect(errors[0].message).not.toContain('secret');
});
