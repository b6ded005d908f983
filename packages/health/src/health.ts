import { Problems, type Token, token } from '@tenon/core';
import { construct, nameOf } from '@tenon/core/support';
import type { HealthChange } from './changes.js';
import { registrationOfClass } from './decorators.js';
import { createHandler, type HealthHandler } from './handler.js';
import { type HealthOptions, type ResolvedOptions, resolveOptions } from './options.js';
import { type CheckOptions, type CheckSource, idOf, registrationOf, registrationOfDefinition } from './registration.js';
import { Registry } from './registry.js';
import { Reporter, requireSelection } from './reporter.js';
import type { CheckKind, HealthReport, Selection } from './result.js';

/** Adds a check at any time. It replaces one of the same id in the kinds and groups that it joins. */
interface AddCheck {
  (id: string, check: CheckSource, options?: CheckOptions): Health;
  /** The id is the name of the function, or of the object's class. */
  (check: CheckSource, options?: CheckOptions): Health;
}

/** A set of health checks, to which you can add at any time, and the handler that serves their reports. */
export interface Health {
  /** Adds a check of whether the process should be left running. It is served at `/health/live`. */
  readonly liveness: AddCheck;
  /** Adds a check of whether the service should get requests. It is served at `/health/ready`. */
  readonly readiness: AddCheck;
  /** Adds a check of whether the service has finished starting. It is served at `/health/started`. */
  readonly startup: AddCheck;
  /** Adds a check that counts toward `/health` and `/health/well`, but toward none of the three probes. */
  readonly wellness: AddCheck;
  /** Adds a check to just the `kinds` and `groups` of its options. */
  readonly add: AddCheck;
  /**
   * Takes a check out of one kind or group, or else out of all.
   * @throws {TenonError} `TENON_HEALTH_UNKNOWN_CHECK` if it is not there.
   */
  remove(id: string, from?: Selection): Health;
  /** Runs the checks of a kind or group, or of all kinds. A failing check makes the report `DOWN`, and never rejects. */
  report(selection?: Selection): Promise<HealthReport>;
  /**
   * Calls the listener when a report finds a different status than the previous one. Checks run only for a report, so
   * nothing is noticed between reports.
   *
   * @returns a function that removes the listener.
   */
  onChange(listener: (change: HealthChange) => unknown): () => void;
  /** Serves `/health` and the paths below it, and passes other requests to `next`. */
  readonly handler: HealthHandler;
}

/** The token for the checks of an app that has the `health()` module. */
export const Health: Token<Health> = token('Health');

/**
 * Creates a set of health checks that needs no app. Its `handler` works in Express, Fastify and `node:http`.
 *
 * @example
 * const checks = createHealth().readiness('db', () => pool.query('select 1'));
 * expressApp.use(checks.handler);
 */
export function createHealth(given: HealthOptions = {}): Health {
  const options = resolveOptions(given);
  const registry = new Registry(options);
  const problems = new Problems();
  for (const check of new Set(options.checks)) {
    problems.attempt(typeof check === 'function' ? nameOf(check) : 'checks', () => {
      if (typeof check !== 'function') return registry.add(registrationOfDefinition(check));
      const instance = construct(check, 'createHealth()');
      registry.add(registrationOfClass(check, () => instance));
    });
  }
  problems.throwIfAny();
  return assemble(registry, options, new Reporter(registry, options, () => undefined));
}

export function assemble(registry: Registry, options: ResolvedOptions, reporter: Reporter): Health {
  const adder =
    (...kinds: CheckKind[]): AddCheck =>
    (...args: unknown[]) => {
      const named = typeof args[0] === 'string' ? args : [idOf(args[0] as CheckSource), ...args];
      const registration = registrationOf(...(named as Parameters<typeof registrationOf>));
      registry.set({ ...registration, kinds: [...new Set([...kinds, ...registration.kinds])] });
      return checks;
    };
  const checks: Health = {
    liveness: adder('liveness'),
    readiness: adder('readiness'),
    startup: adder('startup'),
    wellness: adder('wellness'),
    add: adder(),
    remove(id, from) {
      requireSelection(from);
      registry.remove(id, from);
      return checks;
    },
    report: (selection) => reporter.report(selection),
    onChange: (listener) => reporter.changes.on(listener),
    handler: createHandler(reporter, options),
  };
  return checks;
}
