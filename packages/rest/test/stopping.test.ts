import { once } from 'node:events';
import { connect } from 'node:net';
import { createBroadcaster, HttpServer, respond, rest } from '@tenon/rest';
import { expect, it, vi } from 'vitest';
import { call, fakeLogger, gate, one, probe, served, startApp, watch, work } from './support.js';
import { fakeClock, get, turns, wire, wires } from './wire.js';

it('keeps management routes on their own port, which answers while requests drain', async () => {
  const [entered, release] = [gate(), gate()];
  const resources = work(() => Promise.resolve(entered.open()).then(() => release.opened));
  const { app, url } = await startApp([rest({ resources }), probe], { 'management.port': 0 });
  const { managementUrl } = app.get(HttpServer);
  expect([(await call(url, '/probe')).status, (await call(managementUrl, '/work/1')).status]).toEqual([404, 404]);
  const running = call(url, '/work/1');
  await entered.opened;
  const stopped = app.stop();
  expect((await call(managementUrl, '/probe')).body).toBe('up');
  release.open();
  await stopped;
  expect((await running).status).toBe(204);
});

it('goes on serving for server.shutdown-delay', async () => {
  const { app, url } = await startApp([rest({ resources: work() })], { 'server.shutdown-delay': '1h' });
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    const stopped = app.stop();
    expect([(await call(url, '/work/1')).body, app.state]).toEqual(['done', 'stopping']);
    await vi.advanceTimersByTimeAsync(3_600_000);
    await stopped;
  } finally {
    vi.useRealTimers();
  }
  expect(app.state).toBe('stopped');
});

it('RST-49 on close, drops idle connections and lets a running request finish', async () => {
  const [entered, release] = [gate(), gate<string>()];
  const server = await served({ resources: work(() => Promise.resolve(entered.open()).then(() => release.opened)) });
  const idle = connect(Number(new URL(server.url).port), '127.0.0.1').resume();
  await once(idle, 'connect');
  const running = call(server.url, '/work/1', { headers: { connection: 'keep-alive' } });
  await entered.opened;

  const closed = server.close();
  await once(idle, 'close');
  await expect(call(server.url, '/work/2')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  release.open('done');

  expect(await running).toMatchObject({ body: 'done', headers: { connection: 'close' } });
  await Promise.all([closed, server.close()]);
});

it('on close, sends the whole of a large response that is under way', async () => {
  const server = await served({ resources: work(() => Buffer.alloc(2 ** 25)) });
  const response = await fetch(`${server.url}/work/1`);
  const closed = server.close();
  expect((await response.arrayBuffer()).byteLength).toBe(2 ** 25);
  await closed;
});

it('RST-49 after the shutdown timeout, aborts and cuts what is left', async () => {
  const entered = gate<AbortSignal>();
  const resources = work(({ signal }) => new Promise(() => entered.open(signal)));
  const server = await served({ resources, shutdownTimeout: 1 });
  const running = call(server.url, '/work/1').catch((error) => error.code);
  const signal = await entered.opened;
  await server.close();
  expect([signal.aborted, await running]).toEqual([true, 'ECONNRESET']);
});

it('RST-49 on stop, ends event streams, and installs no signal handler', async () => {
  const handlers = () => ['SIGTERM', 'SIGINT'].map((signal) => process.listenerCount(signal));
  const before = handlers();
  const news = createBroadcaster();
  const logger = fakeLogger();
  async function* deaf() {
    yield await new Promise(() => {});
  }
  const events = { produces: ['text/event-stream'] };
  const resources = [one(events, () => news.subscribe()), one({ ...events, path: '/deaf' }, deaf)];
  const { app, url } = await startApp([rest({ resources })], { 'server.shutdown-timeout': '1h' }, logger);
  const server = await served({ resources, shutdownTimeout: 3_600_000 });
  const streams = await Promise.all([
    watch(url, '/'),
    watch(url, '/deaf'),
    watch(server.url, '/', { connection: 'keep-alive' }),
  ]);
  expect(handlers()).toEqual(before);
  await Promise.all([app.stop(), app.stop(), server.close()]);
  expect([await Promise.all(streams.map(({ ended }) => ended)), news.size]).toEqual([[true, true, true], 0]);
  expect(logger.error).not.toHaveBeenCalled();
});

it.each([
  [{}, 30_000],
  [{ 'server.shutdown-timeout': '1m' }, 60_000],
])('RST-49 with %o, waits %i ms for a running request', async (keys, timeout) => {
  const entered = gate<AbortSignal>();
  const { app, url } = await startApp(
    [rest({ resources: work(({ signal }) => new Promise(() => entered.open(signal))) })],
    keys,
  );
  const running = call(url, '/work/1').catch((error) => error.code);
  const signal = await entered.opened;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    const stopped = app.stop();
    await vi.advanceTimersByTimeAsync(timeout - 1);
    await new Promise(setImmediate);
    expect(signal.aborted).toBe(false);
    await vi.advanceTimersByTimeAsync(1);
    await stopped;
  } finally {
    vi.useRealTimers();
  }
  expect([signal.aborted, await running]).toEqual([true, 'ECONNRESET']);
});

