import { type Class, type ClassDecorator, marker, TenonError } from '@tenon/core';
import { nameOf, requireKnownOptions } from '@tenon/core/support';
import { badOption, isName } from './checks.js';
import type { StoreInitializer, StoreOptions } from './options.js';
import type { KeySource } from './settings.js';

/** One store of an app. With no `name` and no `configKey`, it is the default store. */
export interface StoreDefinition<Root extends object = object>
  extends KeySource,
    Pick<StoreOptions<Root>, 'root' | 'classes'> {}

const storageMarks = marker<Omit<StoreDefinition, 'root'>>();

/**
 * Marks the class of a store's root, to be listed in `store({ stores })`. A new store calls its constructor with no
 * arguments.
 *
 * @example
 * \@Storage({ classes: [Book] })
 * class Library {
 *   books: Book[] = [];
 * }
 */
export function Storage(options: Omit<StoreDefinition, 'root'> = {}): ClassDecorator {
  if (typeof options !== 'object') throw badOption('Write @Storage() or @Storage({ name }), with the parentheses.');
  return storageMarks.mark(options);
}

export const isStorage = (type: Class): boolean => storageMarks.on(type).length > 0;

export function definitionOf(entry: Class | StoreDefinition): StoreDefinition {
  const definition = typeof entry === 'function' ? definitionOfClass(entry) : entry;
  requireKnownOptions(definition, ['root', 'classes', 'name', 'configKey'], badOption);
  const { name, configKey } = definition;
  if (name !== undefined && !(typeof name === 'string' && /^[\w-]+$/.test(name))) {
    throw badOption('"name" is part of config keys, so it must be made of letters, digits, - and _.');
  }
  if (configKey !== undefined && !isName(configKey)) throw badOption('"configKey" must be a config key.');
  return { ...definition };
}

function definitionOfClass(type: Class): StoreDefinition {
  const [options] = storageMarks.on(type);
  if (!options) throw badOption('Mark it with @Storage(), or list { root: () => ... } in its place.');
  if (type.length > 0) throw badOption('A root is made with no arguments. List { root: () => ... } in its place.');
  const { classes = [] } = options;
  return { ...options, root: () => Reflect.construct(type, []), classes: [type, ...classes] };
}

/** The directory may be that of another store, or of a time when the root was another class. */
export function requireRoot(type: Class): StoreInitializer {
  return ({ root, name }) => {
    if (root instanceof type) return;
    const message = `The saved root of the store "${name}" is not a ${nameOf(type)}. Check its directory.`;
    throw new TenonError('TENON_STORE_CLASS_MISMATCH', message);
  };
}
