import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createConnection } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer } from 'node:tls';
import { inspect } from 'node:util';
import { createApp, interceptAs } from '@tenon/core';
import {
  CircuitBreaker,
  CircuitBreakers,
  createGuard,
  faultTolerance,
  type GuardOptions,
  RateLimit,
} from '@tenon/fault-tolerance';
import { createRedisState, redisState } from '@tenon/fault-tolerance/redis';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { redisFor } from 'test-support/redis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { connect, fakeLogger, PATIENT } from './redis-server.js';

const LIMITED = 'TENON_FT_RATE_LIMITED';
const AWAY = 'warn Redis is slow or away, so fault tolerance goes on with local state';
const BACK = 'info Redis is back, so fault tolerance state is shared again';

const ok = async () => 'ok';
const fail = () => Promise.reject(new Error('down'));
const count = (outcomes: unknown[][], wanted: string) => outcomes.flat().filter((it) => it === wanted).length;

async function startReplica(url: string, guards: Record<string, GuardOptions>) {
  const replica = startProgram(process.execPath, [join(import.meta.dirname, 'redis-replica.mjs'), url, PATIENT]);
  const answers = createInterface({ input: replica.child.stdout })[Symbol.asyncIterator]();
  async function ask(...command: unknown[]) {
    replica.child.stdin.write(`${JSON.stringify(command)}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(replica.output());
    return JSON.parse(value);
  }
  for (const [name, options] of Object.entries(guards)) await ask('guard', name, options);
  return { ...replica, ask };
}

it('FT-72 holds one rate limit and one breaker across processes, goes on when Redis is killed, and recovers', async (test) => {
  const redis = await redisFor(test);
  const hourly = { value: 10, window: '1h' };
  const circuitBreaker = { requestVolumeThreshold: 2, delay: '1h' };
  const guards: Record<string, GuardOptions> = {
    fixed: { rateLimit: hourly },
    rolling: { rateLimit: { ...hourly, type: 'ROLLING' } },
    smooth: { rateLimit: { ...hourly, type: 'SMOOTH' } },
    spaced: { rateLimit: { ...hourly, minSpacing: '1h' } },
    midway: { rateLimit: hourly },
    later: { rateLimit: hourly },
    db: { circuitBreaker },
    other: { circuitBreaker },
  };
  const [a, b] = await Promise.all([startReplica(redis.url, guards), startReplica(redis.url, guards)]);
  const replicas = [a, b];
  const all = (...command: unknown[]) => Promise.all(replicas.map(({ ask }) => ask(...command)));

  await a.ask('call', 'db', 2, true);
  await expect.poll(() => b.ask('call', 'db', 1)).toEqual(['TENON_FT_CIRCUIT_OPEN']);
  // One that starts later learns of it too.
  replicas.push(await startReplica(redis.url, guards));
  await expect.poll(() => all('state', 'db')).toEqual(Array(3).fill('OPEN'));
  expect(await all('state', 'other')).toEqual(Array(3).fill('CLOSED'));
  await b.ask('reset', 'db');
  await expect.poll(() => all('state', 'db')).toEqual(Array(3).fill('CLOSED'));
  const breakerLines = ['warn A circuit breaker opened', 'info A circuit breaker closed'];
  expect(await all('log')).toEqual(Array(3).fill(breakerLines));

  for (const [name, permits] of Object.entries({ fixed: 10, rolling: 10, smooth: 1, spaced: 1 })) {
    const outcomes = await all('call', name, 8);
    expect([name, count(outcomes, 'ok'), count(outcomes, LIMITED)]).toEqual([name, permits, 24 - permits]);
  }

  // Frozen first, so that it dies with calls waiting on it. Each replica has used 2 of its own 10 permits.
  await all('call', 'midway', 2);
  redis.freeze();
  const waiting = all('call', 'midway', 5);
  await sleep(100);
  await redis.kill();
  expect(count(await waiting, 'ok')).toBe(15);
  expect(await all('call', 'midway', 4)).toEqual(Array(3).fill(['ok', 'ok', 'ok', LIMITED]));
  await a.ask('call', 'other', 2, true);
  expect(await all('state', 'other')).toEqual(['OPEN', 'CLOSED', 'CLOSED']);
  const leaving = replicas.pop()!;
  leaving.child.stdin.end();
  expect(await leaving.ended).toBe(0);
  // Long enough for a try at reconnecting to fail, which must not be logged again.
  await sleep(1200);

  await redis.restart();
  const redisLines = async () => (await all('log')).map((log) => log.filter((line: string) => line.includes('Redis')));
  await expect.poll(redisLines).toEqual(Array(2).fill([AWAY, BACK]));
  expect(count(await all('call', 'later', 8), 'ok')).toBe(10);
  await b.ask('call', 'db', 2, true);
  await expect.poll(() => a.ask('state', 'db')).toBe('OPEN');
  a.child.stdin.end();
  expect(await a.ended).toBe(0);
});

it('FT-72 waits for a slow Redis no longer than the timeout, and then not at all', async (test) => {
  const redis = await redisFor(test);
  const { shared, logger } = await connect(redis.url);
  const guard = createGuard({ name: 'search', shared, rateLimit: { value: 3, window: '1h' } });
  redis.freeze();
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());

  const work = vi.fn(ok);
  const caller = new AbortController();
  const [patient, impatient] = [guard.run(work), guard.run(work, caller)];
  caller.abort('gone');
  await expect(impatient).rejects.toBe('gone');
  await vi.advanceTimersByTimeAsync(49_999);
  expect(work).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(2);
  expect(await patient).toBe('ok');
  expect(await guard.run(work)).toBe('ok');
  await expect(guard.run(work)).rejects.toMatchObject({ code: LIMITED });
  expect(logger.warn).toHaveBeenCalledOnce();
});

it.for(['FIXED', 'ROLLING', 'SMOOTH'] as const)(
  'gives %s permits again after the wait that it reports',
  async (type, test) => {
    const { shared } = await connect((await redisFor(test)).url);
    const guard = createGuard({ name: 'search', shared, rateLimit: { value: 1, window: 200, type } });
    const outcomes = await Promise.all([1, 2, 3, 4, 5].map(() => guard.run(ok).catch((error) => error.retryAfterMs)));
    const waits = outcomes.filter((outcome) => outcome !== 'ok');
    expect(outcomes[0]).toBe('ok');
    expect(waits).not.toEqual([]);
    expect(waits.filter((ms) => !(ms >= 1 && ms <= 200))).toEqual([]);
    await sleep(205);
    expect(await guard.run(ok)).toBe('ok');
  },
);

it('keeps prefixes and databases apart', async (test) => {
  const { url } = await redisFor(test);
  const states = await Promise.all([
    connect(url),
    connect(url, { prefix: 'shop:' }),
    connect(`${url}/1`),
    connect(url),
  ]);
  const options = { rateLimit: { value: 1, window: '1h' }, circuitBreaker: { requestVolumeThreshold: 1, delay: '1h' } };
  const guards = states.map(({ shared, logger }) => createGuard({ name: 'db', shared, logger, ...options }));
  await guards[0]!.run(fail).catch(() => {});
  await expect.poll(() => guards[3]!.breaker!.state).toBe('OPEN');
  expect([await guards[1]!.run(ok), await guards[2]!.run(ok)]).toEqual(['ok', 'ok']);
});

it('FT-72 shares what has a name in an app, and nothing else', async (test) => {
  const { url } = await redisFor(test);
  const hourly = { value: 1, window: '1h' };
  async function startApp() {
    const guard = createGuard({ name: 'listed', rateLimit: hourly });
    const app = createApp({
      modules: [faultTolerance({ guards: [guard] }), redisState({ timeout: PATIENT })],
      defaults: { 'tenon.fault-tolerance.redis.url': url },
      logger: fakeLogger(),
    });
    onTestFinished(() => app.stop());
    await app.start();
    const calls = [
      () => guard.run(ok),
      interceptAs({ app, method: 'named' }, ok, [RateLimit({ ...hourly, name: 'search' })]),
      interceptAs({ app, method: 'unnamed' }, ok, [RateLimit(hourly)]),
    ];
    const find = interceptAs({ app, method: 'find' }, fail, [
      CircuitBreaker({ name: 'db', requestVolumeThreshold: 1, delay: '1h' }),
    ]);
    return { app, find, callAll: () => Promise.all(calls.map((call) => call().catch(({ code }) => code))) };
  }
  const [one, two] = [await startApp(), await startApp()];
  expect([await one.callAll(), await two.callAll()]).toEqual([
    ['ok', 'ok', 'ok'],
    [LIMITED, LIMITED, 'ok'],
  ]);
  await one.find().catch(() => {});
  await expect.poll(() => two.app.get(CircuitBreakers).state('db')).toBe('OPEN');
});

it('starts on local state when Redis refuses it, and never shows the password', async (test) => {
  const { port } = await redisFor(test, { args: ['--requirepass', 'right-horse'] });
  const refused = await connect(`redis://:wrong-horse@127.0.0.1:${port}`);
  expect(await createGuard({ name: 'search', shared: refused.shared, rateLimit: 1 }).run(ok)).toBe('ok');
  expect(refused.logger.warn.mock.calls).toEqual([[{ err: expect.any(Error) }, expect.any(String)]]);
  expect(inspect(refused.logger.warn.mock.calls, { depth: 9 })).not.toContain('horse');
  expect((await connect(`redis://:right-horse@127.0.0.1:${port}`)).logger.warn).not.toHaveBeenCalled();

  const error = await createRedisState({ url: 'http://:wrong-horse@127.0.0.1', timeout: 0 }).catch((error) => error);
  expect(error.problems).toHaveLength(2);
  expect(inspect(error)).not.toContain('horse');
  await expect(createApp({ modules: [redisState()] }).start()).rejects.toThrow(
    '"tenon.fault-tolerance.redis.url" must be',
  );
});

it('reaches Redis over TLS, through a proxy that goes by the name of the host', async (test) => {
  const { port } = await redisFor(test);
  const folder = temporaryFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=localhost -keyout key.pem -out cert.pem';
  execFileSync(requireProgram(test, 'openssl', 'openssl'), request.split(' '), { cwd: folder, stdio: 'pipe' });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(folder, name)));
  const names: unknown[] = [];
  const proxy = createServer({ key, cert }, (socket) => {
    names.push(socket.servername);
    pipeline(socket, createConnection(port, '127.0.0.1'), socket, () => {});
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void proxy.close());
  await once(proxy, 'listening');

  vi.stubEnv('NODE_EXTRA_CA_CERTS', join(folder, 'cert.pem'));
  onTestFinished(() => void vi.unstubAllEnvs());
  const url = `rediss://localhost:${(proxy.address() as AddressInfo).port}`;
  const search = { rateLimit: { value: 1, window: '1h' } };
  const replica = await startReplica(url, { search });
  expect(new Set(names)).toEqual(new Set(['localhost']));
  const { shared } = await connect(`redis://127.0.0.1:${port}`);
  await createGuard({ name: 'search', shared, ...search }).run(ok);
  expect(await replica.ask('call', 'search', 1)).toEqual([LIMITED]);
});

