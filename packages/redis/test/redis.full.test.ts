import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Meter, type MetricDefinition, type Module, SharedState } from '@tenon/core';
import { createRedis, RedisClient, redis } from '@tenon/redis';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { freePortPair } from 'test-support/ports';
import { redisFor, requireRedis, startSentinels } from 'test-support/redis';
import { describe, expect, it, type TestContext } from 'vitest';
import { connect, failureOf, fakeLogger, HOUR, PATIENT, start } from './support.js';

const connectionsTo = async (client: RedisClient) => (await client.clientList()).length;
/** What a call has given before the event loop has made one turn. */
const atOnce = (call: Promise<unknown>) => Promise.race([call.catch((error) => error), new Promise(setImmediate)]);

/** The text of a refused start, and of all that was logged. */
async function refusalOf(options: Parameters<typeof createRedis>[0]) {
  const { logger, write } = fakeLogger();
  const error = await failureOf(createRedis({ timeout: PATIENT, logger, ...options }));
  expect(error.code).toBe('TENON_REDIS_UNAVAILABLE');
  return inspect([error, write.mock.calls], { depth: 9 });
}

function certificateOf(test: TestContext) {
  const folder = temporaryFolder();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout key -out cert';
  const args = [...request.split(' '), '-addext', 'subjectAltName=DNS:localhost'];
  execFileSync(requireProgram(test, 'openssl', 'openssl'), args, { cwd: folder, stdio: 'ignore' });
  return { certFile: join(folder, 'cert'), keyFile: join(folder, 'key') };
}

describe.each(['redis', 'valkey'] as const)('%s', (program) => {
  it('RDS-1 RDS-2 gives an app a client and the shared state, at the URL of the key', async (test) => {
    const { url } = await redisFor(test, { program });
    const service: Module = {
      name: 'a-service',
      declare({ app, onStart }) {
        onStart('connections', () => app.get(SharedState).set('early', 'yes', HOUR));
        onStart('services', () => app.get(RedisClient).hIncrBy('stock', 'apples', 2));
      },
    };
    const { app, lines } = await start([service, redis({ url: `${url}/1` })], { 'redis.url': url });
    const alone = await connect({ url, namespace: 'shop' });

    expect(await alone.client.hGetAll('stock')).toEqual({ apples: '2' });
    expect([await alone.sharedState.get('early'), app.get(SharedState).isShared, lines]).toEqual(['yes', true, []]);
  });

  it('RDS-3 RDS-4 logs in, and fails the start for a wrong login without showing it', async (test) => {
    const user = ['--user', 'ann', 'on', '>hush@/%', '~*', '&*', '+@all'];
    const { port } = await redisFor(test, { program, args: ['--requirepass', 'right-hush', ...user] });
    const at = `127.0.0.1:${port}`;
    const { client } = await connect({ url: `redis://ann:hush%40%2F%25@${at}` });
    expect(await client.aclWhoAmI()).toBe('ann');
    const { app, inspect: view } = await start([redis({ url: `redis://:wrong@${at}`, password: 'right-hush' })]);
    expect((await app.get(SharedState).count('k', HOUR)).value).toBe(1);
    expect(JSON.stringify(view())).not.toMatch(/hush|wrong/);

    const refusals = [await refusalOf({ url: `redis://:wrong-hush@${at}` }), await refusalOf({ url: `redis://${at}` })];
    expect(refusals).toEqual([expect.stringContaining('WRONGPASS'), expect.stringContaining('NOAUTH')]);
    expect(refusals.join()).not.toContain('hush');
  });

  it('RDS-5 checks the certificate and its name, and presents its own', async (test) => {
    const [own, port] = [certificateOf(test), await freePortPair()];
    const files = ['--tls-cert-file', own.certFile, '--tls-key-file', own.keyFile, '--tls-ca-cert-file', own.certFile];
    await redisFor(test, { program, args: ['--tls-port', `${port}`, ...files, '--requirepass', 'hush'] });
    const [url, trusting] = [`rediss://:hush@localhost:${port}`, { ...own, caFile: own.certFile }];

    const { sharedState, client } = await connect({ url, ...trusting });
    expect([(await sharedState.count('k', HOUR)).value, await client.ping()]).toEqual([1, 'PONG']);
    expect(await refusalOf({ url, ...own })).toMatch(/self.signed certificate.*"caFile"/);
    expect(await refusalOf({ url: `rediss://127.0.0.1:${port}`, ...trusting })).toContain('ALTNAME_INVALID');
  });

  it('RDS-10 sends one command for each operation, also after SCRIPT FLUSH', async (test) => {
    const { url } = await redisFor(test, { program });
    const { sharedState: state, client } = await connect({ url });
    const [monitor, sent] = [await connect({ url }), [] as string[]];
    await state.count('k', HOUR);
    await client.scriptFlush();
    const watcher = await monitor.client
      .duplicate()
      .on('error', () => {})
      .connect();
    test.onTestFinished(() => watcher.destroy());
    await watcher.monitor(
      (line) => line.includes(' lua]') || line.includes('"PING"') || sent.push(/"(\w+)"/.exec(line)![1]!),
    );

    expect((await state.count('k', HOUR)).value).toBe(2);
    expect(await state.swap('k', { from: undefined, to: 'a', ttl: HOUR })).toBe(true);
    expect(await state.swap('k', { from: 'a', to: undefined })).toBe(true);
    await state.get('k');
    await expect.poll(() => sent).toEqual(['EVAL', 'SET', 'EVAL', 'GET']);
  });
});

