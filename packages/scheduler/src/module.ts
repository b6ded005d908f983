import {
  ActiveConsole,
  type App,
  Components,
  DecoratorReaders,
  detached,
  type HealthCheck,
  HealthChecks,
  type Inspector,
  Inspectors,
  Instantiator,
  interceptAs,
  Meter,
  type Module,
  Settings,
  SpanFactory,
  token,
} from '@tenon/core';
import { loggerOf, planDependencies, sharedStateFor } from '@tenon/core/support';
import { hasJobs } from './declared.js';
import { Engine, type Surroundings } from './engine.js';
import { requireOptions, Scheduler, type SchedulerModuleOptions, schedulerOf } from './scheduler.js';

/**
 * Runs the app's jobs: those in `jobs`, and the `@Scheduled` methods of its beans. Replicas agree through the app's
 * shared state, so that each planned time runs on at most one.
 *
 * @example
 * scheduler({ jobs: [{ name: 'sweep', every: '5m', run: ({ scheduledAt, signal }) => sweep(scheduledAt, signal) }] });
 */
export function scheduler(options: SchedulerModuleOptions = {}): Module {
  requireOptions(options);
  const { jobs = [] } = options;
  return {
    name: 'scheduler',
    declare({ app, provide, add, onStart, onDrain }) {
      const AppEngine = token('SchedulerEngine', { create: () => new Engine(options, surroundingsIn(app)) });
      const engine = () => app.get(AppEngine);

      // Only now are all beans made, and all other modules ready for a job's calls.
      const startIfRunning = (): void => {
        if (app.state === 'running') detached(() => engine().start());
      };

      provide(Scheduler, () => {
        const plain = schedulerOf(engine());
        return {
          ...plain,
          run(name) {
            // The application's own listener may hear first that the app is running.
            startIfRunning();
            return plain.run(name);
          },
        };
      });
      add(DecoratorReaders, () => [{ module: 'scheduler', classes: jobs }]);
      add(HealthChecks, () => [wellnessOf(engine)]);
      add(Inspectors, () => [inspectorOf(app, engine)]);

      onStart('plan', () => {
        engine().plan([...jobs, ...app.all(Components).filter(hasJobs)]);
        onDrain(() => engine().stop());
      });
      app.events.on('app.state', startIfRunning);
    },
  };
}

function surroundingsIn(app: App): Surroundings {
  return {
    logger: loggerOf(app, 'scheduler'),
    settings: app.get(Settings),
    meter: app.get(Meter),
    spans: app.get(SpanFactory),
    events: app.events,
    sharedState: () => sharedStateFor(app, 'scheduler', 'Running each job only once'),
    instanceOf: (type) => app.get(Instantiator).require(type, 'scheduler()'),
    bind: (name, run) => interceptAs({ app, owner: name, method: 'run' }, run),
    dependenciesOf: (inject, owner) => planDependencies(inject, owner, app.get(Instantiator)),
    inScope(work) {
      const inRequestScope = app.get(Instantiator).requestScope?.();
      return inRequestScope ? inRequestScope(work) : work();
    },
  };
}

/** Neither a restart nor taking traffic away would help a job, so it is no check of liveness or readiness. */
function wellnessOf(engine: () => Engine): HealthCheck {
  return {
    name: 'scheduler',
    kinds: ['wellness'],
    check() {
      const data = engine().troubles();
      return { status: Object.keys(data).length > 0 ? 'DOWN' : 'UP', data };
    },
  };
}

function inspectorOf(app: App, engine: () => Engine): Inspector {
  return {
    name: 'jobs',
    inspect: () => ({ now: Date.now(), jobs: engine().statuses() }),
    actions: app.get(ActiveConsole) && {
      async run({ name }) {
        await engine().startNow(name);
        return { started: name };
      },
    },
  };
}
