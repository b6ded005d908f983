export type Json = Record<string, unknown>;

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

// Published documents are often not quite valid, so nothing is taken to have the type that it should.
export const objectOf = (value: unknown): Json => (isObject(value) ? value : {});
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const stringOf = (value: unknown): string | undefined => (typeof value === 'string' && value) || undefined;
/** `String` would throw for an object with a member named `toString`. */
export const shownAs = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));
