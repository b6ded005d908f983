import { expect, it } from 'vitest';
import { fakeLogger, load } from './support.js';

const env = { SET: 'set', EMPTY: '', lower: 'low' };

async function loaded(text: string, options: Parameters<typeof load>[0] = {}) {
  const logger = fakeLogger();
  const cfg = await load({ files: { '.env': text }, env, logger, ...options });
  return { cfg, warnings: logger.warn.mock.calls.map(([{ keys, lines }, message]) => `${keys ?? lines}: ${message}`) };
}

it.each([
  [':-', 'set', 'word', 'word'],
  ['-', 'set', '', 'word'],
  [':=', 'set', 'word', 'word'],
  ['=', 'set', '', 'word'],
  [':+', 'word', '', ''],
  ['+', 'word', 'word', ''],
])('CFG-87 reads ${NAME%sword} as a shell does', async (operator, ...expected) => {
  const text = ['SET', 'EMPTY', 'UNSET'].map((name) => `\${${name}${operator}word}`).join();
  const { cfg, warnings } = await loaded(`A=${text}\nB="${text}"`);
  expect([cfg.get('a'), cfg.get('b'), warnings]).toEqual([expected.join(), expected.join(), []]);
});

it.each([
  ['A=${PORT:-8080}', '8080'],
  ['A=${A:-8080}', '8080'],
  ['A=1\nA=${A}2\nA=$A-3', '12-3'],
  ['A=${X:-${Y:-$SET}:1}', 'set:1'],
  ['A=${SET:-{"a":{}}}', 'set'],
  ['A=${X:-{"a":{}}}', '{"a":{}}'],
  ['A=${port:-1}${SET:?}${EMPTY?}', '1set'],
  ['A=$SET/$lower/$B\nB=b', 'set/low/b'],
  ['A=\\$SET "\\${SET}" $${SET}', '$SET "${SET}" ${SET}'],
  ['A=pa$word$2a$10$ $set', 'pa$word$2a$10$ $set'],
  ["A='$SET $$ \\$ $(x)'", '$SET $$ \\$ $(x)'],
  ['A=${X:8080}/${pool-size}/${DB-HOST}/${a.b:-1}\nPOOL_SIZE=2\nDB_HOST=h', '8080/2/h/-1'],
])('CFG-87 reads %j', async (text, value) => {
  const { cfg, warnings } = await loaded(text);
  expect([cfg.get('a'), warnings]).toEqual([value, []]);
});

it('CFG-87 holds through a reference from another source, and only in .env', async () => {
  const { cfg } = await loaded('A=${X:-1}', { argv: ['-Dcopy=${a}', '-Down=${X:-1} $SET'] });
  expect([cfg.get('copy'), cfg.get('own'), cfg.explain('a').raw]).toEqual(['1', '-1 $SET', '${X:-1}']);
  const off = await loaded('A=${X:-1}$SET\nMP_CONFIG_PROPERTY_EXPRESSIONS_ENABLED=false');
  expect(off.cfg.get('a')).toBe('${X:-1}$SET');
});

it('CFG-87 lets a name refer to the environment that its file lies above, and masks what a secret gives', async () => {
  const { cfg } = await loaded(
    'config_ordinal=400\nSET=${SET}+\nDB_PASSWORD=hunter2\nA=$DB_PASSWORD\nB=${SET:-${TOKEN-hunter2}}',
  );
  expect([cfg.get('set'), cfg.get('a')]).toEqual(['set+', 'hunter2']);
  expect(JSON.stringify([cfg.explain('a'), cfg.explain('b')])).not.toContain('hunter2');
});

it.each([
  ['${X:?needed}', 'It requires "X", which is not set (needed)'],
  ['${X?}', 'It requires "X", which is not set.'],
  ['${EMPTY:?needed}', 'It requires "EMPTY", which is empty (needed)'],
])('CFG-87 warns of %s at load, and fails even an optional lookup', async (value, cause) => {
  const { cfg, warnings } = await loaded(`A=${value}`);
  expect(() => cfg.getOptional('a')).toThrow(cause);
  expect(warnings).toEqual([expect.stringContaining(cause)]);
  expect((await loaded(`A=${value}`, { env: { A: '1' } })).warnings).toEqual([]);
});

it.each([
  ["'${SET}'", 'set', 'in single quotes'],
  ["'hunter2${x}'", 'hunter2${x}', 'in single quotes'],
  ["'hunter2${'", 'hunter2${', 'in single quotes'],
  ['hunter2$$x', 'hunter2$$x', 'two dollar signs'],
  ['$(hunter2)', '$(hunter2)', 'runs no command'],
  ['$HUNTER2/x', '$HUNTER2/x', 'names no variable'],
  ['"hunter2\\t\\\\"', 'hunter2\\t\\\\', 'Compose would decode'],
  ['hunter2 \\', 'hunter2 \\', 'does not continue'],
  ['hunter2${X}', undefined, '"X" is not set'],
  ['${SET%t}', undefined, '"SET%t" is not set'],
  ['${db.host:-hunter2}', '-hunter2', 'part of its fallback'],
])('CFG-88 warns of %s, on which tools differ', async (written, value, cause) => {
  const { cfg, warnings } = await loaded(`B=1\nA=${written}`);
  expect([cfg.getOptional('a'), warnings]).toEqual([value, [expect.stringContaining(cause)]]);
  expect(warnings[0]).toMatch(/^(2|A): /);
  expect(warnings[0]).not.toMatch(/hunter2/i);
});

it('CFG-89 takes the other lines that Compose and dotenv do', async () => {
  const { cfg, warnings } = await loaded("A: b=c\nexport B: 'x y'\nC='it\\'s'\nD='C:\\' # c\nexport A\nSET\nE:");
  const values = ['a', 'b', 'c', 'd', 'set', 'e'].map((key) => cfg.getOptional(key));
  expect([values, warnings]).toEqual([['b=c', 'x y', "it's", 'C:\\', 'set', undefined], []]);
});

it('CFG-89 reads a profile’s .env-<profile>, and a listed .env.<name>', async () => {
  const files = { '.env': 'A=base\nB=base', '.env-dev': 'A=dev', '.env.local': 'C=${X:-local}' };
  const cfg = await load({ files, profile: 'dev', env: { SMALLRYE_CONFIG_LOCATIONS: '.env.local' } });
  expect([...'abc'].map((key) => cfg.get(key))).toEqual(['dev', 'base', 'local']);
});
