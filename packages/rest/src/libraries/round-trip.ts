import type { Schema } from '@tenon/core';
import { layersOf, partsOf, type Structure } from './structure.js';

/** The places in a schema at which a client that runs it too would read another value than was meant. */
export interface RoundTripFaults {
  readonly transforms: readonly string[];
  /** Codecs of which a decoded value may also pass for an encoded one. */
  readonly unclearCodecs: readonly string[];
}

const MAX_DEPTH = 8;

const leavesOf = (schema: unknown): Structure[] => layersOf(schema).filter(({ inner = [] }) => inner.length === 0);

/** Whether a value of `decoded` may pass `encoded`. */
function overlaps(encoded: unknown, decoded: unknown, depth = 0): boolean {
  if (depth > MAX_DEPTH || layersOf(encoded).some(({ effect }) => effect === 'coerce' || effect === 'catch'))
    return true;
  return leavesOf(encoded).some((wire) =>
    leavesOf(decoded).some((own) => {
      if (!wire.types?.some((type) => own.types?.includes(type))) return false;
      if (wire.values && own.values) return wire.values.some((value) => own.values?.includes(value));
      if (!wire.members || !own.members) {
        const [item, ownItem] = [wire.items?.[0], own.items?.[0]];
        return !item || !ownItem || overlaps(item, ownItem, depth + 1);
      }
      const { members } = own;
      return Object.entries(wire.members).every(([name, member]) =>
        Object.hasOwn(members, name)
          ? overlaps(member, members[name], depth + 1)
          : layersOf(member).some(({ isOptional }) => isOptional),
      );
    }),
  );
}

function isUnclear({ effect, inner = [], later = [] }: Structure): boolean {
  // A `catch` takes the decoded value for a bad one, and gives its fallback.
  if (effect === 'catch') return partsOf(inner[0]).some(({ structure }) => structure.effect === 'codec');
  return effect === 'codec' && overlaps(inner[0], later[0]);
}

/** ArkType shows a type as JSON, in which a transform is a list named `morphs`. */
function morphsIn(json: unknown, pointer: string): string[] {
  if (typeof json !== 'object' || json === null) return [];
  const { morphs, key } = json as { morphs?: unknown; key?: unknown };
  const here = typeof key === 'string' ? `${pointer}/${key}` : pointer;
  if (Array.isArray(morphs)) return [here || '/'];
  return Object.entries(json).flatMap(([name, part]) => morphsIn(part, name === 'sequence' ? `${here}/*` : here));
}

export function roundTripFaultsOf(schema: Schema): RoundTripFaults {
  if (schema['~standard'].vendor === 'arktype') {
    return { transforms: [...new Set(morphsIn(Reflect.get(schema, 'json'), ''))], unclearCodecs: [] };
  }
  const parts = partsOf(schema);
  const where = (test: (structure: Structure) => boolean): string[] => [
    ...new Set(parts.filter(({ structure }) => test(structure)).map(({ pointer }) => pointer)),
  ];
  return {
    transforms: where(({ effect }) => effect === 'transform' || effect === 'preprocess'),
    unclearCodecs: where(isUnclear),
  };
}
