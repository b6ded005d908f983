import { messageOf, type Problems, StartupError } from '../errors.js';
import { checkEdits, type Settings } from '../ports/settings.js';

/** One row of a table. The option, the key, the check and the row in the docs all come from it. */
export interface Setting<T = unknown> {
  /** Converts the text of a key, or throws what it expects. */
  readonly type: (text: string) => T;
  /** The meaning, for the docs: whole sentences in Markdown, with links that start from the package's folder. */
  readonly about: string;
  /**
   * What follows the table's prefix. Of several, the first that is set counts, and `<word>` stands for one of the
   * source's `names`. The default is the row's name with hyphens: `max-depth` for `maxDepth`.
   */
  readonly key?: string | readonly string[];
  /** As a user would write it, such as `30s`. */
  readonly default?: string | number | boolean;
  /** What the docs give as the default, where the code works it out or there is none, such as "No limit". */
  readonly shownDefault?: string;
  /** Checks the option of the row's name. By default its text goes through `type`. `false` means that there is none. */
  readonly option?: false | ((given: unknown) => T | undefined);
}

type Rows = Readonly<Record<string, Setting>>;
type NameIn<R> = keyof R & string;
type OptionIn<R> = { [Name in NameIn<R>]: R[Name] extends { option: false } ? never : Name }[NameIn<R>];
type FromOption<Row> = Row extends { option: (given: unknown) => infer T } ? NonNullable<T> : never;
type IfUnset<Row> = 'default' extends keyof Row ? never : undefined;
type DefaultOf<Row extends Setting> = ReturnType<Row['type']> | IfUnset<Row>;
type ValueOfRow<Row extends Setting> = DefaultOf<Row> | FromOption<Row>;

/** Where a table's values come from. A key outranks its option, and an option the default. */
export interface SettingsSource {
  readonly settings?: Pick<Settings, 'get' | 'addCheck'> | undefined;
  readonly options?: object | undefined;
  /** Gets each value that is wrong, and the next in rank stands in for it. Without this, the first fault is thrown. */
  readonly problems?: Problems | undefined;
  /** In place of the table's own prefix, the first outranking the others. */
  readonly prefixes?: readonly string[] | undefined;
  /** What the words in angle brackets stand for. */
  readonly names?: Readonly<Record<string, string>> | undefined;
  /** Leaves an option unchecked while a key hides it. By default it is checked, since the key may be missing elsewhere. */
  readonly skipsHiddenOptions?: boolean | undefined;
  /** How a problem names an option. */
  readonly optionName?: ((name: string) => string) | undefined;
  /** How a problem names a key. */
  readonly keyName?: ((key: string) => string) | undefined;
}

/** Reads a package's settings from config keys, options and defaults, and checks them. `settingsTable` makes one. */
export interface SettingsTable<R extends Rows = Rows> {
  readonly prefix: string;
  readonly rows: R;
  /** The names of the rows that have an option. */
  readonly options: readonly OptionIn<R>[];
  /** Every row's value. */
  read(source: SettingsSource): { -readonly [Name in keyof R]: ValueOfRow<R[Name]> };
  /** One row's value, for a key that counts only under a condition or has a word in angle brackets. */
  get<Name extends NameIn<R>>(name: Name, source: SettingsSource): ValueOfRow<R[Name]>;
  /** The same with `type` in place of the row's, for text that only the app can judge, such as the name of a plug-in. */
  get<Name extends NameIn<R>, T>(
    name: Name,
    source: SettingsSource,
    type: (text: string) => T,
  ): T | FromOption<R[Name]> | IfUnset<R[Name]>;
  /** Only the values that keys set, to lay over options that a plain API then checks. */
  overrides(source: SettingsSource): { -readonly [Name in keyof R]?: ReturnType<R[Name]['type']> };
  defaultOf<Name extends NameIn<R>>(name: Name): DefaultOf<R[Name]>;
  /** A row's whole keys, in the order of their rank. */
  keysOf(name: NameIn<R>, source?: SettingsSource): [string, ...string[]];
  /** The first of them that is set. */
  keyOf(name: NameIn<R>, source: SettingsSource): string | undefined;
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
  const rowOf = (name: string): Setting => rows[name] as Setting;
  const entriesOf = (read: (name: string) => unknown): [string, unknown][] =>
    Object.keys(rows).map((name) => [name, read(name)]);

  function keysOf(name: string, { prefixes, names = {} }: SettingsSource = {}): string[] {
    const { key = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`) } = rowOf(name);
    const filled = (pattern: string): string => pattern.replace(/<(\w+)>/g, (whole, word) => names[word] ?? whole);
    return (prefixes ?? [filled(prefix)]).flatMap((start) => [key].flat().map((ending) => start + filled(ending)));
  }

  function get(name: string, source: SettingsSource, type = rowOf(name).type): unknown {
    const row = { ...rowOf(name), type };
    const keys = keysOf(name, source);
    if (source.skipsHiddenOptions)
      return fromKeys(keys, row, source) ?? fromOption(name, row, source) ?? fromDefault(row);
    const inCode = fromOption(name, row, source);
    return fromKeys(keys, row, source) ?? inCode ?? fromDefault(row);
  }

  function overrides(source: SettingsSource): object {
    const entries = entriesOf((name) => fromKeys(keysOf(name, source), rowOf(name), source));
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  return {
    prefix,
    rows,
    options: Object.keys(rows).filter((name) => rowOf(name).option !== false),
    read: (source: SettingsSource) => Object.fromEntries(entriesOf((name) => get(name, source))),
    get,
    overrides,
    defaultOf: (name: string) => fromDefault(rowOf(name)),
    keysOf,
    keyOf: (name: string, source: SettingsSource) => firstSet(keysOf(name, source), source)?.key,
  } as unknown as SettingsTable<R>;
}

/** A table of keys that have no options. A row without a `key` is named exactly as its key is written. */
export function keyTable<const R extends Rows>(
  prefix: string,
  rows: R,
): SettingsTable<{ readonly [Name in keyof R]: R[Name] & { readonly option: false } }> {
  const entries = Object.entries(rows).map(([name, row]) => [name, { key: name, ...row, option: false }]);
  return settingsTable(prefix, Object.fromEntries(entries));
}

function fromKeys(keys: readonly string[], { type }: Setting, source: SettingsSource): unknown {
  const found = firstSet(keys, source);
  if (source.settings?.addCheck) {
    for (const key of keys) checkEdits(source.settings, key, key === found?.key ? found.text : undefined, type);
  }
  if (!found) return undefined;
  const where = source.keyName?.(found.key) ?? found.key;
  return attempt(source, where, () => {
    try {
      return type(found.text);
    } catch (cause) {
      throw new StartupError([{ code: 'TENON_BAD_SETTING', where, message: messageOf(cause), cause }]);
    }
  });
}

function fromOption(name: string, { type, option }: Setting, source: SettingsSource): unknown {
  const given: unknown = Reflect.get(Object(source.options), name);
  if (given === undefined || option === false) return undefined;
  return attempt(source, source.optionName?.(name) ?? name, () => (option ? option(given) : type(String(given))));
}

function fromDefault(row: Setting): unknown {
  return row.default === undefined ? undefined : row.type(String(row.default));
}

function firstSet(keys: readonly string[], source: SettingsSource): { key: string; text: string } | undefined {
  for (const key of keys) {
    const text = attempt(source, key, () => source.settings?.get(key));
    if (text !== undefined) return { key, text };
  }
  return undefined;
}

function attempt<T>({ problems }: SettingsSource, where: string, step: () => T): T | undefined {
  return problems ? problems.attempt(where, step) : step();
}
