import type { Class, Key, Logger } from '@tenon/core';
import { isThenable, lineageOf } from '@tenon/core/support';
import { hasAll, type Qualifier } from '../api/qualifiers.js';
import { append } from '../append.js';
import type { Bean, Observation } from '../model/bean.js';
import type { Instances } from './instances.js';
import { Owner } from './owner.js';

export type Observer = Bean & { readonly observes: Observation; readonly declaring: Bean };
type Notify = (event: unknown) => unknown;

/** Finds the observers of an event, and calls one. */
export class Observers {
  readonly #byKey = new Map<Key, Observer[]>();
  readonly #sequence = new Map<Observer, number>();
  /** By the emitter's key, then by the prototype of the event. */
  readonly #found = new WeakMap<Key, WeakMap<object, readonly Observer[]>>();
  readonly #instances: Instances;
  readonly #logger: () => Logger;

  constructor(beans: readonly Bean[], instances: Instances, logger: () => Logger) {
    this.#instances = instances;
    this.#logger = logger;
    const observers = beans.filter((bean): bean is Observer => bean.observes !== undefined);
    for (const observer of observers.sort((a, b) => a.observes.priority - b.observes.priority)) {
      this.#sequence.set(observer, this.#sequence.size);
      append(this.#byKey, observer.observes.key, observer);
    }
  }

  /** Those of this very key, in the order in which they are called. */
  ofKey(key: Key, qualifiers: readonly Qualifier[]): Observer[] {
    return (this.#byKey.get(key) ?? []).filter(({ observes }) => hasAll(qualifiers, observes.qualifiers));
  }

  /** Those of the key, of the event's class and of their superclasses, in the order in which they are called. */
  ofEvent(key: Key, event: unknown, qualifiers: readonly Qualifier[], isAsync: boolean): Observer[] {
    const prototype: object = (typeof event === 'object' && event && Object.getPrototypeOf(event)) || Object.prototype;
    const known = this.#found.get(key) ?? new WeakMap<object, readonly Observer[]>();
    const all = known.get(prototype) ?? this.#find(key, prototype);
    this.#found.set(key, known.set(prototype, all));
    return all.filter(({ observes }) => observes.isAsync === isAsync && hasAll(qualifiers, observes.qualifiers));
  }

  /** Calls it without waiting. What it throws reaches the caller; what it rejects with later is logged. */
  notify(observer: Observer, event: unknown): void {
    if (!this.#isListening(observer)) return;
    const owner = new Owner();
    let result: unknown;
    try {
      result = (this.#instances.get(observer, owner) as Notify)(event);
    } finally {
      if (!isThenable(result)) this.#instances.discard([owner]);
    }
    if (!isThenable(result)) return;
    Promise.resolve(result)
      .catch((err) => this.#logger().error({ err, observer: observer.name }, 'An observer failed'))
      .finally(() => this.#instances.discard([owner]));
  }

  async notifyAndWait(observer: Observer, event: unknown, isStarting = false): Promise<void> {
    if (!this.#isListening(observer)) return;
    const instances = this.#instances;
    const owner = new Owner();
    try {
      const call = isStarting
        ? (await instances.getDuringStart(observer, owner)).instance
        : instances.get(observer, owner);
      await (call as Notify)(event);
    } finally {
      instances.log(await owner.destroy());
    }
  }

  #isListening({ declaring, observes }: Observer): boolean {
    if (declaring.scope === 'dependent') return true;
    const store = this.#instances.contexts.active(declaring.scope);
    return store !== undefined && (!observes.ifExists || store.instances.has(declaring));
  }

  #find(key: Key, prototype: object): Observer[] {
    const keys = new Set<Key>(typeof key === 'function' ? lineageOf(key as Class) : [key]);
    for (let level = prototype; level; level = Object.getPrototypeOf(level)) keys.add(level.constructor as Class);
    const turnOf = (observer: Observer): number => this.#sequence.get(observer) as number;
    return [...keys].flatMap((one) => this.#byKey.get(one) ?? []).sort((a, b) => turnOf(a) - turnOf(b));
  }
}
