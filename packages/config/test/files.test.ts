import { types } from '@tenon/config';
import { expect, it } from 'vitest';
import { FILE, fakeLogger, load, YAML } from './support.js';

async function valuesOf(content: string | Buffer, name = FILE) {
  const cfg = await load({ files: { [name]: content } });
  const written = cfg
    .keys()
    .filter((key) => name !== '.env' || !cfg.keys().includes(key.toUpperCase()) || /[A-Z]/.test(key));
  return Object.fromEntries(written.map((key) => [key, cfg.getOptional(key) ?? '']));
}

it('CFG-14 reads .env as dotenv users write it', async () => {
  const text = [
    '# comment',
    'export PLAIN = two words  # comment',
    'DOUBLE="a # b\\n\\"c\\"" # comment',
    "SINGLE=' a\\n '",
    'LINES="one',
    '# two"',
    'EMPTY= # comment',
  ].join('\r\n');
  const expected = { PLAIN: 'two words', DOUBLE: 'a # b\n"c"', SINGLE: ' a\\n ', LINES: 'one\n# two', EMPTY: '' };
  expect(await valuesOf(text, '.env')).toEqual(expected);

  const cfg = await load({ files: { '.env': 'TENON_TEST_SIZE=3' } });
  expect(cfg.explain('tenon.test-size')).toMatchObject({ value: '3', ordinal: 295 });
  expect(process.env.TENON_TEST_SIZE).toBeUndefined();
  expect(await valuesOf('', '.env/pyvenv.cfg')).toEqual({});
});

it.each([
  [FILE, 'token=k9#zz'],
  ['.env', 'token=k9#zz'],
  ['microprofile-config.yaml', 'token: k9#zz'],
])('CFG-74 keeps a # inside a value in %s', async (name, line) => {
  expect(await valuesOf(line, name)).toEqual({ token: 'k9#zz' });
});

it.each(['\n', '\r\n', '\r'])('CFG-15 skips blanks and comments, and the last repeat wins, with %j', async (end) => {
  const text = ['  # a=0', '\t! b=0', '  ', 'a=1', 'b#=x # y ! z', 'a=2'].join(end);
  expect(await valuesOf(text)).toEqual({ a: '2', 'b#': 'x # y ! z' });
});

it('CFG-16 splits key from value', async () => {
  const values = await valuesOf('  a = 1  \nb:"2"\nc\t3\nd\ne\\=\\:\\ f==4\ng  : :5');
  expect(values).toEqual({ a: '1  ', b: '"2"', c: '3', d: '', 'e=: f': '=4', g: ':5' });
});

it('CFG-17 continues after an odd number of backslashes, but never a comment', async () => {
  const values = await valuesOf('a=1\\\n   #2\nb=3\\\\\n# c\\\nd=4\\\\\\\n 5\ne=6\\');
  expect(values).toEqual({ a: '1#2', b: '3\\', d: '4\\5', e: '6' });
});

it('CFG-18 decodes escapes, and fails on a malformed one', async () => {
  const values = await valuesOf('\\u00e9\\t=\\t\\n\\r\\f\\q\\\\u\nlist=a\\\\,b\nplain=\\\\${x}');
  expect(values).toEqual({ 'é\t': '\t\n\r\fq\\u', list: 'a\\,b', plain: '${x}' });
  await expect(valuesOf('a=1\npath=C:\\users')).rejects.toThrow(`${FILE}: Line 2 has a \\u`);
});

it.each([
  [FILE, '='],
  ['.env', '='],
  [YAML, ': '],
])('CFG-66 reads %s in every encoding that editors save', async (name, is) => {
  const text = `a${is}Grüße €\r\nb${is}日本😀`;
  const utf16 = () => Buffer.from(`\uFEFF${text}`, 'utf16le');
  for (const bytes of [text, `\uFEFF${text}`, utf16(), utf16().swap16()]) {
    expect(await valuesOf(bytes, name)).toEqual({ a: 'Grüße €', b: '日本😀' });
  }

  const logger = fakeLogger();
  const cfg = await load({ files: { [name]: Buffer.from(`a${is}\xFC\x80\x93\x9F`, 'latin1') }, logger });
  expect(cfg.get('a')).toBe('ü€“Ÿ');
  expect(logger.warn.mock.calls).toEqual([[{ file: expect.stringContaining(name) }, expect.stringContaining('1252')]]);
  await expect(valuesOf(Buffer.from('a=1', 'utf16le'), name)).rejects.toThrow('Save it as UTF-8');
});

it.each(['hunter2', 'B="hunter2', 'B="x"hunter2'])('CFG-66 reports all bad files at once, without %j', async (line) => {
  const error = await load({ files: { '.env': `A=1\n${line}`, [`${FILE}/inner`]: '' } }).catch((thrown) => thrown);

  expect(error.problems).toMatchObject([
    { code: 'TENON_CONFIG_SYNTAX', where: expect.stringMatching(/\.env$/), message: expect.stringMatching(/^Line 2/) },
    { code: 'TENON_CONFIG_UNREADABLE', where: expect.stringContaining(FILE) },
  ]);
  expect(error.message).not.toContain('hunter2');
});

it.each([
  [FILE, 'a=1\r\n\r\nb=\\u12'],
  ['.env', 'a=1\r\n\r\nb'],
  [YAML, 'a: 1\r\n\r\na: 2'],
])('CFG-66 names the file and the line of a syntax error in %s', async (name, text) => {
  await expect(valuesOf(text, name)).rejects.toThrow(`${name}: Line 3 `);
});

it('CFG-17 lets a lone backslash at the end of a file define nothing', async () => {
  for (const end of ['', '\n', '\r\n']) expect(await valuesOf(`a=1\n\\${end}`)).toEqual({ a: '1' });
});

it('refuses a file of more than 16 MiB', async () => {
  expect(await valuesOf('#'.repeat(2 ** 24))).toEqual({});
  await expect(valuesOf('#'.repeat(2 ** 24 + 1))).rejects.toThrow('larger than 16777216 bytes');
});

it('says so when quotes keep a value from being converted', async () => {
  const cfg = await load({ files: { [FILE]: 'quoted="5"\nplain=five' } });
  expect(() => cfg.get('quoted', types.int)).toThrow('Its quotes count as part of the value');
  expect(() => cfg.get('plain', types.int)).toThrow(/properties\.$/);
});
