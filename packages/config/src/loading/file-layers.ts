import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Logger, Problems } from '@tenon/core';
import { unreadable } from '../errors.js';
import type { FileSource } from '../files/file-source.js';
import { type Format, filesIn, formatOf, isDirectory } from '../files/read.js';
import { stampOf } from '../files/watch.js';
import type { Layer } from '../source.js';
import { layerOfFile, type OpenedFiles } from './opened-files.js';
import { type Base, Overlays, type Surroundings } from './overlays.js';

const ORDINALS = { '.properties': 100, '.yaml': 110, '.yml': 110 };

/** Finds the files of one load, and notes what is wrong with them. */
export class FileLayers {
  readonly #bases = new Map<string, Base>();
  readonly #cwd: string;
  readonly #files: OpenedFiles;
  readonly #problems: Problems;
  readonly #logger: Logger;

  constructor(cwd: string, files: OpenedFiles, problems: Problems, logger: Logger) {
    this.#cwd = cwd;
    this.#files = files;
    this.#problems = problems;
    this.#logger = logger;
  }

  /** `.env` and the `microprofile-config` files. */
  async defaults(roots: readonly string[]): Promise<Layer[]> {
    const dotenv = join(this.#cwd, '.env');
    // Python users give that name to a directory.
    const layers = (await isDirectory(dotenv)) ? [] : await this.#file(dotenv, '.env', 295, 'if it exists');
    const folders = roots.flatMap((root) => [resolve(this.#cwd, root), resolve(this.#cwd, root, 'META-INF')]);
    for (const folder of new Set(folders)) {
      for (const [ending, ordinal] of Object.entries(ORDINALS)) {
        layers.push(
          ...(await this.#file(join(folder, `microprofile-config${ending}`), ending as Format, ordinal, 'always')),
        );
      }
    }
    return layers;
  }

  /** An extra file, or a directory of such files. */
  async location(location: string, ordinal: number): Promise<Layer[]> {
    const path = this.#pathOf(location);
    if (await isDirectory(path)) {
      const layers: Layer[] = [];
      for (const file of (await filesIn(path)) ?? [])
        if (formatOf(file)) layers.push(...(await this.#file(file, formatOf(file), ordinal, 'never')));
      return layers;
    }
    if ((await stampOf(path)) === 'ENOENT') {
      this.#logger.warn({ file: path }, 'A config location does not exist');
      return [];
    }
    const format = formatOf(path) ?? (/^\.env[.-]/.test(basename(path)) ? '.env' : undefined);
    return this.#file(path, format, ordinal, 'if it exists');
  }

  /** A directory in which each file is one key. */
  async directory(location: string): Promise<Layer[]> {
    const path = this.#pathOf(location);
    const file = await this.#files.directory(path).catch((error: unknown) => this.#problems.addError(path, error));
    return file ? [layerOfFile(file)] : [];
  }

  /** Chooses the documents of each file, and gives the layers of their profiles' files and imports. */
  async overlays(around: Omit<Surroundings, 'cwd' | 'files' | 'problems'>): Promise<Layer[]> {
    const surroundings = { ...around, cwd: this.#cwd, files: this.#files, problems: this.#problems };
    const overlays = new Overlays(surroundings, this.#bases.keys());
    const layers: Layer[] = [];
    for (const base of this.#bases.values()) layers.push(...(await overlays.above(base)));
    return layers;
  }

  /** The files behind those of the layers that were made here. */
  behind(layers: readonly Layer[]): FileSource[] {
    return [...new Set(layers.flatMap(({ source }) => this.#files.get(source.name)?.source ?? []))];
  }

  async #file(
    path: string,
    format: Format | undefined,
    ordinal: number,
    profileFiles: 'always' | 'if it exists' | 'never',
  ): Promise<Layer[]> {
    const file = await this.#files.file(path, format).catch((error: unknown) => this.#problems.addError(path, error));
    const layer = file ? layerOfFile(file, ordinal) : undefined;
    const isOutdone = profileFiles === 'never' && this.#bases.has(path);
    if (format && (layer || profileFiles === 'always') && !isOutdone) {
      this.#bases.set(path, {
        path,
        format,
        ordinal: layer?.ordinal ?? ordinal,
        hasProfileFiles: profileFiles !== 'never',
      });
    }
    return layer ? [layer] : [];
  }

  #pathOf(location: string): string {
    if (location.startsWith('file:')) return fileURLToPath(location);
    if (/^(jar:|[a-z][a-z\d+.-]+:\/\/)/i.test(location)) throw unreadable('It lists a URL. Only paths are loaded.');
    return resolve(this.#cwd, location);
  }
}
