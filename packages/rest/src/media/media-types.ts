import { parse } from 'content-type';

export const JSON_TYPE = 'application/json';
export const PROBLEM_TYPE = 'application/problem+json';
export const FORM_TYPE = 'application/x-www-form-urlencoded';
export const MULTIPART_TYPE = 'multipart/form-data';
export const BYTES_TYPE = 'application/octet-stream';
export const EVENTS_TYPE = 'text/event-stream';
export const ANY_TYPE = '*/*';

/** `type/subtype` in lower case, or `undefined` if the text is no media type. */
export function essenceOf(mediaType: string): string | undefined {
  if (mediaType === JSON_TYPE) return mediaType;
  return /^\s*([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)\s*(?:;|$)/.exec(mediaType)?.[1]?.toLowerCase();
}

/** Like `essenceOf`, where a star may stand only for a whole subtype or for everything. */
export function rangeOf(text: string): string | undefined {
  const essence = essenceOf(text);
  return essence && /^(\*\/\*|[^*]+\/(\*|[^*]+))$/.test(essence) ? essence : undefined;
}

export function parameterOf(mediaType: string, name: string): string | undefined {
  return mediaType.includes(';') ? parse(mediaType).parameters[name] : undefined;
}

export function isJson(essence: string | undefined): boolean {
  return essence === JSON_TYPE || (essence?.endsWith('+json') ?? false);
}

/** How closely a range covers a type: 3 exactly, 2 by its main type, 1 as everything, and 0 not at all. */
export function fitOf(range: string, essence: string): number {
  if (range === essence) return range.endsWith('*') ? (range === ANY_TYPE ? 1 : 2) : 3;
  if (range === ANY_TYPE) return 1;
  return range.endsWith('/*') && essence.startsWith(range.slice(0, -1)) ? 2 : 0;
}

/** The first of the items whose range fits most closely. */
export function closestTo<T extends { readonly range: string }>(essence: string, items: readonly T[]): T | undefined {
  let closest: T | undefined;
  let best = 0;
  for (const item of items) {
    const fit = fitOf(item.range, essence);
    if (fit > best) [closest, best] = [item, fit];
  }
  return closest;
}
