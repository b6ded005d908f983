import { PrefixSearch } from './prefix-search.js';
import type { Layer } from './source.js';
import { keyOf, variableOf, withUnderscores } from './sources/environment.js';

/** A key that was made from the name of a variable. */
interface Guess {
  readonly key: string;
  /** Without the prefix of an active profile. */
  readonly variable: string;
  readonly folded: string;
}

/** A layer, and what was worked out from its keys. */
export interface IndexedLayer {
  readonly layer: Layer;
  /** What is put before a key to ask for it, in lookup order: the last profile first, nothing last. */
  readonly prefixes: readonly string[];
  /** By the variable's name. */
  readonly guesses: ReadonlyMap<string, Guess>;
}

/** The keys of all layers at one moment. */
interface Listing {
  readonly spelled: PrefixSearch<{ readonly key: string; readonly isVariable: boolean }>;
  /** The keys of files that have quoted segments, by their text without quotes. */
  readonly quoted: PrefixSearch<string>;
  readonly guesses: PrefixSearch<Guess>;
  /** Whether a key that is spelled out answers to the variable. */
  isTaken(variable: string): boolean;
}

/** Leaves out what a variable's name cannot show: case, and which sign stands between words. */
const fold = (key: string): string => key.replace(/[^\w[\]"]/g, '_').toUpperCase();

export interface Origin {
  /** Only a variable stands for the key. */
  readonly isVariable: boolean;
  /** A file lists it with quotes that reach into the prefix. */
  readonly isRespelled?: boolean;
}

/** YAML's `app.pools: { a.b: 1 }` is listed as `"app.pools"."a.b"`, which under `app.pools.` is `app.pools."a.b"`. */
function respell(listed: string, prefix: string): string {
  let at = 0;
  let isInQuotes = false;
  for (let left = prefix.replaceAll('"', '').length; left > 0; at++) {
    if (listed[at] === '"') isInQuotes = !isInQuotes;
    else left--;
  }
  return prefix + (isInQuotes ? listed.slice(at).replace('"', '') : listed.slice(at));
}

/** Finds keys that are not asked for by name: for listings, maps and indexed lists. */
export class KeyIndex {
  layers: readonly IndexedLayer[];
  readonly #profiles: readonly string[];
  #held: { listing?: Listing } | undefined;

  constructor(layers: readonly Layer[], profiles: readonly string[]) {
    this.#profiles = profiles.toReversed();
    this.layers = layers.map((layer) => this.#index(layer));
  }

  /** To be called when a source has changed. */
  refresh(): void {
    this.layers = this.layers.map(({ layer }) => this.#index(layer));
    if (this.#held) this.#held = {};
  }

  /** Lists the sources once for all of `read`, which may ask for the keys under each of many elements. */
  holding<T>(read: () => T): T {
    if (this.#held) return read();
    this.#held = {};
    try {
      return read();
    } finally {
      this.#held = undefined;
    }
  }

  /** Each key once, those of active profiles without their prefix, and variables under their own names too. */
  all(): string[] {
    const variables = this.layers.flatMap(({ guesses }) => [...guesses.keys()]);
    return [...new Set([...this.startingWith('').keys(), ...variables])];
  }

  /** The keys with a prefix, in one spelling each. */
  startingWith(prefix: string): Map<string, Origin> {
    const held = this.#held ?? {};
    held.listing ??= this.#list();
    const { spelled, quoted, guesses, isTaken } = held.listing;
    const found = new Map<string, Origin>();
    for (const { key, isVariable } of spelled.find(prefix)) {
      if (found.get(key)?.isVariable !== false) found.set(key, { isVariable });
    }
    for (const listed of quoted.find(prefix.replaceAll('"', ''))) {
      const key = listed.startsWith(prefix) ? listed : respell(listed, prefix);
      if (!found.has(key)) found.set(key, { isVariable: false, isRespelled: true });
    }
    for (const guess of guesses.find(fold(prefix))) {
      const key = prefix + guess.key.slice(prefix.length);
      if (!isTaken(guess.variable) && !found.has(key)) found.set(key, { isVariable: true });
    }
    return found;
  }

  #list(): Listing {
    const spelled: { key: string; isVariable: boolean }[] = [];
    const quoted: string[] = [];
    const own = this.#profiles.map((profile) => `%${profile}.`);
    for (const { layer, prefixes, guesses } of this.layers) {
      const active = new Set(prefixes);
      for (const listed of layer.source.keys()) {
        if (guesses.has(listed)) continue;
        const first = listed.slice(0, listed.indexOf('.') + 1);
        const profiled = own.find((start) => listed.startsWith(start)) ?? (active.has(first) ? first : '');
        spelled.push({ key: listed.slice(profiled.length), isVariable: layer.isEnvironment === true });
        if (listed.includes('"') && layer.file?.().ignoresQuotes) quoted.push(listed.slice(profiled.length));
      }
    }
    const guesses = this.layers.flatMap((layer) => [...layer.guesses.values()]);
    let taken: Set<string> | undefined;
    return {
      spelled: new PrefixSearch(spelled, ({ key }) => key),
      quoted: new PrefixSearch(quoted, (key) => key.replaceAll('"', '')),
      guesses: new PrefixSearch(guesses, ({ folded }) => folded),
      isTaken(variable) {
        taken ??= new Set(spelled.flatMap(({ key }) => [withUnderscores(key), variableOf(key)]));
        return taken.has(variable);
      },
    };
  }

  #index(layer: Layer): IndexedLayer {
    const names = layer.hasVariables || this.#profiles.length > 0 ? [...layer.source.keys()] : [];
    const own = this.#profiles.map((profile) => `%${profile}.`);
    const guesses = new Map<string, Guess>();
    for (const name of layer.hasVariables ? names : []) {
      const starts = own.flatMap((prefix) => [withUnderscores(prefix), variableOf(prefix)]);
      const variable = name.slice(starts.find((start) => name.startsWith(start))?.length);
      const key = keyOf(variable);
      if (key !== undefined) guesses.set(name, { key, variable, folded: fold(key) });
    }
    return { layer, guesses, prefixes: [...own, ...this.#sharedPrefixes(names), ''] };
  }

  /** Those such as `%a,b.` that name an active profile. */
  #sharedPrefixes(keys: readonly string[]): string[] {
    const shared = [...new Set(keys.flatMap((key) => /^%[^.,]*,[^.]*\./.exec(key) ?? []))];
    const namesIn = (prefix: string): string[] =>
      prefix
        .slice(1, -1)
        .split(',')
        .map((name) => name.trim());
    shared.sort((a, b) => namesIn(a).length - namesIn(b).length);
    return [...new Set(this.#profiles.flatMap((name) => shared.filter((prefix) => namesIn(prefix).includes(name))))];
  }
}
