import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { checkPackage, createPackageFromTarballData, type Package } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { tarballOf } from '../support/packed.js';
import { packageNames, read } from '../support/repository.js';
import { libraryNames, type Manifest, manifestOf, packageOf } from './manifests.js';

const { engines } = JSON.parse(read('package.json'));
const typesOf = (name: string) => `@types/${name.replace(/^@(.*)\//, '$1__')}`;

/** A full parse, because the generators hold import statements as text. */
function importsOf(code: string) {
  const specifiers: string[] = [];
  const visit = (node: ts.Node) => {
    let from: ts.Node | undefined;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) from = node.moduleSpecifier;
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) from = node.arguments[0];
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) from = node.argument.literal;
    if (from && ts.isStringLiteralLike(from)) specifiers.push(from.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('built.ts', code, ts.ScriptTarget.Latest));
  return specifiers;
}

describe.each(packageNames)('the tarball of @tenon/%s', (name) => {
  const folder = `/node_modules/@tenon/${name}/`;
  let bytes: Uint8Array<ArrayBuffer>;
  let tarball: Package;
  let files: string[];
  let manifest: Manifest;

  const textOf = (file: string) => tarball.readFile(folder + file);
  const builtTexts = (ending: string) =>
    files.filter((file) => /^(dist|bin)\//.test(file) && file.endsWith(ending)).map(textOf);
  const importsIn = (ending: string) =>
    builtTexts(ending)
      .flatMap(importsOf)
      .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier))
      .map(packageOf);

  beforeAll(async () => {
    bytes = new Uint8Array(readFileSync(await tarballOf(name)));
    tarball = createPackageFromTarballData(bytes);
    files = tarball.listFiles().map((path) => path.slice(folder.length));
    manifest = JSON.parse(textOf('package.json'));
  });

  it('says what it is, what it runs on and under which licence', () => {
    expect(manifest).toMatchObject({
      name: `@tenon/${name}`,
      description: expect.stringMatching(/\w/),
      license: 'MIT',
      type: 'module',
      sideEffects: false,
      engines,
    });
    expect(manifest).not.toHaveProperty('private');
    expect(textOf('package.json')).not.toMatch(/"(workspace:|link:|file:|(pre|post)?install")/);
    expect(textOf('LICENSE')).toBe(read('LICENSE'));
    expect(textOf('README.md')).toContain(`@tenon/${name}`);
  });

  it('holds its build and its docs, and no source or test', () => {
    const built = /^(dist\/.*\.(js|map|d\.ts|css|html|svg|txt)|bin\/[\w-]+\.js)$/;
    const docs = /^(package\.json|LICENSE|(README|SPEC|CHANGELOG|docs\/.*)\.md)$/;
    const assets = /^(monitoring|templates)\//;
    expect(files.filter((file) => ![built, docs, assets].some((kind) => kind.test(file)))).toEqual([]);
    expect(builtTexts('.js')).not.toEqual([]);
  });

  it('holds the pages of its own that its docs link to', () => {
    const targets = files
      .filter((file) => /^(docs\/)?[^/]+\.md$/.test(file))
      .flatMap((page) => {
        const links =
          textOf(page)
            .replace(/```.*?```/gs, '')
            .match(/(?<=\]\()(?!https?:|#)[^)#]+/g) ?? [];
        return links.map((link) => posix.join(posix.dirname(page), link));
      });
    const isPacked = (target: string) => files.some((file) => file.startsWith(target));
    expect(targets.filter((target) => !target.startsWith('../') && !isPacked(target))).toEqual([]);
  });

  it('depends on all that it uses, and on nothing else', () => {
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    const typeImports = importsIn('.d.ts');
    const typePackages = typeImports.map(typesOf).filter((types) => manifestOf(name).devDependencies?.[types]);
    const needed = new Set([...importsIn('.js'), ...typeImports, ...typePackages]);
    expect([...needed].filter((dependency) => !declared.includes(dependency))).toEqual([]);

    // Optional peers and static files are found by name at run time, with no import to show for it.
    const code = builtTexts('.js').join('\n');
    const isUsed = (dependency: string) =>
      needed.has(dependency) ||
      typeImports.map(typesOf).includes(dependency) ||
      [`"${dependency}"`, `"${dependency}/`, `\`${dependency}/`].some((text) => code.includes(text));
    // An alias of a package that is used only steers which version of it pnpm picks.
    const packageBehind = (dependency: string) =>
      /^npm:(.+)@/.exec(manifest.dependencies?.[dependency] ?? '')?.[1] ?? dependency;
    expect(declared.filter((dependency) => !isUsed(packageBehind(dependency)))).toEqual([]);
  });

  it('passes publint', async () => {
    const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' });
    expect(messages.map((message) => formatMessage(message, pkg, { color: false }))).toEqual([]);
  });

  if (libraryNames.includes(name)) {
    it('passes are-the-types-wrong', async () => {
      const result = await checkPackage(tarball);
      if (!result.types) expect.fail('The package has no types.');
      // This one assumes that require() cannot load an ES module. The registry test shows that it does.
      expect(result.problems.filter(({ kind }) => kind !== 'CJSResolvesToESM')).toEqual([]);
    });
  }
});
