import { TenonError } from '@tenon/core';
import type { InjectionPoint, Lazy, Lookup } from '../api/dependency.js';
import { askedBy, checkQualifiers } from '../api/qualifiers.js';
import { throwIfNotDestroyed } from '../errors.js';
import { nameOfKey } from '../keys.js';
import type { Bean } from '../model/bean.js';
import type { Catalog } from '../plan/catalog.js';
import { explain } from '../plan/explain.js';
import type { Instances } from './instances.js';
import type { Owner } from './owner.js';

/** Makes the handles through which beans are reached later. Their dependents belong to the handle's owner. */
export class Handles {
  readonly #catalog: Catalog;
  readonly #instances: Instances;

  constructor(catalog: Catalog, instances: Instances) {
    this.#catalog = catalog;
    this.#instances = instances;
  }

  /** @param point with `Default` filled in. */
  getter(point: InjectionPoint, owner: Owner): () => unknown {
    const [bean, rival] = this.#resolve(point);
    if (!bean || rival) throw explain(this.#catalog, 'get() was asked for', point.key, point.qualifiers);
    return () => this.#instanceOf(bean, point, owner);
  }

  lazy(bean: Bean, point: InjectionPoint, owner: Owner): Lazy<unknown> {
    let dependent: { instance: unknown } | undefined;
    return {
      get: () => {
        if (bean.scope !== 'dependent') return this.#instances.get(bean);
        this.#instances.requireOpen(bean.name);
        dependent ??= { instance: this.#instanceOf(bean, point, owner) };
        return dependent.instance;
      },
    };
  }

  lookup(written: InjectionPoint, owner: Owner): Lookup<unknown> {
    const point = { ...written, qualifiers: askedBy(written.qualifiers) };
    const resolve = (): readonly Bean[] => this.#resolve(point);
    const instanceOf = (bean: Bean): unknown => this.#instanceOf(bean, point, owner);
    return {
      get: () => this.getter(point, owner)(),
      select: (...more) =>
        this.lookup({ ...written, qualifiers: [...written.qualifiers, ...checkQualifiers(more)] }, owner),
      get status() {
        const { length } = resolve();
        return length === 0 ? 'unsatisfied' : length === 1 ? 'resolvable' : 'ambiguous';
      },
      *[Symbol.iterator]() {
        for (const bean of resolve()) yield instanceOf(bean);
      },
      destroy: async (instance) => {
        this.#instances.requireOpen(nameOfKey(point.key));
        // All beans of the key, since the instance may have come from a narrower handle.
        for (const bean of this.#catalog.resolver.withKey(point.key)) {
          const released = this.#release(bean, instance, owner);
          if (released) return throwIfNotDestroyed(await released.destroy());
        }
      },
    };
  }

  #resolve({ key, qualifiers }: InjectionPoint): readonly Bean[] {
    this.#instances.requireOpen(nameOfKey(key));
    return this.#catalog.resolver.resolve(key, qualifiers);
  }

  #instanceOf(bean: Bean, point: InjectionPoint, owner: Owner): unknown {
    if (bean.scope === 'dependent' && owner.isDestroyed) {
      const message = `${bean.name} was asked for through a handle whose owner has been destroyed. Use it earlier.`;
      throw new TenonError('TENON_INJECT_CLOSED', message);
    }
    return this.#instances.get(bean, owner, point);
  }

  #release(bean: Bean, instance: unknown, owner: Owner): Owner | undefined {
    if (bean.scope === 'dependent') return owner.release(bean, instance);
    const store = this.#instances.contexts.active(bean.scope);
    if (!store?.instances.has(bean)) return undefined;
    const current = store.instances.get(bean);
    if (instance !== current && instance !== (this.#instances.proxies.get(bean) ?? current)) return undefined;
    store.instances.delete(bean);
    return store.root.release(bean, current);
  }
}
