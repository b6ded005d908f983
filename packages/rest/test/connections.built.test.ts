import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { createBroadcaster, rest } from '@tenon/rest';
import { describe, expect, it, vi } from 'vitest';
import { call, fakeLogger, gate, one, probe, served, startApp, watch, work } from './support.js';
import { fakeClock, get, postText, turns, wire, wires } from './wire.js';

const MIB = 2 ** 20;

describe('pipelining', () => {
  it.each([
    ['without bodies', 10_000, (id: number) => get(`/${id}`)],
    ['with small bodies', 1000, (id: number) => postText(`/${id}`, 'x'.repeat(1000))],
    ['with bodies that span reads', 60, (id: number) => postText(`/${id}`, 'x'.repeat(id < 20 ? 1 : 100_000))],
  ])('RST-60 starts 16 requests %s, reads no further, and then answers all in order', async (_, count, requestFor) => {
    const release = gate();
    const sockets: Socket[] = [];
    const handler = ({ params, request }: any) => sockets.push(request.socket) && release.opened.then(() => params.id);
    const { url } = await served({
      resources: ['GET', 'POST'].map((method: any) => one({ method, path: '/{id}' }, handler)),
    });
    const ids = Array.from({ length: count }, (_, id) => id);
    const client = wire(url);
    client.send(ids.map(requestFor).join('') + get('/last', 'connection: close'));
    await expect.poll(() => sockets.length).toBeGreaterThan(15);
    await turns();

    expect(sockets).toHaveLength(16);
    expect(sockets[0]!.bytesRead).toBeLessThanOrEqual(2 ** 16);
    release.open();
    expect((await client.rest()).map(({ body }) => body)).toEqual([...ids.map(String), 'last']);
  });

  it('RST-60 makes few answers for a client that reads none', async () => {
    const large = Buffer.alloc(64 * MIB);
    const handler = vi.fn(async () => large);
    const { url } = await served({ resources: work(handler) });
    wire(url).send(get('/work/1').repeat(5000));
    await expect.poll(() => handler.mock.calls.length).toBeGreaterThan(15);
    await turns();
    expect(handler).toHaveBeenCalledTimes(16);
  });

  it('RST-60 cuts the connection that holds back more than the server has room for, and frees that room', async () => {
    const release = gate();
    const sockets = new Set<Socket>();
    const { url } = await served({ resources: work(({ request }) => sockets.add(request.socket) && release.opened) });
    async function hold(count: number) {
      const [client] = await wires(url, 1);
      client.send(get('/work/1').repeat(16 + count));
      await turns();
      return client;
    }
    const clients = [];
    for (let index = 0; index < 20; index++) clients.push(await hold(1000));
    expect([...sockets].filter(({ destroyed }) => !destroyed)).toHaveLength(20);
    expect(await (await hold(1)).next().catch(() => {})).toBeUndefined();

    // What was read of a cut connection stays in memory until the turn ends.
    const together = await wires(url, 10);
    const readInTurn = new Map<number, Set<Socket>>();
    let turn = 0;
    const note = ({ socket }: any) => readInTurn.set(turn, (readInTurn.get(turn) ?? new Set()).add(socket));
    subscribe('http.server.request.start', note);
    for (const { send } of together) send(get('/work/1').repeat(17));
    for (; turn < 50; turn++) await turns(1);
    unsubscribe('http.server.request.start', note);
    expect([...readInTurn.values()].map(({ size }) => size)).toEqual([4, 4, 2]);

    const shallow = await hold(0);
    [...sockets][0]!.destroy();
    const later = await hold(1000);
    release.open();
    expect([(await shallow.next())?.status, (await later.next())?.status]).toEqual([204, 204]);
    for (const socket of sockets) socket.destroy();
  });
});

describe('a client that does not read', () => {
  const large = Buffer.alloc(128 * MIB);
  async function* endless() {
    for (;;) yield large.subarray(0, MIB);
  }

  /** Asks for a download, and reads none of it yet. */
  async function download(body: () => unknown, options = {}) {
    const entered = gate<any>();
    const resources = [one({}, (input) => entered.open(input) ?? body()), ...work()];
    const { url } = await served({ resources, shutdownTimeout: 1, ...options });
    const client = wire(url);
    client.send(get('/'));
    const { request } = await entered.opened;
    await turns();
    return { url, client, socket: request.socket };
  }

  it.each([
    ['one write', () => large],
    ['a stream', endless],
  ])('RST-63 is cut off from %s after 300 s, whatever it sends, and its place is free again', async (_, body) => {
    const pass = fakeClock('setInterval', 'clearInterval');
    const { url, client, socket } = await download(body, { maxConcurrentRequests: 1 });
    expect((await call(url, '/work/1')).status).toBe(503);
    pass(300_000);
    expect(socket.destroyed).toBe(false);

    // The system may still take a little, which starts the time anew.
    for (let waited = 0; waited < 900_000 && !socket.destroyed; waited += 5000) {
      client.send('\r\n');
      await turns(2);
      pass(5000);
    }
    await turns();
    expect((await call(url, '/work/1')).status).toBe(200);
  });

  it('RST-63 is not cut while it makes progress within one large write, or with the timeout off', async () => {
    const pass = fakeClock('setInterval', 'clearInterval');
    const unlimited = await download(() => large, { sendTimeout: 0 });
    const { client, socket } = await download(() => large, { sendTimeout: '10s' });
    const unsent = () => (socket._parent ?? socket)._handle.writeQueueSize;
    for (let round = 0; round < 4; round++) {
      pass(10_000);
      for (const before = unsent(); unsent() === before; await turns(1)) client.socket.read();
    }
    pass(10_000);
    expect(socket.destroyed).toBe(false);
    pass(2500);
    expect(socket.destroyed).toBe(true);
    pass(3_600_000);
    expect(unlimited.socket.destroyed).toBe(false);
  });
});

