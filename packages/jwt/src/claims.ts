const SEGMENT = /"[^"]+"|[^"/]+/g;

/** The names in a path such as `resource_access/"a/b"/roles`, or `undefined` if it is malformed. */
export function parseClaimPath(path: string): string[] | undefined {
  const segments = path.match(SEGMENT);
  return segments?.join('/') === path ? segments.map((segment) => segment.replaceAll('"', '')) : undefined;
}

/** The claim at a path. What a JSON object merely inherits is no claim. */
export function claimAt(claims: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (value, name) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined,
    claims,
  );
}

export const textOf = (claim: unknown): string | undefined => (typeof claim === 'string' ? claim : undefined);

/** A claim that is one string or several, as a list. */
export function stringsOf(claim: unknown): string[] {
  if (!Array.isArray(claim)) return typeof claim === 'string' ? [claim] : [];
  // Claims are frozen, and V8 has no fast `filter` for a frozen array.
  const strings: string[] = [];
  for (const item of claim) if (typeof item === 'string') strings.push(item);
  return strings;
}

/** OAuth's claims that are lists with spaces between their items. */
export const SCOPE_CLAIMS = ['scope', 'scp'];

export const wordsOf = (text: string, separator: string | RegExp = ' '): string[] =>
  text.split(separator).flatMap((word) => word?.trim() || []);

/** Whether the claim, or an item of it, is one of the values. Those are text, so `true` fits "true". */
export function holdsOneOf(claims: unknown, name: string, values: readonly string[]): boolean {
  const claim = claimAt(claims, [name]);
  const items = typeof claim === 'string' && SCOPE_CLAIMS.includes(name) ? wordsOf(claim) : [claim].flat();
  return items.some((item) => item !== undefined && typeof item !== 'object' && values.includes(String(item)));
}

/** A `typ` in the form in which it is compared (RFC 7515, section 4.1.9). */
export const mediaTypeOf = (typ: string): string => (typ.includes('/') ? typ : `application/${typ}`).toLowerCase();
