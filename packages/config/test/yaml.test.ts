import { types } from '@tenon/config';
import { expect, it, onTestFinished, vi } from 'vitest';
import { FILE, load, YAML } from './support.js';

async function valuesOf(...lines: string[]) {
  const cfg = await load({ files: { [YAML]: lines.join('\n') } });
  return Object.fromEntries(cfg.keys().map((key) => [key, cfg.getOptional(key) ?? '']));
}

it.each(['yaml', 'yml'])('CFG-59 reads .%s at ordinal 110, with profiles', async (ending) => {
  const files = {
    [FILE]: 'a=properties',
    [`microprofile-config.${ending}`]: 'a: base\nb: base\nc: base\n"%dev":\n  b: dev\n  c: dev\n"%prod":\n  a: prod',
    [`microprofile-config-dev.${ending}`]: 'c: file\nmp:\n  config:\n    profile: prod',
    [`microprofile-config-prod.${ending}`]: '[',
  };
  const cfg = await load({ files, profile: 'dev' });
  expect([...'abc', 'mp.config.profile'].map((key) => cfg.getOptional(key))).toEqual([
    'base',
    'dev',
    'file',
    undefined,
  ]);
  expect(cfg.explain('a').ordinal).toBe(110);
});

it('CFG-59 flattens maps, quotes keys with dots, and keeps the written text', async () => {
  const scalars = {
    version: '1.10',
    octal: '0o17',
    zip: '01234',
    big: '12345678901234567890',
    day: '2030-01-02',
    flag: 'True',
  };
  const lines = Object.entries(scalars).map(([key, text]) => `${key}: ${text}`);
  expect(
    await valuesOf(
      ...lines,
      'a:',
      '  b: {c: x}',
      '  d.e: "y\\t"',
      '  f: ~',
      '  g:',
      '  h: "null"',
      '  1.0: |',
      '    p',
      '    q',
    ),
  ).toEqual({
    ...scalars,
    'a.b.c': 'x',
    'a."d.e"': 'y\t',
    'a.h': 'null',
    'a."1.0"': 'p\nq\n',
  });
  const cfg = await load({ files: { [YAML]: 'pool.size: 5\n"%dev.port": 1' }, profile: 'dev' });
  expect([cfg.get('pool.size'), cfg.get('"pool.size"'), cfg.get('port')]).toEqual(['5', '5', '1']);
  expect(await valuesOf('# nothing')).toEqual({});
});

it('CFG-59 lets later documents override earlier ones', async () => {
  const values = await valuesOf('a: {b: 1, c: 1, d: 1}', 'l: [1, 2]', '---', 'a: {b: 2, d: null}', 'l: [3]', '---');
  expect(values).toEqual({ 'a.b': '2', 'a.c': '1', 'a.d': '1', l: '3', 'l[0]': '3' });
});

it('CFG-60 gives a sequence indexed keys, and one of scalars the joined key too', async () => {
  const text = "l: ['a,b', 'c\\d', 1]\no:\n  - x: 1\n  - [2]\nnone: []";
  expect(await valuesOf(text)).toEqual({
    'l[0]': 'a,b',
    'l[1]': 'c\\d',
    'l[2]': '1',
    l: 'a\\,b,c\\\\d,1',
    'o[0].x': '1',
    'o[1][0]': '2',
    'o[1]': '2',
    none: '',
  });
  const cfg = await load({ files: { [YAML]: text }, argv: ['-Dcopy=${l}'] });
  for (const key of ['l', 'copy']) expect(cfg.get(key, types.list(types.string))).toEqual(['a,b', 'c\\d', '1']);
});

it.each(['omap', 'pairs'])('CFG-60 loses nothing of a sequence tagged !!%s', async (tag) => {
  expect(await valuesOf(`a: !!${tag}`, '  - x: 1', '  - y: 2')).toEqual({ 'a[0].x': '1', 'a[1].y': '2' });
});

it.each(['LOG_STREAM', 'LOG_TOKENS'])('CFG-63 prints nothing of the file if the environment has %s', async (name) => {
  const printers = (['log', 'dir'] as const).map((method) => vi.spyOn(console, method).mockImplementation(() => {}));
  vi.stubEnv(name, 'stdout');
  onTestFinished(() => void vi.restoreAllMocks().unstubAllEnvs());
  expect(await valuesOf('password: hunter2')).toEqual({ password: 'hunter2' });
  await expect(valuesOf('password: "hunter2')).rejects.toThrow('closing quote');
  for (const printer of printers) expect(printer).not.toHaveBeenCalled();
  expect(process.env[name]).toBe('stdout');
});

it('follows anchors and merges, where own keys and earlier maps win', async () => {
  const values = await valuesOf(
    'a: &a {x: &n 1, y: 1}',
    'b: &b {y: 2, z: 2}',
    'c:',
    '  x: 3',
    '  <<: [*a, *b]',
    'd: *n',
    'e: {<<: *b, z: 4}',
  );
  expect(values).toMatchObject({ 'c.x': '3', 'c.y': '1', 'c.z': '2', d: '1', 'e.y': '2', 'e.z': '4' });
});

it.each([
  ['b: *hunter2', 'alias'],
  ['b: &b [*b]', 'alias'],
  ['b: !hunter2', 'unknown tag'],
  ['b: @hunter2', 'reserved sign'],
  ['b: "hunter2', 'closing quote'],
  ['b: "\\hunter2"', 'unknown escape'],
  ['b: hunter2: x', '": " inside'],
  ['b:\u00A0hunter2\nc: 1', 'no-break space'],
  ['\tb: hunter2', 'tab'],
  ['<<: hunter2', 'not a map'],
  ['b: {{ hunter2 }}', 'not text'],
  ['--- hunter2', 'key: value'],
])('refuses %j by line and cause, without quoting it', async (line, cause) => {
  const { message } = await valuesOf('a: [1]', line).catch((error) => error);
  expect(message).toMatch(new RegExp(`yaml: Line 2 .*${cause}`));
  expect(message).not.toContain('hunter2');
});

it.each(['port:\u00A08080', '- port:\u00A08080', '-\u00A0a\n  -\u00A0b'])(
  'refuses the nested %j, whose no-break space would make it one value',
  async (nested) => {
    await expect(valuesOf('server:', `  ${nested}`)).rejects.toThrow(/Line 2 has a no-break space/);
  },
);

it('keeps a no-break space within a value, and after a colon in quotes', async () => {
  expect(await valuesOf('a: 10\u00A0km', 'b: "note:\u00A0x"')).toEqual({ a: '10\u00A0km', b: 'note:\u00A0x' });
});

it('bounds what aliases can make of a small file', async () => {
  const chain = (length: number, link: (alias: string) => string) =>
    Array.from({ length }, (_, n) => `k${n}: &k${n} ${n ? link(`*k${n - 1}`) : '[x]'}`);
  await expect(valuesOf(...chain(30, (alias) => `[${alias}, ${alias}]`))).rejects.toThrow('past 100000 values');
  await expect(valuesOf(...chain(70, (alias) => `[${alias}]`))).rejects.toThrow('more than 64 deep');
});
