import {
  type GraphQLSchema,
  type GraphQLType,
  getNullableType,
  isInputObjectType,
  isListType,
  isScalarType,
  type OperationDefinitionNode,
  typeFromAST,
} from 'graphql';
import { isExact } from '../schema/scalars.js';

export type Variables = Readonly<Record<string, unknown>>;

export const isMap = (value: unknown): value is Variables =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** graphql-js reads the fields of an input without asking whose they are, and so finds `constructor` in any object. */
export function hasInheritedNames(schema: GraphQLSchema): boolean {
  const inputs = Object.values(schema.getTypeMap()).filter(isInputObjectType);
  return inputs.some((type) => Object.keys(type.getFields()).some((name) => name in Object.prototype));
}

export function withoutPrototypes<T>(value: T): T {
  if (Array.isArray(value)) return value.map(withoutPrototypes) as T;
  if (!isMap(value)) return value;
  const entries = Object.entries(value).map(([name, inner]) => [name, withoutPrototypes(inner)]);
  return Object.setPrototypeOf(Object.fromEntries(entries), null);
}

/** Where a variable holds a `BigInteger` or `BigDecimal`, takes it from `written`: the same data, numbers as text. */
export function withAllDigits(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Variables,
  written: unknown,
): Variables {
  const types = new Map(variableDefinitions.map((node) => [node.variable.name.value, typeFromAST(schema, node.type)]));
  return restoreEach(variables, written, (name) => types.get(name));
}

function restoreEach(
  values: Variables,
  written: unknown,
  typeOf: (name: string) => GraphQLType | undefined,
): Variables {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, restore(typeOf(name), value, (written as Variables)[name])]),
  );
}

function restore(declared: GraphQLType | undefined, value: unknown, written: unknown): unknown {
  const type = getNullableType(declared);
  if (isListType(type)) {
    if (!Array.isArray(value)) return restore(type.ofType, value, written);
    return value.map((item, index) => restore(type.ofType, item, (written as unknown[])[index]));
  }
  if (isInputObjectType(type) && isMap(value)) {
    return restoreEach(value, written, (name) => type.getFields()[name]?.type);
  }
  return typeof value === 'number' && isScalarType(type) && isExact(type.name) ? written : value;
}
