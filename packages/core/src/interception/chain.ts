import { Problems } from '../errors.js';
import type { App } from '../module/module.js';
import type { Class } from '../module/token.js';
import { type AnyFunction, type Marker, marker } from './marks.js';

/** What an interceptor runs on each call. It calls `call.proceed()` to go on, and returns the result. */
export type Around = (call: Invocation) => unknown;

/** An interceptor as plain data, with its defaults filled in. `interceptor` makes it from its options. */
export interface InterceptorDefinition {
  readonly name: string;
  readonly priority: number;
  readonly options: unknown;
  /**
   * Runs once for each app, class and method. What it throws is a start-up problem.
   * @returns what runs on each call, or `undefined` to stay out of the way.
   */
  bind(site: Site, use: InterceptorUse): Around | undefined;
}

/** An interceptor, and where it was written. */
export interface InterceptorUse {
  readonly definition: InterceptorDefinition;
  readonly level: 'class' | 'method';
  /** The name of the class or contract that declares it. */
  readonly declaredBy: string | undefined;
}

/** An intercepted method or function. */
export interface Site {
  /** `Class.method`, or just the name of a plain function. */
  readonly name: string;
  readonly method: string;
  /** The class of the target, if it is a method. */
  readonly type: Class | undefined;
  readonly isAsync: boolean;
  /** The app that made the target, or `undefined` after a plain `new`. */
  readonly app: App | undefined;
  /** All interceptors here, outermost first, so that related ones can work as one. */
  readonly uses: readonly InterceptorUse[];
}

/** One call, as one interceptor sees it. */
export interface Invocation {
  readonly site: Site;
  readonly target: unknown;
  readonly args: readonly unknown[];
  /** Shared by all interceptors of this call. */
  readonly data: Map<unknown, unknown>;
  /** Runs the inner interceptors and the method, anew each time, with other arguments if given. */
  proceed(args?: readonly unknown[]): unknown;
}

export type Chain = (target: unknown, args: readonly unknown[], outer?: Invocation) => unknown;

/** A step that one caller puts among the interceptors of a handler. */
export interface Guest {
  readonly priority: number;
  around(proceed: () => unknown): unknown;
}

/** Takes the place of a call's arguments. So it finds the chain also through a proxy, such as that of a scoped bean. */
export class Visit {
  readonly guest: Guest;
  readonly args: readonly unknown[];

  constructor(guest: Guest, args: readonly unknown[]) {
    this.guest = guest;
    this.args = args;
  }
}

export interface CompiledChain extends Chain {
  withGuest(guest: Guest): Chain;
}

export const Uses: Marker<InterceptorDefinition> = marker();

class Call implements Invocation {
  readonly site: Site;
  readonly target: unknown;
  readonly args: readonly unknown[];
  readonly #rest: Chain;
  readonly #outer: Invocation | undefined;
  #data: Map<unknown, unknown> | undefined;

  constructor(site: Site, target: unknown, args: readonly unknown[], rest: Chain, outer: Invocation | undefined) {
    this.site = site;
    this.target = target;
    this.args = args;
    this.#rest = rest;
    this.#outer = outer;
  }

  get data(): Map<unknown, unknown> {
    this.#data ??= this.#outer?.data ?? new Map();
    return this.#data;
  }

  proceed(args = this.args): unknown {
    return this.#rest(this.target, args, this);
  }
}

export const isAsync = (fn: AnyFunction): boolean => Reflect.get(fn, Symbol.toStringTag) === 'AsyncFunction';

/** Binds the interceptors of one site around `original`. */
export function compile(place: Omit<Site, 'isAsync'>, original: AnyFunction): CompiledChain {
  const uses = place.uses.toSorted((a, b) => a.definition.priority - b.definition.priority);
  const site: Site = { ...place, uses, isAsync: isAsync(original) };
  const problems = new Problems();
  const bound = uses.flatMap((use) => {
    const around = problems.attempt(site.name, () => use.definition.bind(site, use));
    return around ? { around, priority: use.definition.priority } : [];
  });
  problems.throwIfAny();
  const link = (steps: readonly { around: Around }[]): Chain =>
    steps.reduceRight<Chain>(
      (rest, { around }) => {
        const step: Chain = (target, args, outer) => around(new Call(site, target, args, rest, outer));
        return site.isAsync ? alwaysPromising(step) : step;
      },
      (target, args) => Reflect.apply(original, target, args),
    );
  function withGuest(guest: Guest): Chain {
    const outside = bound.filter(({ priority }) => priority < guest.priority);
    const around: Around = (call) => guest.around(() => call.proceed());
    return link([...outside, { around }, ...bound.slice(outside.length)]);
  }
  return Object.assign(link(bound), { withGuest });
}

/** An async method gives a promise, also when an interceptor throws or answers at once. */
export function alwaysPromising(chain: Chain): Chain {
  return (target, args, outer) => {
    try {
      return Promise.resolve(chain(target, args, outer));
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
