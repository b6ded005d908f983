import { createServer, type ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { Inspectors, type Interceptor, intercept, withContext } from '@tenon/core';
import {
  ApplyGuard,
  CircuitBreaker,
  createGuard,
  faultTolerance,
  Hedge,
  HttpPolicy,
  Retry,
  RetryWhen,
  Timeout,
} from '@tenon/fault-tolerance';
import { metrics } from '@tenon/metrics';
import { HttpHandler, rest } from '@tenon/rest';
import { type ClientOptions, contract, createClient, HttpResponseError, restClient } from '@tenon/rest-client';
import { createClient as createFetchClient } from '@tenon/rest-client/fetch';
import { opened, silent, startApp } from 'test-support/apps';
import { gate } from 'test-support/gate';
import { freePortPair } from 'test-support/ports';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const Shop = contract('shop', '/', {
  get: { method: 'GET' },
  find: { method: 'GET', path: '/{id}' },
  put: { method: 'PUT' },
  remove: { method: 'DELETE' },
  post: { method: 'POST' },
  patch: { method: 'PATCH' },
  order: { method: 'POST', idempotent: true },
});
type Name = keyof typeof Shop.endpoints;
type Call = (input?: object) => Promise<unknown>;
type Reply = number | 'drop' | 'hang' | [status: number, headers: Record<string, string>];

/** A server that gives these replies in turn, and then the last one for good. */
async function serving(...replies: Reply[]) {
  const keys: unknown[] = [];
  const hanging: ServerResponse[] = [];
  const server = createServer((request, response) => {
    const reply = replies[keys.push(request.headers['idempotency-key']) - 1] ?? replies.at(-1)!;
    request.resume().on('end', () => {
      if (reply === 'drop') response.destroy();
      else if (reply === 'hang') hanging.push(response);
      else if (typeof reply === 'number') response.writeHead(reply).end();
      else response.writeHead(...reply).end();
    });
  });
  return { baseUrl: `http://${await opened(server)}`, keys, hanging, sent: () => keys.length };
}

function nodeClient(options: ClientOptions<typeof Shop>) {
  const client = createClient(Shop, options);
  onTestFinished(() => client.close());
  return client;
}

const atOnce = (options = {}) => Retry({ delay: 0, jitter: 0, ...options });
const failureOf = (call: Promise<unknown>) => call.then(() => expect.unreachable()).catch((error) => error);
const after = (seconds: number) => ({ 'retry-after': `${seconds}` });
const shut = async () => `http://127.0.0.1:${await freePortPair()}`;

/** The attempt's time runs out when the test says so, and not by the speed of the machine. */
function clockForTimeouts() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  return async (isDue: () => unknown) => {
    while (!isDue()) await new Promise(setImmediate);
    vi.advanceTimersByTime(10_000);
  };
}

type Options = { baseUrl: string; followRedirects?: boolean };
const WAYS: Record<string, (name: Name, options: Options, ...policies: Interceptor[]) => Call> = {
  "among a client's interceptors": (name, options, ...policies) =>
    nodeClient({ ...options, interceptors: { [name]: policies } })[name] as Call,
  'around a function': (name, options, ...policies) => intercept(nodeClient(options)[name] as Call, ...policies),
  'around the fetch client': (name, options, ...policies) =>
    intercept(createFetchClient(Shop, options)[name] as Call, ...policies),
};

it("FT-10 FT-25 MicroProfile's defaults repeat a refused POST, and let missing ids open the breaker", async () => {
  const plain = () => [Retry({ jitter: 0 }), CircuitBreaker()];
  const [refusing, empty] = [await serving(400), await serving(404)];
  await failureOf(nodeClient({ baseUrl: refusing.baseUrl, interceptors: { post: plain() } }).post());
  expect(refusing.sent()).toBe(4);

  const { get } = nodeClient({ baseUrl: empty.baseUrl, interceptors: { get: plain() } });
  for (let lookup = 0; lookup < 5; lookup++) await failureOf(get());
  await expect(get()).rejects.toMatchObject({ code: 'TENON_FT_CIRCUIT_OPEN' });
});

