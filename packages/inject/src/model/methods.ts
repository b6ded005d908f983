import type { AnyFunction, Class } from '@tenon/core';
import { methodsOf, originalOf } from '@tenon/core/support';

/** The methods of a class, inherited ones included, without their interceptors. */
export function originalsOf(type: Class): Map<string, AnyFunction> {
  return new Map([...methodsOf(type)].map(([name, method]) => [name, originalOf(method)]));
}

export function callMethod(instance: unknown, name: PropertyKey, args: readonly unknown[]): unknown {
  return Reflect.apply(Reflect.get(instance as object, name), instance, args);
}
