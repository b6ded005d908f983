import { extname } from 'node:path';
import type { Problems } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import { unreadable } from '../errors.js';
import { type Format, isDirectory } from '../files/read.js';
import { stampOf } from '../files/watch.js';
import type { Layer } from '../source.js';
import { importsOf, placesOf } from '../spring/imports.js';
import { layerOfFile, type OpenedFiles, type OpenFile } from './opened-files.js';
import type { Profiles } from './profiles.js';
import type { Warnings } from './warnings.js';

const MAX_IMPORTS = 200;

/** A file that is a source in its own right, though it may be missing. */
export interface Base {
  readonly path: string;
  readonly format: Format;
  readonly ordinal: number;
  readonly hasProfileFiles: boolean;
}

export interface Surroundings {
  /** Absent while they are being chosen. */
  readonly profiles: Profiles | undefined;
  platform(): string | undefined;
  readonly cwd: string;
  readonly files: OpenedFiles;
  readonly problems: Problems;
  readonly warnings: Warnings;
  /** Expands the expressions in a location. */
  expand(text: string): string;
}

/** Finds what lies directly above files, under given profiles: the files of those profiles, and Spring's imports. */
export class Overlays {
  readonly #around: Surroundings;
  readonly #taken: Set<string>;
  #imports = 0;

  constructor(around: Surroundings, taken: Iterable<string>) {
    this.#around = around;
    this.#taken = new Set(taken);
  }

  /** In lookup order. It also chooses the documents of the file itself. */
  async above(base: Base): Promise<Layer[]> {
    const layers = await this.#over(base, false, false);
    return layers.map((layer) => ({ ...layer, above: base.path }));
  }

  async #over(base: Base, followsSpring: boolean, isOfProfile: boolean): Promise<Layer[]> {
    const { files, profiles, platform, problems } = this.#around;
    const file = files.get(base.path);
    file?.source.activate({ profiles: profiles?.forSpring, platform, followsSpring, isOfProfile });
    const isSpring = file?.source.view().isSpring ?? followsSpring;
    const layers: Layer[] = [];
    const names = base.hasProfileFiles ? (isSpring ? profiles?.forSpring : profiles?.active) : [];
    for (const name of names?.toReversed() ?? []) {
      const ending = extname(base.path);
      const path = `${base.path.slice(0, base.path.length - ending.length)}-${name}${ending}`;
      // Under any name, `.env` may be a directory.
      if (base.format === '.env' && (await isDirectory(path))) continue;
      const found = await files.file(path, base.format).catch((error: unknown) => problems.addError(path, error));
      if (!found) continue;
      // One that is listed by itself too keeps what it says.
      const isNew = this.#take(path);
      const over = isNew ? await this.#over({ ...base, path, hasProfileFiles: false }, isSpring, true) : [];
      layers.push(...over, layerOfFile(found, base.ordinal));
    }
    return file && isSpring ? [...layers, ...(await this.#importedBy(file, base.ordinal, isOfProfile))] : layers;
  }

  async #importedBy({ source }: OpenFile, ordinal: number, isOfProfile: boolean): Promise<Layer[]> {
    const layers: Layer[] = [];
    const skip = (error: unknown): [] => {
      this.#around.warnings.add(source.name, `An entry of spring.config.import is skipped. ${messageOf(error)}`);
      return [];
    };
    for (const [index, document] of [...source.view().active.entries()].reverse()) {
      // An import lies above the document that names it, and beneath the later ones.
      const isHidden = (key: string): boolean => source.view().setsAfter(index, key);
      for (const text of importsOf(document).reverse()) {
        const locations = await (async () => this.#around.expand(text).split(/[,;]/))().catch(skip);
        for (const location of locations.flatMap((one) => one.trim() || []).reverse()) {
          layers.push(...(await this.#import(location, source.name, ordinal, isOfProfile, isHidden).catch(skip)));
        }
      }
    }
    return layers;
  }

  async #import(
    written: string,
    importer: string,
    ordinal: number,
    isOfProfile: boolean,
    isHidden: (key: string) => boolean,
  ): Promise<Layer[]> {
    const { files, cwd } = this.#around;
    const location = written.replace(/^optional:/, '');
    const layers: Layer[] = [];
    let exists = location !== written;
    this.#count();
    for (const { path, format, prefix } of (await placesOf(location, importer, cwd)).reverse()) {
      if ((await stampOf(path)) === 'ENOENT') continue;
      exists = true;
      if (!this.#take(path)) continue;
      this.#count();
      const file = await (prefix === undefined ? files.file(path, format) : files.directory(path, prefix)).catch(
        (cause) => {
          throw unreadable(`${path}: ${messageOf(cause)}`);
        },
      );
      if (file && format)
        layers.push(...(await this.#over({ path, format, ordinal, hasProfileFiles: true }, true, isOfProfile)));
      if (file) layers.push(layerOfFile(file, ordinal, isHidden));
    }
    if (!exists) throw unreadable(`Nothing is at "${location}". Correct it, or put "optional:" before it.`);
    return layers;
  }

  #count(): void {
    if (++this.#imports > MAX_IMPORTS) throw unreadable(`There are more than ${MAX_IMPORTS} imports. Name fewer.`);
  }

  #take(path: string): boolean {
    return !this.#taken.has(path) && Boolean(this.#taken.add(path));
  }
}
