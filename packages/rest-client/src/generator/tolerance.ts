import type { Source } from './document.js';
import { type Json, objectOf } from './json.js';
import { enumShape, type Omit } from './scalars.js';
import { type Shape, unionOf } from './shape.js';
import { key, literal, quote } from './text.js';
import { tagOf } from './unchecked.js';

const OPEN_ENUM_HELPER = `/** Takes any text, since the service may add a value. Editors still offer the known ones. */
const openEnum = <const Value extends string>(values: Value[]) =>
  z.string().meta({ examples: values }) as z.ZodType<Value | (string & {}), Value | (string & {})>;`;

/** Were it `string`, testing the tag would no longer narrow the union. */
const UNLISTED = quote('(not in the document)');

const UNLISTED_HELPER = `/** Takes a kind of object that the service has added. In the type, a stand-in takes the place of its tag. */
const unlisted = <Tag extends string>(tag: Tag, known: unknown[]) =>
  z.looseObject({ [tag]: z.string().refine((value) => !known.includes(value)) }) as unknown as z.ZodType<
    { [Key in Tag]: ${UNLISTED} },
    { [Key in Tag]: ${UNLISTED} }
  >;`;

/** What the code of tolerant schemas calls, by name. */
export const TOLERANT_HELPERS: Readonly<Record<string, string>> = {
  openEnum: OPEN_ENUM_HELPER,
  unlisted: UNLISTED_HELPER,
};

const WITHOUT_SCHEMAS = ['example', 'examples', 'links', 'headers'];

/** Knows which schemas describe answers, and so are to take what real services send. */
export class Tolerance {
  readonly #reached = new Set<unknown>();
  /** The enums that tell the options of a union apart, and so stay closed. */
  readonly #tags = new Set<unknown>();
  readonly #source: Source;

  /** @param responses the `responses` of each operation. */
  constructor(responses: readonly unknown[], source: Source) {
    this.#source = source;
    const namings = new Set<unknown>();
    for (const each of responses) this.#reached.add(each);
    for (const element of this.#reached) {
      const node = objectOf(element);
      if (typeof node.$ref === 'string') this.#reached.add(source.find(node.$ref));
      for (const holder of tagOf(node, source)?.holders ?? []) this.#tags.add(holder);
      for (const [name, inner] of Object.entries(element ?? {})) {
        // A property may have any name.
        if (typeof inner !== 'object' || (WITHOUT_SCHEMAS.includes(name) && !namings.has(element))) continue;
        if (name === 'properties') namings.add(inner);
        this.#reached.add(inner);
      }
    }
  }

  covers(schema: unknown): boolean {
    return this.#reached.has(schema);
  }

  enumShape(schema: Json, values: readonly unknown[], omit: Omit): Shape {
    if (this.#tags.has(schema)) return enumShape(values, omit);
    const texts = [...new Set(values.filter((value) => typeof value === 'string'))];
    const others = values.filter((value) => typeof value !== 'string' && typeof value !== 'number');
    const type = `${texts.map(quote).join(' | ')} | (string & {})`;
    return unionOf([
      ...(texts.length > 0 ? [{ code: `openEnum(${literal(texts)})`, type }] : []),
      ...(values.some((value) => typeof value === 'number') ? [{ code: 'z.number()', type: 'number' }] : []),
      ...others.map((value) =>
        typeof value === 'boolean' ? { code: 'z.boolean()', type: 'boolean' } : enumShape([value], omit),
      ),
    ]);
  }

  /** A further option for a union whose options have a tag. */
  unlistedOptionsOf(union: Json): Shape[] {
    const tag = tagOf(union, this.#source);
    if (!tag || tag.name in Object.prototype || tag.values.some((value) => typeof value !== 'string')) return [];
    return [
      { code: `unlisted(${quote(tag.name)}, ${literal(tag.values)})`, type: `{ ${key(tag.name)}: ${UNLISTED} }` },
    ];
  }
}

/** The schema without the keywords that narrow its type. */
export function withoutLimits(schema: Json): Json {
  const { items, prefixItems, format } = schema;
  return prefixItems || Array.isArray(items) ? schema : { items, format: format === 'int64' ? format : undefined };
}
