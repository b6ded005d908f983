import {
  Authenticator,
  createApp,
  currentContext,
  Instantiator,
  Logger,
  Meter,
  type Module,
  parse,
  point,
  readSetting,
  Settings,
  SpanFactory,
  StartupError,
  token,
  withContext,
} from '@tenon/core';
import { construct } from '@tenon/core/support';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { fakeLogger, moduleOf, started } from './support.js';

describe('tokens and points', () => {
  it('CORE-2 two apps made from one module share nothing', async () => {
    const Box = token<object>('Box');
    const Items = point<object>('Items');
    const shared = moduleOf('m', (setup) => {
      setup.provide(Box, () => ({}));
      setup.add(Items, () => [{}]);
    });
    const one = await started({ modules: [shared], defaults: { key: 1 } });
    const two = await started({ modules: [shared] });
    const heard = vi.fn();
    two.events.onAny(heard);

    expect(one.get(Box)).not.toBe(two.get(Box));
    expect(one.all(Items)[0]).not.toBe(two.all(Items)[0]);
    expect([one.get(Settings).get('key'), two.get(Settings).get('key')]).toEqual(['1', undefined]);
    await one.stop();
    expect(heard).not.toHaveBeenCalled();
  });

  it('CORE-3 a token provides itself once, on first use', () => {
    const create = vi.fn(() => ({}));
    const [first, twin] = [token('Same', { create }), token('Same', { create })];
    const Ring: any = token('Ring', { create: (app) => app.get(Link) });
    const Link = token('Link', { create: (app) => app.get(Ring) });
    const app = createApp();

    expect([app.has(first), app.has(token('Orphan'))]).toEqual([true, false]);
    expect(create).not.toHaveBeenCalled();
    expect(app.get(first)).toBe(app.get(first));
    expect(app.get(first)).not.toBe(app.get(twin));
    expect(app.get(first)).not.toBe(createApp().get(first));
    expect(() => app.get(token('Orphan'))).toThrow('No module provides Orphan');
    expect(() => app.get(Ring)).toThrow('Ring -> Link -> Ring');
  });

  it('CORE-4 one provider beats the default, and two are a problem', async () => {
    const Port = token('Port', { create: () => 'default' });
    const provider = (name: string) => moduleOf(name, (setup) => setup.provide(Port, () => name));

    expect((await started({ modules: [provider('a')] })).get(Port)).toBe('a');
    await expect(started({ modules: [provider('a'), provider('b')] })).rejects.toThrow('a and b both provide Port');
  });

  it('CORE-5 what a token made is closed once, after the services', async () => {
    const log: string[] = [];
    const closable = (name: string) => token(name, { create: () => name, close: (value) => log.push(value) });
    const [late, provided, unused, lastMinute] = ['late', 'provided', 'unused', 'last minute'].map(closable);
    const service = moduleOf('service', (setup) => {
      setup.provide(provided!, () => 'provided');
      setup.onStart('services', () => setup.onStop(() => log.push(`service used ${setup.app.get(lastMinute!)}`)));
    });
    const app = await started({ modules: [service] });
    app.get(late!);
    app.get(provided!);

    await app.stop();
    await app.stop();

    expect(log).toEqual(['service used last minute', 'last minute', 'late']);
    expect(() => app.get(unused!)).toThrow(expect.objectContaining({ code: 'TENON_APP_STOPPED' }));
  });

  it('CORE-6 a point lists all additions by module name', async () => {
    const Items = point<string>('Items');
    const adding = (name: string) => moduleOf(name, (setup) => setup.add(Items, () => [`${name}1`, `${name}2`]));
    const app = await started({ modules: [adding('b'), adding('a')] });

    expect(app.all(Items)).toEqual(['a1', 'a2', 'b1', 'b2']);
    expect(app.all(point('Empty'))).toEqual([]);
  });
});

