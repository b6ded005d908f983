import { type App, adopt, type Class } from '@tenon/core';
import type { NestContainer, NestModule, Wrapper } from './container.js';

/** Has the app adopt every object that Nest makes, in any scope. */
export class Adoption {
  readonly #app: App;
  readonly #container: NestContainer;
  readonly #watched = new WeakSet<Wrapper>();
  readonly #adopted = new WeakSet<object>();

  constructor(app: App, container: NestContainer) {
    this.#app = app;
    this.#container = container;
    // A lazy module brings its providers later.
    const { addProvider } = container;
    container.addProvider = (provider, moduleKey, ...more) => {
      const key = addProvider.call(container, provider, moduleKey, ...more);
      const wrapper = container.getModules().get(moduleKey)?.providers.get(key);
      if (wrapper) this.#watch(wrapper);
      return key;
    };
  }

  /** The classes of which Nest will make instances, so that the start can check them all. */
  get classes(): Class[] {
    const types = this.#wrappers.map(({ token, metatype, inject, isAlias }) => (inject && !isAlias ? token : metatype));
    return [...new Set(types)].filter((type): type is Class => typeof type === 'function' && 'prototype' in type);
  }

  /** Adopts the singletons that are there, and watches for all further instances. */
  adoptAll(): void {
    for (const wrapper of this.#wrappers) {
      this.#watch(wrapper);
      this.#adopt(wrapper.instance);
    }
  }

  get #wrappers(): Wrapper[] {
    return [...this.#container.getModules().values()].flatMap(wrappersOf);
  }

  /** Nest has no hook for a new instance, but it hands out each one by this method. */
  #watch(wrapper: Wrapper): void {
    if (this.#watched.has(wrapper)) return;
    this.#watched.add(wrapper);
    const { getInstanceByContextId } = wrapper;
    wrapper.getInstanceByContextId = (...context) => {
      const held = getInstanceByContextId.apply(wrapper, context);
      this.#adopt(held?.instance);
      return held;
    };
  }

  #adopt(instance: unknown): void {
    if (typeof instance !== 'object' || instance === null || instance instanceof Promise) return;
    if (this.#adopted.has(instance) || this.#app.state === 'stopped') return;
    adopt(this.#app, instance);
    this.#adopted.add(instance);
  }
}

function wrappersOf({ providers, controllers, injectables, middlewares }: NestModule): Wrapper[] {
  return [providers, controllers, injectables, middlewares].flatMap((wrappers) => [...wrappers.values()]);
}
