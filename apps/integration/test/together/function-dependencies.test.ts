import { createApp, intercept, type Module, type StartupError, token } from '@tenon/core';
import { data, dataSource, sql } from '@tenon/data';
import { Retry } from '@tenon/fault-tolerance';
import {
  batchSource,
  createGraphQLHandler,
  graphql,
  mutation,
  Query,
  query,
  source,
  subscription,
  t,
} from '@tenon/graphql';
import { ApplicationScoped, injection, RequestScoped } from '@tenon/inject';
import { channelEmitter, channelStream, consumer, messaging, processor, producer } from '@tenon/messaging';
import { contract, HttpHandler, implement, rest } from '@tenon/rest';
import { Storage, store, storeOf } from '@tenon/store';
import { createWebSockets, socketEndpoint, websocket } from '@tenon/websocket';
import { temporaryFolder } from 'test-support/folders';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { connect, start, subscribe } from '../websocket/support.js';

@ApplicationScoped()
class Prices {
  of(item: string) {
    return item.length;
  }
}

const Missing = token<string>('Missing');
const beans = () => injection({ beans: [Prices] });
const inject = { prices: Prices };

const problemsOf = (attempt: () => unknown) =>
  Promise.resolve()
    .then(attempt)
    .then(
      () => expect.unreachable('It started'),
      ({ problems }: StartupError) => problems.map(({ where, message }) => `${where}: ${message}`).join('\n'),
    );
const startWith = (...modules: Module[]) =>
  createApp({ modules: [rest({ host: '127.0.0.1', port: 0 }), ...modules] }).start();

describe('the dependencies of functions on channels', () => {
  it('MSG-48 reach a producer, a processor and a consumer, with a request scope for each message', async () => {
    let count = 0;
    @RequestScoped()
    class Visit {
      readonly #number = ++count;
      number() {
        return this.#number;
      }
    }
    const Seen = channelStream('seen');
    const endpoints = [
      Seen,
      producer('items', { inject }, function* (_, { prices }) {
        yield* ['a'.repeat(prices.of('tea')), 'milk'];
      }),
      processor('items', 'prices', { inject }, (item: string, { prices }) => prices.of(item)),
      consumer('prices', { inject: { seen: channelEmitter('seen'), visit: Visit } }, (price: number, { seen, visit }) =>
        seen.send([price, visit.number()]),
      ),
    ];
    const { app } = await start([injection({ beans: [Prices, Visit] }), messaging({ endpoints })]);
    const seen: unknown[] = [];
    for await (const item of app.get(Seen)) if (seen.push(item) === 2) break;
    expect(seen).toEqual([
      [3, 1],
      [4, 2],
    ]);
  });

  it('MSG-48 need no container for tokens, and pass through interceptors and an inbox', async () => {
    const [Orders, Plain] = [channelEmitter<number>('orders'), channelEmitter<number>('plain')];
    const calls: unknown[] = [];
    const bill = consumer(
      'orders',
      { inbox: true, inject: { source: dataSource() } },
      intercept(
        async (amount: number, { source }) => {
          const { rows } = await sql`select ${amount} as amount`.execute(source.db);
          if (calls.push(...rows) === 1) throw new Error('Once');
        },
        Retry({ jitter: 0 }),
      ),
    );
    const endpoints = [Orders, Plain, bill, consumer('plain', (...args) => calls.push(args))];
    const { app } = await start([data(), messaging({ endpoints })], { 'datasource.url': 'sqlite::memory:' });
    await app.get(Orders).send(40);
    await app.get(Plain).send(1);
    expect(calls).toEqual([{ amount: 40 }, { amount: 40 }, [1]]);
  });

  it('MSG-48 fail the start if one is missing, or if they come after the function', async () => {
    const endpoints = [channelEmitter('a'), consumer('a', { inject: { missing: Missing } }, () => {})];
    const late = [channelEmitter('a'), consumer('a', () => {}, { inject } as never)];
    expect(await problemsOf(() => startWith(messaging({ endpoints: late })))).toMatch(/put its options before/);
    expect(await problemsOf(() => startWith(messaging({ endpoints })))).toMatch(/consumer\(a\).*Missing/);
    expect(await problemsOf(() => startWith(beans(), messaging({ endpoints })))).toMatch(/consumer\(a\).*Missing/);
  });
});

