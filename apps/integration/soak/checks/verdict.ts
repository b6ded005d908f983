import type { Exchange } from '../evidence.js';

export interface Verdict {
  readonly claim: string;
  readonly figures: string;
  /** The claim holds if there are none. Having seen nothing to judge is one. */
  readonly problems: readonly string[];
}

export const describe = ({ call, during }: Exchange): string =>
  `${call.method} ${call.path} by ${call.caller ?? 'nobody'}, at "${during}"`;

export function grouped<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
