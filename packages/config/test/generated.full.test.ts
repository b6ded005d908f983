import { writeFileSync } from 'node:fs';
import { ConfigError, loadConfig, memorySource, types } from '@tenon/config';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { folder, load } from './support.js';

const seed = 20_240_229;
const textOf = (pieces: string[], maxLength = 10) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });
const awkward = textOf([...'ab u0\t\f\r\n\\=:#!,"\'${}é日', '😀', '\u2028']);

function fileReader(name: string) {
  const cwd = folder();
  const sources = [
    memorySource({ 'smallrye.config.locations': name, 'mp.config.property.expressions.enabled': false }),
  ];
  return (text: string) => {
    writeFileSync(`${cwd}/${name}`, text);
    return loadConfig({ cwd, sources, defaultSources: false });
  };
}

it('reads back whatever is written as properties, in any layout', async () => {
  const read = fileReader('a.properties');
  const named: Record<string, string> = { '\t': 't', '\f': 'f', '\r': 'r', '\n': 'n' };
  const escaped = (text: string) => [...text].map((c) => (/[\s\\=:#!]/.test(c) ? `\\${named[c] ?? c}` : c));
  const entry = fc.record({
    key: awkward.filter(Boolean),
    value: awkward,
    before: fc.constantFrom('', ' \t', '# note \\\n', '\n! note\n'),
    between: fc.constantFrom('=', ':', ' ', ' = ', '\t:\f'),
    glue: fc.constantFrom('', '\\\n', '\\\n   '),
  });
  const entries = fc.uniqueArray(entry, { selector: ({ key }) => key, maxLength: 6 });

  await fc.assert(
    fc.asyncProperty(entries, fc.constantFrom('\n', '\r\n', '\r'), async (all, end) => {
      const lines = all.map(
        ({ key, value, before, between, glue }) =>
          before + escaped(key).join(glue) + between + escaped(value).join(glue),
      );
      const cfg = await read(lines.join('\n').replaceAll('\n', end));
      expect(cfg.keys().slice(0, -2)).toEqual(all.map(({ key }) => key));
      for (const { key, value } of all) expect(cfg.getOptional(key) ?? '').toBe(value);
    }),
    { seed, numRuns: 300 },
  );
});

it.each(['a.properties', 'a.env', 'a.yaml'])(
  'gives values or an error with a line, for any text in %s',
  async (name) => {
    const read = fileReader(name);
    await fc.assert(
      fc.asyncProperty(
        textOf([...'ab=:#\\"\'[]{}&*!|>-?%, \t\n', 'a: ', 'a=', '\\u', '<<: ', '---\n'], 16),
        async (text) => {
          const outcome = await read(text).then(
            () => 'values',
            (error) => error.problems[0].message,
          );
          expect(outcome).toMatch(/^values$|^Line \d+ /);
        },
      ),
      { seed, numRuns: 300 },
    );
  },
);

type Part = string | { key: string; fallback: Part[] | undefined };
const KEYS = ['a', 'b', 'c', 'd'];
const { parts } = fc.letrec<{ parts: Part[]; part: Part }>((tie) => ({
  parts: fc.array(tie('part'), { maxLength: 3 }),
  part: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('x', 'y:z', '$y', '\\,', ' {', '.${'),
    fc.record({ key: fc.constantFrom(...KEYS, 'unset'), fallback: fc.option(tie('parts'), { nil: undefined }) }),
  ),
}));

function written(all: Part[]): string {
  const write = (part: Part) =>
    typeof part === 'string'
      ? part.replace('${', '\\${')
      : `\${${part.key}${part.fallback ? `:${written(part.fallback)}` : ''}}`;
  return all.map(write).join('');
}

/** What the rules say of a tree, with no parsing. It throws the code of the error that they call for. */
function meaning(all: Part[], values: Record<string, Part[]>, path: string[]): string {
  const mean = (part: Part): string => {
    if (typeof part === 'string') return part;
    const value = values[part.key];
    if (path.includes(part.key)) throw 'TENON_CONFIG_EXPRESSION';
    if (value) return meaning(value, values, [...path, part.key]);
    if (part.fallback) return meaning(part.fallback, values, path);
    throw 'TENON_CONFIG_MISSING';
  };
  return all.map(mean).join('');
}

function outcomeOf(action: () => string) {
  try {
    return action() || 'TENON_CONFIG_MISSING';
  } catch (error) {
    if (typeof error === 'string') return error;
    if (error instanceof ConfigError) return error.code;
    throw error;
  }
}

it('expands generated expressions as a model of the rules does', async () => {
  const memory = memorySource();
  const cfg = await load({ sources: [memory] });
  const kinds = new Set<string>();
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom(...KEYS), parts, { minKeys: 1 }), (values) => {
      memory.clear();
      for (const [key, value] of Object.entries(values)) memory.set(key, written(value));
      for (const [key, value] of Object.entries(values)) {
        const expected = outcomeOf(() => meaning(value, values, [key]));
        expect(outcomeOf(() => cfg.get(key))).toBe(expected);
        kinds.add(expected.startsWith('TENON') ? expected : 'value');
      }
    }),
    { seed, numRuns: 2000 },
  );
  expect(kinds.size).toBe(3);
});

it('CFG-75 gives a value or a config error for any text, and text without ${ unchanged', async () => {
  const memory = memorySource();
  const cfg = await load({ sources: [memory] });
  const noise = textOf([...'ab${}:\\', '${', '${a', '${b}', '::']).filter(Boolean);
  fc.assert(
    fc.property(noise, noise, (a, b) => {
      memory.set({ a, b, pulled: '${a}' });
      const outcomes = ['a', 'pulled'].map((key) => outcomeOf(() => cfg.get(key)));
      expect(outcomes).toEqual(a.includes('${') ? [outcomes[0], outcomes[0]] : [a, a]);
    }),
    { seed, numRuns: 2000 },
  );
});

it('splits any escaped list back into its elements', async () => {
  const memory = memorySource({ 'mp.config.property.expressions.enabled': false });
  const cfg = await load({ sources: [memory] });
  fc.assert(
    fc.property(fc.array(awkward.filter(Boolean), { minLength: 1 }), (items) => {
      memory.set('l', items.map((item) => item.replace(/[\\,]/g, '\\$&')).join());
      expect(cfg.get('l', types.list(types.string))).toEqual(items);
    }),
    { seed, numRuns: 500 },
  );
});
