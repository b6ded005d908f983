import { hasNodeModules } from '../builtins.js';

/** The part of `AsyncLocalStorage` that the call context uses. */
export interface Storage<Value> {
  getStore(): Value | undefined;
  run<T>(value: Value, work: () => T): T;
}

/** A browser has nothing that follows `await`, so there a value lasts until `work` returns or first awaits. */
export function createStorage<Value>(): Storage<Value> {
  if (hasNodeModules()) return new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)<Value>();
  let current: Value | undefined;
  return {
    getStore: () => current,
    run(value, work) {
      const outer = current;
      current = value;
      try {
        return work();
      } finally {
        current = outer;
      }
    },
  };
}