describe('default ports', () => {
  it('CORE-7 settings, meter, span factory and authenticator work without modules', () => {
    const app = createApp({ defaults: { port: 0, on: false, empty: '', 'mp.config.profile': 'dev, eu' } });
    const settings = app.get(Settings);
    const meter = app.get(Meter);

    expect(['port', 'on', 'empty', 'PATH', 'constructor'].map(settings.get)).toEqual([
      '0',
      'false',
      undefined,
      undefined,
      undefined,
    ]);
    expect([...settings.keys()]).toContain('port');
    expect(settings.profiles).toEqual(['dev', 'eu']);
    expect(meter.enabled).toBe(false);
    const spans = app.get(SpanFactory);
    const span = spans.start({ name: 'a', kind: 'client', parent: spans.extract({}) });
    expect([spans.enabled, span.within(() => 7), span.headers(), span.end()]).toEqual([false, 7, {}, undefined]);
    expect(spans.within(spans.current(), () => 7)).toBe(7);
    expect(() => settings.onChange(() => {})()).not.toThrow();
    expect(() => {
      meter.counter({ name: 'a' }).inc();
      meter.histogram({ name: 'b' }).record(1);
      meter.gauge({ name: 'c' }, () => 1);
    }).not.toThrow();
    expect(app.get(Authenticator)).toBeUndefined();
  });

  it('CORE-8 the instantiator makes plain classes and refuses those with dependencies', () => {
    class Plain {}
    class Needy {
      constructor(readonly plain: Plain) {}
    }
    class Listed {
      static inject = [Plain];
      readonly plain?: Plain;
    }
    const check = () => {
      throw new Error('key missing');
    };
    const { require } = createApp().get(Instantiator);

    class NoneListed {
      static inject = [];
      readonly plain?: Plain;
    }

    expect(require(Plain, 'a')()).toBeInstanceOf(Plain);
    expect(require(NoneListed, 'a')()).toBeInstanceOf(NoneListed);
    expect(construct(Plain, 'a')).toBeInstanceOf(Plain);
    expect(require(Plain, 'a')()).toBe(require(Plain, 'b')());
    expect(require(Plain, 'a')()).not.toBe(createApp().get(Instantiator).require(Plain, 'a')());
    expect(require(token('Seven', { create: () => 7 }), 'a')()).toBe(7);
    expect(() => require(token('Bad', { create: () => 7, check }), 'a')).toThrow('key missing');
    expect(() => require(Needy, 'books')).toThrow(/books needs Needy.*injection\(/);
    expect(() => require(class Heir extends Listed {}, 'books')).toThrow('books needs Heir');
  });

  it('CORE-9 loggers get trace ids, and the default one writes warnings and errors', () => {
    const written: unknown[] = [];
    const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => written.push(text) > 0);
    onTestFinished(() => spy.mockRestore());
    const logger = fakeLogger();

    for (const log of [createApp().get(Logger), createApp({ logger }).get(Logger)]) {
      log.debug('d');
      log.info('i');
      log.warn('one\nERROR two');
      withContext({ span: { traceId: 't', spanId: 's', traceFlags: 1 } }, () => log.error({ n: 1 }, 'e'));
    }

    expect(written).toEqual(['WARN one\n  ERROR two\n', "ERROR e { n: 1, trace_id: 't', span_id: 's' }\n"]);
    expect(logger.debug).toHaveBeenCalledWith({}, 'd');
    expect(logger.info).toHaveBeenCalledWith({}, 'i');
    expect(logger.warn).toHaveBeenCalledOnce();
    expect(logger.error).toHaveBeenCalledWith({ n: 1, trace_id: 't', span_id: 's' }, 'e');
  });
});

