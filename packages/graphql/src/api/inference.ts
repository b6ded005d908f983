import type { Declared, Side } from './definition.js';

export type Mode = 'nullable' | 'nonNull' | 'defaulted' | 'ignored';

/** Marks a `Type` as a scalar or an enum. It is exported so that the compiler can name your types in declarations. */
export interface Leaf<Result, Input = Result> {
  readonly result: Result;
  readonly input: Input;
}
/** Marks a `Type` as a list. It is exported so that the compiler can name your types in declarations. */
export interface ListOf<Item> {
  readonly item: Item;
}
/**
 * Marks a `Type` as an entity or an interface. It is exported so that the compiler can name your types in declarations.
 */
export interface FieldsOf<Fields> {
  readonly fields: Fields;
}

type NonNull<M extends Mode> = M extends 'nullable' ? 'nonNull' : M;

/** A GraphQL type. Each method gives a copy, and one that takes a side applies to both without it. */
export interface Type<Kind = unknown, Out extends Mode = 'nullable', In extends Mode = 'nullable'> extends Declared {
  /** For the compiler only. */
  readonly '~types'?: { readonly kind: Kind; readonly output: Out; readonly input: In };
  nonNull(): Type<Kind, NonNull<Out>, NonNull<In>>;
  nonNull(side: 'output'): Type<Kind, NonNull<Out>, In>;
  nonNull(side: 'input'): Type<Kind, Out, NonNull<In>>;
  /** Keeps a property out of the schema. Results must still have it, so source methods can rely on it. */
  ignore(): Type<Kind, Out, 'ignored'>;
  ignore(side: 'output'): Type<Kind, 'ignored', In>;
  ignore(side: 'input'): Type<Kind, Out, 'ignored'>;
  /** Applies when the client leaves the value out. It cancels `nonNull` for input, so code may get a `null`. */
  default(value: InputValue<Kind> | null): Type<Kind, Out, In extends 'ignored' ? In : 'defaulted'>;
  /** The name that clients see. Code keeps the property's. */
  named(name: string, side?: Side): Type<Kind, Out, In>;
  describe(description: string): Type<Kind, Out, In>;
  deprecate(reason: string): Type<Kind, Out, In>;
}

type Part<T, Name extends 'kind' | Side> = T extends { readonly '~types'?: Record<Name, infer Value> } ? Value : never;
type KeysIn<Fields, S extends Side, M> = {
  [Key in keyof Fields]: Part<Fields[Key], S> extends M ? Key : never;
}[keyof Fields];
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

type ResultValue<Kind> =
  Kind extends FieldsOf<infer Fields>
    ? Flat<
        { [Key in KeysIn<Fields, 'output', 'nonNull'>]: ResultOf<Fields[Key]> } & {
          [Key in KeysIn<Fields, 'output', 'nullable'>]?: Returned<Fields[Key]>;
        }
      >
    : Kind extends ListOf<infer Item>
      ? readonly Returned<Item>[]
      : Kind extends Leaf<infer Result, unknown>
        ? Result
        : never;

type InputValue<Kind> =
  Kind extends FieldsOf<infer Fields>
    ? ArgsOf<Fields>
    : Kind extends ListOf<infer Item>
      ? Received<Item>[]
      : Kind extends Leaf<unknown, infer Input>
        ? Input
        : never;

/** A value that code may give as a result of this type, other than `null`. */
export type ResultOf<T> = ResultValue<Part<T, 'kind'>>;
/** The value that code gets for an argument of this type, other than `null`. */
export type InputValueOf<T> = InputValue<Part<T, 'kind'>>;

export type Returned<T> = Part<T, 'output'> extends 'nonNull' ? ResultOf<T> : ResultOf<T> | null | undefined;
type Received<T> = Part<T, 'input'> extends 'nonNull' ? InputValueOf<T> : InputValueOf<T> | null;

/** The object that code gets for these `args`. */
export type ArgsOf<Args> = Flat<
  { [Key in KeysIn<Args, 'input', 'nonNull' | 'defaulted'>]: Received<Args[Key]> } & {
    [Key in KeysIn<Args, 'input', 'nullable'>]?: Received<Args[Key]>;
  }
>;
