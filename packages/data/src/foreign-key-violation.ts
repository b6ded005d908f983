import { messageOf } from '@tenon/core/support';
import { codeOf } from './errors.js';

/** Newer servers give the second for `on delete restrict`. */
const OF_POSTGRES = ['23503', '23001'];

/**
 * Tells whether a query failed on a foreign key, on PostgreSQL or SQLite: it referred to a row that does not exist, or
 * removed one that others refer to. The failed query has still rolled back the transaction around it.
 *
 * @example
 * try {
 *   await db.insertInto('comments').values(comment).execute();
 * } catch (error) {
 *   throw isForeignKeyViolation(error) ? new HttpError(404, 'The article has been deleted.') : error;
 * }
 */
export function isForeignKeyViolation(error: unknown): boolean {
  const code = codeOf(error);
  // For `on delete restrict`, SQLite gives the code of a trigger, so only its message tells.
  if (code.startsWith('SQLITE_CONSTRAINT')) return messageOf(error).includes('FOREIGN KEY constraint failed');
  return OF_POSTGRES.includes(code);
}
