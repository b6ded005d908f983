import type { Source } from './document.js';
import { partsOf, propertiesIn, valuesOf } from './facets.js';
import { type Json, listOf, objectOf, shownAs, stringOf } from './json.js';

/** The keywords that zod has no check for, each with the value, if any, at which it demands nothing. */
const UNCHECKED: Json = {
  not: false,
  if: undefined,
  contains: undefined,
  uniqueItems: false,
  minProperties: 0,
  maxProperties: undefined,
  patternProperties: undefined,
  dependentRequired: undefined,
  dependentSchemas: undefined,
  dependencies: undefined,
  unevaluatedItems: true,
  unevaluatedProperties: true,
  additionalItems: true,
  contentSchema: undefined,
  $dynamicRef: undefined,
  $recursiveRef: undefined,
};

const KNOWN_DIALECT = /^https?:\/\/(json-schema\.org|spec\.openapis\.org)\//;

export function noteDialect(keyword: string, holder: Json, source: Source, where: string): void {
  const dialect = stringOf(holder[keyword]);
  if (!dialect || KNOWN_DIALECT.test(dialect)) return;
  source.omit(`"${keyword}" names an unknown dialect, so its own keywords are not checked.`, `${where}: ${dialect}`);
}

/** Lists the keywords of one schema that its code does not follow. */
export function noteUnchecked(schema: Json, source: Source, where: string): void {
  for (const [keyword, idle] of Object.entries(UNCHECKED)) {
    const value = schema[keyword] ?? idle;
    if (value !== idle) source.omit(`"${keyword}" is not checked.`, where);
  }
  if (schema.propertyNames === false || Object.keys(objectOf(schema.propertyNames)).some((word) => word !== 'type')) {
    source.omit('"propertyNames" is not checked.', where);
  }
  const encoding = stringOf(schema.contentEncoding);
  if (encoding && encoding !== 'binary') {
    source.omit('"contentEncoding" is not applied, so the string is the encoded text.', `${where}: ${encoding}`);
  }
  if (schema.discriminator && !tagOf(schema, source)) {
    const name = shownAs(objectOf(schema.discriminator).propertyName ?? schema.discriminator);
    const reason =
      '"discriminator" does not choose a schema, since not every choice has values of its own for the property. Set and test it yourself.';
    source.omit(reason, `${where}: ${name}`);
  }
  noteDialect('$schema', schema, source, where);
}

/** The property whose value tells the options of a union apart. */
export interface Tag {
  readonly name: string;
  readonly values: readonly unknown[];
  /** For each option, the schema with its `const` or `enum`. */
  readonly holders: readonly Json[];
}

export function tagOf(union: Json, source: Source): Tag | undefined {
  const options = listOf(union.oneOf ?? union.anyOf)
    .filter((option) => objectOf(option).type !== 'null')
    .map((option) => propertiesIn(partsOf(option, source)));
  const named = stringOf(objectOf(union.discriminator).propertyName);
  if (options.length < (named ? 1 : 2)) return undefined;
  const countOf = (holder: Json): number => valuesOf(holder)?.length ?? 0;
  for (const name of named ? [named] : (options[0]?.keys() ?? [])) {
    const holders = options.flatMap((properties) =>
      partsOf(properties.get(name), source)
        .filter(countOf)
        .sort((a, b) => countOf(a) - countOf(b))
        .slice(0, 1),
    );
    const values = holders.flatMap((holder) => valuesOf(holder) ?? []);
    if (holders.length === options.length && new Set(values).size === values.length) return { name, values, holders };
  }
  return undefined;
}
