import { once } from 'node:events';
import { statfsSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import { type Check, createHealth, diskSpace, eventLoopDelay, heapUse, httpUrl, tcpPort } from '@tenon/health';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, gate, listen } from './support.js';

const entryOf = async (check: Check) =>
  (await createHealth({ logger: fakeLogger(), errorData: 'rootCause', timeout: 60_000 }).liveness(check).report())
    .checks[0]!;

it('HLT-32 compares the heap in use with its limit', async () => {
  const data = { usedBytes: expect.any(Number), limitBytes: getHeapStatistics().heap_size_limit };
  expect(await entryOf(heapUse())).toEqual({ name: 'heap', status: 'UP', data });
  expect(await entryOf(heapUse({ maxRatio: 0.000_01 }))).toEqual({ name: 'heap', status: 'DOWN', data });
});

it('HLT-32 notices that the event loop stood still, and forgets it after one report', async () => {
  const [strict, lenient] = [eventLoopDelay({ maxDelay: 100 }), eventLoopDelay({ maxDelay: 600_000 })];
  await Promise.all([entryOf(strict), entryOf(lenient)]);
  // Each stall begins right after a report.
  for (const turnsAfter of [2, 0]) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    for (let turn = 0; turn < turnsAfter; turn++) await setTimeout(25);
    const [stalled, tolerated, next] = await Promise.all([entryOf(strict), entryOf(lenient), entryOf(strict)]);
    expect(stalled).toMatchObject({ name: 'eventLoop', status: 'DOWN' });
    expect(stalled.data?.delayMs).toBeGreaterThan(250);
    expect([tolerated.status, next.status]).toEqual(['UP', 'UP']);
  }
});

it('HLT-32 compares the free disk space with a minimum', async () => {
  const path = tmpdir();
  const { blocks, bsize } = statfsSync(path);
  const data = { freeBytes: expect.any(Number), totalBytes: blocks * bsize };
  expect(await entryOf(diskSpace({ path, minFree: 1 }))).toEqual({ name: 'disk', status: 'UP', data });
  expect((await entryOf(diskSpace({ path, minFree: blocks * bsize + 1 }))).status).toBe('DOWN');
  expect((await entryOf(diskSpace({ path, minFree: '1KiB' }))).status).toBe('UP');
  const moreThanAll = `${Math.ceil((blocks * bsize) / 2 ** 20) + 1}MiB`;
  expect((await entryOf(diskSpace({ path, minFree: moreThanAll }))).status).toBe('DOWN');
  expect((await entryOf(diskSpace({ path: join(path, 'no', 'such') }))).data?.rootCause).toContain('ENOENT');
});

it('HLT-32 asks an HTTP URL for a status, with its credentials and without following a redirect', async () => {
  const seen = vi.fn();
  const url = await listen((request, response) => {
    seen(request.url, request.headers.authorization);
    response.writeHead(Number(request.url?.slice(1)), { location: '/200' }).end();
  });
  expect(await entryOf(httpUrl(`${url}/204`))).toEqual({ name: 'http', status: 'UP', data: { statusCode: 204 } });
  expect(seen).toHaveBeenLastCalledWith('/204', undefined);
  for (const code of [302, 500]) expect((await entryOf(httpUrl(`${url}/${code}`))).status).toBe('DOWN');
  expect((await entryOf(httpUrl(`${url}/401`, { status: 401 }))).status).toBe('UP');
  expect((await entryOf(httpUrl(`${url}/204`, { status: 200 }))).status).toBe('DOWN');
  await entryOf(httpUrl(`${url.replace('//', '//app:p%40ss@')}/200`));
  expect(seen).toHaveBeenLastCalledWith('/200', `Basic ${btoa('app:p@ss')}`);
});

it('HLT-32 asks a port that browsers, and so fetch, refuse to call', async () => {
  const server = createHttpServer((_, response) => response.end());
  onTestFinished(() => void server.close());
  for (const port of [10_080, 6000, 6566, 6665, 6666, 6667, 6668, 6669]) {
    if (!server.listening) await once(server.listen(port, '127.0.0.1'), 'listening').catch(() => {});
  }
  expect((await entryOf(httpUrl(`http://127.0.0.1:${(server.address() as AddressInfo).port}`))).status).toBe('UP');
});

it('gives up its HTTP request when the signal says so', async () => {
  const [arrived, closed, abort] = [gate(), gate(), new AbortController()];
  const url = await listen((_, response) => {
    response.on('close', closed.open);
    arrived.open();
  });
  const pending = httpUrl(url)({ signal: abort.signal });
  await arrived.opened;
  abort.abort();
  await expect(pending).rejects.toThrow('aborted');
  await closed.opened;
});

it('HLT-32 connects to a TCP port, and leaves no connection open', async () => {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const check = tcpPort({ host: '127.0.0.1', port: (server.address() as AddressInfo).port });
  expect(await entryOf(check)).toEqual({ name: 'tcp', status: 'UP' });
  await once(server.close(), 'close');
  expect(await entryOf(check)).toMatchObject({
    status: 'DOWN',
    data: { rootCause: expect.stringContaining('ECONNREFUSED') },
  });
});

it('refuses bad options when the check is made', () => {
  const makers = [
    () => heapUse({ maxRatio: 90 }),
    () => heapUse({ max: 1 } as any),
    () => eventLoopDelay({ maxDelay: Number.NaN }),
    () => diskSpace({ minFree: 'plenty' }),
    () => diskSpace({ minFree: -1 }),
    () => httpUrl('db:5432'),
    () => tcpPort({ port: 5432 } as any),
    () => tcpPort({ host: 'db', port: 0 }),
  ];
  for (const make of makers) expect(make).toThrow(expect.objectContaining({ code: 'TENON_HEALTH_BAD_OPTION' }));
});
