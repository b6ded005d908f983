import type { Duplex } from 'node:stream';
import type { Connection } from 'pg';
import { type Field, Messages } from './postgres-messages.js';

/** A running query. It takes messages in the form in which pg would give them. */
export interface Taker {
  handleRowDescription(message: { fields: readonly Field[] }): void;
  handleDataRow(message: { fields: (string | null)[] }): void;
  handleCommandComplete(message: { text: string }): void;
}

type Listener = (bytes: Buffer) => void;

/** A message begins with a letter, and with a length that counts itself. */
const HEAD_SIZE = 5;
const [DATA_ROW, ROW_DESCRIPTION, COMMAND_COMPLETE, PARSE_COMPLETE, BIND_COMPLETE] = Buffer.from('DTC12');
const TAKEN = [DATA_ROW, ROW_DESCRIPTION, COMMAND_COMPLETE, PARSE_COMPLETE, BIND_COMPLETE];

const readers = new WeakMap<Connection, AnswerReader>();

/**
 * Stands between a socket and pg's parser, and reads the results of Tenon's queries in its place. pg calls into Node for
 * each value and emits an event for each row. It still gets all other messages, and any that comes in pieces.
 */
export class AnswerReader {
  /** While another library's query runs there is none, and pg gets everything. */
  taker: Taker | undefined;
  #parse: Listener = () => {};
  /** How much is still to come of a message whose beginning pg has. */
  #owed = 0;
  /** Too little of a message to know its length. */
  #head: Buffer | undefined;

  static of(connection: Connection): AnswerReader | undefined {
    return readers.get(connection);
  }

  /** pg attaches its parser once it is known whether the socket is encrypted. */
  static attachTo(connection: Connection): void {
    const reader = new AnswerReader();
    const attach = Reflect.get(connection, 'attachListeners');
    readers.set(connection, reader);
    Reflect.set(connection, 'attachListeners', (socket: Duplex) => {
      const before = socket.listeners('data');
      attach.call(connection, socket);
      const parse = socket.listeners('data').find((listener) => !before.includes(listener)) as Listener | undefined;
      if (!parse) return;
      reader.#parse = parse;
      socket.on('data', (bytes) => reader.#read(bytes)).off('data', parse);
    });
  }

  #read(received: Buffer): void {
    const bytes = this.#head ? Buffer.concat([this.#head, received]) : received;
    const messages = new Messages(bytes);
    let [handled, start] = [0, this.#owed];
    while (start + HEAD_SIZE <= bytes.length) {
      const end = start + 1 + bytes.readUInt32BE(start + 1);
      const letter = bytes[start];
      if (this.taker && end <= bytes.length && TAKEN.includes(letter)) {
        // What came before goes first, and may end the query.
        if (handled < start) this.#parse(bytes.subarray(handled, start));
        handled = this.#hand(letter, messages, start + HEAD_SIZE) ? end : start;
      }
      start = end;
    }
    const whole = Math.min(start, bytes.length);
    this.#owed = start - whole;
    this.#head = whole < bytes.length ? bytes.subarray(whole) : undefined;
    if (handled < whole) this.#parse(bytes.subarray(handled, whole));
  }

  /** @returns false if nobody takes the message. */
  #hand(letter: number | undefined, messages: Messages, start: number): boolean {
    const { taker } = this;
    if (!taker) return false;
    if (letter === DATA_ROW) taker.handleDataRow({ fields: messages.dataRow(start) });
    else if (letter === ROW_DESCRIPTION) taker.handleRowDescription({ fields: messages.rowDescription(start) });
    else if (letter === COMMAND_COMPLETE) taker.handleCommandComplete({ text: messages.commandTag(start) });
    return true;
  }
}
