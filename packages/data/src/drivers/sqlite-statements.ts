import type { QueryResult } from 'kysely';
import type Libsql from 'libsql';
import { refuseValue, unstorableText } from '../errors.js';
import { integerOf } from './driver.js';

const MOST_KEPT = 200;
const REUSABLE = /^\s*(select|insert|update|delete|with)\b/i;
const QUOTED_OR_COMMENT = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]?|--.*|\/\*[\s\S]*?(?:\*\/|$)/g;
/** One escape, or the two of a surrogate pair. It captures half of a pair. */
const JSON_ESCAPE = /\\(?:ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|(ud[89a-f][\da-f]{2})|.)/gi;

/** Runs SQL on libsql, which frees a prepared statement only when it is collected: so the recent ones are reused. */
export class Statements {
  readonly #database: Libsql.Database;
  readonly #kept = new Map<string, Libsql.Statement>();

  constructor(database: Libsql.Database) {
    this.#database = database;
  }

  run(sql: string, values: readonly unknown[]): QueryResult<unknown> {
    if (sql.includes('\0')) refuseValue('The SQL text has a NUL character, at which SQLite would stop reading.');
    if (!isOneStatement(sql)) {
      if (values.length > 0) refuseValue('Text with several statements, or none, can have no parameters.');
      this.#database.exec(sql);
      return { rows: [] };
    }
    const parameters = values.map((value, index) =>
      typeof value === 'string' ? this.#safeText(value, index) : toSqlite(value, index),
    );
    const statement = this.#prepare(sql);
    if (statement.reader) return { rows: (statement.all(parameters) as Record<string, unknown>[]).map(fromSqlite) };
    const { changes, lastInsertRowid } = statement.run(parameters);
    return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
  }

  clear(): void {
    this.#kept.clear();
  }

  /**
   * libsql cuts text at a NUL. From JSON with half of a pair, `->>` and its like make text that is not UTF-8, and libsql
   * aborts the process on reading that. On text that only looks like JSON they merely fail, so that may be stored.
   */
  #safeText(text: string, index: number): string {
    const refusal = (what: string): Error =>
      unstorableText(`Parameter ${index + 1} is ${what}, which SQLite cannot store.`);
    if (text.includes('\0')) throw refusal('text with a NUL character');
    if (escapesHalfPair(text) && this.#isJson(text)) throw refusal('JSON with half of a surrogate pair');
    return text;
  }

  /** SQLite is asked, since it also reads JSON5. */
  #isJson(text: string): boolean {
    return this.#prepare('select 1 where json_error_position(?) = 0').all([text]).length > 0;
  }

  #prepare(sql: string): Libsql.Statement {
    const statement = this.#kept.get(sql) ?? this.#database.prepare(sql).safeIntegers(true);
    this.#kept.delete(sql);
    if (REUSABLE.test(sql)) this.#kept.set(sql, statement);
    if (this.#kept.size > MOST_KEPT) this.#kept.delete(this.#kept.keys().next().value as string);
    return statement;
  }
}

/** Asked to prepare several, libsql silently drops all but the first. With none, it fails with "not an error". */
function isOneStatement(sql: string): boolean {
  if (REUSABLE.test(sql) && !sql.includes(';')) return true;
  const parts = sql.replace(QUOTED_OR_COMMENT, '').split(';');
  return parts.filter((part) => part.trim() !== '').length === 1;
}

/** Left to itself, libsql aborts the process on a boolean, and binds 7 as 7.0. */
function toSqlite(value: unknown, index: number): unknown {
  const refuse = (what: string): never => refuseValue(`Parameter ${index + 1} is ${what}, which SQLite cannot store.`);
  if (value === null || value === undefined) return null;
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return BigInt(value as boolean | number);
  if (typeof value === 'number') return Number.isNaN(value) ? refuse('NaN') : value;
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? value : refuse('longer than 64 bits');
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? refuse('an invalid date') : value.toISOString();
  return value instanceof Uint8Array ? value : refuse(`of type ${Array.isArray(value) ? 'array' : typeof value}`);
}

function escapesHalfPair(text: string): boolean {
  if (!/\\ud/i.test(text)) return false;
  for (const [, half] of text.matchAll(JSON_ESCAPE)) if (half) return true;
  return false;
}

function fromSqlite(row: Record<string, unknown>): Record<string, unknown> {
  for (const [column, value] of Object.entries(row)) {
    if (typeof value === 'bigint') row[column] = integerOf(value);
    else if (value instanceof ArrayBuffer) row[column] = Buffer.from(value);
  }
  return row;
}
