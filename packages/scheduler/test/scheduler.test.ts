import {
  ActiveConsole,
  type CallContext,
  Components,
  createApp,
  createMemoryState,
  currentContext,
  decorate,
  HealthChecks,
  Inspectors,
  Meter,
  type MetricDefinition,
  type Module,
  type StartupError,
  withContext,
} from '@tenon/core';
import { createScheduler, type JobOptions, type JobRun, Scheduled, Scheduler, scheduler } from '@tenon/scheduler';
import { describe, expect, it, vi } from 'vitest';
import {
  away,
  DAY,
  fleetOf,
  forever,
  HOUR,
  MINUTE,
  pass,
  range,
  recordingLogger,
  SECOND,
  START,
  sleep,
  untilAbort,
  useFakeClock,
} from './support.js';

useFakeClock();

const run = () => {};
const providing = (declare: Module['declare']): Module => ({ name: 'test', declare });

/** The runs of a job that starts at `from`, as UTC times without their year and seconds. */
async function runsOf(options: JobOptions, from: string, duration: number) {
  vi.setSystemTime(new Date(from));
  const times: string[] = [];
  function note({ scheduledAt }: JobRun) {
    times.push(+scheduledAt === Date.now() ? scheduledAt.toISOString().slice(5, 16) : 'at the wrong moment');
  }
  const jobs = createScheduler({ jobs: [{ ...options, name: 'job', run: note }], sharedState: createMemoryState() });
  await pass(duration);
  await jobs.close();
  return times;
}

async function problemsOf(jobs: unknown[], defaults = {}, options = {}) {
  const app = createApp({ modules: [scheduler({ jobs: jobs as never, ...options })], defaults });
  const { problems } = (await app.start().catch((error) => error)) as StartupError;
  return problems.map(({ where, message }) => `${where}: ${message}`);
}

