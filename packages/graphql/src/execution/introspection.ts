import {
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getIntrospectionQuery,
  getNamedType,
  Kind,
  parse,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
} from 'graphql';
import { fragmentsOf, overLimit } from './limits.js';

/**
 * graphql-js resolves introspection itself, out of reach of the count of a result, and its lists multiply like any
 * others. So a valid document's share is counted beforehand. The usual query of tools is free, however large it is.
 */
export function createIntrospectionLimit(
  schema: GraphQLSchema,
  maxResultFields: number,
): (document: DocumentNode) => void {
  let usual: number | undefined;
  return (document) => {
    if (sizeOf(schema, document, maxResultFields) <= maxResultFields) return;
    usual ??= sizeOf(schema, parse(getIntrospectionQuery()), Infinity);
    if (sizeOf(schema, document, usual + maxResultFields) <= usual + maxResultFields) return;
    throw overLimit(`The introspection gives more than ${maxResultFields} fields and items.`, 'maxResultFields');
  };
}

/** The most fields and items that the introspection in a document can give. Counting stops beyond `limit`. */
function sizeOf(schema: GraphQLSchema, document: DocumentNode, limit: number): number {
  const fragments = fragmentsOf(document);
  const info = { schema } as GraphQLResolveInfo;
  const flattened = new Map<SelectionSetNode, FieldNode[]>();
  let size = 0;

  function fieldsIn(set: SelectionSetNode | undefined): FieldNode[] {
    if (!set) return [];
    const fields =
      flattened.get(set) ??
      set.selections.flatMap((node) => {
        if (node.kind === Kind.FIELD) return node;
        return fieldsIn((node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value))?.selectionSet);
      });
    flattened.set(set, fields);
    return fields;
  }

  function count(node: FieldNode, field: GraphQLField<unknown, unknown>, result: unknown): void {
    const fields = (getNamedType(field.type) as GraphQLObjectType).getFields();
    if (Array.isArray(result)) size += result.length;
    for (const value of [result ?? []].flat()) {
      for (const inner of fieldsIn(node.selectionSet)) {
        if (++size > limit) return;
        const below = inner.selectionSet && fields[inner.name.value];
        if (below) count(inner, below, below.resolve?.(value, { includeDeprecated: true }, undefined, info));
      }
    }
  }

  function typesNamedBy({ arguments: given }: FieldNode): unknown {
    const name = given?.[0]?.value;
    // A variable could name any.
    return name?.kind === Kind.STRING ? schema.getType(name.value) : Object.values(schema.getTypeMap());
  }

  for (const definition of document.definitions) {
    for (const node of definition.kind === Kind.OPERATION_DEFINITION ? fieldsIn(definition.selectionSet) : []) {
      if (node.name.value === SchemaMetaFieldDef.name) count(node, SchemaMetaFieldDef, schema);
      if (node.name.value === TypeMetaFieldDef.name) count(node, TypeMetaFieldDef, typesNamedBy(node));
    }
  }
  return size;
}