describe.each(Object.entries(WAYS))('%s', (_, guarded) => {
  async function requestsFor(name: Name, reply: Reply, input?: object) {
    const { baseUrl, sent } = await serving(reply);
    await failureOf(guarded(name, { baseUrl }, HttpPolicy(), atOnce())(input));
    return sent();
  }

  /** Makes one attempt under a breaker that opens on one failure and is half-open at once. */
  function probe(name: Name, baseUrl: string) {
    const circuitBreaker = { requestVolumeThreshold: 1, delay: 0 };
    const guard = createGuard({ httpPolicy: true, retry: { maxRetries: 0 }, circuitBreaker, logger: silent });
    const call = guarded(name, { baseUrl }, ApplyGuard(guard));
    return (input?: object) => failureOf(call(input)).then(() => guard.breaker?.state);
  }

  it('FT-91 retries what may pass, and no other status', async () => {
    for (const reply of ['drop', 408, 429, 500, 502, 503, 504] as const) {
      expect([reply, await requestsFor('get', reply)]).toEqual([reply, 3]);
    }
    for (const reply of [400, 401, 404, 409, 422, 501, 505]) {
      expect([reply, await requestsFor('get', reply)]).toEqual([reply, 1]);
    }
    expect(await requestsFor('order', [409, after(0)])).toBe(3);
    expect(await requestsFor('order', 409)).toBe(1);
    expect(await requestsFor('get', [409, after(0)])).toBe(1);
    expect(await requestsFor('get', [503, after(31)])).toBe(1);
  });

  it('FT-92 repeats only an idempotent method or a request with a key, and never a stream', async () => {
    for (const reply of ['drop', 400, 429, 503] as const) expect(await requestsFor('post', reply)).toBe(1);
    expect(await requestsFor('patch', 503)).toBe(1);
    for (const name of ['put', 'remove', 'order'] as const) expect(await requestsFor(name, 503)).toBe(3);
    expect(await requestsFor('post', 503, { headers: { 'Idempotency-Key': 'mine' } })).toBe(3);

    const upload = guarded('put', { baseUrl: (await serving(503)).baseUrl }, HttpPolicy(), atOnce());
    await expect(upload({ body: Readable.from(['a']) })).rejects.toMatchObject({ response: { status: 503 } });
  });

  it('FT-92 repeats a POST whose connection was refused, unless a redirect may have led there', async () => {
    async function retriesOf(options: Options) {
      const guard = createGuard({ httpPolicy: true, retry: { delay: 0, jitter: 0 } });
      const retried = vi.fn();
      guard.on('ft.retry', retried);
      await expect(guarded('post', options, ApplyGuard(guard))()).rejects.toMatchObject({ name: 'TransportError' });
      return retried.mock.calls.length;
    }
    expect(await retriesOf({ baseUrl: await shut() })).toBe(2);
    const { baseUrl } = await serving([303, { location: await shut() }]);
    expect(await retriesOf({ baseUrl, followRedirects: true })).toBe(0);
  });

  it('FT-92 ends an attempt after 10 s, and then repeats a GET but not a POST', async () => {
    const [forGet, forPost] = [await serving('hang', 200), await serving('hang', 200)];
    const expireWhen = clockForTimeouts();
    const got = guarded('get', { baseUrl: forGet.baseUrl }, HttpPolicy(), atOnce())();
    await expireWhen(() => forGet.hanging[0]);
    await got;
    const posted = failureOf(guarded('post', { baseUrl: forPost.baseUrl }, HttpPolicy(), atOnce())());
    await expireWhen(() => forPost.hanging[0]);

    expect(await posted).toMatchObject({ code: 'TENON_FT_TIMEOUT', limitMs: 10_000 });
    expect([forGet.sent(), forPost.sent()]).toEqual([2, 1]);
    vi.useRealTimers();
    await expect.poll(() => forPost.hanging[0]!.destroyed).toBe(true);
  });

  it('FT-93 sends one key in all attempts of a call, and another in the next call', async () => {
    const { baseUrl, keys } = await serving('drop', 503, 200);
    const order = guarded('order', { baseUrl }, HttpPolicy(), atOnce());
    await order({ body: { item: 'tea' } });
    await order({ body: { item: 'tea' } });
    expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 0, 0, 3]);
  });

  it("FT-94 counts only the server's faults", async () => {
    const states = [];
    const call = probe('get', (await serving(404, 429, 501, 500, 429, 408, 404, 'drop')).baseUrl);
    for (let count = 0; count < 8; count++) states.push(await call());
    const [closed, half] = ['CLOSED', 'HALF_OPEN'];
    expect(states).toEqual([closed, closed, closed, half, half, half, closed, half]);
    expect(await probe('post', await shut())()).toBe(half);
  });

  it("FT-94 does not count the caller's abort, its bad argument or its broken upload", async () => {
    const { baseUrl, hanging } = await serving('hang');
    const controller = new AbortController();
    const aborted = probe('get', baseUrl)({ signal: controller.signal });
    await expect.poll(() => hanging).toHaveLength(1);
    controller.abort();
    expect(await aborted).toBe('CLOSED');

    expect(await probe('find', baseUrl)({ params: {} })).toBe('CLOSED');
    async function* breaking() {
      yield 'a';
      throw new Error('The disk failed');
    }
    expect(await probe('put', baseUrl)({ body: breaking() })).toBe('CLOSED');
  });
});

