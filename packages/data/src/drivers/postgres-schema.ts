/** The `options` of a login, with the schemas added. */
export function optionsWithSchema(options: string | undefined, schema: string): string {
  return `${options ?? ''} -c search_path=${schema.replace(/[\\\s]/g, '\\$&')}`;
}

/** Sets the schemas for one transaction. As at a login, a name is in lower case unless it has double quotes. */
export function searchPathStatement(schema: string): string {
  const names = (schema.match(/"(?:[^"]|"")+"|[^\s,"]+/g) ?? []).map((name) =>
    name.startsWith('"') ? name : `"${name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())}"`,
  );
  return `set local search_path = ${names.join(', ') || "''"}`;
}
