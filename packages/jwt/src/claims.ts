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