describe('schedules', () => {
  it('SCH-1 plans the multiples of an interval, whenever a replica started', async () => {
    expect(await runsOf({ every: '15m' }, '2027-01-01T10:07:13Z', 30 * MINUTE)).toEqual(['01-01T10:15', '01-01T10:30']);
    expect(await runsOf({ every: 900_000 }, '2027-01-01T10:14:59Z', 16 * MINUTE)).toEqual([
      '01-01T10:15',
      '01-01T10:30',
    ]);
  });

  it('SCH-1 waits out an interval of more than 25 days', async () => {
    expect(await runsOf({ every: '26d' }, '2026-12-14T00:00:01Z', 45 * DAY)).toEqual(['01-08T00:00']);
  });

  it('SCH-2 reads a pattern in its time zone, and by default in UTC whatever the zone of the machine', async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const day = (options: JobOptions) => runsOf(options, '2027-01-01T00:00:01Z', DAY);
    expect(await day({ cron: '0 9 * * *' })).toEqual(['01-01T09:00']);
    expect(await day({ cron: '0 9 * * FRI', timeZone: 'Asia/Kolkata' })).toEqual(['01-01T03:30']);
    expect(await day({ cron: '0 0/30 7 * * ?' })).toEqual(['01-01T07:00', '01-01T07:30']);
    expect(await day({ cron: '@daily' })).toEqual(['01-02T00:00']);
    vi.unstubAllEnvs();
  });

  // In Berlin, 02:00 becomes 03:00 at 01:00 UTC on 28 March, and 03:00 becomes 02:00 at 01:00 UTC on 31 October.
  it.for<[JobOptions, string, string]>([
    [{ cron: '30 2 * * *' }, '03-28', '01:00'],
    [{ cron: '30 2 * * *' }, '10-31', '00:30'],
    [{ cron: '15,45 2 * * *' }, '03-28', '01:00'],
    [{ cron: '30 2,3 * * *' }, '10-31', '00:30 02:30'],
    [{ cron: '*/30 2 * * *' }, '03-28', ''],
    [{ cron: '*/30 2 * * *' }, '10-31', '00:00 00:30 01:00 01:30'],
    [{ cron: '30 * * * *' }, '03-28', '00:30 01:30 02:30'],
    [{ cron: '30 * * * *' }, '10-31', '00:30 01:30 02:30'],
    [{ cron: '30 23 * * *', timeZone: 'America/Nuuk' }, '03-28', ''],
    [{ every: '1h', timeZone: undefined }, '10-31', '00:00 01:00 02:00'],
  ])('SCH-3 %j on %s runs at "%s" UTC', async ([options, day, expected]) => {
    const from = new Date(Date.parse(`2027-${day}T00:00Z`) - MINUTE).toISOString();
    const times = await runsOf({ timeZone: 'Europe/Berlin', ...options }, from, 3 * HOUR);
    expect(times.map((time) => time.slice(6)).join(' ')).toBe(expected);
  });

  it('SCH-3 does not run a repeated time again on a replica that starts in its second pass', async () => {
    expect(await runsOf({ cron: '30 2 * * *', timeZone: 'Europe/Berlin' }, '2027-10-31T01:10Z', HOUR)).toEqual([]);
  });

  it.for([{ every: '1s' }, { cron: '* * * * * *' }])('SCH-4 runs only the latest of %j after a freeze', async (job) => {
    const fleet = fleetOf(job);
    const replica = await fleet.add('a');
    await pass(2.5 * SECOND);
    replica.freeze();
    await pass(5 * SECOND);
    await replica.thaw();
    await pass(SECOND);
    expect(fleet.times()).toEqual([1, 2, 7, 8]);
    expect(fleet.skips).toEqual([{ time: 3, by: 'a', reason: 'missed' }]);
    expect(replica.logger.of('warn')).toMatchObject([{ fields: { until: '2027-01-01T00:00:07.000Z' } }]);
  });

  it.for([
    { late: 10_000, times: [60, 240, 300], missed: [120] },
    { late: 10_001, times: [60, 300], missed: [120] },
  ])('SCH-4 after a downtime, a replica that starts $late ms past a time runs $times', async (given) => {
    const fleet = fleetOf({ every: '1m' });
    const first = await fleet.add('a');
    await pass(MINUTE);
    await first.stop();
    await pass(3 * MINUTE + given.late);
    await fleet.add('b');
    await fleet.add('c');
    await pass(MINUTE);
    expect(fleet.times()).toEqual(given.times);
    expect(fleet.skipped('missed')).toEqual(given.missed);
  });

  it('SCH-4 does not run a time from before the job was first known', async () => {
    const fleet = fleetOf({ every: '1m' });
    await pass(SECOND);
    await fleet.add('a');
    await fleet.add('b');
    await pass(MINUTE);
    expect(fleet.times()).toEqual([60]);
  });

  it.for([false, true])('SCH-5 follows a clock that leaps a year and returns, if eachReplica is %s', async (each) => {
    const fleet = fleetOf({ every: '1h', eachReplica: each });
    const { machine, status } = await fleet.add('a');
    await pass(1.5 * HOUR);
    machine.ahead = 365 * DAY;
    await pass(MINUTE);
    expect(fleet.times()).toEqual([3600, 365 * 86_400 + 3600]);
    machine.ahead = 0;
    await pass(MINUTE);
    expect(status().nextAt).toBe(START + 2 * HOUR);
    await pass(2 * HOUR);
    expect(fleet.times().slice(2)).toEqual([7200, 10_800]);
  });

  it.for([false, true])('SCH-5 runs nothing again when the clock goes back, if eachReplica is %s', async (each) => {
    const fleet = fleetOf({ every: '1m', eachReplica: each });
    const { machine } = await fleet.add('a');
    await pass(5.5 * MINUTE);
    machine.ahead = -3 * MINUTE;
    await pass(5 * MINUTE);
    expect(fleet.times()).toEqual(range(1, 7).map((minute) => minute * 60));
  });
});

