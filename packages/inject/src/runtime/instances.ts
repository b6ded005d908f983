import { type Logger, TenonError } from '@tenon/core';
import type { InjectionPoint } from '../api/dependency.js';
import { ContextNotActiveError, type Failure, IllegalProductError } from '../errors.js';
import { type Bean, type Edge, isGiven } from '../model/bean.js';
import { pointFor } from '../plan/wiring.js';
import type { Contexts } from './contexts.js';
import { attachDecorators, delegateOf } from './decoration.js';
import { Owner, type Store } from './owner.js';
import { createProxy } from './proxy.js';

/** An instance in the making. */
interface Frame {
  readonly bean: Bean;
  readonly point: InjectionPoint | undefined;
  /** The arguments found so far, and after them the decorators made so far. */
  readonly parts: unknown[];
  readonly owner: Owner;
  readonly store: Store | undefined;
  delegate?: object;
  instance?: unknown;
}

/** Pauses at each promise, so that one algorithm serves the start, which can wait, and lookups, which cannot. */
type Creation = Generator<{ bean: Bean; promise: Promise<unknown> }, unknown, unknown>;

/** Makes what a `lazy`, `lookup` or `emitter` entry injects. */
export type HandleMaker = (edge: Edge, owner: Owner) => unknown;

/** Makes, keeps and destroys the instances of one container, by its plan. */
export class Instances {
  readonly contexts: Contexts;
  readonly proxies = new Map<Bean, object>();
  isClosed = false;
  readonly #making = new Set<Bean>();
  readonly #discarding = new Set<Promise<unknown>>();
  readonly #handleFor: HandleMaker;
  readonly #logger: () => Logger;

  constructor(contexts: Contexts, handleFor: HandleMaker, logger: () => Logger) {
    this.contexts = contexts;
    this.#handleFor = handleFor;
    this.#logger = logger;
  }

