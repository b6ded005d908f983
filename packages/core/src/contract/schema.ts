/** A JSON Schema document, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** One reason why a schema refused a value. */
export interface SchemaIssue {
  /** What is wrong, in the schema library's words. */
  readonly message: string;
  /** The keys that lead to the part that is wrong. */
  readonly path?:
    | readonly (
        | PropertyKey
        | {
            /** Some libraries wrap each key in an object. */
            readonly key: PropertyKey;
          }
      )[]
    | undefined;
}

/** What validation gives: the parsed value, or the issues. */
export type SchemaResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** A validator from any library that follows Standard Schema, such as zod, Valibot or ArkType. */
export interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** The type that a schema accepts, before its defaults and transforms. */
export type SchemaInput<S> = S extends Schema<infer Input, unknown> ? Input : never;
/** The type that a schema gives, after its defaults and transforms. */
export type SchemaOutput<S> = S extends Schema<unknown, infer Output> ? Output : never;
