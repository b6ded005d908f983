import { type Class, type ClassDecorator, marker, type Problems } from '@tenon/core';
import { lineageOf, nameOf, originalOf, requireKnownOptions } from '@tenon/core/support';
import { badOption, isListOf, isName } from './checks.js';

/** For a value that is made from its data, such as a `URL`. The data is copied, so it cannot refer to the graph. */
export interface ValueCodec<T, Data = unknown> {
  /** Returns the plain data that is saved for the instance. */
  encode(instance: T): Data;
  /** Makes the instance from what `encode` returned. */
  decode(data: Data): T;
}

/** For an object with `#private` state. The fields that `encode` gives are saved in place of its own. */
export interface FieldsCodec<T, Fields = object> {
  /** Returns the fields to save. They may refer to other objects of the graph. */
  encode(instance: T): Fields;
  /** Makes an empty instance, so that cycles can lead back to it. */
  create(): T;
  /** Other objects with a `restore` may not have been restored yet: keep them, but do not read them. */
  restore(instance: T, fields: Fields): void;
}

/** Says how the instances of a class are saved, and how data from earlier versions of the class is loaded. */
export interface StoredOptions<T = object, Data = unknown> {
  /** The name in the file. The default is the class's `tenonName`, or else its name. */
  name?: string;
  /** Names under which earlier versions saved the class, so that their data still loads. */
  formerNames?: readonly string[];
  /** The former names of fields, by their present name. */
  formerFields?: Readonly<Record<string, readonly string[]>>;
  /** Fields that are neither saved nor loaded. */
  transient?: readonly string[];
  /** Values for the fields that a saved instance lacks, transient ones included. Called for each instance. */
  defaults?: () => object;
  /** Saves state that is not in the enumerable fields, such as `#private` fields or the inside of a `URL`. */
  codec?: ValueCodec<T, Data> | FieldsCodec<T, Data>;
}

/** A class with its options, from `stored`. */
export interface StoredClass {
  /** The class whose instances may be saved. */
  readonly type: Class;
  /** How its instances are saved and loaded. */
  readonly options: StoredOptions;
}

const storedMarks = marker<StoredOptions>();

/**
 * Says how a class is saved. The class must still be listed in the store's `classes`.
 *
 * @example
 * \@Stored({ name: 'Book', formerFields: { title: ['label'] } })
 * class Book {
 *   title = '';
 * }
 */
export function Stored<T = object, Data = unknown>(options: StoredOptions<T, Data> = {}): ClassDecorator {
  if (typeof options !== 'object') throw badOption('Write @Stored() or @Stored({ name }), with the parentheses.');
  return storedMarks.mark(options as StoredOptions);
}

/**
 * The plain twin of `@Stored`: an entry for a store's `classes`.
 * @example
 * stored(URL, { codec: { encode: (url) => url.href, decode: (href) => new URL(href) } })
 */
export function stored<T extends object, Data>(type: Class<T>, options: StoredOptions<T, Data>): StoredClass {
  return { type, options: options as StoredOptions };
}

/** A class's options, with what it inherits. */
export interface Registration {
  readonly name: string;
  readonly prototype: object;
  readonly transient: ReadonlySet<string>;
  /** The present name of a field, by a former one. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly defaults: readonly (() => object)[];
  readonly valueCodec: ValueCodec<object> | undefined;
  readonly fieldsCodec: FieldsCodec<object> | undefined;
}

export interface Classes {
  readonly byPrototype: ReadonlyMap<object, Registration>;
  /** By present and former names. */
  readonly byName: ReadonlyMap<string, Registration>;
}

const BUILT_IN: readonly unknown[] = [Object, Array, Map, Set, Date, Buffer, Uint8Array, ArrayBuffer];

