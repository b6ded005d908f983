import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { contract, createClient, HttpResponseError, TransportError } from '@tenon/rest-client';
import { expect, it, onTestFinished, vi } from 'vitest';
import {
  type Answer,
  answer,
  collect,
  connect,
  failureOf,
  gate,
  listen,
  registered,
  service,
  silence,
  streaming,
  Things,
} from './support.js';

/** An https address whose handshake never ends. */
async function mute() {
  const { url, server, connections } = await listen(() => {});
  server.on('clientError', () => {});
  return { baseUrl: url.replace('http', 'https'), connections };
}

it.each<[string, Answer | undefined, string]>([
  ['a refused connection', undefined, 'ECONNREFUSED'],
  ['a reset', (response) => response.socket!.resetAndDestroy(), 'ECONNRESET'],
  ['a body that breaks off', (response) => response.write('[', () => response.destroy()), 'UND_ERR_SOCKET'],
  ['a timeout', silence, 'UND_ERR_HEADERS_TIMEOUT'],
])('RC-28 %s is a transport error that keeps its cause, and no mapper runs', async (_, respond, code) => {
  const handles = vi.fn(() => true);
  const options = { providers: [{ handles, toError: () => new Error() }], readTimeout: respond === silence ? 50 : 0 };
  const { client, server } = await connect(Things, respond, options);
  if (!respond) await new Promise((resolve) => server.close(resolve));
  const error = await failureOf(client.get({ query: { key: 'secret' } }));
  expect([error instanceof TransportError, error instanceof HttpResponseError, error.cause.code]).toEqual([
    true,
    false,
    code,
  ]);
  expect(error.message).not.toContain('secret');
  expect(handles).not.toHaveBeenCalled();
});

it('RC-28 a failed name lookup and a failed handshake are transport errors too', async () => {
  const cause = Object.assign(new Error('Not found'), { code: 'ENOTFOUND' });
  const lookup = (_host: string, _options: unknown, done: any) => setImmediate(done, cause);
  const lost = await failureOf(createClient(Things, { baseUrl: 'https://localhost', tls: { lookup } }).get());
  expect([lost.name, lost.cause]).toEqual(['TransportError', cause]);

  const { url } = await service();
  const plain = await failureOf(createClient(Things, { baseUrl: url.replace('http', 'https') }).get());
  expect([plain.name, plain.cause.code]).toEqual(['TransportError', expect.stringMatching(/SSL|EPROTO/)]);
});

it('RC-28 no call throws synchronously', async () => {
  const { client } = await connect(Things);
  const outcomes = [client.find(undefined as any), client.get(null as any), collect(client.events(7 as any))];
  expect((await Promise.all(outcomes.map(failureOf))).map(({ code }) => code)).toEqual(
    Array(3).fill('TENON_CLIENT_BAD_ARGUMENT'),
  );
});

it('RC-34 a handshake that never ends is a connect timeout', async () => {
  const client = await registered(Things, { 'things/mp-rest/connectTimeout': 50 }, { baseUrl: (await mute()).baseUrl });
  const error = await failureOf(client.get());
  expect([error.code, error.message]).toEqual([
    'TENON_CLIENT_CONNECT_TIMEOUT',
    expect.stringMatching(/50 ms.*connectTimeout/),
  ]);
});

it.each<[string, Answer]>([
  ['before the headers', silence],
  ['within the body', (response) => response.write('[')],
])('RC-34 silence %s is a read timeout, and the connection is released', async (_, respond) => {
  const { client, seen } = await connect(Things, respond, { readTimeout: '0.05s' });
  const error = await failureOf(client.get());
  expect([error.code, error.message]).toEqual([
    'TENON_CLIENT_READ_TIMEOUT',
    expect.stringMatching(/50 ms.*readTimeout/),
  ]);
  await expect.poll(() => seen[0]?.response.destroyed).toBe(true);
});

it.each(['connectTimeout', 'readTimeout'])('RC-34 a negative %s is a build error', async (name) => {
  const baseUrl = 'http://127.0.0.1';
  expect(() => createClient(Things, { baseUrl, [name]: -1 })).toThrow(name);
  expect(() => createClient(Things, { baseUrl, [name]: 'soon' })).toThrow("such as '2s'");
  await expect(registered(Things, { [`things/mp-rest/${name}`]: -1 }, { baseUrl })).rejects.toThrow(name);
});

it('RC-39 plain HTTP goes to the proxy with an absolute URL, under the same timeouts', async () => {
  const target = await service();
  const proxy = await service((response, request) => request.method === 'GET' && answer(200, '1')(response, request));
  const keys = { 'things/mp-rest/proxyAddress': new URL(proxy.url).host };
  expect(await (await registered(Things, keys, { baseUrl: target.url })).get({ query: { a: 1 } })).toBe(1);
  expect(proxy.seen).toMatchObject([{ url: `${target.url}/things?a=1`, headers: { host: new URL(target.url).host } }]);
  const hasty = await registered(Things, keys, { baseUrl: target.url, readTimeout: 50 });
  await expect(hasty.post()).rejects.toMatchObject({ code: 'TENON_CLIENT_READ_TIMEOUT' });
  expect(target.seen).toEqual([]);
});

