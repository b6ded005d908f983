import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CreateError } from './errors.js';

interface Tarball {
  readonly packageName: string;
  readonly file: string;
  readonly bytes: Buffer;
}

const noTarball = (message: string): CreateError => new CreateError('TENON_CREATE_NO_TARBALL', message);

/** The tarball of each package in a folder, found by the name that `pnpm pack` gives it. */
export function readTarballs(folder: string, packages: readonly string[]): Tarball[] {
  const files = reading(folder, (path) => readdirSync(path));
  const tarballs: Tarball[] = [];
  const problems: string[] = [];
  for (const name of packages) {
    const packageName = `@tenon/${name}`;
    const pattern = new RegExp(`^tenon-${name}-\\d[\\w.+-]*\\.tgz$`);
    const [file, ...others] = files.filter((file) => pattern.test(file));
    if (!file || others.length > 0) problems.push(`${file ? 'several' : 'none'} of ${packageName}`);
    else tarballs.push({ packageName, file, bytes: reading(join(folder, file), (path) => readFileSync(path)) });
  }
  if (problems.length === 0) return tarballs;
  throw noTarball(`${folder} must hold one tarball of each package, and has ${problems.join(', ')}.`);
}

function reading<T>(path: string, read: (path: string) => T): T {
  try {
    return read(path);
  } catch (error) {
    throw noTarball(`Cannot read ${path}, which --tarballs leads to: ${(error as Error).message}`);
  }
}
