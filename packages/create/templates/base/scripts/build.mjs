// Bundles <source>/main.ts into one folder that runs without node_modules: node build.mjs [source] [output]
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';

const [source = 'src', output = 'dist'] = process.argv.slice(2);
const main = resolve(source, 'main.ts');

// A bundler cannot follow what is loaded by name at run time, so those of these that are installed go to lib/.
// Each entry leads from this service, by the packages that depend on it, to the one that is loaded.
const sqlite = ['', '-gnu', '-musl', '-msvc'].map((abi) => `@libsql/${process.platform}-${process.arch}${abi}`);
/** Files and native modules, which are copied as they are. */
const copied = sqlite.flatMap((binary) => [
  ['@tenon/data', 'libsql', binary],
  ['@tenon/store', 'libsql', binary],
]);
/** Code, which is bundled on its own. */
const bundled = [['@tenon/tracing', '@opentelemetry/otlp-grpc-exporter-base']];

/** These drivers find their binaries in ways that a bundle breaks, so they are left out. */
const external = ['@confluentinc/kafka-javascript', 'pulsar-client'];

/** The file at the end of such an entry, if all of it is installed. */
function locate(...names) {
  try {
    return names.reduce((from, name) => createRequire(from).resolve(name), main);
  } catch {
    return undefined;
  }
}

/** Makes `createRequire` look in lib/ first. */
const redirectRequire = {
  name: 'redirect-require',
  setup({ onResolve }) {
    onResolve({ filter: /^(node:)?module$/ }, ({ kind }) =>
      kind === 'import-statement' ? { path: './require.mjs', external: true } : undefined,
    );
  },
};

/** The console finds its page from its own URL. This copies the page, and gives the console a URL beside the copy. */
const moveConsolePage = {
  name: 'move-console-page',
  setup({ onLoad }) {
    const entry = locate('@tenon/console');
    if (!entry) return;
    const place = 'lib/@tenon/console/dist';
    cpSync(join(dirname(entry), 'ui'), join(output, place, 'ui'), { recursive: true });
    onLoad({ filter: /console/ }, ({ path }) => {
      if (dirname(path) !== dirname(entry)) return undefined;
      const url = `new URL('${place}/index.js', import.meta.url).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
    });
  },
};

if (existsSync(output) && readdirSync(output).length > 0 && !existsSync(join(output, 'require.mjs'))) {
  throw new Error(`${output} holds something other than an earlier build. Empty it, or name another folder.`);
}
rmSync(output, { recursive: true, force: true });
cpSync(join(import.meta.dirname, 'require.mjs'), join(output, 'require.mjs'));

// Class names are part of config keys and metric names, so they are kept.
const common = { bundle: true, platform: 'node', target: 'node20.19', keepNames: true, logLevel: 'warning' };

// No `splitting`: with it, import() of a CommonJS package loses that package's named exports.
await build({
  ...common,
  entryPoints: [main],
  outfile: join(output, 'main.mjs'),
  format: 'esm',
  external,
  sourcemap: true,
  sourcesContent: false,
  banner: { js: "import { require } from './require.mjs';" },
  plugins: [redirectRequire, moveConsolePage],
});
for (const name of external.filter((name) => locate(name))) {
  console.warn(`${name} is not in the bundle. Install it in ${output}, or in a folder above, wherever that runs.`);
}
for (const names of bundled) {
  const file = locate(...names);
  if (file) await build({ ...common, entryPoints: [file], outfile: join(output, 'lib', `${names.at(-1)}.cjs`) });
}
for (const names of copied) {
  const manifest = locate(...names.with(-1, `${names.at(-1)}/package.json`));
  const options = { recursive: true, filter: (path) => !path.endsWith('.map') };
  if (manifest) cpSync(dirname(manifest), join(output, 'lib', names.at(-1)), options);
}
for (const name of readdirSync(source).filter((name) => name.startsWith('microprofile-config'))) {
  cpSync(join(source, name), join(output, name));
}
