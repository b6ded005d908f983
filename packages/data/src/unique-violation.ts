import { codeOf } from './errors.js';

const OF_POSTGRES = '23505';
const OF_SQLITE = ['SQLITE_CONSTRAINT_UNIQUE', 'SQLITE_CONSTRAINT_PRIMARYKEY'];

/**
 * Tells whether a query failed because a unique constraint or a primary key already had its value, on PostgreSQL or
 * SQLite. The failed query has still rolled back the transaction around it.
 *
 * @param column If given, the constraint must cover this column. An index on an expression covers none, and
 * PostgreSQL names no column to a user who may not read it.
 * @example
 * try {
 *   await db.insertInto('users').values(user).execute();
 * } catch (error) {
 *   throw isUniqueViolation(error, 'email') ? new HttpError(409, 'That address is taken.') : error;
 * }
 */
export function isUniqueViolation(error: unknown, column?: string): boolean {
  const columns = violatedColumnsOf(error);
  return columns !== undefined && (column === undefined || columns.includes(column));
}

function violatedColumnsOf(error: unknown): string[] | undefined {
  const { detail = '', message = '' }: { detail?: string; message?: string } = Object(error);
  // `Key (a, "B")=(1, 2) already exists.` A translation changes only the words around the brackets.
  if (codeOf(error) === OF_POSTGRES) return listIn(detail, /\((.*?)\)=\(/).map(unquoted);
  // `UNIQUE constraint failed: pairs.a, pairs.B`
  if (OF_SQLITE.includes(codeOf(error))) return listIn(message, /failed: (.*)/).map(withoutTable);
  return undefined;
}

const listIn = (text: string, pattern: RegExp): string[] => pattern.exec(text)?.[1]?.split(', ') ?? [];
const unquoted = (name: string): string => name.replace(/^"(.*)"$/, '$1').replaceAll('""', '"');
const withoutTable = (name: string): string => name.slice(name.indexOf('.') + 1);
