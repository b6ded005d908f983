import { registry } from './registry.js';

const PLACE = 'node_modules/@opentelemetry/api';
const LOADED = /^.*[\\/]node_modules[\\/]@opentelemetry[\\/]api(?=[\\/])/;

/** The folders of the copies that tracing and the app would import, and of those that have been required. */
function installedCopies(): Map<string, string> {
  // Imported by name, these would be rewritten or refused by bundlers.
  const { createRequire } = process.getBuiltinModule('node:module');
  const { existsSync, readFileSync, realpathSync } = process.getBuiltinModule('node:fs');
  const { dirname, join } = process.getBuiltinModule('node:path');
  const { fileURLToPath } = process.getBuiltinModule('node:url');

  function seenFrom(folder: string): string[] {
    if (existsSync(join(folder, PLACE))) return [realpathSync(join(folder, PLACE))];
    return dirname(folder) === folder ? [] : seenFrom(dirname(folder));
  }

  // A program in node_modules, such as a test runner, is not the app.
  const program = process.argv[1];
  const app = program && existsSync(program) && !program.includes('node_modules') ? dirname(program) : process.cwd();
  const required = Object.keys(createRequire(import.meta.url).cache).flatMap((file) => LOADED.exec(file) ?? []);
  const folders = new Set([...seenFrom(dirname(fileURLToPath(import.meta.url))), ...seenFrom(app), ...required]);
  const versionIn = (folder: string): string => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).version;
  return new Map([...folders].map((folder) => [folder, versionIn(folder)]));
}

/** Names the copies of `@opentelemetry/api` and the cure, if more than one can be found. */
export function secondCopy(): string | undefined {
  let installed: Map<string, string>;
  try {
    installed = installedCopies();
  } catch {
    // A bundle, or a runtime that may not read these folders.
    return undefined;
  }
  const copies = [...installed].map(([folder, version]) => `${version} in ${folder}`);
  const { version } = registry();
  if (version && ![...installed.values()].includes(version)) copies.push(`${version}, which is registered`);
  if (copies.length < 2) return undefined;
  return (
    `There is more than one copy of @opentelemetry/api: ${copies.join('; ')}. Spans are lost between their versions. ` +
    'Run "npm ls @opentelemetry/api", and have all packages share one, by "npm dedupe" or an override.'
  );
}
