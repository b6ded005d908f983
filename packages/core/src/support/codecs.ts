import type { Schema, SchemaIssue, SchemaResult } from '../contract/schema.js';
import { isPlainObject } from '../options.js';

/** A schema of zod 4 or zod/mini, as zod describes it to the authors of libraries. */
interface ZodNode {
  readonly _zod: { readonly def: Definition; readonly innerType?: ZodNode };
  safeParseAsync(value: unknown, context?: object): Promise<ZodResult>;
}

type Holder = 'element' | 'innerType' | 'valueType' | 'catchall' | 'rest' | 'left' | 'right' | 'in' | 'out';

interface Definition extends Partial<Record<Holder, ZodNode>> {
  readonly type: string;
  readonly shape?: Readonly<Record<string, ZodNode>>;
  readonly options?: readonly ZodNode[];
  readonly items?: readonly ZodNode[];
  readonly reverseTransform?: unknown;
}

type ZodResult = { success: true; data: unknown } | { success: false; error: { issues: SchemaIssue[] } };

/** The codecs within one schema. */
export interface Codecs {
  readonly schemas: readonly unknown[];
  /**
   * Encodes the values that stand where a codec does, and leaves all else as it is. zod's own `encode` takes only a
   * value that is decoded throughout, with every default filled in, and no schema with a one-way transform.
   *
   * @param isDecoded whether all those values are decoded. Otherwise, one that its codec can read forwards stays.
   */
  encode(value: unknown, isDecoded: boolean): Promise<SchemaResult<unknown>>;
}

/** A `z.lazy` may make new schemas without end. */
const MOST_PARTS = 10_000;

const isCodec = (node: ZodNode): boolean => node._zod.def.reverseTransform !== undefined;

function partsOf({ _zod: { def, innerType } }: ZodNode): ZodNode[] {
  const { shape = {}, options = [], items = [], element, valueType, catchall, rest, left, right } = def;
  const held = [innerType, def.innerType, element, valueType, catchall, rest, left, right, def.in, def.out];
  return [...held, ...Object.values(shape), ...options, ...items].filter((part): part is ZodNode => !!part?._zod);
}

function codecsIn(root: ZodNode): ZodNode[] {
  const all = new Set([root]);
  for (const node of all) if (all.size < MOST_PARTS) for (const part of partsOf(node)) all.add(part);
  return [...all].filter(isCodec);
}

/** Gives `undefined` unless the schema is zod's and has a codec. */
export function codecsOf(schema: Schema | undefined): Codecs | undefined {
  const root = schema as unknown as ZodNode | undefined;
  const schemas = root?._zod ? codecsIn(root) : [];
  if (!root || schemas.length === 0) return undefined;
  const known = new WeakMap<ZodNode, boolean>();
  const hasCodec = (node: ZodNode): boolean => {
    if (!known.has(node)) known.set(node, codecsIn(node).length > 0);
    return known.get(node) === true;
  };
  return {
    schemas,
    async encode(value, isDecoded) {
      const issues: SchemaIssue[] = [];
      const encoded = await encodeAt(root, value, [], { hasCodec, isDecoded, issues });
      return issues.length > 0 ? { issues } : { value: encoded };
    },
  };
}

interface Walk {
  readonly hasCodec: (node: ZodNode) => boolean;
  readonly isDecoded: boolean;
  readonly issues: SchemaIssue[];
}

const reads = async (node: ZodNode, value: unknown): Promise<boolean> => (await node.safeParseAsync(value)).success;

async function encodeAt(node: ZodNode | undefined, value: unknown, path: PropertyKey[], walk: Walk): Promise<unknown> {
  if (!node || !walk.hasCodec(node)) return value;
  const { def, innerType = def.innerType } = node._zod;
  if (def.in) return encodePipe(node, value, path, walk);
  if (def.options) return encodeOption(def.options, value, path, walk);
  if (def.left) return encodeAt(def.right, await encodeAt(def.left, value, path, walk), path, walk);
  if (innerType) {
    const isAbsent = def.type === 'nullable' ? value === null : value === undefined && def.type !== 'lazy';
    return isAbsent ? value : encodeAt(innerType, value, path, walk);
  }
  const { shape = {}, items = [] } = def;
  const others = def.element ?? def.rest ?? def.valueType ?? def.catchall;
  if (Array.isArray(value)) {
    return Promise.all(value.map((item, index) => encodeAt(items[index] ?? others, item, [...path, index], walk)));
  }
  if (typeof value !== 'object' || value === null) return value;
  // Of an instance, only the declared members count: they may be getters, and its `toJSON` may hide the others.
  const keys = isPlainObject(value) ? Object.keys(value) : Object.keys(shape).filter((key) => key in value);
  let isChanged = false;
  const entries = keys.map(async (key) => {
    const member: unknown = Reflect.get(value, key);
    const encoded = await encodeAt(Object.hasOwn(shape, key) ? shape[key] : others, member, [...path, key], walk);
    isChanged ||= encoded !== member;
    return [key, encoded];
  });
  const copy = Object.fromEntries(await Promise.all(entries));
  return isChanged ? copy : value;
}

async function encodePipe(node: ZodNode, value: unknown, path: PropertyKey[], walk: Walk): Promise<unknown> {
  const { in: first, out: second } = node._zod.def;
  const isOneWay = [first, second].some((side) => side?._zod.def.type === 'transform');
  // No way leads back through a transform, so only its near side can be encoded.
  if (isOneWay) return encodeAt(second?._zod.def.type === 'transform' ? first : second, value, path, walk);
  if (!walk.isDecoded && (await reads(node, value))) return value;
  const result = await node.safeParseAsync(value, { direction: 'backward' });
  if (result.success) return result.data;
  for (const issue of result.error.issues) walk.issues.push({ ...issue, path: [...path, ...(issue.path ?? [])] });
  return value;
}

async function encodeOption(
  options: readonly ZodNode[],
  value: unknown,
  path: PropertyKey[],
  walk: Walk,
): Promise<unknown> {
  let nearest: SchemaIssue[] | undefined;
  for (const option of options) {
    const issues: SchemaIssue[] = [];
    const encoded = await encodeAt(option, value, path, { ...walk, issues });
    if (issues.length === 0 && (await reads(option, encoded))) return encoded;
    if (issues.length > 0) nearest ??= issues;
  }
  for (const issue of nearest ?? []) walk.issues.push(issue);
  return value;
}
