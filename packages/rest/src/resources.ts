import { type Class, type Contract, type Problems, type Resource, TenonError } from '@tenon/core';
import { joinPaths, nameOf } from '@tenon/core/support';
import type { Handlers } from './handler-types.js';
import { contractOfClass } from './resource-class.js';
import { withHandlerRules } from './routing/access-rules.js';

/** What `implement` gives, a class with `@Path`, or an instance of one. */
export type ResourceSource = Resource | Class | object;

/** Joins a contract to its handlers: an object of functions, a class that the server instantiates, or an instance. */
export function implement<C extends Contract>(
  contract: C,
  handlers: Handlers<C, Response> | Class<Handlers<C, Response>>,
): Resource {
  return { contract, handlers };
}

export function resolveResources(sources: readonly ResourceSource[], basePath: string, problems: Problems): Resource[] {
  return sources.flatMap((source, index) => {
    const where = typeof source === 'function' ? nameOf(source as Class) : `resources[${index}]`;
    return problems.attempt(where, () => below(basePath, resolve(source))) ?? [];
  });
}

/** The base path goes into the contract, so that the OpenAPI document has it too. */
function below(basePath: string, { contract, handlers }: Resource): Resource {
  return { contract: basePath ? { ...contract, path: joinPaths(basePath, contract.path) } : contract, handlers };
}

function resolve(source: ResourceSource): Resource {
  if (typeof source === 'function') return { contract: contractOfClass(source as Class), handlers: source };
  const { contract, handlers } = (source ?? {}) as Partial<Resource>;
  if (contract?.endpoints && handlers) return { contract: withHandlerRules(contract, handlers), handlers };
  if (typeof source?.constructor === 'function' && source.constructor !== Object) {
    return { contract: contractOfClass(source.constructor as Class), handlers: source };
  }
  const fix = 'List implement(contract, handlers), a class with @Path, or an instance of one.';
  throw new TenonError('TENON_REST_BAD_RESOURCE', `It is not a resource. ${fix}`);
}
