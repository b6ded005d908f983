import { TenonError } from '../errors.js';
import type { App, Token } from '../module/module.js';
import { type Class, type Key, nameOf, token } from '../module/token.js';
import { adopterFor } from './dispatch.js';

/** How a module gets instances of users' classes, with or without `injection()`. Application code calls `app.get`. */
export interface Instantiator {
  /**
   * Says, in the `plan` stage, that `key` will be needed, so that whatever it lacks joins the start-up report.
   * @returns a getter that works once the app runs. It always gives the same value, unless a scope says otherwise.
   */
  require<T>(key: Key<T>, requiredBy: string): () => T;
  /**
   * For work that is no HTTP request, such as a message. Ask once the app runs.
   * @returns what runs `work` in a request scope of its own, or `undefined` if nothing needs one.
   */
  requestScope?(): ((work: () => unknown) => Promise<unknown>) | undefined;
}

export const Instantiator: Token<Instantiator> = token<Instantiator>('Instantiator', {
  create(app) {
    const instances = new Map<Class<unknown>, unknown>();
    return {
      require<T>(key: Key<T>, requiredBy: string): () => T {
        if (typeof key !== 'function') return requireToken(key, app);
        if (!instances.has(key)) instances.set(key, construct(key as Class, requiredBy, app));
        const instance = instances.get(key) as T;
        return () => instance;
      },
    };
  },
});

function requireToken<T>(key: Token<T>, app: App): () => T {
  key.check?.(app);
  try {
    const value = app.get(key);
    return () => value;
  } catch (error) {
    // What a later stage opens, such as a store, cannot be had while the app plans.
    if (Object(error).code === 'TENON_TOO_EARLY') return () => app.get(key);
    throw error;
  }
}

/** Makes a class that has no dependencies, and ties it to the app if there is one. */
export function construct<T extends object>(type: Class<T>, requiredBy: string, app?: App): T {
  const listed: unknown = Reflect.get(type, 'inject');
  if (type.length > 0 || (Array.isArray(listed) && listed.length > 0)) {
    const fix = app
      ? 'Add injection() from @tenon/inject to the modules.'
      : 'Pass an instance, or use an app with injection().';
    throw new TenonError(
      'TENON_NEEDS_INJECTION',
      `${requiredBy} needs ${nameOf(type)}, which has dependencies. ${fix}`,
    );
  }
  return app ? adopterFor(app, type)(Reflect.construct(type, [])) : Reflect.construct(type, []);
}
