import { describe, expect, it } from 'vitest';
import { createApp, Problems, parse, Settings, type StartupError } from '../src/index.js';
import { keyTable, type SettingsSource, settingsTable } from '../src/support.js';

function requireFlag(given: unknown) {
  if (typeof given === 'boolean') return given;
  throw new Error('It must be true or false.');
}

const POOL = settingsTable('pool.', {
  maxSize: { type: parse.int, default: 10, about: 'The most connections.' },
  idleTimeout: { type: parse.duration, key: ['idle', 'idleMillis'], default: '2s', about: 'When one is closed.' },
  lazy: { type: parse.boolean, option: requireFlag, about: 'Whether they open late.' },
  weight: { type: parse.number, key: 'hosts.<host>.weight', option: false, about: 'The share of a host.' },
});

function read(defaults: Record<string, string>, more: Partial<SettingsSource> = {}) {
  const problems = new Problems();
  const values = POOL.read({ settings: createApp({ defaults }).get(Settings), problems, ...more });
  try {
    problems.throwIfAny();
    return { values, faults: [] };
  } catch (error) {
    return { values, faults: (error as StartupError).problems.map(({ where, message }) => `${where}: ${message}`) };
  }
}

describe('a table of settings', () => {
  it('CORE-55 gives the key, else the option, else the default, each through the type', () => {
    expect(read({}).values).toEqual({ maxSize: 10, idleTimeout: 2000, lazy: undefined, weight: undefined });
    const options = { maxSize: 0, idleTimeout: '1m', lazy: true, weight: 3 };
    expect(read({}, { options }).values).toEqual({ maxSize: 0, idleTimeout: 60_000, lazy: true, weight: undefined });
    expect(read({ 'pool.max-size': '4', 'pool.lazy': 'no' }, { options }).values).toMatchObject({
      maxSize: 4,
      lazy: false,
    });
    expect(POOL.get('maxSize', { options, problems: new Problems() })).toBe(0);
  });

  it('CORE-55 takes the first key that is set, by prefix and then by spelling, with its names filled in', () => {
    const prefixes = ['pool.reports.', 'pool.'];
    expect(read({ 'pool.idle': '1', 'pool.idleMillis': '2' }).values.idleTimeout).toBe(1);
    expect(read({ 'pool.idle': '1', 'pool.reports.idleMillis': '2' }, { prefixes }).values.idleTimeout).toBe(2);
    expect(read({ 'pool.hosts.$&.weight': '0.5' }, { names: { host: '$&' } }).values.weight).toBe(0.5);
    expect(POOL.keysOf('weight')).toEqual(['pool.hosts.<host>.weight']);
  });

  it('CORE-55 reports every bad key and option by name, and reads on', () => {
    const options = { maxSize: 3, idleTimeout: 'soon', lazy: 'true' };
    const optionName = (name: string) => `pool.${name}()`;
    expect(read({ 'pool.max-size': 'many', 'pool.idle': '5' }, { options, optionName })).toEqual({
      values: { maxSize: 3, idleTimeout: 5, lazy: undefined, weight: undefined },
      faults: [
        'pool.max-size: The value must be a whole number.',
        'pool.idleTimeout(): The value must be a duration, such as 500, 500ms, 2s or PT2S.',
        'pool.lazy(): It must be true or false.',
      ],
    });
  });

  it('CORE-55 throws the first fault if nothing collects problems', () => {
    const settings = new Map([['pool.max-size', 'many']]);
    const problem = { code: 'TENON_BAD_SETTING', where: 'pool.max-size' };
    expect(() => POOL.read({ settings })).toThrow(
      expect.objectContaining({ problems: [expect.objectContaining(problem)] }),
    );
    expect(() => POOL.read({ options: { lazy: 1 } })).toThrow(new Error('It must be true or false.'));
  });

  it('CORE-55 can leave an option unchecked, but only while a good key hides it', () => {
    const more = { options: { maxSize: 'many' }, skipsHiddenOptions: true };
    expect(read({ 'pool.max-size': '4' }, more)).toMatchObject({ values: { maxSize: 4 }, faults: [] });
    expect(read({}, more).faults).toHaveLength(1);
    expect(read({ 'pool.max-size': 'some' }, more).faults).toHaveLength(2);
  });

  it('CORE-55 reports a key that cannot be read, and names a bad one as the source says', () => {
    const get = (key: string) => {
      if (key === 'pool.idle') throw new Error('It refers to itself.');
      return key === 'pool.idleMillis' ? 'soon' : undefined;
    };
    expect(read({}, { settings: { get }, keyName: (key) => `pool.ini, ${key}` }).faults).toEqual([
      'pool.idle: It refers to itself.',
      'pool.ini, pool.idleMillis: The value must be a duration, such as 500, 500ms, 2s or PT2S.',
    ]);
  });

  it('CORE-55 gives its parts alone: the options, a default, the key that is set, and the values of keys', () => {
    const source = { settings: new Map([['pool.idleMillis', '5']]), options: { maxSize: 3 } };
    expect(POOL.options).toEqual(['maxSize', 'idleTimeout', 'lazy']);
    expect([POOL.defaultOf('idleTimeout'), POOL.defaultOf('lazy')]).toEqual([2000, undefined]);
    expect([POOL.keyOf('idleTimeout', source), POOL.keyOf('maxSize', source)]).toEqual(['pool.idleMillis', undefined]);
    expect(POOL.overrides(source)).toStrictEqual({ idleTimeout: 5 });
  });

  it("CORE-55 converts a key or a default with a type that is given in place of the row's", () => {
    const settings = new Map([['pool.max-size', 'a,b']]);
    expect([POOL.get('maxSize', { settings }, parse.list), POOL.get('maxSize', {}, parse.list)]).toEqual([
      ['a', 'b'],
      ['10'],
    ]);
  });

  it('CORE-55 takes the names in a table of keys as they are written, and no options', () => {
    const table = keyTable('hosts.<host>.', {
      sendTimeoutMs: { type: parse.int, about: 'How long a send may take.' },
      zone: { key: 'place.zone', type: String, default: 'north', about: 'Where the host is.' },
    });
    const source = {
      settings: new Map([['hosts.a.sendTimeoutMs', '5']]),
      names: { host: 'a' },
      options: { zone: 'south' },
    };
    expect(table.read(source)).toEqual({ sendTimeoutMs: 5, zone: 'north' });
    expect([table.options, table.keysOf('zone')]).toEqual([[], ['hosts.<host>.place.zone']]);
  });
});
