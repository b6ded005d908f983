import {
  type App,
  type Class,
  Components,
  DecoratorReaders,
  HealthChecks,
  Inspectors,
  Instantiator,
  ManagementRoutes,
  type Module,
  Problems,
  Resources,
  SpanFactory,
  token,
} from '@tenon/core';
import { loggerOf, nameOf } from '@tenon/core/support';
import { type CheckClass, isMarked, registrationOfClass } from './decorators.js';
import { HEALTH_PATH } from './handler.js';
import { assemble, Health } from './health.js';
import { healthInspector } from './inspector.js';
import type { HealthOptions } from './options.js';
import { type Registration, registrationOfDefinition } from './registration.js';
import { Registry } from './registry.js';
import { type Preempt, Reporter } from './reporter.js';
import type { Check, HealthStatus, Selection } from './result.js';
import { type HealthSettings, isEnabled, readSettings } from './settings.js';

/**
 * The module that serves the app's checks, and those that its other modules add, at `/health`. Readiness is `DOWN`
 * while the app starts and as soon as it begins to stop.
 *
 * @example
 * createApp({ modules: [rest({ resources }), health({ checks: [QueueCheck] })] });
 */
export function health(options: HealthOptions = {}): Module {
  return {
    name: 'health',
    declare({ app, provide, add, onStart }) {
      const problems = new Problems();
      // Another module may ask for `Health` before this one has planned.
      const Planned = token('PlannedHealth', {
        create() {
          const settings = readSettings(app, options, problems);
          const registry = new Registry(settings.options, (id) => isEnabled(app, id));
          const preempt: Preempt = (kind) => lifecycleStatus(app, settings, hasRun, kind);
          const reporter = new Reporter(registry, settings.options, preempt, app.get(SpanFactory));
          return { settings, registry, reporter };
        },
      });
      const listed = () => (Array.isArray(options.checks) ? options.checks : []);
      let hasRun = false;
      app.events.on('app.state', ({ state }) => {
        hasRun ||= state === 'running';
      });

      provide(Health, () => {
        const { settings, registry, reporter } = app.get(Planned);
        const checks = assemble(registry, settings.options, reporter);
        checks.onChange((change) => app.events.emit('health.changed', change));
        return checks;
      });
      add(ManagementRoutes, () => [{ path: HEALTH_PATH, handler: app.get(Health).handler }]);
      add(DecoratorReaders, () => [{ module: 'health', classes: [...listed(), ...markedResourcesOf(app)] }]);
      add(Inspectors, () => [healthInspector(app, app.get(Planned))]);

      onStart('plan', () => {
        const { settings, registry } = app.get(Planned);
        const contributed = settings.contributed ? app.all(HealthChecks) : [];
        const checks = new Set([...listed(), ...app.all(Components).filter(isMarked), ...contributed]);
        for (const check of checks) {
          if (typeof check === 'function')
            problems.attempt(nameOf(check), () => registry.add(registrationOfInstance(app, check)));
          else problems.attempt('health()', () => registry.add(registrationOfDefinition(check)));
        }
        for (const type of markedResourcesOf(app)) if (!checks.has(type)) addResource(app, registry, type);
        problems.throwIfAny();
      });
    },
  };
}

function markedResourcesOf(app: App): Set<CheckClass> {
  const handlers = app.all(Resources).map((resource) => resource.handlers);
  return new Set(handlers.filter((one): one is CheckClass => typeof one === 'function' && isMarked(one as Class)));
}

/** A fault is only warned of, since an app has always started with such a class. */
function addResource(app: App, registry: Registry, type: CheckClass): void {
  try {
    const registration = registrationOfInstance(app, type);
    const check: Check = (input) => {
      const run = () => (registration.source as Check)(input);
      // A resource may be request-scoped, and a check runs outside any request.
      return (app.get(Instantiator).requestScope?.()?.(run) ?? run()) as ReturnType<Check>;
    };
    registry.add({ ...registration, source: check });
  } catch (err) {
    loggerOf(app, 'health').warn({ err, type: nameOf(type) }, 'The health decorator of a resource class has no effect');
  }
}

function registrationOfInstance(app: App, type: CheckClass): Registration {
  let instance: () => InstanceType<CheckClass>;
  const registration = registrationOfClass(type, () => instance());
  // A check that is switched off never runs, and what it depends on may be absent.
  if (isEnabled(app, registration.id)) instance = app.get(Instantiator).require(type, 'health()');
  return registration;
}

/** Checks run only while the app does: before and after, what they look at may not be open. */
function lifecycleStatus(
  app: App,
  { whileStarting }: HealthSettings,
  hasRun: boolean,
  selection: Selection | undefined,
): HealthStatus | undefined {
  if (app.state === 'running') return undefined;
  const isStarting = app.state === 'new' || app.state === 'starting';
  const ready = isStarting && whileStarting.readiness === 'UP';
  const started = isStarting ? whileStarting.startup === 'UP' : hasRun;
  const byKind = { liveness: true, readiness: ready, startup: started, wellness: ready && started };
  const isUp = typeof selection === 'string' ? byKind[selection] : ready && started;
  return isUp ? 'UP' : 'DOWN';
}
