// Runs bad input in a process with a small heap, since a test cannot outlive its own hang or lack of memory.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { build, type Plugin } from 'esbuild';
import { root } from './repository.js';

/** Libraries stay where pnpm put them, since only the package that declares one can find it by name. */
const librariesInPlace: Plugin = {
  name: 'libraries-in-place',
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^[^./]/ }, async ({ path, resolveDir, kind, pluginData }) => {
      if (pluginData) return undefined;
      const [, name, entry = 'index'] = /^@tenon\/([\w-]+)(?:\/(.+))?/.exec(path) ?? [];
      if (name) return { path: join(root, 'packages', name, 'src', `${entry}.ts`) };
      return { path: (await resolve(path, { resolveDir, kind, pluginData: true })).path || path, external: true };
    });
  },
};

/** Compiles a program of the tests, with the packages' source, into `folder`. */
export async function bundle(entry: string, folder: string) {
  await build({
    entryPoints: [entry],
    outdir: folder,
    splitting: true,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
    // Without this, esbuild takes a library's build for bundlers, which Node cannot load.
    conditions: [],
    plugins: [librariesInPlace],
  });
  return join(folder, basename(entry).replace(/ts$/, 'js'));
}

export interface Watched<Result> {
  readonly results: Result[];
  /** How the process ended, if not by itself, and the step that it had begun. */
  readonly death?: string;
}

/** The program reports through `watched-steps.ts`. It is ended if one step takes longer than `patienceMs`. */
export async function watch<Result>(program: string, argument: object, patienceMs = 100_000): Promise<Watched<Result>> {
  const child = spawn(process.execPath, ['--max-old-space-size=256', program, JSON.stringify(argument)], {
    cwd: dirname(program),
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const results: Result[] = [];
  let [step, stderr] = ['the start', ''];
  let timer: NodeJS.Timeout | undefined;
  child.stderr!.on('data', (chunk) => {
    stderr += chunk;
  });
  createInterface(child.stdio[3] as Readable).on('line', (line) => {
    const message = JSON.parse(line);
    if ('result' in message) results.push(message.result);
    else step = message.step;
    timer = timer?.refresh() ?? setTimeout(() => child.kill('SIGKILL'), patienceMs);
  });
  const [code, signal] = await once(child, 'close');
  clearTimeout(timer);
  if (code === 0) return { results };
  const cause = /FATAL ERROR.*/.exec(stderr)?.[0] ?? stderr.slice(-2000);
  return { results, death: child.killed ? `It hung at ${step}` : `It ended (${code ?? signal}) at ${step}\n${cause}` };
}
