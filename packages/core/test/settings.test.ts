import { createApp, parse, readSetting, Settings } from '@tenon/core';
import { showsDevPage } from '@tenon/core/support';
import { expect, it } from 'vitest';

it.each([
  [
    'boolean',
    { TRUE: true, ' y ': true, 1: true, Off: false, ' no ': false },
    ['ture', '', '2', 'only', '10', 'none', '20'],
  ],
  ['int', { '+7': 7, ' -3 ': -3, 8080: 8080 }, ['1.5', '1e3', '0x10', '7 apples', '', '9007199254740992']],
  [
    'number',
    { ' 12.25 ': 12.25, '-2e3': -2000, '.25': 0.25, '1e-10': 1e-10 },
    ['0x10', '0b1', '1,5', '1.5x', 'NaN', 'Infinity', '1e999', ''],
  ],
  [
    'duration',
    { 250: 250, '2s': 2000, '1.1h': 3_960_000, ' 5 m ': 300_000, PT90S: 90_000, ' pt1m ': 60_000, P1DT2H: 93_600_000 },
    ['-1', 'P', 'PT', 'P1M', '2w', '1constructor', ''],
  ],
  ['size', { 10: 10, '2KB': 2000, ' 2 k ': 2048, '1.5MiB': 1_572_864, '1gb': 1e9 }, ['1.5', '-1', '3 TBs', '']],
  ['list', { ' a, b ,,c': ['a', 'b', 'c'], '': [] }, []],
] as const)('CORE-42 reads a %s strictly', (type, accepted, refused) => {
  for (const [text, value] of Object.entries(accepted)) expect(parse[type](text), text).toEqual(value);
  for (const text of refused) expect(() => parse[type](text), text).toThrow('The value must be');
});

it('CORE-42 a bad setting is named, and its text is not', () => {
  const settings = createApp({ defaults: { good: 7, bad: 'hunter2' } }).get(Settings);

  expect([readSetting(settings, 'good', parse.int), readSetting(settings, 'unset', parse.int)]).toEqual([7, undefined]);
  expect(() => readSetting(settings, 'bad', parse.int)).toThrow(/bad: The value must be a whole number\.$/);
});

it.each([
  [{}, false],
  [{ 'mp.config.profile': 'dev' }, true],
  [{ 'project.stage': 'test' }, true],
  [{ 'project.stage': 'Production' }, false],
  [{ 'ui.enabled': true, 'project.stage': 'production' }, true],
  [{ 'ui.enabled': false, 'mp.config.profile': 'dev' }, false],
])('CORE-45 with %j, whether a page for developers exists is %s', (defaults, expected) => {
  expect(showsDevPage(createApp({ defaults }).get(Settings), 'ui.enabled')).toBe(expected);
});
