import { TenonError } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import type { Classes, Registration } from './classes.js';
import type { Kind, Row } from './records.js';

/** Well below the longest string, so that whatever is written can be read. */
const MAX_ROW_BYTES = 256 * 2 ** 20;
const MAX_CODEC_DEPTH = 100;
const MAX_PATH_STEPS = 20;

/** Which objects have a row, or will have once the waiting calls are written. */
export interface Identities {
  readonly ids: Map<object, number>;
  nextId: number;
}

export interface Captured {
  readonly rows: Row[];
  /** The objects that had no row before. */
  readonly added: object[];
}

/** A field's name, or an item's position. */
type Step = string | number;

interface Place {
  readonly object: object;
  readonly parent: Place | undefined;
  readonly step: Step;
}

/**
 * Turns objects into rows, as they are now, with all that they reach and that has no row. Eagerly, with all that they
 * reach. If it throws, `identities` knows no more objects than before.
 */
export function capture(objects: readonly object[], isEager: boolean, identities: Identities, classes: Classes) {
  return new Capture(isEager, identities, classes).run(objects);
}

class Capture {
  /** Also the queue: iterating a map visits what is added meanwhile, so no graph is too deep. */
  readonly #found = new Map<object, Place & { id: number }>();
  readonly #isEager: boolean;
  readonly #identities: Identities;
  readonly #classes: Classes;

  constructor(isEager: boolean, identities: Identities, classes: Classes) {
    this.#isEager = isEager;
    this.#identities = identities;
    this.#classes = classes;
  }

  run(objects: readonly object[]): Captured {
    const { ids } = this.#identities;
    for (const [index, object] of objects.entries()) {
      const step = objects.length > 1 ? `arguments[${index}]` : 'object';
      if (typeof object !== 'object' || object === null) {
        const what = object === null || object === undefined ? object : `a ${typeof object}`;
        throw unstorable(step, `it is ${what}. Store the object that holds it.`);
      }
      this.#include(object, undefined, step);
    }
    const rows: Row[] = [];
    const added: object[] = [];
    try {
      for (const place of this.#found.values()) rows.push({ id: place.id, data: this.#row(place) });
      for (const { object, id } of this.#found.values()) {
        if (ids.has(object)) continue;
        ids.set(object, id);
        added.push(object);
      }
    } catch (error) {
      for (const object of added) ids.delete(object);
      throw error;
    }
    return { rows, added };
  }

  #include(object: object, parent: Place | undefined, step: Step): number {
    const found = this.#found.get(object);
    if (found) return found.id;
    const id = this.#identities.ids.get(object) ?? this.#identities.nextId++;
    this.#found.set(object, { object, parent, step, id });
    return id;
  }

