import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { runNode } from 'test-support/programs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { filesIn, packageNames, read, root } from '../support/repository.js';

const importsOf = (code: string) => ts.preProcessFile(code).importedFiles.map(({ fileName }) => fileName);
const packageOf = (specifier: string) => /^(@[^/]+\/)?[^/]+/.exec(specifier)![0];
const importsIn = (folder: string) =>
  filesIn(folder, /\.(ts|mjs)$/).flatMap((file) => importsOf(read(file)).map((from) => ({ file, from })));

/** Tells an import of a file outside the folder, or of a Tenon package other than core and the folder's own. */
const leaves =
  (folder: string, own?: string) =>
  ({ file, from }: { file: string; from: string }) => {
    if (from.startsWith('.')) return !normalize(join(dirname(file), from)).startsWith(normalize(`${folder}/`));
    return from.startsWith('@tenon/') && !['@tenon/core', own].includes(packageOf(from));
  };

/** The titles of the tests that run: comments, `describe` titles and skipped tests do not count. */
function testTitlesOf(code: string) {
  const titles: string[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isCallExpression(node)) {
      const callee = node.expression.getText().replace(/\(.*/s, '');
      if (/^(it|test|describe)\b.*\.(skip|todo|fails)\b/.test(callee)) return;
      const [title, body] = node.arguments;
      if (/^(it|test)\b/.test(callee) && body && ts.isStringLiteralLike(title!)) titles.push(title.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('test.ts', code, ts.ScriptTarget.Latest, true));
  return titles;
}

const testedRules = new Set(
  filesIn('.', /^(packages|apps)\/[^/]+\/test\/.*(\.test(-d)?|suite)\.ts$/)
    .flatMap((file) => testTitlesOf(read(file)))
    .flatMap((title) => title.match(/\b[A-Z]+-\d+\b/g) ?? []),
);

describe.each(packageNames)('@tenon/%s', (name) => {
  const folder = `packages/${name}`;
  const manifest = JSON.parse(read(`${folder}/package.json`));
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

  it('imports no Tenon package but core', () => {
    const imports = [...importsIn(`${folder}/src`), ...importsIn(`${folder}/test`)];
    expect(imports.filter(leaves(folder, manifest.name))).toEqual([]);
  });

  it('declares all that its source imports', () => {
    const external = importsIn(`${folder}/src`).filter(({ from }) => !/^(\.|node:)/.test(from));
    // A build of its own may take libraries in. The test of the tarball checks that none is left to import.
    const builtIn = existsSync(join(root, folder, 'tsup.config.ts')) ? Object.keys(manifest.devDependencies) : [];
    expect(external.filter(({ from }) => ![...declared, ...builtIn].includes(packageOf(from)))).toEqual([]);
  });

  if (name === 'core') {
    it('CORE-1 has no dependencies', () => {
      expect(declared).toEqual([]);
    });
  } else if (!manifest.exports) {
    it('is only a command, which installs nothing', () => {
      expect(manifest.bin).toBeDefined();
      expect(declared).toEqual([]);
    });
  } else {
    it('has core as a peer by range, and depends on no other Tenon package', () => {
      expect(declared.filter((dependency) => dependency.startsWith('@tenon/'))).toEqual(['@tenon/core']);
      expect(manifest.peerDependencies['@tenon/core']).toMatch(/^[\^>]/);
      expect(manifest.devDependencies['@tenon/core']).toBe('workspace:*');
    });
  }

  it('has a README, and a test for each rule of its SPEC.md', () => {
    expect(existsSync(join(root, folder, 'README.md'))).toBe(true);
    const rules = [...read(`${folder}/SPEC.md`).matchAll(/^- \*\*([A-Z]+-\d+)\*\*/gm)].map((match) => match[1]!);
    expect(rules).not.toEqual([]);
    expect(rules).toEqual([...new Set(rules)]);
    expect(rules.filter((rule) => !testedRules.has(rule))).toEqual([]);
  });

  if (manifest.exports)
    it('loads by require, and starts nothing on loading', async () => {
      const script = `console.log(Object.keys(require('${manifest.name}')).length > 0)`;
      const result = await runNode(['-e', script], { cwd: join(root, 'apps/integration') });
      expect(result).toMatchObject({ code: 0, stdout: 'true\n' });
    });

  if (manifest.exports)
    it("is built without an import of node:http, which would load Node's fetch at each start", () => {
      const built = readdirSync(join(root, folder, 'dist')).filter((file) => file.endsWith('.js'));
      expect(built.filter((file) => read(`${folder}/dist/${file}`).includes('from "node:http"'))).toEqual([]);
    });
});

it('has test support that brings no Tenon package but core into the tests that use it', () => {
  expect(importsIn('test-support')).not.toEqual([]);
  expect(importsIn('test-support').filter(leaves('test-support'))).toEqual([]);
});

it('has a lockfile that names no registry host', () => {
  expect(read('pnpm-lock.yaml').match(/^.*(tarball:|resolution:.*:\/\/).*$/gm)).toBeNull();
});
