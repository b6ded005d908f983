/** Naming the global `AsyncDisposable` would turn a type into `any` in a project whose `lib` lacks it. */
type DisposeKey = SymbolConstructor extends { readonly asyncDispose: infer K extends symbol } ? K : never;

/**
 * A `T` that `await using` closes at the end of its block. It is `T & AsyncDisposable` in a project whose types have
 * `Symbol.asyncDispose`, and plain `T` in any other.
 */
export type WithAsyncDispose<T> = T & { [K in DisposeKey]: () => Promise<void> };

interface Closable {
  /** Is awaited, and what it throws reaches the block's caller. */
  close(): unknown;
}

/** Makes `await using` call the value's `close()`, or the function given. It changes the value, so freeze it later. */
export function withAsyncDispose<T extends Closable>(value: T): WithAsyncDispose<T>;
export function withAsyncDispose<T extends object>(value: T, close: () => unknown): WithAsyncDispose<T>;
export function withAsyncDispose(value: object, close = () => (value as Closable).close()): object {
  // Some browsers lack the symbol. Code that esbuild or Babel has lowered then looks for the registered one.
  const key = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
  const dispose = async (): Promise<void> => void (await close());
  // Like a method of a class it is not enumerable, so that comparisons and snapshots of the value pass it over.
  return Object.defineProperty(value, key, { value: dispose, writable: true, configurable: true });
}
