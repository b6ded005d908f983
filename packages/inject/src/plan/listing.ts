import type { App, Class, Key } from '@tenon/core';
import type { Provider } from '../api/providers.js';
import { areSame, askedBy, checkQualifiers, type Qualifier, union } from '../api/qualifiers.js';
import { append } from '../append.js';
import { badBean, CIRCULAR_IMPORT } from '../errors.js';
import { isClass, isKey } from '../keys.js';
import { applyOptions, type Bean, givenBean, ORDINARY } from '../model/bean.js';
import { type ClassEntry, classBean } from '../model/class-bean.js';
import { factoryBean } from '../model/members.js';
import type { Report } from './report.js';

export interface Override {
  readonly key: Key;
  readonly qualifiers: readonly Qualifier[];
  readonly bean: Bean;
  isUsed: boolean;
}

export interface Listing {
  /** By the class or provider that was listed, in order, with the overrides last. */
  readonly beans: ReadonlyMap<unknown, Bean>;
  readonly overrides: ReadonlyMap<Key, readonly Override[]>;
}

const PROVIDERS = 'provideValue(), provideClass() or provideFactory()';

function isProvider(entry: unknown): entry is Provider {
  const provider = entry as Provider | undefined;
  if (!provider?.options || !isKey(provider.key)) return false;
  return provider.kind === 'class' ? isClass(provider.type) : provider.kind === 'value' || provider.kind === 'factory';
}

/** A class is one bean, however often and in whatever form it is listed. */
export function sourceOf(entry: unknown): unknown {
  return isProvider(entry) && entry.kind === 'class' ? entry.type : entry;
}

/** Turns what the user listed into beans. */
export function readLists(app: App, beans: readonly unknown[], overrides: readonly unknown[], report: Report): Listing {
  const entries = new Map<unknown, ClassEntry | Bean>();

  function enter(entry: Class | Provider, position: number): void {
    const source = sourceOf(entry);
    if (typeof entry !== 'function' && entry.kind !== 'class') {
      if (!entries.has(source)) entries.set(source, providedBean(entry, position));
      return;
    }
    const known = (entries.get(source) ?? { type: source, position, keys: [], options: [] }) as ClassEntry;
    entries.set(source, known);
    if (typeof entry === 'function') return;
    known.keys.push(entry.key);
    known.options.push(entry.options);
  }

  for (const [position, entry] of beans.entries()) {
    const place = { position, name: `beans[${position}]` };
    if (isClass(entry) || isProvider(entry)) enter(entry, position);
    else report.add(place, badBean(`It is not a class, ${PROVIDERS}. ${CIRCULAR_IMPORT}.`));
  }
  const latest = latestOverrides(overrides, beans.length, report);
  for (const { provider, position } of latest) enter(provider, position);

  const made = new Map([...entries].map(([source, one]) => [source, 'kind' in one ? one : classBean(app, one)]));
  const byKey = new Map<Key, Override[]>();
  for (const { provider, qualifiers } of latest) {
    const bean = made.get(sourceOf(provider)) as Bean;
    bean.qualifiers = union(bean.qualifiers, qualifiers);
    bean.rank = ORDINARY;
    append(byKey, provider.key, { key: provider.key, qualifiers, bean, isUsed: false });
  }
  return { beans: made, overrides: byKey };
}

interface ListedOverride {
  readonly provider: Provider;
  readonly qualifiers: readonly Qualifier[];
  readonly position: number;
}

function latestOverrides(overrides: readonly unknown[], firstPosition: number, report: Report): ListedOverride[] {
  const latest = new Map<Key, ListedOverride[]>();
  for (const [index, provider] of overrides.entries()) {
    const position = firstPosition + index;
    report.attempt({ position, name: `overrides[${index}]` }, () => {
      if (!isProvider(provider)) throw badBean(`An override names what it replaces. Use ${PROVIDERS}.`);
      const qualifiers = askedBy(checkQualifiers(provider.options.qualifiers));
      const others = latest.get(provider.key)?.filter((other) => !areSame(other.qualifiers, qualifiers)) ?? [];
      latest.set(provider.key, [...others, { provider, qualifiers, position }]);
    });
  }
  return [...latest.values()].flat().sort((a, b) => a.position - b.position);
}

function providedBean(provider: Exclude<Provider, { kind: 'class' }>, position: number): Bean {
  if (provider.kind === 'factory') return factoryBean(provider.key, provider.options, position);
  const bean = givenBean('value', provider.key, position, () => provider.value);
  applyOptions(bean, bean.name, [provider.options]);
  return bean;
}
