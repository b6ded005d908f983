import { type AnyFunction, type Class, decorate, type Interceptor, interceptor, marker } from '@tenon/core';
import { lineageOf, ownMethodsOf } from '@tenon/core/support';
import { Roles } from '../api/member-decorators.js';
import { badBean } from '../errors.js';
import type { Bean } from '../model/bean.js';
import { callMethod, originalsOf } from '../model/methods.js';

// Decorators run inside all interceptors, which sit on the class. So the class gets one more, innermost, that turns
// off to the decorators of the instance at hand. An instance without any goes straight on.

interface Layout {
  readonly originals: ReadonlyMap<string, AnyFunction>;
  /** The methods that each decorator wraps. */
  readonly wrapped: ReadonlyMap<Bean, ReadonlySet<string>>;
}

const HasHook = marker<true>();
const layouts = new WeakMap<Bean, Layout>();
const decorated = new WeakMap<object, { readonly layout: Layout; readonly outermost: object }>();

function hookFor(original: AnyFunction): Interceptor {
  return interceptor({
    name: 'tenon.decorators',
    priority: Number.MAX_VALUE,
    bind: ({ app, method }) =>
      app &&
      ((call) => {
        const found = decorated.get(call.target as object);
        // A call through `super` has passed the decorators already.
        if (found?.layout.originals.get(method) !== original) return call.proceed();
        return callMethod(found.outermost, method, call.args);
      }),
  });
}

/** What a decorator inherits from a class that its target extends too, it does not define. */
function definedBy(decorator: Class, target: Class): string[] {
  const shared = lineageOf(target);
  const callbacks = Roles.onMethods(decorator).map(({ name }) => name);
  return lineageOf(decorator)
    .flatMap((ancestor) => (shared.includes(ancestor) ? [] : ownMethodsOf(ancestor.prototype)))
    .flatMap(([name]) => (callbacks.includes(name) ? [] : name));
}

/** Readies a bean's class for its decorators. It must run before the class's interceptors are bound. */
export function openToDecorators(bean: Bean): void {
  const type = bean.type as Class;
  const originals = originalsOf(type);
  const wrapped = new Map(bean.decorators.map((one) => [one, new Set(definedBy(one.type as Class, type))]));
  layouts.set(bean, { originals, wrapped });
  for (const name of [...wrapped.values()].flatMap((names) => [...names])) {
    const original = originals.get(name);
    if (!original || HasHook.on(type.prototype[name]).length > 0) continue;
    decorate(type, [], { [name]: [HasHook.mark(true), hookFor(original)] });
  }
}

/** The instance as the next decorator sees it: inside its interceptors, and wrapped in the decorators made so far. */
export function delegateOf(bean: Bean, instance: object, made: readonly unknown[]): object {
  const { originals, wrapped } = layouts.get(bean) as Layout;
  const methods = new Map<string | symbol, AnyFunction>();
  for (const [name, original] of originals) methods.set(name, original.bind(instance));
  for (const [index, decorator] of made.entries()) {
    for (const name of wrapped.get(bean.decorators[index] as Bean) ?? []) {
      if (originals.has(name)) methods.set(name, (...args) => callMethod(decorator, name, args));
    }
  }
  return new Proxy(instance, {
    get(_instance, name) {
      if (Object.hasOwn(instance, name) || name === 'constructor') return Reflect.get(instance, name);
      const value = methods.get(name) ?? Reflect.get(instance, name);
      return typeof name === 'symbol' && typeof value === 'function' ? value.bind(instance) : value;
    },
    set: (_instance, name, value) => Reflect.set(instance, name, value),
  });
}

/** From now on, calls on the instance go through its decorators. */
export function attachDecorators(bean: Bean, instance: object, made: readonly unknown[]): void {
  const layout = layouts.get(bean) as Layout;
  for (const [decorator, names] of layout.wrapped) {
    const field = [...names].find((name) => Object.hasOwn(instance, name));
    if (field) throw badBean(`${decorator.name} cannot wrap ${bean.name}.${field}, a field. Make it a method.`);
  }
  decorated.set(instance, { layout, outermost: delegateOf(bean, instance, made) });
}
