import { createHealth, type HealthOptions } from '@tenon/health';
import express from 'express';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, gate, get, listen } from './support.js';

const quiet = () => createHealth({ logger: fakeLogger() });
const up = () => true;
const down = () => false;
const entryOf = async (check: () => unknown, options: HealthOptions = {}) =>
  (
    await createHealth({ logger: fakeLogger(), ...options })
      .liveness('c', check)
      .report()
  ).checks[0];

it('HLT-4 keeps only flat data, each value with its JSON type', async () => {
  const kept = { text: '1', number: 1, flag: false };
  const data = {
    ...{ text: 'old' },
    ...kept,
    nan: Number.NaN,
    far: Infinity,
    big: 1n,
    nested: {},
    list: [],
    none: null,
  };
  expect(await entryOf(() => ({ status: 'UP', data }))).toStrictEqual({ name: 'c', status: 'UP', data: kept });
});

it('HLT-5 runs all checks afresh and together, and lists them in order', async () => {
  const checks = quiet().liveness('down', down);
  const gates = [gate(), gate(), gate(), gate(), gate()];
  const begun = vi.fn();
  for (const [index, { opened }] of gates.entries()) checks.liveness(`c${index}`, () => begun() ?? opened);
  const report = checks.report();
  await expect.poll(() => begun.mock.calls.length).toBe(5);
  for (const { open } of gates.toReversed()) open();
  expect((await report).checks.map(({ name }) => name)).toEqual(['down', 'c0', 'c1', 'c2', 'c3', 'c4']);
  await checks.report();
  expect(begun).toHaveBeenCalledTimes(10);
});

it.each(['liveness', 'readiness', 'startup', 'wellness'] as const)(
  'HLT-6 HLT-25 a failing %s check turns down only its own endpoint and /health',
  async (kind) => {
    const check = vi.fn(down);
    const url = await listen(quiet()[kind]('c', check).handler);
    const paths = { liveness: 'live', readiness: 'ready', startup: 'started', wellness: 'well' };
    for (const [other, path] of Object.entries(paths)) {
      expect((await fetch(`${url}/health/${path}`)).status).toBe(other === kind ? 503 : 200);
    }
    expect(check).toHaveBeenCalledOnce();
    expect((await fetch(`${url}/health`)).status).toBe(503);
  },
);

it('HLT-7 runs every kind at /health, and a check of two kinds once', async () => {
  const both = vi.fn(up);
  const checks = quiet().liveness('both', both).readiness('both', both).startup('s', up).wellness('w', up);
  const [, report]: any = await get(`${await listen(checks.handler)}/health`);
  expect(report.checks.map(({ name }: any) => name)).toEqual(['both', 's', 'w']);
  expect(both).toHaveBeenCalledOnce();
});

it('HLT-8 HLT-9 HLT-13 sends the whole report, the same as in code, with 200 or 503', async () => {
  let status = 'UP';
  const checks = quiet()
    .readiness('a', () => ({ status: 'UP', data: {} }))
    .readiness('b', () => ({ status, data: { n: 1 } }))
    .readiness('c', () => ({ status: 'UP', data: null }));
  const url = await listen(checks.handler);
  for (const code of [200, 503]) {
    const entries = [
      { name: 'a', status: 'UP' },
      { name: 'b', status, data: { n: 1 } },
      { name: 'c', status: 'UP' },
    ];
    const response = await fetch(`${url}/health/ready`);
    expect(response.status).toBe(code);
    expect(response.headers.get('content-type')).toBe('application/json');
    expect(response.headers.get('cache-control')).toBe('no-store');
    expect(await response.json()).toStrictEqual({ status, checks: entries });
    expect(await checks.report('readiness')).toStrictEqual({ status, checks: entries });
    status = 'DOWN';
  }
});

