// The build copies this into its output, where it stands in for node:module: packages are looked for in lib/ first.
import { createRequire as createNodeRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';

export * from 'node:module';
export { default } from 'node:module';

export function createRequire(from) {
  const load = createNodeRequire(from);

  function resolve(name, options) {
    const inLib = join(import.meta.dirname, 'lib', name);
    for (const path of isBuiltin(name) ? [] : [`${inLib}.cjs`, inLib]) {
      try {
        return load.resolve(path);
      } catch {
        // It is not in lib/ in that form.
      }
    }
    try {
      return load.resolve(name, options);
    } catch (cause) {
      if (!name.startsWith('@libsql/')) throw cause;
      throw new Error(`This bundle lacks ${name}. Build it on the platform where it runs`, { cause });
    }
  }

  return Object.assign((name) => load(resolve(name)), load, { resolve });
}

/** For the CommonJS packages in the bundle. */
export const require = createRequire(import.meta.url);