export function registerClasses(list: readonly (Class | StoredClass)[], problems: Problems): Classes {
  const given = new Map<Class, StoredOptions | undefined>();
  for (const [index, entry] of list.entries()) {
    problems.attempt(`classes[${index}]`, () => {
      const { type, options } = typeof entry === 'function' ? { type: entry, options: undefined } : (entry ?? {});
      if (!type?.prototype) throw badOption('It must be a class, or stored(Class, options).');
      if (options && given.get(type)) throw badOption(`${nameOf(type)} is given options twice. Keep one.`);
      given.set(type, options ?? given.get(type));
    });
  }

  const optionsOf = (type: Class) => given.get(type) ?? storedMarks.on(type)[0] ?? {};
  const classes = { byPrototype: new Map<object, Registration>(), byName: new Map<string, Registration>() };
  for (const type of given.keys()) {
    problems.attempt(nameOf(type), () => {
      const registration = registrationOf(type, optionsOf);
      classes.byPrototype.set(type.prototype, registration);
      for (const name of new Set([registration.name, ...(optionsOf(type).formerNames ?? [])])) {
        if (classes.byName.has(name)) throw badOption(`Two classes are saved as "${name}". Give one another "name".`);
        classes.byName.set(name, registration);
      }
    });
  }
  return classes;
}

function registrationOf(type: Class, optionsOf: (type: Class) => StoredOptions): Registration {
  if (BUILT_IN.includes(type)) throw badOption('It is saved without being listed. Remove it from "classes".');
  const lineage = lineageOf(type).filter((ancestor) => ancestor !== Object);
  const inherited = lineage.map((ancestor) => checked(optionsOf(ancestor))).reverse();
  const { name = nameOf(type), codec } = optionsOf(type);
  if (!isName(name)) throw badOption('A stored class needs a "name".');

  const hidesState = lineage.find((ancestor) => optionsOf(ancestor).codec || isPlatformClass(ancestor));
  if (hidesState && !codec) {
    throw badOption(`${nameOf(hidesState)} keeps state outside its fields, so this class needs a "codec".`);
  }
  const formerFields = inherited.flatMap((options) => Object.entries(options.formerFields ?? {}));
  return {
    name,
    prototype: type.prototype,
    transient: new Set(inherited.flatMap((options) => options.transient ?? [])),
    renamed: new Map(formerFields.flatMap(([field, formers]) => formers.map((former) => [former, field]))),
    defaults: inherited.flatMap((options) => options.defaults ?? []).reverse(),
    valueCodec: codec && 'decode' in codec ? codec : undefined,
    fieldsCodec: codec && 'restore' in codec ? (codec as FieldsCodec<object>) : undefined,
  };
}

/** Node writes some of them, such as `URL`, in JavaScript. Those are told by their tag. */
function isPlatformClass(type: Class): boolean {
  const tag = Object.getOwnPropertyDescriptor(type.prototype, Symbol.toStringTag)?.value;
  if (typeof tag === 'string' && Reflect.get(globalThis, tag) === type) return true;
  return /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(originalOf(type)));
}

function checked(options: StoredOptions): StoredOptions {
  requireKnownOptions(options, ['name', 'formerNames', 'formerFields', 'transient', 'defaults', 'codec'], badOption);
  const { formerNames = [], formerFields = {}, transient = [], defaults, codec } = options;
  if (![formerNames, transient, ...Object.values(formerFields)].every((names) => isListOf(names, 'string'))) {
    throw badOption('"formerNames", "transient" and each member of "formerFields" must be arrays of names.');
  }
  if (defaults !== undefined && typeof defaults !== 'function') {
    throw badOption('"defaults" must be a function, so that instances share nothing: () => ({ tags: [] }).');
  }
  if (codec === undefined) return options;
  const methods = ['encode', 'decode', 'create', 'restore'].filter(
    (method) => typeof Reflect.get(Object(codec), method) === 'function',
  );
  if (!['encode,decode', 'encode,create,restore'].includes(methods.join())) {
    throw badOption('A "codec" has either encode and decode, or encode, create and restore.');
  }
  if (methods.includes('decode') && (defaults || options.transient || options.formerFields)) {
    throw badOption('With "decode" no fields are saved, so "defaults", "transient" and "formerFields" do nothing.');
  }
  return options;
}
