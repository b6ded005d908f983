import { unescape as decodePercents } from 'node:querystring';
import { TenonError } from '@tenon/core';

export type Json = Record<string, unknown>;

export const badDocument = (message: string): TenonError => new TenonError('TENON_CLIENT_BAD_DOCUMENT', message);

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

// Published documents are often not quite valid, so nothing is taken to have the type that it should.
export const objectOf = (value: unknown): Json => (isObject(value) ? value : {});
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const stringOf = (value: unknown): string | undefined => (typeof value === 'string' && value) || undefined;
/** `String` would throw for an object with a member named `toString`. */
export const shownAs = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));

export const keysOf = (ref: string): string[] =>
  ref
    .split('/')
    .slice(1)
    .map((key) => decodePercents(key).replaceAll('~1', '/').replaceAll('~0', '~'));

/** The document that is being translated, and the list of what gets lost on the way. */
export class Source {
  /** The places, by reason. */
  readonly omissions: Map<string, Set<string>> = new Map();
  readonly root: Json;

  constructor(root: Json) {
    this.root = root;
  }

  omit(reason: string, where: string): void {
    this.omissions.set(reason, (this.omissions.get(reason) ?? new Set<string>()).add(where));
  }

  /** `undefined` if the reference points at nothing, or out of the document. */
  find(ref: string): unknown {
    if (!ref.startsWith('#/')) return undefined;
    let at: unknown = this.root;
    for (const key of keysOf(ref)) at = Object.hasOwn(Object(at), key) ? Object(at)[key] : undefined;
    return at;
  }

  omitReference(ref: string, where: string): void {
    const fault = ref.startsWith('#') ? 'leads nowhere' : 'leads to another file, which is not read';
    this.omit(`A reference ${fault}, so its target is unknown.`, `${where}: ${ref}`);
  }

  /** The element that a chain of references ends at, with what stands beside them. */
  follow(element: unknown, where: string): Json {
    const seen = new Set<string>();
    let found = objectOf(element);
    while (typeof found.$ref === 'string') {
      const { $ref, ...beside } = found;
      const target = seen.has($ref) ? undefined : this.find($ref);
      if (target === undefined) this.omitReference($ref, where);
      seen.add($ref);
      found = { ...objectOf(target), ...beside };
    }
    return found;
  }
}
