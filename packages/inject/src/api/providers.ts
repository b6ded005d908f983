import type { Class, Key } from '@tenon/core';
import type { Dependency, Injected } from './dependency.js';
import type { Qualifier } from './qualifiers.js';

/** A built-in scope, or the name of one in the container's `scopes`. */
export type Scope = 'dependent' | 'application' | 'request' | (string & {});

export const BUILT_IN_SCOPES: readonly Scope[] = ['dependent', 'application', 'request'];

/** What decides whether a bean is chosen. */
export interface BeanOptions {
  qualifiers?: readonly Qualifier[];
  /** It beats ordinary beans, once it has a priority or is listed in `alternatives`. */
  alternative?: boolean;
  /** It is chosen only if nothing else matches. It needs a priority. */
  reserve?: boolean;
  /** Among alternatives, or among reserves, the highest wins. */
  priority?: number;
}

export interface ProducerOptions<List extends readonly Dependency[] = readonly Dependency[]> extends BeanOptions {
  /** The producer's arguments. */
  inject?: List;
  /** The default is `dependent`. */
  scope?: Scope;
  /** In application scope: make it on first use, not during the start. */
  lazy?: boolean;
  /** When its scope ends, call the product's `Symbol.asyncDispose`, else `Symbol.dispose`, else `close`. */
  autoClose?: boolean;
}

export interface FactoryOptions<T, List extends readonly Dependency[] = readonly Dependency[]>
  extends ProducerOptions<List> {
  /** It may be async only in application scope, and not if lazy. */
  create: (...dependencies: Injected<List>) => T | Promise<T>;
  /** Runs, and is awaited, for each product when its scope ends. */
  dispose?: (product: T) => unknown;
}

/** Says what stands behind a key. It goes into `beans` or `overrides`. */
export type Provider = { readonly key: Key } & (
  | { readonly kind: 'value'; readonly value: unknown; readonly options: BeanOptions }
  | { readonly kind: 'class'; readonly type: Class<unknown>; readonly options: BeanOptions }
  | { readonly kind: 'factory'; readonly options: FactoryOptions<unknown> }
);

/** A ready-made value. The container never closes it. */
export function provideValue<T>(key: Key<T>, value: NoInfer<T>, options: BeanOptions = {}): Provider {
  return { kind: 'value', key, value, options };
}

/** Registers a class, and lets `key` reach it too. The options add to the class's own decorators. */
export function provideClass<T>(
  key: Key<T>,
  type: new (...args: never[]) => NoInfer<T>,
  options: BeanOptions = {},
): Provider {
  return { kind: 'class', key, type, options };
}

/**
 * A producer, for what is not a class of one's own.
 *
 * @example
 * provideFactory(Pool, { scope: 'application', inject: [Url], create: connect, dispose: (pool) => pool.end() });
 */
export function provideFactory<T, const List extends readonly Dependency[] = []>(
  key: Key<T>,
  options: FactoryOptions<NoInfer<T>, List>,
): Provider {
  return { kind: 'factory', key, options: (options ?? {}) as unknown as FactoryOptions<unknown> };
}
