// The compiler's check of a method that a policy names.
import type { AnyFunction, Interceptor } from '@tenon/core';

/** A guarded call always gives a promise, so a policy fits only a method or function that does. */
export type PolicyInterceptor = Interceptor<(...args: never[]) => PromiseLike<unknown>>;

/** `keyof` leaves out private and protected members. But such a member, unlike a missing one, clashes with a public one. */
type Lacks<This, Name extends string> = Name extends keyof This
  ? false
  : This extends object & { [Key in Name]?: unknown }
    ? true
    : false;

/** The index signature lets a name that `keyof` leaves out be looked up. */
type MemberOf<This, Name extends string> = NonNullable<(This & Record<string, unknown>)[Name]>;

/** What the compiler infers for a method that returns such a value and states no type: `string` for `'down'`. */
type Widened<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends AnyFunction
        ? T
        : T extends readonly (infer Item)[]
          ? readonly Widened<Item>[]
          : { [Key in keyof T]: Widened<T[Key]> };

/** A fallback that only throws is inferred to give `void`. */
// biome-ignore lint/suspicious/noConfusingVoidType: `undefined` would not take it.
type Accepted<Result> = Result | Widened<Result> | void;

/** A method that gives nothing, or only throws, has no result that a fallback could get wrong. */
type Answer<Result> =
  Promise<Result> extends Promise<void> ? unknown : Accepted<Result> | PromiseLike<Accepted<Result>>;

/** Only the last of a method's overloads can be inferred, so any function may stand in for a method with several. */
type StandIn<Method> = Method extends (...args: infer Args) => PromiseLike<infer Result>
  ? ((...args: Args) => never) extends Method
    ? (...args: Args) => Answer<Result>
    : AnyFunction
  : unknown;

/** What is wrong, or `false`. Without `strictNullChecks`, `undefined` would pass for a string. */
type Mistake<This, Name extends string, Wanted> = unknown extends This
  ? false
  : string extends Name
    ? false
    : Lacks<This, Name> extends true
      ? `The class has no method named ${Name}`
      : MemberOf<This, Name> extends Wanted
        ? false
        : `${Name} must be a method that fits the arguments and the result of the guarded method`;

type IfMistaken<Found> = [Found] extends [string] ? unknown : never;

/** Signatures are compared with `any` for `This`. Giving that back lets every policy be assigned to this one. */
type Reported<This, Found> = unknown extends This ? This : { mistake: Found };

type Wanted<Method, StandsIn> = StandsIn extends true ? StandIn<Method> : (...args: never) => unknown;

/**
 * A policy that names a method. As a decorator, it is a compile error if the class has no such method or, with
 * `StandsIn`, if that method does not take the guarded method's arguments and give its result. The method may be
 * private, protected or inherited. A name of the type `string` is checked only at start.
 */
export type PolicyNamingMethod<Name extends string, StandsIn extends boolean = true> = {
  // These match only a certain mistake, which their result then reports. What the compiler cannot decide, as in a
  // generic class, goes on to the signatures of every policy.
  <This, Method>(
    method: Method,
    context: ClassMethodDecoratorContext<This> & NoInfer<IfMistaken<Mistake<This, Name, Wanted<Method, StandsIn>>>>,
  ): Reported<This, Mistake<This, Name, Wanted<Method, StandsIn>>>;
  <This, Method>(
    prototype: This,
    name: string & NoInfer<IfMistaken<Mistake<This, Name, Wanted<Method, StandsIn>>>>,
    descriptor: TypedPropertyDescriptor<Method>,
  ): Reported<This, Mistake<This, Name, Wanted<Method, StandsIn>>>;
} & PolicyInterceptor;