describe('a run', () => {
  it('SCH-19 has a context of its own, also when it is started from a request', async () => {
    const seen: (CallContext & JobRun)[] = [];
    const note = (given: JobRun) => void seen.push({ ...currentContext(), ...given });
    const outer = { requestId: 'outer', headers: { a: 'b' }, limit: { signal: AbortSignal.abort() } };
    const jobs = withContext(outer, () => createScheduler({ jobs: [{ name: 'sweep', every: '1s', run: note }] }));
    await pass(1500);
    await withContext(outer, () => jobs.run('sweep'));
    expect(seen).toMatchObject([
      { name: 'sweep', scheduledAt: new Date(START + 1000), headers: undefined },
      { name: 'sweep', scheduledAt: new Date(START + 1500), headers: undefined },
    ]);
    expect(new Set(['outer', undefined, ...seen.map(({ requestId }) => requestId)]).size).toBe(4);
    for (const { limit, signal } of seen) expect([limit!.signal === signal, signal.aborted]).toEqual([true, false]);
  });

  it('SCH-22 goes on after a throw, a rejection and a thrown nothing', async () => {
    const logger = recordingLogger();
    const error = new RangeError('Out of paper');
    const work = vi
      .fn()
      .mockImplementationOnce(() => {
        throw error;
      })
      .mockRejectedValueOnce(error)
      .mockRejectedValueOnce(undefined);
    const jobs = createScheduler({
      jobs: [{ name: 'print', every: '1s', run: work }],
      sharedState: createMemoryState(),
      logger,
    });
    await pass(4 * SECOND);
    expect(jobs.jobs()[0]!.recent.map(({ outcome, error }) => [outcome, error])).toEqual([
      ['succeeded', undefined],
      ['failed', 'undefined'],
      ['failed', 'RangeError'],
      ['failed', 'RangeError'],
    ]);
    expect(logger.of('error').map(({ fields }) => fields.err)).toEqual([error, error, undefined]);
  });

  it('SCH-23 starts a run by hand under the lease, and uses up no planned time', async () => {
    const fleet = fleetOf({ every: '1s' }, () => sleep(300));
    const [a, b] = [await fleet.add('a'), await fleet.add('b', { job: { every: 'off' } })];
    await pass(500);
    const done = vi.fn();
    void b.run().then(done);
    await pass(299);
    for (const { run } of [a, b]) await expect(run()).rejects.toMatchObject({ code: 'TENON_SCHEDULER_BUSY' });
    expect(done).not.toHaveBeenCalled();
    await pass(201);
    expect(done).toHaveBeenCalled();
    expect(fleet.runs.map(({ time, by }) => time + by)).toEqual(['0.5b', '1a']);
    expect(b.status().recent).toMatchObject([{ isManual: true, outcome: 'succeeded' }]);
  });

  it('SCH-23 passes on the failure of a run by hand, and says why one cannot start', async () => {
    const fleet = fleetOf({ every: 'off' }, () => Promise.reject(new Error('Out of paper')));
    const { run, link, app } = await fleet.add('a');
    await expect(run()).rejects.toThrow('Out of paper');
    await expect(app.get(Scheduler).run('swep')).rejects.toThrow('There is no job "swep". The jobs are: sweep.');
    link.fault = () => Promise.reject(away());
    await expect(run()).rejects.toMatchObject({ code: 'TENON_STATE_UNAVAILABLE' });
    await app.stop();
    await expect(run()).rejects.toMatchObject({ code: 'TENON_SCHEDULER_STOPPED' });
    expect(fleet.runs).toHaveLength(1);
  });

  it('SCH-23 can be asked as soon as the app says that it is running', async () => {
    const work = vi.fn();
    const app = createApp({
      modules: [scheduler({ jobs: [{ name: 'warm', every: '1h', eachReplica: true, run: work }] })],
    });
    app.events.on('app.state', ({ state }) => state === 'running' && app.get(Scheduler).run('warm'));
    await app.start();
    await pass(HOUR);
    expect(work).toHaveBeenCalledTimes(2);
  });

  it('SCH-24 starts no run before the app is running, nor after a start that failed', async () => {
    const work = vi.fn();
    const slow = providing(({ onStart }) => onStart('services', () => sleep(5000).then(() => Promise.reject(away()))));
    const modules = [scheduler({ jobs: [{ name: 'sweep', every: 10, run: work }] }), slow];
    const failure = createApp({ modules, logger: recordingLogger() }).start().catch(String);
    await pass(10 * SECOND);
    expect(await failure).toContain('away');
    expect([work.mock.calls.length, vi.getTimerCount()]).toEqual([0, 0]);
  });

  it('SCH-24 lets a run finish under its lease during a stop, and leaves later times to the others', async () => {
    const fleet = fleetOf({ every: '1s' }, () => fleet.runs.length === 1 && sleep(8500));
    const a = await fleet.add('a', { lease: '2s' });
    const b = await fleet.add('b');
    await pass(1500);
    void a.stop();
    await pass(7999);
    expect(a.app.state).toBe('stopping');
    await pass(1001);
    expect(a.app.state).toBe('stopped');
    expect(a.ended).toMatchObject([{ outcome: 'succeeded' }]);
    expect(fleet.runs.map(({ time, by }) => time + by)).toEqual(['1a', '10b']);
    expect(fleet.skips.filter(({ by }) => by === 'a')).toEqual([]);
    await b.stop();
    expect(vi.getTimerCount()).toBe(0);
  });

  it.for([
    { shutdownTimeout: '10s', times: [1], skipped: [] },
    { shutdownTimeout: 0, times: [], skipped: [1] },
  ])('SCH-24 runs or reports a time that it was claiming at the stop, given $shutdownTimeout', async (given) => {
    const fleet = fleetOf({ every: '1s' });
    const { link, stop } = await fleet.add('a', { shutdownTimeout: given.shutdownTimeout });
    link.fault = (_, perform) => sleep(100).then(perform);
    await pass(1050);
    await Promise.all([stop(), pass(SECOND)]);
    expect([fleet.times(), fleet.skipped('stopped')]).toEqual([given.times, given.skipped]);
    expect(await fleet.state.get('scheduler:1:lease:sweep')).toBeUndefined();
  });

  it('SCH-24 aborts a run after the shutdown timeout, and gives its lease back', async () => {
    const fleet = fleetOf({ every: '1s' }, untilAbort);
    const { stop, app } = await fleet.add('a', { keys: { 'scheduler.shutdown-timeout': '3s' } });
    await pass(SECOND);
    void stop();
    await pass(2999);
    expect(fleet.runs[0]!.signal.aborted).toBe(false);
    await pass(1);
    expect(fleet.runs[0]!.signal.reason.code).toBe('TENON_SCHEDULER_STOPPED');
    expect([app.state, await fleet.state.get('scheduler:1:lease:sweep')]).toEqual(['stopped', undefined]);
  });

  it('SCH-24 leaves a run that ignores its signal, and lets its lease expire', async () => {
    const fleet = fleetOf({ every: '1s' }, forever);
    const { stop, app, logger } = await fleet.add('a');
    await pass(SECOND);
    void stop();
    await pass(11_999);
    expect(app.state).toBe('stopping');
    await pass(1);
    expect([app.state, vi.getTimerCount()]).toEqual(['stopped', 0]);
    expect(logger.of('error')).toMatchObject([{ message: expect.stringContaining('left behind') }]);
    expect(await fleet.state.get('scheduler:1:lease:sweep')).toBeDefined();
  });
});

