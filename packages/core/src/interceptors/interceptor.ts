import { createApp } from '../app/create-app.js';
import { defaultLogger, Logger } from '../context/logger.js';
import { TenonError } from '../errors.js';
import { type Around, type InterceptorDefinition, type Invocation, type Site, Uses } from '../interception/chain.js';
import { coverMethods, wrapFunction, wrapMethod } from '../interception/dispatch.js';
import { watchInterceptor } from '../interception/idle.js';
import { Instantiator } from '../interception/instantiator.js';
import {
  type AnyFunction,
  addNote,
  type ClassDecorator,
  decorator,
  type MethodDecorator,
} from '../interception/marks.js';
import type { App } from '../module/module.js';
import { type Class, type Key, nameOf, type ValueOf } from '../module/token.js';
import { unknownOptionsIn } from '../module/unknown-options.js';
import { InterceptorPriorities } from './priorities.js';

declare const fits: unique symbol;

/** A decorator for methods and classes, and a value for `intercept`. `Method` limits what it may be put on. */
export type Interceptor<Method extends AnyFunction = AnyFunction> = MethodDecorator<Method> &
  ClassDecorator & {
    /** The interceptor as plain data. */
    readonly definition: InterceptorDefinition;
    readonly [fits]?: (method: Method) => void;
  };

/** What `interceptor` takes. Give it either `around`, with `inject` if you like, or `bind`. */
export type InterceptorOptions<Keys extends readonly Key[]> = {
  /** On a method, an interceptor replaces those of the same name on the class. */
  name: string;
  /** The lowest number runs outermost. The default is `InterceptorPriorities.user`, inside all of Tenon's own. */
  priority?: number;
  /** Data for whoever reads `site.uses`. */
  options?: unknown;
  /** The module without which it does nothing, by its name in `DecoratorReaders`. An app that lacks it warns. */
  module?: string | undefined;
} & (
  | {
      /** The tokens and classes whose values `around` gets after the call. */
      inject?: Keys;
      /** Runs on each call. It calls `call.proceed()` to go on, and what it returns is the result of the call. */
      around(call: Invocation, ...dependencies: { [I in keyof Keys]: ValueOf<Keys[I]> }): unknown;
    }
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
  const { name, priority = InterceptorPriorities.user, options } = settings;
  const bind =
    'bind' in settings ? settings.bind : (site: Site) => inject(site, settings.inject ?? [], settings.around);
  return interceptorOf({ name, priority, options, bind: warningIfIdle(settings, bind) });
}

/** `replace` gives what takes the place of a class that it is put on. */
export function interceptorOf(definition: InterceptorDefinition, replace = (type: Class) => type): Interceptor {
  const apply = decorator(
    (type) => {
      addNote(type, Uses, definition);
      coverMethods(type);
      return replace(type);
    },
    (method, methodName) => wrapMethod(method, methodName, [definition]),
  );
  return Object.assign(apply, { definition });
}

type Bind = InterceptorDefinition['bind'];

/** Gives `bind` itself if there can be nothing to warn of. */
function warningIfIdle(settings: InterceptorOptions<readonly Key[]>, bind: Bind): Bind {
  const { name, module } = settings;
  const fault = faultIn(settings);
  if (!module && !fault) return bind;
  const warned = new WeakSet<object>();
  return (site, use) => {
    const { app, type } = site;
    const written = `@${String(name).split('.').at(-1)}`;
    if (app && module) watchInterceptor(app, type ? nameOf(type) : site.name, { written, module });
    const logger = app?.get(Logger) ?? defaultLogger;
    if (fault && !warned.has(logger)) logger.warn({ interceptor: name }, `The interceptor ${name} is faulty: ${fault}`);
    warned.add(logger);
    return bind(site, use);
  };
}

function faultIn(settings: object): string | undefined {
  const unknown = unknownOptionsIn(settings, ['name', 'priority', 'options', 'module', 'inject', 'around', 'bind']);
  if (unknown) return unknown;
  if (!('bind' in settings)) return 'around' in settings ? undefined : 'It does nothing. Give it "around" or "bind".';
  const unused = ['around', 'inject'].find((name) => name in settings);
  return unused && `"${unused}" has no effect beside "bind". Keep one.`;
}

function inject(site: Site, keys: readonly Key[], around: (call: Invocation, ...values: never) => unknown): Around {
  if (keys.length === 0) return around as Around;
  // Outside an app, each token gives its default.
  const instantiator = (site.app ?? createApp()).get(Instantiator);
  const getters = keys.map((key) => instantiator.require(key, site.name));
  return (call) => Reflect.apply(around, undefined, [call, ...getters.map((get) => get())]);
}

/**
 * Wraps a plain function in interceptors, as decorators wrap a method. They nest by their priorities, whatever the
 * order here. Each wrapped function has state of its own, such as a circuit breaker's, so wrap once and keep the
 * result.
 *
 * @example
 * const findPrice = intercept((item: string) => prices.find(item), Retry({ maxRetries: 2 }), Timeout('500ms'));
 */
export function intercept<F extends AnyFunction>(fn: F, ...interceptors: readonly Interceptor<NoInfer<F>>[]): F;
/**
 * The same, for an async function whose parameters take their types from where it stands, as those of a handler or a
 * job do. The first form would take its result type from there too, which need not be a promise.
 */
export function intercept<Args extends unknown[], Result>(
  fn: (...args: Args) => Promise<Result>,
  ...interceptors: readonly Interceptor<NoInfer<(...args: Args) => Promise<Result>>>[]
): (...args: Args) => Promise<Result>;
/** The first form again, since `Parameters`, `ReturnType` and `call` see only the last. */
export function intercept<F extends AnyFunction>(fn: F, ...interceptors: readonly Interceptor<NoInfer<F>>[]): F;
export function intercept<F extends AnyFunction>(fn: F, ...interceptors: readonly Interceptor<NoInfer<F>>[]): F {
  return interceptAs({ method: fn.name || 'anonymous' }, fn, interceptors);
}

/**
 * `intercept` for modules: it names the function for config keys, metrics and spans, and binds it to an app. The
 * interceptors that `fn` already has are bound anew with the others. With none at all, the result is `fn` itself.
 */
export function interceptAs<F extends AnyFunction>(
  place: {
    /** The app whose settings, metrics and spans the interceptors use. */
    app?: App | undefined;
    /** Takes the place of a class's name in config keys, metrics and spans. */
    owner?: string;
    /** Takes the place of a method's name there. */
    method: string;
  },
  fn: F,
  interceptors: readonly {
    /** What `interceptor` has made. */
    readonly definition: InterceptorDefinition;
  }[] = [],
): F {
  if (!interceptors.every((item) => item?.definition)) {
    const fix = 'Write Retry(), not Retry.';
    throw new TenonError('TENON_BAD_DECORATOR', `${place.method} was given something that is no interceptor. ${fix}`);
  }
  const definitions = interceptors.map(({ definition }) => definition);
  return wrapFunction(place, fn, definitions) as F;
}
