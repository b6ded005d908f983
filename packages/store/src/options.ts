import { resolve } from 'node:path';
import { type Class, type Logger, Problems } from '@tenon/core';
import { adaptLogger, requireKnownOptions } from '@tenon/core/support';
import { badOption, isListOf, isName } from './checks.js';
import { type Classes, registerClasses, type StoredClass } from './classes.js';
import { STORE } from './settings.js';
import type { Store } from './store.js';

/** The settings of a store that is about to open. A customizer may change all but the name. */
export interface StoreSettings {
  /** Tells a customizer which store it is called for. */
  readonly name: string;
  /** The directory that holds the store's files. */
  directory: string;
  /** The directory to which every commit is copied, if there is one. */
  backupDirectory: string | undefined;
  /** Whether the file is compacted each time its size has doubled. */
  autoCompact: boolean;
}

/** A function that may change the settings of a store before it opens. It is awaited, and a throw fails the opening. */
export type StoreCustomizer = (settings: StoreSettings) => unknown;

/** Runs once the root is loaded, before anyone else has the store. It must store what it changes. */
export type StoreInitializer<Root extends object = object> = (
  store: Store<Root>,
  opening: { readonly name: string; readonly isNew: boolean },
) => unknown;

/** What `createStore` takes. Only `root` is required. */
export interface StoreOptions<Root extends object> {
  /** Makes the root of a new store. It is not called for one that exists. */
  root: () => Root;
  /** The classes whose instances may be saved. */
  classes?: readonly (Class | StoredClass)[];
  /**
   * The directory of the store's files, which is created if it is missing. The default is `storage`, in the working
   * directory.
   */
  directory?: string;
  /** A second directory, to which every commit is copied as a continuous backup. */
  backupDirectory?: string;
  /** Whether to compact each time the file has doubled. The default is true. */
  autoCompact?: boolean;
  /** The name of the store in logs and errors. The default is `default`. */
  name?: string;
  /** Functions that may change the directories and `autoCompact` before the store opens. */
  customizers?: readonly StoreCustomizer[];
  /**
   * Functions that run after the root is loaded and before anyone else can use the store, typically to add first data.
   */
  initializers?: readonly StoreInitializer<NoInfer<Root>>[];
  /** Gets the failures of the backup and of automatic compaction. */
  logger?: Logger;
}

export interface Plan {
  readonly root: () => object;
  readonly classes: Classes;
  readonly settings: StoreSettings;
  readonly customizers: readonly StoreCustomizer[];
  readonly initializers: readonly StoreInitializer[];
  readonly logger: Logger;
}

const OPTIONS = ['root', 'classes', ...STORE.options, 'customizers', 'initializers', 'logger'];

/** Checks all that can be checked without a disk. @throws {StartupError} with every problem. */
export function planOf<Root extends object>(options: StoreOptions<Root>): Plan {
  const { root, classes = [], customizers = [], initializers = [], logger: given, ...rest } = options ?? {};
  const logger = adaptLogger(given);
  const {
    name = 'default',
    directory = 'storage',
    backupDirectory,
    autoCompact = STORE.defaultOf('autoCompact'),
  } = rest;
  const settings = { name, directory, backupDirectory, autoCompact };
  const problems = new Problems();
  const where = `store "${name}"`;
  const demand = (isRight: boolean, message: string) => isRight || problems.addError(where, badOption(message));

  problems.attempt(where, () => requireKnownOptions(options, OPTIONS, badOption));
  problems.attempt(where, () => checkedSettings(settings));
  demand(typeof root === 'function' && !isClass(root), '"root" must be a function, such as () => new Library().');
  demand(Array.isArray(classes), '"classes" must be an array.');
  demand(isListOf(customizers, 'function'), '"customizers" must be an array of functions.');
  demand(isListOf(initializers, 'function'), '"initializers" must be an array of functions.');
  const registered = registerClasses(Array.isArray(classes) ? classes : [], problems);
  problems.throwIfAny();
  return { root, classes: registered, settings, customizers, initializers: initializers as StoreInitializer[], logger };
}

const isClass = (value: object): boolean => /^class\b/.test(Function.prototype.toString.call(value));

/** The same settings with absolute paths, so that a later change of the working directory does not matter. */
export function checkedSettings(settings: StoreSettings): StoreSettings {
  requireKnownOptions(settings, STORE.options, badOption);
  const { name, directory, backupDirectory, autoCompact } = settings;
  if (!isName(name)) throw badOption('"name" must be text.');
  if (typeof autoCompact !== 'boolean') throw badOption('"autoCompact" must be true or false.');
  const storage = pathOf(directory, '"directory"');
  const backup = backupDirectory === undefined ? undefined : pathOf(backupDirectory, '"backupDirectory"');
  if (storage === backup) throw badOption(`${storage} cannot hold both the store and its backup.`);
  return { name, directory: storage, backupDirectory: backup, autoCompact };
}

export function pathOf(path: unknown, subject: string): string {
  if (!isName(path) || path.includes('\0')) throw badOption(`${subject} must be a path.`);
  return resolve(path);
}
