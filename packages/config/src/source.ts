import type { FileView } from './files/file-view.js';

/** Where values come from. Of the sources that have a key, the one with the highest ordinal wins. */
export interface ConfigSource {
  /** Names the source in `explain` and in errors. Of sources with equal ordinals, the name that sorts first wins. */
  readonly name: string;
  /**
   * The source's rank: the highest wins. The default is 100, and a `config_ordinal` entry in the source replaces it.
   */
  readonly ordinal?: number;
  /** Gives a key's value, or `undefined`. An empty string erases the key, so lower sources are not asked. */
  get(key: string): string | undefined;
  /** The keys that the source has. The list may be incomplete, but maps and indexed lists are found only through it. */
  keys(): Iterable<string>;
  /**
   * For a source that can change: calls the listener after each change.
   * @returns a function that removes the listener.
   */
  onChange?(listener: () => void): () => void;
  /** Is called once, and awaited, when the config closes. */
  close?(): unknown;
}

/** A source, and its settled place in one config. */
export interface Layer {
  readonly source: ConfigSource;
  readonly ordinal: number;
  /** It holds variables, which may be other programs' secrets. */
  readonly isEnvironment?: boolean;
  /** Its names may be those of variables, such as `POOL_SIZE` for `pool.size`. */
  readonly hasVariables?: boolean;
  /** For a profile's file or an import: the name of the file that it lies directly above. */
  readonly above?: string;
  /** For a file: what it holds now. */
  readonly file?: () => FileView;
}

export function mapSource(name: string, ordinal: number, values: ReadonlyMap<string, string>): ConfigSource {
  return { name, ordinal, get: (key) => values.get(key), keys: () => values.keys() };
}

/** The `onChange` of a source, and the function that calls its listeners. */
export function notifier(): { onChange(listener: () => void): () => void; notify(): void } {
  const listeners = new Set<() => void>();
  return {
    onChange(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    notify() {
      for (const listener of [...listeners]) listener();
    },
  };
}

export function layerOf(source: ConfigSource): Layer {
  const stated = source.get('config_ordinal')?.trim() ?? '';
  return { source, ordinal: /^[+-]?\d{1,15}$/.test(stated) ? Number(stated) : (source.ordinal ?? 100) };
}

export function inLookupOrder(layers: readonly Layer[]): Layer[] {
  const nameOf = (layer: Layer): string => layer.above ?? layer.source.name;
  const byName = (a: Layer, b: Layer): number => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b));
  return layers.toSorted((a, b) => b.ordinal - a.ordinal || byName(a, b) || Number(!a.above) - Number(!b.above));
}
