import { detached, type Logger, type SharedState, type Token, token, type WithAsyncDispose } from '@tenon/core';
import { adaptLogger, construct, planDependencies, requireKnownOptions, withAsyncDispose } from '@tenon/core/support';
import { Engine } from './engine.js';
import { badOption } from './errors.js';
import { SCHEDULER } from './settings.js';
import type { JobSource, JobStatus } from './types.js';

/** Lists the jobs, and runs one on demand, as a test or an administrative endpoint would. */
export interface Scheduler {
  /** Each job's schedule and next time, and its latest runs on this replica. */
  jobs(): JobStatus[];
  /**
   * Runs a job now, even one that is off, and resolves once the run is over. It takes the job's lease, and uses up no
   * planned time.
   * @throws what the job throws, or `TENON_SCHEDULER_BUSY` if a run is in progress on any replica.
   */
  run(name: string): Promise<void>;
}

/** The app's scheduler, to inject or to ask the app for. */
export const Scheduler: Token<Scheduler> = token('Scheduler');

/** What `scheduler()` takes. The keys `scheduler.*` override these options. */
export interface SchedulerModuleOptions {
  /** Jobs, and classes or instances with `@Scheduled` methods. The beans of `injection()` need no listing. */
  jobs?: readonly JobSource[] | undefined;
  /** With `false`, every job is off. */
  enabled?: boolean | undefined;
  /** How long a job waits for a replica that died during a run. The default is 15 seconds. */
  lease?: number | string | undefined;
  /** How long a stop waits for runs before it aborts them. The default is 10 seconds. */
  shutdownTimeout?: number | string | undefined;
}

/** What `createScheduler` takes: the options of the module, and what an app would otherwise provide. */
export interface SchedulerOptions extends SchedulerModuleOptions {
  /**
   * The `sharedState` of `createRedis()` or of a data source, through which the replicas agree on who runs a job.
   * Without it, every process runs every job.
   */
  sharedState?: SharedState | undefined;
  /** By default, warnings and errors go to standard error. */
  logger?: Logger | undefined;
}

export function requireOptions(options: SchedulerModuleOptions, ...further: string[]): void {
  requireKnownOptions(options, ['jobs', ...SCHEDULER.options, ...further], badOption);
  if (!Array.isArray(options.jobs ?? [])) throw badOption('"jobs" must be a list.');
}

export function schedulerOf(engine: Engine): Scheduler {
  return {
    jobs: () => engine.statuses(),
    async run(name) {
      const { outcome, error } = await (await engine.startNow(name)).ended;
      if (outcome !== 'succeeded') throw error;
    },
  };
}

/**
 * Runs jobs without an app. It starts at once, and keeps the process alive until `close()`, which waits for the runs
 * in progress.
 *
 * @throws {StartupError} with every mistake in the jobs.
 * @example
 * const jobs = createScheduler({ jobs: [{ name: 'sweep', every: '5m', run: ({ signal }) => sweep(signal) }] });
 * await jobs.close();
 */
export function createScheduler(
  options: SchedulerOptions = {},
): WithAsyncDispose<Scheduler & { close(): Promise<void> }> {
  requireOptions(options, 'sharedState', 'logger');
  const { jobs = [], sharedState, logger } = options;
  if (sharedState !== undefined && typeof sharedState?.swap !== 'function') {
    throw badOption('"sharedState" must be a SharedState, such as the one that createRedis() has as .sharedState.');
  }
  const engine = new Engine(options, {
    logger: adaptLogger(logger),
    sharedState: () => sharedState,
    instanceOf(type) {
      const instance = construct(type, 'createScheduler()');
      return () => instance;
    },
    bind: (_name, run) => run,
    dependenciesOf: planDependencies,
    inScope: (work) => work(),
  });
  engine.plan(jobs);
  detached(() => engine.start());
  return withAsyncDispose({ ...schedulerOf(engine), close: () => engine.stop() });
}
