import type { App, Class, Key } from '@tenon/core';
import { lineageOf } from '@tenon/core/support';
import { askedBy, hasAll, type Qualifier, union } from '../api/qualifiers.js';
import { append } from '../append.js';
import { badBean } from '../errors.js';
import { nameOfKey } from '../keys.js';
import type { Bean } from '../model/bean.js';
import { classBean } from '../model/class-bean.js';
import { membersOf } from '../model/members.js';
import { readNeed } from '../model/need.js';
import { openToDecorators } from '../runtime/decoration.js';
import { type Override, readLists, sourceOf } from './listing.js';
import type { Report } from './report.js';
import { Resolver } from './resolver.js';

export interface Lists {
  readonly beans?: readonly unknown[];
  readonly overrides?: readonly unknown[];
  readonly alternatives?: readonly unknown[];
}

/** A bean that a key does not reach, though a reader might think so. */
export interface Absentee {
  readonly bean: Bean;
  /** The reason and the fix, to follow the bean's description. */
  readonly why: string;
}

const DISPLACED = 'was displaced by an override: override this key too';

/** Decides which of the listed beans are enabled, and remembers why the others are not. */
export class Catalog {
  /** The enabled beans, with their producers and observers, in the order of registration. */
  readonly beans: Bean[] = [];
  readonly byType = new Map<Key, Bean>();
  readonly absentees = new Map<Key, Absentee[]>();
  readonly keysByName = new Map<string, Key>();
  readonly overrides: ReadonlyMap<Key, readonly Override[]>;
  readonly resolver: Resolver;
  readonly #decorators = new Map<Key, { bean: Bean; qualifiers: readonly Qualifier[] }[]>();
  readonly #displacedKeys = new Set<Key>();
  readonly #listed: ReadonlyMap<unknown, Bean>;
  readonly #overriding: ReadonlySet<Bean>;
  readonly #selected: ReadonlySet<Bean | undefined>;
  readonly #app: App;
  readonly #report: Report;
  #nextPosition: number;

  constructor(app: App, { beans = [], overrides = [], alternatives = [] }: Lists, report: Report) {
    const listing = readLists(app, beans, overrides, report);
    this.#app = app;
    this.#report = report;
    this.#listed = listing.beans;
    this.#nextPosition = beans.length + overrides.length;
    this.overrides = listing.overrides;
    this.resolver = new Resolver(app, listing.overrides);
    this.#overriding = new Set([...listing.overrides.values()].flat().map(({ bean }) => bean));
    this.#selected = new Set(alternatives.map((entry) => listing.beans.get(sourceOf(entry))));

    const families = new Map([...listing.beans.values()].map((bean) => [bean, bean.type ? membersOf(bean) : []]));
    for (const [index, entry] of alternatives.entries()) {
      const bean = listing.beans.get(sourceOf(entry));
      if (bean && [bean, ...(families.get(bean) ?? [])].some(({ rank }) => rank.role === 'alternative')) continue;
      if (bean && this.#overriding.has(bean)) continue;
      const message = bean ? `${bean.name} is no alternative. Mark it as one.` : 'It is not in "beans". List it there.';
      report.add({ position: this.#nextPosition, name: `alternatives[${index}]` }, badBean(message));
    }
    // Indexed only afterwards, since an override takes over keys and qualifiers from what it displaces.
    const enabled = [...families].flatMap(([bean, members]) => this.#sift(bean, members));
    for (const bean of enabled) if (bean.kind === 'decorator') this.#addDecorator(bean);
    for (const bean of enabled) this.#add(bean);
  }

  /** Whether the lists say nothing of a class, so that a module's asking for it registers it. */
  isUnknown(type: Key): boolean {
    if (this.#listed.has(type) || this.byType.has(type) || this.#displacedKeys.has(type)) return false;
    return this.resolver.withKey(type).length === 0;
  }

  addRequired(type: Class): void {
    const bean = classBean(this.#app, { type, position: this.nextPosition(), keys: [], options: [] });
    // Not under its superclasses, or the first of two related classes would hide the second.
    for (const ancestor of lineageOf(type).slice(1)) bean.keys.delete(ancestor);
    for (const enabled of this.#sift(bean, membersOf(bean))) this.#add(enabled);
  }

  nextPosition(): number {
    return ++this.#nextPosition;
  }

  #sift(bean: Bean, members: readonly Bean[]): Bean[] {
    const why = this.#whyNot(bean);
    const enabled: Bean[] = [];
    for (const one of [bean, ...members]) {
      const reason = one === bean ? why : why ? `belongs to ${bean.name}, which ${why}` : this.#whyNot(one);
      if (reason) for (const key of one.keys) append(this.absentees, key, { bean: one, why: reason });
      else enabled.push(one);
    }
    return enabled;
  }

  #whyNot(bean: Bean): string | undefined {
    if (this.#overriding.has(bean)) return undefined;
    const { role, priority } = bean.rank;
    if (role === 'reserve' && priority === undefined) return 'is disabled: give it a priority';
    const isSelected = this.#selected.has(bean.declaring ?? bean);
    if (role === 'alternative' && priority === undefined && !isSelected) {
      return 'is disabled: give it a priority, or list it in "alternatives"';
    }
    if (this.#displace(bean)) return DISPLACED;
    if (role === 'both') bean.faults.push('It is both an alternative and a reserve. Keep one.');
    return undefined;
  }

  #displace(bean: Bean): boolean {
    const overrides = [...bean.keys]
      .flatMap((key) => this.overrides.get(key) ?? [])
      .filter(({ qualifiers }) => hasAll(bean.qualifiers, qualifiers));
    for (const override of overrides) {
      const heir = override.bean;
      override.isUsed = true;
      heir.qualifiers = union(heir.qualifiers, bean.qualifiers);
      for (const key of bean.keys) this.#displacedKeys.add(key);
      if (override.key !== bean.type) continue;
      // What stands in for the class itself also fits its superclasses and tokens.
      for (const key of bean.keys) heir.keys.add(key);
      heir.rank = bean.rank;
    }
    return overrides.length > 0;
  }

  #addDecorator(bean: Bean): void {
    const entries = Array.isArray(bean.inject) ? bean.inject.filter((entry) => entry?.mode === 'delegate') : [];
    if (entries.length !== 1) {
      bean.faults.push('A decorator needs exactly one delegate(key) in its inject list, to say what it wraps.');
      return;
    }
    const need = this.#report.attempt(bean, () => readNeed(entries[0], 'Its delegate'));
    if (need) append(this.#decorators, need.key, { bean, qualifiers: askedBy(need.qualifiers) });
  }

  #add(bean: Bean): void {
    this.beans.push(bean);
    this.resolver.add(bean);
    for (const key of bean.keys) this.keysByName.set(nameOfKey(key), key);
    if (!bean.type) return;
    const why =
      bean.kind === 'decorator' ? 'is a decorator, which is never injected' : 'hides this key: add it to its @Typed';
    for (const key of lineageOf(bean.type)) {
      const isHidden = !bean.keys.has(key) && key !== Object && this.#listed.has(bean.type);
      if (isHidden) append(this.absentees, key, { bean, why });
    }
    if (bean.kind === 'decorator') return;
    this.byType.set(bean.type, bean);
    bean.decorators = [...bean.keys]
      .flatMap((key) => this.#decorators.get(key) ?? [])
      .flatMap((decorator) => (hasAll(bean.qualifiers, decorator.qualifiers) ? decorator.bean : []))
      .sort((a, b) => (b.rank.priority as number) - (a.rank.priority as number) || b.position - a.position);
    if (bean.decorators.length > 0) openToDecorators(bean);
  }
}
