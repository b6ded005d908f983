import { join } from 'node:path';
import { expect, it } from 'vitest';
import { filesIn, packageNames, read, root } from '../support/repository.js';
import { codeTablesOf, errorCodesPage } from './codes-page.js';

const PAGE = 'docs/error-codes.md';

const listedFor = (name: string) => codeTablesOf(name).flatMap(({ names }) => names);

const listed = packageNames.flatMap(listedFor);

const usedBy = (name: string): string[] =>
  filesIn(`packages/${name}/src`, /\.ts$/).flatMap((file) => read(file).match(/(?<=')TENON_\w+(?=')/g) ?? []);

const without = (codes: string[], others: string[]) => [...new Set(codes)].filter((code) => !others.includes(code));

it(`has ${PAGE} up to date`, () => expect(errorCodesPage()).toMatchFileSnapshot(join(root, PAGE)));

it.each(packageNames)('@tenon/%s lists each of its error codes, and no other', (name) => {
  expect({
    // A package may throw a code of core's, or recognise one of another package's.
    notOnThePage: without(usedBy(name), listed),
    notInTheSource: without(listedFor(name), [...usedBy(name), ...usedBy('core')]),
  }).toEqual({ notOnThePage: [], notInTheSource: [] });
});