it('HLT-12 answers HEAD, refuses other methods and paths, and leaves the rest to Express', async () => {
  const { handler } = quiet().readiness('db', down);
  const url = await listen(
    express()
      .use(handler)
      .get('/healthy', (_, response) => void response.send('mine')),
  );
  const head = await fetch(`${url}/health/ready/?x=1`, { method: 'HEAD' });
  const post = await fetch(`${url}/health`, { method: 'POST' });
  const unknown = await fetch(`${url}/health/other`);
  expect([head.status, await head.text(), post.status, unknown.status]).toEqual([503, '', 405, 404]);
  expect(post.headers.get('allow')).toBe('GET, HEAD');
  for (const { headers } of [head, post, unknown]) expect(headers.get('cache-control')).toBe('no-store');
  expect(await (await fetch(`${url}/healthy`)).text()).toBe('mine');
  expect((await fetch(`${await listen(handler)}/healthy`)).status).toBe(404);
});

it('HLT-15 logs a failing check and answers 503, keeping 500 for when there is no report', async () => {
  const logger = fakeLogger();
  const err = new Error('refused');
  const url = await listen(createHealth({ logger }).liveness('db', () => Promise.reject(err)).handler);
  expect(await get(`${url}/health`)).toEqual([503, { status: 'DOWN', checks: [{ name: 'db', status: 'DOWN' }] }]);
  expect(logger.error).toHaveBeenCalledWith({ err, check: 'db' }, expect.any(String));

  logger.error.mockImplementationOnce(() => {
    throw new Error('The log is broken');
  });
  expect(await get(`${url}/health`)).toEqual([500, expect.not.objectContaining({ checks: expect.anything() })]);
});

it('HLT-17 is down only for false, a DOWN response or a throw of any kind', async () => {
  for (const value of [false, { status: 'down' }, { status: 'DOWN' }, { status: false }]) {
    expect(await entryOf(() => value)).toStrictEqual({ name: 'c', status: 'DOWN' });
  }
  for (const value of [undefined, null, 0, '', [], { status: 200, data: { secret: 'x' } }]) {
    expect(await entryOf(() => value)).toStrictEqual({ name: 'c', status: 'UP' });
  }
  const loop = new Error('loop');
  loop.cause = loop;
  for (const thrown of [loop, 'text', undefined, Object.create(null), Symbol('s')]) {
    const check = () => {
      throw thrown;
    };
    const entry = await entryOf(check, { errorData: 'rootCause' });
    expect(entry).toMatchObject({ status: 'DOWN', data: { rootCause: expect.any(String) } });
  }
});

it.each([
  ['pg://app:s3cret@db/x', 'pg://app:***@db/x'],
  ['pg://app:s3cret@s/s@db/x', 'pg://app:***@db/x'],
  ['redis://:s3cret@cache:6379 failed', 'redis://:***@cache:6379 failed'],
  ['pg://db/x?user=app&password=s3cret&ssl=1', 'pg://db/x?user=app&password=***&ssl=1'],
  ['http://db:5432/x is down', 'http://db:5432/x is down'],
])('HLT-32 reports the error "%s" as "%s"', async (message, masked) => {
  for (const errorData of ['stackTrace', 'rootCause'] as const) {
    const entry = await entryOf(() => Promise.reject(new Error(message, { cause: message })), { errorData });
    expect(entry?.data?.exceptionMessage).toBe(masked);
    expect(entry?.data?.[errorData]).toContain(masked);
    expect(JSON.stringify(entry)).not.toContain('s3cret');
  }
});

it('HLT-32 masks a password after many things that only look like a URL', async () => {
  const error = `${'://a:'.repeat(200_000)} pg://app:s3cret@db/x`;
  const entry = await entryOf(() => ({ status: false, data: { error } }));
  expect(String(entry?.data?.error).slice(-23)).toBe('://a: pg://app:***@db/x');
});

it('HLT-32 masks an error message that a check puts in its own data, and leaves other URLs alone', async () => {
  const data = { error: 'No pg://app:s3cret@db/x', page: 'http://web:80/users/@me' };
  expect((await entryOf(() => ({ status: false, data })))?.data).toEqual({ ...data, error: 'No pg://app:***@db/x' });
});

