import { HealthChecks, Inspectors, type Module, Problems, Transactions } from '@tenon/core';
import { AppSources, DEFAULT_NAME, type DeclaredSource, Sources, urlKeyOf } from './app-sources.js';
import { dataInspector } from './inspector.js';
import { declareOutbox } from './outbox/keeper.js';
import { declareReceipts } from './receipts/keeper.js';
import { declareSharedState } from './shared-state/module.js';
import { type SharedStateOptions, stateOptionsOf } from './shared-state/settings.js';
import type { Source } from './source.js';

/** The options of the default data source, and in `sources` those of further ones. */
export interface DataOptions extends DeclaredSource {
  /** The options of further data sources, by name. Their keys begin with `datasource.<name>.`. */
  sources?: Readonly<Record<string, DeclaredSource>> | undefined;
  /**
   * Keeps the app's shared state, which jobs, caches and rate limits use, in the default data source. That must be
   * PostgreSQL or SQLite.
   */
  sharedState?: boolean | SharedStateOptions | undefined;
}

/**
 * Gives an app the data sources that `datasource.url` and `datasource.<name>.url` declare. It opens and migrates them
 * at start, adds a readiness check for each, and closes them after the HTTP server has drained.
 *
 * @example
 * createApp({ modules: [config(), data({ migrations })] });
 */
export function data({ sources = {}, sharedState, ...main }: DataOptions = {}): Module {
  const stateOptions = stateOptionsOf(sharedState);
  const declared = new Map(Object.entries(sources));
  if (Object.keys(main).length > 0) declared.set(DEFAULT_NAME, { ...declared.get(DEFAULT_NAME), ...main });
  return {
    name: 'data',
    declare(setup) {
      const { app, provide, add, onStart, onStop } = setup;
      const names = (): readonly string[] => app.get(Sources).names;
      const source = (name: string): Source => app.get(Sources).source(name);
      const all = (): Source[] => names().map(source);

      provide(Sources, () => new AppSources(app, declared));
      add(HealthChecks, () =>
        names().map((name) => ({
          name: name === DEFAULT_NAME ? 'datasource' : `datasource.${name}`,
          kinds: ['readiness'],
          check: () => source(name).ping(),
        })),
      );
      add(Inspectors, () => [dataInspector(app, all)]);

      onStart('plan', () => forAll(names(), (name) => source(name).prepare()));
      onStart('connections', () => {
        // Not a drain: requests and services need their database until they have ended.
        onStop(() => Promise.all(all().map((each) => each.close())));
        return forAll(names(), (name) => source(name).open());
      });
      if (stateOptions) declareSharedState(setup, stateOptions);
      const transactions = { ...declareReceipts(setup), ...declareOutbox(setup) };
      provide(Transactions, () => transactions);
    },
  };
}

/** Runs the steps together, and reports all failures as one. */
async function forAll(names: readonly string[], step: (name: string) => Promise<unknown>): Promise<void> {
  const problems = new Problems();
  const outcomes = await Promise.allSettled(names.map(async (name) => step(name)));
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.status === 'rejected') problems.addError(urlKeyOf(names[index] as string), outcome.reason);
  }
  problems.throwIfAny();
}
