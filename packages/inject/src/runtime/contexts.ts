import { currentContext, withContext } from '@tenon/core';
import type { Scope } from '../api/providers.js';
import { badBean, type Failure, throwIfNotDestroyed } from '../errors.js';
import { Store } from './owner.js';

/** Holds the instances of one context of a custom scope, such as one tenant's. */
export interface ScopeStore {
  /**
   * Destroys its instances, newest first. After that, it counts as not active.
   * @throws {AggregateError} `TENON_INJECT_DESTROY_FAILED`, once all have had their turn.
   */
  close(): Promise<void>;
}

/** A scope of the application's own. */
export interface ScopeContext {
  /** The store for the running work, or `undefined` if the scope is not active. It is asked on every access. */
  active(): ScopeStore | undefined;
}

class SharedStore implements ScopeStore {
  /** Each container keeps its instances apart, and leaves a way to end them here. */
  readonly closers = new Map<Contexts, () => Promise<Failure[]>>();
  isOpen = true;
  #closed: Promise<void> | undefined;

  close(): Promise<void> {
    this.#closed ??= this.#close();
    return this.#closed;
  }

  async #close(): Promise<void> {
    const failures: Failure[] = [];
    for (const close of this.closers.values()) failures.push(...(await close()));
    this.isOpen = false;
    throwIfNotDestroyed(failures);
  }
}

/**
 * Creates the store for one context of a custom scope, such as one tenant. Close it to destroy its instances.
 *
 * @example
 * const tenant = new AsyncLocalStorage<ScopeStore>();
 * const container = await createContainer({ beans: [Quota], scopes: { tenant: { active: () => tenant.getStore() } } });
 * tenant.run(createScopeStore(), () => container.get(Quota));
 */
export function createScopeStore(): ScopeStore {
  return new SharedStore();
}

/** Knows where the instances of each scope are kept just now, in one container. */
export class Contexts {
  readonly application = new Store();
  readonly #custom: ReadonlyMap<string, ScopeContext>;
  readonly #stores = new Map<SharedStore, Store>();

  constructor(custom: Readonly<Record<string, ScopeContext>>) {
    this.#custom = new Map(Object.entries(custom));
  }

  active(scope: Scope): Store | undefined {
    const store = this.#storeOf(scope);
    return store?.isOpen ? store : undefined;
  }

  /** Runs `work` with `store` as the request context. This object is its key in the call context. */
  enterRequest<T>(store: Store, work: () => T): T {
    return withContext({ values: new Map([[this, store]]) }, work);
  }

  /** Ends what is left of custom scopes, and then the application's, on which they may depend. */
  async close(): Promise<Failure[]> {
    const failures: Failure[] = [];
    for (const shared of [...this.#stores.keys()].reverse()) failures.push(...(await this.#end(shared)));
    return [...failures, ...(await this.application.close())];
  }

  #storeOf(scope: Scope): Store | undefined {
    if (scope === 'application') return this.application;
    if (scope === 'request') return currentContext().values?.get(this) as Store | undefined;
    const shared = this.#custom.get(scope)?.active();
    if (!shared) return undefined;
    if (!(shared instanceof SharedStore)) {
      throw badBean(`The context of the scope "${scope}" must give what createScopeStore() made, or undefined.`);
    }
    if (shared.isOpen && this.application.isOpen && !this.#stores.has(shared)) {
      this.#stores.set(shared, new Store());
      shared.closers.set(this, () => this.#end(shared));
    }
    return this.#stores.get(shared);
  }

  async #end(shared: SharedStore): Promise<Failure[]> {
    const failures = (await this.#stores.get(shared)?.close()) ?? [];
    this.#stores.delete(shared);
    shared.closers.delete(this);
    return failures;
  }
}
