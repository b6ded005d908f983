import { type Class, type ErrorMapper, type HttpProblem, TenonError } from '@tenon/core';
import { problemOf } from '@tenon/core/support';
import { HttpError } from '../http-error.js';
import { byPriority } from '../steps.js';
import type { HttpResponse } from './responses.js';

/**
 * Says how a class of errors, and its subclasses, is answered: with a problem document, or a response of your own. List
 * the result in `errorMappers`. The mapper for the nearest class wins, and then the lowest `priority`.
 *
 * @example
 * errorMapper(OutOfStock, (error) => ({ status: 409, detail: error.message }));
 */
export function errorMapper<E>(
  type: Class<E>,
  map: (error: E) => HttpProblem | HttpResponse | Response,
  priority?: number,
): ErrorMapper<E> {
  return { type, map: map as ErrorMapper<E>['map'], priority };
}

/** Gives `undefined` for an error that nothing maps. */
export type ProblemFinder = (error: unknown) => HttpProblem | HttpResponse | Response | undefined;

export function compileMappers(mappers: readonly ErrorMapper[]): ProblemFinder {
  const byPrototype = new Map<object, ErrorMapper>();
  for (const mapper of byPriority(mappers)) {
    if (typeof mapper?.type !== 'function' || typeof mapper.map !== 'function') {
      throw new TenonError('TENON_REST_BAD_PROVIDER', 'A mapper needs a class and a function: errorMapper(type, map).');
    }
    if (!byPrototype.has(mapper.type.prototype)) byPrototype.set(mapper.type.prototype, mapper);
  }
  return (error) => {
    if (typeof error !== 'object' || error === null) return undefined;
    if (error instanceof HttpError && error.response) return error.response;
    for (let prototype = Object.getPrototypeOf(error); prototype; prototype = Object.getPrototypeOf(prototype)) {
      const mapper = byPrototype.get(prototype);
      if (mapper) return mapper.map(error);
      // An error's own answer counts as a mapper for these classes, so that one for Error does not swallow a 404.
      const isBuiltIn = prototype === HttpError.prototype || prototype === TenonError.prototype;
      if (isBuiltIn && (error as TenonError).httpProblem) return (error as TenonError).httpProblem;
    }
    return problemOf(error);
  };
}
