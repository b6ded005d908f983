import type { Principal } from '@tenon/core';
import { claimAt, SCOPE_CLAIMS, stringsOf, wordsOf } from './claims.js';

type Claims = Principal['claims'];

/** SmallRye takes every separator for a regular expression, so its users write a bar as `\|` or `[|]`. */
export function separatorOf(text: string): string | RegExp | undefined {
  if (text.length === 1 || !/[\\[]/.test(text)) return text || undefined;
  try {
    const pattern = new RegExp(text);
    return pattern.test('') ? undefined : pattern;
  } catch {
    return undefined;
  }
}

export interface GroupRules {
  /** Gives a string or a list, or a promise of one. */
  find(claims: Claims): unknown;
  namesIn(found: unknown, claims: Claims): readonly string[];
}

/** Only a scope is split unasked. Any other string may be one name, such as "Domain Admins", and an item always is. */
export function groupRules(source: readonly string[] | GroupRules['find'], separator: string | undefined): GroupRules {
  const by = separator && separatorOf(separator);
  const isScope = (found: string, claims: Claims): boolean =>
    SCOPE_CLAIMS.some((name) => (typeof source === 'function' ? claims[name] === found : source.at(-1) === name));
  return {
    find: typeof source === 'function' ? source : (claims) => claimAt(claims, source),
    namesIn(found, claims) {
      if (typeof found !== 'string') return stringsOf(found);
      if (by) return wordsOf(found, by);
      return isScope(found, claims) ? wordsOf(found) : [found];
    },
  };
}
