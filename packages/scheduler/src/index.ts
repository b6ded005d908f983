export { Scheduled } from './decorator.js';
export { job } from './function-job.js';
export { scheduler } from './module.js';
export { createScheduler, Scheduler, type SchedulerModuleOptions, type SchedulerOptions } from './scheduler.js';
export type {
  JobDefinition,
  JobOptions,
  JobRun,
  JobSource,
  JobStatus,
  RunOutcome,
  RunRecord,
  SkipReason,
} from './types.js';
