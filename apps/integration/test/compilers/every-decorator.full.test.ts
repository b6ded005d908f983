import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { scratchFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { compile } from 'test-support/typescript';
import { expect, it } from 'vitest';
import { packageNames, read } from '../support/repository.js';
import { DECORATED_FOLDER, decoratedFiles, EXPECTED_REPORT } from './decorated-project.js';

const scratch = scratchFolder();
const files = Object.keys(decoratedFiles).map((name) => join(DECORATED_FOLDER, name));

const compilers = {
  tsc(outDir: string, options: object) {
    expect(compile(files, { outDir, ...options })).toBe('');
  },
  esbuild(outdir: string, compilerOptions: object) {
    const output = { outdir, format: 'esm', target: 'node20', minify: true, keepNames: true } as const;
    buildSync({ entryPoints: files, tsconfigRaw: { compilerOptions }, ...output });
  },
};

const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true };

it.each([
  ['tsc', {}],
  ['tsc', { experimentalDecorators: true }],
  ['tsc', METADATA],
  ['esbuild', {}],
  ['esbuild', { experimentalDecorators: true }],
] as const)('CORE-75 every decorator works when compiled by %s with %j', async (compiler, options) => {
  const folder = join(scratch, [compiler, ...Object.keys(options)].join('-'));
  compilers[compiler](folder, options);

  const preload = options === METADATA ? ['--import', 'reflect-metadata'] : [];
  const { code, stdout, stderr } = await runNode([...preload, 'main.js'], { cwd: folder });

  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual(EXPECTED_REPORT);
});

/** Qualifiers that only the container gives, and that stand in no source as decorators. */
const GIVEN = ['Any', 'Default', 'InScope'];

it('CORE-75 the program uses every decorator that a package exports', () => {
  const libraries = packageNames.filter((name) => JSON.parse(read(`packages/${name}/package.json`)).exports);
  const exported = libraries.map((name) => createRequire(import.meta.url)(`@tenon/${name}`));
  const decorators = exported
    .flatMap((module) => Object.entries(module))
    .filter(([name, value]) => /^[A-Z]/.test(name) && typeof value === 'function' && !/^class\b/.test(`${value}`))
    .map(([name]) => name);
  const used = Object.values(decoratedFiles).flatMap((code) => code.match(/(?<=^ *@)\w+/gm) ?? []);

  expect(decorators).toContain('Retry');
  expect(decorators.filter((name) => ![...used, ...GIVEN].includes(name))).toEqual([]);
});
