import { contract, intercept } from '@tenon/core';
import { CircuitBreaker, Fallback, faultTolerance, Retry, Timeout } from '@tenon/fault-tolerance';
import { BatchSource, GraphQLApi, graphql, Query, query, t } from '@tenon/graphql';
import { Inject, injection } from '@tenon/inject';
import { Counted, metrics, Timed } from '@tenon/metrics';
import { restClient } from '@tenon/rest-client';
import { Traced, tracing } from '@tenon/tracing';
import { listen } from 'test-support/apps';
import { expect, it, vi } from 'vitest';
import { recorder } from '../support/spans.js';
import { start } from './server.js';

const Shelf = t.entity('Shelf', { id: t.int.nonNull() });
const shelves = query(t.list(Shelf), () => Array.from({ length: 50 }, (_, id) => ({ id })));

it('GQL-21 retries, times out, breaks and falls back, by the keys of the app', async () => {
  const down = () => vi.fn((): Promise<number> => Promise.reject(new Error('down')));
  const [method, fn, broken] = [down(), down(), down()];
  class Stock {
    @Query(t.int) @Retry({ maxRetries: 1, jitter: 0 }) @Fallback(() => -1) async retried() {
      return method();
    }
    @BatchSource(Shelf, t.int) @Timeout(10) @Fallback({ fallbackMethod: 'guess' }) async count(_: object[]) {
      return new Promise<number[]>(() => {});
    }
    async guess(all: object[]) {
      return all.map(() => 0);
    }
    @Query(t.int) @CircuitBreaker({ requestVolumeThreshold: 2, delay: 600_000 }) async breaking() {
      return broken();
    }
  }
  const plain = query(
    t.int,
    intercept(async () => fn(), Retry({ maxRetries: 1, jitter: 0 })),
  );
  const { ask } = await start([faultTolerance(), graphql({ apis: [Stock, { shelves, plain }] })], {
    'Stock/retried/Retry/maxRetries': 4,
    'Query/plain/Retry/maxRetries': 2,
  });

  expect(await ask('{ retried plain shelves { count } }')).toMatchObject({
    data: { retried: -1, plain: null, shelves: Array(50).fill({ count: 0 }) },
    errors: [{ message: 'Server Error', path: ['plain'] }],
  });
  for (let round = 0; round < 4; round++) await ask('{ breaking }');
  expect([method, fn, broken].map(({ mock }) => mock.calls.length)).toEqual([5, 3, 2]);
});

it('GQL-21 measures resolvers, and the requests under one route', async () => {
  class Stock {
    @BatchSource(Shelf, t.int) @Counted() count(all: object[]) {
      return all.map(() => 0);
    }
  }
  const timed = query(
    t.int,
    intercept(() => 1, Timed()),
  );
  const { ask, origin } = await start([metrics(), graphql({ apis: [Stock, { shelves, timed }] })]);

  await ask('{ a: timed b: timed shelves { count } }');

  const text = await (await fetch(`${origin}/metrics`)).text();
  expect(text).toMatch(/^Stock_count_total\{.*\} 1$/m);
  expect(text).toMatch(/^Query_timed_seconds_count\{.*\} 2$/m);
  expect(text).toMatch(/^http_server_\w+_count\{.*"\/graphql".*\} 1$/m);
});

it('GQL-21 traces a batch, and its one call to another service, below the span of the request', async () => {
  const traceparents: unknown[] = [];
  const remote = await listen((request, response) => {
    traceparents.push(request.headers.traceparent);
    response.setHeader('content-type', 'application/json').end('7');
  });
  const Warehouse = restClient(contract('warehouse', '/warehouse', { count: { method: 'GET' } }));
  @GraphQLApi()
  @Inject(Warehouse)
  class Stock {
    constructor(private readonly warehouse: { count(): Promise<unknown> }) {}

    @BatchSource(Shelf, t.int) @Traced() async count(all: object[]) {
      const count = Number(await this.warehouse.count());
      return all.map(() => count);
    }
  }
  const traced = query(
    t.int,
    intercept(async () => 1, Traced()),
  );
  const { tracerProvider, finished } = recorder();
  const modules = [
    tracing({ tracerProvider }),
    injection({ beans: [Stock] }),
    graphql({ apis: [{ shelves, traced }] }),
  ];
  const { ask } = await start(modules, { 'warehouse/mp-rest/url': remote });

  expect(await ask('{ traced shelves { count } }')).toEqual({
    data: { traced: 1, shelves: Array(50).fill({ count: 7 }) },
  });

  const spans = await finished(4);
  const nameOf = (id?: string) => spans.find((span) => span.spanContext().spanId === id)?.name;
  expect(spans.map(({ name, parentSpanContext }) => [name, nameOf(parentSpanContext?.spanId)])).toEqual([
    ['Query.traced', 'POST /graphql'],
    [expect.stringMatching(/^GET/), 'Stock.count'],
    ['Stock.count', 'POST /graphql'],
    ['POST /graphql', undefined],
  ]);
  expect(traceparents).toEqual([expect.stringContaining(spans[0]!.spanContext().traceId)]);
});
