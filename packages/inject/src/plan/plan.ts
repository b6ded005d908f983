import { type App, type Class, type Key, TenonError } from '@tenon/core';
import { BUILT_IN_SCOPES } from '../api/providers.js';
import { describeNeed } from '../api/qualifiers.js';
import { badBean, CIRCULAR_IMPORT } from '../errors.js';
import { isKey, nameOfKey } from '../keys.js';
import type { Bean } from '../model/bean.js';
import { Catalog, type Lists } from './catalog.js';
import { extendOrder } from './order.js';
import { Report } from './report.js';
import { Wiring } from './wiring.js';

/** The checked graph of one container. */
export class Plan {
  /** Every bean, dependencies first. */
  readonly order = new Set<Bean>();
  /** The beans that modules asked for. */
  readonly required = new Map<Key, Bean>();
  /** What the interceptors of each bean have asked for. */
  readonly interceptorKeys = new Map<Bean, Set<Key>>();
  readonly catalog: Catalog;
  readonly #report = new Report();
  readonly #wiring: Wiring;
  readonly #scopes: readonly string[];
  readonly #requests: { key: Key; name: string; position: number }[] = [];
  #prepared = 0;
  /** The keys of the bean whose interceptors are being bound. */
  #binding: Set<Key> | undefined;
  #isChecked = false;

  constructor(app: App, lists: Lists, customScopes: readonly string[]) {
    this.catalog = new Catalog(app, lists, this.#report);
    this.#wiring = new Wiring(app, this.catalog, this.#report);
    this.#scopes = [...BUILT_IN_SCOPES, ...customScopes];
  }

  get isChecked(): boolean {
    return this.#isChecked;
  }

  /** In the order of registration, and then the app's tokens that they inject. */
  get beans(): Bean[] {
    return [...this.catalog.beans, ...this.#wiring.tokens];
  }

  /** Notes that a module needs `key`. Nothing is resolved until `check`, so the order of the calls cannot matter. */
  require(key: Key, requiredBy: string): void {
    this.#binding?.add(key);
    if (this.required.has(key)) return;
    if (!isKey(key)) throw badBean(`${requiredBy} needs something that is no class or token. ${CIRCULAR_IMPORT}.`);
    const isNew = typeof key === 'function' && this.catalog.isUnknown(key);
    if (this.#isChecked) {
      if (isNew) {
        const fix = 'List it in "beans" of injection(), since it is too late to register it now.';
        throw new TenonError(
          'TENON_INJECT_TOO_LATE',
          `${requiredBy} needs ${nameOfKey(key)}, which is no bean. ${fix}`,
        );
      }
      this.required.set(key, this.#wiring.required(key));
      return;
    }
    if (isNew) this.catalog.addRequired(key as Class);
    this.#requests.push({ key, name: requiredBy, position: this.catalog.nextPosition() });
    this.prepare();
  }

  /** Binds the interceptors of new beans. They may call `require`, and so come back here. */
  prepare(): void {
    const { beans } = this.catalog;
    while (this.#prepared < beans.length) {
      const bean = beans[this.#prepared++] as Bean;
      for (const fault of bean.faults) this.#report.add(bean, badBean(fault));
      if (!this.#scopes.includes(bean.scope)) {
        const fix = `Add one to "scopes", or use one of: ${this.#scopes.join(', ')}.`;
        this.#report.add(bean, badBean(`Its scope "${bean.scope}" has no context. ${fix}`));
      }
      const [outer, keys] = [this.#binding, new Set<Key>()];
      this.#binding = keys;
      this.#report.attempt(bean, () => bean.prepare?.());
      this.#binding = outer;
      if (keys.size > 0) this.interceptorKeys.set(bean, keys);
    }
  }

  /** @throws {StartupError} with all that is wrong. */
  check(): void {
    this.prepare();
    const { beans } = this.catalog;
    // Both lists may grow meanwhile, since a token's check may require more.
    for (let next = 0; next < beans.length || this.#requests.length > 0; ) {
      const bean = beans[next];
      if (bean) {
        next++;
        bean.edges = this.#wiring.edgesOf(bean);
        continue;
      }
      for (const request of this.#requests.splice(0)) {
        this.#report.attempt(request, () => this.required.set(request.key, this.#wiring.required(request.key)));
      }
    }
    extendOrder(this.order, this.beans, needsOf, (ring) => this.#reportCycle(ring));
    this.#reportIdleOverrides();
    this.#report.throwIfAny();
    this.#isChecked = true;
  }

  /** It starts at the bean that was registered first, so the report is the same from wherever the ring was entered. */
  #reportCycle([, ...ring]: Bean[]): void {
    const first = ring.reduce((earliest, bean) => (bean.position <= earliest.position ? bean : earliest));
    const start = ring.indexOf(first);
    const path = [...ring.slice(start), ...ring.slice(0, start), first].map(({ name }) => name).join(' -> ');
    const message = `These need each other: ${path}. Inject one of them with lazy(() => ...).`;
    this.#report.add(first, new TenonError('TENON_INJECT_CYCLE', message));
  }

  #reportIdleOverrides(): void {
    for (const { key, qualifiers, bean, isUsed } of [...this.catalog.overrides.values()].flat()) {
      if (isUsed) continue;
      const fix = 'Check the key and the qualifiers, or remove the override.';
      const error = new TenonError(
        'TENON_INJECT_UNUSED_OVERRIDE',
        `Its override replaces no bean and is injected nowhere. ${fix}`,
      );
      this.#report.add({ position: bean.position, name: describeNeed(key, qualifiers) }, error);
    }
  }
}

function needsOf({ edges, decorators }: Bean): Bean[] {
  return [...edges.flatMap((edge) => (edge.via === 'instance' ? edge.target : [])), ...decorators];
}
