import { EventEmitter, on } from 'node:events';
import { createServer } from 'node:http';
import { type Authenticator, currentContext, TenonError, token } from '@tenon/core';
import {
  batchSource,
  createGraphQLHandler,
  createGraphQLServer,
  GraphQLException,
  type GraphQLHandlerOptions,
  mutation,
  query,
  type ResolverContext,
  Subscription,
  type SubscriptionContext,
  subscription,
  t,
} from '@tenon/graphql';
import { createClient } from 'graphql-ws/client';
import { opened } from 'test-support/apps';
import { watched } from 'test-support/sockets';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { type ClientOptions, WebSocket } from 'ws';
import { fail, fakeLogger, gate, nextTurn, post, problemsOf, refusal, serve } from './support.js';

const PROTOCOL = 'graphql-transport-ws';
const one = query(t.int, () => 1);

/** Takes tokens such as `ann.admin`, or with an expiry `ann.admin.1700000000`. */
const auth: Authenticator = {
  authenticate({ authorization }) {
    if (!authorization) return undefined;
    const [, name, role, exp] = /^Bearer (\w+)\.(\w+)(?:\.(\d+))?$/.exec(authorization) ?? [];
    const status = authorization.endsWith('outage') ? 503 : 401;
    if (!name) throw new TenonError('BAD_TOKEN', 'Bad token', { httpProblem: { status } });
    return { name, groups: [role!], claims: exp ? { exp: Number(exp) } : {} };
  },
  challenge: () => 'Bearer',
};

async function serveSockets(api: object, options: GraphQLHandlerOptions = {}) {
  const logger = fakeLogger();
  const { handler, attach, close } = createGraphQLServer({ apis: [{ one }, api], auth, logger, ...options });
  const server = createServer(handler);
  await attach(server);
  const host = await opened(server);
  onTestFinished(close);
  const url = `ws://${host}/graphql`;

  async function open(more: ClientOptions = {}, protocol = PROTOCOL) {
    const client = await watched(new WebSocket(url, protocol, more));
    return {
      ...client,
      subscribe: (id: string, query: string) => client.sendJson({ id, type: 'subscribe', payload: { query } }),
      /** The answer comes only once all that was sent before has been read. */
      async sync() {
        client.sendJson({ type: 'ping' });
        expect(await client.nextJson()).toEqual({ type: 'pong' });
      },
    };
  }
  async function connect(payload?: object, more?: ClientOptions) {
    const client = await open(more);
    client.sendJson({ type: 'connection_init', payload });
    expect(await client.nextJson()).toEqual({ type: 'connection_ack' });
    return client;
  }
  /** All results of one operation through the client of graphql-ws, and last its errors, if it failed. */
  async function results(query: string, connectionParams?: Record<string, unknown>) {
    const client = createClient({ url, webSocketImpl: WebSocket, connectionParams, retryAttempts: 0 });
    const all: unknown[] = [];
    try {
      for await (const result of client.iterate({ query })) all.push(result);
    } catch (failed: any) {
      all.push({ failed: Array.isArray(failed) ? failed : failed.code });
    }
    await client.dispose();
    return all;
  }
  return { close, host, logger, open, connect, results };
}

const next = (id: string, data: object) => ({ id, type: 'next', payload: { data } });
const failed = (more: object) => ({ failed: [expect.objectContaining(more)] });
const limit = (key: string) => ({ extensions: { code: 'TENON_GRAPHQL_LIMIT', limit: `tenon.graphql.${key}` } });

async function* itemsOf<T>(...items: T[]) {
  yield* items;
}

/** A source that the test feeds. */
function pushed<T>() {
  const emitter = new EventEmitter();
  const raw = on(emitter, 'item', { close: ['end'] });
  async function* items() {
    for await (const [item] of raw) yield item as T;
  }
  return { from: items(), emitter, push: (item: T) => emitter.emit('item', item) };
}

/** Waits for the client to leave. */
function lasting(ended: (aborted: boolean) => void) {
  return async function* (_: object, { signal }: ResolverContext) {
    try {
      yield 1;
      await on(new EventEmitter(), 'never', { signal }).next();
    } finally {
      ended(signal.aborted);
    }
  };
}

const fakeTimers = () =>
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'], now: 0 });

