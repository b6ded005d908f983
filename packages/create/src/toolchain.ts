import { rangeOf } from './versions.js';

/** The long-term lines of Node, newest first, each with its first release that Tenon runs on. */
const NODE_LINES = ['26.0', '24.0', '22.12', '20.19'] as const;
/** The image does not depend on the user's Node, so it is never of an older line than this. */
const OLDEST_IMAGE = 24;
/** Not a dev dependency, since the repository's own tools need the API of TypeScript 5. It runs on each line. */
const TYPESCRIPT = '~7.1.2';

/** What a new service gets for the Node that runs the starter. */
export interface Toolchain {
  /** The range for `engines`. It follows the types, which let the code use what that line has. */
  readonly node: string;
  readonly image: string;
  readonly devDependencies: Readonly<Record<string, string>>;
}

/** A Node between or after the known lines gets the tools of the line before it. */
export function toolchain(): Toolchain {
  const majorOf = (version: string): number => Number.parseInt(version, 10);
  const line = NODE_LINES.find((first) => majorOf(first) <= majorOf(process.versions.node)) ?? '20.19';
  return {
    node: `>=${line}`,
    image: `node:${Math.max(majorOf(line), OLDEST_IMAGE)}-slim`,
    devDependencies: {
      '@types/node': `^${line}.0`,
      esbuild: rangeOf('esbuild'),
      tsx: rangeOf('tsx'),
      typescript: TYPESCRIPT,
    },
  };
}
