import type { Class, Key } from '@tenon/core';
import type { Dependency, Injected } from './dependency.js';
import type { Qualifier } from './qualifiers.js';

/** A built-in scope, or the name of one in the container's `scopes`. */
export type Scope = 'dependent' | 'application' | 'request' | (string & {});

export const BUILT_IN_SCOPES: readonly Scope[] = ['dependent', 'application', 'request'];

/** What decides whether a bean is chosen. */
export interface BeanOptions {
  /** Tell this bean apart from others with the same key. */
  qualifiers?: readonly Qualifier[];
  /** The bean replaces ordinary beans, once it has a priority or is listed in `alternatives`. */
  alternative?: boolean;
  /** The bean is chosen only if no other matches. It needs a priority. */
  reserve?: boolean;
  /** Among alternatives, or among reserves, the highest wins. */
  priority?: number;
}

/** How a factory or a `@Produces` method is called, and how long its product lives. */
export interface ProducerOptions<List extends readonly Dependency[] = readonly Dependency[]> extends BeanOptions {
  /** The dependencies that the factory or method gets as its arguments. */
  inject?: List;
  /** How long a product lives. The default is `dependent`: a new one wherever it is injected. */
  scope?: Scope;
  /** In application scope: make it on first use, not during the start. */
  lazy?: boolean;
  /** When its scope ends, call the product's `Symbol.asyncDispose`, else `Symbol.dispose`, else `close`. */
  autoClose?: boolean;
}

/** A factory function, and what releases its products. */
export interface FactoryOptions<T, List extends readonly Dependency[] = readonly Dependency[]>
  extends ProducerOptions<List> {
  /** Makes the product. It may be async only in application scope, and only if it is not lazy. */
  create: (...dependencies: Injected<List>) => T | Promise<T>;
  /** Runs, and is awaited, for each product when its scope ends. */
  dispose?: (product: T) => unknown;
}

/** Says what stands behind a key. It goes into `beans` or `overrides`. */
export type Provider = {
  /** The class or token that injects it. */
  readonly key: Key;
} & (
  | {
      /** Made by `provideValue`. */
      readonly kind: 'value';
      /** Is injected as it is. */
      readonly value: unknown;
      /** Decide whether it is chosen. */
      readonly options: BeanOptions;
    }
  | {
      /** Made by `provideClass`. */
      readonly kind: 'class';
      /** The class to instantiate. */
      readonly type: Class<unknown>;
      /** Decide whether it is chosen. */
      readonly options: BeanOptions;
    }
  | {
      /** Made by `provideFactory`. */
      readonly kind: 'factory';
      /** Hold the factory function. */
      readonly options: FactoryOptions<unknown>;
    }
);

/**
 * Registers a ready-made value under a class or token. The container never closes it. In `overrides`, it replaces a
 * bean with a fake.
 *
 * @example
 * injection({ beans: [Orders, Mailer], overrides: [provideValue(Mailer, fakeMailer)] });
 */
export function provideValue<T>(key: Key<T>, value: NoInfer<T>, options: BeanOptions = {}): Provider {
  return { kind: 'value', key, value, options };
}

/**
 * Registers a class, and lets it be injected by `key` too. The options add to the class's own decorators.
 *
 * @example
 * injection({ beans: [Orders, provideClass(Mailer, SmtpMailer)] });
 */
export function provideClass<T>(
  key: Key<T>,
  type: new (...args: never[]) => NoInfer<T>,
  options: BeanOptions = {},
): Provider {
  return { kind: 'class', key, type, options };
}

/**
 * Registers a factory function, for a value that is not a class of your own, such as a library's client.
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
