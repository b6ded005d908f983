import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { config, memorySource } from '@tenon/config';
import { currentContext, withContext } from '@tenon/core';
import { Retry, Timeout, TimeoutError } from '@tenon/fault-tolerance';
import { ApplicationScoped, Container, Inject, injection, RequestScoped } from '@tenon/inject';
import { createHandler, HttpServer, implement, respond, rest, serve, serverEvent } from '@tenon/rest';
import { type Client, contract, createClient, type OutgoingRequest, restClient, restClients } from '@tenon/rest-client';
import { opened } from 'test-support/apps';
import { temporaryFolder } from 'test-support/folders';
import { expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { failureOf, started } from '../../../../packages/rest-client/test/support.js';

const Back = contract('back', '/back', { ask: { method: 'GET' } });
const Front = contract('front', '/front', { ask: { method: 'GET' } });
const quiet = { debug() {}, info() {}, warn() {}, error() {} };

async function backend(answer: (response: ServerResponse, count: number) => unknown) {
  const seen: { request: IncomingMessage; response: ServerResponse }[] = [];
  const host = await opened(createServer((request, response) => answer(response, seen.push({ request, response }))));
  return { baseUrl: `http://${host}`, seen };
}

/** An app whose one handler calls the back service, and catches nothing. */
async function frontend(Key: ReturnType<typeof restClient<typeof Back>>, defaults = {}, beans: any[] = []) {
  @Inject(Key)
  class Resource {
    constructor(private readonly back: Client<typeof Back>) {}
    ask() {
      return this.back.ask();
    }
  }
  const modules = [injection({ beans }), rest({ resources: [implement(Front, Resource)] })];
  const app = await started({ modules, logger: quiet, defaults: { 'server.port': 0, ...defaults } });
  return createClient(Front, { baseUrl: app.get(HttpServer).url });
}

it('RC-35 the client makes no retry, and each retry of a policy reruns header functions and filters', async () => {
  const { baseUrl, seen } = await backend((response, count) => response.writeHead(count < 4 ? 503 : 204).end());
  let [made, filtered] = [0, 0];
  const api = { ...Back, client: { headers: { made: () => ++made } } };
  const onRequest = ({ headers }: OutgoingRequest) => void Object.assign(headers, { filtered: String(++filtered) });
  const options = { baseUrl, providers: [{ onRequest }] };
  await expect(createClient(api, options).ask()).rejects.toMatchObject({ response: { status: 503 } });
  expect(seen).toHaveLength(1);
  await createClient(api, { ...options, interceptors: { ask: [Retry({ jitter: 0 })] } }).ask();
  expect(seen.map(({ request: { headers } }) => `${headers.made}${headers.filtered}`)).toEqual([
    '11',
    '22',
    '33',
    '44',
  ]);
});

it('RC-35 a Timeout aborts the request, even within the body', async () => {
  const { baseUrl, seen } = await backend((response) => response.write('['));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const failure = failureOf(createClient(Back, { baseUrl, interceptors: { ask: [Timeout(5000)] } }).ask());
  while (seen.length === 0) await new Promise(setImmediate);
  expect(Math.abs(Number(seen[0]!.request.headers['request-timeout-ms']) - 5000)).toBeLessThanOrEqual(1);
  await vi.advanceTimersByTimeAsync(5001);
  expect(await failure).toBeInstanceOf(TimeoutError);
  vi.useRealTimers();
  await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
});

it("RC-35 the caller's signal stops the retries", async () => {
  const controller = new AbortController();
  const { baseUrl, seen } = await backend(() => controller.abort('enough'));
  const client = createClient(Back, { baseUrl, interceptors: { ask: [Retry({ maxRetries: 5 })] } });
  expect(await failureOf(client.ask({ signal: controller.signal }))).toBe('enough');
  await client.close();
  expect(seen).toHaveLength(1);
});

it('RC-46 the time left passes through a Tenon service to the next, unless it is told not to adopt it', async () => {
  const { baseUrl, seen } = await backend((response) => response.writeHead(204).end());
  for (const adopts of [true, false]) {
    const front = await frontend(restClient(Back, { baseUrl }), { 'server.adopt-deadline': adopts });
    await withContext({ limit: { deadline: performance.now() + 600_000 } }, front.ask);
  }
  expect(seen.map(({ request }) => request.headers['request-timeout-ms'])).toEqual([
    expect.stringMatching(/^(600000|[45]\d{5})$/),
    undefined,
  ]);
});

it('RC-46 a caller that gives up cancels the call that its request had led to', async () => {
  const controller = new AbortController();
  const { baseUrl, seen } = await backend(() => controller.abort('enough'));
  const front = await frontend(restClient(Back, { baseUrl }));
  expect(await failureOf(withContext({ limit: { signal: controller.signal } }, front.ask))).toBe('enough');
  await expect.poll(() => seen[0]!.response.destroyed).toBe(true);
});

it('RC-46 the header never lengthens the limit of a server, and with no time left it gives 504 unhandled', async () => {
  const ask = vi.fn(() => currentContext().limit?.deadline);
  const handler = createHandler({ resources: [implement(Front, { ask })] });
  const deadline = Math.round(performance.now()) + 300_000;
  const host = await opened(createServer((...args) => withContext({ limit: { deadline } }, () => handler(...args))));
  const front = createClient(Front, { baseUrl: `http://${host}` });
  expect(await front.ask({ headers: { 'request-timeout-ms': 900_000 } })).toBe(deadline);
  expect(await front.ask({ headers: { 'request-timeout-ms': 100_000 } })).toBeLessThan(deadline);
  await expect(front.ask({ headers: { 'request-timeout-ms': 0 } })).rejects.toMatchObject({
    response: { status: 504 },
  });
  expect(ask).toHaveBeenCalledTimes(2);
});

it('RC-51 an error that a Tenon handler lets through is a plain 500', async () => {
  const headers = {
    'set-cookie': 'private=1',
    'www-authenticate': 'private',
    'content-type': 'application/problem+json',
  };
  const { baseUrl } = await backend((response) => response.writeHead(401, headers).end('{"detail":"private"}'));
  const { response } = await failureOf((await frontend(restClient(Back, { baseUrl }))).ask());
  expect(response.status).toBe(500);
  expect(JSON.stringify([response.headers, response.body])).not.toMatch(/private|401/);
});

it('RC-20 RC-21 RC-32 each request has its own inbound headers, and its own provider from the container', async () => {
  let count = 0;
  @ApplicationScoped()
  class Numbers {
    next = () => String(++count);
  }
  @RequestScoped()
  @Inject(Numbers)
  class Stamp {
    readonly number: string;
    constructor(numbers: Numbers) {
      this.number = numbers.next();
    }
    onRequest({ headers }: OutgoingRequest) {
      headers.stamp = this.number;
    }
  }
  const { baseUrl, seen } = await backend((_, arrived) => arrived === 3 && seen.map(({ response }) => response.end()));
  const Key = restClient({ ...Back, client: { propagateHeaders: true } }, { baseUrl, providers: [Stamp] });
  const keys = { 'org.eclipse.microprofile.rest.client.propagateHeaders': 'User' };
  const front = await frontend(Key, keys, [Stamp, Numbers]);
  await Promise.all(['a', 'b', 'c'].map((user) => front.ask({ headers: { user } })));
  const sent = (name: string) => seen.map(({ request }) => request.headers[name]).sort();
  expect([sent('user'), sent('stamp')]).toEqual([
    ['a', 'b', 'c'],
    ['1', '2', '3'],
  ]);
});

it("RC-32 a provider that the container knows is the container's instance", async () => {
  @ApplicationScoped()
  class Counter {
    calls = 0;
    onRequest() {
      this.calls++;
      return { status: 204 };
    }
  }
  const Key = restClient(Back, { baseUrl: 'http://127.0.0.1', providers: [Counter] });
  const app = await started({ modules: [injection({ beans: [Counter] })] });
  await app.get(Key).ask();
  expect(app.get(Container).get(Counter).calls).toBe(1);
});

it('RC-31 RC-47 providers come from the highest config source alone, and the address follows a change', async () => {
  const { baseUrl, seen } = await backend((response) => response.end());
  const mark = (name: string) => ({ onRequest: ({ url }: OutgoingRequest) => url.searchParams.append('by', name) });
  const low = memorySource(
    { 'back/mp-rest/providers': 'low', 'back/mp-rest/url': baseUrl },
    { name: 'low', ordinal: 500 },
  );
  const high = memorySource({ 'back/mp-rest/providers': 'high' });
  const providers = { low: mark('low'), high: mark('high') };
  const settings = config({ cwd: temporaryFolder(), env: {}, argv: [], sources: [low, high] });
  const back = (await started({ modules: [settings, restClients({ providers })] })).get(restClient(Back));
  await back.ask();
  high.set('back/mp-rest/url', `${baseUrl}/v2`);
  await expect.poll(() => back.ask().then(() => seen.at(-1)!.request.url)).toBe('/v2/back?by=high');
  expect(seen[0]!.request.url).toBe('/back?by=high');
});

it('reads what a Tenon server streams, with policies around the opening alone', async () => {
  const Tick = z.object({ n: z.int() });
  const Feed = contract('feed', '/feed', {
    ticks: { method: 'GET', produces: ['text/event-stream'], response: Tick, client: { raw: true } },
  });
  let [openings, goOn] = [0, () => {}];
  async function* ticks() {
    yield serverEvent({ id: 1, event: 'tick', data: { n: 1 } });
    await new Promise<void>((resolve) => {
      goOn = resolve;
    });
    yield { n: 2 };
  }
  const server = await serve({
    port: 0,
    resources: [implement(Feed, { ticks: () => (openings++ ? ticks() : respond(503)) })],
  });
  onTestFinished(() => server.close());
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const interceptors = { ticks: [Retry({ jitter: 0 }), Timeout(1000)] };
  const events = createClient(Feed, { baseUrl: server.url, interceptors }).ticks()[Symbol.asyncIterator]();
  expect((await events.next()).value).toEqual({ id: '1', event: 'tick', data: { n: 1 } });
  await vi.advanceTimersByTimeAsync(2000);
  vi.useRealTimers();
  goOn();
  expect([(await events.next()).value, (await events.next()).done]).toEqual([{ data: { n: 2 } }, true]);
});

it.each([
  ["the client's own Timeout ejects", 60_000, 1],
  ["a remote caller's shorter deadline does not eject", 2000, 2],
])('RC-52 RC-53 %s a silent address', async (_, callersMs, reached) => {
  const [silent, sound] = [
    await backend((response, count) => count > 1 && response.writeHead(204).end()),
    await backend((response) => response.writeHead(204).end()),
  ];
  const baseUrl = [silent.baseUrl, sound.baseUrl];
  const front = await frontend(restClient(Back, { baseUrl, interceptors: { ask: [Timeout(5000)] } }));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const first = failureOf(front.ask({ headers: { 'request-timeout-ms': callersMs } } as never));
  while (silent.seen.length === 0) await new Promise(setImmediate);
  await vi.advanceTimersByTimeAsync(5000);
  expect((await first).response.status).toBe(504);

  for (let call = 0; call < 2; call++) await front.ask();
  expect(silent.seen).toHaveLength(reached);
});
