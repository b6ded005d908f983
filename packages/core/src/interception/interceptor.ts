import { createApp } from '../app/create-app.js';
import { TenonError } from '../errors.js';
import type { App } from '../module/module.js';
import type { Key, ValueOf } from '../module/token.js';
import { type Around, type InterceptorDefinition, type Invocation, type Site, Uses } from './chain.js';
import { coverMethods, wrapFunction, wrapMethod } from './dispatch.js';
import { Instantiator } from './instantiator.js';
import { type AnyFunction, addNote, type ClassDecorator, decorator, type MethodDecorator } from './marks.js';

declare const fits: unique symbol;

/** A decorator for methods and classes, and a value for `intercept`. `Method` limits what it may be put on. */
export type Interceptor<Method extends AnyFunction = AnyFunction> = MethodDecorator<Method> &
  ClassDecorator & { readonly definition: InterceptorDefinition; readonly [fits]?: (method: Method) => void };

export type InterceptorOptions<Keys extends readonly Key[]> = {
  /** On a method, an interceptor replaces those of the same name on the class. */
  name: string;
  /** The lowest number runs outermost. Access is 1000, tracing 2000, metrics 3000, fault tolerance 4000. */
  priority?: number;
  /** Data for whoever reads `site.uses`. */
  options?: unknown;
} & (
  | { inject?: Keys; around(call: Invocation, ...dependencies: { [I in keyof Keys]: ValueOf<Keys[I]> }): unknown }
  | Pick<InterceptorDefinition, 'bind'>
);

/**
 * Makes an interceptor, either from `around`, which runs on each call, or from `bind`, which prepares each method once.
 *
 * @example
 * const Logged = interceptor({
 *   name: 'Logged',
 *   inject: [Logger],
 *   around(call, log) {
 *     log.info(call.site.name);
 *     return call.proceed();
 *   },
 * });
 */
export function interceptor<const Keys extends readonly Key[] = []>(settings: InterceptorOptions<Keys>): Interceptor {
  const { name, priority = 5000, options } = settings;
  const bind =
    'bind' in settings ? settings.bind : (site: Site) => inject(site, settings.inject ?? [], settings.around);
  const definition: InterceptorDefinition = { name, priority, options, bind };
  const apply = decorator(
    (type) => {
      addNote(type, Uses, definition);
      coverMethods(type);
    },
    (method, methodName) => wrapMethod(method, methodName, [definition]),
  );
  return Object.assign(apply, { definition });
}

function inject(site: Site, keys: readonly Key[], around: (call: Invocation, ...values: never) => unknown): Around {
  if (keys.length === 0) return around as Around;
  // Outside an app, each token gives its default.
  const instantiator = (site.app ?? createApp()).get(Instantiator);
  const getters = keys.map((key) => instantiator.require(key, site.name));
  return (call) => Reflect.apply(around, undefined, [call, ...getters.map((get) => get())]);
}

/** Wraps a function in interceptors, with the values in the source and state of its own. */
export function intercept<F extends AnyFunction>(fn: F, ...interceptors: readonly Interceptor<NoInfer<F>>[]): F {
  return interceptAs({ method: fn.name || 'anonymous' }, fn, interceptors);
}

/**
 * `intercept` for modules: it names the function for config keys, metrics and spans, and binds it to an app. The
 * interceptors that `fn` already has are bound anew with the others. With none at all, the result is `fn` itself.
 */
export function interceptAs<F extends AnyFunction>(
  place: { app?: App | undefined; owner?: string; method: string },
  fn: F,
  interceptors: readonly { readonly definition: InterceptorDefinition }[] = [],
): F {
  if (!interceptors.every((item) => item?.definition)) {
    const fix = 'Write Retry(), not Retry.';
    throw new TenonError('TENON_BAD_DECORATOR', `${place.method} was given something that is no interceptor. ${fix}`);
  }
  const definitions = interceptors.map(({ definition }) => definition);
  return wrapFunction(place, fn, definitions) as F;
}
