import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '@tenon/config';
import { type ConsulOptions, consulSource } from '@tenon/config/consul';
import { temporaryFolder } from 'test-support/folders';
import { requireCondaProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { startProgram } from 'test-support/programs';
import { expect, it, onTestFinished, type TestContext, vi } from 'vitest';

const ADMIN = '6f1c1c0e-5b0a-4c57-9d53-0c7d1f2a9e01';
const fakeLogger = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });

/** One Consul server, whose data outlives its process. `url` is the address that the source is given. */
async function consulServer(test: TestContext, settings: object = {}) {
  const program = requireCondaProgram(test, 'consul', 'consul');
  const [folder, port, clusterPort] = [temporaryFolder(), await freePortPair(), await freePortPair()];
  let http = port;

  async function call(method: string, path: string, body?: string) {
    const headers = { connection: 'close', 'x-consul-token': ADMIN };
    const response = await fetch(`http://127.0.0.1:${http}/v1/${path}`, { method, body, headers });
    const text = await response.text();
    expect(response.status, text).toBe(200);
    return JSON.parse(text);
  }

  /** A hidden server answers on another port, so that the test can change keys where the source cannot see it. */
  async function start({ isHidden = false, data = 'data' } = {}) {
    http = isHidden ? port + 1 : port;
    const config = {
      server: true,
      bootstrap: true,
      node_name: 't',
      data_dir: join(folder, data),
      bind_addr: '127.0.0.1',
      client_addr: '127.0.0.1',
      ports: { http, server: clusterPort, serf_lan: clusterPort + 1, serf_wan: -1, dns: -1, https: -1, grpc: -1 },
      disable_update_check: true,
      performance: { raft_multiplier: 1 },
      ...settings,
    };
    writeFileSync(join(folder, 'consul.json'), JSON.stringify(config));
    const running = startProgram(program, ['agent', '-config-file', join(folder, 'consul.json')]);
    // Only an elected leader takes a write.
    await expect.poll(() => put('ready', '')).toBe(true);
    return running;
  }

  const put = (key: string, value: string) => call('PUT', `kv/${key}`, value);
  return { url: `http://127.0.0.1:${port}`, start, call, put };
}

async function load(options: Omit<ConsulOptions, 'prefix'>, logger = fakeLogger()) {
  const sources = [consulSource({ prefix: '/my shop', timeout: 60_000, ...options })];
  const cfg = await loadConfig({ defaultSources: false, logger, sources });
  onTestFinished(() => cfg.close());
  return { cfg, values: () => Object.fromEntries(cfg.keys().map((key) => [key, cfg.explain(key).raw])) };
}

it('CFG-71 loads a prefix from Consul, follows it, and catches up after it is killed and restarted', async (test) => {
  const [consul, logger] = [await consulServer(test), fakeLogger()];
  let server = await consul.start();
  for (const key of ['my shop/db/url', 'my shop/a', 'my shop/gone', 'my shopping/a']) await consul.put(key, 'é');
  for (const key of ['my shop/', 'my shop/db/', 'my shop/blank']) await consul.put(key, '');
  const { cfg, values } = await load({ url: consul.url, datacenter: 'dc1' }, logger);
  expect(values()).toEqual({ a: 'é', blank: '', 'db.url': 'é', gone: 'é' });
  expect(cfg.sources).toEqual([{ name: 'consul:my shop/', ordinal: 320 }]);

  const seen: unknown[] = [];
  cfg.onChange('a', () => seen.push(values()));
  const big = 'x'.repeat(200_000);
  const operations = [
    { Verb: 'set', Key: 'my shop/a', Value: btoa('1') },
    { Verb: 'set', Key: 'my shop/big', Value: btoa(big) },
    { Verb: 'delete', Key: 'my shop/blank' },
    { Verb: 'delete-tree', Key: 'my shop/db/' },
  ];
  await consul.call('PUT', 'txn', JSON.stringify(operations.map((KV) => ({ KV }))));
  await expect.poll(() => seen).toEqual([{ a: '1', big, gone: 'é' }]);
  expect(logger.warn).not.toHaveBeenCalled();

  await server.kill();
  await expect.poll(() => logger.warn.mock.calls.length).toBe(1);
  server = await consul.start({ isHidden: true });
  await consul.call('DELETE', 'kv/my shop/gone');
  await consul.put('my shop/a', '2');
  await server.kill();
  expect([values(), logger.warn.mock.calls.length]).toEqual([{ a: '1', big, gone: 'é' }, 1]);

  server = await consul.start();
  await expect.poll(values).toEqual({ a: '2', big });
  await consul.call('DELETE', 'kv/my shop/?recurse');
  await expect.poll(values).toEqual({});
  await consul.put('my shop/a', '3');
  await expect.poll(values).toEqual({ a: '3' });

  // With new data, the indices start lower.
  await server.kill();
  await expect.poll(() => logger.warn.mock.calls.length).toBe(2);
  await consul.start({ data: 'other' });
  await consul.put('my shop/a', 'restored');
  await expect.poll(values).toEqual({ a: 'restored' });
});

it('CFG-71 fails the start without Consul, unless the source is optional', async (test) => {
  const consul = await consulServer(test);
  await expect(load({ url: consul.url })).rejects.toThrow(/consul:my shop\/: It cannot be loaded .*ECONNREFUSED/);

  const { values } = await load({ url: consul.url, optional: true });
  expect(values()).toEqual({});
  await consul.start();
  await consul.put('my shop/pool/size', '8');
  await expect.poll(values).toEqual({ 'pool.size': '8' });

  await expect(load({ url: consul.url, datacenter: 'elsewhere' })).rejects.toThrow('answered 500');
});

it('does not take a prefix that its token may not read for an empty one', async (test) => {
  const acl = { enabled: true, default_policy: 'deny', tokens: { master: ADMIN } };
  const [consul, logger] = [await consulServer(test, { primary_datacenter: 'dc1', acl }), fakeLogger()];
  await consul.start();
  const policyFor = (prefix: string) =>
    JSON.stringify({ Name: 'reader', Rules: `key_prefix "${prefix}" { policy = "read" }` });
  const { ID } = await consul.call('PUT', 'acl/policy', policyFor('my shop/'));
  const { SecretID: token } = await consul.call('PUT', 'acl/token', JSON.stringify({ Policies: [{ ID }] }));

  const { values } = await load({ url: consul.url, token }, logger);
  await consul.put('my shop/a', '1');
  await expect.poll(values).toEqual({ a: '1' });
  await expect(load({ url: consul.url })).rejects.toThrow('check the credentials');
  await expect(load({ url: consul.url, token: 'unknown' })).rejects.toThrow('check the credentials');

  await consul.call('PUT', `acl/policy/${ID}`, policyFor('other/'));
  // A query that is waiting already may still be answered under the earlier policy.
  let writes = 0;
  await expect.poll(() => consul.put('my shop/b', `${++writes}`).then(() => logger.warn.mock.calls.length)).toBe(1);
  expect(values()).toMatchObject({ a: '1' });
});
