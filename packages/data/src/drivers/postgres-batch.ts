import type { Connection, CustomTypesConfig, FieldDef, Query, Submittable } from 'pg';
import type { Statement } from './driver.js';
import { Command } from './postgres-command.js';
import type { PreparedStatements } from './postgres-prepared.js';

type Row = Record<string, unknown>;

/** What the last statement of a batch gave. */
export interface Answer {
  /** Such as `INSERT 0 1`. */
  readonly tag: string;
  readonly rows: Row[];
  /** The first value of each row that the statements before it gave. */
  readonly shown: (string | null)[];
}

/** The parts of pg that write values and read them. */
export interface Codecs {
  readonly Query: typeof Query;
  readonly types: CustomTypesConfig;
}

interface Column {
  readonly name: string;
  readonly parse: (text: string) => unknown;
}

/**
 * Statements that are sent in one round trip. After one that fails, the server skips the others.
 * Joined in one text, they could have no parameters, and their values would show in the server's log and statistics.
 */
export class Batch implements Submittable {
  /** These four are named as in pg's own queries, since pg and those who extend it read and replace them. */
  readonly text: string;
  values: readonly unknown[];
  binary = false;
  callback: (error: unknown, answer?: Answer) => void;

  readonly #leading: readonly Statement[];
  readonly #last: Statement;
  readonly #codecs: Codecs;
  readonly #prepared: PreparedStatements;
  readonly #shown: (string | null)[] = [];
  #completed = 0;
  #columns: readonly Column[] = [];
  #emptyRow: Row = {};
  #rows: Row[] = [];
  #result: Omit<Answer, 'shown'> | undefined;
  #unreadable: unknown;

  /** @param leading are Tenon's own. If there are any, `last` must have values or be Tenon's own too. */
  constructor(
    leading: readonly Statement[],
    last: Statement,
    codecs: Codecs,
    prepared: PreparedStatements,
    callback: Batch['callback'],
  ) {
    this.text = last.sql;
    this.values = last.values;
    this.callback = callback;
    this.#leading = leading;
    this.#last = last;
    this.#codecs = codecs;
    this.#prepared = prepared;
  }

  submit(connection: Connection): void {
    connection.stream.cork();
    try {
      for (const statement of this.#leading) this.#writeOwn(connection, statement, false);
      this.#writeLast(connection);
    } finally {
      connection.stream.uncork();
    }
  }

  handleRowDescription({ fields }: { fields: FieldDef[] }): void {
    this.#columns = fields.map((field) => ({ name: field.name, parse: parserOf(field, this.#codecs.types) }));
    this.#emptyRow = emptyRowOf(fields);
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    if (this.#completed < this.#leading.length) return void this.#shown.push(fields[0] ?? null);
    const row = { ...this.#emptyRow };
    try {
      for (let index = 0; index < fields.length; index++) {
        const { name, parse } = this.#columns[index] as Column;
        const text = fields[index] as string | null;
        row[name] = text === null ? null : parse(text);
      }
      this.#rows.push(row);
    } catch (error) {
      this.#unreadable ??= error;
    }
  }

  /** Text without parameters may hold several statements, of which the last counts. */
  handleCommandComplete({ text: tag }: { text: string }): void {
    if (this.#completed++ < this.#leading.length) return;
    this.#result = { tag, rows: this.#rows };
    this.#rows = [];
  }

  handleEmptyQuery(): void {}

  handleCopyInResponse(connection: { sendCopyFail(reason: string): void }): void {
    connection.sendCopyFail('No source stream defined');
  }

  handleCopyData(): void {}

  handleError(error: unknown): void {
    this.callback(this.#unreadable ?? error);
  }

  handleReadyForQuery(): void {
    if (this.#unreadable) this.callback(this.#unreadable);
    else this.callback(undefined, { tag: this.#result?.tag ?? '', rows: this.#result?.rows ?? [], shown: this.#shown });
  }

  #writeLast(connection: Connection): void {
    const hasValues = this.values.length > 0;
    if (hasValues && !this.#last.name) {
      // pg's own query turns the values into text, and ends the batch.
      const query = new this.#codecs.Query(this.text, this.values as unknown[], (error) => this.handleError(error));
      Object.assign(query, { binary: this.binary }).submit(connection);
    } else if (hasValues || this.#leading.length > 0) {
      this.#writeOwn(connection, this.#last, true);
      connection.sync();
    } else connection.query(this.text);
  }

  #writeOwn(connection: Connection, statement: Statement, isLast: boolean): void {
    if (statement instanceof Command) return void statement.writeTo(connection);
    const values = statement.values.map((value) => (typeof value === 'number' ? String(value) : value));
    const name = this.#prepared.parse(statement);
    connection.bind({ statement: name, values: values as (string | Buffer | null)[] }, true);
    if (isLast) connection.describe({ type: 'P' }, true);
    connection.execute({}, true);
  }
}

/** In a copy of it, even a column named __proto__ is an ordinary member. */
function emptyRowOf(fields: readonly FieldDef[]): Row {
  let row: Row = {};
  for (const { name } of fields) {
    if (name === '__proto__') row = { ...row, [name]: null };
    else row[name] = null;
  }
  return row;
}

function parserOf({ dataTypeID, format }: FieldDef, types: CustomTypesConfig): Column['parse'] {
  if (format !== 'binary') return types.getTypeParser(dataTypeID, 'text');
  const parse = types.getTypeParser(dataTypeID, format);
  return (text) => parse(Buffer.from(text));
}