it("FT-91 waits for Retry-After, also behind a mapper's error, but not past the caller's deadline", async () => {
  const { baseUrl, sent } = await serving([503, after(1)], 200, [503, after(20)]);
  const providers = [{ toError: () => new RangeError('Mine') }];
  const { get } = nodeClient({ baseUrl, providers, interceptors: { get: [HttpPolicy()] } });
  const start = performance.now();
  await get();
  expect(performance.now() - start).toBeGreaterThanOrEqual(1000);

  await expect(withContext({ limit: { deadline: performance.now() + 19_000 } }, get)).rejects.toThrow('Mine');
  expect(sent()).toBe(3);
});

it("FT-91 follows an error's causes, and retries neither the function's own error nor an open breaker", async () => {
  const { baseUrl, sent } = await serving(503);
  const { get } = nodeClient({ baseUrl });
  const wrapping = () => get().catch((cause) => Promise.reject(new Error('No stock', { cause })));
  await failureOf(intercept(wrapping, HttpPolicy(), atOnce())());
  expect(sent()).toBe(3);

  const faulty = vi.fn(() => Promise.reject(new TypeError('A bug')));
  await failureOf(intercept(faulty, HttpPolicy(), atOnce())());
  expect(faulty).toHaveBeenCalledOnce();

  const retry = { delay: 0, jitter: 0, maxRetries: -1 };
  const guard = createGuard({ httpPolicy: true, retry, circuitBreaker: { delay: '1h' }, logger: silent });
  await expect(guard.run(() => get())).rejects.toMatchObject({ code: 'TENON_FT_CIRCUIT_OPEN' });
  expect(sent()).toBe(3 + 20);
});

it('FT-92 does not repeat a method that has sent a POST, also through a policy of the client', async () => {
  const { baseUrl, sent } = await serving(200, 503);
  const client = nodeClient({ baseUrl, interceptors: { post: [HttpPolicy()] } });
  class Checkout {
    @HttpPolicy() async pay() {
      await client.post();
      await client.get();
    }
  }
  await expect(new Checkout().pay()).rejects.toBeInstanceOf(HttpResponseError);
  expect(sent()).toBe(2);
});

it('FT-92 does not repeat work that it could not see, and stops what an abandoned attempt would send', async () => {
  const { baseUrl, sent } = await serving(200);
  const { post } = createFetchClient(Shop, { baseUrl });
  const slow = gate();
  const work = vi.fn(() => slow.opened.then(() => post()));
  await expect(intercept(work, HttpPolicy(), atOnce(), Timeout(1))()).rejects.toMatchObject({ name: 'TimeoutError' });
  slow.open();

  await expect(work.mock.results[0]!.value).rejects.toMatchObject({ name: 'TimeoutError' });
  expect([work.mock.calls.length, sent()]).toEqual([1, 0]);
});

it('FT-92 hedges a GET, but not a POST', async () => {
  const { baseUrl, hanging, sent } = await serving('hang');
  const policies = [HttpPolicy(), Hedge({ delay: '5s' }), Timeout('1m')];
  const client = nodeClient({ baseUrl, interceptors: { get: policies, post: policies } });
  const expireWhen = clockForTimeouts();
  const calls = Promise.all([client.post(), client.get()]);
  await expireWhen(() => hanging[1]);
  while (!hanging[2]) await new Promise(setImmediate);
  for (const response of hanging) response.end();
  await calls;
  expect([sent(), hanging[2].req.method]).toEqual([3, 'GET']);
});

