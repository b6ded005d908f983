import { join } from 'node:path';
import {
  ClientFilterPriorities,
  ClientFilters,
  contract,
  createApp,
  type Module,
  ServerFilterPriorities,
  ServerFilters,
  token,
  validationResponse,
} from '@tenon/core';
import { data, dataSource } from '@tenon/data';
import { Inject, injection, optional, RequestScoped } from '@tenon/inject';
import { logging } from '@tenon/logging';
import { metrics } from '@tenon/metrics';
import { createDocument } from '@tenon/openapi';
import { HttpHandler, implement, rest } from '@tenon/rest';
import { isDeclaredError } from '@tenon/rest-client';
import { createClient } from '@tenon/rest-client/fetch';
import { tracing } from '@tenon/tracing';
import { temporaryFolder } from 'test-support/folders';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';

async function start(...modules: Module[]) {
  const logger = { debug() {}, info() {}, warn() {}, error() {} };
  const app = createApp({ modules, logger, defaults: { 'server.listen': false } });
  onTestFinished(() => app.stop());
  await app.start();
  return app;
}

const Errors = z.object({ errors: z.array(z.string()) });
const Invalid = validationResponse(422, Errors, (violations) => ({ errors: violations.map(({ pointer }) => pointer) }));

it('OAS-72 RST-134 shows the answer to invalid input in place of the 400', () => {
  const query = z.object({ page: z.int() });
  const endpoints = {
    list: { method: 'GET', query, produces: ['text/csv'] },
    add: { method: 'POST', query, idempotent: true },
    clear: { method: 'DELETE' },
  } as const;
  const { paths } = createDocument([contract('users', '/users', endpoints, { validationResponse: Invalid })]);
  const { get, post, delete: clear } = paths['/users']!;
  expect([get, post, clear].map((operation) => Object.keys(operation!.responses!).join())).toEqual([
    '200,422',
    '204,400,409,422',
    '204',
  ]);
  const content = { 'application/json': { schema: expect.objectContaining({ required: ['errors'] }) } };
  expect(get!.responses![422]!.content).toEqual(content);
  expect(post!.responses).toMatchObject({
    400: { description: 'The Idempotency-Key is missing or malformed.' },
    422: {
      description: 'The request is invalid, or its Idempotency-Key was used for another request.',
      content: { ...content, 'application/problem+json': {} },
    },
  });
});

it('RST-134 lets a client read the answer to invalid input as a declared error', async () => {
  const endpoints = { add: { method: 'POST', body: z.object({ name: z.string() }) } } as const;
  const Users = contract('users', '/users', endpoints, { validationResponse: Invalid });
  const { fetch } = (await start(rest({ resources: [implement(Users, { add() {} })] }))).get(HttpHandler);
  const emptied = (url: string | URL | Request, init?: RequestInit) => fetch(url, { ...init, body: '{}' });
  const users = createClient(Users, { baseUrl: 'http://users.test', fetch: emptied });
  const error = await users.add({ body: { name: 'Ann' } }).catch((thrown: unknown) => thrown);
  expect(isDeclaredError(error, Users.endpoints.add, 422) && error.body).toEqual({ errors: ['/name'] });
});

const Visits = contract('visits', '/visits', { note: { method: 'POST' } });

@RequestScoped()
class Visit {
  #calls = 0;
  count() {
    return ++this.#calls;
  }
}

it('RST-136 gives handlers what @Inject takes, with a request-scoped bean for each request', async () => {
  const visits = implement(
    Visits,
    { visit: Visit, absent: optional(token('Absent')) },
    { note: (_, { visit, absent }) => [visit.count(), visit.count(), absent === undefined] },
  );
  const { fetch } = (await start(rest({ resources: [visits] }), injection({ beans: [Visit] }))).get(HttpHandler);
  const note = async () => (await fetch('http://visits.test/visits', { method: 'POST' })).json();
  expect(await note()).toEqual([1, 2, true]);
  expect(await note()).toEqual([1, 2, true]);
});

it('RST-136 checks the dependencies with the graph, and says when they need a container', async () => {
  @Inject(token<string>('Url'))
  class Mailer {
    constructor(readonly url: string) {}
  }
  const resources = [implement(Visits, { mailer: Mailer, visit: Visit, log: optional(token('Log')) }, { note() {} })];
  const failing = start(rest({ resources }), injection({ beans: [Mailer] }));
  await expect(failing).rejects.toThrow(/2 problems.*Mailer.*Url.*the resource visits.*Visit/s);
  await expect(start(rest({ resources }))).rejects.toThrow(
    /"mailer" needs Mailer.*Add injection.*"log" uses optional/s,
  );
});

it('RST-136 gives the dependencies to an idempotent handler too', async () => {
  const Orders = contract('orders', '/orders', { place: { method: 'POST', idempotent: true } });
  const orders = implement(Orders, { source: dataSource() }, { place: (_, { source }) => typeof source });
  const url = `sqlite:${join(temporaryFolder(), 'orders.db')}`;
  const { fetch } = (await start(rest({ resources: [orders] }), data({ url }))).get(HttpHandler);
  const response = await fetch('http://orders.test/orders', { method: 'POST', headers: { 'idempotency-key': 'a' } });
  expect(await response.text()).toBe('object');
});

it('RST-139 names the priorities of the built-in filters', async () => {
  const modules = { logging, tracing, metrics };
  for (const name of ['logging', 'tracing', 'metrics'] as const) {
    const app = await start(modules[name]());
    expect(app.all(ServerFilters)[0]?.priority).toBe(ServerFilterPriorities[name]);
    expect(app.all(ClientFilters)[0]?.priority).toBe(ClientFilterPriorities[name]);
  }
  const app = await start(injection({ beans: [Visit] }));
  expect(app.all(ServerFilters)[0]?.priority).toBe(ServerFilterPriorities.requestScope);
});
