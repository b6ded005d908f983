import {
  type Class,
  Components,
  createApp,
  DecoratorReaders,
  Inspectors,
  Instantiator,
  type Logger,
  type Module,
  type ServerFilter,
  ServerFilterPriorities,
  ServerFilters,
  type WithAsyncDispose,
} from '@tenon/core';
import { requireKnownOptions, withAsyncDispose } from '@tenon/core/support';
import { Container } from './api/container.js';
import { BUILT_IN_SCOPES, type Provider } from './api/providers.js';
import { badOption } from './errors.js';
import { Injector } from './injector.js';
import { Plan } from './plan/plan.js';
import type { ScopeContext } from './runtime/contexts.js';

/** The beans of a container, and what chooses among them. */
export interface InjectionOptions {
  /**
   * The classes and providers that the container knows. List every class that something injects. A class that you give
   * to another module, as in `rest({ resources })`, is added for you; listing a resource only here does not serve it.
   */
  beans?: readonly (Class | Provider)[];
  /** Enables these alternatives, which must also be in `beans`, although they have no priority. */
  alternatives?: readonly (Class | Provider)[];
  /** Custom scopes by name, for `@Scoped(name)`. */
  scopes?: Readonly<Record<string, ScopeContext>>;
  /** For tests: each provider replaces the beans that have its key and qualifiers. */
  overrides?: readonly Provider[];
}

/** The options of `injection()`, and a logger, since a container on its own has no app to take one from. */
export interface ContainerOptions extends InjectionOptions {
  /**
   * Is what the `Logger` token injects, and gets failures that have no caller. By default they go to standard error.
   */
  logger?: Logger;
}

/**
 * Creates a container without an app. It checks all dependencies, and then makes the application-scoped beans.
 * `close()` destroys them, as does `await using`, and rejects with an `AggregateError` if any clean-up fails.
 *
 * @throws {StartupError} with every wiring problem, or with the failure of a constructor.
 * @example
 * await using container = await createContainer({ beans: [Catalog, Repository] });
 * const catalog = container.get(Catalog);
 */
export function createContainer(
  options?: ContainerOptions,
): Promise<WithAsyncDispose<Container & { close(): Promise<void> }>>;
/** The form that `ReturnType` and mocks see, so that a fake needs no `Symbol.asyncDispose`. */
export function createContainer(options?: ContainerOptions): Promise<Container & { close(): Promise<void> }>;
export async function createContainer(
  options: ContainerOptions = {},
): Promise<WithAsyncDispose<Container & { close(): Promise<void> }>> {
  // Tokens and interceptors take what they need from an app, so a container on its own has a private one.
  const { logger, ...others } = options;
  const app = createApp({ modules: [injection(Array.isArray(options) ? options : others)], logger });
  await app.start();
  return withAsyncDispose({ ...app.get(Container), close: () => app.stop().catch(withoutApp) });
}

function withoutApp({ cause, message }: Error): never {
  const errors = (cause as AggregateError).errors.flatMap((error) => {
    return error?.code === 'TENON_INJECT_DESTROY_FAILED' ? error.errors : [error];
  });
  throw Object.assign(new AggregateError(errors, message), { code: 'TENON_INJECT_DESTROY_FAILED' });
}

/**
 * The module for dependency injection. It makes the beans and the classes that other modules need, such as resources,
 * and reports every missing or ambiguous dependency when the app starts.
 *
 * @example
 * const app = createApp({ modules: [injection({ beans: [Catalog, Repository] })] });
 * await app.start();
 * const catalog = app.get(Catalog);
 */
export function injection(options: InjectionOptions = {}): Module {
  checkOptions(options);
  const { scopes = {} } = options;
  return {
    name: 'injection',
    declare(setup) {
      const plan = new Plan(setup.app, options, Object.keys(scopes));
      const injector = new Injector(setup.app, plan, scopes);
      const { container } = injector;
      // Read now: what modules require later would make the list depend on who looks first.
      const classes = [...plan.catalog.byType.keys()] as Class[];
      const filter: ServerFilter = {
        priority: ServerFilterPriorities.requestScope,
        around: (_exchange, next) => injector.runtime.requests.open(next),
      };

      setup.provide(Instantiator, () => injector);
      setup.provide(Container, () => container);
      setup.add(Components, () => classes);
      setup.add(DecoratorReaders, () => [{ module: 'injection', classes: plan.beans.map(({ type }) => type) }]);
      setup.add(Inspectors, () => [{ name: 'beans', inspect: container.graph }]);
      setup.add(ServerFilters, () => (injector.needsRequests ? [filter] : []));
      setup.onStart('plan', () => plan.prepare());
      setup.onStart('check', () => plan.check());
      setup.onStart('services', () => {
        setup.onStop(() => injector.runtime.stop());
        return injector.runtime.start();
      });
    },
  };
}

function checkOptions(options: InjectionOptions): void {
  const { beans = [], overrides = [], alternatives = [], scopes = {} } = options;
  if (Array.isArray(options) || ![beans, overrides, alternatives].every(Array.isArray)) {
    throw badOption('"beans", "alternatives" and "overrides" are arrays in an object: write { beans: [Service] }.');
  }
  requireKnownOptions(options, ['beans', 'alternatives', 'scopes', 'overrides'], badOption);
  for (const [name, context] of Object.entries(scopes)) {
    if (BUILT_IN_SCOPES.includes(name)) throw badOption(`"${name}" is built in. Rename the scope.`);
    if (typeof context?.active !== 'function') throw badOption(`The scope "${name}" needs an active() function.`);
  }
}
