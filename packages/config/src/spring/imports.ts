import { readdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unreadable } from '../errors.js';
import type { Document } from '../files/document.js';
import { type Format, formatOf, isDirectory } from '../files/read.js';
import { relaxed } from './keys.js';

export const IMPORT = 'spring.config.import';
const MAX_TREE_DEPTH = 8;

/** A file, or with `prefix` a directory in which each file is one key. */
export interface Imported {
  readonly path: string;
  readonly format?: Format | undefined;
  readonly prefix?: string;
}

/** What a document imports, as written. A later location beats an earlier one. */
export function importsOf({ values }: Document): string[] {
  const found = [...values].filter(([key]) => relaxed(key).replace(/\[\d+\]$/, '') === IMPORT);
  return found.filter(([key]) => !values.has(`${key}[0]`)).map(([, text]) => text);
}

/**
 * Where a location may lead, the weakest first. Not all of it need exist.
 * @throws {TenonError} if it is not on the disk.
 */
export async function placesOf(location: string, importer: string, cwd: string): Promise<Imported[]> {
  const [, scheme, rest = location] = /^([a-z][a-z\d+.-]*\*?):(?![\\])(.*)$/s.exec(location) ?? [];
  if (scheme && !['file', 'classpath', 'configtree'].includes(scheme)) {
    throw unreadable(`Only files and config trees are imported, and not "${scheme}:". Add a source in code.`);
  }
  const [, name = rest, hint] = /^(.*)\[(\.\w+)\]$/s.exec(rest) ?? [];
  // There is no class path. The nearest thing to it is the folder of the importing file.
  const path =
    scheme === 'classpath'
      ? join(dirname(importer), name)
      : resolve(scheme ? cwd : dirname(importer), name.startsWith('//') ? fileURLToPath(`file:${name}`) : name);
  const paths = await withoutWildcard(path);
  if (scheme === 'configtree') return (await Promise.all(paths.map((root) => treeAt(root, '', 0)))).flat();
  if (!name.endsWith('/')) return paths.map((file) => ({ path: file, format: formatOf(hint ?? file) }));
  const endings = ['.yaml', '.yml', '.properties'] as const;
  return paths.flatMap((folder) => endings.map((format) => ({ path: join(folder, `application${format}`), format })));
}

async function withoutWildcard(path: string): Promise<string[]> {
  const [, parent, file = ''] = /^([^*]*[\\/])\*(?:[\\/]([^*]*))?$/s.exec(path) ?? [];
  return parent ? (await foldersIn(parent)).map((name) => join(parent, name, file)) : [path];
}

async function treeAt(path: string, prefix: string, depth: number): Promise<Imported[]> {
  const names = depth < MAX_TREE_DEPTH ? await foldersIn(path) : [];
  const below = await Promise.all(names.map((name) => treeAt(join(path, name), `${prefix}${name}.`, depth + 1)));
  return [{ path, prefix }, ...below.flat()];
}

/** Without those through which Kubernetes swaps a mount, whose names start with two dots. */
async function foldersIn(path: string): Promise<string[]> {
  const names = (await readdir(path).catch(() => [])).filter((name) => !name.startsWith('..')).sort();
  const areFolders = await Promise.all(names.map((name) => isDirectory(join(path, name))));
  return names.filter((_, index) => areFolders[index]);
}
