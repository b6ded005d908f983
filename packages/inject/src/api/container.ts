import {
  type Interceptor,
  InterceptorPriorities,
  interceptor,
  type Key,
  type Middleware,
  type Token,
  token,
} from '@tenon/core';
import { badBean } from '../errors.js';
import type { BeanInfo } from '../plan/graph.js';
import type { Lookup } from './dependency.js';
import type { Emitter } from './events.js';
import type { Qualifier } from './qualifiers.js';

/**
 * Makes beans and gives access to them. `createContainer` returns one, and in an app the token `Container` gives it.
 */
export interface Container {
  /**
   * Gives the instance for a class or token. A dependent bean gives a new one each time, which is destroyed when the
   * container closes. A request-scoped bean gives that of the current request.
   */
  get<T>(key: Key<T>, ...qualifiers: Qualifier[]): T;
  /** The handle that `lookup(key)` injects. */
  lookup<T>(key: Key<T>, ...qualifiers: Qualifier[]): Lookup<T>;
  /** What `emitter(key)` injects. */
  emitter<T>(key: Key<T>, ...qualifiers: Qualifier[]): Emitter<T>;
  /** Runs `work` in the active request context, or else in a new one that ends when `work` settles. */
  runInRequest<T>(
    work: () => T,
    options?: {
      /** Opens a new request context even if one is active. */
      fresh?: boolean;
    },
  ): Promise<Awaited<T>>;
  /** For Express: gives each request a context, until its response ends or breaks off. `rest()` needs none. */
  readonly middleware: Middleware;
  /** The resolved graph, as plain data. */
  graph(): BeanInfo[];
}

/** The container of an app that has `injection()`. */
export const Container: Token<Container> = token('Container');

/** Runs an async method as `runInRequest` does. On an object made by plain `new`, it does nothing. */
export function ActivateRequestContext(): Interceptor<(...args: never[]) => Promise<unknown>> {
  return interceptor({
    name: 'ActivateRequestContext',
    priority: InterceptorPriorities.requestScope,
    bind({ app, isAsync }) {
      if (!app) return undefined;
      if (!isAsync) throw badBean('@ActivateRequestContext() waits for clean-up, so declare the method async.');
      if (!app.has(Container)) throw badBean('@ActivateRequestContext() needs injection() among the modules.');
      const container = app.get(Container);
      return (call) => container.runInRequest(() => call.proceed());
    },
  });
}
