import type { Class } from '@tenon/core';

/** What a job is given for one run. */
export interface JobRun {
  /** The job's name. */
  readonly name: string;
  /** The planned time, which is the same on all replicas. For a run that was started by hand, it is the present. */
  readonly scheduledAt: Date;
  /**
   * Aborts when the run has lost its lease, when a stop will wait no longer, and when a `Timeout` on the job gives up
   * this attempt. Pass it on, or the work keeps going.
   */
  readonly signal: AbortSignal;
}

/** When and where a job runs. Give it either `every` or `cron`. */
export interface JobOptions {
  /** Names the job in keys, logs and the shared state. For a method, the default is `Class.method`. */
  name?: string | undefined;
  /** An interval, in milliseconds or as text such as `5m`, or `off`. The times are its multiples, counted from 1970. */
  every?: number | string | undefined;
  /** A pattern of five fields, or six with the seconds first, or `off`. */
  cron?: string | undefined;
  /** The IANA zone in which `cron` is read, such as `Europe/Berlin`. The default is UTC. */
  timeZone?: string | undefined;
  /** Runs the job on every replica, as for refreshing something that each keeps in memory. */
  eachReplica?: boolean | undefined;
  /** Starts a run even while earlier ones are in progress. By default that planned time is skipped. */
  allowOverlap?: boolean | undefined;
}

/**
 * A job as a function. For retries, a timeout or a transaction, wrap `run` in `intercept` from `@tenon/core`. To give
 * it dependencies, declare it with `job`.
 */
export interface JobDefinition extends JobOptions {
  /**
   * Identifies the job in config keys, logs and the shared state. It must be unique, and at most 200 characters long.
   */
  name: string;
  /** Does the work. The run lasts until its promise settles. */
  run(run: JobRun): unknown;
}

/** A job, or a class or an instance that has `@Scheduled` methods. */
export type JobSource = JobDefinition | Class | InstanceWithJobs;

/** Any instance, but no object literal with a schedule: that is a job with a mistake. */
type InstanceWithJobs = object & {
  /** The class that has the `@Scheduled` methods. */
  constructor: unknown;
  /** An instance has its intervals in its decorators. */
  every?: never;
  /** An instance has its cron patterns in its decorators. */
  cron?: never;
};

/** A run is `aborted` if its signal had aborted by the time that it ended, however it ended. */
export type RunOutcome = 'succeeded' | 'failed' | 'aborted';

/**
 * Why a planned time did not run.
 * - `overlap`: an earlier run was still in progress.
 * - `state-unavailable`: the shared state did not answer, or held something unreadable.
 * - `missed`: no replica took this time, nor perhaps those that followed it.
 * - `clock`: the job has already run for a time that is well ahead of this replica's clock.
 * - `stopped`: the scheduler was closed before the run could start.
 */
export type SkipReason = 'overlap' | 'state-unavailable' | 'missed' | 'clock' | 'stopped';

/** A run or a skip on this replica. Times are in milliseconds since 1970. */
export interface RunRecord {
  readonly scheduledAt: number;
  readonly outcome: RunOutcome | 'running' | 'skipped';
  /** Whether it was started by hand. */
  readonly isManual: boolean;
  /** Only a skip has it. */
  readonly reason?: SkipReason;
  /** The run's id in log lines. */
  readonly requestId?: string;
  /** Only a run whose trace is recorded has it. */
  readonly traceId?: string;
  readonly durationMs?: number;
  /** The code of the error that ended it, or else the error's name. The message is in the log. */
  readonly error?: string;
}

/** A job as this replica sees it. */
export interface JobStatus {
  readonly name: string;
  /** The schedule in force, such as `every 5m`, `0 3 * * * in UTC` or `off`. */
  readonly schedule: string;
  readonly eachReplica: boolean;
  readonly allowOverlap: boolean;
  /** The next planned time, in milliseconds since 1970. A job that is off has none. */
  readonly nextAt: number | undefined;
  /** How many runs are in progress here. */
  readonly running: number;
  /** The 20 latest runs and skips, the newest first. */
  readonly recent: readonly RunRecord[];
}

declare module '@tenon/core' {
  interface AppEvents {
    /** A run has ended. It is emitted in the run's context. */
    'scheduler.ran': { job: string; scheduledAt: number; outcome: RunOutcome; durationMs: number; error?: unknown };
    'scheduler.skipped': { job: string; scheduledAt: number; reason: SkipReason; error?: unknown };
  }
}
