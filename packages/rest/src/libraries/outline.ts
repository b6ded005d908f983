import type { JsonSchema, Schema } from '@tenon/core';
import { isThenable } from '@tenon/core/support';
import { layersOf, type Structure } from './structure.js';

/** Marks, in an outline, the function that says whether a schema reads a text by itself, and so gets it unconverted. */
export const READS_TEXT = 'x-tenon-reads-text';
export type ReadsText = (text: string, isConvertible: boolean) => boolean;

function accepts(schema: Schema, text: string): boolean {
  try {
    const result = schema['~standard'].validate(text);
    if (!isThenable(result)) return !result.issues;
    result.then(undefined, () => {});
    return true;
  } catch {
    return true;
  }
}

/** A schema that coerces or preprocesses may count on the text. A blank is left to the rules for unread text. */
function readerOf(schema: unknown, layers: readonly Structure[]): ReadsText | undefined {
  const has = (wanted: Structure['effect']): boolean => layers.some(({ effect }) => effect === wanted);
  if (!has('preprocess'))
    return has('coerce') ? (text, isConvertible) => !isConvertible && text.trim() !== '' : undefined;
  // A `catch` round it would accept any text.
  const wrapped = layers.flatMap(({ inner = [] }) => inner);
  const preprocessed = [schema, ...wrapped].find((part) => layersOf(part)[0]?.effect === 'preprocess');
  return (text) => text.trim() !== '' && accepts(preprocessed as Schema, text);
}

function fieldOf(schema: unknown, takesJson: boolean, isItem = false): JsonSchema {
  const layers = layersOf(schema);
  const leaves = layers.filter(({ inner = [] }) => inner.length === 0);
  const lists = leaves.filter(({ types }) => types?.includes('array'));
  const reader = readerOf(schema, layers);
  if (lists.length > 0) {
    // One that also takes a single value, or splits a text, gets the first text.
    if (reader || isItem || leaves.some(({ types }) => types?.includes('string'))) return {};
    const items = lists.flatMap((list) => list.items ?? []).map((item) => fieldOf(item, takesJson, true));
    return { type: 'array', items: { anyOf: items } };
  }
  const anyOf = leaves.flatMap(({ types = [], values }): JsonSchema[] => {
    const readable = types.filter((type) => type !== 'object' || (takesJson && !reader && !values));
    return readable.map((type) => ({ type, ...(values && { enum: values }) }));
  });
  return { anyOf, [READS_TEXT]: reader };
}

/** A value with an `encoding` may be an object, whose members are converted in turn. */
function encodedFieldOf(schema: unknown): JsonSchema {
  const objects = outlineOf(schema as Schema, [], false)?.allOf as JsonSchema[] | undefined;
  if (!objects) return fieldOf(schema, true);
  const isMap = ({ properties }: JsonSchema): boolean => Object.keys(Object(properties)).length === 0;
  return {
    anyOf: objects.map((one) => ({ ...one, type: 'object', ...(!isMap(one) && { additionalProperties: false }) })),
  };
}

/**
 * Describes the parameters of a schema that has no JSON Schema form, as far as their text must be converted. It never
 * describes what would fail the start, and lets undeclared names through to the schema.
 *
 * @param declared the names whose types the endpoint states. An absent list among them is empty.
 * @param encoded the names that have an `encoding`.
 * @returns `undefined` if the schema's library or form is unknown.
 */
export function outlineOf(
  schema: Schema,
  declared: readonly string[],
  takesJson: boolean,
  encoded: readonly string[] = [],
): JsonSchema | undefined {
  const layers = layersOf(schema);
  const objects = layers.filter(({ types }) => types?.includes('object'));
  if (objects.length === 0 || layers.some(({ effect }) => effect === 'preprocess')) return undefined;
  const allOf = objects.map(({ members, items = [] }): JsonSchema => {
    const entries = Object.entries(members ?? {});
    const needed = entries.filter(([, member]) => !layersOf(member).some(({ isOptional }) => isOptional));
    return {
      properties: Object.fromEntries(
        entries.map(([name, member]) => [
          name,
          encoded.includes(name) ? encodedFieldOf(member) : fieldOf(member, takesJson),
        ]),
      ),
      required: [...declared, ...needed.map(([name]) => name)],
      additionalProperties: items[0] ? fieldOf(items[0], takesJson) : {},
    };
  });
  return { allOf };
}
