// Finds the programs, other than Node and npm, that a test needs.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import type { TestContext } from 'vitest';

/**
 * Gives what was found. Otherwise it skips the running test with a line of advice, or fails it under `CI=true`.
 * Outside the full project it always fails, so that a machine that has the program cannot hide the mistake.
 */
export function requireInstalled<T>(test: TestContext, found: T | false | undefined, advice: string): T {
  if (test.task.file.projectName !== 'full') {
    throw new Error('This test needs more than Node and npm. Move it to a file named *.full.test.ts.');
  }
  if (found) return found;
  if (process.env.CI === 'true') throw new Error(advice);
  process.stderr.write(`Skipped "${test.task.name}". ${advice}\n`);
  return test.skip(advice);
}

/** The path of a program that the running test cannot do without. */
export function requireProgram(test: TestContext, name: string, debianPackage: string) {
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => resolve(folder, name));
  const found = candidates.find((path) => existsSync(path));
  return requireInstalled(test, found, `Install ${name}: apt-get install ${debianPackage}`);
}

/** Where the scripts in `.ci` install what Debian lacks. */
export const toolCache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tenon');

/** The path of a program from conda-forge that the running test cannot do without. */
export function requireCondaProgram(test: TestContext, name: string, condaPackage: string) {
  const path = join(toolCache, 'conda', condaPackage, 'bin', name);
  return requireInstalled(test, existsSync(path) && path, `Install ${name}: .ci/install-conda-programs`);
}
