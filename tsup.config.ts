import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig, type Options } from 'tsup';

type Plugin = NonNullable<Options['plugins']>[number];

// tsup runs in the folder of the package that it builds, and finds this file above it.
const manifest: { name: string; exports?: object; bin?: Record<string, string> } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);

/** A library has one entry for each subpath that it exports. */
const libraryEntries = Object.keys(manifest.exports ?? {})
  .map((subpath) => `src/${subpath === '.' ? 'index' : subpath.slice(2)}.ts`)
  .filter((file) => existsSync(file));
const commandEntries = Object.values(manifest.bin ?? {}).map((file) => `src/${basename(file, '.js')}.ts`);
/** What a subpath gives to bundlers for browsers instead. It has the types of the subpath. */
const browserEntries = Object.values<{ browser?: string }>({ ...manifest.exports }).flatMap(({ browser }) =>
  browser ? `src/${basename(browser, '.js')}.ts` : [],
);
const isLibrary = libraryEntries.length > 0;
const entries = [...libraryEntries, ...browserEntries, ...commandEntries];

/** These go into browsers' bundles. */
const isForBrowsers = ['@tenon/core', '@tenon/rest-client'].includes(manifest.name);

/**
 * `sideEffects: false` lets a bundler drop whole files, but a chunk joins many. So each top-level value is marked as
 * free of side effects too, and imports of a chunk for its effects alone are removed, since esbuild warns of them.
 * No line moves, which keeps the source map true.
 */
const treeShakable: Plugin = {
  name: 'tree-shakable',
  async renderChunk(source, { path }) {
    if (!path.endsWith('.js')) return undefined;
    const { parseAst } = await import('vite');
    const values = parseAst(source).body.flatMap((node) =>
      node.type === 'VariableDeclaration' ? node.declarations.flatMap(({ init }) => init ?? []) : [],
    );
    let code = source;
    for (const value of values.reverse()) {
      const { start, end } = value as typeof value & { start: number; end: number };
      const text = source.slice(start, end);
      if (/Function|Class|Literal/.test(value.type) || !/[(`*]|\.\.\./.test(text)) continue;
      code = `${code.slice(0, start)}/* @__PURE__ */ (() => (${text}))()${code.slice(end)}`;
    }
    return { code: code.replace(/^import "\.\/chunk-\w+\.js";$/gm, '') };
  },
};

const COSTLY_IMPORT = /^import (\w+|\{[^}]*\}) from ("node:(?:fs|http|process|tls|util)");$/gm;

/**
 * To import one of its own modules, Node reads every export, also those that load more code when they are read: from
 * Node 22, `node:http` brings all of `fetch`. `getBuiltinModule` reads none. Here too, no line moves.
 */
const lightBuiltins: Plugin = {
  name: 'light-builtins',
  renderChunk(source, { path }) {
    if (!path.endsWith('.js')) return undefined;
    const declare = (_: string, names: string, module: string): string =>
      `var ${names.replaceAll(' as ', ': ')} = globalThis.process.getBuiltinModule(${module});`;
    return { code: source.replace(COSTLY_IMPORT, declare) };
  },
};

export default defineConfig({
  entry: entries.length > 0 ? entries : ['src/**/*.ts'],
  bundle: entries.length > 0,
  // Declarations are most of the time of a build. `npm start` needs none, and `npm run typecheck` checks the source.
  dts: isLibrary &&
    !process.env.SKIP_DECLARATIONS && {
      entry: libraryEntries,
      compilerOptions: { noCheck: true },
      // Without `@types/node`, the Node types that a front end never uses would be errors.
      banner: isForBrowsers ? '// @ts-nocheck' : undefined,
    },
  plugins: [...(isForBrowsers ? [treeShakable] : []), ...(isLibrary ? [lightBuiltins] : [])],
  tsconfig: '../../tsconfig.base.json',
  format: 'esm',
  target: 'node20.19',
  removeNodeProtocol: false,
  // An app's class names are part of config keys and metric names. A library's are not, and keeping them costs a
  // `defineProperty` for each named closure that a call makes.
  keepNames: !isLibrary,
  sourcemap: true,
  clean: true,
});
