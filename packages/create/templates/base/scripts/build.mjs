// Bundles <source>/main.ts into one folder that runs without node_modules: node build.mjs [source] [output]
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { build } from 'esbuild';

const [source = 'src', output = 'dist'] = process.argv.slice(2);
const main = resolve(source, 'main.ts');

// A bundler cannot follow what is loaded by name at run time, so those of these that are installed go to lib/.
// Each entry leads from this service, by the packages that depend on it, to the one that is loaded.
/** Files and native modules, which are copied as they are. SQLite's is added below, if the bundle has its driver. */
const copied = [];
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

/** The package.json that is nearest above a file. */
function manifestAbove(file) {
  const manifest = join(dirname(file), 'package.json');
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8'));
  return dirname(file) === file ? {} : manifestAbove(dirname(file));
}

const { dependencies = {}, devDependencies = {} } = manifestAbove(main);
const dependenciesOf = (file) => (file ? Object.keys(manifestAbove(file).dependencies ?? {}) : []);
const inProduction = Object.keys(dependencies).flatMap((name) => [name, ...dependenciesOf(locate(name))]);
const isForDevelopment = (name) => Object.hasOwn(devDependencies, name) && !inProduction.includes(name);
const leftOut = new Set();

/** Leaves out an optional driver that is only a dev dependency. It still loads wherever it is installed. */
const leaveOutDevDrivers = {
  name: 'leave-out-dev-drivers',
  setup({ onResolve }) {
    onResolve({ filter: /^[^.]/ }, ({ path, kind, importer }) => {
      if (kind !== 'dynamic-import' || !isForDevelopment(path)) return undefined;
      if (!manifestAbove(importer).peerDependenciesMeta?.[path]?.optional) return undefined;
      leftOut.add(path);
      return { path, external: true };
    });
  },
};

/** On Linux, npm installs SQLite's binary for both C libraries, and only one of them can load. */
function sqliteBinary() {
  const libc = process.report.getReport().header.glibcVersionRuntime ? '-gnu' : '-musl';
  return `@libsql/${process.platform}-${process.arch}${{ linux: libc, win32: '-msvc' }[process.platform] ?? ''}`;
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
const { metafile } = await build({
  ...common,
  entryPoints: [main],
  outfile: join(output, 'main.mjs'),
  format: 'esm',
  external,
  sourcemap: true,
  sourcesContent: false,
  banner: { js: "import { require } from './require.mjs';" },
  metafile: true,
  plugins: [redirectRequire, moveConsolePage, leaveOutDevDrivers],
});

/** Whether the bundle has code of the package at the end of such an entry. */
function isInBundle(...names) {
  const file = locate(...names);
  return file && Object.keys(metafile.inputs).some((input) => resolve(input).startsWith(dirname(file) + sep));
}

for (const owner of ['@tenon/data', '@tenon/store']) {
  if (isInBundle(owner, 'libsql')) copied.push([owner, 'libsql', sqliteBinary()]);
}
for (const name of leftOut) {
  console.log(`${name} is a dev dependency, so it is not in the bundle. To deploy it: npm install --save-prod ${name}`);
}
for (const name of external.filter((name) => locate(name) && !isForDevelopment(name))) {
  console.warn(`${name} is not in the bundle. Install it in ${output}, or in a folder above, wherever that runs.`);
}
for (const names of bundled.filter((names) => !isForDevelopment(names.at(-1)))) {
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
