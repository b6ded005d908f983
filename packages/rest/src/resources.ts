import { type Class, type Contract, type Principal, type Problems, type Resource, TenonError } from '@tenon/core';
import { type Dependencies, type DependencyValues, joinPaths, lineageOf, nameOf } from '@tenon/core/support';
import type { HandlerMap, InjectedHandlers } from './handler-types.js';
import { contractOfClass, hasPath } from './resource-class.js';
import { withHandlerRules } from './routing/access-rules.js';

export const DEPENDENCIES: unique symbol = Symbol('dependencies');
export type InjectedResource = Resource & { readonly [DEPENDENCIES]?: Dependencies };

/** `Parameters<typeof implement>` tries the last overload with `any` for `C`, and gives `never` if that does not fit. */
type IfErased<C> = 0 extends 1 & C ? object : never;

/** What `implement` gives, a class with `@Path`, or an instance of one. */
export type ResourceSource = Resource | Class | object;

/**
 * Joins a contract to functions that have dependencies. `dependencies` names tokens, beans and anything else that
 * `@Inject` takes, and each handler gets their values as its second argument. The app checks them when it starts.
 * Tokens work without `injection()`. `serve` and `createHandler` have no app, so they refuse such a resource.
 *
 * @example
 * const books = implement(Books, { shelf: Shelf, log: Logger }, {
 *   find: ({ params }, { shelf }) => shelf.find(params.id),
 * });
 */
export function implement<C extends Contract, const D extends Dependencies>(
  contract: C,
  dependencies: D,
  handlers: InjectedHandlers<C, DependencyValues<D>>,
): Resource;
/**
 * Joins a contract to its handlers: an object of functions, a class that the server instantiates, or an instance.
 * List the result in `resources`. Each handler gets the validated input, and its result is checked before it is sent.
 *
 * @example
 * const books = implement(Books, {
 *   find: ({ params }) => ({ id: params.id, title: 'Emma' }),
 * });
 */
export function implement<C extends Contract>(
  contract: C,
  handlers: HandlerMap<C, Response, Principal> | Class<HandlerMap<C, Response, Principal>> | IfErased<C>,
): Resource;
export function implement(contract: Contract, second: object, handlers?: object): InjectedResource {
  if (handlers === undefined) return { contract, handlers: second };
  if (typeof handlers !== 'function') return { contract, handlers, [DEPENDENCIES]: second as Dependencies };
  const fix = 'Write implement(contract, { db: Db }, { find: (input, { db }) => ... }). A class uses @Inject instead.';
  throw new TenonError('TENON_REST_BAD_RESOURCE', `With dependencies, the handlers are an object of functions. ${fix}`);
}

export function resolveResources(sources: readonly ResourceSource[], basePath: string, problems: Problems): Resource[] {
  return sources.flatMap((source, index) => {
    const where = typeof source === 'function' ? nameOf(source as Class) : `resources[${index}]`;
    return problems.attempt(where, () => below(basePath, resolve(source))) ?? [];
  });
}

/** The classes with `@Path` that no resource serves. A subclass may stand in for its parent, as an alternative does. */
export function unservedAmong(classes: readonly Class[], resources: readonly Resource[]): Class[] {
  const types = resources.map(({ handlers }) => (typeof handlers === 'function' ? handlers : handlers.constructor));
  const served = new Set(types.flatMap((type) => (type ? lineageOf(type as Class).filter(hasPath) : [])));
  return classes.filter((type) => hasPath(type) && !lineageOf(type).some((ancestor) => served.has(ancestor)));
}

/** The base path goes into the contract, so that the OpenAPI document has it too. */
function below(basePath: string, resource: Resource): Resource {
  const { contract } = resource;
  return basePath ? { ...resource, contract: { ...contract, path: joinPaths(basePath, contract.path) } } : resource;
}

function resolve(source: ResourceSource): Resource {
  if (typeof source === 'function') return { contract: contractOfClass(source as Class), handlers: source };
  const { contract, handlers } = (source ?? {}) as Partial<Resource>;
  if (contract?.endpoints && handlers) return { ...source, contract: withHandlerRules(contract, handlers), handlers };
  if (typeof source?.constructor === 'function' && source.constructor !== Object) {
    return { contract: contractOfClass(source.constructor as Class), handlers: source };
  }
  const fix = 'List implement(contract, handlers), a class with @Path, or an instance of one.';
  throw new TenonError('TENON_REST_BAD_RESOURCE', `It is not a resource. ${fix}`);
}
