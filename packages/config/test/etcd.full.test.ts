import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { config, liveProperty, loadConfig, types } from '@tenon/config';
import { type EtcdOptions, etcdSource } from '@tenon/config/etcd';
import { createApp } from '@tenon/core';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { runNode, startProgram } from 'test-support/programs';
import { expect, it, onTestFinished, type TestContext, vi } from 'vitest';

const base64 = (text: string) => Buffer.from(text).toString('base64');
const fakeLogger = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });

/** One etcd, whose data outlives its process. `url` is the address that the source is given. */
async function etcdServer(test: TestContext) {
  const program = requireProgram(test, 'etcd', 'etcd-server');
  const [folder, port, sidePort] = [temporaryFolder(), await freePortPair(), await freePortPair()];
  const [url, peer, side] = [port, port + 1, sidePort].map((each) => `http://127.0.0.1:${each}`) as [
    string,
    string,
    string,
  ];

  async function call(path: string, body: object, authorization?: string) {
    const response = await fetch(`${side}/v3/${path}`, {
      method: 'POST',
      body: JSON.stringify(body),
      headers: { connection: 'close', ...(authorization && { authorization }) },
    });
    const text = await response.text();
    expect(response.status, text).toBe(200);
    return JSON.parse(text);
  }

  /** The test itself always calls the side address, so that it can change keys where the source cannot see it. */
  async function start({ urls = [url], data = 'data', flags = [] as string[] } = {}) {
    const clients = [...urls, side].join();
    const running = startProgram(program, [
      ...[
        '--name=t',
        `--data-dir=${join(folder, data)}`,
        '--heartbeat-interval=10',
        '--election-timeout=100',
        ...flags,
      ],
      ...[`--listen-client-urls=${clients}`, `--advertise-client-urls=${clients}`],
      ...[`--listen-peer-urls=${peer}`, `--initial-advertise-peer-urls=${peer}`, `--initial-cluster=t=${peer}`],
    ]);
    await expect
      .poll(() => fetch(`${side}/health`).then((response) => response.json()))
      .toMatchObject({ health: 'true' });
    return running;
  }

  const put = (key: string, value: string) => call('kv/put', { key: base64(key), value: base64(value) });
  return { url, folder, start, call, put, remove: (key: string) => call('kv/deleterange', { key: base64(key) }) };
}

async function load(options: Omit<EtcdOptions, 'prefix'>, logger = fakeLogger()) {
  const sources = [etcdSource({ prefix: '/shop', timeout: 60_000, ...options })];
  const cfg = await loadConfig({ defaultSources: false, logger, sources });
  onTestFinished(() => cfg.close());
  return cfg;
}

it('CFG-71 loads a prefix from etcd, follows its watch, and catches up after it is killed and restarted', async (test) => {
  const [etcd, logger] = [await etcdServer(test), fakeLogger()];
  let server = await etcd.start();
  for (const key of ['/shop/db/url', '/shop/a', '/shop/gone', '/shopping/a', '/shop0']) await etcd.put(key, 'é');
  const cfg = await load({ url: etcd.url }, logger);
  const values = () => Object.fromEntries(cfg.keys().map((key) => [key, cfg.getOptional(key)]));
  expect(values()).toEqual({ a: 'é', 'db.url': 'é', gone: 'é' });
  expect(cfg.sources).toEqual([{ name: 'etcd:/shop/', ordinal: 320 }]);

  const seen: unknown[] = [];
  cfg.onChange('a', () => seen.push(values()));
  const big = 'x'.repeat(200_000);
  const success = [
    { request_put: { key: base64('/shop/a'), value: base64('1') } },
    { request_put: { key: base64('/shop/big'), value: base64(big) } },
    { request_delete_range: { key: base64('/shop/db/url') } },
  ];
  await etcd.call('kv/txn', { success });
  await expect.poll(() => seen).toEqual([{ a: '1', big, gone: 'é' }]);
  expect(logger.warn).not.toHaveBeenCalled();

  await server.kill();
  await expect.poll(() => logger.warn.mock.calls.length).toBe(1);
  server = await etcd.start({ urls: [] });
  await etcd.remove('/shop/gone');
  const { header } = await etcd.put('/shop/a', '2');
  await etcd.call('kv/compaction', { revision: header.revision });
  await server.kill();
  expect([values(), logger.warn.mock.calls.length]).toEqual([{ a: '1', big, gone: 'é' }, 1]);

  server = await etcd.start();
  await expect.poll(values).toEqual({ a: '2', big });
  await etcd.put('/shop/a', '3');
  await expect.poll(() => cfg.get('a')).toBe('3');

  // As after a restore from a backup, the revisions start lower.
  await server.kill();
  await etcd.start({ data: 'other' });
  await etcd.put('/shop/a', 'restored');
  await expect.poll(values).toEqual({ a: 'restored' });
});