describe('start and stop', () => {
  const stages = ['config', 'plan', 'check', 'listeners', 'connections', 'services'] as const;
  const tick = () => new Promise((resolve) => setImmediate(resolve));
  const failing = (name: string, stage: (typeof stages)[number], error: unknown) =>
    moduleOf(name, (setup) => setup.onStart(stage, () => Promise.reject(error)));

  function recording(name: string, log: string[]): Module {
    return moduleOf(name, (setup) => {
      log.push(`${name} declare`);
      for (const stage of stages.toReversed()) {
        setup.onStart(stage, async () => {
          await tick();
          log.push(`${name} ${stage}`);
          setup.onStop(() => tick().then(() => log.push(`${name} undo ${stage}`)));
        });
      }
      setup.onDrain(() => log.push(`${name} drain`));
    });
  }

  it.each([['ab'], ['ba']])('CORE-10 modules listed as %s declare, then start by stage', async (order) => {
    const log: string[] = [];
    await started({ modules: [...order].map((name) => recording(name, log)) });
    expect(log).toEqual(['declare', ...stages].flatMap((step) => [`a ${step}`, `b ${step}`]));
  });

  it('CORE-11 misuse is named', async () => {
    const problemOf = (...modules: Module[]) => started({ modules }).catch((error) => error.problems[0].code);
    const quiet = moduleOf('m', () => {});

    expect(() => createApp({ modules: [quiet] }).get(Settings)).toThrow('Settings was asked for before');
    expect(await problemOf(moduleOf('m', ({ app }) => app.all(point('P'))))).toBe('TENON_TOO_EARLY');
    expect(await problemOf(moduleOf('m', (s) => s.onStart('plan', () => s.add(point('P'), () => []))))).toBe(
      'TENON_TOO_LATE',
    );
    expect(await problemOf(moduleOf('m', (s) => s.onStart('ready' as any, () => {})))).toBe('TENON_UNKNOWN_STAGE');
    expect(await problemOf(quiet, quiet)).toBe('TENON_MODULE_TWICE');
    expect(() => createApp({ modules: [(() => quiet) as any] })).toThrow('write health(), not health');
  });

  it('CORE-12 all problems of planning and checking come together, each once', async () => {
    const log: string[] = [];
    const Broken = token('Broken', { create: (app) => readSetting(app.get(Settings), 'pool.size', parse.int) });
    const user = (name: string) => moduleOf(name, (setup) => setup.onStart('plan', () => setup.app.get(Broken)));
    const modules = [user('a'), user('b'), failing('c', 'plan', new Error('Clash.')), failing('d', 'check', 'Odd.')];

    const error = await started({
      name: 'shop',
      defaults: { 'pool.size': 'many' },
      modules: [...modules, recording('z', log)],
    }).catch((thrown) => thrown);

    expect(error).toBeInstanceOf(StartupError);
    expect(error.message).toBe(
      'Cannot start shop (3 problems):\n  1. pool.size: The value must be a whole number.\n  2. c: Clash.\n  3. d: Odd.',
    );
    expect(error.problems.map(({ code, where }: any) => [code, where])).toEqual([
      ['TENON_BAD_SETTING', 'pool.size'],
      ['TENON_START_FAILED', 'c'],
      ['TENON_START_FAILED', 'd'],
    ]);
    expect(log).not.toContain('z listeners');
  });

  it.each(['config', 'listeners', 'connections', 'services'] as const)(
    'CORE-13 a failure in %s undoes the start',
    async (stage) => {
      const log: string[] = [];
      const cause = new Error('refused');
      const app = createApp({ modules: [recording('a', log), failing('b', stage, cause), recording('c', log)] });

      await expect(app.start()).rejects.toMatchObject({ code: 'TENON_STARTUP', cause });

      const done = log.slice(2, log.indexOf('a drain'));
      expect(done.at(-1)).toBe(`a ${stage}`);
      expect(log.slice(log.indexOf('c drain') + 1)).toEqual(
        done.toReversed().map((step) => step.replace(' ', ' undo ')),
      );
      expect(app.state).toBe('stopped');
    },
  );

  it('CORE-12 a failed check hides no other, and the first cause is kept', async () => {
    const cause = new Error('Clash.');
    const uncaused = new StartupError([{ code: 'X', where: 'a', message: 'Odd.' }]);
    const modules = [failing('a', 'check', uncaused), failing('b', 'check', cause)];

    await expect(started({ modules })).rejects.toMatchObject({ problems: [{ where: 'a' }, { where: 'b' }], cause });
  });

  it('CORE-13 a failure to undo is logged, and does not hide why the start failed', async () => {
    const [logger, cause, err] = [fakeLogger(), new Error('refused'), new Error('stuck')];
    const stuck = moduleOf('a', (setup) => setup.onStop(() => Promise.reject(err)));

    await expect(started({ logger, modules: [stuck, failing('b', 'services', cause)] })).rejects.toMatchObject({
      cause,
    });
    expect(logger.error.mock.calls).toEqual([[{ err }, expect.any(String)]]);
  });

  it('CORE-15 an app that was never started stops without starting a module', async () => {
    const declare = vi.fn();
    const app = createApp({ modules: [moduleOf('m', declare)] });

    await app.stop();

    expect([app.state, declare.mock.calls]).toEqual(['stopped', []]);
  });

  it('CORE-14 states are announced, and a second start repeats nothing', async () => {
    const start = vi.fn();
    const app = createApp({ modules: [moduleOf('m', (setup) => setup.onStart('services', start))] });
    const states = [app.state];
    app.events.on('app.state', ({ state }) => states.push(state));
    const broken = createApp({ modules: [failing('m', 'plan', 'no')] });

    await Promise.all([app.start(), app.start()]);
    await app.stop();

    expect(states).toEqual(['new', 'starting', 'running', 'stopping', 'stopped']);
    expect(start).toHaveBeenCalledOnce();
    expect(await broken.start().catch((error) => error)).toBe(await broken.start().catch((error) => error));
  });

  it('CORE-15 stop drains together, then closes in reverse, past any failure', async () => {
    const log: string[] = [];
    let release!: () => void;
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const waiting = moduleOf('b', (setup) => setup.onDrain(() => released.then(() => log.push(setup.app.state))));
    const releasing = moduleOf('c', (setup) => {
      setup.onDrain(release);
      setup.onStart('services', () => setup.onStop(() => Promise.reject(new Error('stuck'))));
    });
    const app = createApp({ modules: [recording('a', log), waiting, releasing] });
    await app.start();
    log.length = 0;

    await expect(app.stop()).rejects.toMatchObject({
      code: 'TENON_STOP_FAILED',
      message: expect.stringContaining('stuck'),
      cause: { errors: [{ message: 'stuck' }] },
    });
    await expect(app.stop()).rejects.toThrow('stuck');

    expect(log).toEqual(['a drain', 'stopping', ...stages.toReversed().map((stage) => `a undo ${stage}`)]);
  });

  it('CORE-16 a stop during the start ends it after the running stage', async () => {
    const log: string[] = [];
    let stopped!: Promise<void>;
    const stopper = moduleOf('a', (setup) =>
      setup.onStart('listeners', () => {
        stopped = setup.app.stop();
      }),
    );
    const app = createApp({ modules: [stopper, recording('b', log)] });
    const unused = createApp();
    await unused.stop();

    await expect(app.start()).rejects.toMatchObject({ code: 'TENON_APP_STOPPED' });
    await stopped;

    expect(log.slice(4, 7)).toEqual(['b listeners', 'b drain', 'b undo listeners']);
    expect(log.at(-1)).toBe('b undo config');
    await expect(unused.start()).rejects.toMatchObject({ code: 'TENON_APP_STOPPED' });
  });
});

