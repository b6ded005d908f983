import type { JsonSchema, Schema } from '@tenon/core';
import { jsonSchemaOf } from '@tenon/core/support';

/** What a schema accepts, as JSON Schema with its references followed and `null` left out. */
export interface Shape {
  readonly type: unknown;
  /** The one value that it accepts, if there is one. */
  readonly constant: unknown;
  readonly hasDefault: boolean;
  /** The alternatives of a union. */
  readonly options: readonly Shape[];
  readonly members: readonly { readonly name: string; readonly shape: Shape; readonly isRequired: boolean }[];
  /** For a record, or an object that takes further members. */
  readonly others: Shape | undefined;
  readonly isStrict: boolean;
  elementAt(index: number): Shape;
}

/** Gives `undefined` if the schema's library has no JSON Schema form for it. */
export function shapeOf(schema: Schema): Shape | undefined {
  let root: JsonSchema | undefined;
  try {
    // With this option of zod's, a type that JSON cannot carry gets the text as it is.
    root = jsonSchemaOf(schema, 'input', { unrepresentable: 'any' });
  } catch {
    return undefined;
  }
  return root && describe(root, root);
}

// The getters are lazy, since a schema may contain itself.
function describe(written: unknown, root: JsonSchema): Shape {
  const json = simplify(Object(written), root);
  const { properties, required, additionalProperties: others, prefixItems, items } = json;
  return {
    type: json.type,
    constant: json.const,
    hasDefault: 'default' in json,
    isStrict: others === false,
    get options() {
      return alternativesOf(json).map((option) => describe(option, root));
    },
    get members() {
      return Object.entries(properties ?? {}).map(([name, member]) => {
        return { name, shape: describe(member, root), isRequired: listed(required).includes(name) };
      });
    },
    get others() {
      return others ? describe(others, root) : undefined;
    },
    elementAt: (index) => describe(listed(prefixItems)[index] ?? items, root),
  };
}

const listed = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function alternativesOf({ anyOf, oneOf, type }: JsonSchema): JsonSchema[] {
  const all = [...listed(anyOf ?? oneOf), ...listed(type).map((name) => ({ type: name }))] as JsonSchema[];
  return all.filter((option) => option.type !== 'null');
}

function simplify(json: JsonSchema, root: JsonSchema): JsonSchema {
  const { $ref, anyOf: _anyOf, oneOf: _oneOf, ...rest } = json;
  if (typeof $ref === 'string') {
    const steps = $ref.split('/').slice(1);
    const names = steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
    return simplify({ ...names.reduce((node, name) => Object(node[name]), root), ...rest }, root);
  }
  const [only, ...others] = alternativesOf(json);
  const { type: _type, ...shared } = rest;
  return only && others.length === 0 ? simplify({ ...shared, ...only }, root) : json;
}

/** Whether it takes more than one key to write it. */
export function isObject(shape: Shape): boolean {
  return shape.type === 'object' || shape.options.some((option) => option.type === 'object');
}
