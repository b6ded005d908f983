import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'tsup';

// tsup runs in the folder of the package that it builds, and finds this file above it.
const manifest: { exports?: object; bin?: Record<string, string> } = JSON.parse(readFileSync('package.json', 'utf8'));

/** A library has one entry for each subpath that it exports. */
const libraryEntries = Object.keys(manifest.exports ?? {})
  .map((subpath) => `src/${subpath === '.' ? 'index' : subpath.slice(2)}.ts`)
  .filter((file) => existsSync(file));
const commandEntries = Object.values(manifest.bin ?? {}).map((file) => `src/${basename(file, '.js')}.ts`);
const isLibrary = libraryEntries.length > 0;
const entries = [...libraryEntries, ...commandEntries];

export default defineConfig({
  entry: entries.length > 0 ? entries : ['src/**/*.ts'],
  bundle: entries.length > 0,
  // Declarations are most of the time of a build. `npm start` needs none, and `npm run typecheck` checks the source.
  dts: isLibrary && !process.env.SKIP_DECLARATIONS && { entry: libraryEntries, compilerOptions: { noCheck: true } },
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
