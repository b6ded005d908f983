import type { Connection, CustomTypesConfig, Query, Submittable } from 'pg';
import type { Statement } from './driver.js';
import type { Field } from './postgres-messages.js';
import { Command, isPlainValue, Packet, type PlainValue } from './postgres-packet.js';
import type { PreparedStatements } from './postgres-prepared.js';
import { AnswerReader } from './postgres-reader.js';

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
  #reader: AnswerReader | undefined;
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

  /** @returns why nothing could be sent, as pg expects of a query. */
  submit(connection: Connection): unknown {
    this.#reader = AnswerReader.of(connection);
    if (this.#reader) this.#reader.taker = this;
    if (this.values.length + this.#leading.length === 0) return connection.query(this.text);
    const packet = new Packet();
    const isPlain = this.#isPlain;
    try {
      for (const statement of this.#leading) this.#write(packet, statement, statement.values);
      if (isPlain) {
        this.#write(packet, this.#last, this.values);
        packet.sync();
      }
    } catch (error) {
      return error;
    }
    if (!connection.stream.writable) return undefined;
    if (isPlain) connection.stream.write(packet.bytes);
    else this.#submitThroughPg(packet, connection);
    return undefined;
  }

  handleRowDescription({ fields }: { fields: readonly Field[] }): void {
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
    this.#prepared.noteCommand(tag);
    this.#result = { tag, rows: this.#rows };
    this.#rows = [];
  }

  handleEmptyQuery(): void {}

  handleCopyInResponse(connection: { sendCopyFail(reason: string): void }): void {
    connection.sendCopyFail('No source stream defined');
  }

  handleCopyData(): void {}

  handleError(error: unknown): void {
    this.#stopTaking();
    this.callback(this.#unreadable ?? error);
  }

  handleReadyForQuery(): void {
    this.#stopTaking();
    if (this.#unreadable) this.callback(this.#unreadable);
    else this.callback(undefined, { tag: this.#result?.tag ?? '', rows: this.#result?.rows ?? [], shown: this.#shown });
  }

  get #isPlain(): boolean {
    const isOwn = this.#last.name !== undefined || this.values.length === 0;
    return isOwn || (!this.binary && this.values.every(isPlainValue));
  }

  #write(packet: Packet, statement: Statement, values: readonly unknown[]): void {
    if (statement instanceof Command) return void packet.add(statement.bytes);
    packet.bind(this.#prepared.parse(statement, packet), values as PlainValue[]);
    if (statement === this.#last) packet.describe();
    packet.execute();
  }

  /** pg's own query turns all other values into text, and ends the batch. */
  #submitThroughPg(leading: Packet, connection: Connection): void {
    const query = new this.#codecs.Query(this.text, this.values as unknown[], (error) => this.handleError(error));
    connection.stream.cork();
    try {
      connection.stream.write(leading.bytes);
      Object.assign(query, { binary: this.binary }).submit(connection);
    } finally {
      connection.stream.uncork();
    }
  }

  #stopTaking(): void {
    if (this.#reader?.taker === this) this.#reader.taker = undefined;
  }
}

/** In a copy of it, even a column named __proto__ is an ordinary member. */
function emptyRowOf(fields: readonly Field[]): Row {
  let row: Row = {};
  for (const { name } of fields) {
    if (name === '__proto__') row = { ...row, [name]: null };
    else row[name] = null;
  }
  return row;
}

function parserOf({ dataTypeID, format }: Field, types: CustomTypesConfig): Column['parse'] {
  if (format !== 'binary') return types.getTypeParser(dataTypeID, 'text');
  const parse = types.getTypeParser(dataTypeID, format);
  return (text) => parse(Buffer.from(text));
}