it('FT-93 keeps a key for each of several orders, and refuses to repeat one under a new key', async () => {
  const { baseUrl, keys } = await serving(200, 503, 200, 200, 200, 503);
  const { order } = nodeClient({ baseUrl });
  async function orderAll() {
    for (const item of ['tea', 'tea', 'jam']) await order({ body: { item } });
  }
  await intercept(orderAll, HttpPolicy(), atOnce())();
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 1, 0, 1, 4]);

  let serial = 0;
  for (const inputOf of [() => ({ body: ++serial }), () => ({ headers: { 'idempotency-key': ++serial } })]) {
    const error = await failureOf(intercept(() => order(inputOf()), HttpPolicy(), atOnce())());
    expect(error).toMatchObject({ code: 'TENON_FT_UNSAFE_REPEAT', cause: { response: { status: 503 } } });
  }
  expect(keys).toHaveLength(5 + 2);
});

it('FT-95 lets other policies choose the failures, but never repeats an unsafe request', async () => {
  async function requestsFor(name: 'get' | 'post', status: number, ...beside: Interceptor[]) {
    const { baseUrl, sent } = await serving(status);
    await failureOf(nodeClient({ baseUrl, interceptors: { [name]: [HttpPolicy(), ...beside] } })[name]());
    return sent();
  }
  const always = [atOnce(), RetryWhen({ error: () => true })];
  expect([await requestsFor('get', 404, ...always), await requestsFor('post', 404, ...always)]).toEqual([3, 1]);
  expect(await requestsFor('get', 404, atOnce({ retryOn: [HttpResponseError] }))).toBe(3);
  expect(await requestsFor('get', 503, atOnce({ abortOn: [HttpResponseError] }))).toBe(1);
  const touchy = (options: object) => CircuitBreaker({ requestVolumeThreshold: 1, delay: '1h', ...options });
  expect(await requestsFor('get', 429, atOnce(), touchy({ failOn: [HttpResponseError] }))).toBe(1);
  expect(await requestsFor('get', 503, atOnce(), touchy({ skipOn: [HttpResponseError] }))).toBe(3);

  const { baseUrl, sent } = await serving(503);
  const client = nodeClient({ baseUrl });
  @HttpPolicy()
  class Checkout {
    async pay() {
      return this.charge();
    }
    @atOnce() async charge() {
      return client.post();
    }
  }
  await failureOf(new Checkout().pay());
  await failureOf(new Checkout().charge());
  expect(sent()).toBe(2);
});

it('FT-90 has parts with the usual keys, metrics, events and inspector entries', async () => {
  const { baseUrl, sent } = await serving(503);
  const app = await startApp([faultTolerance(), metrics(), rest({ listen: false })], {
    'shop/get/Retry/maxRetries': 1,
    'shop/get/Retry/delay': 1,
    'shop/put/CircuitBreaker/enabled': false,
    'HttpPolicy/enabled': false,
  });
  const retried = vi.fn();
  app.events.on('ft.retry', retried);
  const interceptors = { get: [HttpPolicy()], put: [HttpPolicy(), Timeout('2s')] };
  await failureOf(app.get(restClient(Shop, { baseUrl, interceptors })).get());

  expect(sent()).toBe(2);
  expect(retried.mock.calls).toMatchObject([[{ method: 'shop.get', attempt: 2 }]]);
  const scrape = await (await app.get(HttpHandler).fetch('/metrics')).text();
  expect(scrape).toMatch(/^ft_circuitbreaker_calls_total\{(?=.*"shop.get").*"failure".*\} 2$/m);
  expect(scrape).toMatch(/^ft_timeout_calls_total\{(?=.*"shop.get").*"false".*\} 2$/m);
  const guards = app.all(Inspectors).find(({ name }) => name === 'guards')!;
  const [get, put] = (await guards.inspect()) as { policies: object }[];
  expect(get!.policies).toMatchObject({ CircuitBreaker: { requestVolumeThreshold: 20 }, Timeout: { value: 10_000 } });
  expect(put!.policies).toEqual({
    HttpPolicy: {},
    Retry: expect.objectContaining({ maxRetries: 2, delay: 200, jitter: 150, maxDuration: 30_000 }),
    ExponentialBackoff: { factor: 2, maxDelay: 0 },
    Timeout: { value: 2000 },
  });

  expect(() => intercept(async () => {}, Reflect.apply(HttpPolicy, undefined, [{ timeout: 1 }]))).toThrow('beside it');
  expect(createGuard({ httpPolicy: false }).breaker).toBeUndefined();
});
