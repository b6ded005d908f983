import { type App, Inspectors, type Module, Settings, TenonError, type Token, token } from '@tenon/core';
import { loggerOf, requireKnownOptions } from '@tenon/core/support';
import type { Engine } from './engine.js';
import { AppEngines, ListedGuards } from './engines.js';
import type { BreakerState } from './events.js';
import type { Guard } from './guard.js';
import { guardsInspector } from './inspector.js';
import { keysOf, looksLikePolicyKey } from './policy/keys.js';
import { refusing } from './refusing.js';
import type { PolicyState } from './state/policy-state.js';

/** Reads and resets an app's circuit breakers. A breaker is found by its `name`, its guard's name, or `Class.method`. */
export interface CircuitBreakers {
  state(name: string): BreakerState;
  /** @returns a function that removes the listener. */
  onChange(name: string, listener: (state: BreakerState) => unknown): () => void;
  /** Closes the breaker and empties its window. */
  reset(name: string): void;
  resetAll(): void;
}

/** The token for that service, which `faultTolerance()` provides. An unknown name throws `TENON_FT_UNKNOWN_BREAKER`. */
export const CircuitBreakers: Token<CircuitBreakers> = token<CircuitBreakers>('CircuitBreakers');

/** What `faultTolerance()` connects to the app, besides the policies on objects that the app makes. */
export interface FaultToleranceOptions {
  /** Named guards. While the app runs, they take its keys, meter and logger, and `ApplyGuard` finds them by name. */
  guards?: readonly Guard<unknown>[];
}

/**
 * The module that adds `CircuitBreakers`, named guards, a page in the console, and warnings for keys that match no
 * policy. Policies take the app's config and report metrics with or without it.
 *
 * @example
 * const app = createApp({ modules: [faultTolerance({ guards: [createGuard({ name: 'db', timeout: '5s' })] })] });
 */
export function faultTolerance(options: FaultToleranceOptions = {}): Module {
  return {
    name: 'fault-tolerance',
    declare(setup) {
      requireKnownOptions(options, ['guards'], refusing('faultTolerance'));
      const { guards = [] } = options;
      const { app } = setup;
      setup.provide(CircuitBreakers, () => maintain(app));
      setup.add(ListedGuards, () => guards);
      setup.onStart('plan', () => {
        const engines = app.get(AppEngines);
        const warn = strayKeyWarner(app, () => engines.own);
        // Not before the app runs, since services may still bind policies.
        setup.onStop(app.events.on('app.state', warn));
        setup.onStop(app.get(Settings).onChange(warn));
        engines.problemsOfGuards.throwIfAny();
      });
      setup.add(Inspectors, () => [guardsInspector(app)]);
    },
  };
}

function maintain(app: App): CircuitBreakers {
  const engines = app.get(AppEngines);
  const nameOf = ({ ownsState, state, target }: Engine): string =>
    (ownsState && state.nameOf('CircuitBreaker')) || target.name;

  function find(name: string): PolicyState {
    const guarded = engines.all.filter(({ state }) => state.circuit);
    const engine = guarded.find((it) => nameOf(it) === name) ?? guarded.find(({ target }) => target.name === name);
    if (engine) return engine.state;
    const names = guarded.map(nameOf).join(', ') || 'none';
    throw new TenonError('TENON_FT_UNKNOWN_BREAKER', `No circuit breaker is named "${name}". The app has: ${names}.`);
  }

  return {
    state: (name) => find(name).circuit?.state ?? 'CLOSED',
    onChange(name, listener) {
      const { events, target } = find(name);
      return events.on('ft.breaker', (event) => event.method === target.name && listener(event.state));
    },
    reset: (name) => find(name).resetBreaker(),
    resetAll() {
      for (const { ownsState, state } of engines.all) if (ownsState) state.resetBreaker();
    },
  };
}

/** Warns once of each key that looks like a policy's, but that no policy reads. */
function strayKeyWarner(app: App, engines: () => readonly Engine[]): () => void {
  let warned = new Set<string>();
  return () => {
    if (app.state !== 'running') return;
    const settings = app.get(Settings);
    const read = new Set(engines().flatMap(({ target }) => keysOf(target)));
    const suspects = [...settings.keys()].filter((key) => looksLikePolicyKey(key) && !read.has(key));
    // An environment variable is listed with dots for its underscores, though it also sets keys with dashes or quotes.
    const inUse = new Set(suspects.length > 0 ? [...read].filter((key) => isSet(settings, key)).map(dotted) : []);
    const strays = suspects.filter((key) => !inUse.has(key));
    const message =
      'A key matches no fault tolerance policy. Check its spelling and level, adopt objects before the start, and set keepNames in a bundler';
    for (const key of strays) if (!warned.has(key)) loggerOf(app, 'fault-tolerance').warn({ key }, message);
    warned = new Set(strays);
  };
}

const dotted = (key: string): string => key.replace(/[^a-z\d]/gi, '.').toLowerCase();

function isSet(settings: Settings, key: string): boolean {
  try {
    return settings.get(key) !== undefined;
  } catch {
    // An expression that cannot be expanded, which is reported where the key is read.
    return true;
  }
}