describe('subscriptions', () => {
  afterEach(() => void vi.useRealTimers());

  it("GQL-27 executes each item against the client's selection", async () => {
    const Tick = t.entity('Tick', { n: t.int.nonNull(), other: t.string });
    const { results, host } = await serveSockets({
      ticks: subscription(Tick.nonNull(), { args: { to: t.int.default(2) } }, async function* ({ to }) {
        for (let n = 1; n <= to!; n++) yield { n, other: 'unselected' };
      }),
      double: batchSource(Tick, t.int, (ticks) => ticks.map(({ n }) => 2 * n)),
    });
    expect(await results('subscription { it: ticks { n double } }')).toEqual([
      { data: { it: { n: 1, double: 2 } } },
      { data: { it: { n: 2, double: 4 } } },
    ]);
    const overHttp = await post(`http://${host}/graphql`, { query: 'subscription { ticks { n } }' });
    expect(await overHttp.json()).toEqual(refusal('needs a WebSocket'));
    const definition = await (await fetch(`http://${host}/graphql/schema.graphql`)).text();
    expect(definition).toContain('type Subscription {\n  ticks(to: Int = 2): Tick!\n}');
    expect(definition).not.toContain('schema {');
  });

  it('GQL-27 keeps every digit, applies formats, and takes a decorated method', async () => {
    class Api {
      @Subscription(t.bigInteger, { args: { n: t.bigInteger.nonNull() } })
      async *getEcho({ n }: { n: bigint }) {
        yield n + 1n;
      }
      @Subscription(t.formatted({ format: (n: number) => `${n} km`, parse: Number }))
      distance() {
        return itemsOf(3);
      }
    }
    const { connect, results } = await serveSockets(Api);
    const client = await connect();
    const asked = '"query":"subscription($n: BigInteger!) { echo(n: $n) }","variables":{"n":9007199254740993}';
    client.socket.send(`{"id":"\\"","type":"subscribe","payload":{${asked}}}`);
    expect(await client.next()).toBe('{"id":"\\"","type":"next","payload":{"data":{"echo":9007199254740994}}}');
    expect(await client.nextJson()).toEqual({ id: '"', type: 'complete' });
    expect(await results('subscription { distance }')).toEqual([{ data: { distance: '3 km' } }]);
  });

  it('GQL-27 GQL-29 fails the start for what cannot work', async () => {
    const own = query(t.entity('Subscription', { plan: t.string }), () => ({ plan: 'gold' }));
    expect(await (await serve({ own })).ask('{ own { plan } }')).toEqual({ data: { own: { plan: 'gold' } } });
    const api = {
      own,
      list: subscription(t.int, { from: [1] as any }),
      token: subscription(t.int, { from: token<AsyncIterable<number>>('Numbers') }),
      bare: subscription(t.int, {} as any),
      fed: query(t.int, { from: itemsOf(1) } as any, () => 1),
    };
    expect(problemsOf({ apis: [api], subscriptions: { maxOperations: 0, max: 1 } as any }).sort()).toEqual([
      expect.stringMatching(/^Query.fed: "from" is not an option/),
      expect.stringMatching(/^Subscription.list: "from" must be an async iterable/),
      expect.stringMatching(/^Subscription.token: .* needs an app/),
      expect.stringMatching(/^Subscription: Two types/),
      expect.stringMatching(/^apis\[0\]: "bare" is no operation with a resolver/),
      expect.stringMatching(/^subscriptions.maxOperations: /),
      expect.stringMatching(/^subscriptions: "max" is not an option/),
    ]);
  });

  it('GQL-28 runs queries and mutations too, and closes on each breach of the protocol', async () => {
    fakeTimers();
    const { open, connect, results } = await serveSockets({
      set: mutation(t.int, () => 2),
      live: subscription(
        t.int,
        lasting(() => {}),
      ),
    });
    expect([await results('{ one }'), await results('mutation { set }')]).toEqual([
      [{ data: { one: 1 } }],
      [{ data: { set: 2 } }],
    ]);
    await expect(open({}, 'graphql-ws')).rejects.toMatchObject({
      status: 400,
      body: expect.stringContaining(PROTOCOL),
    });

    const codeFor = async (client: Awaited<ReturnType<typeof open>>, ...messages: unknown[]) => {
      for (const message of messages)
        client.socket.send(typeof message === 'string' ? message : JSON.stringify(message));
      return (await client.closed).code;
    };
    const live = { id: '1', type: 'subscribe', payload: { query: 'subscription { live }' } };
    const malformed = [
      '{',
      '[]',
      { type: 'next', id: '1' },
      { ...live, id: 1 },
      { ...live, payload: {} },
      { type: 'complete' },
    ];
    for (const message of malformed) expect(await codeFor(await connect(), message)).toBe(4400);
    expect(await codeFor(await open(), live)).toBe(4401);
    expect(await codeFor(await connect(), live, live)).toBe(4409);
    expect(await codeFor(await connect(), { type: 'connection_init' })).toBe(4429);

    const [silent, ready] = [await open(), await connect()];
    await vi.advanceTimersByTimeAsync(10_000);
    expect(await codeFor(silent)).toBe(4408);
    ready.sendJson({ type: 'ping', payload: { n: 1 } });
    expect(await ready.nextJson()).toEqual({ type: 'pong', payload: { n: 1 } });
  });

  it('GQL-29 gives every subscriber each event of a shared source, from its subscription on', async () => {
    const { from, push, emitter } = pushed<number>();
    class Api {
      @Subscription(t.int, { from, args: { over: t.int.nonNull() } })
      async *large({ over }: { over: number }, { events }: SubscriptionContext<number>) {
        for await (const n of events) if (n > over) yield n;
      }
    }
    const { connect } = await serveSockets({}, { apis: [{ one, all: subscription(t.int, { from }) }, Api] });
    push(0);
    const [first, second] = [await connect(), await connect()];
    first.subscribe('a', 'subscription { all }');
    second.subscribe('b', 'subscription { large(over: 2998) }');
    await Promise.all([first.sync(), second.sync()]);
    // Three times as many as may wait for one subscriber.
    for (let n = 1; n <= 3000; n++) push(n);
    emitter.emit('end');
    for (let n = 1; n <= 3000; n++) expect(await first.nextJson()).toEqual(next('a', { all: n }));
    expect(await first.nextJson()).toEqual({ id: 'a', type: 'complete' });
    expect([await second.nextJson(), await second.nextJson(), await second.nextJson()]).toEqual([
      next('b', { large: 2999 }),
      next('b', { large: 3000 }),
      { id: 'b', type: 'complete' },
    ]);
  });

  it('GQL-29 GQL-32 ends a subscriber that falls behind, and all when the source fails', async () => {
    const { from, push, emitter } = pushed<number>();
    const held = gate();
    const api = {
      all: subscription(t.int, { from }),
      slow: subscription(t.int, { from }, (_, { events }) => held.opened.then(() => events)),
    };
    const { connect, results, logger } = await serveSockets(api, { subscriptions: { maxQueuedEvents: 5 } });
    const client = await connect();
    client.subscribe('slow', 'subscription { slow }');
    client.subscribe('all', 'subscription { all }');
    await client.sync();
    for (let n = 1; n <= 6; n++) push(n);
    for (let n = 1; n <= 6; n++) expect(await client.nextJson()).toEqual(next('all', { all: n }));
    held.open();
    expect(await client.nextJson()).toMatchObject({
      id: 'slow',
      type: 'error',
      payload: [limit('subscriptions.max-queued-events')],
    });
    emitter.emit('error', new Error('secret'));
    expect(await client.nextJson()).toMatchObject({ id: 'all', type: 'error', payload: [{ message: 'Server Error' }] });
    expect(logger.error.mock.calls[0]![0].err.message).toBe('secret');
    expect(await results('subscription { all }')).toEqual([failed({ message: 'Server Error' })]);
  });

  it('GQL-30 ends the iterator when its client completes or leaves, also one that comes too late', async () => {
    const ended = vi.fn();
    const held = gate();
    const late = { [Symbol.asyncIterator]: () => late, next: vi.fn(), return: vi.fn() } as any;
    const { connect, logger } = await serveSockets({
      live: subscription(t.int, lasting(ended)),
      late: subscription(t.int, () => held.opened.then(() => late)),
    });
    const client = await connect();
    for (const round of [1, 2]) {
      client.subscribe('same', 'subscription { live }');
      expect(await client.nextJson()).toEqual(next('same', { live: 1 }));
      client.sendJson({ id: 'same', type: 'complete' });
      await expect.poll(() => ended.mock.calls.length).toBe(round);
      await client.sync();
    }
    client.subscribe('late', 'subscription { late }');
    client.subscribe('live', 'subscription { live }');
    await client.next();
    client.socket.terminate();
    await expect.poll(() => ended.mock.calls).toEqual([[true], [true], [true]]);
    held.open();
    await expect.poll(() => late.return.mock.calls.length).toBe(1);
    expect([late.next.mock.calls, logger.error.mock.calls]).toEqual([[], []]);
  });

  it('GQL-31 finds the caller, and checks the roles and the origin', async () => {
    const resolve = vi.fn(async function* () {
      yield currentContext().principal?.name;
    });
    const { results, connect, open, host } = await serveSockets(
      { me: subscription(t.string, { roles: ['admin'] }, resolve) },
      { subscriptions: { origins: ['https://shop.example'] } },
    );
    const me = (params?: Record<string, unknown>) => results('subscription { me }', params);
    expect(await me()).toEqual([failed({ extensions: { code: 'TENON_UNAUTHENTICATED' } })]);
    expect(await me({ token: 'bob.user' })).toEqual([failed({ extensions: { code: 'TENON_FORBIDDEN' } })]);
    for (const token of ['bad', 'a\nb', 5, 'ann.admin.1']) expect(await me({ token })).toEqual([{ failed: 4403 }]);
    expect([await me({ token: 'outage' }), resolve.mock.calls]).toEqual([[{ failed: 1013 }], []]);
    const bearer = 'Bearer ann.admin';
    for (const params of [{ token: 'ann.admin' }, { authorization: bearer }, { headers: { Authorization: bearer } }]) {
      expect(await me(params)).toEqual([{ data: { me: 'ann' } }]);
    }
    const client = await connect(undefined, { origin: `http://${host}`, headers: { authorization: bearer } });
    client.subscribe('1', 'subscription { me }');
    expect(await client.nextJson()).toEqual(next('1', { me: 'ann' }));
    await connect(undefined, { origin: 'https://shop.example' });
    await expect(open({ origin: 'https://other.example' })).rejects.toMatchObject({ status: 403 });
  });

  it('GQL-31 closes when the token expires, 40 days on', async () => {
    fakeTimers();
    const ended = gate();
    const api = { live: subscription(t.int, lasting(ended.open)) };
    const { connect } = await serveSockets(api, { subscriptions: { pingInterval: '24d' } });
    const seconds = 40 * 86_400;
    const client = await connect({ token: `ann.user.${seconds}` });
    client.subscribe('1', 'subscription { live }');
    await client.next();
    await vi.advanceTimersByTimeAsync(seconds * 1000 - 1);
    await client.sync();
    await vi.advanceTimersByTimeAsync(1);
    expect(await client.closed).toEqual({ code: 4403, reason: 'The token has expired.' });
    await ended.opened;
  });

  it('GQL-32 holds the limits, and hides errors', async () => {
    const Node: any = t.entity('Node', {
      n: t.int,
      get below() {
        return Node;
      },
    });
    const secret = new Error('secret');
    const { results, logger } = await serveSockets(
      {
        node: subscription(Node, () => itemsOf({ n: 1 })),
        lists: subscription(t.list(t.int), () =>
          itemsOf(
            [1, 2, 3, 4, 5, 6].flatMap(() => Array(10).fill(0)),
            [1],
          ),
        ),
        early: subscription(t.int, () => fail(secret)),
        shown: subscription(t.int, () => fail(new GraphQLException('No such topic.'))),
        wrong: subscription(t.int, (() => [1]) as any),
        midway: subscription(t.int, async function* () {
          yield secret;
          yield 2;
          throw secret;
        }),
      },
      { maxDepth: 2, maxResultFields: 50 },
    );
    const of = (selection: string) => results(`subscription { ${selection} }`);
    expect(await of('node { below { n } }')).toEqual([failed(limit('max-depth'))]);
    expect(await of('early shown')).toEqual([failed({ message: expect.stringContaining('only one top level field') })]);
    expect(await of('lists')).toMatchObject([
      { data: null, errors: [limit('max-result-fields')] },
      { data: { lists: [1] } },
    ]);
    expect(await of('shown')).toEqual([failed({ message: 'No such topic.' })]);
    const hidden = (field: string) => ({
      message: 'Server Error',
      path: [field],
      locations: [{ line: 1, column: 16 }],
    });
    expect([await of('early'), await of('wrong')]).toEqual([
      [{ failed: [hidden('early')] }],
      [{ failed: [hidden('wrong')] }],
    ]);
    expect(await of('midway')).toEqual([
      { data: { midway: null }, errors: [hidden('midway')] },
      { data: { midway: 2 } },
      { failed: [hidden('midway')] },
    ]);
    const logged = logger.error.mock.calls.map(([{ err }]) => err.code ?? err.message);
    expect(logged).toEqual(['secret', 'TENON_GRAPHQL_BAD_SUBSCRIPTION', 'secret', 'secret']);
  });

  it('GQL-33 bounds connections, operations, messages and what waits to be sent', async () => {
    const subscriptions = { maxConnections: 1, maxOperations: 1, maxMessageSize: 200 };
    const { connect, open } = await serveSockets(
      {
        live: subscription(
          t.int,
          lasting(() => {}),
        ),
      },
      { subscriptions },
    );
    const client = await connect();
    await expect(open()).rejects.toMatchObject({ status: 503 });
    client.subscribe('1', 'subscription { live }');
    await client.next();
    client.subscribe('2', '{ one }');
    expect(await client.nextJson()).toMatchObject({
      id: '2',
      type: 'error',
      payload: [limit('subscriptions.max-operations')],
    });
    client.subscribe('3', '{ one }'.padEnd(200));
    expect((await client.closed).code).toBe(1009);

    const ended = gate();
    const large = query(t.string, () => 'x'.repeat(2 ** 20));
    const flooded = await serveSockets(
      { large, live: subscription(t.int, lasting(ended.open)) },
      { subscriptions: { closeTimeout: 1 } },
    );
    const greedy = await flooded.connect();
    greedy.subscribe('live', 'subscription { live }');
    await greedy.next();
    greedy.socket.pause();
    for (let id = 0; id < 30; id++) greedy.subscribe(String(id), '{ large }');
    await ended.opened;
  });

  it('GQL-33 reads an endless iterator only as fast as its client, and serves others meanwhile', async () => {
    let wire: { writableLength: number } | undefined;
    let made = 0;
    const { connect, results } = await serveSockets({
      endless: subscription(t.string, async function* (_, { request }) {
        wire = request.socket;
        for (; ; made++) yield 'x'.repeat(10_000);
      }),
    });
    const client = await connect();
    client.socket.pause();
    client.subscribe('1', 'subscription { endless }');
    await expect.poll(() => wire?.writableLength).toBeGreaterThan(0);
    expect(await results('{ one }')).toEqual([{ data: { one: 1 } }]);
    expect(wire!.writableLength).toBeLessThan(100_000);
    const before = made;
    client.socket.resume();
    while (client.received.length < before + 100) await client.next();
    expect(await results('{ one }')).toEqual([{ data: { one: 1 } }]);
  });

  it('GQL-33 cuts a client that does not answer a ping', async () => {
    fakeTimers();
    const ended = gate();
    const { connect } = await serveSockets({ live: subscription(t.int, lasting(ended.open)) });
    const client = await connect(undefined, { autoPong: false });
    client.subscribe('1', 'subscription { live }');
    await client.next();
    for (const _ of ['ping', 'cut']) await vi.advanceTimersByTimeAsync(30_000).then(nextTurn);
    expect((await client.closed).code).toBe(1006);
    await ended.opened;
  });

  it('GQL-34 closes with 1001 at a stop, and ends the iterators and the sources', async () => {
    const ended = vi.fn();
    const emitter = new EventEmitter();
    const api = {
      live: subscription(t.int, lasting(ended)),
      fed: subscription(t.list(t.int), { from: on(emitter, 'item') }),
    };
    const { connect, open, close } = await serveSockets(api, { subscriptions: { closeTimeout: '1h' } });
    const client = await connect();
    client.subscribe('fed', 'subscription { fed }');
    client.subscribe('live', 'subscription { live }');
    await client.next();
    await close();
    expect([ended.mock.calls, emitter.listenerCount('item')]).toEqual([[[true]], 0]);
    expect([(await client.closed).code, client.received.length]).toEqual([1001, 2]);
    await expect(open()).rejects.toMatchObject({ status: 503 });
  });
});

it('GQL-35 warns that a handler alone serves no subscriptions', () => {
  const logger = fakeLogger();
  const apis = [{ one, none: subscription(t.int, async function* () {}) }];
  createGraphQLHandler({ apis: [{ one }], logger });
  createGraphQLServer({ apis, logger });
  expect(logger.warn).not.toHaveBeenCalled();
  createGraphQLHandler({ apis, logger });
  expect(String(logger.warn.mock.calls)).toContain('Use createGraphQLServer()');
});

it('GQL-38 closes at the end of an await using block', async () => {
  const made = createGraphQLServer({ apis: [{ one, ticks: subscription(t.int, async function* () {}) }] });
  const server = createServer(made.handler);
  await made.attach(server);
  const client = await watched(new WebSocket(`ws://${await opened(server)}/graphql`, PROTOCOL));
  {
    await using _server = made;
  }
  expect(await client.closed).toMatchObject({ code: 1001 });
});