it('RDS-1 opens connections for the shared state only once it is used, and can leave it to others', async (test) => {
  const { url } = await redisFor(test);
  const { app } = await start([redis({ url })]);
  const client = app.get(RedisClient);
  expect(await connectionsTo(client)).toBe(1);
  await app.get(SharedState).get('k');
  expect(await connectionsTo(client)).toBe(2);
  await app.get(SharedState).subscribe('t', { onMessage() {} });
  expect(await connectionsTo(client)).toBe(3);

  const other = await start([redis({ url, sharedState: false })]);
  expect([other.app.get(SharedState).isShared, await other.app.get(RedisClient).ping()]).toEqual([false, 'PONG']);
});

it('RDS-3 RDS-4 fails the start for a server of another kind, or a database that it lacks', async (test) => {
  const urlOf = async (options: Parameters<typeof redisFor>[1]) => (await redisFor(test, options)).url;
  const old = await urlOf({ args: ['--rename-command', 'HELLO', ''] });
  const refusal = await refusalOf({ url: old, password: 'hush' });
  expect([refusal.includes('Redis 6.2 or later'), refusal.includes('hush')]).toEqual([true, false]);
  expect(await refusalOf({ url: await urlOf({ sentinel: [] }) })).toContain('It is a Sentinel');
  const cluster = ['--cluster-enabled', 'yes', '--cluster-port', `${await freePortPair()}`];
  expect(await refusalOf({ url: await urlOf({ args: cluster }) })).toContain('Redis Cluster');
  expect(await refusalOf({ url: `${await urlOf({})}/99` })).toContain('DB index');
});

it('RDS-3 needs only the documented rights, and fails the start without those to the channels', async (test) => {
  const { url } = await redisFor(test);
  const rights = /^ACL SETUSER shop on >secret (.*)$/m.exec(
    readFileSync(join(import.meta.dirname, '../docs/operating.md'), 'utf8'),
  )![1]!;
  const { client } = await connect({ url });
  await client.aclSetUser('shop', ['on', '>secret', ...rights.split(' ')]);
  await client.aclSetUser('deaf', ['on', '>secret', ...rights.split(' '), 'resetchannels']);
  const user: Module = { name: 'user', declare: ({ app, onStart }) => onStart('plan', () => app.get(SharedState)) };

  const { app, lines } = await start([user, redis({ url, username: 'shop', password: 'secret' })]);
  const state = app.get(SharedState);
  (await state.subscribe('t', { onMessage() {} }))();
  await state.subscribe('t', { onMessage() {} });
  await Promise.all([state.count('k', HOUR), state.set('k', 'a', HOUR), state.publish('t', '')]);
  expect([await state.swap('k', { from: 'a', to: undefined }), lines]).toEqual([true, []]);
  await expect(start([user, redis({ url, username: 'deaf', password: 'secret' })])).rejects.toThrow(/NOPERM.*channel/);
});

