import { currentContext, decorate, withContext } from '@tenon/core';
import { createHealth, type Health, HealthGroup, Liveness, Readiness, Startup, Wellness } from '@tenon/health';
import { expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, gate, get, listen } from './support.js';

const quiet = (options = {}) => createHealth({ logger: fakeLogger(), ...options });
const namesIn = async (checks: Health, selection?: Parameters<Health['report']>[0]) =>
  (await checks.report(selection)).checks.map(({ name }) => name);

function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

class Pool {
  isOpen = true;
  check() {
    return this.isOpen;
  }
}

it('HLT-2 runs a check in each of its kinds, and never one that has no kind and no group', async () => {
  @Liveness()
  @Readiness()
  @Startup()
  class Everywhere extends Pool {}
  const [nowhere, logger] = [vi.fn(), fakeLogger()];
  const checks = createHealth({ checks: [Everywhere, { name: 'listed', check: nowhere }], logger, ui: true });
  checks.add('two', () => true, { kinds: ['liveness', 'startup'] }).add('added', nowhere);
  expect(await namesIn(checks, 'liveness')).toEqual(['Everywhere', 'two']);
  expect(await namesIn(checks, 'readiness')).toEqual(['Everywhere']);
  expect(await namesIn(checks, 'startup')).toEqual(['Everywhere', 'two']);
  const url = await listen(checks.handler);
  for (const path of ['', '/well', '/group', '/ui/data']) {
    expect(await (await fetch(`${url}/health${path}`)).text()).not.toMatch(/listed|added/);
  }
  expect(nowhere).not.toHaveBeenCalled();
  expect(logger.warn.mock.calls.map(([fields]) => fields.check)).toEqual(['listed', 'added']);
});

it('HLT-26 serves one group or all, and keeps checks that have only groups out of /health', async () => {
  @HealthGroup('storage', 'eu/west 1')
  class Disk extends Pool {}
  @Wellness('queue')
  @HealthGroup('brokers')
  class Queue extends Pool {}
  const mail = vi.fn(() => false);
  const checks = quiet({ checks: [Disk, Queue] }).add('mail', mail, { groups: ['brokers', 'outside'] });
  const url = await listen(checks.liveness('ungrouped', () => true).handler);
  const answer = async (path: string) => {
    const [status, report]: any = await get(`${url}/health${path}`);
    return [status, ...(report.checks ?? []).map(({ name }: any) => name)];
  };
  expect(await answer('/group')).toEqual([503, 'Disk', 'queue', 'mail']);
  expect(mail).toHaveBeenCalledOnce();
  expect(await answer('/group/storage')).toEqual([200, 'Disk']);
  expect(await answer('/group/eu%2Fwest%201')).toEqual([200, 'Disk']);
  expect(await answer('/group/brokers/')).toEqual([503, 'queue', 'mail']);
  expect(await answer('')).toEqual([200, 'queue', 'ungrouped']);
  expect(await get(`${url}/health/group/unknown`)).toEqual([200, { status: 'UP', checks: [] }]);
  for (const path of ['/group/a/b', '/group/%ff', '/group/%20']) expect(await answer(path)).toEqual([404]);
  expect((await quiet({ emptyStatus: 'DOWN' }).report({ group: 'unknown' })).status).toBe('DOWN');
});

it('HLT-28 adds, replaces and removes checks by id while it serves', async () => {
  const checks = quiet();
  const url = await listen(checks.handler);
  const statuses = () =>
    Promise.all(['live', 'ready', 'group/db'].map(async (path) => (await fetch(`${url}/health/${path}`)).status));
  const closed = Object.assign(new Pool(), { isOpen: false });
  expect(await statuses()).toEqual([200, 200, 200]);
  checks.readiness(closed, { groups: ['db'] }).liveness(closed);
  expect([await statuses(), await namesIn(checks)]).toEqual([[503, 503, 503], ['Pool']]);
  checks.remove('Pool', 'liveness');
  expect(await statuses()).toEqual([200, 503, 503]);
  checks.readiness(new Pool());
  expect([await statuses(), await namesIn(checks, 'readiness')]).toEqual([[200, 200, 503], ['Pool']]);
  checks.remove('Pool', { group: 'db' }).readiness('spare', closed);
  expect([await statuses(), await namesIn(checks)]).toEqual([
    [200, 503, 200],
    ['Pool', 'spare'],
  ]);

  const unknown = expect.objectContaining({ code: 'TENON_HEALTH_UNKNOWN_CHECK' });
  expect(() => checks.remove('other')).toThrow(unknown);
  expect(() => checks.remove('Pool', 'liveness')).toThrow(unknown);
  expect(await namesIn(checks.remove('Pool').remove('spare'))).toEqual([]);
  expect(() => checks.remove('Pool')).toThrow(unknown);
});

it('HLT-28 replaces and removes a marked class by its class name, not by the name it reports', async () => {
  @Readiness('db')
  @Liveness()
  class Database extends Pool {}
  const checks = quiet({ checks: [Database] }).readiness('Database', () => false);
  expect([await namesIn(checks, 'readiness'), await namesIn(checks, 'liveness')]).toEqual([['Database'], ['db']]);
  expect(() => checks.remove('db')).toThrow('No check');
  expect(await namesIn(checks.remove('Database'))).toEqual([]);
});

