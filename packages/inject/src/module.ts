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

export interface InjectionOptions {
  /** Classes and providers. A class that a module makes, such as a resource, need not be listed. */
  beans?: readonly (Class | Provider)[];
  /** Enables these alternatives among `beans`, though they have no priority. */
  alternatives?: readonly (Class | Provider)[];
  /** Scopes of the application's own, by name. */
  scopes?: Readonly<Record<string, ScopeContext>>;
  /** For tests: each replaces whatever else provides its key with its qualifiers. */
  overrides?: readonly Provider[];
}

export interface ContainerOptions extends InjectionOptions {
  /** Gets failures that no caller can be told of, and is what the `Logger` token injects. */
  logger?: Logger;
}

/**
 * Checks the whole graph, then makes the application-scoped beans. If clean-up fails, `close` rejects with an
 * `AggregateError`.
 * @throws {StartupError} with every wiring problem, or with the failure of a constructor.
 */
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

/** Makes an app's classes, with their dependencies. */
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
        priority: 100,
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
