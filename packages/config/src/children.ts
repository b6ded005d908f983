import type { Resolver } from './resolver.js';

/** An element of a list or an entry of a map. */
export interface Child {
  readonly name: string;
  readonly key: string;
}

/**
 * The elements `key[0]`, `key[1]` and so on, in order. There are none if a higher source or profile has the key itself.
 * @param isDeep whether an element has keys of its own, as in `key[0].host`.
 */
export function elementsOf(resolver: Resolver, key: string, isDeep: boolean): Child[] {
  const rankOf = (other: string): number => resolver.entryOf(other)?.rank ?? Number.POSITIVE_INFINITY;
  const indices = new Set<string>();
  let best = Number.POSITIVE_INFINITY;
  for (const other of resolver.index.startingWith(`${key}[`).keys()) {
    const [, index, rest] = /^\[(\d+)\]($|[.[])/.exec(other.slice(key.length)) ?? [];
    if (index === undefined || (rest && !isDeep)) continue;
    indices.add(index);
    best = Math.min(best, rankOf(other));
  }
  if (indices.size === 0 || rankOf(key) < best) return [];
  return [...indices].sort((a, b) => Number(a) - Number(b)).map((name) => ({ name, key: `${key}[${name}]` }));
}

/**
 * The entries `key.<name>`.
 * @param deeper says what a longer key is: `skipped`, an entry's `own` key, or an entry with a long `name`.
 */
export function entriesOf(resolver: Resolver, key: string, deeper: 'skipped' | 'own' | 'name'): Child[] {
  const prefix = key && `${key}.`;
  const children = new Map<string, Child>();
  for (const other of resolver.index.startingWith(prefix).keys()) {
    const path = other.slice(prefix.length);
    const [segment, quoted] = /^(?:"([^"]+)"|[^.[]+)(?=$|[.[])/.exec(path) ?? [];
    if (path === '' || other.startsWith('%')) continue;
    if (segment !== undefined && (segment === path || deeper === 'own')) {
      children.set(segment, { name: quoted ?? segment, key: prefix + segment });
    } else if (deeper === 'name') {
      children.set(path, { name: path.replaceAll('"', ''), key: other });
    }
  }
  // Where two spellings give one name, the one that the higher source lists comes first, and stays.
  const names = new Set<string>();
  return [...children.values()].filter(({ name }) => !names.has(name) && names.add(name));
}
