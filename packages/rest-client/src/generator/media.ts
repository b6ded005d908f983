import { essenceOf } from '../media-type.js';
import { isBinary, isOnly, possibleTypesOf, variantsOf } from './facets.js';
import { type Json, objectOf } from './json.js';
import type { Scope } from './scope.js';

/** The kinds of media type, the best first. */
const KINDS = {
  json: /^(application\/json|[^/]+\/[^*]+\+json|application\/\*\+json)$/,
  form: /^application\/x-www-form-urlencoded$/,
  multipart: /^multipart\/(form-data|\*)$/,
  events: /^text\/event-stream$/,
  text: /^text\//,
  bytes: /^/,
};

type Kind = keyof typeof KINDS;

export interface Media {
  /** What goes into `consumes` or `produces`. */
  readonly types: readonly string[];
  readonly kind: Kind;
  /** The document's Media Type Object. */
  readonly fields: Json;
}

/** Such a range leaves the type open, so the schema has to tell. springdoc lists every result under one. */
const isOpen = (essence: string): boolean => essence === '*/*' || essence === 'application/*';

function kindOf(essence: string, schema: unknown, { source }: Scope): Kind {
  if (!isOpen(essence)) return (Object.keys(KINDS) as Kind[]).find((kind) => KINDS[kind].test(essence)) ?? 'bytes';
  const variants = variantsOf(schema, source);
  // springdoc describes a byte[] so, and Spring sends it raw.
  const hasBytes = variants.some((variant) => isBinary(variant) || variant.format === 'byte');
  if (hasBytes || possibleTypesOf(schema, source).size === 0) return 'bytes';
  return isOnly('string', schema, source) ? 'text' : 'json';
}

/** A contract has one schema for a body, so of several media types, the one that the client handles best is kept. */
export function chooseMedia(content: unknown, scope: Scope): Media | undefined {
  const { source, where } = scope;
  const offered = Object.entries(source.follow(content, where)).map(([given, media]) => {
    const essence = essenceOf(given);
    const fields = source.follow(objectOf(media), where);
    const kind = kindOf(essence, fields.schema, scope);
    const isRange = essence.includes('*');
    const concrete = kind === 'json' ? 'application/json' : kind === 'multipart' ? 'multipart/form-data' : given;
    const rank = essence === 'application/json' ? -1 : 2 * Object.keys(KINDS).indexOf(kind) + Number(isRange);
    return { type: isRange ? concrete : given, kind, fields, rank };
  });
  const [best, ...others] = offered.sort((a, b) => a.rank - b.rank);
  if (!best) return undefined;
  // Bytes have no schema, so one endpoint serves for all their types.
  const types = new Set([best.type, ...(best.kind === 'bytes' ? others.map(({ type }) => type) : [])]);
  for (const { type } of others.filter((other) => !types.has(other.type))) {
    source.omit('Only one media type is used, and these are not.', `${where}: ${type}`);
  }
  return { types: [...types], kind: best.kind, fields: best.fields };
}

/** The schema of a body that is neither JSON nor a form, if one holds for what the client sends or gives. */
export function plainCode({ kind, fields, types }: Media, { source, translator, where }: Scope): string | undefined {
  const { schema } = fields;
  const variants = variantsOf(schema, source);
  const isString = isOnly('string', schema, source);
  const hasStructure = !isString && possibleTypesOf(schema, source).size > 0 && !variants.some(isBinary);
  if (hasStructure) {
    source.omit(
      'The client has no reader or writer for this type, so the body is text or bytes.',
      `${where}: ${types}`,
    );
  }
  noteUnused(['itemSchema', 'prefixEncoding', 'itemEncoding'], fields, { source, translator, where });
  if (kind === 'text' && isString) return translator.translate(schema, where).code;
  // Translating is what reports these otherwise.
  for (const { $ref, contentEncoding } of variants) {
    if (typeof $ref === 'string' && source.find($ref) === undefined) source.omitReference($ref, where);
    if (contentEncoding && contentEncoding !== 'binary') {
      source.omit('"contentEncoding" is not applied, so the body is sent and given as it is.', where);
    }
  }
  return kind === 'text' ? 'z.string()' : undefined;
}

export function noteUnused(keywords: readonly string[], holder: Json, { source, where }: Scope): void {
  for (const keyword of keywords.filter((word) => holder[word] !== undefined)) {
    source.omit(`"${keyword}" is not followed here, so you write or read what it describes.`, where);
  }
}