it('RDS-3 RDS-6 RDS-7 starts without Redis, and follows it as it comes and goes', async (test) => {
  const server = await redisFor(test);
  await server.kill();
  const { app, isUp, check, lines } = await start([redis({ url: server.url })]);
  const [client, state, heard] = [app.get(RedisClient), app.get(SharedState), [] as string[]];
  await expect(state.get('k')).rejects.toThrow('ECONNREFUSED');
  expect([check!.name, check!.kinds, await isUp()]).toEqual(['redis', ['readiness'], false]);
  await server.restart();
  await expect.poll(isUp).toBe(true);
  await client.subscribe('own', (text) => heard.push(text));

  await server.kill();
  await expect.poll(isUp).toBe(false);
  expect(await atOnce(client.get('k'))).toBeInstanceOf(Error);
  await server.restart();
  await expect.poll(isUp).toBe(true);
  await client.publish('own', 'hello');
  await expect.poll(() => heard).toEqual(['hello']);
  expect(lines).toEqual(['Redis is away', 'Redis is back', 'Redis is away', 'Redis is back']);

  const lenient = await start([redis({ url: server.url })], { 'redis.readiness': false });
  expect(lenient.check!.kinds).toEqual(['wellness']);
});

it('RDS-8 bounds the commands that wait for a frozen Redis, and rejects them together', async (test) => {
  const server = await redisFor(test);
  const { client, ping } = await connect({ url: server.url, timeout: '500ms' });
  server.freeze();
  const failures = await Promise.all(Array.from({ length: 10_100 }, () => failureOf(client.incr('n'))));

  expect(failures.filter(({ message }) => message === 'The queue is full').length).toBeGreaterThanOrEqual(100);
  expect(await atOnce(client.get('k'))).toBeInstanceOf(Error);
  await expect(ping()).rejects.toThrow('It has not answered for');
  server.thaw();
  await expect.poll(() => client.ping()).toBe('PONG');
});

it('RDS-8 does not take a stall of this process for a silent Redis', async (test) => {
  const { sharedState, ping, lines } = await connect({ url: (await redisFor(test)).url, timeout: '1s' });
  await sharedState.get('k');
  const calls = Promise.all([sharedState.count('k', HOUR), ping()]);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
  expect([(await calls)[0].value, lines]).toEqual([1, []]);
});

it("RDS-10 keeps the shared state apart from the client's commands, and from a write that is refused", async (test) => {
  const { url } = await redisFor(test);
  const [{ sharedState: state, client, lines }, other] = [await connect({ url }), await connect({ url })];
  const blocked = client.blPop('list', 0);
  await state.set('k', 'kept', HOUR);
  await other.client.lPush('list', 'item');
  await blocked;

  await client.configSet('maxmemory', '1');
  for (const call of [() => state.set('k', 'new', HOUR), () => state.count('k', HOUR)]) {
    await expect(call()).rejects.toThrow(/is not available: .*OOM/);
  }
  expect([await state.get('k'), lines]).toEqual(['kept', [expect.stringContaining('An operation')]]);
});

it('RDS-11 takes the namespace from the key, the name or neither, and keeps databases apart', async (test) => {
  const { url } = await redisFor(test);
  const warningsOf = async (keys: object, named: object) => {
    const { app, lines } = await start([redis({ url })], keys, named);
    await app.get(SharedState).count('k', HOUR);
    return lines;
  };
  expect(await warningsOf({ 'tenon.shared-state.namespace': 'till' }, { name: 'shop' })).toEqual([]);
  expect(await warningsOf({}, { name: 'shop' })).toEqual([]);
  expect(await warningsOf({ 'mp.config.profile': 'dev' }, {})).toEqual([]);
  expect(await warningsOf({}, {})).toEqual([expect.stringContaining('The app has no name')]);

  const [first, second, heard] = [await connect({ url }), await connect({ url: `${url}/1` }), [] as string[]];
  const keys = ['default', 'shop', 'till'].map((namespace) => `tenon:state:1:${namespace}:count:k`);
  expect((await first.client.keys('*')).sort()).toEqual(keys);
  await second.sharedState.subscribe('t', { onMessage: (text) => void heard.push(text) });
  await first.sharedState.publish('t', 'first');
  await second.sharedState.publish('t', 'second');
  await expect.poll(() => heard).toEqual(['second']);
  expect((await second.sharedState.count('k', HOUR)).value).toBe(1);
});

