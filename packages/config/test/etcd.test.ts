import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { etcdSource } from '@tenon/config/etcd';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, load } from './support.js';

async function serve(answer: (body: any, request: IncomingMessage, response: ServerResponse) => unknown) {
  const server = createServer(async (request, response) => answer(await json(request), request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** An etcd whose watches tell of nothing, as when a firewall has forgotten the connection. */
async function silentEtcd() {
  const etcd = {
    url: '',
    revision: 5,
    signIns: 0,
    watches: [] as { from: string; token: unknown; response: ServerResponse }[],
  };
  etcd.url = await serve((body, request, response) => {
    const header = { revision: String(etcd.revision) };
    if (request.url === '/v3/auth/authenticate') return response.end(JSON.stringify({ token: `t${++etcd.signIns}` }));
    if (request.url === '/v3/kv/range') {
      return response.end(JSON.stringify({ header, kvs: [{ key: btoa('p/revision'), value: btoa(header.revision) }] }));
    }
    etcd.watches.push({ from: body.create_request.start_revision, token: request.headers.authorization, response });
    return response.write(`${JSON.stringify({ result: { header, created: true } })}\n`);
  });
  return etcd;
}

async function until(condition: () => boolean) {
  while (!condition()) await new Promise(setImmediate);
  // Lets the other side of the sockets catch up.
  for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
}

it('CFG-71 renews its watch of etcd after five minutes, with a new token and the newest values', async () => {
  const [etcd, logger] = [await silentEtcd(), fakeLogger()];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const cfg = await load({
    logger,
    sources: [etcdSource({ url: etcd.url, prefix: 'p', username: 'u', password: 'p' })],
  });
  await until(() => etcd.watches.length === 1);
  etcd.revision = 9;

  await vi.advanceTimersByTimeAsync(300_000);
  await until(() => true);
  expect([cfg.get('revision'), etcd.signIns]).toEqual(['5', 1]);
  await vi.advanceTimersByTimeAsync(5000);
  await until(() => etcd.watches.length === 2);
  expect(cfg.get('revision')).toBe('9');
  expect(etcd.watches).toMatchObject([
    { from: '6', token: 't1', response: { destroyed: true } },
    { from: '10', token: 't2', response: { destroyed: false } },
  ]);
  expect(logger.warn).not.toHaveBeenCalled();
});

it.each([
  ['is cancelled, as after a compaction', { result: { canceled: true, compact_revision: '8' } }],
  ['fails, as when the member has no leader', { error: { grpc_code: 14 } }],
])('CFG-71 loads the prefix anew when the watch %s', async (_, message) => {
  const etcd = await silentEtcd();
  const cfg = await load({
    logger: fakeLogger(),
    sources: [etcdSource({ url: etcd.url, prefix: 'p', timeout: '1m' })],
  });
  await expect.poll(() => etcd.watches.length).toBe(1);
  etcd.revision = 9;
  etcd.watches[0]!.response.write(`${JSON.stringify(message)}\n`);
  await expect.poll(() => etcd.watches.map(({ from }) => from)).toEqual(['6', '10']);
  expect(cfg.get('revision')).toBe('9');
  await expect.poll(() => etcd.watches[0]!.response.destroyed).toBe(true);
});

it('CFG-71 loads in pages, all of one revision, what etcd refuses to send at once', async () => {
  const [keys, revisions, watches] = [[...'abcdef'].map((name) => `p/${name}`), [] as unknown[], [] as unknown[]];
  let newest = 5;
  const url = await serve(({ key, limit = Infinity, revision, create_request: watch }, _, response) => {
    if (watch) return watches.push(watch.start_revision);
    if (limit > 4) return response.writeHead(429).end('{"message":"grpc: received message larger than max"}');
    revisions.push(revision);
    const rest = keys.filter((each) => each >= atob(key));
    const kvs = rest.slice(0, limit).map((each) => ({ key: btoa(each), value: btoa('1') }));
    return response.end(JSON.stringify({ header: { revision: String(newest++) }, kvs, more: rest.length > limit }));
  });
  const cfg = await load({ sources: [etcdSource({ url, prefix: 'p', timeout: '1m' })] });
  expect([cfg.keys().join(''), revisions]).toEqual(['abcdef', [undefined, '5']]);
  await expect.poll(() => watches).toEqual(['6']);
});
