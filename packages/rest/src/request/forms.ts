import type { Exchange } from '../exchange.js';
import { LATIN_1, requireCharset } from '../media/charsets.js';
import { essenceOf, isJson } from '../media/media-types.js';
import type { EncodedParameters } from './encodings.js';
import type { Part } from './multipart.js';
import type { Texts } from './parameters.js';
import { parsePairs } from './query.js';
import type { RequestBody } from './readers.js';

export async function readForm(
  body: RequestBody,
  exchange: Exchange,
  { separators }: EncodedParameters,
  encoded: boolean | undefined,
): Promise<Texts> {
  let text = await body.text();
  // Older Java clients say that their escapes stand for ISO-8859-1.
  if (!encoded && requireCharset(body.type) === LATIN_1) {
    text = text.replace(/%([89a-f][\da-f])/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  }
  return parsePairs(text, { place: 'form', encoded, separators, maxFields: exchange.settings.maxFields });
}

function looksLikeText({ filename, type }: Part): boolean {
  const essence = essenceOf(type);
  return filename === undefined && (isJson(essence) || essence?.startsWith('text/') === true);
}

/** Holds the parts that the schema knows, each as text or as a `File`. */
export async function collectParts(parts: AsyncIterable<Part>, fields: EncodedParameters): Promise<Texts> {
  const collected: Record<string, (string | File)[]> = Object.create(null);
  for await (const part of parts) {
    const { name, filename, type } = part;
    const field = fields.typeOf(name);
    if (!field) continue;
    const isText = field.partAs ? field.partAs === 'text' : looksLikeText(part);
    const value = isText ? await part.text() : new File([await contentOf(part)], filename ?? '', { type });
    // What a browser sends for a file input that was left empty.
    if (filename === '' && value instanceof File && value.size === 0) continue;
    collected[name] ??= [];
    collected[name].push(value);
  }
  return splitFields(collected, fields);
}

/** RFC 7578 deprecates these encodings, but mail libraries still make parts with them. */
async function contentOf(part: Part): Promise<Buffer> {
  const bytes = await part.bytes();
  const encoding = part.headers['content-transfer-encoding']?.trim().toLowerCase();
  if (encoding === 'base64') return Buffer.from(bytes.toString('latin1'), 'base64');
  if (encoding !== 'quoted-printable') return bytes;
  const unescaped = bytes
    .toString('latin1')
    .replace(/=(?:\r?\n|([\da-f]{2}))/gi, (_, hex?: string) =>
      hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '',
    );
  return Buffer.from(unescaped, 'latin1');
}

/** Splits the joined values among fields that have no escapes, or have lost them. */
export function splitFields(texts: Texts, { separators }: EncodedParameters): Texts {
  if (!separators?.size) return texts;
  const split: Record<string, Texts[string]> = Object.assign(Object.create(null), texts);
  for (const [name, separator] of separators) {
    split[name] &&= [split[name]]
      .flat()
      .flatMap<string | File>((sent) => (typeof sent !== 'string' ? sent : sent === '' ? [] : sent.split(separator)));
  }
  return split;
}

/** Whether earlier middleware left a form as plain text fields, which still need converting. */
export function isTexts(value: unknown): value is Texts {
  if (typeof value !== 'object' || value === null) return false;
  return Object.values(value).every((field) => [field].flat().every((item) => typeof item === 'string'));
}