it('HLT-29 tells listeners of each change, survives those that fail, and logs every DOWN report', async () => {
  const [logger, pool, heard] = [fakeLogger(), new Pool(), vi.fn()];
  const checks = createHealth({ logger }).readiness(pool);
  const drain = () => heard.mock.calls.splice(0).map(([{ kind, status }]) => `${kind} ${status}`);
  checks.onChange(() => JSON.parse(''));
  checks.onChange(() => Promise.reject(new Error('later')));
  const stop = checks.onChange(heard);
  await checks.report();
  expect([drain(), logger.warn.mock.calls]).toEqual([[], []]);

  pool.isOpen = false;
  const report = await checks.report('readiness');
  expect(report).toEqual({ status: 'DOWN', checks: [{ name: 'Pool', status: 'DOWN' }] });
  expect(drain()).toEqual(['readiness DOWN']);
  await expect.poll(() => logger.error.mock.calls.length).toBe(2);
  await checks.report('readiness');
  await checks.report('liveness');
  expect(drain()).toEqual([]);
  await checks.report();
  expect(drain()).toEqual(['overall DOWN']);
  expect(logger.warn.mock.calls.map(([fields]) => JSON.parse(fields.body))).toEqual([report, report, report]);

  pool.isOpen = true;
  await checks.report();
  expect(drain()).toEqual(['readiness UP', 'overall UP']);
  stop();
  pool.isOpen = false;
  await checks.report();
  expect(drain()).toEqual([]);
});

it('does not let a slow report bring back an older status', async () => {
  const [slow, pool, heard] = [gate(), new Pool(), vi.fn()];
  const checks = quiet()
    .readiness(pool)
    .wellness('slow', () => slow.opened);
  checks.onChange(heard);
  const older = checks.report();
  await checks.report('readiness');
  pool.isOpen = false;
  await checks.report('readiness');
  slow.open();
  await older;
  expect(heard.mock.calls).toEqual([[{ kind: 'readiness', status: 'DOWN' }]]);
});

it('HLT-31 gives a check its own timeout, shorter or longer than that of the report', async () => {
  useFakeTimers();
  const signals: AbortSignal[] = [];
  const hang = ({ signal }: { signal: AbortSignal }) => new Promise(() => signals.push(signal));
  @Liveness({ timeout: 100 })
  class Short {
    check(input: { signal: AbortSignal }) {
      return hang(input);
    }
  }
  const checks = quiet({ checks: [Short], timeout: 200 }).liveness('usual', hang);
  const report = checks.liveness('long', hang, { timeout: 300 }).report();
  const aborted = [];
  for (const ms of [99, 1, 99, 1, 99, 1]) {
    await vi.advanceTimersByTimeAsync(ms);
    aborted.push(signals.filter((signal) => signal.aborted).length);
  }
  expect(aborted).toEqual([0, 1, 1, 2, 2, 3]);
  expect((await report).checks.map(({ status }) => status)).toEqual(['DOWN', 'DOWN', 'DOWN']);
});

it('HLT-31 reuses a result, UP or DOWN, for its time and no longer', async () => {
  useFakeTimers();
  const check = vi.fn().mockReturnValueOnce(true).mockRejectedValueOnce(new Error('lost')).mockReturnValue(true);
  const checks = quiet().readiness('db', check, { cacheFor: 1000 });
  const seen = [];
  for (const ms of [0, 999, 1, 999, 1]) {
    await vi.advanceTimersByTimeAsync(ms);
    seen.push(`${(await checks.report()).status} ${check.mock.calls.length}`);
  }
  expect(seen).toEqual(['UP 1', 'UP 1', 'DOWN 2', 'DOWN 2', 'UP 3']);
});

it('HLT-31 shares one run among concurrent requests, outside the context of each', async () => {
  const slow = gate();
  const check = vi.fn(async () => {
    await slow.opened;
    return { status: true, data: { caller: currentContext().principal?.name ?? 'none' } };
  });
  const checks = quiet().readiness('db', check, { kinds: ['liveness'], groups: ['g'] });
  const principal = { name: 'first', groups: [], claims: {} };
  const reports = [withContext({ principal }, checks.report), checks.report('liveness'), checks.report({ group: 'g' })];
  slow.open();
  for (const { checks } of await Promise.all(reports)) {
    expect(checks[0]?.data).toEqual({ caller: 'none' });
    expect([Object.isFrozen(checks[0]), Object.isFrozen(checks[0]?.data)]).toEqual([true, true]);
  }
  expect(check).toHaveBeenCalledOnce();
  await checks.report();
  expect(check).toHaveBeenCalledTimes(2);
});

it('refuses decorators that disagree, are misspelt or were not called, and a class in place of an instance', () => {
  const marked = (...decorators: any[]) => quiet({ checks: [decorate(class Db extends Pool {}, decorators)] });
  expect(() => marked(Liveness({ timeout: 1 }), Readiness({ timeout: 2 }))).toThrow('differ in "timeout"');
  expect(() => marked(Liveness({ timout: 1 } as any))).toThrow('"timout" is not an option');
  expect(() => marked(Liveness)).toThrow('no argument');
  expect(() => marked(Liveness)).toThrow(expect.objectContaining({ code: 'TENON_BAD_DECORATOR' }));
  expect(() => marked(HealthGroup)).toThrow('Name the groups');
  expect(() => quiet().liveness(Pool as any)).toThrow('Pass an instance');
});