it('FT-72 learns of a breaker that opened before it listened, and of no other', async (test) => {
  const redis = await redisFor(test);
  const circuitBreaker = { requestVolumeThreshold: 1, delay: '1h' };
  const guardOn = (replica: Awaited<ReturnType<typeof connect>>, name: string) =>
    createGuard({ name, circuitBreaker, ...replica });
  async function openElsewhere(name: string) {
    const other = await connect(redis.url);
    await expect(guardOn(other, name).run(fail)).rejects.toThrow('down');
    // Commands are answered in order, so the announcement is stored by then.
    await other.shared.takePermit(name, { type: 'FIXED', value: 1, window: 1, minSpacing: 0 });
  }
  await openElsewhere('early');
  const replica = await connect(redis.url);
  const [meanwhile, early] = [guardOn(replica, 'meanwhile'), guardOn(replica, 'early')];
  await expect.poll(() => early.breaker!.state).toBe('OPEN');
  expect(meanwhile.breaker!.state).toBe('CLOSED');

  await redis.kill();
  await redis.restart();
  await openElsewhere('meanwhile');
  await expect.poll(() => meanwhile.breaker!.state).toBe('OPEN');
  expect(replica.logger.info.mock.calls).toEqual([[expect.stringContaining('Redis is back')]]);
});

