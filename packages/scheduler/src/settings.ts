import { type Problems, parse, type Settings } from '@tenon/core';
import { LONGEST_TIMER_MS, millisecondsOf, settingsTable, variableOf } from '@tenon/core/support';
import type { DeclaredJob } from './declared.js';
import { badOption, listOf } from './errors.js';
import {
  cronSchedule,
  intervalSchedule,
  OFF,
  parseInterval,
  parsePattern,
  parseTimeZone,
  type Schedule,
} from './schedule.js';

export const SCHEDULER = settingsTable('scheduler.', {
  enabled: {
    type: parse.boolean,
    default: true,
    about: 'With `false`, this replica runs no job on its schedule. A job can still be started by hand.',
  },
  lease: {
    type: durationFrom(100),
    default: '15s',
    about:
      'How long a job stays blocked after a replica has died in the middle of a run. A run is aborted if it cannot renew its lease for four fifths of this time.',
  },
  shutdownTimeout: {
    type: durationFrom(0),
    default: '10s',
    about: 'How long a stopping scheduler waits for running jobs before it aborts their signals.',
  },
});

export const JOB = settingsTable('scheduler.jobs.<name>.', {
  every: {
    type: parseInterval,
    option: parseInterval,
    about: "An interval that replaces the schedule in the job's code. `off` switches the job off.",
  },
  cron: {
    type: parsePattern,
    option: parsePattern,
    about: "A cron pattern that replaces the schedule in the job's code. `off` switches the job off.",
  },
  timeZone: {
    type: parseTimeZone,
    option: parseTimeZone,
    default: 'UTC',
    about: "The IANA time zone in which the job's cron pattern is read, such as `Europe/Berlin`.",
  },
});

const JOB_KEYS = 'scheduler.jobs.';

function durationFrom(least: number): (text: string) => number {
  return (text) => {
    const ms = Math.ceil(millisecondsOf(text));
    if (ms >= least && ms <= LONGEST_TIMER_MS) return ms;
    throw badOption(`The value must be a duration from ${least}ms to 24 days, such as 30s.`);
  };
}

/** The schedule that keys and code give a job, or `undefined` if it is off. It counts only if no problem is noted. */
export function scheduleOf(job: DeclaredJob, settings: Settings | undefined, problems: Problems): Schedule | undefined {
  const { name, options } = job;
  const names = { name };
  const inCode = JOB.read({ options, problems, optionName: () => name });
  const inKeys = JOB.overrides({ settings, problems, names });
  const { every, cron } = inKeys.every === undefined && inKeys.cron === undefined ? inCode : inKeys;
  if (every === OFF || cron === OFF) return undefined;
  if (inKeys.every !== undefined && inKeys.cron !== undefined) {
    const [[everyKey], [cronKey]] = [JOB.keysOf('every', { names }), JOB.keysOf('cron', { names })];
    problems.addError(everyKey, badOption(`"${cronKey}" is set too. Remove one, or give it an empty value.`));
  }
  if (every !== undefined) return intervalSchedule(every);
  return cron ? problems.attempt(name, () => cronSchedule(cron, inKeys.timeZone ?? inCode.timeZone)) : undefined;
}

/** Notes each key under `scheduler.jobs.` that no job reads. */
export function checkJobKeys(jobs: readonly string[], settings: Settings, problems: Problems): void {
  const known = jobs.flatMap((name) => JOB.options.flatMap((row) => JOB.keysOf(row, { names: { name } })));
  const isSet = (key: string): boolean => problems.attempt(key, () => settings.get(key)) !== undefined;
  for (const key of settings.keys()) {
    if (!key.startsWith(JOB_KEYS) || !isSet(key)) continue;
    // A key that only an environment variable sets is listed in lower case, and with dots for its hyphens.
    if (known.some((other) => variableOf(other) === variableOf(key) && isSet(other))) continue;
    const isOfJob = jobs.some((name) => key.slice(0, key.lastIndexOf('.')) === JOB_KEYS + name);
    const message = isOfJob
      ? 'A job has no such key. Its keys end in every, cron and time-zone.'
      : `This key belongs to no job. ${listOf(jobs)}`;
    problems.add({ code: 'TENON_SCHEDULER_UNKNOWN_JOB', where: key, message });
  }
}

/** Keys that look meant for the job and do nothing, each with the reason. They may have another use, so they are no error. */
export function idleKeysOf({ name, options }: DeclaredJob, settings: Settings): [key: string, why: string][] {
  const listed = new Set([...settings.keys()].map(variableOf));
  const keyOf = (row: (typeof JOB.options)[number]): string => JOB.keysOf(row, { names: { name } })[0];
  const idle = JOB.options
    .map((row): [string, string] => [keyOf(row).replace(JOB_KEYS, SCHEDULER.prefix), `Write "${keyOf(row)}".`])
    .filter(([key]) => listed.has(variableOf(key)));
  const hasPattern = options.cron !== undefined || settings.get(keyOf('cron')) !== undefined;
  if (!hasPattern && settings.get(keyOf('timeZone'))) idle.push([keyOf('timeZone'), 'The job has no "cron".']);
  return idle;
}
