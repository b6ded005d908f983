import {
  type App,
  Components,
  HealthChecks,
  Inspectors,
  Instantiator,
  ManagementRoutes,
  type Module,
  Problems,
  SpanFactory,
  token,
} from '@tenon/core';
import { nameOf } from '@tenon/core/support';
import { type CheckClass, isMarked, registrationOfClass } from './decorators.js';
import { HEALTH_PATH } from './handler.js';
import { assemble, Health } from './health.js';
import { healthInspector } from './inspector.js';
import type { HealthOptions } from './options.js';
import { registrationOfDefinition } from './registration.js';
import { Registry } from './registry.js';
import { type Preempt, Reporter } from './reporter.js';
import type { HealthStatus, Selection } from './result.js';
import { type HealthSettings, isEnabled, readSettings } from './settings.js';

/** Serves the app's checks, and those of its other modules, at `/health`. */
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
      add(Inspectors, () => [healthInspector(app, app.get(Planned))]);

      onStart('plan', () => {
        const { settings, registry } = app.get(Planned);
        const listed = Array.isArray(options.checks) ? options.checks : [];
        const contributed = settings.contributed ? app.all(HealthChecks) : [];
        for (const check of new Set([...listed, ...app.all(Components).filter(isMarked), ...contributed])) {
          if (typeof check === 'function') problems.attempt(nameOf(check), () => addClass(app, registry, check));
          else problems.attempt('health()', () => registry.add(registrationOfDefinition(check)));
        }
        problems.throwIfAny();
      });
    },
  };
}

function addClass(app: App, registry: Registry, type: CheckClass): void {
  let instance: () => InstanceType<CheckClass>;
  const registration = registrationOfClass(type, () => instance());
  // A check that is switched off never runs, and what it depends on may be absent.
  if (isEnabled(app, registration.id)) instance = app.get(Instantiator).require(type, 'health()');
  registry.add(registration);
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
