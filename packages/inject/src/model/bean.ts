import type { Class, Key } from '@tenon/core';
import type { InjectionPoint } from '../api/dependency.js';
import type { BeanOptions, Scope } from '../api/providers.js';
import { Any, carriedByBean, checkQualifiers, describeQualifier, type Qualifier } from '../api/qualifiers.js';
import { nameOfKey } from '../keys.js';

/** An injection point, and how it is served. Only an `instance` must exist before the bean that takes it. */
export type Edge = { readonly point: InjectionPoint } & (
  | { readonly via: 'instance' | 'proxy' | 'lazy'; readonly target: Bean }
  | { readonly via: 'absent' | 'lookup' | 'emitter' | 'delegate' | 'point'; readonly target?: undefined }
);

export interface Rank {
  readonly role: 'ordinary' | 'alternative' | 'reserve' | 'both';
  readonly priority: number | undefined;
}

export interface Observation {
  readonly key: Key;
  readonly qualifiers: readonly Qualifier[];
  readonly isAsync: boolean;
  readonly priority: number;
  readonly ifExists: boolean;
}

/**
 * What a container knows about one source of instances. Nothing in it is shared between containers. An observer is a
 * dependent bean too: its instance is a function that takes the event.
 */
export interface Bean {
  readonly kind: 'class' | 'factory' | 'value' | 'token' | 'observer' | 'decorator';
  readonly name: string;
  /** Its place in the order of registration, which members share with their class. */
  readonly position: number;
  scope: Scope;
  /** Whether the start makes it, which alone can wait for a promise. */
  isEager: boolean;
  type?: Class;
  /** The bean whose method or field this is. Its instance comes first among the arguments of `create`. */
  declaring?: Bean;
  observes?: Observation;
  /** What it can be asked for by. */
  keys: Set<Key>;
  qualifiers: readonly Qualifier[];
  rank: Rank;
  /** The inject list as the user wrote it, so not yet checked. */
  inject: unknown;
  edges: readonly Edge[];
  /** Innermost first. */
  decorators: readonly Bean[];
  /** What is wrong with the declaration. It is reported only if the bean is enabled. */
  readonly faults: string[];
  readonly postConstruct: ((instance: unknown) => unknown)[];
  readonly preDestroy: ((instance: unknown, args: readonly unknown[]) => unknown)[];
  /** Readies it for `create` without making anything. */
  prepare?(): void;
  create(args: readonly unknown[]): unknown;
  /** For a token that gives each new instance a value of its own. */
  renew?: (() => unknown) | undefined;
}

export const ORDINARY: Rank = { role: 'ordinary', priority: undefined };

export function newBean(kind: Bean['kind'], name: string, position: number, create: Bean['create']): Bean {
  return {
    kind,
    name,
    position,
    create,
    scope: 'dependent',
    isEager: false,
    keys: new Set(),
    qualifiers: [],
    rank: ORDINARY,
    inject: [],
    edges: [],
    decorators: [],
    faults: [],
    postConstruct: [],
    preDestroy: [],
  };
}

export function qualifiersOf(bean: Bean, written: unknown): readonly Qualifier[] {
  try {
    return checkQualifiers(written);
  } catch (error) {
    bean.faults.push((error as Error).message);
    return [];
  }
}

export function checkPriority(bean: Bean, priority: unknown): void {
  if (priority !== undefined && !Number.isFinite(priority)) bean.faults.push('Its priority must be a finite number.');
}

/** Gives a bean its qualifiers and rank, from all that was said about it. */
export function applyOptions(bean: Bean, defaultName: string, all: readonly BeanOptions[]): void {
  bean.qualifiers = carriedByBean(
    all.flatMap(({ qualifiers }) => qualifiersOf(bean, qualifiers)),
    defaultName,
  );
  const priority = all.findLast((options) => options.priority !== undefined)?.priority;
  checkPriority(bean, priority);
  const isReserve = all.some(({ reserve }) => reserve);
  if (all.some(({ alternative }) => alternative)) bean.rank = { role: isReserve ? 'both' : 'alternative', priority };
  else if (isReserve) bean.rank = { role: 'reserve', priority };
  else if (priority !== undefined) bean.faults.push('Its priority has no effect. Make it an alternative or a reserve.');
}

export function applyScope(bean: Bean, { scope = 'dependent', lazy }: { scope?: Scope; lazy?: boolean }): void {
  bean.scope = scope;
  bean.isEager = scope === 'application' && !lazy;
  if (lazy && scope !== 'application') bean.faults.push('Only application scope can be lazy. Remove "lazy".');
}

/** Whether other beans reach it through a proxy. */
export function isContextual({ scope }: Bean): boolean {
  return scope !== 'dependent' && scope !== 'application';
}

export function describeBean(bean: Bean): string {
  const { kind, name, declaring, qualifiers, rank } = bean;
  const facts = [
    qualifiers
      .filter((qualifier) => qualifier !== Any)
      .map(describeQualifier)
      .join(' '),
    rank.role === 'ordinary' ? '' : rank.role,
    rank.priority === undefined ? '' : `priority ${rank.priority}`,
  ];
  const label = kind === 'class' || declaring ? name : `a ${kind} for ${name}`;
  return `${label} (${facts.filter(Boolean).join(', ')})`;
}

/** A ready-made value, or one that the app owns and closes. */
export function givenBean(kind: 'value' | 'token', key: Key, position: number, get: () => unknown): Bean {
  const bean = newBean(kind, nameOfKey(key), position, get);
  applyScope(bean, { scope: 'application' });
  bean.keys.add(key);
  return bean;
}

export function isGiven({ kind }: Bean): boolean {
  return kind === 'value' || kind === 'token';
}
