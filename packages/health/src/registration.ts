import type { Class } from '@tenon/core';
import { nameOf, requireKnownOptions } from '@tenon/core/support';
import { badOption, isName, refuseCheck, requireTime, requireTimeout } from './errors.js';
import { type Check, type CheckKind, KINDS } from './result.js';

/** Where one check is reported, and how it is run. */
export interface CheckOptions {
  /** The kinds that the check belongs to, besides that of the method or decorator that adds it. */
  readonly kinds?: readonly CheckKind[] | undefined;
  /** The groups that the check belongs to. Each group is served at `/health/group/<name>`. */
  readonly groups?: readonly string[] | undefined;
  /** Replaces the report's timeout for this check. It is in milliseconds, or text such as `'2s'`. */
  readonly timeout?: number | string | undefined;
  /** How long a result is reused, whether `UP` or `DOWN`, in milliseconds or as `'10s'`. The default is 0. */
  readonly cacheFor?: number | string | undefined;
}

export interface CheckDefinition extends CheckOptions {
  /** The check's id, and its name in reports. */
  readonly name: string;
  /** Runs for each report that covers the check. */
  readonly check: Check;
}

/** A function, or an object with a `check` method. */
export type CheckSource = Check | { check: Check };

export interface Registration {
  /** What config keys, failures and `remove` call it: its class's name, or the name that it was added under. */
  readonly id: string;
  readonly name: string;
  readonly kinds: readonly CheckKind[];
  readonly groups: readonly string[];
  readonly timeout: number | undefined;
  readonly cacheFor: number | undefined;
  readonly source: CheckSource;
}

/** The id of a check that was given none. */
export function idOf(source: CheckSource): string {
  if (typeof source === 'function') return source.name;
  const type: Class | undefined = Object(source).constructor;
  return type && type !== Object ? nameOf(type) : '';
}

export function registrationOf(id: string, source: CheckSource, options: CheckOptions = {}): Registration {
  const { kinds = [], groups = [], timeout, cacheFor } = options;
  if (!isName(id)) refuseCheck('A check needs a name that is not blank.');
  if (typeof source !== 'function' && typeof source?.check !== 'function') {
    refuseCheck(`The check "${id}" must be a function: write () => ping(), not ping().`);
  }
  if (typeof source === 'function' && typeof source.prototype?.check === 'function') {
    refuseCheck(`The check "${id}" is a class. Pass an instance, or mark the class and list it under "checks".`);
  }
  if (!Array.isArray(kinds) || !kinds.every((kind) => KINDS.includes(kind))) {
    refuseCheck(`The kinds of the check "${id}" must be a list out of: ${KINDS.join(', ')}.`);
  }
  if (!Array.isArray(groups) || !groups.every(isName)) {
    refuseCheck(`The groups of the check "${id}" must be a list of names.`);
  }
  requireKnownOptions(options, ['kinds', 'groups', 'timeout', 'cacheFor'], badOption);
  return {
    id,
    name: id,
    kinds: [...new Set(kinds)],
    groups: [...new Set(groups)],
    timeout: timeout === undefined ? undefined : requireTimeout(timeout),
    cacheFor: cacheFor === undefined ? undefined : requireTime(cacheFor, 'cacheFor'),
    source,
  };
}

export function registrationOfDefinition(definition: CheckDefinition): Registration {
  const { name, kinds, groups, timeout, cacheFor }: CheckDefinition = Object(definition);
  return registrationOf(name, definition, { kinds, groups, timeout, cacheFor });
}
