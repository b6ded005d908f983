import { readFileSync } from 'node:fs';
import { createMemoryState, type SharedState, type StateSubscriber } from '@tenon/core';
import { type Socket, socketEndpoint } from '@tenon/websocket';
import { gate } from 'test-support/gate';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { as, nextTurn, serve, wasRead } from './support.js';

const fakeTimers = () =>
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'], now: 0 });
afterEach(() => void vi.useRealTimers());

const DAY = 86_400_000;
const echo = socketEndpoint('/').handle({ onMessage: (message, socket) => socket.send(message) });

describe('limits', () => {
  it('WS-10 closes when the token expires, 40 days on, and handles and sends nothing after that', async () => {
    fakeTimers();
    const [held, closed] = [gate(), gate()];
    const onMessage = vi.fn((_, socket: Socket) => held.opened.then(() => socket.send('late')));
    const endpoint = socketEndpoint('/').handle({ onMessage, onClose: () => closed.open() });
    const { connect } = await serve(endpoint, { pingInterval: '24d' });
    const client = await connect('/', as(`ann.user.${(40 * DAY) / 1000}`));
    client.socket.send('running');
    client.socket.send('waiting');
    await wasRead(client);
    await vi.advanceTimersByTimeAsync(40 * DAY - 1);
    await wasRead(client);
    await vi.advanceTimersByTimeAsync(1);
    held.open();
    expect([await client.closed, client.received]).toEqual([{ code: 1008, reason: 'The token has expired.' }, []]);
    await closed.opened;
    expect(onMessage).toHaveBeenCalledOnce();
  });

  it('WS-10 runs no handler for a token whose time is up', async () => {
    const onOpen = vi.fn();
    const { connect } = await serve(socketEndpoint('/').handle({ onOpen }));
    expect([(await (await connect('/', as('ann.user.1'))).closed).code, onOpen.mock.calls]).toEqual([1008, []]);
  });

  it('WS-14 closes on a message that is too large, also in fragments', async () => {
    const { connect } = await serve(echo, { maxMessageSize: 10 });
    const client = await connect();
    client.socket.send('x'.repeat(10));
    expect(await client.next()).toHaveLength(10);
    client.socket.send('x'.repeat(6), { fin: false });
    client.socket.send('x'.repeat(5));
    expect((await client.closed).code).toBe(1009);
  });

  it('WS-14 WS-17 stops reading while messages wait, does not take that for silence, and loses none', async () => {
    fakeTimers();
    const [held, begun] = [gate(), gate<Socket>()];
    const handled: number[] = [];
    const endpoint = socketEndpoint('/').handle({
      async onMessage(message, socket) {
        begun.open(socket);
        await held.opened;
        if (handled.push(Number.parseInt(String(message), 10)) === 100) socket.send('all');
      },
    });
    const { connect } = await serve(endpoint, { maxPendingMessages: 2 });
    const client = await connect();
    for (let index = 0; index < 100; index++) client.socket.send(String(index).padEnd(100_000));
    const wire = (await begun.opened).request.socket;
    while (!wire.isPaused()) await nextTurn();
    for (let round = 0; round < 20; round++) await vi.advanceTimersByTimeAsync(30_000).then(nextTurn);
    expect(wire.bytesRead).toBeLessThan(600_000);
    held.open();
    expect([await client.next(), handled]).toEqual(['all', [...Array(100).keys()]]);
  });

  it('WS-15 drops a client that does not read, while the others get everything', async () => {
    fakeTimers();
    const opened: Socket[] = [];
    const closed = gate<unknown>();
    const feed = socketEndpoint('/').handle({ onOpen: (socket) => opened.push(socket), onClose: closed.open });
    const { connect, sockets } = await serve(feed, { maxSendBuffer: '200KiB' });
    const [slow, fast] = [await connect(), await connect()];
    slow.socket.pause();
    const message = 'x'.repeat(100_000);
    while (opened[0]!.isOpen) {
      await sockets.broadcast(feed, message);
      expect(await fast.next()).toHaveLength(100_000);
    }
    expect(opened[0]!.request.socket.writableLength).toBeLessThan(200 * 1024 + 101_000);
    await vi.advanceTimersByTimeAsync(5000);
    expect(await closed.opened).toEqual({ code: 1013, reason: 'The client reads too slowly.' });
    await sockets.broadcast(feed, 'last');
    expect(await fast.next()).toBe('last');
  });

  it('WS-15 lets a sender wait for its client', async () => {
    const opened = gate<Socket>();
    const endpoint = socketEndpoint('/').handle({
      async onOpen(socket) {
        opened.open(socket);
        for (let index = 0; index < 200; index++) {
          socket.send(Buffer.alloc(100_000));
          await socket.drained();
        }
        socket.close();
      },
    });
    const client = await (await serve(endpoint, { maxSendBuffer: '100KiB', closeTimeout: '1h' })).connect();
    client.socket.pause();
    const wire = (await opened.opened).request.socket;
    await expect.poll(() => wire.writableLength).toBeGreaterThan(0);
    client.socket.resume();
    expect([(await client.closed).code, client.received.length]).toEqual([1000, 200]);
  });

  it('WS-16 counts the connections that are open and those being checked', async () => {
    const [asked, answer] = [gate(), gate<boolean>()];
    const slow = socketEndpoint('/slow').handle({
      authorize: () => {
        asked.open();
        return answer.opened;
      },
    });
    const { connect, statusOf } = await serve([echo, slow], { maxConnections: 2 });
    const first = await connect();
    const second = statusOf('/slow');
    await asked.opened;
    expect(await connect().catch((refusal) => refusal)).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
    answer.open(false);
    expect([await second, await statusOf(), await statusOf()]).toEqual([403, 101, 503]);
    first.socket.close();
    await expect.poll(() => statusOf()).toBe(101);
  });

  it('WS-17 cuts a client that does not answer a ping', async () => {
    fakeTimers();
    const closed = gate<unknown>();
    const { connect } = await serve(socketEndpoint('/').handle({ onClose: closed.open }), { pingInterval: '10s' });
    const [dead, live] = [await connect('/', { autoPong: false }), await connect()];
    const pinged = (client: typeof live) => new Promise((resolve) => client.socket.once('ping', resolve));
    await Promise.all([pinged(dead), pinged(live), vi.advanceTimersByTimeAsync(10_000)]);
    await wasRead(live);
    await Promise.all([pinged(live), vi.advanceTimersByTimeAsync(10_000)]);
    expect(await closed.opened).toEqual({ code: 1006, reason: 'The client did not answer a ping.' });
    expect((await dead.closed).code).toBe(1006);
    await wasRead(live);
  });

  it('WS-18 closes with 1001, and waits for the handlers', async () => {
    const held = gate();
    const calls: unknown[] = [];
    const endpoint = socketEndpoint('/').handle({
      onMessage: (message) => held.opened.then(() => calls.push(message)),
      onClose: ({ code }) => nextTurn().then(() => calls.push(code)),
    });
    const { connect, statusOf, sockets } = await serve(endpoint, { closeTimeout: '1h' });
    const client = await connect();
    client.socket.send('a');
    client.socket.send('b');
    const stopped = sockets.close().then(() => calls.push('stopped'));
    expect([(await client.closed).code, await statusOf()]).toEqual([1001, 503]);
    held.open();
    await stopped;
    expect(calls).toEqual(['a', 'b', 1001, 'stopped']);
  });

  it('WS-18 gives up on a client that does not answer and on a handler that does not end', async () => {
    fakeTimers();
    const { connect, sockets } = await serve(socketEndpoint('/').handle({ onOpen: () => new Promise(() => {}) }));
    (await connect()).socket.pause();
    let isStopped = false;
    void sockets.close().then(() => (isStopped = true));
    while (!isStopped) await vi.advanceTimersByTimeAsync(1000).then(nextTurn);
    expect(Date.now()).toBeGreaterThanOrEqual(10_000);
  });
});

