import type { AnyFunction, Class, Problems } from '@tenon/core';
import { type Dependencies, nameOf, originalOf, requireKnownHooks } from '@tenon/core/support';
import { ScheduledMarks } from './decorator.js';
import { badOption } from './errors.js';
import type { JobDefinition, JobOptions, JobRun } from './types.js';

const OPTIONS = ['name', 'every', 'cron', 'timeZone', 'eachReplica', 'allowOverlap'];
const MAX_NAME_LENGTH = 200;

/** A job as the code has it, whether as a method or as a function. */
export interface DeclaredJob {
  readonly name: string;
  readonly options: JobOptions;
  readonly eachReplica: boolean;
  readonly allowOverlap: boolean;
  call(run: JobRun): unknown;
}

/** What differs between an app and a scheduler on its own. */
export interface Binder {
  instanceOf(type: Class): () => object;
  bind(name: string, run: JobDefinition['run']): JobDefinition['run'];
  dependenciesOf(inject: Dependencies, owner: string): () => object;
  inScope(work: () => unknown): unknown;
}

export const hasJobs = (type: Class): boolean => ScheduledMarks.onMethods(type).length > 0;

/** The jobs in `sources`. One with a fault is still given if it has a name, so that its keys are checked too. */
export function declaredJobsOf(sources: readonly unknown[], binder: Binder, problems: Problems): DeclaredJob[] {
  const jobs = new Map<string, DeclaredJob>();

  function add(where: string, options: JobOptions, known: string[], code: unknown, call: DeclaredJob['call']): void {
    const { name } = options;
    const note = (message: string): void => problems.addError(where, badOption(message));
    problems.attempt(where, () => requireKnownHooks(options, known, badOption));
    for (const fault of faultsOf(options, code)) note(fault);
    const { eachReplica = false, allowOverlap = false } = options;
    if (!isName(name)) note(`A job needs a name, of at most ${MAX_NAME_LENGTH} characters.`);
    else if (jobs.has(name)) note(`Two jobs are named "${name}". Give each a name of its own.`);
    else jobs.set(name, { name, options, eachReplica, allowOverlap, call: (run) => binder.inScope(() => call(run)) });
  }

  function addMethods(type: Class, instance: () => object): void {
    for (const { name: method, value, original } of ScheduledMarks.onMethods(type)) {
      const where = `${nameOf(type)}.${method}`;
      if (!isObject(value)) {
        problems.addError(where, badOption("@Scheduled takes options, such as { every: '5m' }."));
        continue;
      }
      add(where, { ...value, name: value.name ?? where }, OPTIONS, original, (run) => {
        const target = instance();
        return Reflect.get(target, method).call(target, run);
      });
    }
  }

  function addFunction(where: string, definition: JobDefinition & { inject?: Dependencies }): void {
    const { name, run, inject } = definition;
    const bound = typeof run === 'function' ? problems.attempt(where, () => binder.bind(name, run)) : undefined;
    const values =
      inject === undefined
        ? undefined
        : problems.attempt(where, () => binder.dependenciesOf(inject, `the job ${where}`));
    const call = (given: JobRun): unknown =>
      bound && Reflect.apply(bound, definition, values ? [given, values()] : [given]);
    add(where, definition, [...OPTIONS, 'inject', 'run'], run, call);
  }

  for (const [index, source] of [...new Set(sources)].entries()) {
    const type = (isObject(source) ? source.constructor : source) as Class;
    if (typeof type === 'function' && type.prototype && hasJobs(type)) {
      const instance = isObject(source) ? () => source : problems.attempt(nameOf(type), () => binder.instanceOf(type));
      // Without an instance the start fails, but its jobs are still checked.
      addMethods(type, instance ?? Object);
    } else if (isObject(source)) {
      const definition = source as JobDefinition;
      addFunction(isName(definition.name) ? definition.name : `jobs[${index}]`, definition);
    } else {
      const shape = 'A job is an object with a name, a schedule and run(), or a class with @Scheduled methods.';
      problems.addError(`jobs[${index}]`, badOption(shape));
    }
  }
  return [...jobs.values()];
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const isName = (name: unknown): name is string =>
  typeof name === 'string' && name.trim() !== '' && name.length <= MAX_NAME_LENGTH;

function* faultsOf(options: JobOptions, code: unknown): Generator<string> {
  const { every, cron, timeZone } = options;
  if ((every === undefined) === (cron === undefined)) {
    yield 'A job needs either "every" or "cron". To leave its schedule to config, write every: "off".';
  } else if (timeZone !== undefined && cron === undefined) {
    yield '"timeZone" has no effect on "every". For a time of day, use "cron".';
  }
  for (const flag of ['eachReplica', 'allowOverlap'] as const) {
    if (options[flag] !== undefined && typeof options[flag] !== 'boolean') yield `"${flag}" must be true or false.`;
  }
  if (typeof code !== 'function') yield 'A job needs a function as "run".';
  else if (/Generator/.test(Reflect.get(originalOf(code as AnyFunction), Symbol.toStringTag))) {
    yield 'A job cannot be a generator, since nothing would read it.';
  }
}
