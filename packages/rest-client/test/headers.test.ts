import { withContext } from '@tenon/core';
import { type ContractClientOptions, contract, createClient, type EndpointClientOptions } from '@tenon/rest-client';
import { describe, expect, it, vi } from 'vitest';
import { connect, failureOf, gate, registered, service, TRANSPORTS } from './support.js';

const api = (client: ContractClientOptions, headers?: EndpointClientOptions['headers']) =>
  contract('api', '/', { get: { method: 'GET', client: { headers } }, other: { method: 'GET' } }, { client });
const baseUrl = 'http://127.0.0.1';
const PROPAGATE = 'org.eclipse.microprofile.rest.client.propagateHeaders';

it.each(['contract', 'endpoint'])(
  'RC-15 a %s declares a value, a list, or a function that runs on each call',
  async (level) => {
    let count = 0;
    const headers = {
      One: 1,
      List: ['a', 'b'],
      Sync: (name: string) => `${name}${++count}`,
      Later: async () => ['x', 'y'],
    };
    const { client, seen } = await connect(level === 'contract' ? api({ headers }) : api({}, headers));
    await client.get();
    await client.get();
    expect(seen.map(({ lines }) => lines)).toMatchObject([
      { one: ['1'], list: ['a', 'b'], sync: ['Sync1'], later: ['x', 'y'] },
      { sync: ['Sync2'] },
    ]);
  },
);

it("RC-16 the argument replaces the endpoint's header, which replaces the contract's, in any case", async () => {
  const replaced = vi.fn(() => 'unused');
  const { client, seen } = await connect(
    api({ headers: { 'X-A': ['c1', 'c2'], b: 'c' } }, { 'x-a': 'e', B: replaced }),
  );
  await client.other();
  await client.get({ headers: { b: 'call', 'x-a': undefined } });
  await client.get({ headers: { b: 'call', 'X-a': 'call' } });
  expect(seen.map(({ lines }) => lines['x-a'])).toEqual([['c1', 'c2'], ['e'], ['call']]);
  expect(replaced).not.toHaveBeenCalled();
});

it("RC-18 the client's headers go out on every call, beside those of the same name", async () => {
  const { client, seen } = await connect(api({}, { tag: 'declared' }), undefined, { headers: { Tag: 'fixed' } });
  await client.other();
  await client.get();
  await client.get({ headers: { TAG: 'call' } });
  expect(seen.map(({ lines }) => lines.tag)).toEqual([['fixed'], ['declared', 'fixed'], ['call', 'fixed']]);
  for (const tag of [null, undefined, ['a', null]] as any[]) {
    expect(() => createClient(api({}), { baseUrl, headers: { tag } })).toThrow('has no value');
  }
});

it.each(['a\rb', 'a\nb'])('RC-18 the value %j rejects the call unsent, from any source', async (bad) => {
  const { url, seen } = await service();
  const headers = { bad };
  const options = { baseUrl: url };
  const onRequest = (request: { headers: object }) => void Object.assign(request.headers, headers);
  const propagating = await registered(api({ propagateHeaders: true }), { [PROPAGATE]: 'bad' }, options);
  const calls = [
    () => createClient(api({}), options).get({ headers }),
    createClient(api({}), { ...options, headers }).get,
    createClient(api({ headers }), options).get,
    createClient(api({}, { bad: { value: () => bad, required: false } }), options).get,
    createClient(api({ headersFactory: () => headers }), options).get,
    createClient(api({ providers: [{ onRequest }] }), options).get,
    () => withContext({ headers }, propagating.get),
  ];
  for (const call of calls) await expect(call()).rejects.toMatchObject({ code: 'TENON_CLIENT_BAD_ARGUMENT' });
  expect(seen).toEqual([]);
});

