import { type App, type Class, type InterceptorDefinition, interceptAs, type Resource, TenonError } from '@tenon/core';
import { callWithGuest, handlerOf, interceptorsOf, nameOf, originalOf } from '@tenon/core/support';
import type { HandlerInput } from '../request/input.js';

type Handler = (input: HandlerInput, dependencies?: object) => unknown;
export type GuestHandler = (input: HandlerInput, guest: Parameters<typeof callWithGuest>[3]) => unknown;

/** A function or a method, bound to its object and its app. */
export interface BoundHandler {
  readonly call: Handler;
  /** Calls it with one more step among its interceptors. */
  readonly withGuest: GuestHandler;
  readonly interceptors: readonly InterceptorDefinition[];
  readonly isGenerator: boolean;
}

/** What the handlers of a resource need, and can have only once the app runs. */
export interface Supply {
  readonly target: () => object;
  readonly dependencies: (() => object) | undefined;
}

export function bindHandler(resource: Resource, method: string, supply: Supply, app?: App): BoundHandler {
  const { target, dependencies } = supply;
  const { contract, handlers } = resource;
  const handler = handlerOf(handlers, method) as Handler | undefined;
  if (!handler) {
    const place = typeof handlers === 'function' ? `method to ${nameOf(handlers as Class)}` : 'function';
    throw new TenonError('TENON_REST_NO_HANDLER', `It has no handler. Add a ${place} named "${method}".`);
  }
  const facts = {
    interceptors: interceptorsOf(handlers, method),
    isGenerator: /GeneratorFunction$/.test(Reflect.get(originalOf(handler), Symbol.toStringTag)),
  };
  if (typeof handlers === 'function') {
    // Asked each time, since a scope may give each request an instance of its own.
    const instance = target as () => Record<string, Handler>;
    return {
      ...facts,
      call: (input) => (instance()[method] as Handler)(input),
      withGuest(input, guest) {
        const self = instance();
        return callWithGuest(self[method] as Handler, self, [input], guest);
      },
    };
  }
  const bound = interceptAs({ app, owner: contract.name, method }, handler);
  if (dependencies) {
    return {
      ...facts,
      call: (input) => bound.call(handlers, input, dependencies()),
      withGuest: (input, guest) => callWithGuest(bound, handlers, [input, dependencies()], guest),
    };
  }
  return {
    ...facts,
    call: (input) => bound.call(handlers, input),
    withGuest: (input, guest) => callWithGuest(bound, handlers, [input], guest),
  };
}
