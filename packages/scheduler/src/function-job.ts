import type { Dependencies, DependencyValues } from '@tenon/core/support';
import type { JobDefinition, JobOptions, JobRun } from './types.js';

/**
 * Declares a job as a function with dependencies, for `scheduler({ jobs })`. The start checks the dependencies as it
 * does those of a bean. Only an app can supply them, so `createScheduler` refuses such a job.
 *
 * @param run does the work, and gets the value of each dependency in its second argument. It comes after the options so
 * that the compiler knows those types, even inside `intercept`.
 * @example
 * const sweep = job({ name: 'sweep', cron: '@daily', inject: { db: Db } }, ({ scheduledAt }, { db }) =>
 *   db.deleteFrom('session').where('expires', '<', scheduledAt).execute(),
 * );
 */
export function job<D extends Dependencies = Record<never, never>, Result = unknown>(
  options: JobOptions & {
    /** Identifies the job in config keys, logs and the shared state. */
    name: string;
    /** The dependencies by name: tokens, beans, or anything else that `@Inject` takes. */
    inject?: D | undefined;
  },
  // With `unknown` here, an interceptor that needs a promise would refuse a function whose parameters are inferred.
  run: (run: JobRun, dependencies: DependencyValues<NoInfer<D>>) => Result,
): JobDefinition {
  return { ...options, run: run as JobDefinition['run'] };
}
