import { isPlainObject } from '../options.js';

/** `JSON.stringify` does not look into a collection, so it has not found a cycle that leads through one. */
const MAX_DEPTH = 1000;

export interface CollectionRules {
  /** Is told the kind and the place of each object whose content JSON cannot carry, such as a promise. */
  onLoss(kind: string, pointer: string): void;
  /** Whether a collection that an instance of a class holds counts as lost, and is not written. */
  readonly sparesInstances?: boolean;
}

const isName = (key: unknown): boolean => ['string', 'number', 'bigint'].includes(typeof key);

function isOpaque(value: object): boolean {
  if (ArrayBuffer.isView(value)) return false;
  const isIterable = Symbol.iterator in value || Symbol.asyncIterator in value;
  return isIterable || [Promise, Blob, ArrayBuffer, WeakMap, WeakSet].some((type) => value instanceof type);
}

/**
 * JSON writes a `Set` or a `Map` as `{}`. This gives the data with each as a list or an object, or the same data if it
 * has none. It looks at every value, so call it only if the JSON has a `{}`.
 */
export function expandCollections(data: unknown, { onLoss, sparesInstances }: CollectionRules): unknown {
  const path: (string | number)[] = [];

  function expandAt(key: string | number, value: unknown, isSpared: boolean): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (path.push(key) > MAX_DEPTH) throw new TypeError('A Map or a Set contains itself.');
    const expanded = expand(value, isSpared);
    path.pop();
    return expanded;
  }

  function expand(given: object, isSpared: boolean): unknown {
    const { toJSON } = given as { toJSON?: (key: string) => unknown };
    const value = typeof toJSON === 'function' ? toJSON.call(given, String(path.at(-1) ?? '')) : given;
    if (typeof value !== 'object' || value === null) return given;
    const plain = isSpared ? value : plainFormOf(value);
    if (Array.isArray(plain)) {
      const items = plain.map((item, index) => expandAt(index, item, isSpared));
      return plain === value && items.every((item, index) => Object.is(item, plain[index])) ? given : items;
    }
    const entries = Object.entries(plain);
    if (entries.length === 0 && isOpaque(plain) && Reflect.get(plain, 'size') !== 0) {
      onLoss(Object.prototype.toString.call(plain).slice(8, -1), `/${path.join('/')}`);
    }
    const spares = isSpared || (sparesInstances === true && !isPlainObject(plain));
    const members = entries.map(([key, member]) => [key, expandAt(key, member, spares)]);
    const isSame = plain === value && members.every(([, member], index) => Object.is(member, entries[index]?.[1]));
    return isSame ? given : Object.fromEntries(members);
  }

  return typeof data === 'object' && data !== null ? expand(data, false) : data;
}

function plainFormOf(value: object): object {
  if (value instanceof Set) return [...value];
  if (!(value instanceof Map) || ![...value.keys()].every(isName)) return value;
  const plain = Object.fromEntries(value);
  // The keys 1 and '1' would become one.
  return Object.keys(plain).length === value.size ? plain : value;
}
