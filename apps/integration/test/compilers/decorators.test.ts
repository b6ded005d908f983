import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { scratchFolder } from 'test-support/folders';
import { runNode } from 'test-support/programs';
import { compile } from 'test-support/typescript';
import { describe, expect, it } from 'vitest';
import { expectPromisedOutput } from '../support/promised-output.js';

const scratch = scratchFolder();

const compilers = {
  tsc(file: string, outDir: string, experimentalDecorators: boolean) {
    expect(compile([file], { outDir, experimentalDecorators })).toBe('');
  },
  esbuild(file: string, outdir: string, experimentalDecorators: boolean) {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators } };
    buildSync({
      entryPoints: [file],
      outdir,
      format: 'esm',
      target: 'node20',
      minify: true,
      keepNames: true,
      tsconfigRaw,
    });
  },
};

describe.each(['tsc', 'esbuild'] as const)('compiled by %s', (compiler) => {
  it.each(['standard', 'experimental'])('CORE-34 %s decorators work', async (kind) => {
    const file = join(import.meta.dirname, `fixtures/${kind}-decorators.ts`);
    const folder = join(scratch, compiler);
    compilers[compiler](file, folder, kind === 'experimental');

    const result = await runNode([`${kind}-decorators.js`], { cwd: folder });

    expect(result).toMatchObject({ code: 0, stderr: '' });
    expectPromisedOutput(readFileSync(file, 'utf8'), result.stdout);
  });
});
