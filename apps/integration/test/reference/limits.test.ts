import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { amountOf, limitTablesOf, rowsOf } from '../limits/page.js';
import { filesIn, packageNames, read, root } from '../support/repository.js';
import { linkTo, markdownOf, packagesCoreFirst, spansOf } from './markdown.js';
import { blocksIn } from './markers.js';

const PAGE = 'docs/limits.md';

/** Other tests hold these to the keys that the modules ask for. */
const defaults = packageNames
  .flatMap(blocksIn)
  .flatMap(({ rows }) => rows)
  .flatMap(({ key, byDefault }) => {
    const amounts = byDefault.split(', ').map(amountOf);
    return spansOf(key).map((one, index) => ({
      key: one,
      amount: index < amounts.length ? amounts[index] : amounts[0],
    }));
  });

const source = filesIn('packages', /^packages\/[^/]+\/src\/.*\.ts$/)
  .map(read)
  .join();

/** Connectors share the names of attributes, so a key can have several defaults. */
const comparedIn = (name: string) =>
  rowsOf(name).flatMap((row) => {
    const inCode = defaults.filter(({ key }) => key === spansOf(row.setting)[0]).flatMap(({ amount }) => amount ?? []);
    return inCode.length > 0 ? { ...row, inCode } : [];
  });

describe.each(packageNames)('@tenon/%s', (name) => {
  it('names only keys and options that exist in its limits', () => {
    const exists = (one: string) =>
      defaults.some(({ key }) => key === one) ||
      process.allowedNodeEnvironmentFlags.has(one) ||
      source.includes(` ${one}?: `);
    const named = rowsOf(name).flatMap(({ setting }) => spansOf(setting));
    expect(named.filter((one) => !exists(one))).toEqual([]);
  });

  it('gives its limits the defaults that the code has', () => {
    // Some keys count in seconds.
    const wrong = comparedIn(name).filter(
      ({ amount, inCode }) => !inCode.some((one) => [one, one * 1000].includes(amount!)),
    );
    expect(wrong).toEqual([]);
  });
});

it('compares the defaults of many limits', () => {
  expect(packageNames.flatMap(comparedIn).length).toBeGreaterThan(30);
});

it(`has ${PAGE} up to date`, () => {
  const rows = packagesCoreFirst
    .map((name) => [name, limitTablesOf(name)] as const)
    .filter(([, tables]) => tables.length > 0)
    .map(([name, tables]) => {
      const links = tables.map(linkTo);
      return [`\`@tenon/${name}\``, [...new Set(links)].join(', ')];
    });
  const index = `<!-- index -->\n\n${markdownOf(['Package', 'Its limits'], rows)}\n\n<!-- end -->`;
  return expect(read(PAGE).replace(/<!-- index -->.*<!-- end -->/s, index)).toMatchFileSnapshot(join(root, PAGE));
});
