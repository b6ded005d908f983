import type { Schema, SchemaInput, SchemaOutput } from './schema.js';

/** What a sender may pass: the schema's input, with the decoded value allowed wherever a zod codec stands. */
export type SchemaSent<S> = SchemaInput<S> | (true extends HasCodec<S> ? EitherSide<S> : never);

type DefinitionOf<S> = S extends { readonly _zod: { readonly def: infer Definition } } ? Definition : never;
type Holder = 'element' | 'innerType' | 'valueType' | 'left' | 'right' | 'in' | 'out' | 'rest';

type PartsOf<Definition> =
  | Definition[Holder & keyof Definition]
  | (Definition extends { shape: infer Shape } ? Shape[keyof Shape] : never)
  | (Definition extends { options: readonly (infer Part)[] } ? Part : never)
  | (Definition extends { items: readonly (infer Part)[] } ? Part : never)
  | (Definition extends { getter: () => infer Part } ? Part : never);

/** A schema may contain itself, so the search ends at a depth that no real one reaches. */
type HasCodec<S, Depth extends unknown[] = []> = S extends Schema
  ? [SchemaOutput<S>] extends [SchemaInput<S>]
    ? false
    : Depth['length'] extends 16
      ? false
      : [DefinitionOf<S>] extends [never]
        ? false
        : DefinitionOf<S> extends { reverseTransform: unknown }
          ? true
          : HasCodec<PartsOf<DefinitionOf<S>>, [...Depth, unknown]>
  : false;

type EitherSide<S> = S extends Schema ? EitherSideOf<DefinitionOf<S>, SchemaInput<S>, SchemaOutput<S>> : never;

type EitherSideOf<Definition, Input, Output> = Definition extends { shape: infer Shape }
  ? { [Key in keyof Input]: Key extends keyof Shape ? EitherSide<Shape[Key]> : Input[Key] }
  : Definition extends { element: infer Element }
    ? EitherSide<Element>[]
    : Definition extends { valueType: infer Value }
      ? { [Key in keyof Input]: EitherSide<Value> }
      : Definition extends { innerType: infer Inner }
        ? EitherSide<Inner> | Extract<Input, null | undefined>
        : Definition extends { options: readonly (infer Option)[] }
          ? EitherSide<Option>
          : Definition extends { left: infer Left; right: infer Right }
            ? EitherSide<Left> & EitherSide<Right>
            : Definition extends { reverseTransform: unknown }
              ? Input | Output
              : Definition extends { in: infer First; out: { _zod: { def: { type: 'transform' } } } }
                ? EitherSide<First>
                : Input | Output;