it('RST-63 RST-65 neither the send timeout nor the age cuts a long handler or an idle event stream', async () => {
  const pass = fakeClock('setInterval', 'clearInterval');
  const [entered, release, news] = [gate(), gate<string>(), createBroadcaster()];
  const events = one({ produces: ['text/event-stream'] }, () => news.subscribe());
  const { url } = await served({
    resources: [events, ...work(() => entered.open() ?? release.opened)],
    sseHeartbeat: 0,
  });
  const [stream, running] = [await watch(url, '/'), call(url, '/work/1')];
  await entered.opened;

  pass(2 * 3_600_000);
  release.open('done');
  news.send('late');

  expect((await running).body).toBe('done');
  await expect.poll(stream.text).toContain('data: late');
});

describe('the cap on connections', () => {
  it('RST-64 refuses requests past it, answers probes, warns once, and takes requests again when there is room', async () => {
    const logger = fakeLogger();
    const { url } = await startApp(
      [rest({ resources: work() }), probe],
      { 'server.limits.max-connections': 2 },
      logger,
    );
    const [first, second, third, prober, patient] = await wires(url, 5);

    expect(await second.ask(get('/work/1'))).toMatchObject({ status: 200, closes: false });
    const head = expect.stringContaining('retry-after: 1');
    expect(await third.ask(get('/work/1'))).toMatchObject({ status: 503, closes: true, head });
    expect(await prober!.ask(get('/probe'))).toMatchObject({ body: 'up', closes: true });
    expect(logger.warn).toHaveBeenCalledOnce();
    first.socket.destroy();
    await turns();
    expect(await patient!.ask(get('/work/1'))).toMatchObject({ status: 200, closes: false });
    expect((await call(url, '/work/1')).status).toBe(503);
  });

  it('RST-64 keeps 128 connections past it, and silent ones lock no probe out', async () => {
    const release = gate<string>();
    const resources = [one({ path: '/health' }, () => release.opened)];
    const { url } = await served({ resources, maxConnections: 1, logger: fakeLogger() });
    const [within, slowProbe, oldest, next] = await wires(url, 129);
    slowProbe.send(get('/health'));
    await turns();

    const [prober] = await wires(url, 1);
    release.open('up');

    expect(await oldest.next()).toBeUndefined();
    const answers = [slowProbe.next(), ...[prober, next!, within].map(({ ask }) => ask(get('/health')))];
    expect((await Promise.all(answers)).map((answer) => answer?.body)).toEqual(['up', 'up', 'up', 'up']);
  });
});

describe('the age of a connection', () => {
  it.each([
    [{}, 3_600_000, true],
    [{ 'server.limits.max-connection-age': '1m' }, 60_000, true],
    [{ 'server.limits.max-connection-age': 0 }, 3_600_000, false],
  ])('RST-65 with %o, whether the first answer after %i ms closes it is %s', async (keys, age, closes) => {
    const pass = fakeClock();
    const [client] = await wires((await startApp([rest({ resources: work() })], keys)).url, 1);
    pass(age - 1);
    expect(await client.ask(get('/work/1'))).toMatchObject({ body: 'done', closes: false });
    pass(1);
    expect(await client.ask(get('/work/1'))).toMatchObject({ body: 'done', closes });
    if (closes) expect(await client.next()).toBeUndefined();
  });

  async function aged(resources: any[]) {
    const pass = fakeClock();
    const [client] = await wires(
      (await served({ resources, maxConnectionAge: 1, maxBodySize: 10, shutdownTimeout: 1 })).url,
      1,
    );
    pass(1);
    return { client, pass };
  }

  it('RST-65 answers every pipelined request that was read, and starts none after the last answer', async () => {
    const [entered, release] = [gate(), gate()];
    async function* slowly() {
      yield 'a';
      entered.open();
      await release.opened;
    }
    const handler = vi.fn(({ params }) => (params.id === 'slow' ? slowly() : 'done'));
    const { client } = await aged(work(handler));
    client.send(get('/work/1').repeat(39) + get('/work/slow'));
    await entered.opened;
    await turns();
    client.send(get('/work/late'));
    await turns();
    release.open();

    expect((await client.rest()).map(({ closes }) => closes)).toEqual([...Array(39).fill(false), true]);
    expect(handler).toHaveBeenCalledTimes(40);
  });

  it('RST-65 lets a client put its last answer off for a second only', async () => {
    const release = gate();
    const { client, pass } = await aged(work(({ params }) => release.opened.then(() => params.id)));
    for (const id of [0, 1000, 2000]) {
      client.send(get(`/work/${id}`));
      await turns();
      pass(1000);
    }
    release.open();
    expect(await client.rest()).toMatchObject([
      { body: '0', closes: false },
      { body: '1000', closes: true },
    ]);
  });

  it('RST-65 takes the rest of a body that it has refused, and does not reset its sender', async () => {
    const { client } = await aged([one({ method: 'POST' }, () => 'done')]);
    client.send(postText('/', '', 100));
    for (let sent = 0; sent < 5; sent++) {
      await turns(10);
      client.send('x'.repeat(20));
    }
    expect(await client.rest()).toMatchObject([{ status: 413, closes: true }]);
  });
});
