import { Logger } from '../context/logger.js';
import { TenonError } from '../errors.js';
import type { App, Point, Token } from '../module/module.js';
import { faultOfToken } from '../module/unknown-options.js';

/** The values of one app's tokens and points, each made on first use. */
export class Registry {
  readonly #providers = new Map<Token<unknown>, { module: string; create: () => unknown }>();
  readonly #additions = new Map<Point<unknown>, (() => readonly unknown[])[]>();
  readonly #values = new Map<object, unknown>();
  readonly #making = new Map<object, string>();
  readonly #met = new WeakSet<Token<unknown>>();
  readonly #app: App;
  readonly #onClosable: (close: () => unknown) => void;

  constructor(app: App, onClosable: (close: () => unknown) => void) {
    this.#app = app;
    this.#onClosable = onClosable;
  }

  provide<T>(module: string, token: Token<T>, create: () => T): void {
    const rival = this.#providers.get(token)?.module;
    if (rival !== undefined) {
      throw new TenonError('TENON_TWO_PROVIDERS', `${rival} and ${module} both provide ${token.name}. Keep one.`);
    }
    this.#providers.set(token, { module, create });
  }

  add<T>(point: Point<T>, items: () => readonly T[]): void {
    this.#additions.set(point, [...(this.#additions.get(point) ?? []), items]);
  }

  get<T>(token: Token<T>): T {
    return this.#once(token, token.name, () => {
      this.#meet(token);
      const provider = this.#providers.get(token);
      return provider ? (provider.create() as T) : this.#create(token);
    });
  }

  has(token: Token<unknown>): boolean {
    this.#meet(token);
    return this.#providers.has(token) || token.create !== undefined;
  }

  all<T>(point: Point<T>): readonly T[] {
    return this.#once(point, point.point, () => (this.#additions.get(point) ?? []).flatMap((items) => items() as T[]));
  }

  #meet(token: Token<unknown>): void {
    if (this.#met.has(token)) return;
    this.#met.add(token);
    const fault = faultOfToken(token);
    if (fault) this.get(Logger).warn({ token: token.name }, fault);
  }

  #create<T>(token: Token<T>): T {
    if (!token.create) {
      throw new TenonError('TENON_NO_PROVIDER', `No module provides ${token.name}. Add the module that does.`);
    }
    if (token.close && this.#app.state === 'stopped') {
      throw new TenonError('TENON_APP_STOPPED', `The app has stopped, so nothing would close a new ${token.name}.`);
    }
    const value = token.create(this.#app);
    if (token.close) this.#onClosable(() => token.close?.(value));
    return value;
  }

  #once<T>(key: object, name: string, make: () => T): T {
    if (this.#values.has(key)) return this.#values.get(key) as T;
    if (this.#making.has(key)) {
      const path = [...this.#making.values(), name].join(' -> ');
      throw new TenonError('TENON_TOKEN_CYCLE', `${name} is needed to make itself: ${path}.`);
    }
    this.#making.set(key, name);
    try {
      const value = make();
      this.#values.set(key, value);
      return value;
    } finally {
      this.#making.delete(key);
    }
  }
}
