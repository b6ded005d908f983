import { openStore } from './open.js';
import { planOf, type StoreOptions } from './options.js';

/**
 * An open store: an object graph in memory, and the file in which it is saved. Nothing is saved until you call `store`.
 */
export interface Store<Root extends object = object> extends AsyncDisposable {
  /** The name of the store in logs and errors, by which `storeOf` also finds it. */
  readonly name: string;
  /** The data is whatever this reaches. Read and change it with ordinary code. */
  readonly root: Root;
  /**
   * Saves the objects' own fields as they are now, and every object that they reach and that was never stored.
   * Changes inside other objects are not saved, so store the one that changed: after a push, the array.
   * It is all or nothing, and resolves once the data is on disk.
   */
  store(...objects: object[]): Promise<void>;
  /** Like `store`, but saves everything that the objects reach. */
  storeEager(...objects: object[]): Promise<void>;
  /** Frees the space of what the saved root no longer reaches. Store calls wait meanwhile. */
  compact(): Promise<void>;
  /** Copies the commits that were asked for until now into a directory that is empty or missing. */
  backup(directory: string): Promise<void>;
  /** Waits for the calls made so far, and releases the directory. It saves nothing else. Safe to call twice. */
  close(): Promise<void>;
}

/**
 * Opens the store in a directory and loads all of it, or makes a new one.
 *
 * @example
 * const shelf = await createStore({ directory: 'data', root: () => ({ titles: [] as string[] }) });
 * shelf.root.titles.push('Emma');
 * await shelf.store(shelf.root.titles);
 */
export async function createStore<Root extends object>(options: StoreOptions<Root>): Promise<Store<Root>> {
  const { store } = await openStore(planOf(options));
  return store as Store<Root>;
}
