import type { AccessRule } from '../contract/access.js';
import type { AnyFunction } from '../interception/marks.js';
import { accessRuleOf } from '../interceptors/restrict.js';
import type { Class } from '../module/token.js';

/** The function behind an endpoint, in an object or among the methods of a class. */
export function handlerOf(handlers: object, name: string): AnyFunction | undefined {
  const handler: unknown = (typeof handlers === 'function' ? handlers.prototype : handlers)?.[name];
  const isHandler = typeof handler === 'function' && handler !== Reflect.get(Object.prototype, name);
  return isHandler ? (handler as AnyFunction) : undefined;
}

/** The rule that a decorator put on a handler or on its class. */
export function handlerRuleOf(handlers: object, name: string): AccessRule | undefined {
  const handler = handlerOf(handlers, name);
  const type: unknown = typeof handlers === 'function' ? handlers : Object.getPrototypeOf(handlers)?.constructor;
  return handler && accessRuleOf(handler, type === Object ? undefined : (type as Class | undefined));
}
