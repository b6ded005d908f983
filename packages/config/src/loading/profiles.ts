import { parse } from '@tenon/core';
import { badArgument } from '../errors.js';

/** Each is tried in every lookup, and its files are looked for. */
const MAX_PROFILES = 100;
const PARENT = 'smallrye.config.profile.parent';
const MAIN = ['smallrye.config.profile', 'mp.config.profile'];

/** The keys that choose profiles, which a profile's own file therefore cannot set. */
export const PROFILE_KEYS: readonly string[] = [...MAIN, PARENT];

/** The active profiles, the weakest first: all parents, and then the main ones. */
export function activeProfiles(stated: string | undefined, get: (key: string) => string | undefined): string[] {
  const listed = parse.list(stated ?? MAIN.map(get).find(Boolean) ?? '');
  const main = [...new Set(listed.reverse())].reverse();
  const seen = new Set<string>();
  function add(name: string): void {
    if (seen.add(name).size > MAX_PROFILES)
      throw badArgument(`More than ${MAX_PROFILES} profiles are active. Name fewer.`);
  }
  for (const name of main) add(name);
  const namedBy = (key: string): string[] =>
    parse.list(get(key) ?? '').flatMap((name) => {
      if (seen.has(name)) return [];
      add(name);
      return [...namedBy(`%${name}.${PARENT}`), name];
    });
  return [...namedBy(PARENT), ...main.flatMap((name) => namedBy(`%${name}.${PARENT}`)), ...main];
}
