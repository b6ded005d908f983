import { posix } from 'node:path';
import { unescape as decodePercents } from 'node:querystring';
import type { Source } from './document.js';
import { type Json, listOf, objectOf, stringOf } from './json.js';
import type { Target } from './references.js';
import { type Shape, UNKNOWN } from './shape.js';
import { type Names, pascalCase } from './text.js';

interface Component {
  readonly name: string;
  /** Its name in `components.schemas`. */
  readonly id: string | undefined;
  readonly where: string;
  readonly schema: unknown;
  readonly uses: Set<Component>;
  shape: Shape;
}

const COMBINATORS = ['allOf', 'anyOf', 'oneOf'];
/** Stands for a use of a component until the order of the declarations is known. No literal can hold it. */
const USE = /\0(\w+)\0/g;

const identityOf = ({ file, keys }: Target): string => JSON.stringify([file, ...keys]);

/** The words that name a schema, such as those of its file. */
function labelOf({ file, keys }: Target, isInEntry: boolean): string {
  const isInSection = isInEntry || keys[0] === 'definitions' || keys[0] === '$defs';
  const words = keys.slice(keys[0] === 'components' ? 2 : Number(isInSection)).filter((key) => key !== 'properties');
  const isWithin = keys.length === 0 || keys[0] === 'properties' || keys[0] === 'items';
  return [...(isWithin ? [decodePercents(posix.parse(file).name)] : []), ...words].join(' ');
}

/** The schemas that are referred to. Each becomes a type and a constant of one name. */
export class Components {
  readonly #byTarget = new Map<string, Component>();
  /** The targets of `components.schemas`, by name. */
  readonly #listed = new Map<string, string>();
  /** The first of their names, by target. */
  readonly #ids = new Map<string, string>();
  readonly #source: Source;
  readonly #names: Names;
  #current: Component | undefined;

  constructor(source: Source, names: Names) {
    this.#source = source;
    this.#names = names;
    for (const id of Object.keys(source.follow(source.find('#/components/schemas'), 'components'))) {
      const pointer = id.replaceAll('~', '~0').replaceAll('/', '~1').replaceAll('%', '%25');
      const target = this.#targetOf(`#/components/schemas/${pointer}`);
      if (!target) continue;
      this.#listed.set(id, identityOf(target));
      if (!this.#ids.has(identityOf(target))) this.#ids.set(identityOf(target), id);
    }
  }

  get size(): number {
    return this.#byTarget.size;
  }

  /** A mere reference to another file is that file's schema, so that both get one name. */
  #targetOf(ref: string): Target | undefined {
    const { references } = this.#source;
    const seen = new Set<unknown>();
    let target = references.targetOf(ref);
    while (target && !seen.has(target.value)) {
      seen.add(target.value);
      const { $ref, ...beside } = objectOf(target.value);
      const next = stringOf($ref) && Object.keys(beside).length === 0 && references.targetOf(String($ref));
      if (!next || next.file === target.file) break;
      target = next;
    }
    return target;
  }

  /** @param ref a reference that has a target. */
  use(ref: string): Shape {
    const { references } = this.#source;
    const target = this.#targetOf(ref) as Target;
    const identity = identityOf(target);
    const id = this.#ids.get(identity);
    const component = this.#byTarget.get(identity) ?? {
      name: this.#names.claim(pascalCase(id ?? labelOf(target, target.file === references.entry), 'Schema')),
      id,
      where: id === undefined ? references.shown(ref) : `schema ${id}`,
      schema: target.value,
      uses: new Set(),
      shape: UNKNOWN,
    };
    this.#byTarget.set(identity, component);
    this.#current?.uses.add(component);
    return { code: this.#current ? `\0${component.name}\0` : component.name, type: component.name };
  }

  /** The names in `components.schemas` that nothing has referred to. */
  unused(): string[] {
    return [...this.#listed].flatMap(([id, identity]) => (this.#byTarget.has(identity) ? [] : id));
  }

  /** Whether the target of `ref` comes back to `schema` by these keywords alone, with no value in between to end it. */
  leadsBack(ref: string, schema: unknown, keywords: readonly string[] = COMBINATORS): boolean {
    const reached = new Set([this.#source.find(ref)]);
    for (const each of reached) {
      if (each === schema) return true;
      const node: Json = objectOf(each);
      if (typeof node.$ref === 'string') reached.add(this.#source.find(node.$ref));
      for (const part of keywords.flatMap((keyword) => listOf(node[keyword]))) reached.add(part);
    }
    return false;
  }

  /** Translates all that was used, and all that this uses in turn. */
  declarations(translate: (schema: unknown, where: string, id: string | undefined) => Shape): string[] {
    for (const component of this.#byTarget.values()) {
      this.#current = component;
      component.shape = translate(component.schema, component.where, component.id);
    }
    const declared = new Set<string>();
    return this.#usedFirst().map(({ name, shape }) => {
      const code = shape.code.replace(USE, (_, used) => (declared.has(used) ? used : `z.lazy(() => ${used})`));
      declared.add(name);
      // With the type written out, recursion compiles, and the compiler never has to infer through a long chain.
      return `export type ${name} = ${shape.type};\nexport const ${name}: z.ZodType<${name}, ${name}> = ${code};`;
    });
  }

  #usedFirst(): Component[] {
    const ordered = new Set<Component>();
    const entered = new Set<Component>();
    const stack = [...this.#byTarget.values()].reverse();
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      if (entered.has(top)) ordered.add(stack.pop() as Component);
      else stack.push(...[...top.uses].filter((used) => used !== top && !entered.has(used)).reverse());
      entered.add(top);
    }
    return [...ordered];
  }
}
