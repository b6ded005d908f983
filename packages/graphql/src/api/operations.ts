import type { IncomingMessage } from 'node:http';
import type { AccessRule, AnyFunction, Principal } from '@tenon/core';
import type { Dependencies, DependencyValues } from '@tenon/core/support';
import type { Declared } from './definition.js';
import type { ArgsOf, ResultOf, Returned } from './inference.js';

/** The last parameter of every resolver. All resolvers of a request get the same object. */
export interface ResolverContext {
  /** The verified caller, if credentials were sent. */
  readonly principal: Principal | undefined;
  readonly request: IncomingMessage;
  /** Fires if the client leaves before the response is complete. */
  readonly signal: AbortSignal;
  /** For whatever the resolvers of one request want to share. */
  readonly properties: Map<unknown, unknown>;
}

export type Arguments = Readonly<Record<string, Declared>>;
export type NoArguments = Record<never, never>;

export interface OperationOptions<Args extends Arguments = Arguments> {
  /** The field's arguments, each with a type from `t`. The resolver gets their values as one object. */
  readonly args?: Args;
  /**
   * The field's name in the schema. By default it is the resolver's key or method name, with `getTitle` shortened to
   * `title`.
   */
  readonly name?: string;
  /** Documents the field in the schema. */
  readonly description?: string;
  /** Marks the field as deprecated in the schema, with this text as the reason. */
  readonly deprecated?: string;
  /** The caller needs one of these roles. Short for `access: { roles }`. */
  readonly roles?: readonly string[];
  /** Who may use the field: `permitAll`, `authenticated`, `denyAll` or `{ roles }`. Others get `null` and an error. */
  readonly access?: AccessRule;
}

/** What a resolver that is a function takes besides the options of its decorator. */
export interface InjectOptions<D> {
  /**
   * The resolver's dependencies by name: tokens, beans, or anything else that `@Inject` takes. The app checks them when it
   * starts, and passes their values as the resolver's last argument. Only an app can supply them.
   */
  readonly inject?: D;
}

/** The resolver with one more parameter, if it has dependencies. */
export type Injecting<Resolver, D> = [D] extends [never]
  ? Resolver
  : Resolver extends (...args: infer Args) => infer Result
    ? (...args: [...Args, dependencies: DependencyValues<D>]) => Result
    : never;

export interface Declaration {
  /** The sort of field that is declared. */
  readonly kind: Operation['kind'] | 'subscription';
  /** The type to which a source adds its field. */
  readonly parent?: Declared;
  /** The field's type. */
  readonly result: Declared | undefined;
  /** The field's arguments, name and access rule. */
  readonly options: OperationOptions;
}

/** A field with its resolver. An object of these is an API. */
export interface Operation extends Declaration {
  /** Which function made it: `query`, `mutation`, `source` or `batchSource`. */
  readonly kind: 'query' | 'mutation' | 'source' | 'batch';
  /** The function that computes the field's value. */
  readonly resolve: AnyFunction;
}

export type Awaitable<T> = T | Promise<T>;

export type RootResolver<Args, T> = (args: ArgsOf<Args>, context: ResolverContext) => Awaitable<Returned<T>>;
export type SourceResolver<Parent, Args, T> = (
  parent: Parent,
  args: ArgsOf<Args>,
  context: ResolverContext,
) => Awaitable<Returned<T>>;
export type BatchResolver<Parent, Args, T> = (
  parents: Parent[],
  args: ArgsOf<Args>,
  context: ResolverContext,
) => Awaitable<readonly (Returned<T> | Error)[]>;

interface RootFunction {
  <T extends Declared>(result: T, resolve: NoInfer<RootResolver<NoArguments, T>>): Operation;
  <T extends Declared, Args extends Arguments = NoArguments, const D extends Dependencies = never>(
    result: T,
    options: OperationOptions<Args> & InjectOptions<D>,
    resolve: NoInfer<Injecting<RootResolver<Args, T>, D>>,
  ): Operation;
}

type ResolverOf<Kind, P, Args, T> = Kind extends 'batch'
  ? BatchResolver<ResultOf<P>, Args, T>
  : SourceResolver<ResultOf<P>, Args, T>;

interface SourceFunction<Kind> {
  <P extends Declared, T extends Declared>(
    parent: P,
    result: T,
    resolve: NoInfer<ResolverOf<Kind, P, NoArguments, T>>,
  ): Operation;
  <P extends Declared, T extends Declared, Args extends Arguments = NoArguments, const D extends Dependencies = never>(
    parent: P,
    result: T,
    options: OperationOptions<Args> & InjectOptions<D>,
    resolve: NoInfer<Injecting<ResolverOf<Kind, P, Args, T>, D>>,
  ): Operation;
}

type Tail = [resolve: unknown] | [options: OperationOptions, resolve: unknown];

function operation(kind: Operation['kind'], parent: Declared | undefined, result: Declared, tail: Tail): Operation {
  const [options, resolve] = tail.length === 2 ? tail : [{}, tail[0]];
  return { kind, parent, result, options, resolve: resolve as AnyFunction };
}

/**
 * Declares a field of `Query`, with its result type and its resolver. Put it in an object that you list in `apis`. The
 * resolver's arguments and result are typed by the declaration.
 *
 * @example
 * const api = { greeting: query(t.string, { args: { name: t.string.nonNull() } }, ({ name }) => `Hello, ${name}`) };
 */
export const query: RootFunction = (result: Declared, ...tail: Tail) => operation('query', undefined, result, tail);

/**
 * Declares a field of `Mutation`, as `query` does for `Query`. The mutations of one request run one after another.
 *
 * @example
 * const api = { rename: mutation(t.string, { args: { name: t.string.nonNull() } }, ({ name }) => save(name)) };
 */
export const mutation: RootFunction = (result: Declared, ...tail: Tail) =>
  operation('mutation', undefined, result, tail);

/** Adds a field to `parent`, which is worked out only when a client selects it. */
export const source: SourceFunction<'source'> = (parent: Declared, result: Declared, ...tail: Tail) =>
  operation('source', parent, result, tail);

/** A `source` that gets all parents of one level at once, and gives a result or an `Error` for each, in order. */
export const batchSource: SourceFunction<'batch'> = (parent: Declared, result: Declared, ...tail: Tail) =>
  operation('batch', parent, result, tail);
