import type { Point, Token, TokenOptions } from './module.js';

/**
 * Creates a typed key, for a value that has no class to be asked for by, such as an interface or a number. Beans inject
 * the token, and other code passes it to `app.get`. With `create`, the token makes its own value, once for each app.
 *
 * @param name appears in error messages. Two tokens with the same name are still different keys.
 * @example
 * const Clock = token<() => Date>('Clock', { create: () => () => new Date() });
 * const now = app.get(Clock)();
 */
export function token<T>(name: string, options: TokenOptions<T> = {}): Token<T> {
  return Object.freeze({ ...options, name });
}

/**
 * Creates an extension point. Modules add items to it with `setup.add`, and any module reads them with `app.all`.
 *
 * @example
 * const Exporters = point<{ flush(): Promise<void> }>('Exporters');
 */
export function point<T>(name: string): Point<T> {
  return Object.freeze({ point: name });
}

/** A class whose instances are a `T`. It may be abstract. */
export type Class<T = object> = abstract new (...args: never[]) => T;

/** A class or a token: what a dependency is asked for by. */
export type Key<T = unknown> = Token<T> | Class<T>;

/** The type that a key gives: the instance of a class, or the value of a token. */
export type ValueOf<K> = K extends Class<infer T> ? T : K extends Token<infer T> ? T : never;

/** The name that config keys, metrics and spans use for a class: its own `static tenonName`, or else its name. */
export function nameOf(type: Class<unknown>): string {
  return Object.hasOwn(type, 'tenonName') ? String(Reflect.get(type, 'tenonName')) : type.name;
}