it('RC-19 a factory reads both sets of headers, replaces by name, and runs before the filters', async () => {
  const headersFactory = vi.fn(async (inbound, _outgoing) => ({ A: 'made', user: inbound.user }));
  const onRequest = vi.fn(({ headers }) => void Object.assign(headers, { saw: headers.a }));
  const declared = api({ headers: { a: ['1', '2'], b: 'kept' }, headersFactory });
  const { client, seen } = await connect(declared, undefined, { headers: { c: 'fixed' }, providers: [{ onRequest }] });
  await withContext({ headers: { user: 'ann' } }, client.get);
  await client.get();
  expect(seen[0]!.lines).toMatchObject({ a: ['made'], b: ['kept'], user: ['ann'], saw: ['made'] });

  const [[inbound, outgoing], [outside]] = headersFactory.mock.calls as any;
  expect([inbound, outside]).toEqual([{ user: 'ann' }, {}]);
  expect(outgoing).toMatchObject({ a: ['1', '2'], b: 'kept', c: 'fixed' });
  expect([inbound, outgoing, outgoing.a].map(Object.isFrozen)).toEqual([true, true, true]);
});

it('RC-20 a contract that opts in copies the listed inbound headers that the call does not set', async () => {
  const { url, seen } = await service();
  const keys = { [PROPAGATE]: 'Authorization, X-Many,absent,own,constructor' };
  const client = await registered(api({ propagateHeaders: true }), keys, { baseUrl: url });
  const headers = { authorization: 'Bearer a', 'x-many': ['1', '2'], own: 'inbound', unlisted: 'no' };
  await withContext({ headers }, () => client.get({ headers: { Own: 'call' } }));
  const usual = ['host', 'connection', 'accept', 'accept-encoding', 'user-agent'];
  const sent = Object.fromEntries(Object.entries(seen[0]!.lines).filter(([name]) => !usual.includes(name)));
  expect(sent).toEqual({ authorization: ['Bearer a'], 'x-many': ['1', '2'], own: ['call'] });
});

it('RC-21 nothing is propagated without the opt-in', async () => {
  const { url, seen } = await service();
  for (const options of [{}, { propagateHeaders: false }, { headersFactory: () => ({}) }]) {
    const client = await registered(api(options), { [PROPAGATE]: 'authorization' }, { baseUrl: url });
    await withContext({ headers: { authorization: 'Bearer a' } }, client.get);
  }
  expect(seen.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined, undefined]);
});

it("RC-21 overlapping requests do not see each other's headers", async () => {
  const { url, seen } = await service();
  const { open, opened } = gate<string>();
  const waiting = api({ propagateHeaders: true, headers: { wait: () => opened } });
  const client = await registered(waiting, { [PROPAGATE]: 'user' }, { baseUrl: url });
  const calls = ['a', 'b', 'c'].map((user) =>
    withContext({ headers: { user } }, () => client.get({ query: { user } })),
  );
  open('over');
  await Promise.all(calls);
  expect(seen.map(({ url, headers }) => `${url} ${headers.user}`).sort()).toEqual([
    '/?user=a a',
    '/?user=b b',
    '/?user=c c',
  ]);
});

describe.each(TRANSPORTS)('over $name', ({ connect, createClient }) => {
  it.each([
    [{ 'X-A': '1', 'x-a': '2' }, 'declared twice'],
    [{ a: ['1', () => '2'] }, 'function in a list'],
  ])('RC-16 the headers %j are a build error at either level', (headers: any, message) => {
    expect(() => createClient(api({ headers }), { baseUrl })).toThrow(message);
    expect(() => createClient(api({}, headers), { baseUrl })).toThrow(message);
  });

  it('RC-17 a header function that fails stops the call, unless its header is not required', async () => {
    const error = new Error('No token');
    const throwing = () => {
      throw error;
    };
    for (const value of [throwing, () => Promise.reject(error)]) {
      for (const a of [value, { value }, { value, required: true }]) {
        const { client, seen } = await connect(api({ headers: { a } }));
        expect(await failureOf(client.get())).toBe(error);
        expect(seen).toEqual([]);
      }
      const { client, seen } = await connect(api({ headers: { a: { value, required: false }, b: 'kept' } }));
      await client.get();
      expect([seen[0]!.headers.a, seen[0]!.headers.b]).toEqual([undefined, 'kept']);
    }
  });
});