it('CORE-9 no carriage return starts an entry, and an error may be logged by itself', () => {
  const spy = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => spy.mockRestore());
  const [logger, err] = [fakeLogger(), new Error('refused')];

  createApp().get(Logger).warn('one\rERROR two\r\nERROR three');
  createApp({ logger }).get(Logger).error(err);

  expect(spy.mock.calls).toEqual([['WARN one\n  ERROR two\n  ERROR three\n']]);
  expect(logger.error.mock.calls).toEqual([[{ err }, undefined]]);
});

it('CORE-19 events reach every listener, whatever the others do', async () => {
  const logger = fakeLogger();
  const { events } = createApp({ logger });
  const heard: unknown[] = [];
  events.on('app.state', () => {
    throw new Error('thrown');
  });
  events.on('app.state', () => Promise.reject(new Error('rejected')));
  events.on('app.state', (event) => heard.push([event, currentContext().headers]));
  events.on('other' as any, () => heard.push('other'));
  events.on('app.state', () => heard.push('removed'))();
  events.onAny((name) => heard.push(name));

  withContext({ headers: { host: 'here' } }, () => events.emit('app.state', { state: 'new' }));

  expect(heard).toEqual([[{ state: 'new' }, { host: 'here' }], 'app.state']);
  expect(logger.debug).toHaveBeenCalledWith({ state: 'new' }, 'app.state');
  await expect.poll(() => logger.error.mock.calls.map(([{ err }]) => err.message)).toEqual(['thrown', 'rejected']);
});
