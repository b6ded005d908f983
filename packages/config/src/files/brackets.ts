/** One segment of a key. A name with dots is put in quotes. */
export const segmentOf = (name: string): string => (name.includes('.') && !name.includes('"') ? `"${name}"` : name);

/** Spring writes the name of a map's entry in brackets: `levels[com.acme]` is `levels."com.acme"`. */
export function withoutBrackets(key: string): string {
  if (!key.includes('[') || key.includes('"')) return key;
  return key.replace(/\.?\[([^[\]]+)\](?=$|[.[])/g, (whole, name: string, at: number) =>
    /^\d+$/.test(name) ? whole.replace('.', '') : `${at > 0 ? '.' : ''}${segmentOf(name)}`,
  );
}
