export const JSON_TYPE = 'application/json';
export const BYTES_TYPE = 'application/octet-stream';
export const MULTIPART_TYPE = 'multipart/form-data';

/** A proxy may add a second `Content-Type` to a response. As in a browser, the last one counts. */
export function mediaTypeOf(headers: Readonly<Record<string, string | string[] | undefined>>): string {
  const stated = headers['content-type'];
  return String((Array.isArray(stated) ? stated.at(-1) : stated) ?? BYTES_TYPE);
}

/** The type without its parameters, in lower case. */
export const essenceOf = (mediaType: string): string => mediaType.replace(/;.*/s, '').trim().toLowerCase();

export const isJson = (essence: string): boolean => essence === JSON_TYPE || essence.endsWith('+json');

export const isEventStream = (mediaType: string): boolean => essenceOf(mediaType) === 'text/event-stream';

/** Whether a type or range, such as `text/*`, covers an essence. */
export function covers(range: string, essence: string): boolean {
  const wanted = essenceOf(range);
  return wanted === essence || wanted === '*/*' || (wanted.endsWith('/*') && essence.startsWith(wanted.slice(0, -1)));
}

/** The first that is no range. */
export const exactTypeIn = (types: readonly string[]): string | undefined => types.find((type) => !type.includes('*'));

export const charsetOf = (mediaType: string): string | undefined => /;\s*charset="?([^\s";]+)/i.exec(mediaType)?.[1];
