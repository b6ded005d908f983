import { type ConfigType, memorySource, types } from '@tenon/config';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { load, of, source, thrownBy } from './support.js';

const MISSING = { code: 'TENON_CONFIG_MISSING' };
const CONVERSION = { code: 'TENON_CONFIG_CONVERSION' };

async function check(type: ConfigType<unknown>, accepted: Record<string, unknown>, refused: string[] = []) {
  const memory = memorySource();
  const cfg = await load({ sources: [memory] });
  const read = (text: string) => {
    memory.set('k', text);
    return cfg.getOptional('k', type);
  };
  for (const [text, value] of Object.entries(accepted)) expect(read(text), text).toEqual(value);
  for (const text of refused) expect(thrownBy(() => read(text))).toMatchObject(CONVERSION);
}

it('CFG-19 throws for an absent key, unless the lookup is optional', async () => {
  const cfg = await of({});
  expect(thrownBy(() => cfg.get('pool.size'))).toMatchObject({ ...MISSING, key: 'pool.size' });
  expect(() => cfg.get('pool.size')).toThrow(/^pool\.size: .*POOL_SIZE/);
  expect(cfg.getOptional('pool.size')).toBeUndefined();
});

it('CFG-20 treats the empty string as erased', async () => {
  const cfg = await load({ env: { SSL: '', BLANK: ' ' }, sources: [source('low', 1, { ssl: 'true' })] });
  expect([cfg.getOptional('ssl', types.boolean), cfg.get('blank')]).toEqual([undefined, ' ']);
  expect(() => cfg.get('ssl', types.boolean)).toThrow('empty in environment');
});

it('CFG-21 lets a converter erase a key, but not with false or 0', async () => {
  const cfg = await of({ k: '0' });
  expect([cfg.get('k', types.int), cfg.get('k', types.boolean)]).toEqual([0, false]);
  for (const nothing of [null, undefined]) expect(thrownBy(() => cfg.get('k', () => nothing))).toMatchObject(MISSING);
});

it('CFG-22 uses a default only when no source has the key', async () => {
  const cfg = await of({ erased: '', blank: ' ', set: '1' });
  expect([cfg.get('set', types.int, 2), cfg.get('unset', types.int, 0)]).toEqual([1, 0]);
  expect([cfg.get('unset', types.duration, '2s'), cfg.get('unset', types.string, '${set}')]).toEqual([2000, '${set}']);
  for (const key of ['erased', 'blank']) expect(thrownBy(() => cfg.get(key, types.int, 2))).toMatchObject(MISSING);
  expect(thrownBy(() => cfg.get('unset', types.string, ''))).toMatchObject(MISSING);
});

it('CFG-24 reads booleans', async () => {
  const all = (words: string, value: boolean) => Object.fromEntries(words.split(' ').map((word) => [word, value]));
  await check(types.boolean, { ...all('TRUE 1 yes Y on', true), ...all('False 0 no n OFF', false) }, ['ture']);
});

it('CFG-25 reads integers', async () => {
  await check(types.int, { '+7': 7, '-3': -3 }, ['1.5', '1e3', '0x10', '7x', '9007199254740992']);
  await check(types.bigint, { '-9007199254740993': -9007199254740993n, '+1': 1n }, ['1.5', '0x10']);
});

it('CFG-26 reads numbers', () => check(types.number, { '1.5': 1.5, '-2e3': -2000 }, ['1,5', '1.5x', 'NaN']));

it('CFG-27 trims all but strings', async () => {
  await check(types.boolean, { ' on ': true, ' ': undefined });
  await check(types.number, { ' 1 ': 1, ' ': undefined });
  await check(types.url, { ' http://a.test/ ': new URL('http://a.test/'), ' ': undefined }, ['/relative']);
  await check(types.string, { ' a ': ' a ' });
});

it('CFG-28 reads durations as milliseconds', async () => {
  const units = { 5: 5, '5ms': 5, '2s': 2000, '1m': 60_000, '1h': 3_600_000, '1d': 86_400_000 };
  await check(types.duration, { ...units, PT90S: 90_000, P1DT2H: 93_600_000 }, ['2w', 'P1M']);
});