describe('declaring and configuring', () => {
  it('SCH-25 finds the methods of beans, of listed classes and of instances', async () => {
    const seen: string[] = [];
    class Reports {
      #kind = this.constructor.name;

      @Scheduled({ every: '2s' })
      send({ name }: JobRun) {
        seen.push(`${name} on ${this.#kind}`);
      }
    }
    class Bills extends Reports {}
    class Mail {
      @Scheduled({ name: 'often', every: '1s' })
      @Scheduled({ name: 'seldom', every: '1h' })
      poll({ name }: JobRun) {
        seen.push(name);
      }
    }
    const beans = providing(({ add }) => add(Components, () => [Reports]));
    const logger = recordingLogger();
    const modules = [beans, scheduler({ jobs: [Reports, Bills, new Mail()] })];
    const app = createApp({ modules, logger, defaults: { 'mp.config.profile': 'dev' } });
    await app.start();
    await pass(2 * SECOND);
    expect(seen.sort()).toEqual(['Bills.send on Bills', 'Reports.send on Reports', 'often', 'often']);
    expect(app.get(Scheduler).jobs()).toHaveLength(4);
    expect(logger.of('warn')).toEqual([]);
  });

  it('SCH-25 takes a class without an app, and one that plain JavaScript has decorated', async () => {
    const send = vi.fn();
    class Reports {
      send() {
        send();
      }
    }
    decorate(Reports, [], { send: [Scheduled({ every: '1s' })] });
    createScheduler({ jobs: [Reports] });
    await pass(2 * SECOND);
    expect(send).toHaveBeenCalledTimes(2);
  });

  it('SCH-26 reports all mistakes at once', async () => {
    class Reports {
      @Scheduled({ every: '1s', timezone: 'UTC' } as JobOptions)
      send() {}

      @Scheduled({ every: '1s' })
      *lines() {}

      @Scheduled('5m' as never)
      sum() {}
    }
    const jobs = [
      Reports,
      class Empty {},
      { every: '1s', run },
      { name: 'twice', every: '1s', run },
      { name: 'twice', every: '2s', run },
      { name: 'none', run },
      { name: 'both', every: '1s', cron: '* * * * *', run },
      { name: 'zero', every: 0, run },
      { name: 'hour', cron: '0 25 * * *', run },
      { name: 'date', cron: '2030-01-01T00:00:00', run },
      { name: 'never', cron: '0 0 30 2 *', run },
      { name: 'mars', cron: '0 0 * * *', timeZone: 'Mars/Olympus', run },
      { name: 'zoned', every: '1d', timeZone: 'UTC', run },
      { name: 'flag', every: '1s', eachReplica: 'false', run },
      { name: 'idle', every: '1s' },
    ];
    const expected = [
      /^lease: .*from 100ms/,
      /^Reports.send: "timezone" is not an option/,
      /^Reports.lines: .*generator/,
      /^Reports.sum: @Scheduled takes options/,
      /^jobs\[1]: A job is an object/,
      /^jobs\[2]: A job needs a name/,
      /^twice: Two jobs/,
      /^none: .*either "every" or "cron"/,
      /^both: .*either "every" or "cron"/,
      /^zoned: "timeZone" has no effect/,
      /^flag: "eachReplica" must be true or false/,
      /^idle: .*function as "run"/,
      /^zero: "every" must be a duration/,
      /^hour: .*hour: 25/,
      /^date: "cron" must be a pattern/,
      /^never: .*matches no date/,
      /^mars: .*IANA/,
    ];
    expect(await problemsOf(jobs, {}, { lease: 5 })).toEqual(expected.map((it) => expect.stringMatching(it)));
    expect(() => createScheduler({ jobs: jobs as never })).toThrow('16 problems');
    expect(vi.getTimerCount()).toBe(0);
  });

  it('SCH-26 refuses unknown options, and the decorator where it would never be found', () => {
    expect(() => scheduler({ job: [] } as never)).toThrow('"job" is not an option');
    expect(() => scheduler({ jobs: {} as never })).toThrow('must be a list');
    expect(() => createScheduler({ sharedState: Promise.resolve() as never })).toThrow('must be a SharedState');
    const decorator = Scheduled({ every: '1s' }) as (...args: unknown[]) => void;
    for (const args of [
      [class {}, { kind: 'class' }],
      [class {}],
      [run, { kind: 'method', name: 'a', static: true }],
      [run, { kind: 'method', name: '#a', private: true }],
      [class {}, 'a', { value: run }],
    ]) {
      expect(() => decorator(...args)).toThrow('neither static nor #private');
    }
  });

  it('SCH-12 warns once outside dev that the state is in memory, unless no job needs it', async () => {
    async function warnings(eachReplica: boolean) {
      const logger = recordingLogger();
      const jobs = ['a', 'b'].map((name) => ({ name, every: '1h', eachReplica, run }));
      await createApp({ modules: [scheduler({ jobs })], logger }).start();
      return logger.of('warn').map(({ message }) => message);
    }
    expect(await warnings(false)).toEqual([expect.stringContaining('for one replica only')]);
    expect(await warnings(true)).toEqual([]);
  });

  it('SCH-27 takes a schedule from keys, and follows them live', async () => {
    const [every, cron, zone] = ['every', 'cron', 'time-zone'].map(
      (name) => `scheduler.jobs.sweep.${name}`,
    ) as string[];
    const fleet = fleetOf({ cron: '* * * * * *' }, () => sleep(500));
    const { configure, status, ended } = await fleet.add('a', { keys: { [every!]: '2s' } });
    await pass(4100);
    configure({ [every!]: 'OFF' });
    expect(status()).toMatchObject({ schedule: 'off', nextAt: undefined, running: 1 });
    await pass(5 * SECOND);
    configure({ [every!]: undefined });
    await pass(2 * SECOND);
    configure({ 'scheduler.enabled': 'false' });
    await pass(3 * SECOND);
    configure({ 'scheduler.enabled': undefined, [cron!]: '0 9 * * *', [zone!]: 'Asia/Tokyo' });
    expect(status()).toMatchObject({ schedule: '0 9 * * * in Asia/Tokyo', nextAt: START + DAY });
    expect(fleet.times()).toEqual([2, 4, 10, 11]);
    expect(ended.map(({ outcome }) => outcome)).toEqual(Array(4).fill('succeeded'));
  });

  it('SCH-27 does not take the times of a job that was off for missed', async () => {
    const fleet = fleetOf({ every: '1s' });
    const { configure } = await fleet.add('a');
    await pass(1500);
    configure({ 'scheduler.jobs.sweep.cron': 'off' });
    await pass(3 * SECOND);
    configure({ 'scheduler.jobs.sweep.cron': undefined });
    await pass(SECOND);
    expect([fleet.times(), fleet.skips]).toEqual([[1, 5], []]);
  });

  it('SCH-27 stops the start for a bad value, and later keeps the schedule and warns once', async () => {
    const jobs = ['a', 'b'].map((name) => ({ name, every: '1s', run }));
    const keys = {
      'scheduler.jobs.a.every': 'soon',
      'scheduler.jobs.b.every': '1s',
      'scheduler.jobs.b.cron': '@daily',
    };
    expect(await problemsOf(jobs, keys)).toEqual([
      expect.stringMatching(/^scheduler.jobs.a.every: "every" must be/),
      expect.stringMatching(/^scheduler.jobs.b.every: "scheduler.jobs.b.cron" is set too/),
    ]);

    const { configure, status, logger } = await fleetOf({ every: '1s' }).add('a');
    configure({ 'scheduler.jobs.sweep.every': '2s' });
    configure({ 'scheduler.jobs.sweep.every': 'soon' });
    configure({ 'scheduler.enabled': 'false' });
    configure({ 'scheduler.enabled': 'true' });
    expect(status().schedule).toBe('every 2s');
    expect(logger.of('warn')).toMatchObject([{ fields: { key: 'scheduler.jobs.sweep.every' } }]);
  });

  it('SCH-28 reports a key that no job reads', async () => {
    const keys = { 'scheduler.jobs.swep.every': 'off', 'scheduler.jobs.sweep.timezone': 'UTC' };
    expect(await problemsOf([{ name: 'sweep', every: '1s', run }], keys)).toEqual([
      'scheduler.jobs.swep.every: This key belongs to no job. The jobs are: sweep.',
      'scheduler.jobs.sweep.timezone: A job has no such key. Its keys end in every, cron and time-zone.',
    ]);

    const { configure, logger } = await fleetOf({ every: '1s' }).add('a');
    configure({ 'scheduler.jobs.swep.every': 'off' });
    configure({ other: 'value' });
    expect(logger.of('warn')).toMatchObject([{ fields: { key: 'scheduler.jobs.swep.every' } }]);
  });

  it('SCH-28 warns of a key that lacks "jobs", and of a time zone for an interval', async () => {
    const keys = { 'scheduler.sweep.every': 'off', 'scheduler.jobs.sweep.time-zone': 'UTC' };
    const { logger } = await fleetOf({ every: '1s' }).add('a', { keys });
    expect(logger.of('warn').map(({ message }) => message)).toEqual([
      '"scheduler.sweep.every" has no effect. Write "scheduler.jobs.sweep.every".',
      '"scheduler.jobs.sweep.time-zone" has no effect. The job has no "cron".',
    ]);
  });
});

