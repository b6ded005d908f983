import { TenonError } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import type { Classes, Registration } from './classes.js';
import { damaged } from './errors.js';
import { ROOT_ID, type SavedRecord, type SavedValue } from './records.js';

export interface Loaded {
  readonly root: object;
  readonly ids: Map<object, number>;
  /** Instances that took an object as a default. Until they are saved, storing that object would be in vain. */
  readonly extended: object[];
}

/** Makes the objects that the root reaches. Their rows are taken out of `rows`, which leaves the garbage. */
export function load(rows: Map<number, string>, classes: Classes, file: string): Loaded {
  try {
    return new Loader(rows, classes, file).run();
  } catch (cause) {
    // A right checksum shows only that the row is as it was written, which another program may have done.
    throw cause instanceof TenonError ? cause : damaged(file, 'a record is malformed', cause);
  }
}

type Fields = Record<string, unknown>;

class Loader {
  readonly #objects = new Map<number, object>();
  readonly #ids = new Map<object, number>();
  /** An object is made empty and filled later, so cycles close and no graph is too deep. */
  readonly #unfilled: [object, SavedRecord][] = [];
  readonly #restores: (() => void)[] = [];
  readonly #extended: object[] = [];
  readonly #unknown = new Set<string>();
  readonly #rows: Map<number, string>;
  readonly #classes: Classes;
  readonly #file: string;

  constructor(rows: Map<number, string>, classes: Classes, file: string) {
    this.#rows = rows;
    this.#classes = classes;
    this.#file = file;
  }

  run(): Loaded {
    const root = this.#object(ROOT_ID);
    for (let next = this.#unfilled.pop(); next; next = this.#unfilled.pop()) this.#fill(...next);
    if (this.#unknown.size > 0) {
      const names = [...this.#unknown].map((name) => JSON.stringify(name)).join(', ');
      const fix = 'Add each to "classes", or to the "formerNames" of the class that took its place.';
      throw new TenonError('TENON_STORE_UNKNOWN_CLASS', `${this.#file} holds unknown classes: ${names}. ${fix}`);
    }
    for (const restore of this.#restores.reverse()) restore();
    return { root, ids: this.#ids, extended: this.#extended };
  }

  #object(id: number): object {
    const known = this.#objects.get(id);
    if (known) return known;
    const data = this.#rows.get(id);
    if (data === undefined) throw damaged(this.#file, `object ${id} is missing`);
    this.#rows.delete(id);
    const record: SavedRecord = JSON.parse(data);
    const object = this.#create(record);
    this.#objects.set(id, object);
    this.#ids.set(object, id);
    this.#unfilled.push([object, record]);
    return object;
  }

  #value(value: SavedValue | undefined): unknown {
    if (!Array.isArray(value)) return value;
    if (typeof value[0] === 'number') return this.#object(value[0]);
    if (value[0] === 'undefined') return undefined;
    if (value[0] === 'number') return Number(value[1]);
    if (value[0] === 'bigint') return BigInt(value[1]);
    const copy = this.#create(value as SavedRecord);
    this.#fill(copy, value as SavedRecord);
    return copy;
  }

  #create([kind, fields, first, second]: SavedRecord): object {
    switch (kind) {
      case 'Object':
        return fields;
      case 'NullObject':
        return Object.create(null);
      case 'Array':
        return [];
      case 'Map':
        return new Map();
      case 'Set':
        return new Set();
      case 'Date':
        return new Date(this.#value(first) as number);
      case 'Buffer':
        return Buffer.from(bytesOf(first));
      case 'Uint8Array':
        return new Uint8Array(bytesOf(first));
      case 'ArrayBuffer':
        return bytesOf(first);
      case 'instance':
      case 'encoded':
        return this.#instance(first as string, kind === 'encoded', this.#value(second));
      default:
        throw damaged(this.#file, 'it holds an unknown kind of record');
    }
  }

  #instance(name: string, isEncoded: boolean, data: unknown): object {
    const registration = this.#classes.byName.get(name);
    if (!registration) this.#unknown.add(name);
    // The start will fail. Loading goes on only to find the other unknown names.
    if (!registration || this.#unknown.size > 0) return {};
    const { valueCodec, fieldsCodec, prototype } = registration;
    return this.#inClass(name, () => {
      if (isEncoded !== Boolean(valueCodec)) {
        throw new Error(`it was saved ${isEncoded ? 'with' : 'without'} a codec that has "decode". Keep it so.`);
      }
      const made = valueCodec ? valueCodec.decode(data) : fieldsCodec ? fieldsCodec.create() : Object.create(prototype);
      if (typeof made !== 'object' || made === null) throw new Error('its codec gave no object.');
      if (fieldsCodec && this.#ids.has(made)) throw new Error('"create" must give a new object each time.');
      return made;
    });
  }

  #fill(object: object, record: SavedRecord): void {
    const [kind, fields] = record;
    const registration = kind === 'instance' && this.#classes.byName.get(record[2] as string);
    if (registration) {
      this.#fillInstance(object, fields, registration);
      return;
    }
    if (kind === 'Array') this.#fillArray(object as unknown[], record);
    for (let at = 2; kind === 'Set' && at < record.length; at++) {
      (object as Set<unknown>).add(this.#value(record[at] as SavedValue));
    }
    for (let at = 2; kind === 'Map' && at < record.length; at += 2) {
      const [key, value] = [record[at], record[at + 1]] as SavedValue[];
      (object as Map<unknown, unknown>).set(this.#value(key), this.#value(value));
    }
    for (const key of Object.keys(fields)) define(object, key, this.#value(fields[key]));
  }

  #fillArray(array: unknown[], record: SavedRecord): void {
    for (const item of record.slice(2) as SavedValue[]) {
      if (Array.isArray(item) && item[0] === 'holes') array.length += item[1];
      else array.push(this.#value(item));
    }
  }

  #fillInstance(instance: object, saved: Record<string, SavedValue>, registration: Registration): void {
    const { name, renamed, transient, defaults, fieldsCodec } = registration;
    const fields = fieldsCodec ? {} : instance;
    for (const savedKey of Object.keys(saved)) {
      const present = renamed.get(savedKey) ?? savedKey;
      // If both names were saved, both values are kept.
      const key = Object.hasOwn(saved, present) || Object.hasOwn(fields, present) ? savedKey : present;
      if (!transient.has(key)) define(fields, key, this.#value(saved[savedKey]));
    }
    for (const give of defaults) {
      for (const [key, value] of this.#inClass(name, () => Object.entries(give()))) {
        if (Object.hasOwn(fields, key)) continue;
        define(fields, key, value);
        if (typeof value === 'object' && value !== null && !transient.has(key)) this.#extended.push(instance);
      }
    }
    if (fieldsCodec) this.#restores.push(() => this.#inClass(name, () => fieldsCodec.restore(instance, fields)));
  }

  #inClass<T>(name: string, work: () => T): T {
    try {
      return work();
    } catch (cause) {
      const message = `An instance of ${JSON.stringify(name)} in ${this.#file} cannot be loaded: ${messageOf(cause)}`;
      throw new TenonError('TENON_STORE_CLASS_MISMATCH', message, { cause });
    }
  }
}

/** A buffer of its own: a small `Buffer` would share Node's pool. */
const bytesOf = (base64: unknown): ArrayBuffer => new Uint8Array(Buffer.from(base64 as string, 'base64')).buffer;

/** Assigning is faster, but would run an inherited setter, such as that of `__proto__`. */
function define(object: object, key: string, value: unknown): void {
  if (Object.hasOwn(object, key) || !(key in object)) (object as Fields)[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
