const SHARED = [Object, Array, Function, String, Number, Map, Set, Error, Promise].flatMap((type) => [
  type,
  type.prototype,
]);

/** The members of what all objects share, and what hangs on the methods that `object[key]` can reach. */
function sharedState(): unknown[] {
  const members = SHARED.flatMap((shared) => Object.keys(shared));
  for (const key of Object.getOwnPropertyNames(Object.prototype)) {
    const { value } = Object.getOwnPropertyDescriptor(Object.prototype, key)!;
    members.push(key, value, ...Object.keys(value ?? {}));
  }
  return members;
}

let known = sharedState();

/** Throws once for each change since the last call. */
export function requireSharedPrototypesKept() {
  const [before, now] = [known, sharedState()];
  known = now;
  if (now.length === before.length && now.every((member, index) => member === before[index])) return;
  throw new Error(`A shared prototype has changed: ${now.filter((member) => !before.includes(member))}`);
}

/** A class made it, or it is one of the empty objects that libraries use in place of `null`. */
function isGenuine(prototype: object | null): boolean {
  if (prototype === null) return true;
  if (Object.hasOwn(prototype, 'constructor')) return prototype.constructor?.prototype === prototype;
  return Object.getPrototypeOf(prototype) === null && Reflect.ownKeys(prototype).length === 0;
}

/** Throws if data has become the prototype of an object in `result`, as by `object[key] = value` with `__proto__`. */
export function requireOwnPrototypes(result: unknown) {
  const reached = new Set([result]);
  for (const value of reached) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    if (!isGenuine(Object.getPrototypeOf(value))) throw new Error('An object in the result has data as its prototype');
    const members = value instanceof Map || value instanceof Set ? value.values() : Object.values(value);
    for (const member of members) if (typeof member === 'object') reached.add(member);
  }
}
