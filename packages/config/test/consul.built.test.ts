import type { RequestListener } from 'node:http';
import { inspect } from 'node:util';
import { consulSource } from '@tenon/config/consul';
import { etcdSource } from '@tenon/config/etcd';
import { expect, it } from 'vitest';
import { fakeConsul } from './fake-consul.js';
import { fakeLogger, load, thrownBy } from './support.js';

const hangUp: RequestListener = (request) => request.socket.destroy();

it('CFG-71 loads a prefix from Consul, and follows it through blocking queries', async () => {
  const consul = await fakeConsul({
    'my shop/': null,
    'my shop/db/url': 'é',
    'my shop/blank': null,
    'my shopping/a': 'x',
  });
  const cfg = await load({
    sources: [consulSource({ url: consul.url, prefix: '/my shop', token: 't', datacenter: 'eu' })],
  });
  expect([cfg.keys(), cfg.get('db.url')]).toEqual([['db.url', 'blank'], 'é']);
  expect(cfg.explain('blank')).toMatchObject({ raw: '', source: 'consul:my shop/', ordinal: 320 });

  const heard: string[] = [];
  cfg.onChange('*', ({ key, type }) => heard.push(`${key} ${type}`));
  await expect.poll(() => consul.waiting.size).toBe(1);
  expect(consul.requests.map(({ url, token }) => `${token} ${url.search}`)).toEqual([
    't ?dc=eu&recurse=true',
    't ?dc=eu&recurse=true&index=10&wait=300s',
  ]);
  consul.set({ 'my shop/db/url': 'new', 'my shop/a': '1' });
  await expect.poll(() => heard).toEqual(['db.url updated', 'a added']);
  consul.set({});
  await expect.poll(() => cfg.keys()).toEqual([]);

  await expect.poll(() => consul.waiting.size).toBe(1);
  await cfg.close();
  await expect.poll(() => consul.waiting.size).toBe(0);
});

it('starts anew when the index goes backwards, and never blocks on an index of zero', async () => {
  const consul = await fakeConsul({ 'p/a': '1' });
  const cfg = await load({ sources: [consulSource({ url: consul.url, prefix: 'p' })] });
  const indices = () => consul.requests.map(({ url }) => url.searchParams.get('index'));
  await expect.poll(() => consul.waiting.size).toBe(1);
  consul.set({ 'p/a': 'restored' }, 0);
  await expect.poll(indices).toEqual([null, '10', null, '1']);
  expect(cfg.get('a')).toBe('restored');
});

it('paces its queries when each is answered at once', async () => {
  const consul = await fakeConsul();
  consul.instead = (_, response) => response.writeHead(200, { 'X-Consul-Index': consul.index++ }).end('[]');
  await load({ sources: [consulSource({ url: consul.url, prefix: 'p' })] });
  await expect.poll(() => consul.requests.length).toBeGreaterThan(4);
  expect(consul.requests[4]!.at - consul.requests[0]!.at).toBeGreaterThan(1900);
});

it('CFG-71 keeps its values while Consul is away, backs off, and catches up', async () => {
  const [consul, logger] = [await fakeConsul({ 'p/a': '1', 'p/b': '1' }), fakeLogger()];
  const cfg = await load({ logger, sources: [consulSource({ url: consul.url, prefix: 'p' })] });
  await expect.poll(() => consul.waiting.size).toBe(1);
  consul.instead = (_, response) => response.writeHead(404).end('A proxy with no route');
  consul.dropConnections();
  await expect.poll(() => consul.requests.length).toBeGreaterThan(4);

  const [first, second, third] = consul.requests.slice(2).map(({ at }) => at);
  expect([second! - first! > 350, third! - second! > 700]).toEqual([true, true]);
  expect([cfg.get('a'), cfg.get('b'), logger.warn.mock.calls.length]).toEqual(['1', '1', 1]);
  consul.set({ 'p/a': '2' });
  consul.instead = undefined;
  await expect.poll(() => [cfg.get('a'), cfg.getOptional('b')]).toEqual(['2', undefined]);
  expect(logger.info).toHaveBeenCalledTimes(1);
});

it('CFG-71 fails the start without Consul, unless the source is optional', async () => {
  const [consul, logger] = [await fakeConsul({ 'p/a': '1' }), fakeLogger()];
  consul.instead = hangUp;
  await expect(load({ sources: [consulSource({ url: consul.url, prefix: 'p' })] })).rejects.toMatchObject({
    problems: [{ code: 'TENON_CONFIG_UNAVAILABLE', where: 'consul:p/', message: expect.stringContaining(consul.url) }],
  });

  const cfg = await load({ logger, sources: [consulSource({ url: consul.url, prefix: 'p', optional: true })] });
  expect([cfg.keys(), logger.warn.mock.calls.length]).toEqual([[], 1]);
  consul.instead = undefined;
  await expect.poll(() => cfg.getOptional('a')).toBe('1');
});

it('tries each server in turn', async () => {
  const [down, up] = [await fakeConsul(), await fakeConsul({ 'p/a': '1' })];
  down.instead = hangUp;
  const cfg = await load({ sources: [consulSource({ url: [down.url, up.url], prefix: 'p', name: 'kv', ordinal: 5 })] });
  expect(cfg.explain('a')).toMatchObject({ value: '1', source: 'kv', ordinal: 5 });
});

it.each<[string, RequestListener, number?]>([
  ['answered 403, so check the credentials', (_, response) => response.writeHead(403).end('hunter2')],
  ['answered 302', (_, response) => response.writeHead(302, { location: '/hunter2' }).end()],
  ['not JSON', (_, response) => response.end('hunter2')],
  ['not that of', (_, response) => response.end('{}')],
  ['sent over 16777216 characters', (_, response) => response.end(' '.repeat(2 ** 24 + 1))],
  ['no answer in 50 ms', () => {}, 50],
  ['no answer in 50 ms', (_, response) => response.write('['), 50],
])('says that the server %s, and shows no credentials', async (reason, instead, timeout = 60_000) => {
  const server = await fakeConsul();
  server.instead = instead;
  const options = { url: server.url.replace('//', '//me:hunter2@'), prefix: 'p', timeout };
  for (const source of [consulSource({ ...options, token: 'hunter2' }), etcdSource(options)]) {
    const error = await load({ sources: [source] }).catch((thrown) => thrown);
    expect(error.message).toContain(reason);
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
  }
});

it('refuses bad options before it connects', () => {
  const good = { url: 'http://127.0.0.1:1', prefix: 'p' };
  const misfits = [
    { url: 'etcd:2379' },
    { url: [] },
    { prefix: '' },
    { ordinal: 1.5 },
    { timeout: 0 },
    { timeout: 'soon' },
    { tls: {} },
    { optinal: true },
  ];
  const actions = [
    ...misfits.flatMap((misfit) => [consulSource, etcdSource].map((make) => () => make({ ...good, ...misfit }))),
    () => consulSource({ ...good, token: 'a\n' }),
    () => etcdSource({ ...good, username: 'a' }),
    () => etcdSource(undefined as any),
  ];
  for (const action of actions) expect(thrownBy(action).code).toBe('TENON_CONFIG_BAD_OPTION');
});