describe('the dependencies of WebSocket handlers', () => {
  const Quotes = socketEndpoint('/quotes', { incoming: z.string(), outgoing: z.unknown() });

  it('WS-25 are the last argument of every handler', async () => {
    const closed: number[] = [];
    const quotes = Quotes.handle(inject, {
      authorize: (_, { prices }) => prices.of('a') === 1,
      onOpen: (socket, { prices }) => socket.send(prices.of('ab')),
      onMessage: (item, socket, { prices }) => socket.send(prices.of(item)),
      onError: (_, socket, { prices }) => socket.close(4000 + prices.of('milk')),
      onClose: (_close, _socket, { prices }) => closed.push(prices.of('sugar')),
    });
    const { app, urlOf } = await start([rest(), beans(), websocket({ endpoints: [quotes] })]);
    const client = await connect(urlOf('/quotes'));
    client.socket.send('"tea"');
    client.socket.send('1');
    expect(await client.closed).toMatchObject({ code: 4004 });
    await app.stop();
    expect([...client.received, ...closed].map(Number)).toEqual([2, 3, 5]);
  });

  it('WS-25 fail the start if one is missing, with a class, and without an app', async () => {
    class Room {
      onOpen() {}
    }
    const lacking = { endpoints: [Quotes.handle({ missing: Missing }, { onOpen() {} })] };
    const ofClass = { endpoints: [Quotes.handle(inject, Room as never)] };
    expect(await problemsOf(() => startWith(beans(), websocket(lacking)))).toMatch(/\/quotes.*Missing/);
    expect(await problemsOf(() => startWith(beans(), websocket(ofClass)))).toMatch(/A class uses @Inject/);
    expect(await problemsOf(() => createWebSockets(lacking))).toMatch(/only an app can supply/);
  });
});

describe('the dependencies of GraphQL resolvers', () => {
  it('GQL-37 are the last argument of every kind of resolver', async () => {
    const Item = t.entity('Item', { name: t.string.nonNull() });
    const Sold = channelEmitter<string>('sold');
    const api = {
      item: query(Item, { inject }, (_args, _context, { prices }) => ({ name: 'x'.repeat(prices.of('ab')) })),
      price: source(Item, t.int, { inject }, ({ name }, _args, _context, { prices }) => prices.of(name)),
      twice: batchSource(Item, t.int, { inject }, (items, _args, _context, { prices }) =>
        items.map(({ name }) => 2 * prices.of(name)),
      ),
      sell: mutation(t.boolean, { inject: { sold: Sold } }, (_args, _context, { sold }) =>
        sold.send('tea').then(() => true),
      ),
      sales: subscription(
        t.int,
        { from: channelStream<string>('sold'), inject },
        async function* (_args, { events }, { prices }) {
          yield 0;
          for await (const item of events) yield prices.of(item);
        },
      ),
    };
    const { urlOf } = await start([rest(), beans(), messaging(), graphql({ apis: [api] })]);
    const ask = (document: string) => subscribe(urlOf('/graphql'), document);
    const items = await ask('{ item { name price twice } }');
    expect(await items.nextData()).toEqual({ item: { name: 'xx', price: 2, twice: 4 } });
    const sales = await ask('subscription { sales }');
    await sales.nextData();
    expect(await (await ask('mutation { sell }')).nextData()).toEqual({ sell: true });
    expect(await sales.nextData()).toEqual({ sales: 3 });
  });

  it('GQL-37 fail the start if one is missing, in a decorator, and without an app', async () => {
    class Api {
      @Query(t.int, { inject } as never)
      one() {
        return 1;
      }
    }
    const lacking = { apis: [{ one: query(t.int, { inject: { missing: Missing } }, () => 1) }] };
    expect(await problemsOf(() => startWith(beans(), graphql(lacking)))).toMatch(/Query\.one.*Missing/);
    expect(await problemsOf(() => startWith(beans(), graphql({ apis: [Api] })))).toMatch(/Api\.one.*"inject"/);
    expect(await problemsOf(() => createGraphQLHandler(lacking))).toMatch(/only an app can supply/);
  });
});

it.each([
  ['without', () => []],
  ['with', () => [beans()]],
])('RST-136 gives a handler a store, which opens only after the plan, %s injection()', async (_, more) => {
  @Storage()
  class Tally {
    visits = 7;
  }
  const Visits = contract('visits', '/visits', { count: { method: 'GET' } });
  const visits = implement(Visits, { tally: storeOf(Tally) }, { count: (_input, { tally }) => tally.root.visits });
  await using app = createApp({
    modules: [rest({ resources: [visits], listen: false }), store({ stores: [Tally] }), ...more()],
    defaults: { 'one.microstream.storage-directory': temporaryFolder() },
  });
  await app.start();

  const response = await app.get(HttpHandler).fetch(new Request('http://localhost/visits'));

  expect(await response.json()).toBe(7);
});