describe('what it reports', () => {
  it('SCH-29 counts and remembers runs and skips, and logs skips once a minute', async () => {
    const values = new Map<string, () => number>();
    const idOf = ({ scope, name, tags, unit }: MetricDefinition) =>
      [scope, name, ...Object.values(tags!), unit].join(' ').trim();
    const adder = (definition: MetricDefinition) => {
      let sum = 0;
      values.set(idOf(definition), () => sum);
      const add = (amount = 1) => {
        sum += amount;
      };
      return { inc: add, record: add };
    };
    const meter: Meter = {
      enabled: true,
      counter: adder,
      histogram: adder,
      gauge: (it, read) => values.set(idOf(it), read),
    };
    const work = vi
      .fn<() => unknown>(forever)
      .mockImplementationOnce(() => sleep(250))
      .mockRejectedValueOnce(new Error('Out of paper'));
    const fleet = fleetOf({ every: '1s' }, work);
    const modules = [providing(({ provide }) => provide(Meter, () => meter))];
    const { status, logger, ended } = await fleet.add('a', { modules });
    await pass(70 * SECOND);

    expect(Object.fromEntries([...values].flatMap(([id, read]) => (read() ? [[id, read()]] : [])))).toEqual({
      'vendor scheduler.runs.total sweep succeeded': 1,
      'vendor scheduler.runs.total sweep failed': 1,
      'vendor scheduler.skips.total sweep overlap': 67,
      'vendor scheduler.run.duration sweep seconds': 0.25,
      'vendor scheduler.running sweep': 1,
      'vendor scheduler.last.success sweep seconds': START / 1000 + 1.25,
    });
    expect(ended).toEqual([
      { job: 'sweep', scheduledAt: START + 1000, outcome: 'succeeded', durationMs: 250 },
      { job: 'sweep', scheduledAt: START + 2000, outcome: 'failed', durationMs: 0, error: new Error('Out of paper') },
    ]);
    expect(fleet.skipped('overlap')).toEqual(range(4, 70));
    expect(status().recent.map(({ scheduledAt }) => (scheduledAt - START) / 1000)).toEqual([
      ...range(52, 70).reverse(),
      3,
    ]);
    expect(logger.of('warn').map(({ fields }) => fields.scheduled_at.slice(14, 19))).toEqual(['00:04', '01:04']);
  });

  it('SCH-30 is unwell while the state is away or a run ignores its abort, but not for a failure', async () => {
    let work: () => unknown = () => Promise.reject(new Error('Out of paper'));
    const { app, link } = await fleetOf({ every: '2m' }, () => work()).add('a');
    const [{ kinds, check }] = app.all(HealthChecks) as [any];
    expect(kinds).toEqual(['wellness']);
    await pass(2 * MINUTE);
    expect(check().status).toBe('UP');

    link.fault = () => Promise.reject(away());
    await pass(3 * MINUTE - 1);
    expect(check()).toEqual({ status: 'DOWN', data: { sweep: 'The shared state is unavailable' } });
    await pass(1);
    expect(check().status).toBe('UP');

    link.fault = undefined;
    work = () => sleep(30 * SECOND);
    await pass(MINUTE);
    link.fault = () => Promise.reject(away());
    await pass(29 * SECOND);
    expect(check()).toEqual({ status: 'DOWN', data: { sweep: 'A run goes on although it was aborted' } });
    await pass(SECOND);
    expect(check().status).toBe('UP');
  });

  it('SCH-31 shows its jobs, and starts one only for a console', async () => {
    const fleet = fleetOf({ every: '1m' }, forever);
    expect((await fleet.add('a')).app.all(Inspectors)).toMatchObject([{ name: 'jobs', actions: undefined }]);

    const modules = [providing(({ provide }) => provide(ActiveConsole, () => ({ path: '/console' })))];
    const [inspector] = (await fleet.add('b', { modules })).app.all(Inspectors);
    const start = inspector!.actions!.run!;
    await expect(start({ name: {} })).rejects.toMatchObject({ code: 'TENON_SCHEDULER_UNKNOWN_JOB' });
    expect(await start({ name: 'sweep' })).toEqual({ started: 'sweep' });
    await expect(start({ name: 'sweep' })).rejects.toMatchObject({ code: 'TENON_SCHEDULER_BUSY' });
    expect(inspector!.inspect()).toMatchObject({
      jobs: [{ name: 'sweep', schedule: 'every 1m', nextAt: START + MINUTE, recent: [{ outcome: 'running' }] }],
    });
  });
});

it('SCH-32 is closed by await using', async () => {
  const jobs = createScheduler({ jobs: [{ name: 'sweep', every: 'off', run() {} }] });
  {
    await using open = jobs;
    await open.run('sweep');
  }
  await expect(jobs.run('sweep')).rejects.toMatchObject({ code: 'TENON_SCHEDULER_STOPPED' });
});
