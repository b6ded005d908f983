import type { CompiledQuery, QueryCompiler } from 'kysely';
import { codeOf, UNSTORABLE_TEXT } from './errors.js';

const LONGEST_SQL = 4096;
/** The errors that are made for one query. The reason of an abort is its owner's, and may be shared. */
const OWN_ERROR = /^(TENON_DATA_|SQLITE_|[\dA-Z]{5}$)/;
/** PostgreSQL's codes for a NUL in text, and for a character that `jsonb` or the database's encoding lacks. */
const BAD_CHARACTER = ['22021', '22P05'];
/** Where core looks for the HTTP answer of an error that is no `TenonError`. */
const LENT_PROBLEM = Symbol.for('tenon.http-problem');
const FRAME = /^ {4}at .*$/gm;

/** A hidden member, since an entry in a `WeakMap` costs twice as much as taking the stack. */
const CALL_SITE = Symbol('call site');

/**
 * Notes who makes each query. Compiling is the last step that is sure to have the caller on the stack: one that returns
 * the promise without `await` is gone by the time of a failure. The frames become text only then.
 */
export function notingCallSites(compiler: QueryCompiler): QueryCompiler {
  function compileQuery(...args: Parameters<QueryCompiler['compileQuery']>): CompiledQuery {
    return Object.freeze(
      Object.defineProperty({ ...compiler.compileQuery(...args) }, CALL_SITE, { value: new Error() }),
    );
  }
  return { compileQuery };
}

/** Gives the error what its log line needs, the SQL and the caller's frames, and keeps the values out of that line. */
export function explainFailure(error: unknown, query: CompiledQuery): void {
  if (!(error instanceof Error) || !OWN_ERROR.test(codeOf(error)) || 'sql' in error || Object.isFrozen(error)) return;
  error.message = withoutValues(error.message, codeOf(error), query.parameters);
  // Those who await it now are others than its makers if the query was compiled ahead.
  const waiting: { stack?: string } = {};
  Error.captureStackTrace(waiting, explainFailure);
  const frames = [Reflect.get(query, CALL_SITE), waiting].flatMap((site) => String(site?.stack).match(FRAME) ?? []);
  const stack = [`${error.name}: ${error.message}`, ...new Set(frames)].join('\n');
  Object.assign(error, { stack, sql: query.sql.slice(0, LONGEST_SQL) });
  if (query.parameters.length > 0 && BAD_CHARACTER.includes(codeOf(error))) {
    Object.defineProperty(error, LENT_PROBLEM, { value: UNSTORABLE_TEXT });
  }
}

function withoutValues(message: string, code: string, values: readonly unknown[]): string {
  if (values.length === 0) return message;
  // Class 22 is that of bad data, of which the message may quote any part.
  if (/^22...$/.test(code)) return message.replace(/".*"|«.*»|».*«/s, '"?"');
  // Tenon's own messages hold none, and those of constraints only names, which a value may equal by chance.
  if (/^(TENON|23|SQLITE_CONSTRAINT)/.test(code)) return message;
  return values.reduce<string>(
    (text, value) =>
      typeof value === 'string' ? text.replaceAll(`"${value}"`, '"?"').replaceAll(`'${value}'`, "'?'") : text,
    message,
  );
}