  #row(place: Place): string {
    let data: string;
    try {
      data = this.#record(place, 0);
    } catch (cause) {
      if (cause instanceof TenonError && cause.code === 'TENON_STORE_UNSTORABLE') throw cause;
      // V8 ends a string at about twice the limit.
      if (messageOf(cause) === 'Invalid string length') throw tooLarge(place);
      throw unstorable(pathOf(place), `reading it failed: ${messageOf(cause)}`, { cause });
    }
    if (Buffer.byteLength(data) <= MAX_ROW_BYTES) return data;
    throw tooLarge(place);
  }

  /** `depth` counts the levels inside the data of a value codec, where objects are copied and not referred to. */
  #record(place: Place, depth: number): string {
    const { object } = place;
    const record = (kind: Kind, fields: readonly string[], items: readonly string[] = []) =>
      `["${kind}",{${this.#fields(object, fields, place, depth)}}${items.length > 0 ? ',' : ''}${items.join()}]`;
    const values = (list: readonly unknown[]) => list.map((item, index) => this.#value(item, place, index, depth));

    const prototype = Object.getPrototypeOf(object);
    switch (prototype) {
      case Object.prototype:
        return record('Object', Object.keys(object));
      case null:
        return record('NullObject', Object.keys(object));
      case Array.prototype: {
        const { items, fields } = this.#elements(object as unknown[], place, depth);
        return record('Array', fields, items);
      }
      case Map.prototype:
        return record('Map', Object.keys(object), values([...(object as Map<unknown, unknown>)].flat()));
      case Set.prototype:
        return record('Set', Object.keys(object), values([...(object as Set<unknown>)]));
      case Date.prototype:
        return record('Date', Object.keys(object), values([(object as Date).getTime()]));
      // Listing the keys of a byte array would make a string for each byte.
      case Buffer.prototype:
        return record('Buffer', [], [base64(object as Buffer, place)]);
      case Uint8Array.prototype:
        return record('Uint8Array', [], [base64(object as Uint8Array, place)]);
      case ArrayBuffer.prototype:
        return record('ArrayBuffer', [], [base64(new Uint8Array(object as ArrayBuffer), place)]);
    }
    const registration = this.#classes.byPrototype.get(prototype);
    if (registration) return this.#instance(place, registration, depth);
    const type = (Object.hasOwn(prototype, 'constructor') && prototype.constructor?.name) || 'a nameless class';
    throw unstorable(
      pathOf(place),
      `it is an instance of ${type}. Add that to "classes", or make the field transient.`,
    );
  }

  #instance(place: Place, { name, transient, valueCodec, fieldsCodec }: Registration, depth: number): string {
    if (valueCodec) {
      const data = this.#value(valueCodec.encode(place.object), place, 'encode()', depth + 1);
      return `["encoded",{},${JSON.stringify(name)},${data}]`;
    }
    if (depth > 0) {
      const fix = 'Give the codec create and restore in place of decode.';
      throw unstorable(pathOf(place), `data for "decode" is copied, so it cannot hold an instance of ${name}. ${fix}`);
    }
    const holder = fieldsCodec ? fieldsCodec.encode(place.object) : place.object;
    if (fieldsCodec && (!holder || Object.getPrototypeOf(holder) !== Object.prototype)) {
      throw unstorable(pathOf(place), `the codec of ${name} has "restore", so "encode" must give a plain object.`);
    }
    const keys = Object.keys(holder).filter((key) => !transient.has(key));
    return `["instance",{${this.#fields(holder, keys, place, depth)}},${JSON.stringify(name)}]`;
  }

  #fields(holder: object, keys: readonly string[], place: Place, depth: number): string {
    for (const symbol of Object.getOwnPropertySymbols(holder)) {
      if (!Object.prototype.propertyIsEnumerable.call(holder, symbol)) continue;
      throw unstorable(`${pathOf(place)}[${String(symbol)}]`, 'its key is a symbol. Make it non-enumerable.');
    }
    return keys
      .map((key) => `${JSON.stringify(key)}:${this.#value(Reflect.get(holder, key), place, key, depth)}`)
      .join();
  }

  /** Goes by the keys, which list the indices first, so that a long sparse array costs only what it holds. */
  #elements(array: unknown[], place: Place, depth: number): { items: string[]; fields: string[] } {
    const items: string[] = [];
    const fields: string[] = [];
    let next = 0;
    for (const key of Object.keys(array)) {
      const index = Number(key) >>> 0;
      if (index >= array.length || String(index) !== key) {
        fields.push(key);
        continue;
      }
      if (index > next) items.push(`["holes",${index - next}]`);
      items.push(this.#value(array[index], place, index, depth));
      next = index + 1;
    }
    if (array.length > next) items.push(`["holes",${array.length - next}]`);
    return { items, fields };
  }

  #value(value: unknown, parent: Place, step: Step, depth: number): string {
    switch (typeof value) {
      // JSON escapes NUL and lone surrogates, which would not survive as SQLite text.
      case 'string':
      case 'boolean':
        return JSON.stringify(value);
      case 'number':
        if (Object.is(value, -0)) return '["number","-0"]';
        return Number.isFinite(value) ? String(value) : `["number","${value}"]`;
      case 'bigint':
        return `["bigint","${value}"]`;
      case 'undefined':
        return '["undefined"]';
      case 'object':
        break;
      default:
        throw unstorable(pathOf({ parent, step }), `it is a ${typeof value}. Remove it, or make the field transient.`);
    }
    if (value === null) return 'null';
    if (depth > MAX_CODEC_DEPTH) {
      throw unstorable(pathOf(parent), `data for "decode" cannot hold a cycle, or over ${MAX_CODEC_DEPTH} levels.`);
    }
    if (depth > 0) return this.#record({ object: value, parent, step }, depth + 1);
    const id = this.#isEager ? undefined : this.#identities.ids.get(value);
    return `[${id ?? this.#include(value, parent, step)}]`;
  }
}

function base64({ buffer, byteOffset, byteLength }: Uint8Array, place: Place): string {
  // Bytes lie outside the heap, which their text might not fit.
  if ((byteLength * 4) / 3 > MAX_ROW_BYTES) throw tooLarge(place);
  return `"${Buffer.from(buffer, byteOffset, byteLength).toString('base64')}"`;
}

const tooLarge = (place: Place): TenonError =>
  unstorable(pathOf(place), 'it takes more than 256 MiB. Split it into several objects.');

const unstorable = (path: string, reason: string, options?: ErrorOptions) =>
  new TenonError('TENON_STORE_UNSTORABLE', `Nothing was stored, because of ${path}: ${reason}`, options);

function pathOf(last: Omit<Place, 'object'>): string {
  const steps: string[] = [];
  let place = last;
  for (; place.parent; place = place.parent) steps.push(describe(place.step, place.parent.object));
  const shown = steps.slice(0, MAX_PATH_STEPS).reverse().join('');
  return `${place.step}${steps.length > MAX_PATH_STEPS ? '…' : ''}${shown}`;
}

/** The entries of a map are named by position, since their keys may be secrets. */
function describe(step: Step, holder: object): string {
  if (typeof step === 'string') return /^[a-z_$][\w$]*(\(\))?$/i.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
  if (holder instanceof Map) return `.${step % 2 === 0 ? 'keys' : 'values'}()[${step >> 1}]`;
  return holder instanceof Set ? `.values()[${step}]` : `[${step}]`;
}
