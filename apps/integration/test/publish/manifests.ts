import { packageNames, read } from '../support/repository.js';

export interface Manifest {
  name: string;
  version: string;
  files: string[];
  exports?: Record<string, { types: string; default: string }>;
  bin?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  publishConfig?: object;
}

export const manifestOf = (name: string): Manifest => JSON.parse(read(`packages/${name}/package.json`));

/** The packages that can be imported. The others are only commands. */
export const libraryNames = packageNames.filter((name) => manifestOf(name).exports);

export const entryPointsOf = ({ name, exports = {} }: Manifest) =>
  Object.keys(exports).map((subpath) => name + subpath.slice(1));

export const optionalPeersOf = ({ peerDependencies = {}, peerDependenciesMeta }: Manifest) =>
  Object.fromEntries(Object.entries(peerDependencies).filter(([name]) => peerDependenciesMeta?.[name]?.optional));

export const packageOf = (specifier: string) => /^(@[^/]+\/)?[^/]+/.exec(specifier)![0];
