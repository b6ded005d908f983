import { type Key, type Logger, Problems } from '@tenon/core';
import { BeforeDestroyed, Destroyed, Initialized, InScope, Shutdown, Startup } from '../api/events.js';
import { carriedByEvent } from '../api/qualifiers.js';
import { type Failure, throwIfNotDestroyed } from '../errors.js';
import { type Bean, type Edge, isContextual } from '../model/bean.js';
import type { Plan } from '../plan/plan.js';
import { Contexts, type ScopeContext } from './contexts.js';
import { Emitters } from './emitters.js';
import { Handles } from './handles.js';
import { Instances } from './instances.js';
import { type Observer, Observers } from './observers.js';
import type { Owner } from './owner.js';
import { Requests } from './requests.js';

const EVENT = Object.freeze({ scope: 'application' });

/** A container whose plan has passed its check, from start to stop. */
export class Runtime {
  readonly instances: Instances;
  readonly handles: Handles;
  readonly requests: Requests;
  readonly emitters: Emitters;
  readonly #observers: Observers;
  readonly #plan: Plan;
  /** Modules share one instance even of a dependent bean, as they do without a container. */
  readonly #shared = new Map<Bean, unknown>();
  #hasStarted = false;

  constructor(plan: Plan, scopes: Readonly<Record<string, ScopeContext>>, logger: () => Logger) {
    this.#plan = plan;
    this.instances = new Instances(new Contexts(scopes), (edge, owner) => this.#handleFor(edge, owner), logger);
    this.handles = new Handles(plan.catalog, this.instances);
    this.#observers = new Observers(plan.catalog.beans, this.instances, logger);
    this.requests = new Requests(this.instances, this.#observers, logger);
    this.emitters = new Emitters(this.instances, this.#observers, this.requests);
  }

  /** @throws {StartupError} naming the bean or observer that failed. */
  async start(): Promise<void> {
    const notify = (observer: Observer): Promise<void> => this.#observers.notifyAndWait(observer, EVENT, true);
    const eager = [...this.#plan.order].filter(({ isEager }) => isEager);
    const shared = [...this.#plan.required.values()].filter(({ scope }) => scope === 'dependent');
    await inTurn(this.#observersOf(Initialized), notify);
    await inTurn(eager, (bean) => this.instances.getDuringStart(bean));
    await inTurn(shared, (bean) => void this.forModules(bean));
    await inTurn(this.#observersOf(Startup), notify);
    this.#hasStarted = true;
  }

  /** After a failed start it fires nothing, and only destroys what was made. */
  async stop(): Promise<void> {
    const failures: Failure[] = [];
    const fire = async (key: Key): Promise<void> => {
      for (const observer of this.#hasStarted ? this.#observersOf(key) : []) {
        await this.#observers.notifyAndWait(observer, EVENT).catch((error) => {
          failures.push({ bean: observer.name, error });
        });
      }
    };
    await fire(Shutdown);
    await this.emitters.settle();
    await fire(BeforeDestroyed);
    for (const failure of await this.instances.destroyAll()) failures.push(failure);
    await fire(Destroyed);
    this.instances.isClosed = true;
    throwIfNotDestroyed(failures);
  }

  forModules(bean: Bean): unknown {
    const { instances } = this;
    instances.requireOpen(bean.name);
    if (isContextual(bean) && !instances.contexts.active(bean.scope)) return instances.proxyOf(bean);
    if (bean.scope !== 'dependent') return instances.get(bean);
    if (!this.#shared.has(bean)) this.#shared.set(bean, instances.get(bean));
    return this.#shared.get(bean);
  }

  #observersOf(key: Key): Observer[] {
    return this.#observers.ofKey(
      key,
      carriedByEvent(key === Startup || key === Shutdown ? [] : [InScope('application')]),
    );
  }

  #handleFor({ via, target, point }: Edge, owner: Owner): unknown {
    if (via === 'lazy') return this.handles.lazy(target, point, owner);
    return via === 'lookup' ? this.handles.lookup(point, owner) : this.emitters.create(point.key, point.qualifiers);
  }
}

async function inTurn<T extends Bean>(beans: readonly T[], step: (bean: T) => unknown): Promise<void> {
  for (const bean of beans) {
    try {
      await step(bean);
    } catch (error) {
      const problems = new Problems();
      problems.addError(bean.name, error);
      problems.throwIfAny();
    }
  }
}
