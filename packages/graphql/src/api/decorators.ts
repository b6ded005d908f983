import { type ClassDecorator, type Marker, type MethodDecorator, marker, TenonError } from '@tenon/core';
import { acceptingDraft } from '@tenon/core/support';
import { type Declared, isDeclared } from './definition.js';
import type { ResultOf } from './inference.js';
import type {
  Arguments,
  BatchResolver,
  Declaration,
  NoArguments,
  OperationOptions,
  RootResolver,
  SourceResolver,
} from './operations.js';
import type { FedOptions, FedResolver, SubscriptionResolver } from './subscriptions.js';

export const Apis: Marker<true> = marker('@GraphQLApi', 'graphql');
export const Declarations: Marker<Declaration> = marker();
export const Names: Marker<string> = marker();

/** It returns nothing, or the compiler would report each mistake a second time, for the returned method. */
interface Checking<Method> {
  (method: Method, context: ClassMethodDecoratorContext): void;
  <M extends Method>(prototype: object, name: string, descriptor: TypedPropertyDescriptor<M>): void;
}

type ResolverOf<Kind, Parent, Args, T> = Kind extends 'batch'
  ? BatchResolver<Parent, Args, T>
  : SourceResolver<Parent, Args, T>;

/** The application made the parent, so the method may know it as a narrower type than the entity's. */
interface CheckingSource<Kind, Parent, Args, T> {
  <P extends Parent = Parent>(method: ResolverOf<Kind, P, Args, T>, context: ClassMethodDecoratorContext): void;
  <M extends ResolverOf<Kind, never, Args, T>>(
    prototype: object,
    name: string,
    descriptor: TypedPropertyDescriptor<M>,
  ): void;
}

function onMethod<T>(notes: Marker<T>, decorator: string, value: T): MethodDecorator {
  return acceptingDraft(
    (target: object, context: ClassMethodDecoratorContext | string, descriptor?: PropertyDescriptor) => {
      const isPublicMethod =
        typeof context === 'object'
          ? context.kind === 'method' && !context.static && !context.private
          : typeof target !== 'function';
      if (isPublicMethod) return Reflect.apply(notes.mark(value), undefined, [target, context, descriptor]);
      throw new TenonError('TENON_BAD_DECORATOR', `@${decorator} goes on a public instance method.`);
    },
  );
}

function requireCalled(decorator: string, first: unknown, second?: unknown): void {
  if (typeof first !== 'function' && typeof second !== 'string') return;
  throw new TenonError('TENON_BAD_DECORATOR', `Write @${decorator}(...), with types from "t" and not classes.`);
}

/**
 * Lets `graphql()` find the class among the beans of `injection()`, so that it need not be listed in `apis`.
 *
 * @example
 * \@GraphQLApi()
 * class Greetings {
 *   \@Query(t.string)
 *   greeting() {
 *     return 'Hello';
 *   }
 * }
 */
export function GraphQLApi(...none: []): ClassDecorator {
  requireCalled('GraphQLApi', (none as unknown[])[0]);
  return Apis.mark(true);
}

/** Sets the name of the method's field in the schema. The `name` option of `@Query` and its like overrides it. */
export function Name(name: string): MethodDecorator {
  requireCalled('Name', name);
  return onMethod(Names, 'Name', name);
}

/**
 * Makes a method a field of `Query`. The compiler checks the method's annotations against the declared types.
 *
 * @example
 * class Greetings {
 *   \@Query(t.string, { args: { name: t.string.nonNull() } })
 *   greeting({ name }: { name: string }) {
 *     return `Hello, ${name}`;
 *   }
 * }
 */
export function Query<T extends Declared, Args extends Arguments = NoArguments>(
  result: T,
  options?: OperationOptions<Args>,
): Checking<RootResolver<Args, T>>;
/** On a source method, whose types it takes. The parent becomes an argument. */
export function Query(options?: Omit<OperationOptions, 'args'>): MethodDecorator;
export function Query(first?: Declared | OperationOptions, options: OperationOptions = {}): MethodDecorator {
  requireCalled('Query', first, options);
  const given = isDeclared(first) ? { result: first, options } : { result: undefined, options: first ?? options };
  return onMethod(Declarations, 'Query', { kind: 'query', ...given });
}

/** Makes a method a field of `Mutation`. The mutations of one request run one after another. */
export function Mutation<T extends Declared, Args extends Arguments = NoArguments>(
  result: T,
  options: OperationOptions<Args> = {},
): Checking<RootResolver<Args, T>> {
  requireCalled('Mutation', result, options);
  return onMethod(Declarations, 'Mutation', { kind: 'mutation', result, options }) as Checking<unknown>;
}

/** Makes a method a field of `Subscription`. It gives an async iterable, such as the `events` of its context. */
export function Subscription<T extends Declared, Event, Args extends Arguments = NoArguments>(
  result: T,
  options: FedOptions<Args, Event>,
): Checking<FedResolver<Args, T, Event>>;
/** Makes a method a field of `Subscription`. It gives an async iterable, as an async generator does. */
export function Subscription<T extends Declared, Args extends Arguments = NoArguments>(
  result: T,
  options?: OperationOptions<Args>,
): Checking<SubscriptionResolver<Args, T>>;
export function Subscription(result: Declared, options: OperationOptions = {}): Checking<never> {
  requireCalled('Subscription', result, options);
  return onMethod(Declarations, 'Subscription', { kind: 'subscription', result, options }) as Checking<unknown>;
}

type SourceDecorator<Kind> = <P extends Declared, T extends Declared, Args extends Arguments = NoArguments>(
  parent: P,
  result: T,
  options?: OperationOptions<Args>,
) => CheckingSource<Kind, ResultOf<P>, Args, T>;

function sourceDecorator<Kind extends 'source' | 'batch'>(decorator: string, kind: Kind): SourceDecorator<Kind> {
  return (parent, result, options = {}) => {
    requireCalled(decorator, parent, result);
    return onMethod(Declarations, decorator, { kind, parent, result, options }) as Checking<unknown>;
  };
}

/** Makes a method a field of `parent`. It gets the parent object, then its arguments. */
export const Source: SourceDecorator<'source'> = sourceDecorator('Source', 'source');

/** A `@Source` that gets all parents of one level at once, and gives a result or an `Error` for each, in order. */
export const BatchSource: SourceDecorator<'batch'> = sourceDecorator('BatchSource', 'batch');
