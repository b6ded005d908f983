import { TenonError } from '../errors.js';
import { type Class, nameOf } from '../module/token.js';
import { type AnyFunction, methodsOf, standIn } from './marks.js';

/**
 * Applies decorators without decorator syntax, for plain JavaScript. Each list reads as it would from top to bottom.
 *
 * @example
 * decorate(Books, [Path('/books')], { find: [GET('/{id}'), Timeout(500)] });
 */
export function decorate<C extends Class>(
  type: C,
  onClass: readonly AnyFunction[],
  onMethods: { readonly [Name in keyof InstanceType<C>]?: readonly AnyFunction[] } = {},
): C {
  for (const [name, decorators = []] of Object.entries<readonly AnyFunction[] | undefined>(onMethods)) {
    const method = methodsOf(type).get(name);
    if (!method) throw new TenonError('TENON_BAD_DECORATOR', `${nameOf(type)} has no method "${name}" to decorate.`);
    const own = Object.hasOwn(type.prototype, name) ? method : override(method);
    const value = applyAll(own, decorators, { kind: 'method', name, static: false, private: false });
    Object.defineProperty(type.prototype, name, { value, writable: true, configurable: true });
  }
  return applyAll(type, onClass, { kind: 'class', name: type.name });
}

function applyAll<T>(target: T, decorators: readonly AnyFunction[], context: object): T {
  return decorators.reduceRight((inner, apply) => Reflect.apply(apply, undefined, [inner, context]) ?? inner, target);
}

/** A copy of an inherited method, so that the superclass's stays as it is. */
function override(method: AnyFunction): AnyFunction {
  function copy(this: unknown, ...args: never[]): unknown {
    return method.apply(this, args);
  }
  standIn(copy, method);
  return copy;
}