it('RDS-12 reads the keys of version 1, and writes the same', async (test) => {
  const fixture: Record<string, string> = JSON.parse(
    readFileSync(join(import.meta.dirname, 'fixtures/version-1.json'), 'utf8'),
  );
  const values = { 'job:1:import': 'replica-7', 'café %': 'café 100% \0 \ud800 😀', ['k'.repeat(201)]: 'long' };
  const { sharedState: state, client } = await connect({ url: (await redisFor(test)).url, namespace: 'shop:eu' });
  for (const [key, value] of Object.entries(fixture)) await client.pSetEx(key, HOUR, value);
  for (const [key, value] of Object.entries(values)) expect(await state.get(key)).toBe(value);
  expect((await state.count('limit:1:10.0.0.1', HOUR)).value).toBe(3);

  await client.flushAll();
  for (const [key, value] of Object.entries(values)) await state.set(key, value, HOUR);
  for (const _ of [1, 2]) await state.count('limit:1:10.0.0.1', HOUR);
  const written = await Promise.all((await client.keys('*')).map(async (key) => [key, await client.get(key)]));
  expect(Object.fromEntries(written)).toEqual(fixture);
  for (const key of Object.keys(fixture)) expect(await client.pTTL(key)).toBeGreaterThan(0);

  const heard: string[] = [];
  await client.subscribe('tenon:state:1:shop%003aeu:topic:0:caf%00e9', (text) => heard.push(text));
  await state.publish('café', '100%');
  await expect.poll(() => heard).toEqual(['100%0025']);
});

it('RDS-13 stops last, waits for the answers that are due, and leaves no connection', async (test) => {
  const { url } = await redisFor(test);
  let due: Promise<unknown> | undefined;
  const holder: Module = {
    name: 'a-holder',
    declare({ app, onStart, onStop }) {
      onStart('connections', () => {
        onStop(() => {
          due = Promise.all([
            app.get(RedisClient).incr('n'),
            app.get(SharedState).swap('claim', { from: 'me', to: undefined }),
          ]);
        });
      });
    },
  };
  const { app, lines } = await start([holder, redis({ url })]);
  const state = app.get(SharedState);
  await state.set('claim', 'me', HOUR);
  await state.subscribe('t', { onMessage() {}, onInterrupted: () => lines.push('interrupted') });
  await app.stop();

  expect([await due, lines]).toEqual([[1, true], []]);
  await expect(state.get('k')).rejects.toThrow('It was closed');
  const { client } = await connect({ url });
  await expect.poll(() => connectionsTo(client)).toBe(1);
});

it('RDS-14 measures and shows the shared state, without its keys and values', async (test) => {
  const server = await redisFor(test);
  const figures = new Map<string, () => number>();
  const tally = ({ name, tags = {} }: MetricDefinition) => {
    let count = 0;
    figures.set([name, ...Object.values(tags)].join(' '), () => count);
    return { inc: () => void count++, record: () => void count++ };
  };
  const meter: Meter = {
    enabled: true,
    counter: tally,
    histogram: tally,
    gauge: ({ name }, read) => void figures.set(name, read),
  };
  const read = () => Object.fromEntries([...figures].map(([name, figure]) => [name, figure()]));
  const metrics: Module = { name: 'meter', declare: ({ provide }) => provide(Meter, () => meter) };
  const { app, inspect: view } = await start([metrics, redis({ url: server.url })]);
  const state = app.get(SharedState);
  await state.set('hush', 'hush', HOUR);
  await state.subscribe('news', { onMessage() {} });
  expect(read()).toMatchObject({ 'redis.up': 1, 'shared.state.up': 1 });
  expect(view()).toMatchObject({ provider: 'Redis', namespace: 'shop', status: 'up', topics: [{ topic: 'news' }] });

  await server.kill();
  await failureOf(state.get('hush'));
  await expect.poll(read).toEqual({
    'redis.up': 0,
    'shared.state.up': 0,
    'shared.state.outages.total': 1,
    'shared.state.operation.duration set success': 1,
    'shared.state.operation.duration get failure': 1,
  });
  expect(view()).toMatchObject({ status: 'away', outages: 1, outage: { reason: expect.any(String) } });
  expect(JSON.stringify(view())).not.toContain('hush');
});