it('RST-66 from the start of the stop, every kind of answer closes its connection', async () => {
  const [entered, release] = [gate(), gate<string>()];
  const KEEP = { Connection: 'keep-alive' };
  const writers: Record<string, (response: any) => unknown> = {
    '/express': (response) => response.send('a'),
    '/set': (response) => response.set(KEEP).end(),
    '/object': (response) => response.writeHead(200, 'Fine', KEEP).end(),
    '/pairs': (response) => response.writeHead(200, Object.entries(KEEP)).end(),
    '/list': (response) => response.writeHead(200, ['x', '1', 'x', '2', 'connection', 'keep-alive']).end(),
  };
  const resources = [
    ...work(({ params }) => (params.id === 'slow' ? (entered.open() ?? release.opened) : 'done')),
    one({ path: '/fails' }, () => Promise.reject(new Error())),
    one({ path: '/insists' }, () => respond(200, 'a', KEEP)),
  ];
  const afterRoutes = [(request: any, response: any, next: any) => writers[request.url]?.(response) ?? next()];
  const keys = { 'server.shutdown-delay': '1h', 'management.port': 0 };
  const { app, url } = await startApp([rest({ resources, afterRoutes }), probe], keys);
  const paths = ['/work/1', '/fails', '/insists', '/unknown', ...Object.keys(writers)];
  const [running, ...idle] = await wires(url, paths.length + 1);
  const [prober] = await wires(app.get(HttpServer).managementUrl, 1);
  expect((await prober.ask(get('/probe'))).closes).toBe(false);
  running.send(get('/work/slow'));
  await entered.opened;

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    const stopped = app.stop();
    await turns();
    release.open('done');
    const clients = [...idle, wire(url), prober];
    for (const [index, path] of [...paths, '/work/2', '/probe'].entries()) clients[index]!.send(get(path));
    const answers = await Promise.all([running, ...clients].map(({ next }) => next()));
    expect(answers.filter((answer) => !answer?.closes || /keep-alive/i.test(answer.head))).toEqual([]);
    expect(answers.filter((answer) => answer?.head.includes('x: 1\r\nx: 2'))).toHaveLength(1);
    expect((await Promise.all([running, ...clients].map(({ rest }) => rest()))).flat()).toEqual([]);
    await vi.advanceTimersByTimeAsync(3_600_000);
    await stopped;
  } finally {
    vi.useRealTimers();
  }
});

it('RST-66 with no delay, answers a request that is on its way on an idle connection, or follows an answer', async () => {
  const release = gate();
  async function* slowly() {
    yield 'a';
    await release.opened;
  }
  const pass = fakeClock();
  const server = await served({ resources: [one({}, slowly), ...work()] });
  const [used, unused, streaming] = await wires(server.url, 3);
  await used.ask(get('/work/1'));
  pass(1000);
  streaming.send(get('/'));
  await turns();

  const closed = server.close();
  for (const { send } of [used, unused]) send(get('/work/1'));
  release.open();
  expect((await streaming.next())?.closes).toBe(false);
  streaming.send(get('/work/1'));

  for (const { rest } of [used, unused, streaming])
    expect(await rest()).toMatchObject([{ body: 'done', closes: true }]);
  await closed;
});

it.each([
  [0, 100],
  [300, 300],
  [3_000_000, 1000],
])('RST-66 after requests over %i ms, keeps an idle connection for %i ms', async (span, grace) => {
  const pass = fakeClock();
  const server = await served({ resources: work() });
  const client = wire(server.url);
  await client.ask(get('/work/1'));
  pass(span);
  await client.ask(get('/work/1'));
  const start = Date.now();
  await server.close();
  expect(Date.now() - start).toBeGreaterThan(grace * 0.9);
  expect(await client.next()).toBeUndefined();
});

it('RST-66 serves the connections that still wait to be accepted', async () => {
  const pass = fakeClock();
  const server = await served({ resources: [one({ path: '/health' }, () => void server.close()), ...work()] });
  await call(server.url, '/work/1');
  pass(1000);
  const clients = Array.from({ length: 30 }, () => wire(server.url));
  for (const { send } of clients) send(get('/health'));
  const answers = await Promise.all(clients.map(({ rest }) => rest()));
  expect(answers.flat().map(({ status }) => status)).toEqual(Array(30).fill(204));
});
