import { join } from 'node:path';
import { expect, it } from 'vitest';
import { filesIn, packageNames, read, root } from '../support/repository.js';
import { codeTablesOf, errorCodesPage } from './codes-page.js';

const PAGE = 'docs/error-codes.md';

const listedFor = (name: string) => codeTablesOf(name).flatMap(({ names }) => names);

const usedBy = (name: string): string[] =>
  filesIn(`packages/${name}/src`, /\.ts$/).flatMap((file) => read(file).match(/(?<=')TENON_\w+(?=')/g) ?? []);

/** Any package may use a code of core's. */
const lacking = (codes: string[], find: (name: string) => string[], name: string) => {
  const found = [...find(name), ...find('core')];
  return [...new Set(codes)].filter((code) => !found.includes(code));
};

it(`has ${PAGE} up to date`, () => expect(errorCodesPage()).toMatchFileSnapshot(join(root, PAGE)));

it.each(packageNames)('@tenon/%s lists each of its error codes, and no other', (name) => {
  expect({
    notOnThePage: lacking(usedBy(name), listedFor, name),
    notInTheSource: lacking(listedFor(name), usedBy, name),
  }).toEqual({ notOnThePage: [], notInTheSource: [] });
});