it('HLT-11 asks for no credentials unless told to, and then runs no check for a stranger', async () => {
  const check = vi.fn(up);
  const auth = {
    authenticate: ({ authorization }: any) => authorization && { name: 'n', groups: [authorization], claims: {} },
    challenge: (status: number) => `Test ${status}`,
  };
  const open = await listen(quiet().liveness('c', up).handler);
  const closed = await listen(
    createHealth({ access: { roles: ['ops'] }, auth, ui: true }).liveness('c', check).handler,
  );
  for (const path of ['', '/live', '/ready', '/started', '/well', '/group', '/group/g']) {
    expect((await fetch(`${open}/health${path}`)).status).toBe(200);
    expect((await fetch(`${closed}/health${path}`)).status).toBe(401);
  }
  for (const path of ['', '/ui', '/ui/data']) {
    const { status, headers } = await fetch(`${closed}/health${path}`, { headers: { authorization: 'guest' } });
    expect([status, headers.get('www-authenticate'), headers.get('cache-control')]).toEqual([
      403,
      'Test 403',
      'no-store',
    ]);
  }
  expect(check).not.toHaveBeenCalled();
  expect((await fetch(`${closed}/health`, { headers: { authorization: 'ops' } })).status).toBe(200);
  expect(() => createHealth({ access: 'authenticated' })).toThrow('nothing authenticates');
  expect(() => createHealth({ auth })).toThrow('Set "access" too');
  expect(() => createHealth({ auth, access: { roles: 'ops' } as any })).toThrow('"access" must be');
  expect(() => createHealth({ auth: Promise.resolve(auth) as any, access: 'authenticated' })).toThrow('await it');
});

it('replaces a function check of the same name and kind only', async () => {
  const checks = quiet().liveness('db', down).readiness('db', down).readiness('db', up);
  expect((await checks.report('readiness')).checks).toEqual([{ name: 'db', status: 'UP' }]);
  expect((await checks.report('liveness')).checks).toEqual([{ name: 'db', status: 'DOWN' }]);
});

it('refuses bad options, checks and kinds', async () => {
  for (const options of [{ timeout: 0 }, { timeout: 2 ** 31 }, { errorData: 'all' }, { timout: 1 }]) {
    expect(() => createHealth(options as any)).toThrow(expect.objectContaining({ code: 'TENON_HEALTH_BAD_OPTION' }));
  }
  expect(() => quiet().liveness('db', true as any)).toThrow('must be a function');
  for (const options of [{ timeout: -1 }, { cacheFor: -1 }, { group: 'g' }, { groups: 'g' }, { kinds: ['ready'] }]) {
    expect(() => quiet().liveness('db', up, options as any)).toThrow(/timeout|cacheFor|group|kinds/);
  }
  expect(() => quiet().liveness(() => true)).toThrow('needs a name');
  await expect(quiet().report('ready' as any)).rejects.toThrow('readiness');
});

it('HLT-12 forbids caching of every endpoint, UP or DOWN', async () => {
  let isUp = true;
  const kinds = ['liveness', 'readiness', 'startup', 'wellness'] as const;
  const url = await listen(
    createHealth({ logger: fakeLogger(), ui: true }).add('a', () => isUp, { kinds, groups: ['g'] }).handler,
  );
  for (const status of [200, 503]) {
    for (const path of ['', '/live', '/ready', '/started', '/well', '/group', '/group/g', '/ui', '/ui/data']) {
      const response = await fetch(`${url}/health${path}`, { method: 'HEAD' });
      const expected = [path, path.startsWith('/ui') ? 200 : status, 'no-store'];
      expect([path, response.status, response.headers.get('cache-control')]).toEqual(expected);
    }
    isUp = false;
  }
});

it('HLT-31 takes times as text too', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const hung = vi.fn(() => new Promise(() => {}));
  const checks = createHealth({ logger: fakeLogger(), timeout: '2s', errorData: 'rootCause' })
    .liveness('a', hung, { cacheFor: '1m' })
    .readiness('b', hung, { timeout: 'PT1S' });
  const report = checks.report();
  await vi.advanceTimersByTimeAsync(2000);
  expect((await report).checks.map(({ data }) => /\d+ ms/.exec(String(data?.rootCause))?.[0])).toEqual([
    '2000 ms',
    '1000 ms',
  ]);
  await checks.report('liveness');
  expect(hung).toHaveBeenCalledTimes(2);
  expect(() => createHealth({ timeout: 'soon' })).toThrow('"timeout" must be milliseconds');
});
