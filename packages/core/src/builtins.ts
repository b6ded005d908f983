// Core gets Node's modules by `process.getBuiltinModule`, when it uses them. An import would keep it out of a browser's
// bundle, and a second build for browsers would also be picked under jsdom, or be loaded beside the first.
import type * as Net from 'node:net';
import type { InspectOptions } from 'node:util';

/** Bun and Deno state a version of Node too. A bundler's stand-in for `process` does not. */
export const hasNodeModules = (): boolean => Boolean(globalThis.process?.versions?.node);

let loadedNet: typeof Net | undefined;

/** Kept, since each request asks for it. */
export function net(): typeof Net {
  loadedNet ??= process.getBuiltinModule('node:net');
  return loadedNet;
}

export function inspect(value: unknown, options?: InspectOptions): string {
  return process.getBuiltinModule('node:util').inspect(value, options);
}
