import type { JsonSchema, Schema } from '@tenon/core';
import { codecsOf, jsonSchemaOf, messageOf } from '@tenon/core/support';
import { upgradeSchema } from '../model/upgrade.js';
import { isNode, mapSchemas, plainCopy, targetOf } from '../model/walk.js';
import { type Conversion, splitDefinitions } from './definitions.js';
import { expandNames, isHidden } from './marks.js';

export type Side = 'input' | 'output';

/** Gives JSON Schema 2020-12 for what a validator accepts (`input`) or yields (`output`), if it can. */
export type SchemaConverter = (schema: Schema, side: Side) => JsonSchema | undefined;

export interface ConversionSettings {
  readonly convert: SchemaConverter | undefined;
  readonly keepsConstraints: boolean;
}

const NO_VALIDATOR = 'It is no Standard Schema. For TypeBox, docs/schemas.md in @tenon/rest shows how to wrap a type.';

const CONSTRAINTS = [
  ...['minLength', 'maxLength', 'pattern', 'minItems', 'maxItems', 'minProperties', 'maxProperties'],
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'],
];

const EXAMPLES = new Map([
  ['date-time', '2024-01-31T12:00:00Z'],
  ['date', '2024-01-31'],
  ['time', '12:00:00'],
  ['duration', 'PT5M'],
  ['email', 'user@example.com'],
  ['uuid', '3f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b'],
  ['ipv4', '192.0.2.1'],
  ['ipv6', '2001:db8::1'],
]);

/** How the types that JSON lacks travel. */
const WIRE_FORMS = new Map<string, JsonSchema>([
  ['date', { type: 'string', format: 'date-time' }],
  ['bigint', { type: 'integer' }],
]);

/** Each library takes the option that it knows: `unrepresentable` is zod's, `errorMode` Valibot's, `fallback` ArkType's. */
function libraryOptions(isLenient: boolean): object {
  return {
    unrepresentable: ({ zodSchema }: { zodSchema?: { type?: string } }) =>
      WIRE_FORMS.get(String(zodSchema?.type)) ?? (isLenient ? 'any' : 'throw'),
    errorMode: isLenient ? 'ignore' : 'throw',
    fallback({ code, base }: { code: string; base: JsonSchema }) {
      const form = WIRE_FORMS.get(code) ?? base;
      if (isLenient || Object.keys(form).length > 0) return form;
      throw new Error(`It has a type that JSON lacks (${code}). Use JSON's types, or pass "convert".`);
    },
  };
}

/** With a `fault`, the validator, or the part of it that has no JSON Schema form, is described as `{}`. */
export function convert(schema: Schema, side: Side, settings: ConversionSettings): Conversion & { fault?: string } {
  if (!isValidator(schema)) return { ...tidy({}, settings), fault: NO_VALIDATOR };
  return side === 'output'
    ? withCodecsEncoded(schema, () => describe(schema, side, settings))
    : describe(schema, side, settings);
}

interface Codec {
  readonly _zod: { readonly def: { readonly in: unknown; out: unknown }; readonly optout?: string };
}

/**
 * A response has its schema's output, but each codec's input. zod can describe only one side of a whole schema, and a
 * copy would lose the names and descriptions, so for the length of this call each codec yields what it accepts.
 */
function withCodecsEncoded<T>(schema: Schema, work: () => T): T {
  const codecs = (codecsOf(schema)?.schemas ?? []) as Codec[];
  // zod works `optout` out from the decoded side when it is first read, and keeps it.
  const kept = codecs.map(({ _zod: { def, optout } }) => ({ def, decoded: def.out, optout }));
  try {
    for (const { def } of kept) def.out = def.in;
    return work();
  } finally {
    for (const { def, decoded } of kept) def.out = decoded;
  }
}

function describe(schema: Schema, side: Side, settings: ConversionSettings): Conversion & { fault?: string } {
  let fault: string | undefined;
  const attempt = (step: () => JsonSchema | undefined): JsonSchema | undefined => {
    try {
      const json = step();
      return json && plainCopy(json);
    } catch (error) {
      fault ??= messageOf(error);
      return undefined;
    }
  };
  const whole =
    attempt(() => jsonSchemaOf(schema, side, libraryOptions(false))) ?? attempt(() => settings.convert?.(schema, side));
  if (whole) return tidy(whole, settings);
  const partial = attempt(() => jsonSchemaOf(schema, side, libraryOptions(true))) ?? {};
  return { ...tidy(partial, settings), fault: fault ?? `Its library lacks Standard JSON Schema. ${cureFor(schema)}` };
}

function cureFor(schema: Schema): string {
  const { vendor } = schema['~standard'];
  if (vendor === 'valibot') return 'Wrap it in toStandardJsonSchema() of @valibot/to-json-schema, or pass "convert".';
  if (vendor !== 'zod') return 'Pass "convert".';
  return '_zod' in schema
    ? 'Pass "convert: (schema, io) => z.toJSONSchema(schema, { io })", or use the full zod from 4.2.'
    : 'Use zod from 4.2, or pass a "convert" that calls zod-to-json-schema.';
}

function tidy(json: JsonSchema, { keepsConstraints }: ConversionSettings): Conversion {
  const tidied = mapSchemas(json, 'schema', (given) => {
    const schema = upgradeSchema(given);
    // These are the limits of JavaScript, not of the API, and tools would offer them as example values.
    if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
    if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
    addExample(schema);
    if (!keepsConstraints) for (const keyword of CONSTRAINTS) delete schema[keyword];
    // A property is also hidden if its named schema is.
    if (typeof schema.$ref === 'string' && isHidden(Object(targetOf(json, schema.$ref)))) schema.hidden = true;
    return schema;
  });
  return splitDefinitions(expandNames(tidied, 'schema'));
}

/** Without one, tools make up a value from the pattern, such as a date in the year 7912. */
function addExample(schema: JsonSchema): void {
  const example = EXAMPLES.get(String(schema.format));
  const hasOwnValue = ['examples', 'example', 'default', 'const', 'enum'].some((keyword) => keyword in schema);
  if (!example || hasOwnValue || typeof schema.pattern !== 'string') return;
  try {
    if (new RegExp(schema.pattern).test(example)) schema.examples = [example];
  } catch {
    // A pattern in another dialect cannot vouch for the example.
  }
}

export const isValidator = (value: unknown): value is Schema =>
  (isNode(value) || typeof value === 'function') && '~standard' in value;
