import { memorySource, types } from '@tenon/config';
import { expect, it } from 'vitest';
import { load, of, thrownBy } from './support.js';

const EXPRESSION = { code: 'TENON_CONFIG_EXPRESSION' };

/** The keys `k1` to `k<length>`, each made from a reference to the next. */
function chain(length: number, last: string, link = (next: string) => next) {
  const entry = (n: number) => [`k${n}`, n === length ? last : link(`\${k${n + 1}}`)];
  return of(Object.fromEntries(Array.from({ length }, (_, index) => entry(index + 1))));
}

it('CFG-38 expands across sources and profiles, at each lookup, before conversion', async () => {
  const memory = memorySource({ list: '${a},3${b}', '%dev.b': '0', b: '9' });
  const cfg = await load({ profile: 'dev', env: { A: '1,${c}' }, argv: ['-Dc=2'], sources: [memory] });
  expect(cfg.get('list', types.list(types.int))).toEqual([1, 2, 30]);
  memory.set('c', 5);
  expect(cfg.get('list')).toBe('1,5,30');
});

it.each([
  ['${no:http://a:1}', 'http://a:1'],
  ['<${no:}>', '<>'],
  ['${no:${none:${set}}}', 'x'],
  ['${set:${k}}', 'x'],
  ['<${empty:unused}>', '<>'],
])('CFG-39 expands the fallback in %s', async (k, expected) => {
  expect((await of({ k, set: 'x', empty: '' })).get('k')).toBe(expected);
});

it('CFG-40 nests in the key, and only ${ opens a level', async () => {
  const cfg = await of({ a: '${db.${region}.url}', region: 'eu', 'db.eu.url': 'x', b: '{${no:{a}b}' });
  expect([cfg.get('a'), cfg.get('b')]).toEqual(['x', '{{ab}']);
});

it('CFG-41 makes a value absent if a reference is unresolved', async () => {
  const cfg = await of({ outer: 'a ${inner} b' });
  const error = thrownBy(() => cfg.get('outer'));

  expect(error).toMatchObject({ code: 'TENON_CONFIG_MISSING', message: expect.stringMatching(/outer.*inner/) });
  expect([cfg.getOptional('outer'), cfg.explain('outer').value]).toEqual([undefined, undefined]);
  expect(cfg.explain('outer')).toMatchObject({ source: 'memory', ordinal: 900 });
});

it('CFG-42 refuses cycles and chains 32 deep', async () => {
  const cfg = await of({ self: '${self}', a: '${b}', b: '${a}', twice: '${x}${x}', x: '1' });
  for (const key of ['self', 'a']) expect(thrownBy(() => cfg.getOptional(key))).toMatchObject({ ...EXPRESSION, key });
  expect(cfg.explain('a').problem).toContain('a -> b -> a');
  expect(cfg.get('twice')).toBe('11');

  expect((await chain(31, 'end')).get('k1')).toBe('end');
  const deep = await chain(32, 'end');
  expect(thrownBy(() => deep.get('k1'))).toMatchObject(EXPRESSION);
});

it('bounds work, output and nesting, and refuses an unclosed expression', async () => {
  const cases = [
    [await chain(30, '', (next) => next.repeat(3)), '10000 references'],
    [await chain(3, 'x'.repeat(100_000), (next) => next.repeat(4)), '1048576 characters'],
    [await of({ k1: '${'.repeat(100_000) }), 'nested 32 deep'],
    [await of({ k1: 'a${b' }), 'without a "}"'],
  ] as const;
  for (const [cfg, limit] of cases) {
    const message = expect.stringContaining(limit);
    expect(thrownBy(() => cfg.get('k1'))).toMatchObject({ ...EXPRESSION, key: 'k1', message });
  }
});

it('CFG-43 leaves escaped expressions, other backslashes and other dollars alone', async () => {
  const cfg = await of({ escaped: '\\${a} $${a}', a: 'x$y$1z$$&', pulled: '${a}\\,b,$' });
  expect([cfg.get('escaped'), cfg.get('a')]).toEqual(['${a} ${a}', 'x$y$1z$$&']);
  expect(cfg.get('pulled', types.list(types.string))).toEqual(['x$y$1z$$&,b', '$']);
});

it('CFG-44 can turn expansion off, at build time', async () => {
  const flag = 'mp.config.property.expressions.enabled';
  const memory = memorySource({ [flag]: false, a: '${b} \\${c}' });
  const cfg = await load({ sources: [memory] });
  memory.set(flag, true);

  expect(cfg.get('a')).toBe('${b} \\${c}');
  await expect(of({ [flag]: 'ture' })).rejects.toThrow(`${flag}: The value must be true or false`);
});

it('allows exactly 10,000 references and 1,048,576 characters', async () => {
  const [x, big] = ['${x}', 'x'.repeat(2 ** 20)];
  const cfg = await of({
    x: '1',
    most: x.repeat(10_000),
    more: x.repeat(10_001),
    big,
    fits: '${big}',
    over: '${big}${x}',
  });
  expect([cfg.get('most').length, cfg.get('fits').length]).toEqual([10_000, 2 ** 20]);
  for (const key of ['more', 'over']) expect(thrownBy(() => cfg.get(key))).toMatchObject({ ...EXPRESSION, key });
});
