import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import { scratchFolder } from 'test-support/folders';
import { compile } from 'test-support/typescript';
import ts from 'typescript';
import * as vite from 'vite';
import { expect, it } from 'vitest';

const folder = scratchFolder();
// Without one of its own, a bundler would follow the repository's paths to the source.
writeFileSync(join(folder, 'tsconfig.json'), '{}');

function written(name: string, code: string) {
  writeFileSync(join(folder, name), code);
  return join(folder, name);
}

const BUNDLERS = {
  async esbuild(entry: string) {
    const { outputFiles, warnings } = await esbuild.build({
      entryPoints: [entry],
      bundle: true,
      minify: true,
      write: false,
    });
    return { code: outputFiles[0]!.text, warnings };
  },
  async Vite(entry: string) {
    const warnings: string[] = [];
    const warn = (text: string) => void warnings.push(text);
    const customLogger = { ...vite.createLogger('silent'), warn, warnOnce: warn };
    const build = { write: false, rollupOptions: { input: entry } };
    const { output } = (await vite.build({
      root: folder,
      configFile: false,
      customLogger,
      build,
    })) as vite.Rollup.RollupOutput;
    return { code: output.map((file) => (file.type === 'chunk' ? file.code : '')).join(''), warnings };
  },
};

it.each(Object.entries(BUNDLERS))(
  'RC-59 CORE-66 %s bundles a contract and the fetch client into 12 kB',
  async (_, bundle) => {
    const { code, warnings } = await bundle(
      written(
        'client.js',
        `import { contract } from '@tenon/core';
      import { createClient, isClientError, isDeclaredError } from '@tenon/rest-client/fetch';
      console.log(contract, createClient, isClientError, isDeclaredError);`,
      ),
    );
    expect(warnings).toEqual([]);
    expect(code).toContain('TENON_CLIENT_HTTP');
    expect(code).not.toContain('node:');
    expect(gzipSync(code).length).toBeLessThanOrEqual(12_000);
  },
);

it.each(Object.entries(BUNDLERS))('CORE-66 %s takes nothing else of core with contract', async (_, bundle) => {
  const { code, warnings } = await bundle(
    written('alone.js', "import { contract } from '@tenon/core'; console.log(contract);"),
  );
  expect([warnings, code.length < 200]).toEqual([[], true]);
});

const IN_A_BROWSER = {
  noEmit: true,
  types: [],
  lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
  skipLibCheck: false,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  // The repository's own copy would be found from any package.
  typeRoots: [],
};

written(
  'books.ts',
  `import { contract } from '@tenon/core';
  export const Books = contract('books', '/books', {
    cover: { method: 'GET', server: { maxBodySize: '1MiB' }, client: { raw: true }, openapi: { operationId: 'cover' } },
  }, { server: { bindings: ['audit'] }, client: { configKey: 'shop' }, openapi: { security: [{ bearer: [] }] } });
  // @ts-expect-error a misspelt member
  contract('books', '/', { find: { method: 'GET', sever: {} } });`,
);

it("CORE-67 a contract with other packages' options compiles with core alone, and without Node's types", () => {
  const alone = written('alone.ts', "import './books.js';\n// @ts-expect-error there is none here\nBuffer;");
  expect(compile([alone], IN_A_BROWSER)).toBe('');
});

it('CORE-131 an app keeps its types where there is no Symbol.asyncDispose', () => {
  const program = written(
    'app.ts',
    `import { createApp } from '@tenon/core';
    createApp().state satisfies string;
    // @ts-expect-error it has not become any
    createApp().close();
    // @ts-expect-error there is none here
    Symbol.asyncDispose;`,
  );
  expect(compile([program], IN_A_BROWSER)).toBe('');
});

it('CORE-67 declarations that were emitted with core alone fit the packages that read the options', () => {
  const shared = written(
    'shared.ts',
    `import { contract } from '@tenon/core';
    export const Books = contract('books', '/books', {
      list: { method: 'GET', server: { bindings: ['a'] }, openapi: { security: [{ oauth: ['read'] }], servers: [{ url: '/' }] } },
    });`,
  );
  expect(compile([shared], { ...IN_A_BROWSER, noEmit: false, declaration: true, outDir: join(folder, 'built') })).toBe(
    '',
  );
  const server = written(
    'server.ts',
    `import '@tenon/openapi';
    import { implement } from '@tenon/rest';
    import { Books } from './built/shared.js';
    implement(Books, { list() {} });`,
  );
  expect(compile([server])).toBe('');
});

it("RC-59 the fetch client has its types without Node's", () => {
  const page = written(
    'page.ts',
    `import { createClient } from '@tenon/rest-client/fetch';
    import { Books } from './books.js';
    const { bytes } = await createClient(Books, { baseUrl: '/api', fetch }).cover();
    bytes satisfies Uint8Array;
    // @ts-expect-error it is no Buffer
    bytes.readUInt8();`,
  );
  expect(compile([page], IN_A_BROWSER)).toBe('');
});
