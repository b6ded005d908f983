import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';
import { expect } from 'vitest';
import { expectPromisedOutput } from '../support/promised-output.js';
import { read, root } from '../support/repository.js';
import { run } from '../support/user-commands.js';
import { packageOf } from './manifests.js';

/** The first sample in core's README that needs no other package. */
function coreExample() {
  const samples = read('packages/core/README.md').match(/(?<=^```ts\n).*?(?=^```$)/gms)!;
  return samples.find((code) => code.includes('// => ') && !/from '@tenon\/(?!core)/.test(code))!;
}

/** Writes a package's example into a project twice: as an ES module, and as CommonJS that uses `require`. */
export async function writeExample(name: string, project: string) {
  const source = name === 'core' ? coreExample() : read(`apps/examples/src/${name}.ts`);
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, loader: 'ts', resolveDir: join(root, 'apps/examples/src') },
    // The root's `paths` would lead to the source of the packages.
    tsconfig: join(root, 'tsconfig.base.json'),
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(project, 'example.mjs'))) },
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
    keepNames: true,
    metafile: true,
    write: false,
  });
  const code = outputFiles[0]!.text;
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023, esModuleInterop: true };
  writeFileSync(join(project, 'example.mjs'), code);
  writeFileSync(
    join(project, 'example.cjs'),
    `(async () => {\n${ts.transpileModule(code, { compilerOptions }).outputText}\n})();\n`,
  );

  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
  return {
    /** The packages that it imports. */
    needs: [...new Set(imports.filter((path) => !isBuiltin(path)).map(packageOf))],
    async expectToRun() {
      expect(source).toContain('// => ');
      for (const file of ['example.mjs', 'example.cjs']) {
        expectPromisedOutput(source, await run(process.execPath, [file], project));
      }
    },
  };
}
