import { ConfigError } from './errors.js';
import { expand, type Scope } from './expression.js';
import { hasExpression, type Template } from './expression-syntax.js';
import { KeyIndex } from './key-index.js';
import type { SecretHandler } from './secret-handlers.js';
import { SecretKeys } from './secrets.js';
import type { Layer } from './source.js';
import { variableOf } from './sources/environment.js';
import { RandomValues } from './spring/random.js';

/** What one source says about a key. */
export interface Entry extends Template {
  readonly layer: Layer;
  /** Its place in the lookup order of layers and their profiles. The lowest wins. */
  readonly rank: number;
}

export interface Resolution {
  /** Absent if no source has the key. */
  entry?: Entry;
  /** Absent too if the key is erased, or its expression has no result. */
  value?: string;
  /** The key that the expression needs, and that no source has. */
  unresolved?: string;
  /** Why the expression is invalid. */
  error?: ConfigError;
  /** The value was built from a secret. */
  holdsSecret?: boolean;
  usesEnvironment?: boolean;
  /** The keys that its expression asked for, at any depth. */
  references?: string[];
}

export interface Rules {
  readonly profiles: readonly string[];
  readonly expands: boolean;
  readonly secrets?: SecretKeys;
  readonly handlers?: ReadonlyMap<string, SecretHandler>;
  readonly randoms?: RandomValues;
}

/** Turns keys into text, through layers, profiles and expressions. No value is cached, so a change shows at once. */
export class Resolver {
  layers: readonly Layer[];
  index: KeyIndex;
  readonly profiles: readonly string[];
  readonly secrets: SecretKeys;
  readonly #rules: Rules & { readonly randoms: RandomValues };

  constructor(layers: readonly Layer[], rules: Rules) {
    this.layers = layers;
    this.profiles = rules.profiles;
    this.index = new KeyIndex(layers, rules.profiles);
    this.secrets = rules.secrets ?? new SecretKeys();
    this.#rules = { ...rules, randoms: rules.randoms ?? new RandomValues() };
  }

  /** Another resolver, with the same rules. */
  over(layers: readonly Layer[], changed: Partial<Rules> = {}): Resolver {
    return new Resolver(layers, { ...this.#rules, secrets: this.secrets, ...changed });
  }

  restack(layers: readonly Layer[]): void {
    this.layers = layers;
    this.index = new KeyIndex(layers, this.profiles);
  }

  /** The winning entry first, and then those that it shadows. */
  *entriesOf(key: string): Generator<Entry, undefined> {
    let rank = 0;
    for (const { layer, prefixes } of this.index.layers) {
      const file = layer.file?.();
      for (const prefix of prefixes) {
        const raw = layer.source.get(prefix + key);
        if (raw !== undefined) yield { raw, ...file?.dialectOf(prefix + key), layer, rank };
        if (file?.replacesListOf(prefix + key)) return;
        rank++;
      }
    }
  }

  entryOf(key: string): Entry | undefined {
    return this.entriesOf(key).next().value;
  }

  resolve(key: string): Resolution {
    const entry = this.entryOf(key);
    return entry ? this.evaluate(key, entry) : {};
  }

  evaluate(key: string, entry: Entry): Resolution {
    const found: Resolution = { entry, usesEnvironment: entry.layer.isEnvironment };
    if (!this.#rules.expands || !hasExpression(entry)) return { ...found, value: entry.raw || undefined };
    try {
      const { value, unresolved } = expand(key, entry, this.#scopeFor(found));
      return { ...found, value: value || undefined, unresolved };
    } catch (error) {
      if (error instanceof ConfigError) return { ...found, error };
      throw error;
    }
  }

  #entryBeneath(key: string, line: Template['shell']): Entry | undefined {
    const entries = [...this.entriesOf(key)];
    // An earlier line of the name has no entry, but shares its file with the last.
    return entries[entries.findLastIndex(({ shell }) => shell?.isVariable === line?.isVariable) + 1];
  }

  /** Notes in `found` what the value is built from. */
  #scopeFor(found: Resolution): Scope {
    return {
      templateOf: (key, beneath) => {
        const entry = beneath ? this.#entryBeneath(key, beneath) : this.entryOf(key);
        found.references ??= [];
        found.references.push(key);
        // Also if it is not set, since its fallback then stands for the secret.
        found.holdsSecret ||= this.secrets.has(key);
        found.usesEnvironment ||= entry?.layer.isEnvironment;
        return entry;
      },
      randomOf: (name, owner) => this.#rules.randoms.of(name, variableOf(owner)),
      sawSecret: () => found.holdsSecret === true,
      handlerOf: (name) => {
        found.holdsSecret = true;
        return this.#rules.handlers?.get(name);
      },
    };
  }
}
