import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { libraryNames } from '../publish/manifests.js';
import { examplesIn, faultsOf, moduleOf } from './comment-examples.js';
import { ENTRY_POINTS, type Export, exportsOf, isForeign, ownerOf, programOf } from './declarations.js';
import { optionsOf } from './options.js';
import { TYPED_FIRST } from './typed-first.js';

const program = programOf(ENTRY_POINTS);
const checker = program.getTypeChecker();
const exported = exportsOf(program, ENTRY_POINTS);
const options = optionsOf(checker, exported);

const hasComment = (symbol: ts.Symbol, by = checker) =>
  ts.displayPartsToString(symbol.getDocumentationComment(by)).trim() !== '';

const examplesOf = ({ declarations = [] }: ts.Symbol) =>
  declarations.flatMap((node) => ts.getJSDocCommentsAndTags(node)).flatMap((doc) => examplesIn(doc.getText()));

/** The faults of each example, with the names in it taken from its own package, then core, then any other. */
function faultsIn(examples: string[], owner: string) {
  const rank = ({ entry }: Export) => [owner, 'core', entry.owner].indexOf(entry.owner);
  const candidates = exported
    .filter(({ entry }) => entry.owner === owner || !entry.specifier.endsWith('/support'))
    .sort((a, b) => rank(a) - rank(b));
  const paths = examples.map((_, index) => join(import.meta.dirname, `example-${index}.mts`));
  const texts = new Map(paths.map((path, index) => [path, moduleOf(examples[index]!, candidates)]));
  const compiled = programOf(ENTRY_POINTS, texts);
  return paths.map((path) => faultsOf(compiled, path));
}

describe.each(libraryNames)('@tenon/%s', (name) => {
  const own = exported.filter(({ entry, symbol }) => entry.owner === name && !isForeign(symbol));
  const ownOptions = options.filter(({ from, symbol }) => {
    const [declaration] = symbol.declarations ?? [];
    return (declaration ? ownerOf(declaration) : from.entry.owner) === name;
  });

  it('has a doc comment on every export', () => {
    expect(own).not.toEqual([]);
    const lacking = own.filter(({ symbol }) => !hasComment(symbol));
    expect(lacking.map((one) => `${one.entry.specifier}: ${one.name}`)).toEqual([]);
  });

  it('has a doc comment on every option', () => {
    expect(ownOptions.filter(({ symbol }) => !hasComment(symbol)).map(({ path }) => path)).toEqual([]);
  });

  it('has an example on each name that users type first', () => {
    const wanted = [...TYPED_FIRST[name]!, ...own.map((one) => one.name).filter((one) => /^create[A-Z]/.test(one))];
    const shown = own.filter((one) => examplesOf(one.symbol).some((example) => example.includes(one.name)));
    expect([...new Set(wanted)].filter((one) => !shown.some((other) => other.name === one))).toEqual([]);
  });

  it('has no stale example in a doc comment', () => {
    const examples = [...new Set([...own, ...ownOptions].flatMap(({ symbol }) => examplesOf(symbol)))];
    const faults = faultsIn(examples, name).map((found, index) => ({ example: examples[index], found }));
    expect(faults.filter(({ found }) => found.length > 0)).toEqual([]);
  });
});

describe('the check itself', () => {
  it('finds inherited, nested, inline and mapped options, and those of methods', () => {
    const entry = { owner: 'sample', specifier: 'sample', file: join(import.meta.dirname, 'sample.mts') };
    const code = `
      interface Base { inherited?: 1;
        /** Said. */ said?: 1 }
      interface Given extends Base {
        /** Said. */ list?: false | readonly { nested: 1 }[] }
      interface Pool { size: number; take(options?: { ofMethod?: 1 }): void }
      export declare function open(given: Given, more: { inline: 1 } & Partial<{ mapped: 1 }>): Promise<Pool>;
      export declare function close<T extends Record<string, { bound: 1 }>>(pool: Pool, all: T, by: Record<'keyed', 1>): void;`;
    const sample = programOf([entry], new Map([[entry.file, code]]));
    const found = optionsOf(sample.getTypeChecker(), exportsOf(sample, [entry]));
    const lacking = found.filter(({ symbol }) => !hasComment(symbol, sample.getTypeChecker()));
    expect(lacking.map(({ symbol }) => symbol.name).sort()).toEqual(
      ['inherited', 'nested', 'inline', 'mapped', 'ofMethod', 'bound', 'keyed'].sort(),
    );
  });

  it('finds the many options that Tenon has', () => {
    expect(options.length).toBeGreaterThan(500);
  });

  it('tells stale examples from fragments', () => {
    const stale = ['createApp({ module: [] })', 'createApp().begin()', 'createApp(', '@Gone() class A {}'];
    const sound = ['createApp({ modules: [mine()] })', "@GET('/')\nlist() { return this.books; }"];
    const faults = faultsIn([...stale, ...sound], 'core').map((found) => found.length > 0);
    expect(faults).toEqual([...stale.map(() => true), ...sound.map(() => false)]);
  });
});
