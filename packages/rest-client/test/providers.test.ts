import { type ClientProvider, contract, HttpResponseError, Priorities, restClients } from '@tenon/rest-client';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { answer, collect, connect, failureOf, registered, service, Things } from './support.js';

/** Providers that note when they run. */
function journal() {
  const log: string[] = [];
  const filter = (name: string, priority?: number): ClientProvider => ({
    name,
    priority,
    onRequest: () => void log.push(name),
  });
  return { log, filter };
}

it('RC-26 a mapper handles 400 and above, unless it says otherwise from the status and the headers', async () => {
  const mapped = new Error('Mapped');
  const call = async (status: number, headers: object, mapper: ClientProvider) =>
    (await connect(Things, answer(status, '1', headers), { providers: [mapper] })).client.get().catch((error) => error);
  const usual = { toError: () => mapped };
  expect([await call(399, {}, usual), await call(400, {}, usual)]).toEqual([1, mapped]);

  const choosy: ClientProvider = {
    ...usual,
    handles: ({ status, headers }) => status === 200 && headers.failed === 'yes',
  };
  expect([await call(200, { failed: 'yes' }, choosy), await call(200, {}, choosy)]).toEqual([mapped, 1]);
  expect(await call(500, { failed: 'yes' }, choosy)).toBeInstanceOf(HttpResponseError);
});

it('RC-27 mappers are asked by priority until one gives an error, and each reads the whole response', async () => {
  const log: unknown[] = [];
  const mapper = (priority: number, error?: Error, handles = true): ClientProvider => ({
    priority,
    handles: () => handles,
    async toError({ status, headers, body }) {
      log.push([priority, status, headers.a, body]);
      return error;
    },
  });
  const [first, second] = [new Error('First'), new Error('Second')];
  const respond = answer(500, '{"why":"x"}', { a: 'b' });
  const providers = [mapper(4, second), mapper(3, first), mapper(1, second, false), mapper(2)];
  expect(await failureOf((await connect(Things, respond, { providers })).client.get())).toBe(first);

  const { client } = await connect(Things, respond, { providers: [mapper(Number.MAX_VALUE)] });
  expect((await failureOf(client.get())).response.body).toEqual({ why: 'x' });
  expect(log).toEqual([2, 3, Number.MAX_VALUE].map((priority) => [priority, 500, 'b', { why: 'x' }]));
});

it('RC-29 request filters ascend, response filters descend, ties keep their order, and mappers come last', async () => {
  const log: string[] = [];
  const note = (entry: string) => new Promise(setImmediate).then(() => void log.push(entry));
  const both = (name: string, priority?: number): ClientProvider => ({
    priority,
    onRequest: () => note(`>${name}`),
    onResponse: () => note(`<${name}`),
  });
  const mapper = { priority: 9999, handles: () => true, toError: () => note('mapper') };
  const providers = [mapper, both('5001', 5001), both('a'), both('b', Priorities.user), both('4999', 4999)];
  await (await connect(Things, undefined, { providers })).client.get();
  expect(log.join(' ')).toBe('>4999 >a >b >5001 <5001 <a <b <4999 mapper');
});

it('RC-29 filters see what is called, and change the URL, headers, body and status', async () => {
  const provider: ClientProvider = {
    onRequest(request) {
      request.url.searchParams.set('by', `${request.endpoint.contract.name}.${request.endpoint.name}`);
      request.headers.Accept = 'text/x-changed';
      request.body = { wrapped: request.body };
    },
    onResponse(response, request) {
      response.status = 200;
      response.headers['content-type'] = 'text/plain';
      response.bytes = Buffer.from(`${request.endpoint.name} ${response.bytes}`);
    },
  };
  const { client, seen } = await connect(Things, answer(500, 'failed'), { providers: [provider] });
  expect(await client.post({ body: 1 })).toBe('post failed');
  expect(seen).toMatchObject([
    { url: '/things?by=things.post', lines: { accept: ['text/x-changed'] }, body: '{"wrapped":1}' },
  ]);
});

it('RC-30 a filter that answers skips later filters and the network, and the rest runs as usual', async () => {
  let reply: any = { status: 200, body: { id: 7 } };
  const [onRequest, onResponse] = [vi.fn(), vi.fn()];
  const { client, seen } = await connect(Things, undefined, {
    providers: [{ onRequest: () => reply }, { onRequest, onResponse }],
  });
  expect(await client.typed()).toEqual({ id: 7, size: 1 });
  reply = { status: 404, headers: { 'Content-Type': 'application/json' }, body: '[1]' };
  expect(await failureOf(client.typed())).toMatchObject({ code: 'TENON_CLIENT_HTTP', response: { body: [1] } });
  reply = { status: 200, headers: { 'content-type': 'text/event-stream' }, body: Buffer.from('data: a\n\n') };
  expect(await collect(client.events())).toEqual(['a']);
  expect([seen.length, onRequest.mock.calls.length, onResponse.mock.calls.length]).toEqual([0, 0, 3]);
});

