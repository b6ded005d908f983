import { isThenable } from '@tenon/core/support';
import type { Failure } from '../errors.js';
import type { Bean } from '../model/bean.js';

/** A node in the tree of what must be destroyed: an instance with its dependents, or the root of a scope. */
export class Owner {
  readonly #owned: Owner[] = [];
  #made: { bean: Bean; instance: unknown; args: readonly unknown[]; hasEnded: boolean } | undefined;
  /** Set while this is complete but not in the tree. Most dependents never need destroying, and so are not kept. */
  #pendingParent: Owner | undefined;
  #isDestroyed = false;

  get isDestroyed(): boolean {
    let node: Owner = this;
    while (node.#pendingParent) node = node.#pendingParent;
    return node.#isDestroyed;
  }

  get isEmpty(): boolean {
    return this.#owned.length === 0 && !this.#made?.bean.preDestroy.length;
  }

  /** Records an instance whose construction has succeeded, so that its callbacks are owed. */
  hold(bean: Bean, instance: unknown, args: readonly unknown[]): void {
    this.#made = { bean, instance, args, hasEnded: false };
  }

  /** From now on, `parent` destroys this. */
  joinTo(parent: Owner): void {
    this.#pendingParent = parent;
    if (this.#made?.bean.scope === 'dependent' && this.isEmpty) return;
    for (let node: Owner = this; node.#pendingParent; ) {
      const above: Owner = node.#pendingParent;
      node.#pendingParent = undefined;
      above.#owned.push(node);
      node = above;
    }
  }

  /** Takes an instance out of the tree, for the caller to destroy. */
  release(bean: Bean, instance: unknown): Owner | undefined {
    const index = this.#owned.findLastIndex((one) => one.#made?.bean === bean && one.#made.instance === instance);
    return index < 0 ? undefined : this.#owned.splice(index, 1)[0];
  }

  /** Destroys the instance, then what it owns, newest first. A failure skips nothing. It waits only for promises. */
  async destroy(): Promise<Failure[]> {
    const failures: Failure[] = [];
    const path: Owner[] = [this];
    for (let node = path.at(-1); node; node = path.at(-1)) {
      const made = node.#made;
      if (made && !made.hasEnded) {
        made.hasEnded = true;
        for (const callback of made.bean.preDestroy) {
          try {
            const result = callback(made.instance, made.args);
            if (isThenable(result)) await result;
          } catch (error) {
            failures.push({ bean: made.bean.name, error });
          }
        }
      }
      const newest = node.#owned.pop();
      node.#isDestroyed = !newest;
      if (newest) path.push(newest);
      else path.pop();
    }
    return failures;
  }
}

/** The instances of one context, such as the application or one request. */
export class Store {
  readonly instances = new Map<Bean, unknown>();
  readonly root = new Owner();
  #closed: Promise<Failure[]> | undefined;

  /** It stays open while it closes, since a callback may use other beans of the scope. */
  get isOpen(): boolean {
    return !this.root.isDestroyed;
  }

  /** Only the first caller is told of the failures. */
  async close(): Promise<Failure[]> {
    if (this.#closed) return this.#closed.then(() => []);
    this.#closed = this.root.destroy();
    const failures = await this.#closed;
    this.instances.clear();
    return failures;
  }
}
