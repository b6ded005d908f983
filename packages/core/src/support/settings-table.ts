import type { Problems } from '../errors.js';
import { readSetting, type Settings } from '../ports/settings.js';

/** One row of a table. The option, the key, the check and the row in the docs all come from it. */
export interface Setting<T = unknown> {
  /** Converts the text of a key, or throws what it expects. */
  readonly type: (text: string) => T;
  /** The meaning, in Markdown, for the docs. */
  readonly about: string;
  /**
   * What follows the table's prefix. Of several, the first that is set counts, and `<word>` stands for one of the
   * source's `names`. The default is the row's name with hyphens: `max-depth` for `maxDepth`.
   */
  readonly key?: string | readonly string[];
  /** As a user would write it, such as `30s`. */
  readonly default?: string | number | boolean;
  /** Checks the option of the row's name. By default its text goes through `type`. `false` means that there is none. */
  readonly option?: false | ((given: unknown) => T);
}

type Rows = Readonly<Record<string, Setting>>;

type ValueOfRow<Row extends Setting> = ReturnType<Row['type']> | ('default' extends keyof Row ? never : undefined);

/** Where a table's values come from. A key outranks its option, and an option the default. */
export interface SettingsSource {
  /** Gets each value that is wrong. The next in rank stands in for it, so that reading can go on. */
  readonly problems: Problems;
  readonly settings?: Settings | undefined;
  readonly options?: object | undefined;
  /** In place of the table's own prefix, the first outranking the others. */
  readonly prefixes?: readonly string[] | undefined;
  /** What the words in angle brackets stand for. */
  readonly names?: Readonly<Record<string, string>> | undefined;
  /** How a problem names an option. */
  readonly optionName?: ((name: string) => string) | undefined;
}

export interface SettingsTable<R extends Rows = Rows> {
  readonly prefix: string;
  readonly rows: R;
  /** A row's whole keys, in the order of their rank. */
  keysOf(name: keyof R & string, source?: Pick<SettingsSource, 'prefixes' | 'names'>): string[];
  get<Name extends keyof R & string>(name: Name, source: SettingsSource): ValueOfRow<R[Name]>;
  read(source: SettingsSource): { -readonly [Name in keyof R]: ValueOfRow<R[Name]> };
}

/**
 * Declares the settings of a package, each once.
 *
 * @example
 * const SERVER = settingsTable('server.', {
 *   shutdownTimeout: { type: parse.duration, default: '30s', about: 'How long a stop waits for running requests.' },
 * });
 * const { shutdownTimeout } = SERVER.read({ settings, options, problems });
 */
export function settingsTable<const R extends Rows>(prefix: string, rows: R): SettingsTable<R> {
  const keysOf: SettingsTable['keysOf'] = (name, { prefixes = [prefix], names = {} } = {}) => {
    const { key = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`) } = rows[name] as Setting;
    const endings = [key].flat().map((ending) => ending.replace(/<(\w+)>/g, (whole, word) => names[word] ?? whole));
    return prefixes.flatMap((start) => endings.map((ending) => start + ending));
  };

  function get(name: string, source: SettingsSource): unknown {
    const row = rows[name] as Setting;
    // A bad option is reported even while a key hides it, since the key may be missing where the code runs next.
    const option = fromOption(name, row, source);
    const key = fromKeys(keysOf(name, source), row, source);
    return key ?? option ?? (row.default === undefined ? undefined : row.type(String(row.default)));
  }

  const read = (source: SettingsSource): object =>
    Object.fromEntries(Object.keys(rows).map((name) => [name, get(name, source)]));

  return { prefix, rows, keysOf, get, read } as SettingsTable<R>;
}

function fromOption(name: string, { type, option }: Setting, source: SettingsSource): unknown {
  const given: unknown = Reflect.get(Object(source.options), name);
  if (given === undefined || option === false) return undefined;
  const where = source.optionName?.(name) ?? name;
  return source.problems.attempt(where, () => (option ? option(given) : type(String(given))));
}

function fromKeys(keys: readonly string[], { type }: Setting, { settings, problems }: SettingsSource): unknown {
  if (!settings) return undefined;
  const key = keys.find((one) => problems.attempt(one, () => settings.get(one)) !== undefined);
  return key === undefined ? undefined : problems.attempt(key, () => readSetting(settings, key, type));
}