it('RC-31 providers come from the contract, the options, hooks and the key, alone or in bundles, once each', async () => {
  const { log, filter } = journal();
  const twice = filter('twice');
  const Api = contract(
    'api',
    '/',
    { get: { method: 'GET' } },
    { client: { configKey: 'key', providers: [filter('contract'), twice] } },
  );
  const hook = vi.fn(() => filter('hook'));
  const named = { a: filter('a'), pair: [filter('b', 1), twice], shadowed: filter('shadowed') };
  const keys = { 'api/mp-rest/providers': 'a, pair,a', 'key/mp-rest/providers': 'shadowed' };
  const options = { baseUrl: (await service()).url, providers: [[filter('option'), [filter('last', 6000)]], twice] };
  const client = await registered(Api, keys, options, [
    restClients({ providers: named, hooks: [hook, () => undefined] }),
  ]);
  await client.get();
  expect(log).toEqual(['b', 'contract', 'twice', 'option', 'hook', 'a', 'last']);
  expect(hook.mock.calls).toEqual([[Api]]);
});

it.each(['missing', 'constructor'])('RC-31 the unknown name %s is a build error', async (name) => {
  const keys = { 'things/mp-rest/providers': `a,${name}` };
  const modules = [restClients({ providers: { a: { onRequest() {} } } })];
  const error = await failureOf(registered(Things, keys, { baseUrl: 'http://127.0.0.1' }, modules));
  expect(error.message).toContain(
    `things/mp-rest/providers: "${name}" is not among the providers of restClients(), which are: a.`,
  );
});

it.each([
  [{ key: 1, built: 3, declared: 3, own: 3 }, 'p fixed'],
  [{ key: 3, built: 1, declared: 1, own: 1 }, 'fixed p'],
  [{ built: 1, declared: 3, own: 3 }, 'p fixed'],
  [{ declared: 1, own: 3 }, 'p fixed'],
  [{ own: 1 }, 'p fixed'],
  [{}, 'fixed p'],
])('RC-32 with the priorities %j the order is: %s', async ({ key, built, declared, own }: any, order) => {
  const { log, filter } = journal();
  const provider = filter('p', own);
  const entry = (priority?: number) => (priority ? { provider, priority } : provider);
  const Api = contract(
    'api',
    '/',
    { get: { method: 'GET' } },
    { client: { providers: [filter('fixed', 2), entry(declared)] } },
  );
  const options = { baseUrl: (await service()).url, providers: [entry(built)] };
  await (await registered(Api, key ? { 'api/mp-rest/providers/p/priority': key } : {}, options)).get();
  expect(log.join(' ')).toBe(order);
});

it('RC-32 the priority key finds a provider by its registered name, and a class by its own', async () => {
  const { log, filter } = journal();
  class Audit {
    onRequest = () => void log.push('Audit');
  }
  const keys = {
    'things/mp-rest/providers': 'alias',
    'things/mp-rest/providers/alias/priority': 1,
    'things/mp-rest/providers/Audit/priority': 2,
  };
  const options = { baseUrl: (await service()).url, providers: [filter('usual'), Audit] };
  await (await registered(Things, keys, options, [restClients({ providers: { alias: filter('inner') } })])).get();
  expect(log).toEqual(['inner', 'Audit', 'usual']);
});

it('RC-33 custom readers and writers beat the built-in ones, and the lowest number wins', async () => {
  const codec = (name: string, priority: number, type: string): ClientProvider => ({
    priority,
    mediaTypes: [type],
    read: async (bytes, mediaType) => `${name} read ${bytes} as ${mediaType}`,
    write: async (body, mediaType) => `${name} wrote ${body} as ${mediaType}`,
  });
  const providers = [
    codec('late', 3, 'application/json'),
    codec('early', 2, 'application/*'),
    codec('csv', 1, 'text/csv'),
  ];
  const { client, seen } = await connect(Things, answer(200, '1'), { providers });
  expect(await client.post({ body: 2 })).toBe('early read 1 as application/json');
  await client.post({ body: 2, headers: { 'content-type': 'text/plain' } });
  expect(seen.map(({ body }) => body)).toEqual(['early wrote 2 as application/json', '2']);
});

it("checks a reader's value by the schema, and reports its failure as a bad response", async () => {
  const Rows = contract('rows', '/', { get: { method: 'GET', response: z.array(z.int()) } });
  const providers = [{ mediaTypes: ['text/csv'], read: (bytes: Buffer) => JSON.parse(`[${bytes}]`) }];
  const call = async (text: string) =>
    (await connect(Rows, answer(200, text, { 'content-type': 'text/csv' }), { providers })).client.get();
  expect(await call('1,2')).toEqual([1, 2]);
  for (const text of ['1.5', 'a;b'])
    await expect(call(text)).rejects.toMatchObject({ code: 'TENON_CLIENT_BAD_RESPONSE' });
});
