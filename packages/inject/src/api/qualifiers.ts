import { inspect, isDeepStrictEqual } from 'node:util';
import { type Class, type ClassDecorator, type Key, type Marker, marker } from '@tenon/core';
import { acceptingDraft } from '@tenon/core/support';
import { badBean, misplaced } from '../errors.js';
import { isClass, nameOfKey } from '../keys.js';

/** Tells beans of one type apart. It is a class decorator, and a value for inject lists and options. */
export interface Qualifier<Members extends object = object> extends ClassDecorator {
  readonly name: string;
  readonly members: Readonly<Partial<Members>>;
  /** The same qualifier with these members. */
  of(members: Members): Qualifier<Members>;
  /** The members that this qualifier has among `qualifiers`, such as those of an `InjectionPoint`. */
  membersIn(qualifiers: readonly Qualifier[]): Members | undefined;
}

interface Kind {
  readonly name: string;
  readonly nonBinding: readonly PropertyKey[];
}

interface Identity {
  readonly kind: Kind;
  readonly binding: object;
  /** The same for equal qualifiers, and seldom for others, so that beans can be indexed by it. */
  readonly hash: string;
}

const identities = new WeakMap<Qualifier, Identity>();
const identityOf = (qualifier: Qualifier): Identity => identities.get(qualifier) as Identity;

export const Qualifiers: Marker<Qualifier> = marker();

/**
 * Makes a qualifier. Members are compared by value, except those in `nonBinding`.
 *
 * @example
 * const Live = qualifier('Live'); // @Live, qualified(PriceFeed, Live)
 * const Market = qualifier<{ code: string }>('Market'); // @Market.of({ code: 'LSE' })
 */
export function qualifier<Members extends object = Record<string, never>>(
  name: string,
  {
    nonBinding = [],
  }: {
    /** Members that carry data for a producer, and are ignored when beans are matched. */
    nonBinding?: readonly (keyof Members)[];
  } = {},
): Qualifier<Members> {
  return instanceOf({ name, nonBinding }, {}) as Qualifier<Members>;
}

function instanceOf(kind: Kind, members: object): Qualifier {
  const apply = acceptingDraft((type: Class, context?: DecoratorContext): void => {
    if (!isClass(type) || (context && context.kind !== 'class')) {
      throw misplaced(kind.name, 'a class, without (). Give members by .of(), and a producer "qualifiers"');
    }
    Qualifiers.mark(self)(type);
  });
  const self: Qualifier = Object.assign(Object.defineProperty(apply, 'name', { value: kind.name }), {
    members: Object.freeze({ ...members }),
    of: (others: object) => instanceOf(kind, others),
    membersIn: (list: readonly Qualifier[]) => list.find((other) => identityOf(other).kind === kind)?.members,
  });
  const bound = Object.entries(members).filter(
    ([name, value]) => value !== undefined && !kind.nonBinding.includes(name),
  );
  const parts = bound.map(([name, value]) => `${name}=${Object(value) === value ? '' : String(value)}`).sort();
  identities.set(self, { kind, binding: Object.fromEntries(bound), hash: `${kind.name}(${parts})` });
  return self;
}

/** Every bean and event has it. */
export const Any: Qualifier = qualifier('Any');

/** What a point without qualifiers asks for. A bean has it unless it has a qualifier other than `Named` or `Any`. */
export const Default: Qualifier = qualifier('Default');

const Name = qualifier<{ value?: string }>('Named');

/** Names a bean. Without a value, the name is that of the class or producer, with its first letter in lower case. */
export function Named(value?: string): Qualifier<{ value?: string }> {
  if (value !== undefined && typeof value !== 'string') throw misplaced('Named', "a class, as @Named() or @Named('x')");
  return Name.of({ value });
}

export const DEFAULT: readonly Qualifier[] = Object.freeze([Default]);

export const hashOf = (qualifier: Qualifier): string => identityOf(qualifier).hash;

function isSame(a: Qualifier, b: Qualifier): boolean {
  if (a === b) return true;
  const [left, right] = [identityOf(a), identityOf(b)];
  return left.kind === right.kind && left.hash === right.hash && isDeepStrictEqual(left.binding, right.binding);
}

export function hasAll(present: readonly Qualifier[], wanted: readonly Qualifier[]): boolean {
  return wanted.every((qualifier) => present.some((other) => isSame(other, qualifier)));
}

export function areSame(a: readonly Qualifier[], b: readonly Qualifier[]): boolean {
  return a === b || (hasAll(a, b) && hasAll(b, a));
}

export function union(...lists: (readonly Qualifier[])[]): Qualifier[] {
  return lists.flat().filter((one, index, all) => all.findIndex((other) => isSame(one, other)) === index);
}

export function checkQualifiers(list: unknown = []): readonly Qualifier[] {
  if (Array.isArray(list) && list.every((item) => identities.has(item))) return list;
  throw badBean("Its qualifiers must be a list of what qualifier() or Named('x') gives. Check for a circular import.");
}

export function askedBy(written: readonly Qualifier[]): readonly Qualifier[] {
  return written.length > 0 ? written : DEFAULT;
}

export function carriedByBean(declared: readonly Qualifier[], beanName: string): Qualifier[] {
  const isName = (one: Qualifier): boolean => identityOf(one).kind === identityOf(Name).kind;
  const named = declared.map((one) =>
    isName(one) && isSame(one, Name) ? Named(beanName.replace(/^./u, (first) => first.toLowerCase())) : one,
  );
  return union(named, declared.every((one) => isName(one) || one === Any) ? [Default, Any] : [Any]);
}

export function carriedByEvent(written: readonly Qualifier[]): Qualifier[] {
  const others = written.filter((one) => one !== Any && one !== Default);
  return [...askedBy(others), Any];
}

export function describeQualifier(qualifier: Qualifier): string {
  const { kind, binding } = identityOf(qualifier);
  if (Object.keys(binding).length === 0) return `@${kind.name}`;
  const members = kind === identityOf(Name).kind ? Reflect.get(binding, 'value') : binding;
  return `@${kind.name}(${inspect(members, { breakLength: Infinity })})`;
}

/** Such as `PriceFeed @Live`. A lone `@Default` goes without saying. */
export function describeNeed(key: Key, qualifiers: readonly Qualifier[]): string {
  return [nameOfKey(key), ...(areSame(qualifiers, DEFAULT) ? [] : qualifiers.map(describeQualifier))].join(' ');
}
