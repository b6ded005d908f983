import type { Logger } from '@tenon/core';
import { unreadable } from '../errors.js';
import { type FileSource, fileSource } from '../files/file-source.js';
import { type Format, readDirectory, readDocuments } from '../files/read.js';
import { stampOf } from '../files/watch.js';
import { type Layer, layerOf } from '../source.js';
import { environmentLayer, variablesLayer } from '../sources/environment.js';

export interface OpenFile {
  readonly source: FileSource;
  /** Absent for a directory in which each file is one key. */
  readonly format: Format | undefined;
}

/** Reads each file of one load once. */
export class OpenedFiles {
  readonly #opened = new Map<string, OpenFile | undefined>();
  readonly #failures = new Map<string, unknown>();
  readonly #variables: ReadonlySet<string>;
  readonly #isWatched: boolean;
  readonly #logger: Logger;

  constructor(variables: ReadonlySet<string>, isWatched: boolean, logger: Logger) {
    this.#variables = variables;
    this.#isWatched = isWatched;
    this.#logger = logger;
  }

  get(path: string): OpenFile | undefined {
    return this.#opened.get(path);
  }

  /** Gives `undefined` for a missing file. */
  file(path: string, format: Format | undefined): Promise<OpenFile | undefined> {
    return this.#open(path, format, async () => {
      if (!format) throw unreadable('Its format is unknown. Its name must end in .properties, .yaml, .yml or .env.');
      return readDocuments(path, format, this.#variables, this.#logger);
    });
  }

  /** A missing directory is an empty one. */
  directory(path: string, prefix?: string): Promise<OpenFile | undefined> {
    return this.#open(path, undefined, () => readDirectory(path, this.#logger, prefix), []);
  }

  async #open(
    path: string,
    format: Format | undefined,
    read: FileSource['read'],
    ifMissing?: [],
  ): Promise<OpenFile | undefined> {
    if (this.#failures.has(path)) throw this.#failures.get(path);
    if (this.#opened.has(path)) return this.#opened.get(path);
    const stamp = this.#isWatched ? await stampOf(path) : undefined;
    const found = await read().catch((error: unknown) => {
      this.#failures.set(path, error);
      throw error;
    });
    const documents = found ?? ifMissing;
    this.#opened.set(path, documents && { format, source: fileSource(path, documents, { read, stamp }) });
    return this.#opened.get(path);
  }
}

/** `isHidden` takes keys away from the file. */
export function layerOfFile(
  { source, format }: OpenFile,
  ordinal?: number,
  isHidden?: (key: string) => boolean,
): Layer {
  const get = isHidden ? (key: string) => (isHidden(key) ? undefined : source.get(key)) : source.get;
  const placed = { ...source, get, ordinal };
  if (!format) return variablesLayer(placed);
  return { ...(format === '.env' ? environmentLayer : layerOf)(placed), file: source.view };
}
