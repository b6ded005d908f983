import type { Point, Token, TokenOptions } from './module.js';

export function token<T>(name: string, options: TokenOptions<T> = {}): Token<T> {
  return Object.freeze({ ...options, name });
}

export function point<T>(name: string): Point<T> {
  return Object.freeze({ point: name });
}

export type Class<T = object> = abstract new (...args: never[]) => T;

/** What a dependency is asked for by. */
export type Key<T = unknown> = Token<T> | Class<T>;

export type ValueOf<K> = K extends Class<infer T> ? T : K extends Token<infer T> ? T : never;

/** The name that config keys, metrics and spans use for a class: its own `static tenonName`, or else its name. */
export function nameOf(type: Class<unknown>): string {
  return Object.hasOwn(type, 'tenonName') ? String(Reflect.get(type, 'tenonName')) : type.name;
}
