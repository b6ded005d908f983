import type { ResolvedOptions } from '../options.js';
import { partsOf } from '../url.js';

/** JDBC's parameter, which pg would ignore. */
export const schemaOf = (url: string): string | undefined => partsOf(url).query.get('currentSchema') || undefined;

/** In pg, the last parameter of a name outranks all else in the URL, and the URL outranks options. */
export function connectionStringOf({ url, username, password }: ResolvedOptions, schema: string | undefined): string {
  const { query } = partsOf(url);
  if (username) query.append('user', username);
  if (password) query.append('password', password);
  if (schema) query.set('options', `${query.get('options') ?? ''} -c search_path=${schema.replace(/[\\\s]/g, '\\$&')}`);
  return `${url.replace(/^jdbc:|\?.*/g, '')}?${query}`;
}

/** Sets the schemas for one transaction. As at a login, a name is in lower case unless it has double quotes. */
export function searchPathStatement(schema: string): string {
  const names = (schema.match(/"(?:[^"]|"")+"|[^\s,"]+/g) ?? []).map((name) =>
    name.startsWith('"') ? name : `"${name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())}"`,
  );
  return `set local search_path = ${names.join(', ') || "''"}`;
}
