import {
  type AccessRule,
  type AnyFunction,
  type App,
  type Authenticator,
  type Class,
  Instantiator,
  interceptAs,
  type Problems,
} from '@tenon/core';
import {
  accessRuleOf,
  construct,
  type Dependencies,
  declaredRuleOf,
  methodsOf,
  nameOf,
  planDependencies,
  requireAuthenticator,
  requireKnownOptions,
} from '@tenon/core/support';
import { badOption, badSchema } from '../errors.js';
import { Declarations, Names } from './decorators.js';
import { type Declared, DeclaredType, definitionOf, type EntityShape } from './definition.js';
import type { Declaration, InjectOptions, Operation, OperationOptions } from './operations.js';

type Call = (...args: unknown[]) => unknown;

export type Root = 'Query' | 'Mutation' | 'Subscription';

/** A field that application code resolves. */
export interface ResolvedField {
  /** The method or the property that declares it. */
  readonly where: string;
  readonly owner: Root | EntityShape;
  readonly name: string;
  readonly result: Declared | undefined;
  readonly options: OperationOptions;
  /** The caller must pass all of them. */
  readonly rules: readonly AccessRule[];
  readonly isBatch: boolean;
  /** For a source method that is a query too, the argument that holds the parent. */
  readonly parentArgument?: string;
  readonly call: Call;
}

export interface Surroundings {
  readonly auth: Authenticator | undefined;
  readonly app?: App;
}

/** A method or function, with all that is written on it. */
interface Resolver {
  readonly where: string;
  readonly method: string;
  readonly name?: string | undefined;
  readonly declarations: readonly Declaration[];
  readonly rule: AccessRule | undefined;
  readonly call: Call;
}

/** The fields of classes, instances and objects of operations. What is wrong goes to `problems`. */
export function fieldsOf(apis: readonly object[], { app, auth }: Surroundings, problems: Problems): ResolvedField[] {
  return [...new Set(apis)].flatMap((api, index) => {
    const type = (typeof api === 'function' ? api : Object.getPrototypeOf(api ?? {})?.constructor) as Class | undefined;
    const isClass = type !== undefined && type !== Object;
    const where = isClass ? nameOf(type) : `apis[${index}]`;
    const makers = isClass ? methodResolvers(api, type, app, problems) : functionResolvers(api ?? {}, app);
    if (makers.length === 0) {
      const fix = 'List a class with @Query methods, an instance of one, or an object such as { name: query(...) }.';
      problems.addError(where, badSchema(`It has no operations. ${fix}`));
    }
    return makers
      .flatMap((make) => problems.attempt(where, make) ?? [])
      .flatMap((resolver) => {
        const rules = problems.attempt(resolver.where, () => rulesOf(resolver)) ?? [];
        for (const rule of rules) problems.attempt(where, () => requireAuthenticator(rule, resolver.where, auth));
        return resolver.declarations.flatMap(
          (declaration) => problems.attempt(resolver.where, () => fieldOf(declaration, resolver, rules)) ?? [],
        );
      });
  });
}

function methodResolvers(api: object, type: Class, app: App | undefined, problems: Problems): (() => Resolver)[] {
  const marked = [...methodsOf(type)].filter(([, fn]) => Declarations.on(fn).length > 0);
  if (marked.length === 0) return [];
  const target = problems.attempt(nameOf(type), () => targetOf(api, app)) as () => Record<string, Call>;
  return marked.map(([method, fn]) => () => ({
    where: `${nameOf(type)}.${method}`,
    method,
    name: Names.on(fn)[0],
    declarations: Declarations.on(fn),
    rule: accessRuleOf(fn, type),
    // Asked each time, since a scope may give each request an instance of its own.
    call: (...args) => (target()[method] as Call)(...args),
  }));
}

function targetOf(api: object, app: App | undefined): () => object {
  if (typeof api !== 'function') return () => api;
  if (app) return app.get(Instantiator).require(api as Class, 'graphql()');
  const instance = construct(api as Class, 'createGraphQLHandler()');
  return () => instance;
}

function functionResolvers(api: object, app: App | undefined): (() => Resolver)[] {
  return Object.entries<Operation>(api as Record<string, Operation>).map(([method, operation]) => () => {
    if (typeof operation?.resolve !== 'function') {
      throw badSchema(`"${method}" is no operation with a resolver. Write query(type, resolver).`);
    }
    const home = ownerOf(operation);
    const owner = typeof home === 'string' ? home : home.name;
    const where = `${owner}.${method}`;
    const call = interceptAs<AnyFunction>({ app, owner, method }, operation.resolve) as Call;
    const resolver = { where, method, declarations: [operation], rule: accessRuleOf(call), call };
    if (!('inject' in Object(operation.options))) return resolver;
    const { inject, ...options }: OperationOptions & InjectOptions<Dependencies> = operation.options;
    const values =
      inject === undefined ? undefined : planDependencies(inject, `the resolver ${where}`, app?.get(Instantiator));
    const injected: Call = values ? (...args) => call(...args, values()) : call;
    return { ...resolver, declarations: [{ ...operation, options }], call: injected };
  });
}

/** Every rule on a method guards every field that leads to it, or one field would be a way round another's. */
function rulesOf({ declarations, rule }: Resolver): AccessRule[] {
  return [rule, ...declarations.map(ruleOf)].flatMap((one) => one ?? []);
}

function ruleOf({ kind, options }: Declaration): AccessRule | undefined {
  const known = ['args', 'name', 'description', 'deprecated', 'roles', 'access'];
  requireKnownOptions(options, kind === 'subscription' ? [...known, 'from'] : known, badOption);
  return declaredRuleOf(options, badOption);
}

function ownerOf({ kind, parent }: Declaration): ResolvedField['owner'] {
  if (kind === 'query' || kind === 'mutation') return kind === 'query' ? 'Query' : 'Mutation';
  if (kind === 'subscription') return 'Subscription';
  const { shape } = definitionOf(parent);
  if (shape.kind === 'entity' || shape.kind === 'interface') return shape;
  throw badSchema('The parent of a source must be an entity or an interface.');
}

const lowerFirst = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);

function fieldOf(declaration: Declaration, resolver: Resolver, rules: readonly AccessRule[]): ResolvedField {
  const { kind, result, options } = declaration;
  const { where, method, call, declarations } = resolver;
  const bare = method.replace(kind === 'mutation' ? /^set(?=[A-Z])/ : /^(get|is)(?=[A-Z])/, '');
  const name = options.name ?? resolver.name ?? (bare === method ? method : lowerFirst(bare));
  const field = { where, owner: ownerOf(declaration), name, result, options, rules, isBatch: kind === 'batch', call };

  const source = declarations.find((other) => other.kind === 'source' || other.kind === 'batch');
  if (!source || typeof field.owner !== 'string') return field;
  if (kind !== 'query' || result) throw badSchema('A source method can be a query only, by @Query() with no type.');
  const parent = ownerOf(source) as EntityShape;
  const parentArgument = lowerFirst(String(parent.name));
  if (Object.hasOwn(source.options.args ?? {}, parentArgument)) {
    throw badSchema(`The parent becomes the argument "${parentArgument}". Rename the other one of that name.`);
  }
  const parentType = new DeclaredType({ shape: parent, input: { isNonNull: true }, output: {} });
  const args = { [parentArgument]: parentType, ...source.options.args };
  const isBatch = source.kind === 'batch';
  return { ...field, result: source.result, options: { ...source.options, ...options, args }, isBatch, parentArgument };
}
