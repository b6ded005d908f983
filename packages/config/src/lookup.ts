import { TenonError } from '@tenon/core';
import { messageOf } from '@tenon/core/support';
import { type Child, elementsOf, entriesOf } from './children.js';
import { type ConfigType, type Converter, converterOf, SECRET, type Structure, structureOf } from './converter.js';
import { ConfigError } from './errors.js';
import { type Explanation, explain, unresolvedReason } from './explain.js';
import type { Resolution, Resolver } from './resolver.js';
import { MASK, maskPasswords } from './secrets.js';
import { variableOf } from './sources/environment.js';
import { types } from './types.js';

export const SECRET_MISFIT = 'The value does not fit its type; the details are withheld, since it is secret.';

/** A converted value. Without one, `key` and `found` tell why. */
interface Outcome<T> {
  readonly value: T | undefined;
  readonly key: string;
  readonly found: Resolution;
}

/** Typed reads of the text that a resolver finds. */
export class Lookup {
  readonly #resolver: Resolver;
  /** The variables that the application has asked for, and that listings may therefore show. */
  readonly #read = new Set<string>();
  /** By variable, the keys that the application has asked for and whose expressions drew on it. */
  readonly #readers = new Map<string, Set<string>>();

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
  }

  get<T = string>(key: string, type?: ConfigType<T>, fallback?: T | string): T {
    const convert = this.#converterFor(key, type);
    const { value, key: at, found } = this.#find(key, convert);
    if (value !== undefined) return value;
    if (!found.entry && fallback !== undefined) {
      if (typeof fallback !== 'string') return fallback;
      const converted = fallback ? this.#convert(key, [{ key, found }], () => convert(fallback)) : undefined;
      if (converted !== undefined) return converted;
    }
    throw missing(at, found, structureOf(convert)?.kind === 'map');
  }

  getOptional<T = string>(key: string, type?: ConfigType<T>): T | undefined {
    return this.#find(key, this.#converterFor(key, type)).value;
  }

  explain(key: string, fallback?: string): Explanation {
    const explanation = explain(this.#resolver, key, false);
    if (!fallback || explanation.source !== undefined) return explanation;
    return { ...explanation, value: this.#resolver.secrets.has(key) ? MASK : maskPasswords(fallback) };
  }

  /** `explain` for a key that nobody asked about by name. */
  describe(key: string): Explanation {
    return explain(this.#resolver, key, !this.#read.has(variableOf(key)) && !this.#isShownByReader(key));
  }

  /** Judged now and not at the read, since the reader may have become a secret, or stopped drawing on the key. */
  #isShownByReader(key: string): boolean {
    const variable = variableOf(key);
    const readers = this.#readers.get(variable);
    if (!readers || !this.#resolver.resolve(key).usesEnvironment) return false;
    return [...readers].some((reader) => {
      const found = this.#resolver.resolve(reader);
      const drawsOnKey = found.references?.some((reference) => variableOf(reference) === variable);
      return drawsOnKey && found.value !== undefined && !isSecret(this.#resolver, reader, found);
    });
  }

  #noteRead(key: string, { references = [] }: Resolution): void {
    this.#read.add(variableOf(key));
    for (const variable of references.map(variableOf)) {
      this.#readers.set(variable, (this.#readers.get(variable) ?? new Set<string>()).add(key));
    }
  }

  #converterFor<T>(key: string, type: ConfigType<T> | undefined): Converter<T> {
    const convert = converterOf(type ?? (types.string as ConfigType<T>));
    if (SECRET in convert) this.#resolver.secrets.declare(structureOf(convert)?.kind === 'map' ? `${key}.*` : key);
    return convert;
  }

  #find<T>(key: string, convert: Converter<T>): Outcome<T> {
    const structure = structureOf(convert);
    if (structure) {
      const isDeep = structureOf(structure.element) !== undefined;
      const children =
        structure.kind === 'list'
          ? elementsOf(this.#resolver, key, isDeep)
          : entriesOf(this.#resolver, key, isDeep ? 'own' : 'skipped');
      if (children.length > 0 || structure.kind === 'map') {
        return this.#resolver.index.holding(() => this.#assemble(key, structure, children));
      }
    }
    const found = this.#resolver.resolve(key);
    if (found.error) throw found.error;
    if (found.usesEnvironment) this.#noteRead(key, found);
    const text = found.value;
    return { key, found, value: text ? this.#convert(key, [{ key, found }], () => convert(text)) : undefined };
  }

  #assemble<T>(key: string, { element, build }: Structure<T>, children: readonly Child[]): Outcome<T> {
    const parts = children.map((child) => ({ ...this.#find(child.key, element), name: child.name }));
    // Leaving such a part out would hide the mistake.
    const broken = parts.find(({ found }) => found.unresolved !== undefined);
    if (broken) return { ...broken, value: undefined };
    const entries = parts.flatMap(({ name, value }): [string, unknown][] =>
      value === undefined ? [] : [[name, value]],
    );
    const value = entries.length > 0 ? this.#convert(key, parts, () => build(entries)) : undefined;
    return { key, value, found: parts.find(({ found }) => found.entry)?.found ?? {} };
  }

  #convert<T>(key: string, parts: readonly Omit<Outcome<T>, 'value'>[], run: () => T | null): T | undefined {
    try {
      return run() ?? undefined;
    } catch (cause) {
      const sources = new Set(parts.flatMap(({ found }) => found.entry?.layer.source.name ?? []));
      const origin = sources.size > 0 ? `It comes from ${[...sources].join(', ')}.` : 'It is the default in the code.';
      // Other people's errors tend to quote their input.
      if (!(cause instanceof TenonError) && parts.some((part) => isSecret(this.#resolver, part.key, part.found))) {
        throw new ConfigError('TENON_CONFIG_CONVERSION', key, `${SECRET_MISFIT} ${origin}`);
      }
      const isQuoted = parts.some(({ found }) => /^\s*(["']).*\1\s*$/s.test(found.value ?? ''));
      const hint = isQuoted ? ' Its quotes count as part of the value there.' : '';
      const reason = messageOf(cause).replace(/\.?$/, '.');
      throw new ConfigError('TENON_CONFIG_CONVERSION', key, `${reason} ${origin}${hint}`, { cause });
    }
  }
}

export function isSecret(resolver: Resolver, key: string, { value = '', holdsSecret }: Resolution): boolean {
  return holdsSecret || resolver.secrets.has(key) || maskPasswords(value) !== value;
}

export function missing(key: string, { entry, unresolved }: Resolution, isMap = false): ConfigError {
  const example = isMap ? `${variableOf(key)}_<NAME>` : variableOf(key);
  let reason = `It is not set. Set it in a config source, such as the environment variable ${example}.`;
  if (entry) reason = `It is empty in ${entry.layer.source.name}. Give it a value there, or remove it.`;
  if (unresolved !== undefined) reason = unresolvedReason(unresolved);
  return new ConfigError('TENON_CONFIG_MISSING', key, reason);
}
