import { type Key, TenonError } from '@tenon/core';
import { lineageOf } from '@tenon/core/support';
import { DEFAULT, describeNeed, type Qualifier } from '../api/qualifiers.js';
import { nameOfKey } from '../keys.js';
import { type Bean, describeBean } from '../model/bean.js';
import type { Catalog } from './catalog.js';

const MOST_NEAR_MISSES = 5;

/**
 * Says why there is not exactly one bean for a key, and what to do about it.
 * @param asking the start of the message, such as `Parameter 1 needs`.
 */
export function explain(catalog: Catalog, asking: string, key: Key, wanted: readonly Qualifier[]): TenonError {
  const need = `${asking} ${describeNeed(key, wanted)}`;
  const rivals = catalog.resolver.resolve(key, wanted);
  if (rivals.length > 0) {
    const matches = `${rivals.length} beans match: ${rivals.map(describeBean).join(', ')}`;
    return new TenonError('TENON_INJECT_AMBIGUOUS', `${need}, and ${matches}. ${fixForRivals(rivals)}`);
  }
  const misses = nearMisses(catalog, key).map((miss) => `\n       - ${miss}.`);
  const advice =
    misses.length > 0 ? `Add such a bean to "beans", or mend a near miss:${misses.join('')}` : fixForAbsent(key);
  return new TenonError('TENON_INJECT_UNSATISFIED', `${need}, which nothing provides. ${advice}`);
}

function fixForAbsent(key: Key): string {
  if (typeof key === 'function') return 'Add it, or a subclass, to "beans".';
  if ('endpoints' in key) return 'It is a contract. To call it, inject the token that restClient() makes of it.';
  return 'Add the module that provides it, or add provideValue(), provideClass() or provideFactory() for it to "beans".';
}

function fixForRivals(rivals: readonly Bean[]): string {
  if (rivals.every(({ rank }) => rank.role === 'ordinary')) {
    return 'Tell them apart with a qualifier, make one an alternative, or inject them all with lookup().';
  }
  if (rivals.every(({ rank }) => rank.priority !== undefined)) return 'Give one of them a higher priority.';
  return 'Give each of them a priority, or select only one in "alternatives".';
}

function nearMisses({ resolver, absentees, keysByName, byType }: Catalog, key: Key): string[] {
  const name = nameOfKey(key);
  const listed = resolver.withKey(key);
  const others = listed.length > 0 ? listed : resolver.resolve(key, DEFAULT);
  const absent = absentees.get(key) ?? [];
  const misses = [
    ...others
      .slice(0, MOST_NEAR_MISSES)
      .map((bean) => `${describeBean(bean)} has other qualifiers: ask for those with qualified(), or change them`),
    ...absent.slice(0, MOST_NEAR_MISSES).map(({ bean, why }) => {
      return `${bean.kind === 'decorator' ? bean.name : describeBean(bean)} ${why}`;
    }),
  ];
  const unlisted = others.length + absent.length - misses.length;
  if (unlisted > 0) misses.push(`And ${unlisted} more`);
  if ((keysByName.get(name) ?? key) !== key) {
    misses.push(`Another key is also named ${name}, but keys are compared by identity: import the same one`);
  }
  const parent = typeof key === 'function' && lineageOf(key as never).find((type) => type !== key && byType.has(type));
  if (parent) misses.push(`${nameOfKey(parent)} is a bean, but only a superclass of ${name}: ask for that`);
  return misses;
}
