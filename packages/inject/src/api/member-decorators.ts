import { type AnyFunction, type Key, type Marker, type MethodDecorator, marker } from '@tenon/core';
import { acceptingDraft } from '@tenon/core/support';
import { misplaced } from '../errors.js';
import { type DecoratorOf, onClass } from './class-decorators.js';
import type { Dependency, Injected } from './dependency.js';
import type { ProducerOptions } from './providers.js';
import type { Qualifier } from './qualifiers.js';

/** Which events an `@Observes` or `@ObservesAsync` method gets, and when. */
export interface ObserverOptions<List extends readonly Dependency[] = readonly Dependency[]> {
  /** The method gets only events that have all of these qualifiers. */
  qualifiers?: readonly Qualifier[];
  /** The observer with the lowest number is called first. The default is 2500. */
  priority?: number;
  /** Calls the method only if an instance of its bean exists already. A dependent bean cannot use this. */
  ifExists?: boolean;
  /** Dependencies that the method gets as further arguments, after the event. */
  inject?: List;
}

/** What one decorator says about a member. */
export type Role =
  | { readonly role: 'PostConstruct' | 'PreDestroy' }
  | { readonly role: 'Produces'; readonly key: Key; readonly options: ProducerOptions & { field?: string } }
  | { readonly role: 'Disposes'; readonly key: Key; readonly options: { qualifiers?: readonly Qualifier[] } }
  | { readonly role: 'Observes' | 'ObservesAsync'; readonly key: Key; readonly options: ObserverOptions };

export const Roles: Marker<Role> = marker<Role>(({ role }) => `@${role}`, 'injection');

/**
 * Marks a method that runs after the constructor, before anyone gets the instance. It may be async only in an
 * application-scoped bean that is not lazy, and the start then waits for it.
 *
 * @example
 * \@PostConstruct()
 * async warm() { this.rates = await loadRates(); }
 */
export function PostConstruct(): MethodDecorator<() => unknown> {
  return onMethod({ role: 'PostConstruct' });
}

/** Marks a method that runs, and is awaited, when the instance's scope ends, such as when the app stops. */
export function PreDestroy(): MethodDecorator<() => unknown> {
  return onMethod({ role: 'PreDestroy' });
}

/** On a class: the named field supplies the value for `key`. A field's own decorator is never told its class. */
export function Produces<T, const Field extends string>(
  key: Key<T>,
  options: Omit<ProducerOptions, 'inject'> & {
    /** The name of the field that holds the value. */
    field: Field;
  },
): DecoratorOf<Readonly<Record<Field, T | Promise<T>>>>;
/** The method supplies the value for `key`. */
export function Produces<T, const List extends readonly Dependency[] = []>(
  key: Key<T>,
  options?: ProducerOptions<List>,
): MethodDecorator<(...dependencies: Injected<List>) => T | Promise<T>>;
export function Produces(key: Key, options: ProducerOptions & { field?: string } = {}): unknown {
  const role: Role = { role: 'Produces', key, options };
  if (options.field !== undefined) return onClass('Produces', Roles.mark(role));
  return onMethod(role, ', or on a class with { field }');
}

/** The method gets each product of its own class's producers that match, when the product's scope ends. */
export function Disposes<T>(
  key: Key<T>,
  options: {
    /** The method gets only the products that have these qualifiers. */
    qualifiers?: readonly Qualifier[];
  } = {},
): MethodDecorator<(product: T) => unknown> {
  return onMethod({ role: 'Disposes', key, options });
}

/** The method is called by `fire`, and for the container's own events. */
export function Observes<T, const List extends readonly Dependency[] = []>(
  key: Key<T>,
  options: ObserverOptions<List> = {},
): MethodDecorator<(event: T, ...dependencies: Injected<List>) => unknown> {
  return onMethod({ role: 'Observes', key, options });
}

/** The method is called by `fireAsync`, in a request context of its own. */
export function ObservesAsync<T, const List extends readonly Dependency[] = []>(
  key: Key<T>,
  options: ObserverOptions<List> = {},
): MethodDecorator<(event: T, ...dependencies: Injected<List>) => unknown> {
  return onMethod({ role: 'ObservesAsync', key, options });
}

function onMethod<Method extends AnyFunction>(role: Role, otherPlace = ''): MethodDecorator<Method> {
  const mark = Roles.mark(role);
  return acceptingDraft((...args: unknown[]) => {
    const [target, context] = args as [unknown, DecoratorContext | string | undefined];
    // Marks are read from the prototype, so anywhere else the method would silently never run.
    const isOnPrototype =
      typeof context === 'object'
        ? context.kind === 'method' && !context.static && !context.private && typeof context.name === 'string'
        : typeof target === 'object' && typeof context === 'string';
    if (!isOnPrototype) throw misplaced(`${role.role}()`, `a named instance method that is not #private${otherPlace}`);
    return Reflect.apply(mark, undefined, args);
  });
}