describe('a broadcast', () => {
  const onMissed = (socket: Socket) => socket.send('missed');
  const rooms = socketEndpoint('/rooms/{room}').handle({
    onMessage: (message, socket) => socket.broadcast(message, { exceptSelf: message === 'others' }),
    onMissed,
  });

  it('WS-19 reaches those with the same variables, or with the given ones', async () => {
    const desks = socketEndpoint('/{org}/desks/{desk}', { outgoing: z.object({ n: z.number() }) });
    const { connect, sockets } = await serve([rooms, desks]);
    const paths = ['/rooms/a', '/rooms/%61', '/rooms/b', '/x/desks/1', '/x/desks/2', '/y/desks/1'];
    const clients = await Promise.all(paths.map((path) => connect(path)));
    clients[0]!.socket.send('all');
    clients[0]!.socket.send('others');
    await clients[1]!.next().then(clients[1]!.next);
    await sockets.broadcast(desks, { n: 1, secret: 1 } as { n: number });
    await sockets.broadcast(desks, { n: 2 }, { params: { org: 'x' } });
    await sockets.broadcast(desks, { n: 3 }, { params: { desk: '1', org: 'y' } });
    await Promise.all(clients.map(wasRead));
    expect(clients.map(({ received }) => received.join(' '))).toEqual([
      'all',
      'all others',
      '',
      '{"n":1} {"n":2}',
      '{"n":1} {"n":2}',
      '{"n":1} {"n":3}',
    ]);
  });

  it('WS-19 tells the others from onClose', async () => {
    const { connect } = await serve(socketEndpoint('/').handle({ onClose: (_, socket) => socket.broadcast('left') }));
    const [leaving, staying] = [await connect(), await connect()];
    leaving.socket.close();
    expect(await staying.next()).toBe('left');
  });

  it('WS-19 refuses a bad message, endpoint or variable, and sends nothing', async () => {
    const outgoing = z.number();
    const counts = socketEndpoint('/{room}', { outgoing }).handle({
      onMessage: (message, socket) => void socket.broadcast(message as never),
    });
    const { connect, sockets } = await serve(counts);
    const [sender, other] = [await connect('/a'), await connect('/a')];
    const codeOf = (...args: any[]) => (sockets.broadcast as any)(...args).catch((error: any) => error.code);
    expect(await codeOf(counts, 'one')).toBe('TENON_WEBSOCKET_BAD_MESSAGE');
    expect(await codeOf(rooms, 'one')).toBe('TENON_WEBSOCKET_BAD_ENDPOINT');
    const bad = [
      { params: { room: undefined } },
      { params: { rom: 'a' } },
      { params: undefined },
      { params: 'a' },
      { room: 'a' },
    ];
    for (const options of bad) expect(await codeOf(counts, 1, options)).toBe('TENON_WEBSOCKET_BAD_OPTION');
    sender.socket.send('one');
    expect((await sender.closed).code).toBe(1011);
    await wasRead(other);
    expect(other.received).toEqual([]);
  });

  it('WS-20 reaches each client of each replica once and in order, unless it is local', async () => {
    const slow = gate();
    const outgoing = z.number().refine((n) => (n === 1 ? slow.opened.then(() => true) : true));
    const counts = socketEndpoint('/{room}', { outgoing });
    const sharedState = createMemoryState();
    const replicas = await Promise.all(
      [{}, {}, { broadcast: 'local' as const }].map((more) => serve(counts, { sharedState, ...more })),
    );
    const clients = await Promise.all([...replicas.map(({ connect }) => connect('/a')), replicas[1]!.connect('/b')]);
    const sent = [1, 2, 3].map((n) => replicas[0]!.sockets.broadcast(counts, n, { params: { room: 'a' } }));
    await nextTurn();
    slow.open();
    expect(await Promise.all(sent)).toEqual([true, true, true]);
    await replicas[2]!.sockets.broadcast(counts, 9);
    await Promise.all(clients.map(wasRead));
    expect(clients.map(({ received }) => received.join(''))).toEqual(['123', '123', '9', '']);
  });

  it('WS-20 reads and writes version 1 of the envelope, and ignores any other', async () => {
    const { topic, envelopes } = JSON.parse(
      readFileSync(new URL('fixtures/envelopes-1.json', import.meta.url), 'utf8'),
    );
    const sharedState = createMemoryState();
    const { connect, sockets, logger } = await serve(rooms, { sharedState });
    const client = await connect('/rooms/a');
    const others = [
      '{',
      'null',
      ...[{ v: 2 }, { text: 5 }, { params: null }].map((it) => JSON.stringify({ ...envelopes[0], ...it })),
    ];
    for (const text of [...others, ...envelopes.map((one: object) => JSON.stringify(one))])
      await sharedState.publish(topic, text);
    await wasRead(client);
    expect([client.received, logger.warn.mock.calls.length]).toEqual([['Grüße', Buffer.of(0, 255)], 1]);

    const written: unknown[] = [];
    await sharedState.subscribe(topic, { onMessage: (text) => written.push(JSON.parse(text)) });
    await sockets.broadcast(rooms, 'Grüße', { params: { room: 'a' } });
    await sockets.broadcast(rooms, Uint8Array.of(0, 255));
    expect(written).toEqual(envelopes.map((one: object) => ({ ...one, from: expect.any(String) })));
  });

  it('WS-21 stays on its replica while the shared state is away, and the others learn that they missed it', async () => {
    const memory = createMemoryState();
    const subscribers: StateSubscriber[] = [];
    const publish = vi.fn(memory.publish);
    const sharedState: SharedState = {
      ...memory,
      publish,
      subscribe: (topic, subscriber) => {
        subscribers.push(subscriber);
        return memory.subscribe(topic, subscriber);
      },
    };
    const [here, there] = [await serve(rooms, { sharedState }), await serve(rooms, { sharedState })];
    const [near, far] = [await here.connect('/rooms/a'), await there.connect('/rooms/a')];
    await here.sockets.broadcast(rooms, '1');
    publish.mockRejectedValueOnce(new Error('away')).mockRejectedValueOnce(new Error('away'));
    expect(await here.sockets.broadcast(rooms, '2')).toBe(false);
    near.socket.send('3');
    await wasRead(near);
    expect(await here.sockets.broadcast(rooms, '4')).toBe(true);
    subscribers[0]!.onInterrupted!();
    subscribers[0]!.onResumed!();
    await Promise.all([wasRead(near), wasRead(far)]);
    expect([near.received, far.received]).toEqual([
      ['1', '2', '3', '4', 'missed'],
      ['1', '4', 'missed'],
    ]);
    expect(here.logger.warn).toHaveBeenCalledTimes(2);
  });

  it('WS-21 holds no more than 16 MiB for a shared state that does not answer', async () => {
    const thaw = gate();
    const publish = vi.fn(() => thaw.opened);
    const { sockets } = await serve(rooms, { sharedState: { ...createMemoryState(), publish } });
    const sent = Array.from({ length: 17 }, () => sockets.broadcast(rooms, 'x'.repeat(2 ** 20)));
    expect([await sent[16], publish.mock.calls.length]).toEqual([false, 16]);
    thaw.open();
    expect([await sent[15], await sockets.broadcast(rooms, 'again')]).toEqual([true, true]);
  });
});

it('WS-26 closes at the end of an await using block', async () => {
  const { sockets, connect } = await serve(socketEndpoint('/'));
  const client = await connect();
  {
    await using _sockets = sockets;
  }
  expect(await client.closed).toMatchObject({ code: 1001 });
});