describe('with Sentinel', () => {
  async function sentinelsFor(test: TestContext, options: Parameters<typeof startSentinels>[0]) {
    requireRedis(test);
    const servers = await startSentinels(options);
    test.onTestFinished(servers.stop);
    return servers;
  }

  /** Sends a command to a Sentinel. */
  const tell = (test: TestContext, port: number, command: string) =>
    execFileSync(
      requireProgram(test, 'redis-cli', 'redis-tools'),
      ['-h', '127.0.0.1', '-p', `${port}`, ...command.split(' ')],
      { encoding: 'utf8' },
    );

  it.for(['is killed', 'is told to step down'])(
    'RDS-9 moves to the new master when the old one %s',
    async (how, test) => {
      const { url, master, first, second, sentinels } = await sentinelsFor(test, { sentinels: 1 });
      const { client, sharedState: state } = await connect({ url, master });
      const [heard, portOf] = [[] as string[], async () => Number((await client.configGet('port')).port)];
      await state.subscribe('t', {
        onMessage: (text) => void heard.push(text),
        onResumed: () => heard.push('resumed'),
      });
      await client.on('ready', () => heard.push('ready')).subscribe('own', (text) => heard.push(text));
      await state.set('claim', 'mine', HOUR);
      const copy = await connect({ url: second.url });
      await expect.poll(() => copy.client.dbSize()).toBe(1);
      await client.watch('n');
      expect(await portOf()).toBe(first.port);

      if (how === 'is killed') {
        await first.kill();
        tell(test, sentinels[0]!.port, `sentinel set ${master} down-after-milliseconds 1000`);
      } else {
        await expect.poll(() => tell(test, sentinels[0]!.port, `sentinel failover ${master}`)).toContain('OK');
      }
      await expect.poll(portOf).toBe(second.port);
      await expect(client.multi().incr('n').exec()).rejects.toThrow('WATCH');
      // Sentinel closes every connection to a server whose role it changes, so a call may fail once more.
      await expect
        .poll(() => state.count('k', HOUR).then(() => copy.client.exists('tenon:state:1:default:count:k')))
        .toBe(1);
      await expect.poll(() => state.get('claim')).toBe('mine');
      await expect
        .poll(() => Promise.all([state.publish('t', 'state'), client.publish('own', 'own')]).then(() => heard))
        .toEqual(expect.arrayContaining(['ready', 'resumed', 'state', 'own']));
    },
  );

  it('RDS-9 RDS-3 asks the next Sentinel if one is dead or frozen, and fails the start for a wrong name or login', async (test) => {
    const logins = { password: 'hush-1', sentinelPassword: 'hush-2' };
    const { url, master, sentinels } = await sentinelsFor(test, logins);
    expect(await refusalOf({ url, ...logins, master: 'till' })).toContain('knows no master "till"');
    const refusal = await refusalOf({ url, master, ...logins, sentinelPassword: 'hush-3' });
    expect([refusal.includes('WRONGPASS'), refusal.includes('hush')]).toEqual([true, false]);

    sentinels[0]!.freeze();
    await sentinels[1]!.kill();
    const { client, sharedState } = await connect({ url, master, ...logins });
    await expect.poll(() => client.incr('n')).toBe(1);
    await expect.poll(() => sharedState.count('k', HOUR)).toMatchObject({ value: 1 });
    await sentinels[2]!.kill();
    expect(await client.incr('n')).toBe(2);
  });
});

it('RDS-15 is closed by await using', async (test) => {
  const connection = await createRedis({ url: (await redisFor(test)).url, timeout: PATIENT });
  {
    await using open = connection;
    await open.ping();
  }
  expect(connection.client.isOpen).toBe(false);
});
