/** A constructor that returns another object makes its subclass put private fields on that object. */
class Given {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: see above.
    return target;
  }
}

/** What a `WeakMap` does, for objects that are made often: an entry in one costs many times as much as the object. */
export function hiddenField<T>(): { get(target: unknown): T | undefined; set(target: object, value: T): void } {
  // Newer engines refuse a private field on a frozen object.
  const ofFrozen = new WeakMap<object, T>();

  class Holder extends Given {
    #value: T | undefined;

    static get(target: unknown): T | undefined {
      if (Object(target) !== target) return undefined;
      return #value in (target as object) ? (target as Holder).#value : ofFrozen.get(target as object);
    }

    static set(target: object, value: T): void {
      try {
        new Holder(target).#value = value;
      } catch {
        if (#value in target) target.#value = value;
        else ofFrozen.set(target, value);
      }
    }
  }
  return Holder;
}
