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
 * Lists a constructor's dependencies, in the order of its parameters. Each is a class, a token, or the result of a
 * function such as `optional` or `lazy`. A list that does not fit the parameters does not compile. In plain JavaScript,
 * write `static inject = [...]` instead.
 *
 * @example
 * \@Inject(Repository, optional(Mailer))
 * class Orders {
 *   constructor(private repository: Repository, private mailer?: Mailer) {}
 * }
 */
export function Inject<const List extends readonly Dependency[]>(...list: List): InjectDecorator<Injected<List>> {
  const apply = onClass('Inject', (type) => {
    Object.defineProperty(type, 'inject', { value: list, writable: true, configurable: true });
  });
  return apply as InjectDecorator<Injected<List>>;
}

/**
 * Makes the class a singleton: the container makes one instance during the start, and destroys it when it closes.
 * Without a scope, a class gets a new instance wherever it is injected.
 *
 * @example
 * \@ApplicationScoped()
 * class Rates {
 *   readonly byCurrency = new Map<string, number>();
 * }
 */
export function ApplicationScoped(
  options: {
    /** Makes the instance on first use. Its `@PostConstruct` method then cannot be async. */
    lazy?: boolean;
  } = {},
): ClassDecorator {
  return trait('ApplicationScoped', { scope: { scope: 'application', lazy: options.lazy } }, options);
}

/**
 * Gives each request an instance of its own, which is made on first use and destroyed when the request ends. Other
 * beans get a proxy that finds the current request's instance, and throws `ContextNotActiveError` outside a request.
 *
 * @example
 * \@RequestScoped()
 * class Basket {
 *   readonly items: string[] = [];
 * }
 */
export function RequestScoped(): ClassDecorator {
  return trait('RequestScoped', { scope: { scope: 'request' } });
}

/**
 * Gives the class a new instance wherever it is injected. That is the default, so use it only to undo the scope of a
 * superclass.
 *
 * @example
 * \@Dependent()
 * class ScratchRates extends Rates {}
 */
export function Dependent(): ClassDecorator {
  return trait('Dependent', { scope: { scope: 'dependent' } });
}

/**
 * Puts the class in a custom scope, which the container's `scopes` option must have. Other beans get a proxy.
 *
 * @example
 * \@Scoped('tenant')
 * class Quota {}
 */
export function Scoped(scope: Scope): ClassDecorator {
  return trait('Scoped', { scope: { scope } });
}

/**
 * Lets the class be injected by these tokens too, which is how an interface is injected.
 *
 * @example
 * \@Provides(Mailer)
 * class SmtpMailer implements Mailer {}
 */
export function Provides<const Keys extends readonly Key[]>(...keys: Keys): DecoratorOf<AllOf<Keys>> {
  return trait('Provides', { provides: keys }) as DecoratorOf<AllOf<Keys>>;
}

/** Lets the bean be injected only by these of its classes and tokens. */
export function Typed<const Keys extends readonly Key[]>(...keys: Keys): DecoratorOf<AllOf<Keys>> {
  return trait('Typed', { typed: keys }) as DecoratorOf<AllOf<Keys>>;
}

/**
 * Marks a bean that replaces the ordinary beans of its type. It is disabled until it has a priority or is listed in
 * `alternatives`.
 */
export function Alternative(
  options: {
    /** Enables the bean. Among alternatives, the highest number wins. */
    priority?: number;
  } = {},
): ClassDecorator {
  return trait('Alternative', { rank: { alternative: true, priority: options.priority } }, options);
}

/** Marks a fallback bean, which is chosen only if no other bean matches. It is disabled until it has a priority. */
export function Reserve(
  options: {
    /** Enables the bean. Among reserves, the highest number wins. */
    priority?: number;
  } = {},
): ClassDecorator {
  return trait('Reserve', { rank: { reserve: true, priority: options.priority } }, options);
}

/** After `@PreDestroy`, calls the instance's `Symbol.asyncDispose`, else `Symbol.dispose`, else `close`. */
export function AutoClose(): ClassDecorator {
  return trait('AutoClose', { autoClose: true });
}

/** Marks a class that wraps the methods of other beans. The `delegate(...)` in its inject list says which beans. */
export function Decorator(
  options: {
    /** The lowest number runs outermost. The default is 5000. */
    priority?: number;
  } = {},
): ClassDecorator {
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
