import { type App, type Class, TenonError, type Token, token } from '@tenon/core';
import { nameOf } from '@tenon/core/support';
import type { Store } from './store.js';

/** A store of an app, open or not. */
export interface Slot {
  readonly name: string;
  /** What finds it: its names, the class of its root, and `undefined` if it is the default store. */
  readonly keys: readonly (string | Class | undefined)[];
  readonly isLazy: boolean;
  current(): Store | undefined;
  open(): Promise<Store>;
}

/** `isComplete` is false if a store is left out for problems of its own. */
export const Slots = token<{ slots: readonly Slot[]; isComplete: boolean }>('Stores');

const labelOf = (which?: string | Class) => (typeof which === 'function' ? nameOf(which) : (which ?? ''));

export const wiringError = (message: string) => new TenonError('TENON_STORE_WIRING', message);

function slotOf(app: App, which: string | Class | undefined, needsOpen: boolean): Slot {
  if (!app.has(Slots)) throw wiringError('The app has no stores. Add store() to its modules.');
  const { slots } = app.get(Slots);
  const slot = slots.find(({ name }) => name === which) ?? slots.find(({ keys }) => keys.includes(which));
  if (!slot) {
    const wanted = which === undefined ? 'default store' : `store "${labelOf(which)}"`;
    const names = slots.map(({ name }) => `"${name}"`).join(', ') || 'none';
    throw wiringError(`There is no ${wanted}. The stores that store() lists are: ${names}.`);
  }
  if (needsOpen && slot.isLazy)
    throw wiringError(`The store "${slot.name}" is lazy. Inject lazyStoreOf(), and await it.`);
  return slot;
}

function slotToken<T>(name: string, which: string | Class | undefined, needsOpen: boolean, take: (slot: Slot) => T) {
  return token(`${name}(${labelOf(which)})`, {
    check(app) {
      if (!app.has(Slots) || app.get(Slots).isComplete) slotOf(app, which, needsOpen);
    },
    create: (app) => take(slotOf(app, which, needsOpen)),
  });
}

function currentOf(slot: Slot): Store {
  const store = slot.current();
  if (store) return store;
  throw new TenonError('TENON_TOO_EARLY', `The store "${slot.name}" is not open yet. Ask later, or use lazyStoreOf().`);
}

/**
 * The token of one of the app's stores, found by the class of its root or by its name. Without an argument, it is the
 * token of the default store.
 *
 * @example
 * const library = app.get(storeOf(Library));
 * await library.store(library.root.books);
 */
export function storeOf<Root extends object = object>(which?: Class<Root> | string): Token<Store<Root>> {
  return slotToken('storeOf', which, true, (slot) => currentOf(slot) as Store<Root>);
}

/** The token of a store's root object, for code that only reads. It finds the store as `storeOf` does. */
export function rootOf<Root extends object = object>(which?: Class<Root> | string): Token<Root> {
  return slotToken('rootOf', which, true, (slot) => currentOf(slot).root as Root);
}

/** The token of a function that gives the store, and opens it first if it is lazy. A failed opening is tried again. */
export function lazyStoreOf<Root extends object = object>(
  which?: Class<Root> | string,
): Token<() => Promise<Store<Root>>> {
  return slotToken('lazyStoreOf', which, false, (slot) => slot.open as () => Promise<Store<Root>>);
}
