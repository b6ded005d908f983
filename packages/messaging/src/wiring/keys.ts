import type { Settings } from '@tenon/core';
import { variableOf } from '@tenon/core/support';
import { nearestName } from '../connectors/spelling.js';
import { MESSAGING } from './settings.js';

export const DIRECTIONS = ['incoming', 'outgoing'] as const;
export type Direction = (typeof DIRECTIONS)[number];

const CONNECTORS = 'mp.messaging.connector.';

export const prefixOf = (direction: Direction, channel: string): string =>
  `mp.messaging.${direction}.${channel.includes('.') ? `"${channel}"` : channel}.`;

/** Finds channels and their attributes among the keys that the settings list. */
export class Keys {
  /** Those under `mp.messaging`, each with whether it is only a guess from an environment variable's name. */
  readonly #keys = new Map<string, boolean>();

  constructor(settings: Settings) {
    const all = [...settings.keys()];
    const variables = new Set(all.filter((key) => /^\w+$/.test(key)).map(variableOf));
    for (const key of all.filter((key) => key.startsWith('mp.messaging.') && isSet(settings, key))) {
      this.#keys.set(key, variables.has(variableOf(key)));
    }
  }

  /**
   * The attributes that are set, by channel. A variable's name does not show where a channel's name ends, so the
   * longest known name that fits is taken.
   */
  channels(direction: Direction, declared: Iterable<string>): Map<string, string[]> {
    const start = `mp.messaging.${direction}.`;
    const keys = [...this.#keys].filter(([key]) => key.startsWith(start));
    const spelled = (key: string): string => {
      const [first = '', quoted] = /^"([^"]+)"(?=\.)|^[^.]*/.exec(key.slice(start.length)) ?? [];
      return quoted ?? first;
    };
    const known = [...declared, ...keys.filter(([, isGuess]) => !isGuess).map(([key]) => spelled(key))];
    known.sort((a, b) => b.length - a.length);
    const found = new Map<string, string[]>();
    for (const [key, isGuess] of keys) {
      const fits = (name: string) => variableOf(key).startsWith(variableOf(prefixOf(direction, name)));
      const exact = known.find((name) => key.startsWith(prefixOf(direction, name)));
      // A key that a file spells out, and that a variable overrides, is not a guess.
      const name = isGuess ? (longer(exact, known.find(fits)) ?? spelled(key)) : spelled(key);
      found.set(name, [...(found.get(name) ?? []), key.slice(prefixOf(direction, name).length)]);
    }
    return found;
  }

  /** The connector-wide keys for a connector's spellings, without those that a connector with a longer name owns. */
  connectorWide(spellings: readonly string[], others: readonly string[]) {
    const prefixes = spellings.map((name) => `${CONNECTORS}${name}.`);
    const isOwn = (prefix: string, key: string): boolean =>
      !others.some(
        (other) => `${CONNECTORS}${other}.`.length > prefix.length && key.startsWith(`${CONNECTORS}${other}.`),
      );
    return {
      prefixesOf: (name: string) => prefixes.filter((prefix) => isOwn(prefix, prefix + name)),
      set: [...this.#keys].flatMap(([key, isGuess]) => {
        const fits = (prefix: string) =>
          isGuess ? variableOf(key).startsWith(variableOf(prefix)) : key.startsWith(prefix);
        const own = prefixes.filter((prefix) => fits(prefix) && isOwn(prefix, key));
        return own.map((prefix) => ({ prefix, name: key.slice(prefix.length) }));
      }),
    };
  }

  /** The keys that belong to no channel and to none of these connectors, each with the start that may be meant. */
  strays(connectors: readonly string[]): { key: string; nearest: string | undefined }[] {
    const starts = [
      ...DIRECTIONS.map((direction) => `mp.messaging.${direction}`),
      ...connectors.flatMap((name) => [`${CONNECTORS}${name}`, `${CONNECTORS}smallrye-${name}`]),
      MESSAGING.keysOf('bufferSize')[0],
    ];
    const isKnown = (key: string): boolean =>
      starts.some((start) => variableOf(`${key}.`).startsWith(variableOf(`${start}.`)));
    return [...this.#keys.keys()]
      .filter((key) => !isKnown(key))
      .map((key) => {
        const parts = key.split('.');
        const start = parts.slice(0, /^(con|em)/.test(parts[2] ?? '') ? 4 : 3).join('.');
        return { key, nearest: nearestName(start, starts, 2) };
      });
  }
}

function longer(first: string | undefined, second: string | undefined): string | undefined {
  return first !== undefined && first.length >= (second?.length ?? 0) ? first : second;
}

/** A value that cannot be read counts, so that reading it later reports why. */
function isSet(settings: Settings, key: string): boolean {
  try {
    return settings.get(key) !== undefined;
  } catch {
    return true;
  }
}
