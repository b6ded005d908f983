import { type Class, type Key, type Token, token, type ValueOf } from '@tenon/core';
import type { Emitter } from './events.js';
import type { Qualifier } from './qualifiers.js';

/** What `lazy` injects. A test can pass `{ get: () => fake }`. */
export interface Lazy<T> {
  get(): T;
}

/** What `lookup` injects. Iterating it yields every bean that matches, in the order of registration. */
export interface Lookup<T> extends Iterable<T> {
  /** Resolves anew. A dependent bean gives a new instance each time. */
  get(): T;
  /** A handle that asks for these qualifiers too. */
  select(...qualifiers: Qualifier[]): Lookup<T>;
  /** Whether `get` would find no bean, several or one. Nothing is made. */
  readonly status: 'unsatisfied' | 'ambiguous' | 'resolvable';
  /** Destroys an instance early. The next use of a scoped bean makes a new one. */
  destroy(instance: T): Promise<void>;
}

/** The place that a dependent bean or product is being made for. */
export interface InjectionPoint {
  readonly key: Key;
  readonly qualifiers: readonly Qualifier[];
  /** The class that asks, unless it is the container's user or a factory function. */
  readonly requestedBy: Class | undefined;
}

export const InjectionPoint: Token<InjectionPoint> = token('InjectionPoint');

declare const yields: unique symbol;

/** An entry of an inject list that says more than a key. */
export interface Need<T> {
  /** The function that made the entry. */
  readonly mode: 'qualified' | 'optional' | 'lazy' | 'lookup' | 'emitter' | 'delegate';
  /** The class or token, or a function that gives it once all modules have loaded. */
  readonly key: Key | (() => Key);
  /** The qualifiers that the bean must have. */
  readonly qualifiers: readonly Qualifier[];
  readonly [yields]?: () => T;
}

/** An entry of an inject list. */
export type Dependency = Key | Need<unknown>;

/** The arguments that an inject list yields. */
export type Injected<List extends readonly Dependency[]> = {
  -readonly [I in keyof List]: List[I] extends Need<infer T> ? T : ValueOf<List[I]>;
};

/** Injects the bean that has all these qualifiers. */
export function qualified<T>(key: Key<T>, ...qualifiers: Qualifier[]): Need<T> {
  return { mode: 'qualified', key, qualifiers };
}

/** Injects `undefined` if no bean matches. */
export function optional<T>(key: Key<T>, ...qualifiers: Qualifier[]): Need<T | undefined> {
  return { mode: 'optional', key, qualifiers };
}

/** Injects a handle that makes the bean on its first `get()`, which breaks a cycle. It is still checked at start. */
export function lazy<T>(key: () => Key<T>, ...qualifiers: Qualifier[]): Need<Lazy<T>> {
  return { mode: 'lazy', key, qualifiers };
}

/** Injects a handle for choosing among beans at run time, or for going through all. The start does not check it. */
export function lookup<T>(key: Key<T> | (() => Key<T>), ...qualifiers: Qualifier[]): Need<Lookup<T>> {
  return { mode: 'lookup', key, qualifiers };
}

/** Injects what fires events of this class or token. */
export function emitter<T>(key: Key<T>, ...qualifiers: Qualifier[]): Need<Emitter<T>> {
  return { mode: 'emitter', key, qualifiers };
}

/** In a `@Decorator`: says which beans it wraps, and injects the next in line. */
export function delegate<T>(key: Key<T>, ...qualifiers: Qualifier[]): Need<T> {
  return { mode: 'delegate', key, qualifiers };
}
