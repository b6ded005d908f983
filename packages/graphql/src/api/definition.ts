import { TenonError } from '@tenon/core';
import { badSchema } from '../errors.js';

/** A type is on the output side as a result, and on the input side as an argument. */
export type Side = 'input' | 'output';

export type ScalarName =
  ('Int' | 'Float' | 'String' | 'Boolean' | 'ID') | ('BigInteger' | 'BigDecimal' | 'Date' | 'Time' | 'DateTime');

export interface Format<T = unknown> {
  /** Turns a value from your code into the text that clients see. */
  format(value: T): string;
  /** Refuses the text by throwing, or by giving `undefined`, `NaN` or an invalid date. */
  parse(text: string): T | undefined;
}

export interface EnumShape {
  /** An enum. */
  readonly kind: 'enum';
  /** The enum's name in the schema. */
  readonly name: string;
  /** The names that clients see, or an object from those names to the values in code. */
  readonly members: readonly string[] | Readonly<Record<string, string | number>>;
  /** What `t.enum` was given last. */
  readonly options: {
    /** Documents the enum in the schema. */
    readonly description?: string;
  };
}

export interface EntityOptions {
  /** Documents the type in the schema. */
  readonly description?: string;
  /** Its name as a result. The default is the entity's name. */
  readonly typeName?: string;
  /** Its name as an argument. The default is the entity's name with `Input` appended. */
  readonly inputName?: string;
  /** The interfaces that the entity implements. The entity must repeat their fields. */
  readonly implements?: readonly Declared[];
  /** Tells a value of this type from the others behind an interface. Without it, the value needs a `__typename`. */
  is?(value: object): boolean;
}

export interface EntityShape {
  /** An object type or an interface. */
  readonly kind: 'entity' | 'interface';
  /** The name from which its names in the schema follow. */
  readonly name: string;
  /** The type of each field, by the name of its property. */
  readonly fields: object;
  /** What `t.entity` or `t.interface` was given last. */
  readonly options: EntityOptions;
}

export type Shape =
  | {
      /** A built-in scalar. */
      readonly kind: 'scalar';
      /** The scalar's name in the schema. */
      readonly name: ScalarName;
    }
  | {
      /** A string with a format of the application's. */
      readonly kind: 'formatted';
      /** Converts between the text and the value in code. */
      readonly format: Format;
    }
  | {
      /** A list. */
      readonly kind: 'list';
      /** The type of its items. */
      readonly item: Declared;
    }
  | EnumShape
  | EntityShape;

interface Usage {
  /** Set by `named()`. */
  readonly name?: string;
  /** Set by `nonNull()`. */
  readonly isNonNull?: boolean;
  /** Set by `ignore()`. */
  readonly isIgnored?: boolean;
}

/** One use of a type: its shape, which all uses share, and the marks of this use. */
export interface Definition extends Readonly<Record<Side, Usage>> {
  /** What all uses of the type share. */
  readonly shape: Shape;
  /** Set by `default()`. */
  readonly default?: {
    /** The default itself, which may be `null`. */
    readonly value: unknown;
  };
  /** Set by `describe()`. */
  readonly description?: string;
  /** The reason that `deprecate()` was given. */
  readonly deprecated?: string;
}

/** Any type. It asks for so little that the compiler can check it while a recursive type is still being inferred. */
export interface Declared {
  /** What the schema is built from. Only Tenon reads it. */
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