it('FT-72 goes on with local state once it is closed, or its app has stopped', async (test) => {
  const { url } = await redisFor(test);
  const hourly = { value: 2, window: '1h' };
  const [other, closing] = [await connect(url), await connect(url)];
  const app = createApp({ modules: [redisState({ url, timeout: PATIENT })], logger: closing.logger });
  onTestFinished(() => app.stop());
  await app.start();
  const elsewhere = createGuard({ name: 'search', rateLimit: hourly, ...other });
  const guard = createGuard({ name: 'search', rateLimit: hourly, ...closing });
  const method = interceptAs({ app, method: 'search' }, ok, [RateLimit({ ...hourly, name: 'search' })]);
  const callBoth = () => Promise.all([guard.run(ok), method()].map((call) => call.catch(({ code }) => code)));
  await Promise.all([elsewhere.run(ok), elsewhere.run(ok)]);
  expect(await callBoth()).toEqual([LIMITED, LIMITED]);

  await Promise.all([closing.shared.close(), app.stop()]);

  expect(await callBoth()).toEqual(['ok', 'ok']);
  expect([closing.logger.info.mock.calls, closing.logger.warn.mock.calls]).toEqual([[], []]);
});

it('FT-97 await using closes the state, and its guards go on alone', async (test) => {
  const { url } = await redisFor(test);
  const limited = async () => {
    const { shared } = await connect(url);
    return { shared, guard: createGuard({ name: 'search', rateLimit: { value: 1, window: '1h' }, shared }) };
  };
  const [first, second] = [await limited(), await limited()];
  await first.guard.run(ok);
  {
    await using _state = second.shared;
  }
  expect(await second.guard.run(ok)).toBe('ok');
});
