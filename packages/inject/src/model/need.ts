import type { Key } from '@tenon/core';
import type { Need } from '../api/dependency.js';
import { checkQualifiers, type Qualifier } from '../api/qualifiers.js';
import { badBean, CIRCULAR_IMPORT } from '../errors.js';
import { isClass, isKey } from '../keys.js';

/** An entry of an inject list, in the one form that planning reads. */
export interface CheckedNeed {
  readonly mode: Need<unknown>['mode'];
  readonly key: Key;
  readonly qualifiers: readonly Qualifier[];
}

const MODES: readonly unknown[] = ['qualified', 'optional', 'lazy', 'lookup', 'emitter', 'delegate'];

export function readNeed(entry: unknown, parameter: string): CheckedNeed {
  if (isKey(entry)) return { mode: 'qualified', key: entry, qualifiers: [] };
  if (Array.isArray(entry)) throw badBean(`${parameter} is a list. Write @Inject(A, B), without brackets.`);
  const need = entry as Need<unknown> | undefined;
  if (need && MODES.includes(need.mode)) {
    const isDeferred = typeof need.key === 'function' && !isClass(need.key);
    const key = isDeferred ? (need.key as () => unknown)() : need.key;
    if (isKey(key)) return { mode: need.mode, key, qualifiers: checkQualifiers(need.qualifiers) };
  }
  throw badBean(`${parameter} names no class or token. ${CIRCULAR_IMPORT}, and use lazy(() => Class).`);
}