it.each([':80', 'proxy', 'proxy:', 'proxy:0', 'proxy:65536', 'proxy:-1', 'proxy:x', 'http://proxy:80', 'me@proxy:80'])(
  'RC-39 the proxyAddress %j is a build error',
  (proxyAddress) => {
    const build = (address: string) => () =>
      createClient(Things, { baseUrl: 'http://127.0.0.1', proxyAddress: address });
    expect(build(proxyAddress)).toThrow('host:port');
    for (const good of ['proxy:1', '127.0.0.1:65535', '[::1]:80']) expect(build(good)).not.toThrow();
  },
);

it('RC-39 the proxy variables of the environment are not read by default', async () => {
  const proxy = await service();
  for (const name of ['HTTP_PROXY', 'http_proxy', 'ALL_PROXY']) vi.stubEnv(name, proxy.url);
  for (const name of ['NO_PROXY', 'no_proxy']) vi.stubEnv(name, '');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { client, seen } = await connect(Things);
  await client.get();
  expect([seen.length, proxy.seen.length]).toEqual([1, 0]);
});

it.each<[string, (socket: Socket) => unknown, string]>([
  ['refuses', (socket) => socket.end('HTTP/1.1 407 No\r\n\r\n'), 'TENON_CLIENT_TRANSPORT'],
  ['hangs up', (socket) => socket.end(), 'TENON_CLIENT_TRANSPORT'],
  ['is silent', (socket) => socket.on('end', () => socket.end()).resume(), 'TENON_CLIENT_CONNECT_TIMEOUT'],
])('a proxy that %s at CONNECT fails the call after one try', async (how, react, code) => {
  const proxy = await listen(() => {});
  const onConnect = vi.fn((_request, socket) => react(socket));
  proxy.server.on('connect', onConnect);
  const options = { proxyAddress: new URL(proxy.url).host, connectTimeout: how === 'is silent' ? 50 : 0 };
  await expect(createClient(Things, { baseUrl: (await mute()).baseUrl, ...options }).get()).rejects.toMatchObject({
    code,
  });
  await expect.poll(() => onConnect).toHaveBeenCalledOnce();
});

it('RC-6 close lets a running call finish, releases the connections and refuses later calls', async () => {
  const { open, opened } = gate<string>();
  const Slow = contract('slow', '/', Things.endpoints, { client: { headers: { token: () => opened } } });
  const { client, seen, connections } = await connect(Slow, silence);
  const running = client.get();
  const closed = Promise.all([client.close(), client.close()]);
  for (const later of [client.get(), collect(client.events())]) {
    await expect(later).rejects.toMatchObject({ code: 'TENON_CLIENT_CLOSED' });
  }
  open('late');
  await expect.poll(() => seen).toHaveLength(1);
  seen[0]!.response.writeHead(200, { 'content-type': 'text/plain' }).end('done');
  expect(await running).toBe('done');
  await closed;
  await client.close();
  await expect.poll(connections).toBe(0);
  expect(seen).toHaveLength(1);
});

it('RC-6 close ends an open event stream, and fails a download that it cuts short', async () => {
  const { client, connections } = await connect(Things, streaming('data: a\n\n'));
  const [waiting, idle, download] = [client.events(), client.events(), client.download()].map((items) =>
    (items as AsyncIterable<unknown>)[Symbol.asyncIterator](),
  );
  await Promise.all([waiting!.next(), idle!.next(), download!.next()]);
  const next = waiting!.next();
  await client.close();
  await expect.poll(connections).toBe(0);
  expect([(await next).done, (await idle!.next()).done]).toEqual([true, true]);
  await expect(download!.next()).rejects.toMatchObject({ code: 'TENON_CLIENT_CLOSED' });
});

it('RC-6 close also drops a connection that is still being made', async () => {
  const { baseUrl, connections } = await mute();
  const client = createClient(Things, { baseUrl, connectTimeout: 0 });
  const controller = new AbortController();
  const failure = failureOf(client.get({ signal: controller.signal }));
  await expect.poll(connections).toBe(1);
  controller.abort();
  await Promise.all([failure, client.close()]);
  await expect.poll(connections).toBe(0);
});

it('RC-45 readTimeout limits the wait for the headers of an event stream, and nothing after them', async () => {
  const late = await connect(Things, silence, { readTimeout: 50 });
  await expect(collect(late.client.events())).rejects.toMatchObject({ code: 'TENON_CLIENT_READ_TIMEOUT' });

  const { client, seen } = await connect(Things, streaming(':\n\n'), { readTimeout: 1500 });
  const events = collect(client.events());
  await expect.poll(() => seen).toHaveLength(1);
  // A plain call that began later runs into the timeout, so the stream has been silent for longer.
  await expect(client.get()).rejects.toMatchObject({ code: 'TENON_CLIENT_READ_TIMEOUT' });
  await sleep(10);
  seen[0]!.response.end('data: late\n\n');
  expect(await events).toEqual(['late']);
});
