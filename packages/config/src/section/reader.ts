import { type Child, elementsOf, entriesOf } from '../children.js';
import { coerce } from '../converter.js';
import { badSchema, ConfigError } from '../errors.js';
import { type Lookup, listTextOf, missing } from '../lookup.js';
import type { Resolver } from '../resolver.js';
import { isObject, type Shape } from '../shape.js';
import { variableOf } from '../sources/environment.js';

const MAX_DEPTH = 32;

export interface Access {
  readonly lookup: Lookup;
  readonly resolver: Resolver;
}

/** What was read for one place in a schema. */
export interface Node {
  readonly key: string;
  /** The input for the schema, if there is any. */
  readonly value?: unknown;
  /** Whether a source gives it, or a part of it, a value: even a bad one. */
  readonly isSet: boolean;
  /** They count only if the node does: an optional object that is not set has none. */
  readonly faults: readonly ConfigError[];
  readonly children: ReadonlyMap<string, Node>;
}

const kebabCase = (name: string): string =>
  name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '-').toLowerCase();

/** The keys that a member may have, the preferred spelling first. */
const spellings = (parents: readonly string[], name: string): string[] =>
  parents.flatMap((parent) => [...new Set([kebabCase(name), name])].map((own) => (parent ? `${parent}.${own}` : own)));

const isPlain = (shape: Shape): boolean => !isObject(shape) && shape.type !== 'array';
const absent = (key: string): Node => ({ key, isSet: false, faults: [], children: new Map() });

/** Walks a schema's shape, and gathers its input from the keys. */
export class SectionReader {
  /** Every key that stands for a member. */
  readonly known = new Set<string>();
  /** The prefixes of lists whose elements lost to a higher source. */
  readonly replaced: string[] = [];
  /** The prefixes of objects that take no other members. */
  readonly strict: string[] = [];
  readonly #lookup: Lookup;
  readonly #resolver: Resolver;
  /** The member names of the objects being read, by which one that contains itself is known. */
  readonly #open: string[] = [];

  constructor({ lookup, resolver }: Access) {
    this.#lookup = lookup;
    this.#resolver = resolver;
  }

  read(keys: readonly [string, ...string[]], shape: Shape, isRequired: boolean): Node {
    if (isObject(shape)) return this.#object(keys, shape, isRequired);
    for (const key of keys) this.known.add(key);
    if (shape.type === 'array') {
      const isDeep = !isPlain(shape.elementAt(0));
      for (const key of keys) {
        const elements = elementsOf(this.#resolver, key, isDeep);
        if (elements.length > 0) return this.#list(key, shape, elements, isRequired);
        if (!this.#resolver.entryOf(key)) continue;
        this.replaced.push(...keys.map((spelling) => `${spelling}[`));
        break;
      }
    }
    return this.#plain(keys.find((key) => this.#resolver.entryOf(key)) ?? keys[0], shape, isRequired);
  }

  #plain(key: string, shape: Shape, isRequired: boolean): Node {
    const found = this.#resolver.resolve(key);
    try {
      const value = this.#lookup.getOptional(key, (text) =>
        coerce(shape, (shape.type === 'array' && listTextOf(found)) || text),
      );
      // A default does not stand in for a key that was erased.
      const needsValue = isRequired || (shape.hasDefault && found.entry !== undefined);
      const faults = value === undefined && needsValue ? [missing(key, found)] : [];
      return { ...absent(key), value, faults, isSet: value !== undefined || found.unresolved !== undefined };
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      return { ...absent(key), isSet: true, faults: [error] };
    }
  }

  #list(key: string, shape: Shape, elements: readonly Child[], isRequired: boolean): Node {
    const nodes = elements.map((element, index) => this.read([element.key], shape.elementAt(index), true));
    const kept = nodes.filter(({ isSet }) => isSet);
    if (kept.length === 0) {
      const erased = { entry: elements.map((element) => this.#resolver.entryOf(element.key)).find(Boolean) };
      return { ...absent(key), faults: isRequired || shape.hasDefault ? [missing(key, erased)] : [] };
    }
    const children = new Map(kept.map((node, index) => [String(index), node]));
    return { key, children, isSet: true, value: kept.map(({ value }) => value), faults: kept.flatMap(faultsOf) };
  }

  #object(keys: readonly [string, ...string[]], shape: Shape, isRequired: boolean): Node {
    const [key] = keys;
    const { options, members, others } = shape;
    if (options.length > 0) return this.#union(keys, options, isRequired);
    const signature = members.map(({ name }) => name).join();
    if (this.#open.includes(signature) && !isRequired && !this.#hasKeysUnder(keys)) return absent(key);
    if (this.#open.length >= MAX_DEPTH) throw badSchema(`Its objects are nested ${MAX_DEPTH} deep. Flatten them.`);
    if (shape.isStrict) this.strict.push(...keys.map((spelling) => spelling && `${spelling}.`));

    this.#open.push(signature);
    const children = new Map<string, Node>();
    for (const { name, shape: member, isRequired: isNeeded } of members) {
      children.set(name, this.read(spellings(keys, name) as [string], member, isNeeded));
    }
    for (const entry of others ? this.#entries(keys, others, children) : []) children.set(...entry);
    this.#open.pop();

    const isSet = [...children.values()].some((child) => child.isSet);
    if (!isSet && !isRequired) return absent(key);
    if (!isSet && others && members.length === 0) return { ...absent(key), faults: [missing(key, {}, true)] };
    const values = [...children].flatMap(([name, { value }]) => (value === undefined ? [] : [[name, value]]));
    return {
      key,
      isSet,
      children,
      value: Object.fromEntries(values),
      faults: [...children.values()].flatMap(faultsOf),
    };
  }

  /** The entries of a record, or what an open object has besides its members. */
  #entries(keys: readonly string[], shape: Shape, members: ReadonlyMap<string, Node>): Map<string, Node> {
    const taken = [...members.keys()].flatMap((name) => spellings(keys, name)).map((key) => `${variableOf(key)}_`);
    const found = new Map<string, Node>();
    for (const { name, key } of keys.flatMap((own) =>
      entriesOf(this.#resolver, own, isPlain(shape) ? 'name' : 'own'),
    )) {
      if (taken.some((start) => `${variableOf(key)}_`.startsWith(start))) continue;
      const node = this.read([key], shape, true);
      if (node.isSet && !found.has(name)) found.set(name, node);
    }
    return found;
  }

  /** Takes the alternative whose constants match, as in a discriminated union, and else one that is complete. */
  #union(keys: readonly [string, ...string[]], options: readonly Shape[], isRequired: boolean): Node {
    const tried = options.map((option) => {
      const node = this.read(keys, option, isRequired);
      const constants = option.members.filter(({ shape }) => shape.constant !== undefined);
      const matches = constants.every(({ name, shape }) => node.children.get(name)?.value === shape.constant);
      return { node, rank: Number(!node.isSet) * 4 + Number(!matches) * 2 + Number(node.faults.length > 0) };
    });
    return tried.reduce((best, next) => (next.rank < best.rank ? next : best)).node;
  }

  #hasKeysUnder(keys: readonly string[]): boolean {
    return keys.some((key) => this.#resolver.index.startingWith(`${key}.`).size > 0);
  }
}

const faultsOf = (node: Node): readonly ConfigError[] => node.faults;