it('CFG-29 reads URLs, instants, characters and one name out of a set', async () => {
  await check(types.url, { 'pg://db/a': new URL('pg://db/a') }, ['db/a', '//db']);
  const noon = new Date(Date.UTC(2028, 1, 29, 12));
  await check(
    types.instant,
    { '2028-02-29T12:00:00Z': noon, '2028-02-29T14:00+02:00': noon, '2028-02-29T12:00:00.000Z': noon },
    [
      '2028-02-29T12:00:00',
      '2028-02-29',
      '2027-02-29T12:00:00Z',
      '2028-13-01T12:00:00Z',
      '2028-02-29T25:00:00Z',
      'noon',
    ],
  );
  await check(types.char, { x: 'x', ' ': ' ', '😀': '😀' }, ['xy', 'x ']);
  await check(types.oneOf('a', 'b'), { b: 'b' }, ['B', 'c', 'b ']);
});

it('CFG-23 explains set, absent, defaulted and erased keys', async () => {
  const cfg = await of({ k: '${a}!', a: '1', erased: '' });
  const origin = { source: 'memory', ordinal: 900, shadows: [] };
  expect(cfg.explain('k', 'unused')).toStrictEqual({ key: 'k', value: '1!', raw: '${a}!', ...origin });
  expect(cfg.explain('no')).toStrictEqual({ key: 'no', ordinal: 0, shadows: [] });
  expect(cfg.explain('no', '${a}')).toStrictEqual({ key: 'no', value: '${a}', ordinal: 0, shadows: [] });
  expect(cfg.explain('erased', 'unused')).toStrictEqual({ key: 'erased', raw: '', ...origin });
});

it('CFG-29 reads a URL with an umlaut in its host, however often it is asked', async () => {
  // Once it is optimised, URL.canParse of Node 20 refuses such a host.
  const hosts = new Set(Array.from({ length: 30_000 }, () => types.url('https://münchen.example')?.host));
  expect([...hosts]).toEqual(['xn--mnchen-3ya.example']);
});

it('CFG-30 throws a conversion error that names the key and keeps the cause', async () => {
  const cfg = await of({ 'pool.size': 'many' });
  const cause = new Error('no good');
  const failing = () => {
    throw cause;
  };
  expect(() => cfg.get('pool.size', types.int, 1)).toThrow(/^pool\.size: The value must be a whole number\./);
  for (const type of [types.int, types.number]) {
    expect(thrownBy(() => cfg.getOptional('pool.size', type))).toMatchObject({ ...CONVERSION, key: 'pool.size' });
  }
  expect(thrownBy(() => cfg.get('pool.size', failing, 'x'))).toMatchObject({ ...CONVERSION, cause });
  expect(thrownBy(() => cfg.getOptional('pool.size', failing)).cause).toBe(cause);
});

it('CFG-31 takes a built-in, a function or a schema as the type', async () => {
  await check(types.int, { 1: 1 });
  await check((text) => JSON.parse(text), { '{"a":1}': { a: 1 } }, ['{']);
  await check(z.int().min(1), { 8: 8 }, ['0', 'x']);
  await check(z.union([z.int(), z.literal('auto')]), { 8: 8, auto: 'auto' }, ['x']);
  await check(z.tuple([z.string(), z.int()]), { '1,2': ['1', 2] }, ['1']);
  await check(z.email(), { 'a@b.test': 'a@b.test' }, ['a']);
  await check(z.coerce.date(), { '2020-01-01': new Date('2020-01-01') });
});

it('CFG-32 reads sizes as bytes', async () => {
  const binary = {
    '1k': 2 ** 10,
    '1M': 2 ** 20,
    '1G': 2 ** 30,
    '1KiB': 2 ** 10,
    '1.5 mib': 1_572_864,
    '1GiB': 2 ** 30,
  };
  await check(types.size, { ...binary, 10: 10, '2KB': 2000, '1 mb': 1e6, '1GB': 1e9 }, ['1.5', '1TBs']);
});

it('CFG-33 splits lists at commas', async () => {
  await check(types.list(types.string), { 'b, a,b': ['b', ' a', 'b'], 'a\\,b,c\\\\,d\\e': ['a,b', 'c\\', 'd\\e'] });
  await check(types.set(types.int), { '2,1,2': new Set([2, 1]) });
  await check(types.list(types.int), { '1, 2': [1, 2] }, ['1,x']);
  await check(types.string, { 'a\\,b,c\\\\': 'a\\,b,c\\\\' });
});

it('CFG-34 drops empty elements', () => check(types.list(types.string), { ',a,,b,': ['a', 'b'], ',,': undefined }));
