import { type Class, type Marker, marker } from '@tenon/core';
import { acceptingDraft, nameOf } from '@tenon/core/support';
import { isName, refuseCheck, refuseDecorator } from './errors.js';
import { type CheckOptions, type Registration, registrationOf } from './registration.js';
import type { Check, CheckKind } from './result.js';

export type CheckClass = Class<{ check: Check }>;
type CheckDecorator = (type: CheckClass, context?: ClassDecoratorContext) => void;
type Mark = CheckOptions & {
  /** The check's name in reports. The default is the class's name. */
  readonly name?: string | undefined;
};

/** The name in reports, which defaults to the class's, or that and more. */
type MarkOptions = string | Omit<Mark, 'kinds'>;

const WRITTEN = {
  liveness: '@Liveness',
  readiness: '@Readiness',
  startup: '@Startup',
  wellness: '@Wellness',
  none: '@HealthGroup',
};
const Marks: Marker<Mark> = marker<Mark>(({ kinds = [] }) => `${WRITTEN[kinds[0] ?? 'none']} health check`, 'health');

function markWith(mark: Mark): CheckDecorator {
  return acceptingDraft((type, context) => {
    if (typeof type !== 'function' || (context && context.kind !== 'class')) {
      refuseDecorator('A health decorator goes on a class that has a check() method.');
    }
    Marks.mark(mark)(type, context);
  });
}

function markAs(kind: CheckKind, given: MarkOptions = {}): CheckDecorator {
  const mark: Mark = typeof given === 'object' ? { ...given } : { name: given };
  if (mark.name !== undefined && !isName(mark.name)) {
    refuseDecorator(`Call the ${kind} decorator with no argument, or with a name that is not blank.`);
  }
  return markWith({ ...mark, kinds: [kind, ...(mark.kinds ?? [])] });
}

/**
 * Makes a class's `check()` method a liveness check, served at `/health/live`. Kubernetes restarts a container that
 * fails this probe, so check only what a restart would cure.
 *
 * @example
 * \@Liveness()
 * class WorkerCheck {
 *   check() {
 *     return worker.isRunning;
 *   }
 * }
 */
export function Liveness(options?: MarkOptions): CheckDecorator {
  return markAs('liveness', options);
}

/**
 * Makes a class's `check()` method a readiness check, served at `/health/ready`. List the class under `checks`, unless
 * it is already a bean or a resource of the app.
 *
 * @example
 * \@Readiness({ name: 'queue', cacheFor: '10s' })
 * class QueueCheck {
 *   check() {
 *     return { status: 'UP', data: { waiting: 3 } };
 *   }
 * }
 */
export function Readiness(options?: MarkOptions): CheckDecorator {
  return markAs('readiness', options);
}

/** Makes a class's `check()` method a startup check, served at `/health/started`. */
export function Startup(options?: MarkOptions): CheckDecorator {
  return markAs('startup', options);
}

/** Makes a class's `check()` method count toward `/health` and `/health/well`, but toward none of the three probes. */
export function Wellness(options?: MarkOptions): CheckDecorator {
  return markAs('wellness', options);
}

/**
 * Puts a class's `check()` method in groups, each served at `/health/group/<name>`. The class needs no other decorator.
 */
export function HealthGroup(...groups: [string, ...string[]]): CheckDecorator {
  if (groups.length === 0 || !groups.every(isName)) refuseDecorator("Name the groups: HealthGroup('storage').");
  return markWith({ groups });
}

export function isMarked(type: Class): boolean {
  return Marks.on(type).length > 0;
}

/** `instance` is not called before the check first runs. */
export function registrationOfClass(type: Class, instance: () => { check: Check }): Registration {
  const marks = Marks.on(type);
  if (marks.length === 0) refuseCheck('It has no kind. Mark it @Liveness(), @Readiness() or @Startup().');
  if (typeof type.prototype.check !== 'function') refuseCheck('It is marked as a check. Give it a check() method.');
  for (const option of ['name', 'timeout', 'cacheFor'] as const) {
    const values = new Set(marks.flatMap((mark) => mark[option] ?? []));
    if (values.size > 1) refuseCheck(`Its decorators differ in "${option}". Keep one.`);
  }
  const { name = nameOf(type), ...options }: Mark = Object.assign({}, ...marks);
  const id = nameOf(type) || name;
  const kinds = marks.flatMap((mark) => mark.kinds ?? []);
  const groups = marks.flatMap((mark) => mark.groups ?? []);
  return { ...registrationOf(id, (input) => instance().check(input), { ...options, kinds, groups }), name };
}
