/** The versions of an optional package with which an adapter is tested. */
export interface PeerRange {
  /** Such as `4.6.0`. */
  readonly oldest: string;
  /** The newest major, such as `6`, or before 1.0 the newest minor, such as `0.5`. */
  readonly newest: string;
}

export interface PeerMismatch {
  readonly isTooOld: boolean;
  /** Names the package, the version found, and the cure. */
  readonly message: string;
}

/** Compares as many numbers as `bound` has, so that 6.2.1 equals 6. */
function compare(version: string, bound: string): number {
  const found = version.split(/[.+-]/).map(Number);
  const differences = bound.split('.').map((part, index) => (found[index] ?? 0) - Number(part));
  return differences.find((difference) => difference !== 0) ?? 0;
}

/** It looks where `import` would, but for the manifest, which a package's `exports` may hide. */
function installedVersion(name: string, importer: string): string | undefined {
  // Imported by name, these would be rewritten or refused by bundlers.
  const { createRequire } = process.getBuiltinModule('node:module');
  const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
  try {
    const manifests = createRequire(importer)
      .resolve.paths(name)
      ?.map((folder) => `${folder}/${name}/package.json`);
    const manifest = manifests?.find((file) => existsSync(file));
    return manifest === undefined ? undefined : JSON.parse(readFileSync(manifest, 'utf8')).version;
  } catch {
    return undefined;
  }
}

/**
 * Checks an optional package when its adapter loads. The manifest allows any version, since npm would otherwise refuse
 * the install also to those who never use the adapter. In a bundle there is no version to read, and so no mismatch.
 *
 * @param importer the `import.meta.url` of the adapter.
 */
export function peerMismatch(name: string, importer: string, { oldest, newest }: PeerRange): PeerMismatch | undefined {
  const version = installedVersion(name, importer);
  if (typeof version !== 'string') return undefined;
  const isTooOld = compare(version, oldest) < 0;
  if (!isTooOld && compare(version, newest) <= 0) return undefined;
  const found = `${name} ${version} is ${isTooOld ? 'older' : 'newer'} than the versions that Tenon is tested with`;
  const cure = `${isTooOld ? 'Run' : 'If it fails, run'} "npm install ${name}@${newest}".`;
  return { isTooOld, message: `${found}, ${oldest} to ${newest}.x. ${cure}` };
}