  /** The bean's instance in its scope, or a new dependent that `parent` owns. */
  get(bean: Bean, parent: Owner = this.contexts.application.root, point?: InjectionPoint): unknown {
    const store = this.#storeOf(bean);
    if (store?.instances.has(bean)) return store.instances.get(bean);
    if (isGiven(bean)) return bean.create([]);
    const creation = this.#create(bean, parent, point);
    let step = creation.next();
    while (!step.done) step = creation.throw(this.#refuse(step.value.bean, step.value.promise));
    return step.value;
  }

  /** As `get`, but waits for the eager beans on the way. The result is boxed, since an instance may have a `then`. */
  async getDuringStart(bean: Bean, parent: Owner = this.contexts.application.root): Promise<{ instance: unknown }> {
    if (isGiven(bean) || this.#storeOf(bean)?.instances.has(bean)) return { instance: this.get(bean) };
    const creation = this.#create(bean, parent, undefined);
    let step = creation.next();
    while (!step.done) {
      const { bean: waiting, promise } = step.value;
      const outcome = waiting.isEager ? promise : Promise.reject(this.#refuse(waiting, promise));
      step = await outcome.then(
        (value) => creation.next(value),
        (error) => creation.throw(error),
      );
    }
    return { instance: step.value };
  }

  proxyOf(bean: Bean): object {
    const proxy = this.proxies.get(bean) ?? createProxy(bean, () => this.get(bean));
    this.proxies.set(bean, proxy);
    return proxy;
  }

  /** Destroys what a caller that cannot wait is done with. Failures are logged, and `close` waits for it. */
  discard(owners: readonly Owner[]): void {
    const full = owners.filter((owner) => !owner.isEmpty);
    if (full.length === 0) return;
    const destroyAll = async (): Promise<void> => {
      for (const owner of full) this.log(await owner.destroy());
    };
    const discarding: Promise<unknown> = destroyAll().finally(() => this.#discarding.delete(discarding));
    this.#discarding.add(discarding);
  }

  async destroyAll(): Promise<Failure[]> {
    await Promise.all(this.#discarding);
    return this.contexts.close();
  }

  requireOpen(name: string): void {
    if (this.isClosed) throw closed(name);
  }

  log(failures: readonly Failure[]): void {
    for (const { bean, error } of failures) this.#logger().error({ err: error, bean }, 'Destroying a bean failed');
  }

  #storeOf(bean: Bean): Store | undefined {
    this.requireOpen(bean.name);
    if (bean.scope === 'dependent' || isGiven(bean)) return undefined;
    const store = this.contexts.active(bean.scope);
    if (store) return store;
    throw bean.scope === 'application' ? closed(bean.name) : new ContextNotActiveError(bean.name, bean.scope);
  }

  /** Keeps a stack of its own, so that the depth of a graph is no limit. */
  *#create(root: Bean, parent: Owner, point: InjectionPoint | undefined): Creation {
    const stack = [this.#enter(root, point)];
    try {
      for (;;) {
        const frame = stack.at(-1) as Frame;
        const { bean, parts, owner, store } = frame;
        const edge = bean.edges[parts.length];
        if (edge) {
          if (this.#mustMake(edge)) stack.push(this.#enter(edge.target as Bean, edge.point));
          else parts.push(this.#argumentFor(edge, frame));
          continue;
        }
        if (parts.length === bean.edges.length) {
          const args = [...parts];
          frame.instance = yield* construct(bean, args);
          owner.hold(bean, frame.instance, args);
        }
        if (bean.decorators.length > 0 && this.#decorate(frame, stack)) continue;

        store?.instances.set(bean, frame.instance);
        this.#making.delete(bean);
        stack.pop();
        const consumer = stack.at(-1);
        owner.joinTo(store?.root ?? consumer?.owner ?? parent);
        if (!consumer) return frame.instance;
        consumer.parts.push(frame.instance);
      }
    } catch (error) {
      for (const { bean } of stack) this.#making.delete(bean);
      this.discard(stack.map(({ owner }) => owner).reverse());
      throw error;
    }
  }

  #mustMake({ via, target }: Edge): boolean {
    return via === 'instance' && !isGiven(target) && !this.#storeOf(target)?.instances.has(target);
  }

  /** @returns whether another decorator must be made first. */
  #decorate({ bean, point, parts, instance }: Frame, stack: Frame[]): boolean {
    const made = parts.slice(bean.edges.length);
    const next = bean.decorators[made.length];
    if (!next) attachDecorators(bean, instance as object, made);
    else stack.push({ ...this.#enter(next, point), delegate: delegateOf(bean, instance as object, made) });
    return next !== undefined;
  }

  #enter(bean: Bean, point: InjectionPoint | undefined): Frame {
    if (this.#making.has(bean)) {
      const making = [...this.#making];
      const path = [...making.slice(making.indexOf(bean)), bean].map(({ name }) => name).join(' -> ');
      const fix = 'Use a handle, a proxy or an emitter only after construction.';
      throw new TenonError('TENON_INJECT_CYCLE', `${bean.name} is needed while it is being made: ${path}. ${fix}`);
    }
    const frame = { bean, point, parts: [], owner: new Owner(), store: this.#storeOf(bean) };
    this.#making.add(bean);
    return frame;
  }

  #argumentFor(edge: Edge, { bean, point, owner, delegate }: Frame): unknown {
    switch (edge.via) {
      case 'instance':
        return edge.target.renew ? edge.target.renew() : this.get(edge.target);
      case 'proxy':
        return this.proxyOf(edge.target);
      case 'absent':
        return undefined;
      case 'point':
        return point ?? pointFor(bean);
      case 'delegate':
        return delegate;
      default:
        return this.#handleFor(edge, owner);
    }
  }

  #refuse({ name, isEager }: Bean, promise: Promise<unknown>): TenonError {
    promise.catch((err) => this.#logger().error({ err, bean: name }, 'A creation that nothing could wait for failed'));
    const fix = isEager
      ? 'It was used when the start had not made it, or after it was destroyed. Inject it directly.'
      : 'Only the start can wait, so give it application scope, and do not make it lazy.';
    return new TenonError('TENON_INJECT_ASYNC', `Making ${name} gave a promise. ${fix}`);
  }
}

function closed(name: string): TenonError {
  return new TenonError('TENON_INJECT_CLOSED', `${name} was used after its container had closed. Close it later.`);
}

function* construct(bean: Bean, args: readonly unknown[]): Creation {
  let instance = bean.create(args);
  if (bean.kind === 'factory') {
    if (instance instanceof Promise) instance = yield { bean, promise: instance };
    if (bean.scope !== 'dependent' && (instance === undefined || instance === null)) {
      const fix = `In ${bean.scope} scope it must give a value.`;
      throw new IllegalProductError(`The producer ${bean.name} gave ${instance}. ${fix}`);
    }
  }
  for (const callback of bean.postConstruct) {
    const result = callback(instance);
    if (result instanceof Promise) yield { bean, promise: result };
  }
  return instance;
}
