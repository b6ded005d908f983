import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig, memorySource } from '@tenon/config';
import fc from 'fast-check';
import { temporaryFolder } from 'test-support/folders';
import { requireProgram } from 'test-support/installed';
import { startProgram } from 'test-support/programs';
import { expect, it } from 'vitest';

const PIECES = [
  ...'abtnrf0=:#!"$é日  \t\f\v\u00A0\u2028\\\\\n\n\r',
  ...['😀', '\r\n', '\\\n', '\\\r\n', '\\\\', '\\u00e9', '\\uD83D', '\\u000A', '\\u003d', 'key', ' = '],
];
const EDGES = [
  '\\',
  'a=1\n\\',
  'a=1\n \\\n',
  'a=1\n\\\r\n',
  'a\\',
  'a=\\\n\nb',
  '\\\n#a',
  'a\\\n#b',
  '\\u',
  'a=\\u00\\\n e9',
  '\\uu00e9',
];

async function readWithTenon(path: string) {
  const settings = { 'smallrye.config.locations': path, 'mp.config.property.expressions.enabled': false };
  try {
    const cfg = await loadConfig({ defaultSources: false, sources: [memorySource(settings)] });
    const keys = cfg.keys().filter((key) => !(key in settings));
    return Object.fromEntries(keys.map((key) => [key, cfg.getOptional(key) ?? '']));
  } catch (error) {
    expect(error).toMatchObject({ problems: [{ code: 'TENON_CONFIG_SYNTAX' }] });
    return null;
  }
}

it('CFG-15 CFG-16 CFG-17 CFG-18 reads generated files as java.util.Properties does', async (test) => {
  const java = requireProgram(test, 'java', 'default-jdk-headless');
  const generated = (pieces: string[], numRuns: number) =>
    fc.sample(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40, size: 'max' }), { seed: 1995, numRuns });
  const texts = [
    ...EDGES,
    ...generated(PIECES, 2000),
    ...generated([...'a=# \\\\\n\r'], 700),
    ...generated([...PIECES, '\\u', '\\u1'], 300),
  ];
  const folder = temporaryFolder();
  for (const [index, text] of texts.entries()) writeFileSync(join(folder, `${index}.properties`), text);

  const program = startProgram(java, [join(import.meta.dirname, 'java-properties.java'), folder, `${texts.length}`]);
  expect(await program.ended, program.output()).toBe(0);
  // Pairs, not objects: once JSON.parse of Node 24.21 has met a backslash as a key, it takes any escape for that key.
  const byJava = program
    .output()
    .match(/^(\[[[\]].*|null)$/gm)!
    .map((line) => (line === 'null' ? null : Object.fromEntries(JSON.parse(line))));
  expect(byJava).toHaveLength(texts.length);
  expect(byJava.filter((entries) => entries === null).length).toBeGreaterThan(50);

  for (const [index, text] of texts.entries()) {
    const [ours, theirs] = [await readWithTenon(join(folder, `${index}.properties`)), byJava[index]];
    // The one known difference: of a lone backslash at the very end, Java makes an entry without key or value.
    if (/(^|[\r\n])[ \t\f]*\\[\r\n]?$/.test(text) && theirs?.[''] === '') {
      delete theirs[''];
      delete ours?.[''];
    }
    expect(ours, JSON.stringify(text)).toEqual(theirs);
  }
});
