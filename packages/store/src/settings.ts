import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { type Logger, type Problems, parse, type Settings, TenonError } from '@tenon/core';
import { keyTable, settingsTable } from '@tenon/core/support';
import { readSettingsFile } from './settings-file.js';

const DEFAULT_PREFIX = 'one.microstream.';
const NAMED_PREFIX = 'tenon.store.';

export const STORE = settingsTable(DEFAULT_PREFIX, {
  directory: {
    key: 'storage-directory',
    type: pathOf,
    shownDefault: '`storage`; for a further store of an app, `storage-<name>`',
    about: "The directory that holds the store's files. It is created if it is missing.",
  },
  backupDirectory: {
    type: pathOf,
    about: 'A second directory, to which every commit is copied as a continuous backup.',
  },
  name: {
    key: 'database-name',
    type: (text) => text.trim(),
    shownDefault: "`default`, or the store's `name` or `configKey`",
    about: 'The name by which `storeOf(name)` finds the store.',
  },
  lazy: {
    type: parse.boolean,
    option: false,
    default: false,
    about: 'With `true`, the store is opened on first use instead of at start. Inject it with `lazyStoreOf`.',
  },
  autoCompact: {
    type: parse.boolean,
    default: true,
    about: 'With `true`, the file is compacted each time its size has doubled, once it has reached 1 MiB.',
  },
});

export const FILE = keyTable(DEFAULT_PREFIX, {
  config: {
    type: pathOf,
    about:
      "The path of a `.properties` or INI file that holds the store's other keys without their prefix. Keys in that file override those in the app's config. A further store names its own such key with the option `configKey`.",
  },
});

/** Without a prefix, as a file has them. */
const KEYS = Object.keys(STORE.rows).flatMap((name) =>
  STORE.keysOf(name as keyof typeof STORE.rows, { prefixes: [''] }),
);

const JAVA_ONLY =
  /^(channel|data-file|transaction-file|type-dictionary|rescued-file|lock-file|housekeeping|entity-cache)-|^(deletion|truncation)-directory$/;

/** Where a store's keys are. With neither, it is the default store. */
export interface KeySource {
  /** Makes this a further store, whose config keys begin with `tenon.store.<name>.`. */
  name?: string;
  /** The config key that names the file with its keys. */
  configKey?: string;
}

export interface Configured {
  readonly name: string;
  readonly directory: string;
  readonly backupDirectory: string | undefined;
  readonly autoCompact: boolean;
  readonly isLazy: boolean;
}

export const isDefault = ({ name = 'default', configKey }: KeySource): boolean => name === 'default' && !configKey;

const hyphenated = (key: string): string => key.replaceAll('.', '-');

function prefixOf(source: KeySource): string | undefined {
  if (isDefault(source)) return DEFAULT_PREFIX;
  return source.name === undefined ? undefined : `${NAMED_PREFIX}${source.name}.`;
}

/** Reads the keys of an app's stores, and notes what is wrong with them. */
export class KeyReader {
  readonly #settings: Settings;
  readonly #logger: Logger;
  readonly #problems: Problems;

  constructor(settings: Settings, logger: Logger, problems: Problems) {
    this.#settings = settings;
    this.#logger = logger;
    this.#problems = problems;
  }

  read(source: KeySource): Configured {
    const prefix = prefixOf(source);
    const found = new Map([...this.#underPrefix(prefix), ...this.#inFile(source, prefix)]);
    const keys = {
      settings: { get: (key: string) => found.get(key)?.text },
      keyName: (key: string) => found.get(key)?.where ?? key,
      prefixes: [''],
      problems: this.#problems,
    };
    const { directory, backupDirectory, name: named, autoCompact, lazy } = STORE.read(keys);
    const name = named || (source.name ?? source.configKey ?? 'default');
    return {
      name,
      directory: directory ?? resolve(isDefault(source) ? 'storage' : `storage-${name}`),
      backupDirectory,
      autoCompact,
      isLazy: lazy,
    };
  }

  /** Looks at the keys that no store asked for, since a misspelt directory would open an empty store. */
  checkOthers(sources: readonly KeySource[]): void {
    // The longest first, since the environment turns the store `a-b` into `a.b`.
    const prefixes = sources.flatMap((source) => prefixOf(source) ?? []).sort((a, b) => b.length - a.length);
    for (const key of this.#settings.keys()) {
      if (![DEFAULT_PREFIX, NAMED_PREFIX].some((prefix) => key.startsWith(prefix))) continue;
      const prefix = prefixes.find((own) => hyphenated(key).toLowerCase().startsWith(hyphenated(own).toLowerCase()));
      if (prefix) this.#problems.attempt(key, () => this.#checkSpelling(key, prefix));
      else this.#logger.warn({ key }, 'The key is ignored, since store() lists no such store');
    }
  }

  /** A store's name in another case, or with dots, is found only if it comes from the environment. */
  #checkSpelling(key: string, prefix: string): void {
    const rest = key.slice(prefix.length);
    if ((rest !== 'config' && !this.#known(rest, key)) || key.startsWith(prefix)) return;
    const isMissed = this.#settings.get(key) !== undefined && this.#settings.get(prefix + rest) === undefined;
    if (isMissed) this.#refuse(key, `It would not be read. Write it as ${prefix}${rest}.`);
  }

  *#underPrefix(prefix: string | undefined): Generator<[string, { text: string; where: string }]> {
    for (const key of prefix ? KEYS : []) {
      for (const where of [prefix + key.replaceAll('-', '.'), prefix + key]) {
        const text = this.#problems.attempt(where, () => this.#settings.get(where));
        if (text !== undefined) yield [key, { text, where }];
      }
    }
  }

  #inFile({ configKey }: KeySource, prefix: string | undefined): Map<string, { text: string; where: string }> {
    const fileKey = configKey ?? FILE.keysOf('config', { prefixes: [prefix ?? ''] })[0];
    const found = new Map<string, { text: string; where: string }>();
    this.#problems.attempt(fileKey, () => {
      const named = this.#settings.get(fileKey);
      if (named === undefined) return configKey && this.#refuse(fileKey, "Set it to the file with the store's keys.");
      const path = pathOf(named);
      for (const entry of readSettingsFile(path)) {
        const where = `${path}:${entry.line}`;
        const key = this.#known(entry.key.toLowerCase(), where);
        if (!key || entry.value === '') continue;
        if ((found.get(key)?.text ?? entry.value) !== entry.value) this.#refuse(where, `"${key}" is set twice.`);
        found.set(key, { text: entry.value, where });
      }
    });
    return found;
  }

  #known(written: string, where: string): string | undefined {
    const key = hyphenated(written);
    if (KEYS.includes(key)) return key;
    if (!JAVA_ONLY.test(key)) return this.#refuse(where, `"${written}" is not one of: ${KEYS.join(', ')}.`);
    this.#logger.warn({ key: written, where }, "The key is ignored, since it only tunes MicroStream's Java engine");
    return undefined;
  }

  #refuse(where: string, message: string): undefined {
    this.#problems.addError(where, new TenonError('TENON_BAD_SETTING', message));
    return undefined;
  }
}

/** No shell has seen the path, so `~` would otherwise become a directory of that name. */
function pathOf(text: string): string {
  return resolve(text.trim().replace(/^~(?=$|[/\\])/, homedir));
}
