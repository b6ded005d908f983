import { type Class, type ClassDecorator, type Key, type Marker, marker, TenonError, type ValueOf } from '@tenon/core';
import { acceptingDraft } from '@tenon/core/support';
import { misplaced } from '../errors.js';
import type { Dependency, Injected } from './dependency.js';
import type { BeanOptions, Scope } from './providers.js';

/** What one decorator says about a class. */
export interface Trait {
  readonly scope?: { readonly scope: Scope; readonly lazy?: boolean };
  readonly rank?: BeanOptions;
  readonly provides?: readonly Key[];
  readonly typed?: readonly Key[];
  readonly autoClose?: true;
  readonly decorator?: { readonly priority: number };
}

export const Traits: Marker<Trait> = marker(needingContainer, 'injection');

/** Without a container, a module makes one instance of its class and never closes it. The other traits ask no more. */
function needingContainer(trait: Trait): string | undefined {
  const scope = trait.scope?.scope ?? 'dependent';
  if (trait.autoClose) return '@AutoClose';
  if (scope === 'request') return '@RequestScoped';
  return scope === 'application' || scope === 'dependent' ? undefined : '@Scoped';
}

/** Assignability alone would let a constructor ignore the end of the list. */
type TakesAll<Args, Taken> = [Args] extends [Taken] ? unknown : 'The @Inject list is longer than the parameter list';

type InjectDecorator<Args extends unknown[]> = <C extends abstract new (...args: Args) => object>(
  type: C & TakesAll<Args, ConstructorParameters<C>>,
  context?: ClassDecoratorContext,
) => void;

type AllOf<Keys> = Keys extends readonly [infer First, ...infer Rest] ? ValueOf<First> & AllOf<Rest> : unknown;

export type DecoratorOf<Instance> = (type: Class<Instance>, context?: ClassDecoratorContext) => void;

/**
 * Lists a constructor's dependencies, as `static inject = [...]` does. A list that does not fit does not compile.
 *
 * @example
 * @Inject(Repository, optional(Cache))
 * class Service { constructor(repository: Repository, cache?: Cache) {} }
 */
export function Inject<const List extends readonly Dependency[]>(...list: List): InjectDecorator<Injected<List>> {
  const apply = onClass('Inject', (type) => {
    Object.defineProperty(type, 'inject', { value: list, writable: true, configurable: true });
  });
  return apply as InjectDecorator<Injected<List>>;
}

/** One instance for each container, made during the start, or on first use if `lazy`. */
export function ApplicationScoped(options: { lazy?: boolean } = {}): ClassDecorator {
  return trait('ApplicationScoped', { scope: { scope: 'application', lazy: options.lazy } }, options);
}

/** One instance for each request, made on first use. Other beans get a proxy. */
export function RequestScoped(): ClassDecorator {
  return trait('RequestScoped', { scope: { scope: 'request' } });
}

/** A new instance wherever it is injected. This is the default, so it only serves to undo a superclass's scope. */
export function Dependent(): ClassDecorator {
  return trait('Dependent', { scope: { scope: 'dependent' } });
}

/** Puts a bean in a scope from the container's `scopes`. Other beans get a proxy. */
export function Scoped(scope: Scope): ClassDecorator {
  return trait('Scoped', { scope: { scope } });
}

/** Lets these tokens reach the bean too. */
export function Provides<const Keys extends readonly Key[]>(...keys: Keys): DecoratorOf<AllOf<Keys>> {
  return trait('Provides', { provides: keys }) as DecoratorOf<AllOf<Keys>>;
}

/** Lets only these of the bean's classes and tokens reach it. */
export function Typed<const Keys extends readonly Key[]>(...keys: Keys): DecoratorOf<AllOf<Keys>> {
  return trait('Typed', { typed: keys }) as DecoratorOf<AllOf<Keys>>;
}

/** Beats ordinary beans, once it has a priority or is listed in `alternatives`. The highest priority wins. */
export function Alternative(options: { priority?: number } = {}): ClassDecorator {
  return trait('Alternative', { rank: { alternative: true, priority: options.priority } }, options);
}

/** A fallback, chosen only if nothing else matches. Without a priority it is disabled. The highest wins. */
export function Reserve(options: { priority?: number } = {}): ClassDecorator {
  return trait('Reserve', { rank: { reserve: true, priority: options.priority } }, options);
}

/** After `@PreDestroy`, calls the instance's `Symbol.asyncDispose`, else `Symbol.dispose`, else `close`. */
export function AutoClose(): ClassDecorator {
  return trait('AutoClose', { autoClose: true });
}

/** Wraps the beans that the `delegate(...)` in its inject list matches. The lowest priority (5000) runs outermost. */
export function Decorator(options: { priority?: number } = {}): ClassDecorator {
  return trait('Decorator', { decorator: { priority: options.priority ?? 5000 } }, options);
}

function trait(name: string, value: Trait, options: unknown = {}): ClassDecorator {
  if (typeof options !== 'object') {
    throw new TenonError('TENON_BAD_DECORATOR', `Write @${name}(), with any options in an object.`);
  }
  return onClass(name, Traits.mark(value));
}

export function onClass(name: string, apply: ClassDecorator): ClassDecorator {
  return acceptingDraft((type, context) => {
    if (typeof type !== 'function' || (context && context.kind !== 'class')) throw misplaced(`${name}()`, 'a class');
    apply(type, context);
  });
}
