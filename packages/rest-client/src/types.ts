import type { Contract, Interceptor, PathVariables, Schema, SchemaInput, SchemaOutput, SchemaSent } from '@tenon/core';
import type { Bytes } from './bytes.js';
import type { ClientResponse } from './errors.js';

type Scalar = string | number | bigint | boolean | Date;

/** Values that travel as text. `undefined`, `null` and empty lists are left out. */
export type TextValues = Readonly<Record<string, Scalar | readonly Scalar[] | null | undefined>>;

/** The argument of a call, without the contract's types. */
export interface CallInput {
  readonly params?: TextValues;
  readonly query?: TextValues;
  readonly headers?: TextValues;
  readonly cookies?: TextValues;
  readonly body?: unknown;
  readonly signal?: AbortSignal;
  readonly baseUrl?: string | URL;
}

/** One part of a `multipart/form-data` body. The content of a received part is a `Buffer`. */
export interface Part<Content = string | Uint8Array | Blob> {
  readonly name: string;
  readonly content: Content;
  readonly filename?: string;
  readonly type?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

/** One block of an event stream, with the fields that it had. */
export interface ServerEvent<Data = string> {
  readonly event?: string;
  readonly id?: string;
  readonly data?: Data;
  readonly comment?: string;
  readonly retry?: number;
}

/** `isExpected` is false for an undeclared 3xx, and for an error status that no mapper took. */
export type RawResponse<Body = unknown> = ClientResponse &
  ({ readonly isExpected: true; readonly body: Body } | { readonly isExpected: false });

export type Call = (input?: CallInput) => Promise<unknown>;

type Nothing = Record<never, never>;
type Optional<Key extends string, Value> = { readonly [K in Key]?: Value };
type Mandatory<Key extends string, Value> = { readonly [K in Key]: Value };

/** A group of values can be left out when all its members can. */
type Group<Key extends string, Value> = Nothing extends Value ? Optional<Key, Value> : Mandatory<Key, Value>;

type Declared<E, Key extends string, Otherwise> =
  E extends Record<Key, infer S extends Schema> ? SchemaSent<S> : Otherwise;

type VariablesOf<E, Base extends string> =
  PathVariables<Base> | (E extends { path: infer Path extends string } ? PathVariables<Path> : never);

/** The schema of a nested contract need not know the variables of its parent. */
type ParamsOf<E, Base extends string, Parent extends string> = [PathVariables<Parent>] extends [never]
  ? Declared<E, 'params', Record<VariablesOf<E, Base>, Scalar>>
  : ParamsOf<E, Base, ''> & Record<PathVariables<Parent>, Scalar>;

type BodyOf<E> = E extends { body: infer S extends Schema }
  ? undefined extends SchemaInput<S>
    ? Optional<'body', SchemaSent<S>>
    : Mandatory<'body', SchemaSent<S>>
  : Optional<'body', E extends { method: 'GET' | 'HEAD' } ? never : unknown>;

type InputOf<E, Base extends string, Parent extends string> = Group<'params', ParamsOf<E, Base, Parent>> &
  Group<'query', Declared<E, 'query', TextValues>> &
  // A contract seldom declares headers such as Authorization, so others are always allowed.
  Group<'headers', Declared<E, 'headers', unknown> & TextValues> &
  Group<'cookies', Declared<E, 'cookies', TextValues>> &
  BodyOf<E> &
  Pick<CallInput, 'signal' | 'baseUrl'>;

type OtherResults<Responses> = {
  [Status in keyof Responses]: `${Status & (number | string)}` extends `${2 | 3}${string}`
    ? Responses[Status] extends { body: infer S extends Schema }
      ? SchemaOutput<S>
      : undefined
    : never;
}[keyof Responses];

type ResponseOf<E, Otherwise> = E extends { response: infer S extends Schema } ? SchemaOutput<S> : Otherwise;

type ResultOf<E> = E extends { method: 'HEAD' }
  ? undefined
  : ResponseOf<E, unknown> | (E extends { responses: infer Responses } ? OtherResults<Responses> : never);

type EventType = `text/event-stream${string}`;
type Raw = { client: { raw: true } };

type OutputOf<E, Chunk> = E extends { client: { stream: true } }
  ? AsyncIterable<Chunk>
  : E extends { produces: readonly [EventType, ...EventType[]] }
    ? AsyncIterable<E extends Raw ? ServerEvent<ResponseOf<E, string>> : ResponseOf<E, string>>
    : Promise<E extends Raw ? RawResponse<ResultOf<E>> : ResultOf<E>>;

type Method<Input, Output> = Nothing extends Input ? (input?: Input) => Output : (input: Input) => Output;

type Calls<C extends Contract, Parent extends string = '', Chunk = Bytes> = {
  readonly [Name in keyof C['endpoints']]: Method<
    InputOf<C['endpoints'][Name], C['path'], Parent>,
    OutputOf<C['endpoints'][Name], Chunk>
  >;
};

/** The interceptors of a stream wrap its opening, so they too see a promise. */
type InterceptorsOf<Methods> = {
  readonly [Name in keyof Methods]?: Methods[Name] extends (...args: infer Args) => infer Output
    ? readonly Interceptor<(...args: Args) => Promise<Awaited<Output>>>[]
    : never;
};

export type Contracts = Readonly<Record<string, Contract>>;
export type NoContracts = Nothing;

export type Interceptors<C extends Contract, Nested extends Contracts> = InterceptorsOf<Calls<C>> & {
  readonly [Name in keyof Nested]?: InterceptorsOf<Calls<Nested[Name], C['path']>>;
};

/** A function for each endpoint of a contract, as in `Client<typeof Employees>`. */
export type Client<C extends Contract, Nested extends Contracts = NoContracts, Chunk = Bytes> = Calls<C, '', Chunk> & {
  readonly [Name in keyof Nested]: Calls<Nested[Name], C['path'], Chunk>;
} & {
  /** Lets running calls finish, ends open streams and releases the connections. Safe to call twice. */
  close(): Promise<void>;
};
