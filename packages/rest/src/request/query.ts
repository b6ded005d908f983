import { HttpError } from '../http-error.js';
import { UnreadableInputError } from './validation.js';

type Place = 'path' | 'query' | 'form';

/** @throws {HttpError} 400 for a broken escape or invalid UTF-8. */
export function percentDecode(text: string, place: Place): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    const detail = `The ${place} has a broken percent escape, or is not UTF-8.`;
    throw new UnreadableInputError(place === 'form' ? 'body' : place, detail);
  }
}

/** What joins the items of a value. */
export type Separator = ',' | ' ' | '|';

const AS_SENT: Readonly<Record<Separator, RegExp | string>> = { ',': ',', ' ': /%20|[+ ]/, '|': /%7C|\|/i };

/** Splits before decoding, so that an item can hold an escaped comma. */
const itemsIn = (value: string, separator: Separator): string[] =>
  value === '' ? [] : value.split(AS_SENT[separator]);

/** A variable of the path, or its items if it has a separator. */
export function pathValueOf(value: string, separator: Separator | undefined, encoded?: boolean): string | string[] {
  if (!separator) return encoded ? value : percentDecode(value, 'path');
  return itemsIn(value, separator).map((item) => (encoded ? item : percentDecode(item, 'path')));
}

export function tooManyFields(limit: number): HttpError {
  return new HttpError(413, `The body has more than ${limit} fields.`);
}

export interface PairRules {
  readonly place: Place;
  /** Whether the values keep their escapes. */
  readonly encoded?: boolean | undefined;
  readonly commaSeparated?: readonly string[] | undefined;
  readonly separators?: ReadonlyMap<string, Separator> | undefined;
  readonly maxFields?: number;
}

/** Splits a query string or a URL-encoded form. */
export function parsePairs(text: string, rules: PairRules): Record<string, string[]> {
  const texts: Record<string, string[]> = Object.create(null);
  if (text === '') return texts;
  const { place, encoded, commaSeparated, separators, maxFields = Infinity } = rules;
  const decode = (raw: string): string => percentDecode(raw.includes('+') ? raw.replaceAll('+', ' ') : raw, place);
  let count = 0;
  for (const pair of text.split('&')) {
    if (pair === '') continue;
    if (++count > maxFields) throw tooManyFields(maxFields);
    const mark = pair.indexOf('=');
    const key = decode(mark < 0 ? pair : pair.slice(0, mark));
    const value = mark < 0 ? '' : pair.slice(mark + 1);
    const separator = commaSeparated?.includes(key) ? ',' : separators?.get(key);
    const items = separator ? itemsIn(value, separator) : [value];
    count += Math.max(items.length - 1, 0);
    if (count > maxFields) throw tooManyFields(maxFields);
    texts[key] ??= [];
    for (const item of items) {
      const decoded = decode(item);
      texts[key].push(encoded ? item : decoded);
    }
  }
  return texts;
}