it('CFG-71 fails the start without etcd, unless the source is optional', async (test) => {
  const etcd = await etcdServer(test);
  const appWith = (optional: boolean) => {
    const module = config({
      cwd: etcd.folder,
      env: { ETCD_URL: etcd.url },
      argv: [],
      sources: [({ get }) => etcdSource({ url: get('etcd.url'), prefix: '/shop', optional })],
    });
    const app = createApp({ modules: [module], logger: fakeLogger() });
    onTestFinished(() => app.stop());
    return app;
  };
  await expect(appWith(false).start()).rejects.toThrow(/etcd:\/shop\/: It cannot be loaded .*ECONNREFUSED/);

  const app = appWith(true);
  await app.start();
  const size = app.get(liveProperty('pool.size', types.int, 1));
  expect(size()).toBe(1);
  await etcd.start();
  await etcd.put('/shop/pool/size', '8');
  await expect.poll(size).toBe(8);
});

it('CFG-71 loads a prefix that is larger than the 4 MiB that an early etcd 3.4 sends at once', async (test) => {
  const etcd = await etcdServer(test);
  await etcd.start();
  const names = ['a', 'a/b', 'c', 'é', 'f'];
  for (const name of names) await etcd.put(`/shop/${name}`, 'x'.repeat(1_000_000));
  const cfg = await load({ url: etcd.url });
  expect(cfg.keys().map((key) => [key, cfg.get(key).length])).toEqual(
    ['a', 'a.b', 'c', 'f', 'é'].map((key) => [key, 1_000_000]),
  );
  await etcd.put('/shop/a', '1');
  await expect.poll(() => cfg.get('a').length).toBe(1);
});

it('takes credentials before etcd asks for any, so that they can be rolled out first', async (test) => {
  const etcd = await etcdServer(test);
  await etcd.start();
  await etcd.put('/shop/a', '1');
  const cfg = await load({ url: etcd.url, username: 'shop', password: 'hunter2' });
  expect(cfg.get('a')).toBe('1');
});

it('signs in to etcd over TLS', async (test) => {
  const etcd = await etcdServer(test);
  const [key, cert] = [join(etcd.folder, 'key.pem'), join(etcd.folder, 'cert.pem')];
  const openssl = startProgram(requireProgram(test, 'openssl', 'openssl'), [
    ...'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=t -addext subjectAltName=IP:127.0.0.1'.split(
      ' ',
    ),
    ...['-keyout', key, '-out', cert],
  ]);
  expect(await openssl.ended).toBe(0);
  const url = etcd.url.replace('http', 'https');
  await etcd.start({ urls: [url], flags: [`--cert-file=${cert}`, `--key-file=${key}`, '--bcrypt-cost=4'] });
  const lease = await etcd.call('lease/grant', { TTL: 600 });
  await etcd.call('kv/put', { key: base64('/shop/a'), value: base64('1'), lease: lease.ID });
  await etcd.call('auth/user/add', { name: 'root', password: 'hunter2' });
  await etcd.call('auth/role/add', { name: 'root' });
  await etcd.call('auth/user/grant', { user: 'root', role: 'root' });
  await etcd.call('auth/enable', {});

  const [tls, auth] = [{ ca: readFileSync(cert) }, { username: 'root', password: 'hunter2' }];
  await expect(load({ url, ...auth })).rejects.toThrow(/self.signed/);
  await expect(load({ url, tls })).rejects.toThrow('check the credentials');
  await expect(load({ url, tls, ...auth, password: 'wrong' })).rejects.toThrow('check the credentials');
  const cfg = await load({ url, tls, ...auth });
  expect(cfg.get('a')).toBe('1');

  const { token } = await etcd.call('auth/authenticate', { name: 'root', password: 'hunter2' });
  await etcd.call('lease/revoke', { ID: lease.ID }, token);
  await expect.poll(() => cfg.keys()).toEqual([]);
});

it('lets a process end that watches files and etcd, and never closes its config', async (test) => {
  const etcd = await etcdServer(test);
  await etcd.start();
  await etcd.put('/shop/a', '${b}');
  writeFileSync(join(etcd.folder, 'microprofile-config.yaml'), 'b: done');
  const script = `
    const { etcdSource } = require('@tenon/config/etcd');
    const [cwd, url] = process.argv.slice(1);
    require('@tenon/config')
      .loadConfig({ cwd, env: {}, watch: true, sources: [etcdSource({ url, prefix: '/shop', timeout: 60000 })] })
      .then((cfg) => setTimeout(() => console.log(cfg.get('a')), 300));`;
  const result = await runNode(['-e', script, etcd.folder, etcd.url], { cwd: join(import.meta.dirname, '..') });
  expect(result).toMatchObject({ code: 0, stdout: 'done\n' });
});
