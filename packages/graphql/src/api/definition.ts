import { TenonError } from '@tenon/core';
import { badSchema } from '../errors.js';

/** A type is on the output side as a result, and on the input side as an argument. */
export type Side = 'input' | 'output';

export type ScalarName =
  ('Int' | 'Float' | 'String' | 'Boolean' | 'ID') | ('BigInteger' | 'BigDecimal' | 'Date' | 'Time' | 'DateTime');

export interface Format<T = unknown> {
  format(value: T): string;
  /** Refuses the text by throwing, or by giving `undefined`, `NaN` or an invalid date. */
  parse(text: string): T | undefined;
}

export interface EnumShape {
  readonly kind: 'enum';
  readonly name: string;
  readonly members: readonly string[] | Readonly<Record<string, string | number>>;
  readonly options: { readonly description?: string };
}

export interface EntityOptions {
  readonly description?: string;
  /** Its name as a result. The default is the entity's name. */
  readonly typeName?: string;
  /** Its name as an argument. The default is the entity's name with `Input` appended. */
  readonly inputName?: string;
  readonly implements?: readonly Declared[];
  /** Tells a value of this type from the others behind an interface. Without it, the value needs a `__typename`. */
  is?(value: object): boolean;
}

export interface EntityShape {
  readonly kind: 'entity' | 'interface';
  readonly name: string;
  readonly fields: object;
  readonly options: EntityOptions;
}

export type Shape =
  | { readonly kind: 'scalar'; readonly name: ScalarName }
  | { readonly kind: 'formatted'; readonly format: Format }
  | { readonly kind: 'list'; readonly item: Declared }
  | EnumShape
  | EntityShape;

interface Usage {
  readonly name?: string;
  readonly isNonNull?: boolean;
  readonly isIgnored?: boolean;
}

/** One use of a type: its shape, which all uses share, and the marks of this use. */
export interface Definition extends Readonly<Record<Side, Usage>> {
  readonly shape: Shape;
  readonly default?: { readonly value: unknown };
  readonly description?: string;
  readonly deprecated?: string;
}

/** Any type. It asks for so little that the compiler can check it while a recursive type is still being inferred. */
export interface Declared {
  readonly definition: Definition;
}

export class DeclaredType implements Declared {
  readonly definition: Definition;

  constructor(definition: Definition) {
    this.definition = definition;
  }

  nonNull(side?: Side): DeclaredType {
    return this.#on(side, { isNonNull: true });
  }

  named(name: string, side?: Side): DeclaredType {
    return this.#on(side, { name });
  }

  ignore(side?: Side): DeclaredType {
    return this.#on(side, { isIgnored: true });
  }

  default(value: unknown): DeclaredType {
    return this.#with({ default: { value } });
  }

  describe(description: string): DeclaredType {
    return this.#with({ description });
  }

  deprecate(deprecated: string): DeclaredType {
    return this.#with({ deprecated });
  }

  #on(side: Side | undefined, usage: Usage): DeclaredType {
    if (side === 'input' || side === 'output') return this.#with({ [side]: { ...this.definition[side], ...usage } });
    if (side === undefined) return this.#on('input', usage).#on('output', usage);
    throw new TenonError('TENON_GRAPHQL_BAD_OPTION', 'A side is "input" or "output". Leave it out to mean both.');
  }

  #with(changes: Partial<Definition>): DeclaredType {
    return new DeclaredType({ ...this.definition, ...changes });
  }
}

export function isDeclared(value: unknown): value is Declared {
  return (value as Partial<Declared> | undefined)?.definition?.shape !== undefined;
}

export function definitionOf(type: unknown): Definition {
  if (isDeclared(type)) return type.definition;
  // Told by its tag, since it may come from another copy of graphql-js.
  if (String(Object(type)[Symbol.toStringTag]).startsWith('GraphQL')) {
    throw badSchema(`${type} is a type of graphql-js, which cannot be used here. Declare it with t, as in t.string.`);
  }
  throw badSchema('It has no type. Give one such as t.string; if it is imported in a circle, use a getter.');
}

export interface Member {
  /** What application code calls it. */
  readonly property: string;
  /** What the client calls it. */
  readonly name: string;
  readonly type: Declared;
}

/** The fields or arguments that exist on one side. One whose type is missing stays, so that it can be reported. */
export function membersOf(fields: object, side: Side): Member[] {
  return Object.entries(fields ?? {}).flatMap(([property, type]) => {
    const usage = isDeclared(type) ? type.definition[side] : {};
    return usage.isIgnored ? [] : { property, name: usage.name ?? property, type };
  });
}

/** Each name with its value in code. */
export function enumMembersOf(members: EnumShape['members']): [string, unknown][] {
  if (Array.isArray(members)) return members.map((member) => [member, member]);
  // A numeric TypeScript enum also maps each value back to its name.
  return Object.entries(members ?? {}).filter(([name, value]) => Reflect.get(members, value) !== Number(name));
}
