import { type Declared, enumMembersOf, type Format, isDeclared, type Member, membersOf } from '../api/definition.js';
import { GraphQLException } from '../errors.js';
import { ExactNumber } from './exact-numbers.js';
import { digitsOf, isExact } from './scalars.js';

type Values = Record<string, unknown>;
type Convert = (value: unknown) => unknown;

/** Turns the arguments that graphql-js has coerced into a fresh object for code, with the properties' own names. */
export function readerOf(fields: object): (values: Values) => Values {
  const known = new Map<object, Member[]>();

  function readObject(declared: object, values: Values): Values {
    if (!known.has(declared)) known.set(declared, membersOf(declared, 'input'));
    const given = (known.get(declared) as Member[]).filter(({ name }) => Object.hasOwn(values, name));
    return Object.fromEntries(given.map(({ property, name, type }) => [property, read(type, values[name], name)]));
  }

  function read({ definition: { shape } }: Declared, value: unknown, name: string): unknown {
    if (value === null || value === undefined) return value;
    if (shape.kind === 'list') return (value as unknown[]).map((item) => read(shape.item, item, name));
    if (shape.kind === 'entity') return readObject(shape.fields, value as Values);
    if (shape.kind === 'formatted') return parseFormatted(shape.format, value as string, name);
    return shape.kind === 'scalar' && shape.name === 'BigInteger' ? BigInt(value as string) : value;
  }

  return (values) => readObject(fields, values);
}

function parseFormatted(format: Format, text: string, name: string): unknown {
  let cause: unknown;
  try {
    const value = format.parse(text);
    if (value !== undefined && !Number.isNaN(value instanceof Date ? value.getTime() : value)) return value;
  } catch (error) {
    if (error instanceof GraphQLException) throw error;
    cause = error;
  }
  throw new GraphQLException(`The value of "${name}" is not in the format of that field.`, { cause });
}

/** A value from code as a client would send it, so that a default can be checked and shown like a variable. */
export function asVariable(type: Declared, value: unknown): unknown {
  if (value === null || value === undefined || !isDeclared(type)) return value;
  const { shape } = type.definition;
  if (shape.kind === 'formatted') return shape.format.format(value);
  if (shape.kind === 'list') return [value].flat().map((item) => asVariable(shape.item, item));
  if (shape.kind === 'enum') return enumMembersOf(shape.members).find(([, own]) => own === value)?.[0] ?? { value };
  if (shape.kind !== 'entity' || typeof value !== 'object') return value;
  const members = membersOf(shape.fields, 'input');
  const entries = Object.entries(value).map(([property, inner]) => {
    const member = members.find((candidate) => candidate.property === property);
    return member ? [member.name, asVariable(member.type, inner)] : [property, inner];
  });
  // graphql-js would take an inherited `constructor` for a field.
  return Object.setPrototypeOf(Object.fromEntries(entries), null);
}

/** What must be done to a result before graphql-js gets it, or `undefined` if nothing. */
export function writerOf(type: Declared | undefined, hasSources: boolean): Convert | undefined {
  const shape = type?.definition?.shape;
  if (shape?.kind === 'formatted') return onPresent((value) => shape.format.format(value));
  if (shape?.kind === 'scalar') {
    const { name } = shape;
    return isExact(name) ? onPresent((value) => new ExactNumber(digitsOf(name, value))) : undefined;
  }
  if (shape?.kind !== 'list') return undefined;
  const write = writerOf(shape.item, hasSources);
  // When a non-null item fails at once, graphql-js 16 drops the promises of the items before it, and a rejection of
  // one of those would end the process. It keeps hold of all items if each is a promise.
  const item = shape.item?.definition;
  const isAtRisk = hasSources && item?.output.isNonNull && ['entity', 'interface', 'list'].includes(item.shape.kind);
  const writeItem = isAtRisk ? (value: unknown) => Promise.resolve(write ? write(value) : value) : write;
  return writeItem && onPresent((list) => (isIterable(list) ? Array.from(list, (one) => writeItem(one)) : list));
}

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && Symbol.iterator in (value as object);

/** A failure is returned, which graphql-js takes for an error at that very place in a list. */
function onPresent(convert: Convert): Convert {
  return (value) => {
    try {
      return value === null || value === undefined || value instanceof Error ? value : convert(value);
    } catch (cause) {
      return cause instanceof Error ? cause : new Error('A result could not be written.', { cause });
    }
  };
}
